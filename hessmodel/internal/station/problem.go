// Package station holds the operator's problem over the cells of the microgrids' answer, and the ways to
// schedule the station within one box of sizes: a linear [Relaxation] of all days or of one [Span], the [Branching] that
// makes it exact, and a [Polisher] that turns any volumes into a schedule.
//
// Power and prices are counted in the case's units, and money in what they yield in an hour of a day of
// mean weight.
package station

import (
	"context"
	"math"

	"github.com/hess-solver/hess/hessmodel/internal/cells"
	"github.com/hess-solver/hess/hessmodel/internal/geom"
	"github.com/hess-solver/hess/hessmodel/internal/model"
	"github.com/hess-solver/hess/internal/workers"
)

// Objective is ProfitWeight·(the operator's profit) − CostWeight·(the microgrids' cost), to be maximised.
type Objective struct{ ProfitWeight, CostWeight float64 }

// Problem is an instance with its cells. It does not change once built.
type Problem struct {
	*model.Instance
	Objective
	// Whole holds every size that can be of use.
	Whole Box
	// SizeCost is what a unit of each size takes from the objective.
	SizeCost Sizes
	// Constant is the part of the objective that no decision changes.
	Constant float64
	// Budget limits the cost that does depend on decisions. It is +Inf without a saving floor.
	Budget float64
	// Money converts the objective to the case's currency.
	Money float64
	// Pivots counts the work of finding the cells.
	Pivots int

	maps       [][]*cells.Map
	meanWeight float64
	fixedCost  float64 // the part of the microgrids' cost that no decision changes
	hasTank    bool    // false where hydrogen can be neither made nor sold
}

// New finds the cells of every period.
func New(ctx context.Context, in *model.Instance, objective Objective, pool *workers.Pool, cache *cells.Cache) (*Problem, error) {
	p := &Problem{Instance: in, Objective: objective, maps: make([][]*cells.Map, len(in.Days))}
	var fixedCost, fixedPayoff float64
	var periods [][2]int
	for d, day := range in.Days {
		p.meanWeight += day.Weight / float64(len(in.Days))
		p.maps[d] = make([]*cells.Map, len(day.Periods))
		for t, period := range day.Periods {
			fixedCost += day.Weight * day.Hours * period.FixedCost
			fixedPayoff += day.Weight * day.Hours * period.FixedPayoff
			p.hasTank = p.hasTank || in.Electrolyser.Max > 0 || period.Hydrogen > 0 || period.MarketLimit > 0
			periods = append(periods, [2]int{d, t})
		}
	}
	p.Money = in.Units.Power * in.Units.Price * p.meanWeight
	p.Constant = (p.ProfitWeight*fixedPayoff - p.CostWeight*fixedCost) / p.Money
	p.Budget, p.fixedCost = (in.AllowedCost-fixedCost)/p.Money, fixedCost/p.Money
	for i, size := range []model.Size{in.Battery, in.Electrolyser} {
		p.Whole.Lower[i], p.Whole.Upper[i] = size.Min/in.Units.Power, size.Max/in.Units.Power
		p.SizeCost[i] = p.ProfitWeight * size.Cost * in.Units.Power / p.Money
	}
	limits := cells.Limits{Charge: p.Whole.Upper[Battery], Discharge: p.Whole.Upper[Battery], Intake: p.Whole.Upper[Electrolyser]}
	err := pool.Each(len(periods), func(i int) (err error) {
		d, t := periods[i][0], periods[i][1]
		p.maps[d][t], err = cache.Build(ctx, in.Days[d].Periods[t].Follower.In(in.Units), limits, in.Voluntary)
		return err
	})
	if err != nil {
		return nil, err
	}
	p.trimWhole()
	return p, nil
}

// trimWhole lowers the largest sizes to those that no schedule can exceed.
func (p *Problem) trimWhole() {
	var useful Sizes
	for d, day := range p.Days {
		var charged, discharged, delivered float64
		var peak cells.Limits
		for t, m := range p.maps[d] {
			reach := m.Reach()
			peak = cells.Limits{Charge: max(peak.Charge, reach.Charge), Discharge: max(peak.Discharge, reach.Discharge), Intake: max(peak.Intake, reach.Intake)}
			charged += day.Hours * reach.Charge * p.ChargeEfficiency
			discharged += day.Hours * reach.Discharge / p.DischargeEfficiency
			delivered += day.Hours * p.mostDrawn(d, t)
			p.Pivots += m.Pivots
		}
		useful[Battery] = max(useful[Battery], peak.Charge, peak.Discharge)
		if day.Battery.Usable > 0 {
			useful[Battery] = max(useful[Battery], min(charged, discharged)/day.Battery.Usable)
		}
		useful[Electrolyser] = max(useful[Electrolyser], min(peak.Intake, delivered/day.Hours/day.ElectrolyserEfficiency))
		if p.Tank.Usable > 0 {
			useful[Electrolyser] = max(useful[Electrolyser], delivered/p.Tank.Usable)
		}
	}
	for i, size := range useful {
		p.Whole.Upper[i] = max(p.Whole.Lower[i], min(p.Whole.Upper[i], size))
	}
}

// mostDrawn is the fastest that the tank can empty in a period.
func (p *Problem) mostDrawn(d, t int) float64 {
	period := &p.Days[d].Periods[t]
	return (period.Hydrogen + period.MarketLimit) / p.Units.Power / p.TankEfficiency
}

// HasFloor reports whether the microgrids' cost is limited.
func (p *Problem) HasFloor() bool { return !math.IsInf(p.Budget, 1) }

// Capacities returns what each store can hold on a day, at some sizes.
func (p *Problem) Capacities(d int, sizes Sizes) Sizes {
	return Sizes{p.Days[d].Battery.Usable * sizes[Battery], p.Tank.Usable * sizes[Electrolyser]}
}

// Periods returns how many there are in all days.
func (p *Problem) Periods() (sum int) {
	for _, day := range p.Days {
		sum += len(day.Periods)
	}
	return sum
}

// Share is how much a day weighs against the mean day.
func (p *Problem) Share(d int) float64 { return p.Days[d].Weight / p.meanWeight }

// pieces returns a period's pieces for a box of sizes, if it has any. The limits on energy count too: a period cannot
// more than fill or empty a store. The pieces have corners wherever a device's power passes its least size.
func (p *Problem) pieces(d, t int, box Box) []cells.Piece {
	day := &p.Days[d]
	if day.Periods[t].MarketLimit < 0 {
		return nil
	}
	stored := day.Battery.Usable * box.Upper[Battery] / day.Hours
	room := p.Tank.Usable*box.Upper[Electrolyser]/day.Hours + p.mostDrawn(d, t)
	pieces := p.maps[d][t].Pieces(cells.Limits{
		Charge:    min(box.Upper[Battery], stored/p.ChargeEfficiency),
		Discharge: min(box.Upper[Battery], stored*p.DischargeEfficiency),
		Intake:    min(box.Upper[Electrolyser], room/day.ElectrolyserEfficiency),
	}, p.HasFloor() || p.CostWeight != 0)
	for i := range pieces {
		piece := &pieces[i]
		piece.DeductWear(p.Wear / p.Units.Price)
		piece.Divide(geom.Affine{Slope: geom.Point{X: 1}, Offset: -box.Lower[Battery]})
		piece.Divide(geom.Affine{Slope: geom.Point{X: 1}, Offset: box.Lower[Battery]})
		piece.Divide(geom.Affine{Slope: geom.Point{Y: 1}, Offset: -box.Lower[Electrolyser]})
		piece.Edges = nil // only dividing needs them
	}
	return pieces
}
