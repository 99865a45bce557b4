package sizing

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"github.com/hess-solver/hess/hessmodel/internal/cells"
	"github.com/hess-solver/hess/hessmodel/internal/cycle"
	"github.com/hess-solver/hess/hessmodel/internal/station"
)

// paths bounds a box by running each day's battery exactly, at the box's largest sizes. The floor and the
// hydrogen side are priced. Unlike a tree's, its work does not grow with the number of periods in which the
// battery must choose between charging and discharging. In return its bound is too high by an amount
// proportional to the box's sides, so it needs many small boxes.
type paths struct {
	*box
	*terrain
	multipliers *multipliers
	hints       []cycle.Hint // by day
	// top is the sum of the days' bounds at the multipliers and the box's largest sizes, or +Inf.
	top float64
	// tunedError is the box's error when the multipliers were last improved.
	tunedError float64
}

// terrain is shared by all the boxes that descend from one.
type terrain struct {
	pieces  [][][]cells.Piece // by day and period, for the largest sizes of them all
	scratch sync.Pool         // of *station.Paths
}

func newTerrain(b *box) *terrain {
	t := &terrain{scratch: sync.Pool{New: func() any { return new(station.Paths) }}}
	for d := range b.problem.Days {
		t.pieces = append(t.pieces, b.problem.Pieces(d, b.Upper))
	}
	return t
}

func newPaths(b *box, t *terrain) *paths {
	return &paths{box: b, terrain: t, hints: make([]cycle.Hint, len(t.pieces))}
}

// probe runs the dynamic programme at one pair of sizes in a box, and returns it with the relaxation's bound
// there. Its work and proposals go to the box. The error is errEmpty if no plan has those sizes.
func probe(ctx context.Context, b *box, at station.Sizes, goal goal) (r *paths, relaxed float64, err error) {
	r = newPaths(b.part(station.Box{Lower: at, Upper: at}), newTerrain(b))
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
	centre, relaxed, err := probe(ctx, b, station.Sizes{b.middle(station.Battery), b.middle(station.Electrolyser)}, goal)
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
	whole.tunedError = whole.error()
	gain := relaxed - centre.bound
	room := max(goal.slack/2, gain/8)
	level := max(goal.target, centre.bound+room)
	debugf("  probe %.0f gain %.0f bound %.0f level %.0f boxes %.0f nodes %.0f", centre.bound*b.problem.Money, gain*b.problem.Money, b.bound*b.problem.Money, level*b.problem.Money, whole.boxesFor(room), forest.nodesTo(level))
	if taken = gain > leastGain*goal.slack && gain > (b.bound-centre.bound)*leastGainShare && nodesPerPass*whole.boxesFor(room) < forest.nodesTo(level); taken {
		b.prover = &whole
	}
	return taken, nil
}

// start takes the first multipliers from the box's relaxation, whose bound it returns, and improves them.
func (r *paths) start(ctx context.Context, goal goal) (relaxed float64, err error) {
	if err := newRelaxation(r.box).step(ctx, goal.withoutTarget()); err != nil {
		return 0, err
	}
	relaxed, r.multipliers = r.bound, &multipliers{cost: r.prices[0].Cost, days: r.tank}
	return relaxed, r.tune(ctx, goal, math.Inf(-1))
}

func (r *paths) columns() int { return 0 }

// errors estimates by how much each side of the box raises its bound. All of the battery's cost is lost on
// its side; a part of the electrolyser's is recovered by the multipliers.
func (r *paths) errors() station.Sizes {
	cost := r.problem.SizeCost
	return station.Sizes{cost[0] * r.side(0), intakeShare * cost[1] * r.side(1)}
}

func (r *paths) error() float64 { return r.errors()[0] + r.errors()[1] }

// boxesFor estimates into how many parts the box must be cut to bring their errors within some room.
func (r *paths) boxesFor(room float64) float64 {
	sides := r.errors()
	return max(1, 2*sides[0]/room) * max(1, 2*sides[1]/room)
}

func (r *paths) step(ctx context.Context, goal goal) error {
	if math.IsInf(r.top, 1) {
		points, err := r.evaluate(ctx, goal)
		if err != nil || r.bound <= goal.target {
			return err
		}
		r.propose(volumesOf(points), r.own()-r.error())
	}
	// room is what a part without any error would have to spare.
	room := goal.target - (r.own() - r.error())
	if r.error() <= r.tunedError/retuneShrink && (room <= 0 || r.boxesFor(room) > worthTuning) {
		if err := r.tune(ctx, goal, goal.target); err != nil || r.bound <= goal.target {
			return err
		}
		room = goal.target - (r.own() - r.error())
	}
	if r.error() <= -room*leastErrorShare || r.width() < narrow/100 {
		// What is left comes from pricing, and only branching removes that.
		r.probeAt, r.prover = math.MaxInt, newRelaxation(r.box)
		return nil
	}
	r.divide()
	return nil
}

