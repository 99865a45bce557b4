package sizing

import (
	"context"
	"math"

	"github.com/hess-solver/hess/hessmodel/internal/station"
	"github.com/hess-solver/hess/simplex"
)

// forest is a way to bound a box by branching.
type forest interface {
	// grow solves about so many more nodes, and returns the forest's own bound, which may lie above the box's.
	grow(ctx context.Context, goal goal, nodes int) (bound float64, err error)
	// attained is a level below which no number of nodes can bring that bound.
	attained() float64
	exhausted() bool
	// retune reports whether it found prices that are worth starting again for, and has done so.
	retune(ctx context.Context, goal goal) (bool, error)
	// bequeath writes what it has learnt into the box's heritage.
	bequeath()
	columns() int
}

// branching grows a forest for a box, and now and then reviews whether something else would close the box
// sooner: other prices, halving it, or the dynamic programme.
type branching struct {
	*box
	programs []*station.Program // by day, from the relaxation; nil once forgotten
	bases    []simplex.Basis
	forest   forest
	probed   bool // the dynamic programme has looked for a first plan
	joint    bool
	trend    trend
	review   int // the nodes per day at which the next review is due
}

func newBranching(b *box, programs []*station.Program, bases []simplex.Basis) *branching {
	periods := 0
	for _, day := range b.problem.Days {
		periods += len(day.Periods)
	}
	return &branching{box: b, programs: programs, bases: bases, joint: len(bases) == 1 || periods <= fewPeriods && b.width() <= wide}
}

func (r *branching) columns() int {
	sum := 0
	for _, program := range r.programs {
		if program != nil {
			sum += len(program.LP.Cost)
		}
	}
	if r.forest != nil {
		sum += r.forest.columns()
	}
	return sum
}

func (r *branching) forget() {
	if r.forest != nil {
		r.forest.bequeath()
	}
	r.forest = nil
	clear(r.programs)
}

func (r *branching) plant() (err error) {
	if r.joint {
		r.forest, err = newJointTree(r.box)
	} else {
		r.forest, err = newDayTrees(r.box, r.programs, r.bases)
	}
	r.trend, r.review = nil, firstReview
	if r.width() > wide {
		r.review = wideReview
	}
	return err
}

func (r *branching) step(ctx context.Context, goal goal) error {
	if r.forest == nil {
		if err := r.plant(); err != nil {
			return err
		}
	}
	days, nodes := len(r.problem.Days), r.trend.nodes()
	more := max(firstNodes, min(nodes/2, mostNodes))
	bound, err := r.forest.grow(ctx, goal, more*days)
	r.bound, r.trend = min(r.bound, bound), append(r.trend, milestone{nodes + more, bound})
	// A proposal may raise the target, so it is polished before anything is decided.
	due := nodes+more >= r.review || r.forest.exhausted() && len(r.proposals) == 0
	if err != nil || r.bound <= goal.target || !due {
		return err
	}
	r.review = reviewGrowth * (nodes + more)
	return r.reconsider(ctx, goal)
}

func (r *branching) reconsider(ctx context.Context, goal goal) error {
	r.forest.bequeath()
	if math.IsInf(goal.target, -1) {
		return r.seekPlan(ctx, goal)
	}
	if r.width() > wide {
		r.halve()
		return nil
	}
	nodes, attained := r.trend.nodes(), r.forest.attained()
	if attained < goal.target && r.trend.nodesTo(goal.target) < 2*float64(nodes) && !r.forest.exhausted() {
		return nil
	}
	if r.bound-attained > goal.slack && len(r.problem.Days[0].Periods) >= manyPeriods {
		if taken, err := tryPaths(ctx, r.box, goal, r.trend); taken || err != nil {
			return err
		}
	}
	if restarted, err := r.forest.retune(ctx, goal); restarted || err != nil {
		r.trend, r.review = nil, max(firstReview, nodes/2)
		return err
	}
	r.forest.bequeath()
	if r.worthGrowing(goal) {
		return nil
	}
	switch {
	case r.width() > narrow:
		r.halve()
	case r.joint:
		r.stuck = r.forest.exhausted()
	case r.forest.exhausted() || r.forest.attained() > goal.target:
		// Halving does not close the gap that pricing the floor leaves.
		r.forest, r.joint = nil, true
	}
	return nil
}

// seekPlan is the review while there is no plan at all. Halving would not help, since a schedule that fits
// any sizes fits the largest; and if there is none, every part would have to prove it again.
func (r *branching) seekPlan(ctx context.Context, goal goal) error {
	if !r.probed && r.Upper[station.Battery] > 0 {
		r.probed = true
		_, _, err := probe(ctx, r.box, station.Battery, r.Upper, goal)
		return err
	}
	restarted, err := r.forest.retune(ctx, goal)
	switch {
	case restarted:
		r.trend, r.review = nil, firstReview
	case r.joint:
		r.stuck = r.forest.exhausted()
	case !math.IsInf(r.forest.attained(), -1):
		// Each day has a schedule, so it is the floor that they cannot meet together.
		r.forest, r.joint = nil, true
	}
	return err
}

// worthGrowing reports whether more nodes are a better use of time than halving.
func (r *branching) worthGrowing(goal goal) bool {
	nodes, attained := float64(r.trend.nodes()), r.forest.attained()
	switch {
	case r.forest.exhausted():
		return false
	case r.joint || attained < goal.target-leastRoom*goal.slack:
		// The relaxation's error grows with the width, so a slow forest in a broad box is better halved.
		return r.width() <= slim || r.trend.nodesTo(goal.target) < max(patience, hopeless*nodes)
	}
	// The forest cannot close the box, or barely. But a slim box should not be halved for ever at a bound
	// that branching would soon lower: the search may be stopped at any time.
	return r.width() <= slim && r.bound-attained > attained-goal.target && nodes < patience*slim/max(r.width(), narrow)
}

// trend is the history of a forest's bound.
type trend []milestone

type milestone struct {
	nodes int // per day
	bound float64
}

func (t trend) nodes() int {
	if len(t) == 0 {
		return 0
	}
	return t[len(t)-1].nodes
}

// nodesTo estimates the nodes per day at which the bound reaches a level. Each doubling of the nodes
// lowers it by about the same amount.
func (t trend) nodesTo(level float64) float64 {
	now, then := t[len(t)-1], t[0]
	for _, m := range t {
		if 4*m.nodes <= now.nodes {
			then = m
		}
	}
	if now.bound >= then.bound {
		return math.Inf(1)
	}
	return float64(now.nodes) * math.Pow(float64(now.nodes)/float64(then.nodes), (now.bound-level)/(then.bound-now.bound))
}
