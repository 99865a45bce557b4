package sizing

// When to go on branching within a box. At fixed prices, the trees' Lagrangian bound falls towards, and never
// below, their primal bound. Each doubling of the nodes lowers it by about the same amount, so from the bounds
// b₀ > b₁ at n₀ < n₁ nodes, reaching a level z takes about
//
//	n₁·(n₁/n₀)^((b₁ − z)/(b₀ − b₁))   nodes.
//
// Where the primal bound is above the cutoff, or that estimate is over the node budget, something else must
// prune the box: longer spans, other prices, or halving it.

import (
	"context"
	"math"
)

// trees is a branch and bound over the pieces within one box: a jointTree or spanTrees.
type trees interface {
	// grow solves about so many more nodes, and returns the trees' own bound, which may lie above the box's.
	grow(ctx context.Context, target target, nodes int) (bound float64, err error)
	// primalBound is the value of the known solutions, below which no number of nodes can bring that bound.
	primalBound() float64
	exhausted() bool
	// joinSpans reports whether it has given the box longer spans, for which the trees must start again.
	joinSpans() bool
	// updatePrices reports whether it found prices that are worth a restart, and has restarted.
	updatePrices(ctx context.Context, target target) (bool, error)
	// saveWarmStart writes the pseudocosts and the best schedules into the box's warm start.
	saveWarmStart()
	columns() int
}

// treeBound bounds a box by branching, and reviews that choice at growing numbers of nodes.
type treeBound struct {
	box   *box
	lps   *spanLPs
	trees trees // nil until the next step starts them
	joint bool  // they are one tree for all days; never unset
	// history and nextReview count nodes per span, since the trees last started.
	history    boundHistory
	nextReview int
}

func (r *treeBound) columns() int {
	if r.trees == nil {
		return r.lps.columns()
	}
	return r.lps.columns() + r.trees.columns()
}

func (r *treeBound) release() {
	if r.trees != nil {
		r.trees.saveWarmStart()
	}
	r.trees = nil
	r.lps.release()
}

func (r *treeBound) startTrees() (err error) {
	if r.joint {
		r.trees, err = newJointTree(r.box)
	} else {
		r.trees, err = newSpanTrees(r.box, r.lps)
	}
	r.history, r.nextReview = nil, firstReview
	return err
}

func (r *treeBound) step(ctx context.Context, target target) error {
	if r.box.isWide(target) {
		r.box.halve() // there was no incumbent when it got its trees
		return nil
	}
	if r.trees == nil {
		if err := r.startTrees(); err != nil {
			return err
		}
	}
	b, nodes := r.box, r.history.nodes()
	more := max(firstNodes, min(nodes/2, mostNodes))
	bound, err := r.trees.grow(ctx, target, more*len(b.warm.spans))
	b.bound, r.history = min(b.bound, bound), append(r.history, boundAt{nodes + more, bound})
	// A candidate may raise the cutoff, so it is polished before anything is decided.
	due := nodes+more >= r.nextReview || r.trees.exhausted() && len(b.out.candidates) == 0
	if err != nil || b.bound <= target.cutoff || !due {
		return err
	}
	r.nextReview = reviewGrowth * (nodes + more)
	return r.review(ctx, target)
}

func (r *treeBound) review(ctx context.Context, target target) error {
	b := r.box
	r.trees.saveWarmStart()
	if math.IsInf(target.cutoff, -1) {
		return r.reviewWithoutIncumbent(ctx, target)
	}
	nodes, primal := r.history.nodes(), r.trees.primalBound()
	if primal < target.cutoff && r.history.nodesTo(target.cutoff) < 2*float64(nodes) && !r.trees.exhausted() {
		return nil
	}
	if primal > target.cutoff-leastRoom*target.gap && r.trees.joinSpans() {
		r.trees, r.lps = nil, newSpanLPs(b)
		return nil
	}
	if restarted, err := r.trees.updatePrices(ctx, target); restarted || err != nil {
		r.history, r.nextReview = nil, max(firstReview, nodes/2)
		return err
	}
	r.trees.saveWarmStart()
	if r.withinNodeBudget(target) {
		return nil
	}
	switch {
	case b.width() > leastWidth:
		b.halve()
	case r.joint:
		b.out.stalled = r.trees.exhausted()
	case r.trees.exhausted() || r.trees.primalBound() > target.cutoff:
		// Halving does not close the duality gap that pricing the floor leaves.
		r.trees, r.joint = nil, true
	}
	return nil
}

// reviewWithoutIncumbent never halves; see isWide.
func (r *treeBound) reviewWithoutIncumbent(ctx context.Context, target target) error {
	b := r.box
	restarted, err := r.trees.updatePrices(ctx, target)
	switch {
	case restarted:
		r.history, r.nextReview = nil, firstReview
	case r.joint:
		b.out.stalled = r.trees.exhausted()
	case !math.IsInf(r.trees.primalBound(), -1):
		// Each day has a schedule, so it is the floor that they cannot meet together.
		r.trees, r.joint = nil, true
	}
	return err
}

// withinNodeBudget reports whether more nodes are a better use of time than halving.
func (r *treeBound) withinNodeBudget(target target) bool {
	nodes, primal, width := float64(r.history.nodes()), r.trees.primalBound(), r.box.width()
	switch {
	case r.trees.exhausted():
		return false
	case r.joint || primal < target.cutoff-leastRoom*target.gap:
		// The relaxation's error grows with the width, so a wide box whose bound falls slowly is better halved.
		return width <= smallWidth || r.history.nodesTo(target.cutoff) < max(nodeBudget, nodeBudgetFactor*nodes)
	}
	// The trees cannot prune the box, or barely. But a small box should not be halved for ever at a bound
	// that branching would soon lower: the search may be stopped at any time.
	return width <= smallWidth && r.box.bound-primal > primal-target.cutoff && nodes < nodeBudget*smallWidth/max(width, leastWidth)
}

// boundHistory holds the trees' bound after each step, by rising nodes.
type boundHistory []boundAt

type boundAt struct {
	nodes int // per span
	bound float64
}

func (h boundHistory) nodes() int {
	if len(h) == 0 {
		return 0
	}
	return h[len(h)-1].nodes
}

// nodesTo estimates the nodes per span at which the bound reaches a level.
func (h boundHistory) nodesTo(level float64) float64 {
	now, then := h[len(h)-1], h[0]
	for _, past := range h {
		if 4*past.nodes <= now.nodes {
			then = past
		}
	}
	if now.bound >= then.bound {
		return math.Inf(1)
	}
	return float64(now.nodes) * math.Pow(float64(now.nodes)/float64(then.nodes), (now.bound-level)/(then.bound-now.bound))
}
