package sizing

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hess-solver/hess/hessmodel/internal/geom"
	"github.com/hess-solver/hess/hessmodel/internal/station"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// mixture is the best blend of some known points of each day that agrees on the sizes and meets the floor.
// It is the master problem of a Dantzig–Wolfe decomposition: no prices can bound the box below its value,
// and its duals are the prices that the known points speak for.
type mixture struct {
	value     float64
	prices    []station.Prices // by day
	sizes     station.Sizes
	shortfall float64 // by how much it misses the floor, at the price that it was allowed to pay for that
	weights   [][]float64
	basis     simplex.Basis
}

// mix solves the master problem. Every day needs a point, and none may be larger than the box. It starts from
// the last mixture, unless that is nil; the lists of points must only have grown since.
func mix(ctx context.Context, p *station.Problem, box station.Box, points [][]*station.Point, penalty float64, last *mixture) (*mixture, error) {
	var b milp.Builder
	var sizes [2]milp.Var
	var objective, floor []milp.Term
	for i := range sizes {
		sizes[i] = b.Continuous("", box.Lower[i], box.Upper[i])
		objective = append(objective, sizes[i].Times(-p.SizeCost[i]))
	}
	shortfall := b.Continuous("", 0, math.Inf(1))
	objective, floor = append(objective, shortfall.Times(-penalty)), append(floor, shortfall.Times(-1))
	budget, offset := p.Budget, p.Constant
	first := make([]milp.Var, len(points))
	links := make([][2]int, len(points))
	for d, known := range points {
		// Points differ by little against their size, so they are written relative to the first.
		base := known[0]
		budget, offset = budget-base.Cost, offset+base.Gain
		var sum []milp.Term
		copies := [2][]milp.Term{{sizes[0].Times(-1)}, {sizes[1].Times(-1)}}
		for _, point := range known {
			w := b.Continuous("", 0, math.Inf(1))
			sum, objective, floor = append(sum, w.Times(1)), append(objective, w.Times(point.Gain-base.Gain)), append(floor, w.Times(significant(point.Cost-base.Cost)))
			for i := range copies {
				copies[i] = append(copies[i], w.Times(significant(min(point.Sizes[i], box.Upper[i])-box.Lower[i])))
			}
		}
		first[d] = sum[0].Var
		b.Equal("", 1, sum...)
		links[d] = [2]int{b.AtMost("", -box.Lower[0], copies[0]...), b.AtMost("", -box.Lower[1], copies[1]...)}
	}
	floorRow := b.AtMost("", budget, floor...)
	b.Maximize(objective...)
	b.SetOffset(offset)
	lp, err := b.Problem()
	if err != nil {
		return nil, err
	}
	solver, err := simplex.New(lp, simplex.Settings{})
	if err == nil && last != nil {
		err = solver.SetBasis(last.basisFor(points))
	}
	if err != nil {
		return nil, err
	}
	if err := solvedAsFeasible(solver.Solve(ctx)); err != nil {
		return nil, err
	}
	x, duals := solver.X(), solver.Duals()
	m := &mixture{value: solver.Objective(), sizes: station.Sizes(x[:2]), shortfall: x[shortfall]}
	for d, known := range points {
		m.prices = append(m.prices, station.Prices{
			Sizes: station.Sizes{duals[links[d][0]], duals[links[d][1]]}, Cost: max(duals[floorRow], 0),
		})
		m.weights = append(m.weights, x[first[d]:int(first[d])+len(known)])
	}
	solver.Basis(&m.basis)
	return m, nil
}

// basisFor extends the mixture's basis to longer lists of points.
func (m *mixture) basisFor(points [][]*station.Point) *simplex.Basis {
	const before = 3 // the sizes and the shortfall
	cols, rest := slices.Clone(m.basis.Cols[:before]), m.basis.Cols[before:]
	for d, weights := range m.weights {
		cols, rest = append(cols, rest[:len(weights)]...), rest[len(weights):]
		cols = append(cols, slices.Repeat([]simplex.VarStatus{simplex.AtLower}, len(points[d])-len(weights))...)
	}
	return &simplex.Basis{Cols: cols, Rows: m.basis.Rows}
}

// significant drops rounding residue, which would spoil the LP's scaling.
func significant(v float64) float64 {
	if math.Abs(v) < residue {
		return 0
	}
	return v
}

// solved turns any end of an LP but the optimum into an error.
func solved(status milp.Status, err error) error {
	switch {
	case err != nil || status == milp.Optimal:
		return err
	case status == milp.Interrupted:
		return context.Canceled
	case status == milp.TimeLimit:
		return context.DeadlineExceeded
	case status == milp.Infeasible:
		return errEmpty
	}
	return fmt.Errorf("%w: an LP ended %v", simplex.ErrNumerical, status)
}

// solvedAsFeasible is solved for an LP that is feasible by construction, and so says nothing about the box.
func solvedAsFeasible(status milp.Status, err error) error {
	if status == milp.Infeasible {
		status = milp.Unsolved
	}
	return solved(status, err)
}

// volumes blends the points' volumes, day after day.
func (m *mixture) volumes(points [][]*station.Point) []geom.Point {
	var all []geom.Point
	for d, weights := range m.weights {
		day := make([]geom.Point, len(points[d][0].Volumes))
		for k, w := range weights {
			for t, at := range points[d][k].Volumes {
				day[t].X += w * at.X
				day[t].Y += w * at.Y
			}
		}
		all = append(all, day...)
	}
	return all
}

// sharedPart is what a Lagrangian bound holds besides the days' own bounds: the constant, the priced floor,
// and the most that the box can make of a difference between the sizes' prices and their cost.
func sharedPart(p *station.Problem, box station.Box, prices []station.Prices) float64 {
	sum := p.Constant
	if p.HasFloor() {
		sum += prices[0].Cost * p.Budget
	}
	for i, surplus := range surplusOf(p, prices) {
		sum += max(surplus*box.Lower[i], surplus*box.Upper[i])
	}
	return sum
}

// surplusOf is by how much the days' prices for each size exceed its cost.
func surplusOf(p *station.Problem, prices []station.Prices) station.Sizes {
	surplus := station.Sizes{-p.SizeCost[0], -p.SizeCost[1]}
	for _, day := range prices {
		surplus[0] += day.Sizes[0]
		surplus[1] += day.Sizes[1]
	}
	return surplus
}

// balanced returns prices that add up to the sizes' cost. That never weakens a bound.
func balanced(p *station.Problem, prices []station.Prices) []station.Prices {
	surplus := surplusOf(p, prices)
	out := make([]station.Prices, len(prices))
	for d, day := range prices {
		for i := range surplus {
			day.Sizes[i] -= surplus[i] * p.Share(d) / float64(len(prices))
		}
		out[d] = day
	}
	return out
}

// heaviest returns each day's point with the most weight.
func (m *mixture) heaviest(points [][]*station.Point) []*station.Point {
	chosen := make([]*station.Point, len(points))
	for d, weights := range m.weights {
		chosen[d] = points[d][floats.MaxIdx(weights)]
	}
	return chosen
}

func volumesOf(days []*station.Point) []geom.Point {
	var volumes []geom.Point
	for _, point := range days {
		volumes = append(volumes, point.Volumes...)
	}
	return volumes
}

// daysOf undoes volumesOf. Its points hold only their volumes.
func daysOf(p *station.Problem, volumes []geom.Point) []*station.Point {
	days := make([]*station.Point, len(p.Days))
	for d, day := range p.Days {
		days[d], volumes = &station.Point{Volumes: volumes[:len(day.Periods)]}, volumes[len(day.Periods):]
	}
	return days
}
