package hessmodel

import (
	"fmt"
	"math"

	"github.com/hess-solver/hess/hessmodel/internal/model"
	"github.com/hess-solver/hess/internal/words"
)

// asset is a device of some size. Its capital charge and upkeep are per year.
type asset struct{ investment, capital, upkeep float64 }

func (a asset) yearly() float64 { return a.capital + a.upkeep }

// payback is nil where the yearly margin does not exceed the upkeep.
func (a asset) payback(margin float64) *float64 {
	if a.investment <= 0 || margin <= a.upkeep {
		return nil
	}
	return new(a.investment / (margin - a.upkeep))
}

func (c *Case) capacity(batteryKW, electrolyserKW float64) Capacity {
	return Capacity{
		BatteryKW: batteryKW, BatteryKWh: batteryKW * c.Station.Battery.Hours,
		ElectrolyserKW: electrolyserKW, TankKWh: electrolyserKW * c.Station.Tank.Hours,
	}
}

func (c *Case) assets(size Capacity) (battery, electrolyser, tank asset) {
	build := func(investment, upkeep, life float64) asset {
		annuity := 1 / life
		if r := c.DiscountRate; r != 0 {
			annuity = r / -math.Expm1(-life*math.Log1p(r))
		}
		return asset{investment: investment, capital: investment * annuity, upkeep: upkeep}
	}
	b, e, t := c.Station.Battery, c.Station.Electrolyser, c.Station.Tank
	return build(b.CostPerKW*size.BatteryKW+b.CostPerKWh*size.BatteryKWh, b.UpkeepPerKWYear*size.BatteryKW, b.LifeYears),
		build(e.CostPerKW*size.ElectrolyserKW, e.UpkeepPerKWYear*size.ElectrolyserKW, e.LifeYears),
		build(t.CostPerKWh*size.TankKWh, t.UpkeepPerKWhYear*size.TankKWh, t.LifeYears)
}

// ledger adds up the money and energy of a schedule over the weighted days.
type ledger struct {
	operator                   OperatorTerms // without capital and upkeep
	group                      GroupTerms
	each                       []float64 // each microgrid's cost
	busMargin                  float64   // what the trades over the bus bring the operator
	load, renewable, curtailed float64
}

func (c *Case) ledger(in *model.Instance, service Service, days []DayPlan) *ledger {
	l := &ledger{each: make([]float64, len(c.Microgrids))}
	for d, day := range in.Days {
		hours := day.Weight * day.Hours
		for t, period := range day.Periods {
			now, r := &days[d].Periods[t], period.Rates
			l.operator.HydrogenToMarket += hours * now.MarketSale * r.HydrogenToMarket
			for g, f := range now.Microgrids {
				price := period.Follower.LP.Cost
				gas := f.Turbine*price[model.Turbine.Column(g)] + f.Boiler*price[model.Boiler.Column(g)]
				l.addMicrogrid(g, GroupTerms{
					Grid: hours * f.Grid * r.Grid, Gas: hours * gas, Hydrogen: hours * f.Hydrogen * hydrogenPrice(r, service),
					PowerBought: hours * f.Buy * r.StationSells, PowerSold: hours * f.Sell * r.StationBuys,
					ElectrolyserPower: hours * f.SellToElectrolyser * r.ElectrolyserBuys,
					ServiceFees:       hours * (f.Buy + f.Sell + f.SellToElectrolyser) * r.ServiceFee,
				})
				l.busMargin += hours * (f.Buy*(r.StationSells+r.ServiceFee) - f.Sell*(r.StationBuys-r.ServiceFee))
				if service == Hybrid {
					l.operator.Trucking += hours * f.Hydrogen * c.truckingPerKWh(g)
				}
				series := &c.Days[d].Microgrids[g]
				l.load += hours * series.Load[t]
				l.renewable += hours * c.renewableAt(series, t)
				l.curtailed += hours * f.Curtailed
			}
		}
	}
	l.operator.PowerSold, l.operator.PowerBought = l.group.PowerBought, l.group.PowerSold
	l.operator.ServiceFees, l.operator.ElectrolyserPower = l.group.ServiceFees, l.group.ElectrolyserPower
	if service == Hybrid {
		l.operator.HydrogenToMicrogrids = l.group.Hydrogen
	}
	return l
}

