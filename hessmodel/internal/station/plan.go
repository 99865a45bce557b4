package station

import (
	"github.com/hess-solver/hess/hessmodel/internal/geom"
	"github.com/hess-solver/hess/hessmodel/internal/model"
)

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
