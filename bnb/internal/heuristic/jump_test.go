package heuristic

import (
	"math"
	"testing"

	"github.com/hess-solver/hess/internal/judge"
	"github.com/hess-solver/hess/milp"
)

// latinSquare has a binary for each row, column and symbol.
func latinSquare(t *testing.T, size int) *milp.Problem {
	t.Helper()
	var b milp.Builder
	lines := make([][]milp.Term, 3*size*size)
	for k := range size * size * size {
		row, col, symbol, term := k/size/size, k/size%size, k%size, b.Binary("").Times(1)
		for kind, line := range [...]int{row*size + col, row*size + symbol, col*size + symbol} {
			lines[3*line+kind] = append(lines[3*line+kind], term)
		}
	}
	for _, terms := range lines {
		b.Equal("", 1, terms...)
	}
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestTheLocalSearchSolvesAnExactCover(t *testing.T) {
	p := latinSquare(t, 12)
	x := NewJumper(p, p.A.Transposed(), nil).Search(t.Context(), math.Inf(1), 1e9)
	if x == nil {
		t.Fatal("no Latin square was found")
	}
	if err := milp.Verify(p, x, 0); err != nil {
		t.Error(err)
	}
}

func TestTheLocalSearchFindsOnlySolutionsAndGoesOnToBetterOnes(t *testing.T) {
	const seeds = 200
	found, improved := 0, 0
	for seed := range uint64(seeds) {
		p := judge.Small(seed)
		s := NewJumper(p, p.A.Transposed(), nil)
		first := s.Repair(t.Context(), 1e5)
		if first == nil {
			continue
		}
		found++
		if err := milp.Verify(p, first, 0); err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		limit := p.Objective(first) - 0.01
		if x := s.Search(t.Context(), limit, 1e5); x != nil {
			improved++
			if err := milp.Verify(p, x, 0); err != nil || p.Objective(x) > limit+1e-6 {
				t.Fatalf("seed %d: the objective is %v under the limit %v: %v", seed, p.Objective(x), limit, err)
			}
		}
	}
	if 2*found < seeds || 2*improved < found {
		t.Errorf("of %d problems, %d were solved and %d improved", seeds, found, improved)
	}
}
