package heuristic

import (
	"slices"
	"testing"

	"github.com/hess-solver/hess/internal/judge"
	"github.com/hess-solver/hess/milp"
)

// dominoes covers a square board, but for the given cells, with dominoes.
func dominoes(t *testing.T, side int, missing ...int) *milp.Problem {
	t.Helper()
	var b milp.Builder
	cells := make([][]milp.Term, side*side)
	for cell := range cells {
		for _, other := range []int{cell + 1, cell + side} {
			if other < len(cells) && (other == cell+side || other%side > 0) && !slices.Contains(missing, cell) && !slices.Contains(missing, other) {
				piece := b.Binary("").Times(1)
				cells[cell], cells[other] = append(cells[cell], piece), append(cells[other], piece)
			}
		}
	}
	for _, terms := range cells {
		if terms != nil {
			b.Equal("", 1, terms...)
		}
	}
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// Without two opposite corners the colours do not match. Propagation cannot see that, but the entropy does at once.
func TestEntropyTilesABoardAndRefutesAMutilatedOne(t *testing.T) {
	const side = 6
	whole, mutilated := dominoes(t, side), dominoes(t, side, 0, side*side-1)
	s := NewPartitioner(whole, whole.A.Transposed())
	if x := s.Search(t.Context(), 1e8); x == nil || milp.Verify(whole, x, 0) != nil || s.nodes > side*side {
		t.Errorf("after %d nodes the tiling is %v", s.nodes, x)
	}
	s = NewPartitioner(mutilated, mutilated.A.Transposed())
	if s.restart(); !s.box.Propagate() {
		t.Fatal("propagation alone refutes the mutilated board")
	}
	if s.estimate() {
		t.Error("the mutilated board is no dead end")
	}
}

func TestEntropyLeavesOtherProblemsAlone(t *testing.T) {
	if p := judge.Commitment(1, 5); NewPartitioner(p, p.A.Transposed()) != nil {
		t.Error("a unit commitment counts as a partitioning")
	}
}
