package heuristic

import (
	"testing"

	"github.com/hess-solver/hess/internal/judge"
	"github.com/hess-solver/hess/milp"
)

func TestALongDiveRoundsManyColumnsInEachStep(t *testing.T) {
	f, h, _ := solved(t, judge.Commitment(1, 1000), 1)
	fractional := len(f.Fractional(h.lp.X()))
	if !f.Dive(t.Context(), Upward, nil, Budget{1e5, 1e12}) || 3*h.solves > fractional {
		t.Errorf("%d solves for %d fractional columns; solved: %v", h.solves, fractional, h.best != nil)
	}
}

func TestADiveThatRunsOutOfPivotsRoundsTheRest(t *testing.T) {
	f, h, _ := solved(t, judge.Commitment(1, 1000), 1)
	h.unlimited = true
	if !f.Dive(t.Context(), Longest, nil, Budget{400, 1e12}) || h.completions != 1 {
		t.Errorf("%d completions; solved: %v", h.completions, h.best != nil)
	}
}

func TestADiveTakesTheOtherSideOfADearStep(t *testing.T) {
	var b milp.Builder
	on, unmet := b.Binary("on"), b.Continuous("unmet", 0, 10)
	b.AtLeast("demand", 1, on.Times(10), unmet.Times(1))
	b.Minimize(on.Times(5), unmet.Times(1000))
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	f, h, _ := solved(t, p, 1)
	if !f.Dive(t.Context(), Fractional, nil, Budget{100, 1e9}) || h.best[on] != 1 {
		t.Errorf("the dive ends at %v, want the generator on", h.best)
	}
}

// Each block has a switch that looks best on, and then asks two binaries to be equal and to sum to 1.
func TestALongDiveLeavesADeadEnd(t *testing.T) {
	var b milp.Builder
	var costs []milp.Term
	for k := range 2 * longDive {
		first, slack := b.Binary(""), b.Continuous("", 0, 1)
		b.AtLeast("", 0.9, first.Times(1), slack.Times(1))
		costs = append(costs, first.Times(1), slack.Times(2))
		if k == 0 {
			x, y, free := b.Binary(""), b.Binary(""), b.Continuous("", -1, 1)
			b.Equal("", 0, x.Times(1), y.Times(-1))
			b.Equal("", 1, x.Times(1), y.Times(1), free.Times(1))
			b.AtMost("", 10, free.Times(10), first.Times(10))
			b.AtLeast("", -10, free.Times(10), first.Times(-10))
			costs = append(costs, free.Times(1e-6))
		}
	}
	b.Minimize(costs...)
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	f, h, _ := solved(t, p, 1)
	if !f.Dive(t.Context(), Upward, nil, Budget{1e4, 1e12}) || h.completions > 0 || h.best[0] != 0 {
		t.Errorf("%d completions; solved: %v", h.completions, h.best != nil)
	}
}
