package sizing

import (
	"context"
	"math"

	"github.com/hess-solver/hess/hessmodel/internal/station"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// multipliers price the saving floor and every row of one device's store. They are never changed in place.
type multipliers struct {
	device int
	cost   float64
	days   []station.StorePrices
}

// rest is the Lagrangian but for the days' paths: the most that the priced store, the sizes and the floor can
// make of the multipliers.
func (m *multipliers) rest(p *station.Problem, box station.Box) float64 {
	sum, perSize := p.Constant-p.SizeCost[1-m.device]*box.Lower[1-m.device], -p.SizeCost[m.device]
	if p.HasFloor() {
		sum += m.cost * p.Budget
	}
	for d, day := range m.days {
		store := &p.Stores[d][m.device]
		for t, now := range store.Periods {
			worth := day.Worth[t]
			sum += now.Market*max(0, now.SalePrice-worth) - now.Drawn*worth
			perSize += day.Rent[t] + store.Usable*max(0, day.Worth[(t+1)%len(day.Worth)]-worth)
		}
	}
	return sum + max(perSize*box.Lower[m.device], perSize*box.Upper[m.device])
}

// planes is a cutting-plane model of the Lagrangian as a function of the multipliers: rest exactly, and
// each day's paths by the ones found so far. It is minimised within a trust region.
type planes struct {
	problem *station.Problem
	device  int
	solver  *simplex.Solver
	cost    milp.Var
	days    []dayColumns
	fixed   int // the rows before the first path's
	paths   []path
}

type dayColumns struct {
	value       milp.Var
	worth, rent []milp.Var // nil if the store can never be used
}

type path struct {
	day int
	*station.Point
}

func newPlanes(p *station.Problem, box station.Box, device int) (*planes, error) {
	var b milp.Builder
	free := func() milp.Var { return b.Continuous("", math.Inf(-1), math.Inf(1)) }
	positive := func() milp.Var { return b.Continuous("", 0, math.Inf(1)) }
	m := &planes{problem: p, device: device, cost: b.Continuous("", 0, 0), days: make([]dayColumns, len(p.Days))}
	// The size's worth is the larger at the box's two ends: Lower·perSize + width·max(perSize, 0).
	lower, surplus := box.Lower[device], positive()
	objective := []milp.Term{surplus.Times(box.Upper[device] - lower)}
	perSize := []milp.Term{surplus.Times(-1)}
	if p.HasFloor() {
		objective = append(objective, m.cost.Times(p.Budget))
	}
	for d := range m.days {
		day := &m.days[d]
		day.value = free()
		objective = append(objective, day.value.Times(1))
		store := &p.Stores[d][device]
		for range store.Periods {
			day.worth, day.rent = append(day.worth, free()), append(day.rent, positive())
		}
		for t, worth := range day.worth {
			now, margin, rise := store.Periods[t], positive(), positive()
			b.AtLeast("", now.SalePrice, margin.Times(1), worth.Times(1))
			b.AtLeast("", 0, rise.Times(1), worth.Times(1), day.worth[(t+1)%len(day.worth)].Times(-1))
			perSize = append(perSize, day.rent[t].Times(1), rise.Times(store.Usable))
			objective = append(objective, margin.Times(now.Market), worth.Times(-now.Drawn), day.rent[t].Times(lower), rise.Times(lower*store.Usable))
		}
	}
	m.fixed = 1 + b.AtMost("", p.SizeCost[device], perSize...)
	b.Minimize(objective...)
	b.SetOffset(p.Constant - p.SizeCost.Dot(box.Lower))
	lp, err := b.Problem()
	if err != nil {
		return nil, err
	}
	m.solver, err = simplex.New(lp, simplex.Settings{})
	return m, err
}

// add takes in a path for each day.
func (m *planes) add(points []*station.Point) error {
	rows := make([]simplex.Row, len(points))
	for d, point := range points {
		row := simplex.Row{Lower: point.Gain, Upper: math.Inf(1)}
		add := func(v milp.Var, coefficient float64) {
			if significant(coefficient) != 0 {
				row.Index, row.Value = append(row.Index, int(v)), append(row.Value, coefficient)
			}
		}
		add(m.cost, point.Cost)
		add(m.days[d].value, 1)
		store := &m.problem.Stores[d][m.device]
		for t, worth := range m.days[d].worth {
			add(worth, -store.Inflow(point.Volumes[t]))
			add(m.days[d].rent[t], store.Power(point.Volumes[t]))
		}
		rows[d], m.paths = row, append(m.paths, path{d, point})
	}
	return m.solver.AddRows(rows)
}

// minimise returns the model's least value within a radius of some multipliers, and where it is.
func (m *planes) minimise(ctx context.Context, centre *multipliers, radius float64) (*multipliers, float64, error) {
	p := m.problem
	if p.HasFloor() {
		m.solver.SetColBounds(int(m.cost), max(0, centre.cost-radius), centre.cost+radius)
	}
	for d, day := range m.days {
		r := radius * p.Share(d)
		for t := range day.worth {
			worth, rent := centre.days[d].Worth[t], centre.days[d].Rent[t]
			m.solver.SetColBounds(int(day.worth[t]), worth-r, worth+r)
			m.solver.SetColBounds(int(day.rent[t]), max(0, rent-r*p.Days[d].Hours), rent+r*p.Days[d].Hours)
		}
	}
	if err := solvedAsFeasible(m.solver.Solve(ctx)); err != nil {
		return nil, 0, err
	}
	x := m.solver.X()
	next := &multipliers{device: m.device, cost: max(x[m.cost], 0)}
	for d, day := range m.days {
		n := len(p.Days[d].Periods)
		prices := station.StorePrices{Worth: make([]float64, n), Rent: make([]float64, n)}
		for t := range day.worth {
			prices.Worth[t], prices.Rent[t] = x[day.worth[t]], max(x[day.rent[t]], 0)
		}
		next.days = append(next.days, prices)
	}
	return next, m.solver.Objective(), nil
}

// heaviest returns, for each day, the path that weighs most in the last minimum.
func (m *planes) heaviest() []*station.Point {
	points, most := make([]*station.Point, len(m.days)), make([]float64, len(m.days))
	for k, weight := range m.solver.Duals()[m.fixed:] {
		if path := m.paths[k]; points[path.day] == nil || weight > most[path.day] {
			points[path.day], most[path.day] = path.Point, weight
		}
	}
	return points
}
