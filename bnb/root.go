package bnb

// The root node's cutting-plane loop (Padberg and Rinaldi, 1991, for branch-and-cut): solve the relaxation, add
// inequalities that its optimum breaks and no integer point does, and repeat while the bound gains enough. The
// primal heuristics run in between, since a better cut-off lets reduced costs fix more columns.

import (
	"context"
	"math"
	"slices"

	"github.com/hess-solver/hess/bnb/internal/cuts"
	"github.com/hess-solver/hess/milp"
)

// solveRoot does what pays only once: cuts, the dearer heuristics, and fixing. Whatever it cannot settle,
// a relaxation that fails or is unbounded included, it leaves to the tree's first node.
func (s *stage) solveRoot(ctx context.Context) {
	jumped := s.jumpFirst(ctx)
	if !s.relax(ctx) || !s.settleSwitch(ctx) {
		s.offer(jumped)
		return
	}
	s.optima = append(s.optima, s.optimum())
	s.firstDuals = slices.Clone(s.root.lp.solver.Duals())
	if s.number == 0 {
		s.run.relaxed, s.run.firstWork = s.optima[0].objective, s.root.work()
	}
	if s.run.certified || !s.cheapHeuristics(ctx, jumped) {
		return
	}
	if s.considerRestart(); s.next != nil {
		return
	}
	separator := cuts.New(s.problem, s.byRow, s.root.box, s.root.lp.solver)
	s.tree.large = separator.Large()
	if s.cutAndSearch(ctx, separator) {
		defer s.considerRestart()
	}
	s.run.separated = true
	s.tree.problem, s.cuts = separator.Problem(), separator.Count()
}

// cutAndSearch reports whether the root is still open. A better solution narrows the gap, and may make
// cuts that had stalled worth another try.
func (s *stage) cutAndSearch(ctx context.Context, separator *cuts.Separator) bool {
	before := s.root.lp.bound()
	gain, open := s.separate(ctx, separator)
	// Cuts that have done nothing for the bound would only slow the heuristics.
	if !open || s.root.noWorse(s.root.lp.bound(), before) && !s.dropCostlyCuts(ctx, separator) {
		return false
	}
	s.optima = append(s.optima, s.optimum())
	if !s.primalHeuristics(ctx) {
		return false
	}
	if gain > s.worthwhileGain() && !s.restartDue() && !s.run.nested {
		if _, open = s.separate(ctx, separator); !open {
			return false
		}
		s.optima = append(s.optima, s.optimum())
	}
	return s.dropCostlyCuts(ctx, separator)
}

// relax solves the root's relaxation, and fixes what that allows. It reports whether there is a
// fractional optimum to go on with.
func (s *stage) relax(ctx context.Context) bool {
	b, w := s.brancher, s.root
	for w.open.len() > 0 {
		s.fixGlobally()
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
		w.open.plunge[0].Bound = max(w.open.plunge[0].Bound, w.lp.bound())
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
	o := s.root.lp.optimum()
	return optimum{o.objective, slices.Clone(o.x), slices.Clone(o.reducedCosts)}
}

// separate adds rounds of cuts until the bound stalls. It returns a running mean of the rounds' gains, and
// whether the root is still open.
func (s *stage) separate(ctx context.Context, separator *cuts.Separator) (gain float64, open bool) {
	const usualRounds, roundWork = 50, 1000
	rounds, stallLimit := 300, 3
	switch {
	case s.run.settings.NoCuts:
		return 0, true
	case s.run.nested:
		rounds, stallLimit = 5, 1
	case s.run.separated:
		rounds, stallLimit = 15, 2
	}
	w := s.root
	for round, stalls := 0, 0; round < rounds && (stalls < stallLimit || stalls < 2*stallLimit && s.patient()); round++ {
		mark, before := w.box.Mark(), w.lp.bound()
		if separator.Round(ctx) == 0 && w.box.Mark() == mark {
			gain = 0
			break
		}
		s.cuts = separator.Count()
		w.lp.work += roundWork * len(s.problem.A.Index)
		if !s.relax(ctx) {
			return 0, false
		}
		if stalls++; w.lp.bound()-before > s.worthwhileGain() {
			stalls = 0
		}
		gain = 0.3*gain + 0.7*(w.lp.bound()-before)
		if round >= usualRounds && !(gain > 0.003*(w.limit-w.lp.bound())) {
			break
		}
	}
	if !s.relax(ctx) {
		return 0, false
	}
	separator.DropSlack()
	return gain, s.relax(ctx)
}

// patient reports whether to go on through rounds that gain little. In a large problem, cuts that are made from cuts gain in leaps.
func (s *stage) patient() bool {
	return s.tree.large && !s.run.nested && !s.longRoot()
}

// longRoot reports whether the root has taken much more than its first relaxation.
func (s *stage) longRoot() bool { return s.root.work() > 3e9+4*s.run.firstWork }

// worthwhileGain is the least that a round of cuts should add to the bound: a share of what all rounds
// have added, or of the gap that is left.
func (s *stage) worthwhileGain() float64 {
	ofGained, ofGap := 0.008, 0.016
	switch {
	case s.patient():
		ofGained, ofGap = ofGained/2, ofGap/2
	case s.longRoot():
		ofGained, ofGap = 2*ofGained, 2*ofGap
	}
	w := s.root
	bound := w.lp.bound()
	return min(ofGained*(bound-s.run.relaxed), ofGap*(w.limit-bound)) + objectiveTolerance*max(1, math.Abs(bound))
}

// dropCostlyCuts drops the cuts that are not worth their cost in the tree. Without a solution there is no gap to
// judge them by, so it supposes a small one.
func (s *stage) dropCostlyCuts(ctx context.Context, separator *cuts.Separator) bool {
	w := s.root
	first, bound := s.optima[0].objective, w.lp.bound()
	gap := w.limit - first
	if gap == infinity {
		gap = max(2*(bound-first), 0.01*math.Abs(first), integrality)
	}
	separator.DropCostly((bound-first)/gap, func() float64 {
		if w.solve(ctx, 0) != milp.Optimal {
			return infinity
		}
		return (bound - w.lp.bound()) / gap
	})
	return s.relax(ctx)
}
