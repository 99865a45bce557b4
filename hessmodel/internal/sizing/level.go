package sizing

// New prices for the spans' trees, by a level method. The relaxation's prices suit its blends, and are often off
// for real schedules, which leaves the trees a primal bound above the cutoff. The known schedules give a
// cutting-plane model M ≤ L of the Lagrangian, and the master problem gives its minimum M*. From the best prices
// so far, p, a trial moves towards the master's until M falls to the level
//
//	M(p) − levelShare·(M(p) − M*).
//
// Polishing the best schedules at the trial's prices then adds cuts. The search along that line stands in for the
// source's projection onto the level set.
//
// Lemaréchal, Nemirovskii and Nesterov, "New variants of bundle methods", Mathematical Programming 69 (1995).

import (
	"context"
	"math"
	"slices"

	"github.com/hess-solver/hess/hessmodel/internal/geom"
	"github.com/hess-solver/hess/hessmodel/internal/station"
)

// updatePrices runs the level method, and restarts the trees if it lowers their primal bound enough.
func (t *spanTrees) updatePrices(ctx context.Context, target target) (restarted bool, err error) {
	if t.restarts >= maxRestarts {
		return false, nil
	}
	centre, err := t.betterPrices(ctx, target)
	if err != nil || math.IsInf(t.primalBound(), -1) {
		return false, err
	}
	before, after := t.primalBound(), t.known.lagrangian(t.box, centre)
	t.box.warm.prices = centre // for the box's parts, even if its own trees go on as they are
	// Where the floor's price has gone as far as it may, more is to be gained than the known schedules show.
	heldBack := math.Abs(centre[0].Cost-t.prices[0].Cost) > heldShare*t.costReach()
	needed := max(target.gap, 2*math.Abs(target.cutoff-after))
	if t.costStep = maxCostStep; heldBack {
		t.costStep, needed = 2*maxCostStep, target.gap
	}
	if before-after <= restartGain*needed {
		return false, nil
	}
	t.saveWarmStart()
	t.restarts++
	t.box.warm.tuned = true
	return true, t.start()
}

// betterPrices returns the trees' own prices if a span still has no schedule.
func (t *spanTrees) betterPrices(ctx context.Context, target target) (centre []station.Prices, err error) {
	polishers := make([]*station.Polisher, len(t.lps.relaxations))
	if err := t.box.pool.Each(len(polishers), func(k int) (err error) {
		polishers[k], err = t.lps.relaxations[k].NewPolisher(t.lps.bases[k])
		return err
	}); err != nil {
		return nil, err
	}
	defer func() {
		for _, polisher := range polishers {
			t.box.out.work.pivots += polisher.Pivots()
		}
	}()
	centre, trial := t.prices, t.prices
	var m *master
	for round := range levelRounds {
		if err := t.polish(ctx, polishers, trial, round == 0, target); err != nil {
			return nil, err
		}
		if math.IsInf(t.primalBound(), -1) {
			return centre, nil
		}
		if t.known.lagrangian(t.box, trial) < t.known.lagrangian(t.box, centre) {
			centre = trial
		}
		if m, err = solveMaster(ctx, t.box.problem, t.box.Box, t.known, centre[0].Cost+firstPenalty, m); err != nil {
			return nil, err
		}
		value := t.known.lagrangian(t.box, centre)
		trial = t.towards(centre, balanced(t.box.problem, t.box.warm.spans, m.prices), value-levelShare*(value-m.value))
		if value-t.known.lagrangian(t.box, trial) <= max(restartGain*target.gap/3, roundoff) || round == levelRounds-1 {
			t.box.warm.sizes = m.sizes
			t.box.propose(joined(t.box.problem, t.box.warm.spans, m.largestWeights(t.known)), m.value+target.gap)
			break
		}
	}
	return centre, nil
}

// polish adds to each span what its best schedules become at some prices, and with withStarts also what
// the warm start's and the incumbent's do.
func (t *spanTrees) polish(ctx context.Context, polishers []*station.Polisher, prices []station.Prices, withStarts bool, target target) error {
	return t.box.pool.Each(len(polishers), func(k int) error {
		polishers[k].SetPrices(prices[k])
		var starts [][]geom.Point
		for _, point := range t.known.top(k, prices[k], polishedSchedules) {
			starts = append(starts, point.Volumes)
		}
		if withStarts {
			for _, v := range append(slices.Clip(t.starts), target.incumbent) {
				if v != nil {
					starts = append(starts, v.in(t.box.warm.spans[k]))
				}
			}
		}
		for _, start := range starts {
			x, err := polishers[k].Polish(ctx, start, math.Inf(-1))
			if err != nil {
				return err
			}
			if x != nil {
				t.known[k] = append(t.known[k], t.lps.relaxations[k].Point(x))
			}
		}
		return nil
	})
}

// towards returns the prices on the way from one set to another at which the known schedules' value first
// falls to a level. Going no further keeps the trial where they can be trusted.
func (t *spanTrees) towards(from, to []station.Prices, level float64) []station.Prices {
	const bisections = 12
	// Where all known schedules lie on one side of the floor, nothing else limits its price.
	short, far := 0.0, 1.0
	start := t.prices[0].Cost
	if reach := t.costReach(); math.Abs(to[0].Cost-start) > reach {
		far = (start + math.Copysign(reach, to[0].Cost-start) - from[0].Cost) / (to[0].Cost - from[0].Cost)
	}
	for range bisections {
		if middle := (short + far) / 2; t.known.lagrangian(t.box, between(from, to, middle)) <= level {
			far = middle
		} else {
			short = middle
		}
	}
	return between(from, to, far)
}

// costReach is how far the floor's price may move before the trees restart.
func (t *spanTrees) costReach() float64 { return t.costStep * (firstPenalty + t.prices[0].Cost) }
