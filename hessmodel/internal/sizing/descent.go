package sizing

import (
	"context"
	"math"

	"github.com/hess-solver/hess/hessmodel/internal/station"
)

// tune improves the multipliers, until the bound is under enough or little more is to be gained.
func (r *paths) tune(ctx context.Context, goal goal, enough float64) error {
	r.tunedExcess = r.excess()
	points, err := r.evaluate(ctx, goal)
	if err != nil || points == nil {
		return err
	}
	if r.problem.HasFloor() || r.problem.Stores[0][1-r.exact].Periods != nil {
		if points, err = r.descend(ctx, goal, enough, points); err != nil {
			return err
		}
		if _, err = r.evaluate(ctx, goal); err != nil {
			return err
		}
	}
	// These paths come nearer to what the priced store allows than the best ones at any multipliers do.
	r.propose(volumesOf(points), r.own()-r.excess()+goal.slack)
	return nil
}

// descend is a cutting-plane method with a trust region. Its trials keep each day's start, so they cost one
// pass and prove nothing. It returns the paths that weigh most at its end.
func (r *paths) descend(ctx context.Context, goal goal, enough float64, points []*station.Point) ([]*station.Point, error) {
	model, err := newPlanes(r.problem, r.Box, 1-r.exact)
	if err != nil {
		return nil, err
	}
	defer func() { r.work.pivots += model.solver.Iterations() }()
	if err := model.add(points); err != nil {
		return nil, err
	}
	value, radius := r.own(), firstRadius
	for range maxDescents {
		next, promised, err := model.minimise(ctx, r.multipliers, radius)
		if err != nil {
			return nil, err
		}
		points = model.heaviest()
		little := value-promised <= worthDescending*max(goal.slack/4, math.Abs(value-r.excess()-goal.target))
		if value <= enough || little && radius >= lastRadius {
			break
		}
		if little {
			radius *= 4 // the Lagrangian has long, shallow valleys, so look further before giving up
			continue
		}
		found, reached, err := r.each(ctx, next, func(d int, w *station.Paths) (*station.Point, float64) {
			return w.From(r.hints[d].Start, r.tolerance(goal))
		})
		if err != nil || found == nil {
			return points, err
		}
		if err := model.add(found); err != nil {
			return nil, err
		}
		reached += next.rest(r.problem, r.Box)
		kept := (value - reached) / (value - promised)
		if kept > fairStep {
			r.multipliers, value = next, reached
		}
		radius = nextRadius(radius, kept)
	}
	return points, nil
}

// nextRadius adapts the trust region to the share of the promised decrease that a step kept.
func nextRadius(radius, kept float64) float64 {
	switch {
	case kept > goodStep:
		return 2 * radius
	case kept < -1:
		return max(0.7*radius, firstRadius/4)
	}
	return radius
}
