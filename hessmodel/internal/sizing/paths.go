package sizing

import (
	"context"
	"errors"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/hess-solver/hess/hessmodel/internal/cells"
	"github.com/hess-solver/hess/hessmodel/internal/cycle"
	"github.com/hess-solver/hess/hessmodel/internal/station"
	"github.com/hess-solver/hess/internal/deadline"
)

// paths bounds a box by running one store exactly on each day, at the box's largest sizes. The floor and the
// other store are priced. Unlike a tree's, its work does not grow with the number of periods in which that
// store's device must choose between two extremes. In return its bound is too high by an amount
// proportional to the box's sides, so it needs many small boxes.
type paths struct {
	*box
	*terrain
	exact       int // the device
	multipliers *multipliers
	hints       []cycle.Hint // by day
	// top is the sum of the days' bounds at the multipliers and the box's largest sizes, or +Inf.
	top float64
	// tunedExcess is the box's excess when the multipliers were last improved.
	tunedExcess float64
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

func newPaths(b *box, t *terrain, exact int) *paths {
	return &paths{box: b, terrain: t, exact: exact, hints: make([]cycle.Hint, len(t.pieces))}
}

func (*paths) columns() int { return 0 }
func (*paths) forget()      {}

// excesses estimates by how much each side of a box raises the bound of paths. All of the exact device's cost
// is lost on its side; a part of the other's is recovered by the multipliers.
func (b *box) excesses(exact int) station.Sizes {
	sides := station.Sizes{b.problem.SizeCost[0] * b.side(0), b.problem.SizeCost[1] * b.side(1)}
	sides[1-exact] *= pricedShare
	return sides
}

func (r *paths) excess() float64 { return r.excesses(r.exact).Dot(station.Sizes{1, 1}) }

// boxesFor estimates into how many parts a box must be cut to bring their excess within some room.
func boxesFor(excesses station.Sizes, room float64) float64 {
	return max(1, 2*excesses[0]/room) * max(1, 2*excesses[1]/room)
}

func (r *paths) step(ctx context.Context, goal goal) error {
	if math.IsInf(r.top, 1) {
		points, err := r.evaluate(ctx, goal)
		if err != nil || r.bound <= goal.target {
			return err
		}
		r.propose(volumesOf(points), r.own()-r.excess())
	}
	// room is what a part without any excess would have to spare.
	room := goal.target - (r.own() - r.excess())
	if r.excess() <= r.tunedExcess/retuneShrink && (room <= 0 || boxesFor(r.excesses(r.exact), room) > worthTuning) {
		if err := r.tune(ctx, goal, goal.target); err != nil || r.bound <= goal.target {
			return err
		}
		room = goal.target - (r.own() - r.excess())
	}
	if r.excess() <= -room*leastExcessShare || r.width() < tiny {
		// What is left comes from pricing, and only branching removes that.
		r.gains, r.prover = station.Sizes{}, newRelaxation(r.box)
		return nil
	}
	r.divide()
	return nil
}

// own is the bound that top gives.
func (r *paths) own() float64 {
	return r.top + r.multipliers.rest(r.problem, r.Box)
}

// divide halves the side with the larger excess. The upper half has the same largest sizes, so its bound is free.
func (r *paths) divide() {
	device := station.Battery
	if sides := r.excesses(r.exact); sides[station.Electrolyser] > sides[station.Battery] || r.side(station.Battery) == 0 {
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
	points, bounds := make([]*station.Point, len(r.pieces)), make([]float64, len(r.pieces))
	err := r.pool.Each(len(points), func(d int) error {
		w := r.scratch.Get().(*station.Paths)
		defer r.scratch.Put(w)
		w.Set(r.problem, station.PathProblem{Day: d, Pieces: r.pieces[d], Sizes: r.Upper, Exact: r.exact, Other: at.days[d], Cost: at.cost})
		if points[d], bounds[d] = run(d, w); points[d] == nil {
			return errEmpty
		}
		return deadline.Err(ctx)
	})
	if errors.Is(err, errEmpty) {
		return nil, math.Inf(-1), nil
	} else if err != nil {
		return nil, 0, err
	}
	return points, floats.Sum(bounds), nil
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
