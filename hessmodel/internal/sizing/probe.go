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

// tryPaths probes the box's centre, to see how much the dynamic programme gains on the relaxation. It takes
// the box over if that is much, and if a forest that follows a trend would need longer for it.
func tryPaths(ctx context.Context, b *box, goal goal, forest trend) (taken bool, err error) {
	// A battery that alternates is what usually stalls a forest, so it goes first.
	for device := 0; device < len(b.Upper) && !taken && err == nil && b.bound > goal.target; device++ {
		if b.Upper[device] > 0 {
			taken, err = tryStore(ctx, b, device, goal, forest)
		}
	}
	return taken, err
}

func tryStore(ctx context.Context, b *box, exact int, goal goal, forest trend) (taken bool, err error) {
	centre, relaxed, err := probe(ctx, b, exact, station.Sizes{b.middle(station.Battery), b.middle(station.Electrolyser)}, goal)
	switch {
	case b.width() == 0:
		b.bound = min(b.bound, centre.bound)
		return false, err
	case errors.Is(err, errEmpty):
		return false, nil
	case err != nil:
		return false, err
	}
	whole := *centre
	whole.box, whole.top = b, math.Inf(1)
	whole.tunedExcess = whole.excess()
	gain := relaxed - centre.bound
	room := max(goal.slack/2, gain*roomShare)
	level := max(goal.target, centre.bound+room)
	taken = gain > goal.slack && gain > leastGainShare*(b.bound-centre.bound) &&
		nodesPerPass*whole.boxesFor(room) < forest.nodesTo(level)
	if taken {
		b.prover = &whole
	}
	return taken, nil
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
