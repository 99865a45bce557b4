package sizing

// Plans for a case of many days, whose joint LP would take too long. At fixed sizes only the saving floor links the
// days. So each day gets a short tree at the floor's price, and its best schedule is polished at some prices around
// that. The least price at which the days' best schedules meet the floor together then chooses one for each. That
// leaves unused about one day's difference in cost, which among many days is next to nothing.

import (
	"context"
	"errors"
	"math"

	"github.com/hess-solver/hess/hessmodel/internal/geom"
	"github.com/hess-solver/hess/hessmodel/internal/station"
	"github.com/hess-solver/hess/simplex"
)

// planAtSizes returns a plan with a candidate's sizes, or nil, and the work done.
func planAtSizes(ctx context.Context, on decomposition, c candidate) (*station.Plan, work, error) {
	p, days := on.problem, on.problem.WholeDays()
	known, works := make(schedulePool, len(days)), make([]work, len(days))
	price, total := c.costPrice, work{}
	for attempt := range fixedSizeAttempts {
		err := on.pool.Each(len(days), func(d int) (err error) {
			known[d], err = appendDaySchedules(ctx, known[d], p, days[d], c, price, &works[d])
			return err
		})
		total = work{}
		for _, w := range works {
			total.add(w)
		}
		if errors.Is(err, errEmpty) || errors.Is(err, simplex.ErrNumerical) {
			return nil, total, nil
		} else if err != nil {
			return nil, total, err
		}
		chosen, least := known.cheapEnough(p)
		reach := priceReach * (firstPenalty + price)
		if chosen != nil && (math.Abs(least-price) <= reach || attempt == fixedSizeAttempts-1) {
			return p.PlanOf(c.sizes, chosen), total, nil
		}
		price = max(price-3*reach, min(least, price+3*reach))
	}
	return nil, total, nil
}

// appendDaySchedules returns errEmpty if it finds no schedule.
func appendDaySchedules(
	ctx context.Context, known []*station.Point, p *station.Problem, day station.Span, c candidate, price float64, done *work,
) ([]*station.Point, error) {
	r := p.SpanRelaxation(day, station.Box{Lower: c.sizes, Upper: c.sizes})
	if r == nil {
		return nil, errEmpty
	}
	var basis *simplex.Basis
	if c.bases != nil {
		basis = r.Basis(c.bases[day.Day])
	}
	t, err := newTree(r.Branching(), r.Priced(station.Prices{Cost: price}), basis, nil)
	var x []float64
	for x == nil && err == nil && !t.done && t.Nodes() < mostFixedSizeNodes {
		err = t.grow(ctx, fixedSizeNodes)
		x = t.report(done)
	}
	if err != nil {
		return nil, err
	} else if x == nil {
		return nil, errEmpty
	}
	best := r.Schedule(x)
	known = append(known, best)
	polisher, err := r.NewPolisher(basis)
	if err != nil {
		return nil, err
	}
	defer func() { done.pivots += polisher.Pivots() }()
	for i, step := range priceSteps {
		polisher.SetPrices(station.Prices{Cost: max(0, price+step*(firstPenalty+price))})
		starts := [][]geom.Point{best.Volumes}
		if i == 0 {
			starts = append(starts, c.volumes[day.Day])
		}
		for _, start := range starts {
			if x, err := polisher.Polish(ctx, start, math.Inf(-1)); err != nil {
				return nil, err
			} else if x != nil {
				known = append(known, r.Schedule(x))
			}
		}
		if !p.HasFloor() {
			break
		}
	}
	return known, nil
}

// cheapEnough returns the least price of the microgrids' cost at which the days' best schedules meet the floor, and
// those schedules; or nil and +Inf.
func (s schedulePool) cheapEnough(p *station.Problem) ([]*station.Point, float64) {
	const bisections = 50
	at := func(price float64) []*station.Point {
		chosen, cost := make([]*station.Point, len(s)), 0.0
		for d := range s {
			chosen[d], _ = s.best(d, station.Prices{Cost: price})
			cost += chosen[d].Cost
		}
		if cost > p.Budget {
			return nil
		}
		return chosen
	}
	low, high := 0.0, lastPenalty
	if chosen := at(low); chosen != nil {
		return chosen, low
	} else if at(high) == nil {
		return nil, math.Inf(1)
	}
	for range bisections {
		if middle := (low + high) / 2; at(middle) == nil {
			low = middle
		} else {
			high = middle
		}
	}
	return at(high), high
}
