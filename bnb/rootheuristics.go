package bnb

// The heuristics that run once, at the root. Those that go on beside the tree are in schedule.go.

import (
	"context"
	"math"
	"slices"

	"github.com/hess-solver/hess/bnb/internal/heuristic"
)

// jumpFirst gives the local search a little work before the first relaxation, and more if any solution is optimal.
// Its point is likely to be poor, so if that needs an LP to complete it, it is returned for later.
func (s *stage) jumpFirst(ctx context.Context) (pending finding) {
	const workPerEntry, mostWork = 60, 5e8
	r, p := s.run, s.problem
	if r.settings.NoHeuristics || r.nested || s.number > 0 || s.root.limit < infinity || p.HasLogical() || !s.root.box.Propagate() {
		return pending
	}
	work, flat := workPerEntry*len(p.A.Index), !slices.ContainsFunc(p.Cost, func(c float64) bool { return c != 0 })
	if flat {
		work = max(work, min(len(p.A.Index)*len(p.Cost), mostWork))
	}
	found := finding{x: heuristic.NewJumper(p, s.byRow, nil).Search(ctx, infinity, work), rough: true}
	if !flat && slices.Contains(p.Integer, false) {
		return found
	}
	s.offer(found)
	return pending
}

// diveWork is what a dive at the root may take, and all of them together once there is a solution.
func (s *stage) diveWork() int { return s.run.firstWork + 3e8 }

// rootDive runs a dive from the root's optimum.
func (s *stage) rootDive(ctx context.Context, rule heuristic.Rule, pivots int) bool {
	b := s.brancher
	budget := heuristic.Budget{Pivots: pivots, Work: float64(s.diveWork())}
	if b.w.limit == infinity || s.run.constructs {
		budget = heuristic.Budget{Pivots: 3 * pivots, Work: 3 * budget.Work}
	}
	defer func(before int) { s.run.divedWork += b.w.work() - before }(b.w.work())
	return b.runHeuristic(func() bool { return b.finder.Dive(ctx, rule, b.w.best.x, budget) })
}

// diveWithSizesFixed keeps the sizes that the root's optimum has, where the simplex is too slow to dive with them free.
// It reports whether there are such sizes.
func (s *stage) diveWithSizesFixed(ctx context.Context) bool {
	if s.run.nested || s.run.effort.BarrierIterations == 0 {
		return false
	}
	for _, threshold := range [...]float64{0.4, integrality} {
		part := s.brancher.finder.WithSizesFixed(s.optima[0].x, threshold)
		if part == nil {
			return false
		}
		r := s.nestedRun(part, 1)
		r.constructs, r.settings.NoCuts, r.settings.Gap = true, true, 0.01
		f := r.search(ctx)
		f.rough = true // the sizes are free again in its completion
		s.run.pivots, s.run.divedWork = s.run.pivots+f.pivots, s.run.divedWork+max(f.work, s.diveWork())
		if s.offer(f); f.x != nil {
			break
		}
	}
	return true
}

// cheapHeuristics runs the cheap heuristics, so that cutting has a solution to fix columns against.
func (s *stage) cheapHeuristics(ctx context.Context, jumped finding) bool {
	b := s.brancher
	if s.run.settings.NoHeuristics || b.w.limit < infinity && (s.run.nested || s.number > 0) {
		return true
	}
	const manyFractional = 100
	x, pivots := s.optima[0].x, b.w.lp.pivots+100
	for _, threshold := range [...]float64{0.5, 0.01} {
		b.runHeuristic(func() bool { return b.finder.Round(ctx, x, threshold, pivots) })
	}
	// Many plans are feasible with everything switched on, or off.
	for _, bounds := range [...][]float64{b.w.box.Upper, b.w.box.Lower} {
		if b.w.limit == infinity && !s.run.nested {
			b.runHeuristic(func() bool { return b.finder.Round(ctx, b.finder.AtBounds(x, bounds), 0.01, 2*pivots) })
		}
	}
	if !s.relax(ctx) {
		s.offer(jumped)
		return false
	}
	if !s.diveWithSizesFixed(ctx) && (!s.run.nested || s.run.constructs) {
		// The first rule suits covering and partitioning, and the second the many hours of a plan.
		rule := heuristic.VectorLength
		if len(b.finder.Fractional(b.w.lp.point())) > manyFractional && 3*len(b.finder.Integers()) < 2*len(s.problem.Cost) {
			rule = heuristic.Longest
		}
		s.rootDive(ctx, rule, pivots)
	}
	if s.offer(jumped); s.run.effort.BarrierIterations > 0 && s.root.best.objective-s.run.bound > 0.1*math.Abs(s.run.bound) {
		s.searchBesideTree(ctx) // such a root's cuts are dear, and do more against a good solution
	}
	return s.relax(ctx)
}

// primalHeuristics runs the dearer heuristics, from the relaxation with its cuts.
func (s *stage) primalHeuristics(ctx context.Context) bool {
	b, w := s.brancher, s.root
	if s.run.settings.NoHeuristics || s.run.constructs {
		return true
	}
	const mostFailures = 2
	pivots, failures := w.lp.pivots/2+500, 0
	end := w.lp.pivots + 2*pivots
	if s.run.separated {
		failures = mostFailures - 1
	}
	for rule := range heuristic.Rules {
		if w.lp.pivots >= end || (s.run.divedWork >= s.diveWork() || failures >= mostFailures) && w.limit < infinity {
			break
		}
		if !s.rootDive(ctx, rule, pivots) {
			failures++
		} else if !s.relax(ctx) {
			return false
		}
		if s.run.nested && w.limit < infinity {
			break
		}
	}
	if s.run.nested {
		return s.relax(ctx)
	}
	if w.limit == infinity && !s.problem.HasLogical() {
		s.partitioner = heuristic.NewPartitioner(s.problem, s.byRow)
	}
	if w.limit == infinity {
		b.runHeuristic(func() bool { return b.finder.Pump(ctx, 2*pivots) })
	}
	if !s.relax(ctx) {
		return false
	}
	s.searchBesideTree(ctx)
	return s.relax(ctx)
}
