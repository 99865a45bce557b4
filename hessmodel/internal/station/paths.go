package station

import (
	"github.com/hess-solver/hess/hessmodel/internal/cells"
	"github.com/hess-solver/hess/hessmodel/internal/cycle"
	"github.com/hess-solver/hess/hessmodel/internal/geom"
)

// Paths finds a day's best schedule for a battery of one size, exactly, once the electrolyser's intake has
// a price instead of a tank. The Gain of its points leaves out the sales to the hydrogen market.
//
// The zero Paths is ready for Set. It reuses its memory, and is not safe for concurrent use.
type Paths struct {
	problem  *Problem
	day      int
	capacity float64
	corners  []cells.Corner
	moves    []cycle.Move
	solver   cycle.Solver
}

// Set chooses the day, its pieces for these sizes or larger ones, and what the microgrids' cost and each
// period's intake take from the objective.
func (w *Paths) Set(p *Problem, d int, pieces [][]cells.Piece, sizes Sizes, cost float64, intake []float64) {
	day := &p.Days[d]
	w.problem, w.day, w.capacity = p, d, day.Battery.Usable*sizes[Battery]
	w.corners, w.moves = w.corners[:0], w.moves[:0]
	w.solver.Reset(len(pieces))
	hours, in, out := day.Hours*p.Share(d), day.Hours*p.ChargeEfficiency, day.Hours/p.DischargeEfficiency
	for t := range pieces {
		for k := range pieces[t] {
			first := len(w.corners)
			w.corners = pieces[t][k].AppendBelow(w.corners, sizes[Electrolyser])
			for j, c := range w.corners[first:] {
				change := in * c.X
				if c.X < 0 {
					change = out * c.X
				}
				gain := hours*(p.ProfitWeight*c.Payoff-(p.CostWeight+cost)*c.Cost) - intake[t]*c.Y
				w.moves = append(w.moves, cycle.Move{Change: change, Gain: gain, ID: first + j})
			}
			if len(w.moves) > first {
				w.solver.AddOption(t, w.moves[first:], -out*sizes[Battery], in*sizes[Battery])
			}
		}
	}
}

// From returns the best schedule whose battery is at its lowest before period start, or nil, and a bound on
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
	p := w.problem
	hours := p.Days[w.day].Hours * p.Share(w.day)
	point := &Point{Volumes: make([]geom.Point, len(choices))}
	for t, choice := range choices {
		c := w.corners[choice.From].Towards(w.corners[choice.To], choice.Share)
		point.Volumes[t] = c.Point
		point.Cost += hours * c.Cost
		point.Gain += hours * (p.ProfitWeight*c.Payoff - p.CostWeight*c.Cost)
	}
	return point, bound
}
