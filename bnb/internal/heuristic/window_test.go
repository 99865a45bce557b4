package heuristic

import (
	"math"
	"slices"
	"testing"

	"github.com/hess-solver/hess/internal/judge"
	"github.com/hess-solver/hess/milp"
)

func TestWindowsAreSmallAndTheirSolutionsFitTheWhole(t *testing.T) {
	const size = 100
	p := judge.Commitment(2, 200)
	f, h, _ := solved(t, p, 1)
	optimum := Relaxed{slices.Clone(h.lp.X()), slices.Clone(h.lp.Duals()), slices.Clone(h.lp.ReducedCosts())}
	sweep := NewSweep(p, f.byRow, NewJumper(p, f.byRow, nil).Repair(t.Context(), 1e7), optimum, 1)
	first := p.Objective(sweep.X)
	for range 60 {
		part, before := sweep.Open(size), p.Objective(sweep.X)
		if len(part.Cost) > 2*size || len(part.RowLower) > 3*size {
			t.Fatalf("a window has %d rows and %d columns", len(part.RowLower), len(part.Cost))
		}
		inner, result, fractional := solved(t, part, 1)
		if !fractional || !inner.Dive(t.Context(), Fractional, nil, Budget{1e4, 1e12}) || part.Objective(result.best) >= 0 {
			continue
		}
		sweep.Take(result.best)
		if err := milp.Verify(p, sweep.X, 0); err != nil || math.Abs(p.Objective(sweep.X)-before-part.Objective(result.best)) > 1e-6 {
			t.Fatalf("a gain of %v took the objective from %v to %v: %v", part.Objective(result.best), before, p.Objective(sweep.X), err)
		}
	}
	if bound := p.Objective(optimum.X); p.Objective(sweep.X)-bound > (first-bound)/2 {
		t.Errorf("the sweep went from %v to only %v, above a bound of %v", first, p.Objective(sweep.X), bound)
	}
}