func (l *ledger) addMicrogrid(g int, t GroupTerms) {
	l.each[g] += t.total()
	sum := &l.group
	sum.Grid += t.Grid
	sum.Gas += t.Gas
	sum.Hydrogen += t.Hydrogen
	sum.PowerBought += t.PowerBought
	sum.ServiceFees += t.ServiceFees
	sum.PowerSold += t.PowerSold
	sum.ElectrolyserPower += t.ElectrolyserPower
}

func (t GroupTerms) total() float64 {
	return t.Grid + t.Gas + t.Hydrogen + t.PowerBought + t.ServiceFees - t.PowerSold - t.ElectrolyserPower
}

// margin is the profit before capital and upkeep.
func (t OperatorTerms) margin() float64 {
	return t.PowerSold + t.ServiceFees + t.HydrogenToMicrogrids + t.HydrogenToMarket - t.PowerBought - t.ElectrolyserPower - t.Trucking
}

// operatorResult leaves the bound and the gap to the caller.
func (c *Case) operatorResult(l *ledger, size Capacity) *OperatorResult {
	battery, electrolyser, tank := c.assets(size)
	all := asset{
		investment: battery.investment + electrolyser.investment + tank.investment,
		capital:    battery.capital + electrolyser.capital + tank.capital,
		upkeep:     battery.upkeep + electrolyser.upkeep + tank.upkeep,
	}
	years, terms := c.years(), l.operator
	terms.Capital, terms.Upkeep = years*all.capital, years*all.upkeep
	// The electrolyser and the tank earn together, so they share their margin by investment.
	perInvestment := 0.0
	if both := electrolyser.investment + tank.investment; both > 0 {
		perInvestment = (terms.margin() - l.busMargin) / years / both
	}
	return &OperatorResult{
		Profit:       terms.margin() - terms.Capital - terms.Upkeep,
		Investment:   all.investment,
		PaybackYears: all.payback(terms.margin() / years),
		Terms:        terms,
		Devices: []DeviceResult{
			{"battery", battery.investment, battery.payback(l.busMargin / years)},
			{"electrolyser", electrolyser.investment, electrolyser.payback(perInvestment * electrolyser.investment)},
			{"tank", tank.investment, tank.payback(perInvestment * tank.investment)},
		},
	}
}

func (c *Case) groupResult(l, alone *ledger) *GroupResult {
	cost, standalone := l.group.total(), alone.group.total()
	r := &GroupResult{
		Cost: cost, StandaloneCost: standalone, Saving: shareOf(standalone-cost, standalone), Terms: l.group,
		Absorption: shareOf(l.renewable-l.curtailed, l.renewable), Penetration: shareOf(l.renewable, l.load),
	}
	for g, m := range c.Microgrids {
		r.Each = append(r.Each, MicrogridResult{
			Name: m.Name, Cost: l.each[g], StandaloneCost: alone.each[g], Saving: shareOf(alone.each[g]-l.each[g], alone.each[g]),
		})
	}
	return r
}

// shareOf is nil where the whole is not positive, since the share then means nothing.
func shareOf(part, whole float64) *float64 {
	if whole <= 0 {
		return nil
	}
	return new(part / whole)
}

// contractWarnings names those who gain nothing from the station.
func (p *Plan) contractWarnings() []string {
	const namesShown = 6
	if p.Service == NoStation {
		return nil
	}
	group := p.Microgrids
	noGain := func(cost, alone float64) bool { return cost >= alone-moneyTolerance*math.Abs(alone) }
	var warnings, losers []string
	if noGain(group.Cost, group.StandaloneCost) {
		warnings = append(warnings, fmt.Sprintf(
			"the microgrids together are no better off than alone: they pay %s against %s; a higher min_saving, or trades: voluntary, protects them",
			words.Money(group.Cost, p.Currency), words.Money(group.StandaloneCost, p.Currency)))
	}
	for _, m := range group.Each {
		if noGain(m.Cost, m.StandaloneCost) {
			losers = append(losers, m.Name)
		}
	}
	if len(losers) > 0 && len(group.Each) > 1 {
		verb := "are"
		if len(losers) == 1 {
			verb = "is"
		}
		warnings = append(warnings, fmt.Sprintf(
			"%s %s no better off than alone; min_saving protects only the group, and this split of its cost is one of several equally good ones",
			words.Few(losers, namesShown), verb))
	}
	return warnings
}
