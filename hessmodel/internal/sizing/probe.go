package sizing

import (
	"context"
	"errors"
	"math"

	"github.com/hess-solver/hess/hessmodel/internal/station"
)

// probe runs the dynamic programme at one pair of sizes in a box, and returns it with the relaxation's bound
// there. Its work and proposals go to the box. The error is errEmpty if no plan has those sizes.
func probe(ctx context.Context, b *box, exact int, at station.Sizes, goal goal) (r *paths, relaxed float64, err error) {
	r = newPaths(b.part(station.Box{Lower: at, Upper: at}), newTerrain(b), exact)
	r.bound = math.Inf(1)
	relaxed, err = r.start(ctx, goal)
	b.work.pivots, b.proposals = b.work.pivots+r.work.pivots, append(b.proposals, r.proposals...)
	if err == nil && math.IsInf(r.bound, -1) {
		err = errEmpty
	}
	return r, relaxed, err
}

// tryPaths hands the box to the dynamic programme if that promises to be quicker than a forest that follows
// a trend. It probes the box's centre to see what the programme gains on the relaxation there, unless an
// earlier probe has shown that to be too little.
func tryPaths(ctx context.Context, b *box, goal goal, forest trend) (taken bool, err error) {
	// A battery that alternates is what usually stalls a forest, so it goes first.
	for exact, gain := range b.gains {
		if b.Upper[exact] == 0 || b.bound <= goal.target || !b.pathsPay(exact, gain, goal.target, goal, forest) {
			continue
		}
		centre, relaxed, err := probe(ctx, b, exact, station.Sizes{b.middle(station.Battery), b.middle(station.Electrolyser)}, goal)
		if errors.Is(err, errEmpty) && b.width() > 0 {
			return false, nil
		} else if err != nil {
			return false, err
		}
		gain = relaxed - centre.bound
		if b.gains[exact] = gain; b.width() == 0 {
			b.bound, b.gains[exact] = min(b.bound, centre.bound), 0 // there is no more to be had
		} else if gain > leastGainShare*(b.bound-centre.bound) && b.pathsPay(exact, gain, centre.bound+roomShare*gain, goal, forest) {
			whole := *centre
			whole.box, whole.top = b, math.Inf(1)
			b.prover, whole.tunedExcess = &whole, whole.excess()
			return true, nil
		}
	}
	return false, nil
}

// pathsPay compares the work that the programme and the forest need to come near a level. A forest's trend
// can be wrong by orders of magnitude and the choice is for good, so it may commit only a multiple of the
// work done so far.
func (b *box) pathsPay(exact int, gain, level float64, goal goal, forest trend) bool {
	room := max(goal.slack/2, roomShare*gain)
	nodes := min(forest.nodesTo(max(goal.target, level)), commitment*float64(forest.nodes()))
	return gain > goal.slack && nodesPerPass*boxesFor(b.excesses(exact), room) < nodes
}

// start takes the first multipliers from the box's relaxation, whose bound it returns, and improves them.
func (r *paths) start(ctx context.Context, goal goal) (relaxed float64, err error) {
	if err := newRelaxation(r.box).step(ctx, goal.withoutTarget()); err != nil {
		return 0, err
	}
	relaxed, r.multipliers = r.bound, &multipliers{device: 1 - r.exact, cost: r.prices[0].Cost}
	for _, day := range r.stores {
		r.multipliers.days = append(r.multipliers.days, day[1-r.exact])
	}
	return relaxed, r.tune(ctx, goal, math.Inf(-1))
}
