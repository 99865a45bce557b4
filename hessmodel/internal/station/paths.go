package station

import (
	"context"
	"math"

	"github.com/hess-solver/hess/hessmodel/internal/cells"
	"github.com/hess-solver/hess/hessmodel/internal/cycle"
	"github.com/hess-solver/hess/hessmodel/internal/geom"
)

// Paths finds a day's best schedule for a battery of one size, exactly, once the electrolyser's intake has
// a price instead of a tank. The Gain of its points leaves out the sales to the hydrogen market.
type Paths struct {
	problem  *Problem
	day      int
	capacity float64
	pieces   [][]cells.Piece
	corners  []*cells.Corner
	moves    []cycle.Move
	solver   cycle.Solver
	// Passes counts the runs through the day.
	Passes int
}

// Paths returns nil if a period has no piece.
func (p *Problem) Paths(d int, largest Sizes) *Paths {
	w := &Paths{problem: p, day: d, capacity: p.Days[d].Battery.Usable * largest[Battery], pieces: p.Pieces(d, largest)}
	if w.pieces == nil {
		return nil
	}
	for _, pieces := range w.pieces {
		for _, piece := range pieces {
			for j := range piece.Corners {
				w.corners = append(w.corners, &piece.Corners[j])
			}
		}
	}
	w.moves = make([]cycle.Move, len(w.corners))
	return w
}

// Price sets what the microgrids' cost, and each period's intake, take from the objective.
func (w *Paths) Price(cost float64, intake []float64) {
	p, day := w.problem, &w.problem.Days[w.day]
	hours := day.Hours * p.Share(w.day)
	w.solver.Reset(len(w.pieces))
	id := 0
	for t, pieces := range w.pieces {
		for _, piece := range pieces {
			first := id
			for _, c := range piece.Corners {
				w.moves[id] = cycle.Move{
					Change: day.Hours * (max(c.X, 0)*p.ChargeEfficiency + min(c.X, 0)/p.DischargeEfficiency),
					Gain:   hours*(p.ProfitWeight*c.Payoff-(p.CostWeight+cost)*c.Cost) - intake[t]*c.Y,
					ID:     id,
				}
				id++
			}
			w.solver.AddOption(t, w.moves[first:id])
		}
	}
}

// From returns the best schedule whose battery is at its lowest before period start, or nil, and a bound on
// its priced objective that is within about tolerance.
func (w *Paths) From(start int, tolerance float64) (*Point, float64) {
	w.Passes++
	bound := w.solver.From(start, w.capacity, tolerance)
	if math.IsInf(bound, -1) {
		return nil, bound
	}
	return w.trace(start), bound
}

// Best is like From, for any start, and returns the best start too.
func (w *Paths) Best(ctx context.Context, tolerance float64) (point *Point, bound float64, start int, err error) {
	bound = math.Inf(-1)
	for t := range w.pieces {
		if err := ctx.Err(); err != nil {
			return nil, 0, 0, err
		}
		w.Passes++
		if v := w.solver.From(t, w.capacity, tolerance); v > bound {
			point, bound, start = w.trace(t), v, t
		}
	}
	return point, bound, start, nil
}

func (w *Paths) trace(start int) *Point {
	p := w.problem
	hours := p.Days[w.day].Hours * p.Share(w.day)
	point := &Point{Volumes: make([]geom.Point, len(w.pieces))}
	for t, choice := range w.solver.Trace(start) {
		a, b := w.corners[choice.From], w.corners[choice.To]
		cost, payoff := a.Cost+choice.Share*(b.Cost-a.Cost), a.Payoff+choice.Share*(b.Payoff-a.Payoff)
		point.Volumes[t] = a.Towards(b.Point, choice.Share)
		point.Cost += hours * cost
		point.Gain += hours * (p.ProfitWeight*payoff - p.CostWeight*cost)
	}
	return point
}

// TankPeriod is the hydrogen side of a period, in the Problem's units.
type TankPeriod struct {
	Made      float64 // into the tank, for each unit of intake
	Drawn     float64 // out of it, for the microgrids
	Market    float64 // the most that can be drawn for the market
	SalePrice float64 // what each unit drawn for the market adds to the objective
}

// TankPeriod returns period t of day d.
func (p *Problem) TankPeriod(d, t int) TankPeriod {
	day := &p.Days[d]
	now, perKW := &day.Periods[t], day.Hours/p.Units.Power/p.TankEfficiency
	return TankPeriod{
		Made: day.Hours * day.ElectrolyserEfficiency, Drawn: now.Hydrogen * perKW, Market: now.MarketLimit * perKW,
		SalePrice: p.ProfitWeight * p.Share(d) * now.Rates.HydrogenToMarket / p.Units.Price * p.TankEfficiency,
	}
}

// TankPrices are the multipliers of a day's hydrogen rows, by period.
type TankPrices struct {
	Hydrogen []float64 // the worth of a unit in the tank
	Rent     []float64 // the worth of a unit of the electrolyser's power; never negative
}

// TankPrices reads them from the duals of a day's Program.
func (g *Program) TankPrices(duals []float64) TankPrices {
	prices := TankPrices{Hydrogen: make([]float64, len(g.periods)), Rent: make([]float64, len(g.periods))}
	for t, s := range g.periods {
		if s.tankBalance >= 0 {
			prices.Hydrogen[t] = duals[s.tankBalance]
		}
		if s.intake >= 0 {
			prices.Rent[t] = max(duals[s.intake], 0)
		}
	}
	return prices
}
