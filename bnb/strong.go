package bnb

// Reliability branching (Achterberg, Koch and Martin, "Branching rules revisited", 2005). A split whose sides are
// expected to lose Δ⁻ and Δ⁺ of the objective scores Δ⁻·Δ⁺. The estimates come from pseudocosts once its key has been
// seen often enough on both sides, and until then from strong branching: a few dual pivots on each side.

import (
	"cmp"
	"context"
	"slices"

	"github.com/hess-solver/hess/milp"
)

// strongBranching keeps account of a worker's trial solves, which may take only a share of its pivots.
type strongBranching struct {
	trials, idle int // splits solved on trial, and those of them that showed nothing
	pivots       int
	candidates   []candidate // scratch
}

type candidate struct {
	split  *Split
	score  float64
	gains  [2]float64 // the expected loss of objective on each side
	bounds [2]float64 // what is proven of each side
	tried  bool
}

// choose returns the best split, or the first that is found to have a side with nothing of interest.
func (w *worker) choose(ctx context.Context, splits []Split, objective float64) candidate {
	best := candidate{score: -infinity}
	w.strong.candidates = w.strong.candidates[:0]
	reliability, maxFailures := w.trialEffort()
	for k := range splits {
		c := candidate{split: &splits[k], gains: w.costs.gains(&splits[k]), bounds: [2]float64{-infinity, -infinity}}
		c.score = w.costs.score(c.split.Key, c.gains)
		if len(splits) > 1 && w.costs.seen(c.split.Key) < reliability {
			w.strong.candidates = append(w.strong.candidates, c)
		} else if best.split == nil || c.score > best.score {
			best = c
		}
	}
	if len(w.strong.candidates) == 0 {
		return best
	}
	slices.SortStableFunc(w.strong.candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	w.lp.save()
	failures := 0
	for _, c := range w.strong.candidates {
		w.tryBothSides(ctx, &c, objective)
		if c.bounds[0] >= w.limit || c.bounds[1] >= w.limit {
			return c
		}
		if failures++; best.split == nil || c.score > best.score {
			best, failures = c, 0
		}
		if failures >= maxFailures || ctx.Err() != nil {
			break
		}
	}
	return best
}

// trialEffort returns the reliability and the lookahead. Both fall while trial solves take more than their
// share of the pivots, and to nothing if they seldom move the objective.
func (w *worker) trialEffort() (reliability, maxFailures int) {
	const allowance = 5000
	reliability, nodePivots := w.tree.settings.Reliability, w.lp.pivots-w.strong.pivots
	switch mostlyIdle := 4*w.strong.idle > 3*w.strong.trials; {
	case mostlyIdle && w.strong.pivots > allowance/2+nodePivots/10:
		return 0, 0
	case w.strong.pivots > allowance+nodePivots/2:
		return min(reliability, 1), lookahead / 2
	}
	return reliability, lookahead
}

func (w *worker) tryBothSides(ctx context.Context, c *candidate, objective float64) {
	const fewest, most = 20, 100
	pivots := min(max(2*(w.lp.pivots-w.strong.pivots)/(w.nodes+1), fewest), most)
	before := w.lp.pivots
	for side, changes := range c.split.Sides {
		mark := w.box.Mark()
		impose(w.box, changes)
		imposed, status := w.box.Mark(), milp.Infeasible
		if w.box.Propagate() {
			w.box.Flush(w.lp.solver)
			status = w.lp.solveHeld(ctx, w.limit, pivots)
		}
		c.gains[side] = w.learn(c.split.Key, side, c.split.Distance[side], objective, status, w.box.Mark()-imposed)
		switch status {
		case milp.Infeasible, milp.Cutoff:
			c.bounds[side] = infinity
		case milp.Optimal, milp.IterationLimit:
			c.bounds[side] = w.lp.bound()
		default:
		}
		w.analyseConflict(status)
		w.rewind(mark)
		if c.bounds[side] >= w.limit {
			break
		}
	}
	w.strong.trials, w.strong.pivots = w.strong.trials+1, w.strong.pivots+w.lp.pivots-before
	if max(c.bounds[0], c.bounds[1]) < objective+leakTolerance*max(1, objective, -objective) && c.gains[0]+c.gains[1] < integrality {
		w.strong.idle++
	}
	c.tried, c.score = true, w.costs.score(c.split.Key, c.gains)
}
