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

// Plan is a schedule for all days, with its objective.
type Plan struct {
	Schedule  *model.Schedule
	Objective float64
	Profit    float64        // the part of the objective that is the operator's
	Volumes   [][]geom.Point // by day and period
}

// Schedule is Point for an acceptable solution, of which [Problem.PlanOf] can make a plan.
func (g *Relaxation) Schedule(x []float64) *Point {
	p, point := g.problem, g.Point(x)
	point.steps = make([]model.Step, len(g.periods))
	for i, s := range g.periods {
		at := point.Volumes[i]
		point.steps[i] = model.Step{
			Net: p.kW(at.X), Intake: max(p.kW(at.Y), 0), Sale: max(p.kW(x[s.sale]), 0), TankLevel: max(p.kW(x[s.tankLevel]), 0),
			BatteryLevel: max(p.kW(x[s.lowLevel]+p.Days[s.day].Hours*max(at.X, 0)*p.ChargeEfficiency), 0),
		}
	}
	return point
}

func (p *Problem) kW(v float64) float64 { return model.Snap(v) * p.Units.Power }

// Plan reads an acceptable solution of a joint Relaxation.
func (g *Relaxation) Plan(x []float64) *Plan {
	point := g.Schedule(x)
	return g.problem.PlanOf(point.Sizes, []*Point{point})
}

// PlanOf makes a plan of some schedules that fit some sizes, and that cover all days in order.
func (p *Problem) PlanOf(sizes Sizes, schedules []*Point) *Plan {
	plan := &Plan{Schedule: &model.Schedule{
		Battery:      max(p.Battery.Min, min(p.kW(sizes[Battery]), p.Battery.Max)),
		Electrolyser: max(p.Electrolyser.Min, min(p.kW(sizes[Electrolyser]), p.Electrolyser.Max)),
	}}
	var steps []model.Step
	var volumes []geom.Point
	gain, cost := 0.0, p.fixedCost
	for _, s := range schedules {
		steps, volumes, gain, cost = append(steps, s.steps...), append(volumes, s.Volumes...), gain+s.Gain, cost+s.Cost
	}
	for _, day := range p.Days {
		n := len(day.Periods)
		plan.Schedule.Days, plan.Volumes = append(plan.Schedule.Days, steps[:n:n]), append(plan.Volumes, volumes[:n:n])
		steps, volumes = steps[n:], volumes[n:]
	}
	plan.Objective = gain + p.Constant - p.SizeCost.Dot(sizes)
	plan.Profit = plan.Objective + p.CostWeight*cost
	return plan
}

// SavingObjective returns the objective that minimises the microgrids' cost alone.
func (g *Relaxation) SavingObjective() []float64 {
	return floats.ScaleTo(make([]float64, len(g.cost)), -1, g.cost)
}
