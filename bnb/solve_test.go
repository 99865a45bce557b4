package bnb_test

import (
	"math"
	"testing"

	"github.com/hess-solver/hess/bnb"
	"github.com/hess-solver/hess/bnb/internal/sample"
	"github.com/hess-solver/hess/milp"
)

func solve(t *testing.T, p *milp.Problem, s bnb.Settings) *bnb.Result {
	t.Helper()
	r, err := bnb.Solve(t.Context(), p, s)
	if err != nil {
		t.Fatal(err)
	}
	if r.X != nil {
		if err := milp.Verify(p, r.X, 0); err != nil || r.Objective != p.Objective(r.X) {
			t.Fatalf("the solution has the objective %v, not %v, or a fault: %v", p.Objective(r.X), r.Objective, err)
		}
	}
	return r
}

// variants switches each part of the solver on and off.
func variants() (all []bnb.Settings) {
	for k := range 8 {
		all = append(all, bnb.Settings{NoPresolve: k&1 != 0, NoCuts: k&2 != 0, NoHeuristics: k&4 != 0, Threads: k % 3})
	}
	return all
}

func TestSolveAgreesWithEnumeration(t *testing.T) {
	for seed := range seeds(1500) {
		p := sample.Problem(t, seed)
		want := sample.Optimum(t, p)
		if seed%3 == 0 {
			p, want = maximised(p), -want
		}
		for _, s := range variants() {
			r := solve(t, p, s)
			right := r.Status == milp.Optimal && near(r.Objective, want) && r.Gap == 0
			if math.IsInf(want, 0) {
				right = r.Status == milp.Infeasible && r.X == nil
			}
			if !right || !near(r.Bound, want) {
				t.Fatalf("seed %d, %+v: %v at %v with the bound %v, want %v", seed, s, r.Status, r.Objective, r.Bound, want)
			}
		}
	}
}
