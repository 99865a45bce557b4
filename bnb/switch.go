package bnb

// Probing with the LP. A binary may switch off all other integers, as the decision to build a plant does with those of
// running it. That side of it is a single LP. Once that is solved, the binary can be fixed at its other value, and the
// cuts and heuristics no longer work on a plant that is only partly built.

import (
	"context"
	"slices"

	"github.com/hess-solver/hess/bnb/internal/logical"
	"github.com/hess-solver/hess/milp"
)

// settleSwitch fixes such a binary, if the fractional one in the most rows is one. It reports whether the root is still open.
func (s *stage) settleSwitch(ctx context.Context) bool {
	b, w, start := s.brancher, s.root, s.problem.A.Start
	fractional := b.finder.Fractional(w.lp.point())
	if s.run.certified || s.run.settings.NoPresolve || len(fractional) < 2 {
		return true
	}
	z := slices.MaxFunc(fractional, func(j, k int) int { return start[j+1] - start[j] - (start[k+1] - start[k]) })
	ends := [2]float64{w.box.Lower[z], w.box.Upper[z]}
	if ends[1]-ends[0] != 1 {
		return true
	}
	limit := w.limit
	for side, value := range ends {
		if s.exhausts(ctx, z, value) {
			w.box.Fix(z, ends[1-side])
			return s.relax(ctx)
		}
	}
	return w.limit == limit || s.relax(ctx)
}

// exhausts reports whether z = value leaves at most one LP, and that holds nothing better than the best solution, once its
// optimum has been offered.
func (s *stage) exhausts(ctx context.Context, z int, value float64) bool {
	b, w := s.brancher, s.root
	mark := w.box.Mark()
	defer w.box.Undo(mark)
	if w.box.Fix(z, value); !w.box.Propagate() {
		return true
	}
	if slices.ContainsFunc(b.finder.Integers(), func(j int) bool { return !w.box.Fixed(j) }) {
		return false
	}
	// Presolve leaves little of that LP, whereas the root's basis is far from its optimum.
	exact, _ := b.completer.Complete(ctx, logical.Enforced(s.problem, w.box.Lower), w.box.Lower)
	if exact.Status == milp.Optimal {
		b.Offer(exact.X)
		return s.problem.Objective(exact.X) >= w.limit
	}
	return exact.Status == milp.Infeasible
}
