package sizing

// The restricted master problem of a Dantzig–Wolfe decomposition. In the terms of lagrangian.go, it gives a weight
// w_kj ≥ 0 to each known schedule j of each span k:
//
//	max  C − c·s + Σ w_kj·g_kj − penalty·u
//	Σ_j w_kj = 1,   Σ_j w_kj·s_kj ≤ s  (λ_k),   Σ w_kj·m_kj − u ≤ K  (ν),   s in the box,   u ≥ 0.
//
// Its duals minimise the Lagrangian over the known schedules, among the prices with ν ≤ penalty. The shortfall u
// keeps it feasible.
//
// Dantzig and Wolfe, "Decomposition principle for linear programs", Operations Research 8 (1960).

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hess-solver/hess/hessmodel/internal/station"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// master is a solution of the restricted master problem. It does not change once solved.
type master struct {
	value   float64
	prices  []station.Prices // by span
	sizes   station.Sizes
	weights [][]float64
	basis   simplex.Basis
}

// solveMaster solves the master problem. Every span needs a point, and none may be larger than the box. It starts from
// the last master, unless that is nil; the lists of points must only have grown since.
func solveMaster(ctx context.Context, p *station.Problem, box station.Box, points [][]*station.Point, penalty float64, last *master) (*master, error) {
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
	for k, known := range points {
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
		first[k] = sum[0].Var
		b.Equal("", 1, sum...)
		links[k] = [2]int{b.AtMost("", -box.Lower[0], copies[0]...), b.AtMost("", -box.Lower[1], copies[1]...)}
	}
	floorRow := b.AtMost("", budget, floor...)
	b.Maximize(objective...)
	b.SetOffset(offset)
	var start *simplex.Basis
	if last != nil {
		start = last.basisFor(points)
	}
	solver, err := solveBuilt(ctx, &b, start)
	if err != nil {
		return nil, err
	}
	x, duals := solver.X(), solver.Duals()
	m := &master{value: solver.Objective(), sizes: station.Sizes(x[:2])}
	for k, known := range points {
		m.prices = append(m.prices, station.Prices{
			Sizes: station.Sizes{duals[links[k][0]], duals[links[k][1]]}, Cost: max(duals[floorRow], 0),
		})
		m.weights = append(m.weights, x[first[k]:int(first[k])+len(known)])
	}
	solver.Basis(&m.basis)
	return m, nil
}

// basisFor extends the master's basis to longer lists of points.
func (m *master) basisFor(points [][]*station.Point) *simplex.Basis {
	const before = 3 // the sizes and the shortfall
	cols, rest := slices.Clone(m.basis.Cols[:before]), m.basis.Cols[before:]
	for k, weights := range m.weights {
		cols, rest = append(cols, rest[:len(weights)]...), rest[len(weights):]
		cols = append(cols, slices.Repeat([]simplex.VarStatus{simplex.AtLower}, len(points[k])-len(weights))...)
	}
	return &simplex.Basis{Cols: cols, Rows: m.basis.Rows}
}

// largestWeights returns each span's point with the largest weight.
func (m *master) largestWeights(points [][]*station.Point) []*station.Point {
	chosen := make([]*station.Point, len(points))
	for k, weights := range m.weights {
		chosen[k] = points[k][floats.MaxIdx(weights)]
	}
	return chosen
}
