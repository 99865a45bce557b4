package bnb

import (
	"math"
	"slices"
	"testing"

	"github.com/hess-solver/hess/internal/judge"
	"github.com/hess-solver/hess/milp"
)

func TestLazyRowsComeBackAndLeaveTheOptimum(t *testing.T) {
	extended := 0
	for seed := range *judged / 20 {
		p := judge.Of("separation", seed)
		s := openRoot(t, p)
		if s == nil {
			continue
		}
		s.run.settings.NoHeuristics, s.run.settings.Threads = seed%2 == 0, 1+int(seed%3)
		status, err := s.grow(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		if err := judge.Solve(p).Check(p, status, s.run.best.original); err != nil {
			t.Errorf("seed %d: %v", seed, err)
		}
		if l := s.root.lp.lazy; l != nil && !slices.IsSorted(l.held) {
			extended++
		}
	}
	if extended < int(*judged/80) {
		t.Errorf("rows came back in only %d problems", extended)
	}
}

// Whatever rows it holds, and whichever basis it is given, the relaxation must end where the whole one does.
func TestALazyRelaxationAgreesWithAWholeOne(t *testing.T) {
	released := 0
	for seed := range uint64(20) {
		p := judge.Of("separation", seed)
		whole, lazy := openRoot(t, p), openRoot(t, p)
		if lazy == nil {
			continue
		}
		r := &lazy.root.lp
		if r.lazy = newLazyRows(p, lazy.byRow, r.solver); r.lazy == nil {
			continue
		}
		r.save()
		for _, j := range lazy.brancher.finder.Integers() {
			for _, w := range []*worker{whole.root, lazy.root} {
				mark := w.box.Mark()
				w.box.Fix(j, 0)
				w.box.Flush(w.lp.solver)
				w.box.Undo(mark)
			}
			want, got := whole.root.lp.solve(t.Context(), infinity, 0), r.solve(t.Context(), infinity, 0)
			if got != want || got == milp.Optimal && math.Abs(r.objective()-whole.root.lp.objective()) > 1e-7 {
				t.Errorf("seed %d, column %d: %v at %v, want %v at %v", seed, j, got, r.objective(), want, whole.root.lp.objective())
			}
			held := len(r.lazy.held)
			r.lazy.optima += idleOptima
			if r.restore(); len(r.lazy.held) < held {
				released++
			}
		}
	}
	if released < 5 {
		t.Errorf("idle rows left only %d times", released)
	}
}