// own is the bound that top gives.
func (r *paths) own() float64 {
	return r.top + r.multipliers.rest(r.problem, r.Box) - r.problem.SizeCost[station.Battery]*r.Lower[station.Battery]
}

// divide halves the side with the larger error. The upper half has the same largest sizes, so its bound is free.
func (r *paths) divide() {
	device := station.Battery
	if sides := r.errors(); sides[1] > sides[0] || sides[0] == 0 && r.side(0) == 0 {
		device = station.Electrolyser
	}
	r.parts = r.cut(device, r.middle(device))
	for i, half := range r.parts {
		prover := *r
		if prover.box, half.prover = half, &prover; i == 0 {
			prover.top = math.Inf(1)
		} else {
			half.bound = min(half.bound, prover.own())
		}
	}
}

// each runs the days' programmes at some multipliers, and returns their points and the sum of their bounds.
// It returns no points, and −Inf, if a day has none.
func (r *paths) each(
	ctx context.Context, at *multipliers, run func(d int, w *station.Paths) (*station.Point, float64),
) ([]*station.Point, float64, error) {
	w := r.scratch.Get().(*station.Paths)
	defer r.scratch.Put(w)
	points, sum := make([]*station.Point, len(r.pieces)), 0.0
	for d, pieces := range r.pieces {
		if err := ctx.Err(); err != nil {
			return nil, 0, err
		}
		w.Set(r.problem, d, pieces, r.Upper, at.cost, at.intake(r.problem, d))
		point, bound := run(d, w)
		if point == nil {
			return nil, math.Inf(-1), nil
		}
		points[d], sum = point, sum+bound
	}
	return points, sum, nil
}

func (r *paths) tolerance(goal goal) float64 {
	return max(pathTolerance*goal.slack, residue) / float64(len(r.pieces))
}

// evaluate sets top, and lowers the bound by it.
func (r *paths) evaluate(ctx context.Context, goal goal) ([]*station.Point, error) {
	hints := slices.Clone(r.hints)
	points, top, err := r.each(ctx, r.multipliers, func(d int, w *station.Paths) (*station.Point, float64) {
		return w.Best(&hints[d], r.tolerance(goal))
	})
	if err != nil {
		return nil, err
	}
	r.hints, r.top = hints, top
	r.bound = min(r.bound, r.own())
	r.work.nodes++
	return points, nil
}

// tune improves the multipliers by a cutting-plane method with a trust region, until the bound is under
// enough or little more is to be gained. Its trials keep each day's start, which costs one pass.
func (r *paths) tune(ctx context.Context, goal goal, enough float64) error {
	r.tunedError = r.error()
	points, err := r.evaluate(ctx, goal)
	if err != nil || points == nil || !r.problem.HasFloor() && !r.problem.HasTank {
		if points != nil {
			r.propose(volumesOf(points), r.own()-r.error())
		}
		return err
	}
	model, err := newPlanes(r.problem, r.Box)
	if err != nil {
		return err
	}
	defer func() { r.work.pivots += model.solver.Iterations() }()
	model.add(points)
	battery := r.problem.SizeCost[station.Battery] * r.Lower[station.Battery]
	value, radius := r.own()+battery, firstRadius
	for range maxDescents {
		next, promised, err := model.minimise(ctx, r.multipliers, radius)
		if err != nil {
			return err
		}
		points = model.heaviest()
		if value-battery <= enough {
			break
		}
		if value-promised <= worthDescending*max(goal.slack/4, math.Abs(value-battery-r.error()-goal.target)) {
			// The Lagrangian has long, shallow valleys, so look further before giving up.
			if radius >= lastRadius {
				break
			}
			radius *= 4
			continue
		}
		found, reached, err := r.each(ctx, next, func(d int, w *station.Paths) (*station.Point, float64) {
			return w.From(r.hints[d].Start, r.tolerance(goal))
		})
		if err != nil {
			return err
		}
		if found == nil {
			break
		}
		model.add(found)
		reached += next.rest(r.problem, r.Box)
		if gained := (value - reached) / (value - promised); gained > 0.05 {
			if r.multipliers, value = next, reached; gained > 0.6 {
				radius *= 2
			}
		} else if gained < -1 {
			radius = max(radius*0.7, firstRadius/4)
		}
	}
	_, err = r.evaluate(ctx, goal)
	// The model's paths come nearer to what the tank allows than the best one at any multipliers does.
	r.propose(volumesOf(points), r.own()-r.error()+goal.slack)
	return err
}
