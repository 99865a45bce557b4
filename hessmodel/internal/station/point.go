package station

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/hess-solver/hess/hessmodel/internal/geom"
	"github.com/hess-solver/hess/hessmodel/internal/model"
	"github.com/hess-solver/hess/milp"
)

// Point is a solution of a span's Relaxation, in the terms that spans share.
type Point struct {
	Sizes      Sizes
	Gain, Cost float64      // the objective before prices, and the microgrids' cost
	Volumes    []geom.Point // by period
	// Enter and Leave are the stores' levels before and after a part of a day.
	Enter, Leave Sizes
	// steps holds the whole decision of each period, in a Point from Relaxation.Schedule.
	steps []model.Step
}

// Prices charge a span for its copy of the sizes, and for the microgrids' cost.
type Prices struct {
	Sizes Sizes
	Cost  float64
}

// Value returns the point's objective at some prices.
func (p *Point) Value(at Prices) float64 { return p.Gain - at.Cost*p.Cost - at.Sizes.Dot(p.Sizes) }

// Priced returns a span's objective at some prices.
func (g *Relaxation) Priced(at Prices) []float64 {
	objective := floats.AddScaledTo(make([]float64, len(g.gain)), g.gain, -at.Cost, g.cost)
	objective[Battery], objective[Electrolyser] = -at.Sizes[Battery], -at.Sizes[Electrolyser]
	return objective
}

// With returns the Relaxation's LP with another objective.
func (g *Relaxation) With(objective []float64) *milp.Problem {
	lp := *g.LP
	lp.Cost = objective
	return &lp
}

// Point reads a solution. Its Volumes run over all of the Relaxation's days.
func (g *Relaxation) Point(x []float64) *Point {
	x = x[:len(g.gain)]
	p := &Point{Sizes: Sizes(x[:2]), Gain: floats.Dot(g.gain, x), Cost: floats.Dot(g.cost, x), Volumes: make([]geom.Point, len(g.periods))}
	for i := range g.periods {
		p.Volumes[i] = g.periods[i].blend(x, nil).at
	}
	if g.isPart() {
		last := &g.periods[len(g.periods)-1]
		charged := g.problem.Days[last.day].Hours * g.problem.ChargeEfficiency * last.blend(x, nil).charge
		p.Enter, p.Leave = Sizes{x[g.enter[Battery]], x[g.enter[Electrolyser]]}, Sizes{x[last.lowLevel] + charged, x[last.tankLevel]}
	}
	return p
}

// blend is what a period's weights add up to.
type blend struct {
	at                        geom.Point
	charge, discharge, payoff float64
	lowest, highest           int // the first and the last piece with weight
}

// blend also writes each piece's weight, unless weights is nil.
func (s *period) blend(x, weights []float64) blend {
	b := blend{lowest: -1}
	for k := range s.pieces {
		sum := 0.0
		for j, w := range x[s.first[k]:s.first[k+1]] {
			if w == 0 {
				continue
			}
			c := &s.pieces[k].Corners[j]
			sum += w
			b.charge += w * max(c.X, 0)
			b.discharge += w * max(-c.X, 0)
			b.at.Y += w * c.Y
			b.payoff += w * c.Payoff
		}
		if weights != nil {
			weights[k] = sum
		}
		if sum > leastWeight {
			if b.highest = k; b.lowest < 0 {
				b.lowest = k
			}
		}
	}
	b.at.X = b.charge - b.discharge
	return b
}

// nearest returns the piece closest to a point, among those that are open, and its distance.
func (s *period) nearest(at geom.Point, open func(k int) bool) (piece int, distance float64) {
	piece, distance = -1, math.Inf(1)
	for k := range s.pieces {
		if open != nil && !open(k) {
			continue
		}
		if d := s.pieces[k].Shape.Distance(at); d < distance {
			if piece, distance = k, d; d == 0 {
				break
			}
		}
	}
	return piece, distance
}

// SavingObjective returns the objective that minimises the microgrids' cost alone.
func (g *Relaxation) SavingObjective() []float64 {
	return floats.ScaleTo(make([]float64, len(g.cost)), -1, g.cost)
}
