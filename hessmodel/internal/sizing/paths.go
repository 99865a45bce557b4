package sizing

import (
	"context"
	"math"

	"github.com/hess-solver/hess/hessmodel/internal/geom"
	"github.com/hess-solver/hess/hessmodel/internal/station"
)

// pathState is what the dynamic programme knows about a box, and hands down to its halves.
type pathState struct {
	multipliers *multipliers
	starts      []int // by day, the period before which the best path's battery is lowest
	// top bounds the objective before the battery's cost, for the largest sizes in settled.
	top     float64
	settled station.Box
}

// pathProver bounds a box by running each day's battery exactly, at the box's largest size and the cost
// of its smallest. The floor and the hydrogen side are priced.
type pathProver struct {
	*box
	paths []*station.Paths
}

func newPathProver(b *box) (*pathProver, error) {
	r := &pathProver{box: b, paths: make([]*station.Paths, len(b.problem.Days))}
	for d := range r.paths {
		if r.paths[d] = b.problem.Paths(d, b.Upper); r.paths[d] == nil {
			return nil, errEmpty
		}
	}
	return r, nil
}

func (r *pathProver) step(ctx context.Context, goal goal) (bool, error) {
	state := *r.state
	tolerance := max(pathTolerance*goal.slack, residue) / float64(len(r.paths))
	least := r.problem.SizeCost[station.Battery] * r.Lower[station.Battery]
	at, points, estimate, err := r.descend(ctx, &state, goal.target+least, tolerance)
	if err != nil {
		return false, err
	}
	state.multipliers, state.starts = at, make([]int, len(r.paths))
	bounds := make([]float64, len(r.paths))
	exact := make([]*station.Point, len(r.paths))
	err = r.pool.Each(len(r.paths), func(d int) (err error) {
		r.paths[d].Price(at.cost, at.intake(r.problem, d))
		exact[d], bounds[d], state.starts[d], err = r.paths[d].Best(ctx, tolerance)
		return err
	})
	if err != nil {
		return false, err
	}
	value := at.rest(r.problem, r.Box)
	for _, v := range bounds {
		value += v
	}
	if math.IsInf(value, -1) {
		return false, errEmpty
	}
	state.top, state.settled = min(state.top, value), r.Box
	r.state, r.bound = &state, min(r.bound, state.top-least)
	if points == nil {
		points = exact
	}
	if value-r.problem.SizeCost[station.Battery]*r.Upper[station.Battery] > goal.target-goal.slack {
		r.proposals = append(r.proposals, volumesOf(points))
	}
	m := r.problem.Money
	debugf("  paths est %.0f exact %.0f f %.0f passes %d starts %v nu %.3f", (estimate-least)*m, (value-least)*m, (value-r.problem.SizeCost[0]*r.Upper[0])*m, r.paths[0].Passes, state.starts, at.cost)
	return false, nil
}

func volumesOf(points []*station.Point) []geom.Point {
	var volumes []geom.Point
	for _, point := range points {
		volumes = append(volumes, point.Volumes...)
	}
	return volumes
}

// estimate evaluates the Lagrangian with each day's known start only. It returns no points if one has no path.
func (r *pathProver) estimate(at *multipliers, starts []int, tolerance float64) (float64, []*station.Point) {
	value, points := at.rest(r.problem, r.Box), make([]*station.Point, len(r.paths))
	for d, paths := range r.paths {
		paths.Price(at.cost, at.intake(r.problem, d))
		point, bound := paths.From(starts[d], tolerance)
		if point == nil {
			return bound, nil
		}
		points[d], value = point, value+bound
	}
	return value, points
}

// descend improves the multipliers by a cutting-plane method with a trust region, until the estimate is
// under enough or little more is to be gained.
func (r *pathProver) descend(ctx context.Context, state *pathState, enough, tolerance float64) (*multipliers, []*station.Point, float64, error) {
	centre := state.multipliers
	if state.starts == nil {
		state.starts = make([]int, len(r.paths))
		for d, paths := range r.paths {
			paths.Price(centre.cost, centre.intake(r.problem, d))
			var err error
			if _, _, state.starts[d], err = paths.Best(ctx, tolerance); err != nil {
				return nil, nil, 0, err
			}
		}
	}
	value, points := r.estimate(centre, state.starts, tolerance)
	if points == nil || value <= enough || !r.problem.HasFloor() && !r.problem.HasTank {
		return centre, points, value, nil
	}
	model, err := newPlanes(r.problem, r.Box)
	if err != nil {
		return nil, nil, 0, err
	}
	defer func() { r.work.pivots += model.solver.Iterations() }()
	model.add(points)
	radius := firstRadius
	for range maxDescents {
		next, promised, err := model.minimise(ctx, centre, radius)
		if err != nil {
			return nil, nil, 0, err
		}
		points = model.heaviest()
		if value-promised <= max(worthDescending*(value-enough), tolerance*float64(len(r.paths))) {
			break
		}
		reached, found := r.estimate(next, state.starts, tolerance)
		if found == nil {
			break
		}
		model.add(found)
		if false {
			debugf("    radius %.4f value %.0f promised %.0f reached %.0f", radius, value*r.problem.Money, promised*r.problem.Money, reached*r.problem.Money)
		}
		if gained := (value - reached) / (value - promised); gained > 0.05 {
			if centre, value = next, reached; gained > 0.6 {
				radius *= 2
			}
		} else if gained < -1 {
			radius = max(radius*0.7, firstRadius/4)
		}
		if value <= enough {
			break
		}
	}
	return centre, points, value, nil
}
