package sizing

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hess-solver/hess/hessmodel/internal/station"
)

// schedules holds, by day, the schedules that are known to fit a box.
type schedules [][]*station.Point

// best returns a day's best schedule at some prices, and its value; or nil and −Inf.
func (s schedules) best(d int, at station.Prices) (best *station.Point, value float64) {
	value = math.Inf(-1)
	for _, point := range s[d] {
		if v := point.Value(at); v > value {
			best, value = point, v
		}
	}
	return best, value
}

// leading returns up to n of a day's best schedules that differ in value.
func (s schedules) leading(d int, at station.Prices, n int) []*station.Point {
	sorted := slices.SortedStableFunc(slices.Values(s[d]), func(a, b *station.Point) int { return cmp.Compare(b.Value(at), a.Value(at)) })
	sorted = slices.CompactFunc(sorted, func(a, b *station.Point) bool { return math.Abs(a.Value(at)-b.Value(at)) < sameValue })
	return sorted[:min(n, len(sorted))]
}

// value is the Lagrangian over the known schedules alone.
func (s schedules) value(b *box, prices []station.Prices) float64 {
	sum := sharedPart(b.problem, b.Box, prices)
	for d := range s {
		_, v := s.best(d, prices[d])
		sum += v
	}
	return sum
}

// retune looks for better prices. Those of the relaxation suit its blends, and are often off for real
// schedules, which leaves the trees a level that they cannot get under. So it minimises the Lagrangian over
// the known schedules instead, polishing the best of them at each trial.
func (t *dayTrees) retune(ctx context.Context, goal goal) (restarted bool, err error) {
	if t.restarts >= maxRestarts || math.IsInf(t.attained(), -1) {
		return false, nil
	}
	polishers := make([]*station.Polisher, len(t.programs))
	if err := t.pool.Each(len(polishers), func(d int) (err error) {
		polishers[d], err = t.programs[d].NewPolisher(&t.bases[d])
		return err
	}); err != nil {
		return false, err
	}
	defer func() {
		for _, polisher := range polishers {
			t.work.pivots += polisher.Pivots()
		}
	}()
	centre, trial := t.prices, t.prices
	var m *mixture
	for round := range retuneRounds {
		if err := t.polish(ctx, polishers, trial, round == 0, goal); err != nil {
			return false, err
		}
		if t.known.value(t.box, trial) < t.known.value(t.box, centre) {
			centre = trial
		}
		if m, err = mix(ctx, t.problem, t.Box, t.known, centre[0].Cost+firstPenalty, m); err != nil {
			return false, err
		}
		value := t.known.value(t.box, centre)
		trial = t.towards(centre, balanced(t.problem, m.prices), value-retuneShare*(value-m.value))
		if value-t.known.value(t.box, trial) <= max(worthRetuning*goal.slack/3, residue) || round == retuneRounds-1 {
			t.propose(volumesOf(m.heaviest(t.known)), m.value+goal.slack)
			break
		}
	}
	before, after := t.attained(), t.known.value(t.box, centre)
	if before-after <= worthRetuning*max(goal.slack, 2*math.Abs(goal.target-after)) {
		return false, nil
	}
	t.bequeath()
	t.prices = centre
	t.restarts++
	return true, t.start()
}

// polish adds to each day what its best schedules, and the seeds if asked for, become at some prices.
func (t *dayTrees) polish(ctx context.Context, polishers []*station.Polisher, prices []station.Prices, withSeeds bool, goal goal) error {
	return t.pool.Each(len(polishers), func(d int) error {
		polishers[d].SetPrices(prices[d])
		starts := t.known.leading(d, prices[d], polishedSchedules)
		if withSeeds && t.inherited != nil {
			starts = append(starts, t.inherited[d]...)
		}
		if withSeeds && goal.days != nil {
			starts = append(starts, goal.days[d])
		}
		for _, start := range starts {
			x, err := polishers[d].Polish(ctx, start.Volumes, math.Inf(-1))
			if err != nil {
				return err
			}
			if x != nil {
				t.known[d] = append(t.known[d], t.programs[d].Point(x))
			}
		}
		return nil
	})
}

// towards returns the prices on the way from one set to another at which the known schedules' value first
// falls to a level. Going no further keeps the trial where they can be trusted.
func (t *dayTrees) towards(from, to []station.Prices, level float64) []station.Prices {
	const bisections = 12
	at := func(share float64) []station.Prices {
		prices := make([]station.Prices, len(from))
		for d := range prices {
			between := func(a, b float64) float64 { return a + share*(b-a) }
			prices[d] = station.Prices{
				Cost:  between(from[d].Cost, to[d].Cost),
				Sizes: station.Sizes{between(from[d].Sizes[0], to[d].Sizes[0]), between(from[d].Sizes[1], to[d].Sizes[1])},
			}
		}
		return prices
	}
	// Where all known schedules lie on one side of the floor, nothing else holds its price back.
	short, far := 0.0, 1.0
	start := t.prices[0].Cost
	if reach := costReach * (firstPenalty + start); math.Abs(to[0].Cost-start) > reach {
		far = (start + math.Copysign(reach, to[0].Cost-start) - from[0].Cost) / (to[0].Cost - from[0].Cost)
	}
	for range bisections {
		if middle := (short + far) / 2; t.known.value(t.box, at(middle)) <= level {
			far = middle
		} else {
			short = middle
		}
	}
	return at(far)
}
