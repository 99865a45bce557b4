package bnb

// Reliability branching (Achterberg, Koch and Martin, 2005): splits are ranked by pseudocosts, and those
// whose keys have seldom been seen are solved on trial first.

import (
	"cmp"
	"context"
	"slices"

	"github.com/hess-solver/hess/milp"
)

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
	w.candidates = w.candidates[:0]
	reliability, patience := w.trialEffort()
	for k := range splits {
		c := candidate{split: &splits[k], gains: w.costs.gains(&splits[k]), bounds: [2]float64{-infinity, -infinity}}
		c.score = w.costs.score(c.split.Key, c.gains)
		if len(splits) > 1 && w.costs.seen(c.split.Key) < reliability {
			w.candidates = append(w.candidates, c)
		} else if best.split == nil || c.score > best.score {
			best = c
		}
	}
	if len(w.candidates) == 0 {
		return best
	}
	slices.SortStableFunc(w.candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	w.lp.Save(&w.snapshot)
	failures := 0
	for _, c := range w.candidates {
		w.tryBothSides(ctx, &c, objective)
		if c.bounds[0] >= w.limit || c.bounds[1] >= w.limit {
			return c
		}
		if failures++; best.split == nil || c.score > best.score {
			best, failures = c, 0
		}
		if failures >= patience || ctx.Err() != nil {
			break
		}
	}
	return best
}

// trialEffort returns the reliability and the lookahead. Both fall while trial solves take more than their
// share of the pivots, and to nothing if they seldom move the objective.
func (w *worker) trialEffort() (reliability, patience int) {
	const allowance = 5000
	reliability, nodePivots := w.tree.settings.Reliability, w.pivots-w.trialPivots
	switch futile := 4*w.idleTrials > 3*w.trials; {
	case futile && w.trialPivots > allowance/2+nodePivots/10:
		return 0, 0
	case w.trialPivots > allowance+nodePivots/2:
		return min(reliability, 1), lookahead / 2
	}
	return reliability, lookahead
}

func (w *worker) tryBothSides(ctx context.Context, c *candidate, objective float64) {
	const fewest, most = 20, 200
	pivots := min(max(2*(w.pivots-w.trialPivots)/(w.nodes+1), fewest), most)
	before := w.pivots
	for side, changes := range c.split.Sides {
		mark := w.box.Mark()
		impose(w.box, changes)
		imposed, status := w.box.Mark(), milp.Infeasible
		if w.box.Propagate() {
			status = w.solve(ctx, pivots)
		}
		c.gains[side] = w.learn(c.split.Key, side, c.split.Distance[side], objective, status, w.box.Mark()-imposed)
		switch status {
		case milp.Infeasible, milp.Cutoff:
			c.bounds[side] = infinity
		case milp.Optimal, milp.IterationLimit:
			c.bounds[side] = w.lpBound()
		default:
		}
		w.explain(status)
		w.rewind(mark)
		if c.bounds[side] >= w.limit {
			break
		}
	}
	w.trials, w.trialPivots = w.trials+1, w.trialPivots+w.pivots-before
	if max(c.bounds[0], c.bounds[1]) < objective+leakTolerance*max(1, objective, -objective) && c.gains[0]+c.gains[1] < integrality {
		w.idleTrials++
	}
	c.tried, c.score = true, w.costs.score(c.split.Key, c.gains)
}
