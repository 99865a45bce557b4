package station

import (
	"github.com/hess-solver/hess/hessmodel/internal/cells"
	"github.com/hess-solver/hess/hessmodel/internal/cycle"
	"github.com/hess-solver/hess/hessmodel/internal/geom"
)

// PathProblem is a day at fixed sizes in which one store is run exactly, and the other's rows are priced.
type PathProblem struct {
	Day    int
	Pieces [][]cells.Piece // for these sizes or larger ones
	Sizes  Sizes
	Exact  int         // the device whose store is run
	Other  StorePrices // for the other device
	Cost   float64     // the price of the microgrids' cost
}

// Paths solves PathProblems by dynamic programming. The Gain of its points counts sales to the hydrogen
// market only if the tank is the exact store.
//
// The zero Paths is ready for Set. It reuses its memory, and is not safe for concurrent use.
type Paths struct {
	capacity float64
	steps    []step // by the IDs of moves
	moves    []cycle.Move
	corners  []cells.Corner
	solver   cycle.Solver
}

// step is one way to spend a period.
type step struct {
	at         geom.Point
	gain, cost float64
}

func (s step) towards(t step, share float64) step {
	return step{s.at.Towards(t.at, share), s.gain + share*(t.gain-s.gain), s.cost + share*(t.cost-s.cost)}
}

// Set chooses the problem.
func (w *Paths) Set(p *Problem, q PathProblem) {
	exact, other := &p.Stores[q.Day][q.Exact], &p.Stores[q.Day][1-q.Exact]
	w.capacity, w.steps, w.moves = exact.Usable*q.Sizes[q.Exact], w.steps[:0], w.moves[:0]
	w.solver.Reset(len(q.Pieces))
	hours := p.Days[q.Day].Hours * p.Share(q.Day)
	for t, pieces := range q.Pieces {
		for k := range pieces {
			first := len(w.moves)
			w.corners = pieces[k].AppendWithin(w.corners[:0], other.Power, q.Sizes[1-q.Exact])
			for _, c := range w.corners {
				s := step{at: c.Point, gain: hours * (p.ProfitWeight*c.Payoff - p.CostWeight*c.Cost), cost: hours * c.Cost}
				w.add(s, exact.Inflow(c.Point), s.gain-q.Cost*s.cost+q.Other.Worth[t]*other.Inflow(c.Point)-q.Other.Rent[t]*other.Power(c.Point))
			}
			w.moves = w.moves[:first+len(cycle.UpperHull(w.moves[first:]))]
			w.clip(first, -exact.out*q.Sizes[q.Exact], exact.in*q.Sizes[q.Exact])
			w.withdraw(first, exact.Periods[t])
			w.solver.AddOption(t, w.moves[first:])
		}
	}
}

func (w *Paths) add(s step, change, priced float64) {
	w.moves, w.steps = append(w.moves, cycle.Move{Change: change, Gain: priced, ID: len(w.steps)}), append(w.steps, s)
}

// clip keeps the part of the hull from move first on that lies between two changes.
func (w *Paths) clip(first int, fall, rise float64) {
	last := len(w.moves)
	slack := geom.Point{X: rise}.Tolerance()
	for i := first; i < last; i++ {
		a := w.moves[i]
		if a.Change >= fall-slack && a.Change <= rise+slack {
			w.moves = append(w.moves, a)
		}
		for _, limit := range [2]float64{fall, rise} {
			if i+1 < last && a.Change < limit && limit < w.moves[i+1].Change {
				b := w.moves[i+1]
				share := (limit - a.Change) / (b.Change - a.Change)
				w.add(w.steps[a.ID].towards(w.steps[b.ID], share), limit, a.Gain+share*(b.Gain-a.Gain))
			}
		}
	}
	w.moves = append(w.moves[:first], w.moves[last:]...)
}

// withdraw takes the period's hydrogen out of the moves from first on, and adds each again with a full sale.
func (w *Paths) withdraw(first int, now StorePeriod) {
	for i, last := first, len(w.moves); i < last; i++ {
		w.moves[i].Change -= now.Drawn
		if m := w.moves[i]; now.Market > 0 {
			sold := w.steps[m.ID]
			sold.gain += now.Market * now.SalePrice
			w.add(sold, m.Change-now.Market, m.Gain+now.Market*now.SalePrice)
		}
	}
}

// From returns the best schedule whose store is at its lowest before period start, or nil, and a bound on
// the priced objective of all such that is within about tolerance.
func (w *Paths) From(start int, tolerance float64) (*Point, float64) {
	return w.point(w.solver.From(start, w.capacity, tolerance))
}

// Best is like From, for any start. It updates the hint.
func (w *Paths) Best(hint *cycle.Hint, tolerance float64) (*Point, float64) {
	return w.point(w.solver.Best(w.capacity, tolerance, hint))
}

func (w *Paths) point(choices []cycle.Choice, bound float64) (*Point, float64) {
	if choices == nil {
		return nil, bound
	}
	point := &Point{Volumes: make([]geom.Point, len(choices))}
	for t, choice := range choices {
		s := w.steps[choice.From].towards(w.steps[choice.To], choice.Share)
		point.Volumes[t] = s.at
		point.Cost += s.cost
		point.Gain += s.gain
	}
	return point, bound
}
