package bnb

import (
	"context"
	"slices"

	"github.com/hess-solver/hess/bnb/internal/cuts"
	"github.com/hess-solver/hess/bnb/internal/heuristic"
	"github.com/hess-solver/hess/milp"
)

// solveRoot does what pays only once: cuts, the dearer heuristics, and fixing. Whatever it cannot settle,
// a relaxation that fails or is unbounded included, it leaves to the tree's first node.
func (s *stage) solveRoot(ctx context.Context) {
	if !s.relax(ctx) {
		return
	}
	s.optima = append(s.optima, s.optimum())
	if !s.guess(ctx) {
		return
	}
	if s.considerRestart(); s.next != nil {
		return
	}
	if !s.run.settings.NoCuts && !s.cut(ctx) {
		return
	}
	s.optima = append(s.optima, s.optimum())
	if s.search(ctx) {
		s.considerRestart()
	}
}

// relax solves the root's relaxation, and fixes what that allows. It reports whether there is a
// fractional optimum to go on with.
func (s *stage) relax(ctx context.Context) bool {
	b, w := s.root, s.root.w
	for w.open() > 0 {
		s.fixForGood()
		status := milp.Infeasible
		if !w.box.Empty() {
			status = w.solve(ctx, 0)
		}
		if status == milp.Infeasible || status == milp.Cutoff {
			s.closeRoot()
		}
		if status != milp.Optimal {
			return false
		}
		w.stack[0].bound = max(w.stack[0].bound, w.lpBound())
		limit := w.limit
		fractional := b.roundOptimum()
		if verdict := b.fixByReducedCost(); verdict == settled {
			s.closeRoot()
		} else if verdict == acceptable && limit == w.limit {
			s.publish()
			return len(fractional) > 0 && !s.run.withinGap()
		}
	}
	return false
}

func (s *stage) optimum() optimum {
	w := s.root.w
	return optimum{w.lpBound(), slices.Clone(w.lp.X()), slices.Clone(w.lp.ReducedCosts())}
}

// cut adds rounds of cuts until the bound stalls.
func (s *stage) cut(ctx context.Context) bool {
	const stallShare = 0.005
	rounds, patience := 50, 3
	if s.run.nested {
		rounds, patience = 5, 1
	}
	w := s.root.w
	separator := cuts.New(s.problem, s.byRow, w.box, w.lp)
	defer func() { s.tree.problem, s.cuts = separator.Problem(), separator.Count() }()
	first := w.lpBound()
	for bound, stalls := first, 0; rounds > 0 && stalls < patience; rounds-- {
		mark := w.box.Mark()
		if separator.Round(ctx) == 0 && w.box.Mark() == mark {
			break
		}
		s.cuts = separator.Count()
		if !s.relax(ctx) {
			return false
		}
		if stalls++; w.lpBound()-bound > stallShare*(bound-first)+objectiveTolerance*max(1, bound, -bound) {
			stalls = 0
		}
		bound = w.lpBound()
	}
	if !s.relax(ctx) {
		return false
	}
	separator.DropSlack()
	return s.relax(ctx)
}

// guess runs the cheap heuristics, so that cutting has a solution to fix columns against.
func (s *stage) guess(ctx context.Context) bool {
	b := s.root
	if s.run.settings.NoHeuristics || b.w.limit < infinity {
		return true
	}
	x, pivots := s.optima[0].x, b.w.pivots+100
	b.aside(func() bool { return b.finder.Round(ctx, x, 0.5, pivots) })
	b.aside(func() bool { return b.finder.Round(ctx, x, 0.01, pivots) })
	return s.relax(ctx)
}

// search runs the dearer heuristics, from the relaxation with its cuts.
func (s *stage) search(ctx context.Context) bool {
	b, w := s.root, s.root.w
	if s.run.settings.NoHeuristics {
		return true
	}
	pivots := w.pivots/2 + 500
	end := w.pivots + 2*pivots
	for rule := heuristic.VectorLength; rule < heuristic.Rules && w.pivots < end; rule++ {
		if b.aside(func() bool { return b.finder.Dive(ctx, rule, w.best.x, pivots) }) && !s.relax(ctx) {
			return false
		}
		if s.run.nested && w.limit < infinity {
			break
		}
	}
	if s.run.nested {
		return s.relax(ctx)
	}
	if w.limit == infinity {
		b.aside(func() bool { return b.finder.Pump(ctx, 2*pivots) })
	}
	return s.relax(ctx) && s.searchNearRoot(ctx)
}

// neighbourhoods keeps account of the nested runs, which may take only a share of the time.
type neighbourhoods struct {
	searches, successes, spent int
	dueAt                      int // the number of nodes at which the next one may start
}

func (s *stage) searchNearRoot(ctx context.Context) bool {
	b, w := s.root, s.root.w
	if s.number == 0 || w.limit == infinity {
		if s.searchWithin(ctx, b.finder.Roundings(w.lp.X())) && !s.relax(ctx) {
			return false
		}
	}
	if w.best.x != nil {
		s.searchWithin(ctx, b.finder.Agreement(w.lp.X(), w.best.x))
	}
	return s.relax(ctx)
}

// searchNearNode searches between the best solution and a node's optimum, when that is due.
func (s *stage) searchNearNode(ctx context.Context) {
	const leastInterval = 100
	b, t := s.root, s.tree
	if s.run.nested || s.run.settings.NoHeuristics || t.open() == 0 || t.Nodes() < max(s.dueAt, leastInterval) {
		return
	}
	share := 0.3 * float64(s.successes+1) / float64(s.searches+1)
	if float64(s.spent) > share*float64(s.run.work-s.spent+b.w.work()) {
		return
	}
	if b.sample == nil {
		b.wantSample = true
		return
	}
	b.w.leave(0)
	if t.best.x != nil {
		s.searchWithin(ctx, b.finder.Agreement(b.sample, t.best.x))
	} else {
		s.searchWithin(ctx, b.finder.Roundings(b.sample))
	}
	b.sample, s.dueAt = nil, t.Nodes()+max(leastInterval, t.Nodes()/8)
}

// searchWithin gives a nested run a few nodes of p, which may be nil, and reports whether it found a
// better solution.
func (s *stage) searchWithin(ctx context.Context, p *milp.Problem) bool {
	const nodes = 200
	if p == nil {
		return false
	}
	outer := s.run.settings
	r := newRun(p, Settings{Gap: max(outer.Gap, 1e-4), NodeLimit: nodes, NoCuts: outer.NoCuts, NoPresolve: outer.NoPresolve})
	r.nested, r.best.objective = true, s.root.w.best.objective
	_, _ = r.solve(ctx) // whatever ends it, any solution is checked here
	r.work += 100 * len(p.A.Index)
	s.run.pivots, s.run.work = s.run.pivots+r.pivots, s.run.work+r.work
	s.searches, s.spent = s.searches+1, s.spent+r.work
	found := r.best.original != nil && s.root.Offer(r.best.original)
	if found {
		s.successes++
		s.tree.merge()
	}
	return found
}
