package hessmodel

import (
	"math"

	"github.com/hess-solver/hess/hessmodel/internal/model"
	"github.com/hess-solver/hess/hessmodel/profile"
	"github.com/hess-solver/hess/internal/workers"
)

// instance turns a valid case into the form that the methods solve. It sets no saving floor, since that
// needs the stand-alone cost.
func (c *Case) instance(threads int) *model.Instance {
	s := &c.Station
	in := &model.Instance{
		ChargeEfficiency:    s.Battery.ChargeEfficiency,
		DischargeEfficiency: s.Battery.DischargeEfficiency,
		Tank:                store(s.Tank.Hours, s.Tank.MinLevel, s.Tank.MaxLevel),
		TankEfficiency:      s.Tank.DischargeEfficiency,
		Voluntary:           c.Trades == Voluntary,
		AllowedCost:         math.Inf(1),
	}
	battery, electrolyser, tank := c.assets(c.capacity(1, 1))
	if c.Service != NoStation {
		in.Battery = model.Size{Min: s.Battery.MinKW, Max: s.Battery.MaxKW, Cost: c.years() * battery.yearly()}
	}
	if c.Service == Hybrid {
		in.Electrolyser = model.Size{
			Min: s.Electrolyser.MinKW, Max: s.Electrolyser.MaxKW, Cost: c.years() * (electrolyser.yearly() + tank.yearly()),
		}
	}
	age := s.AgeYears
	for d := range c.Days {
		source := &c.Days[d]
		day := model.Day{
			Name: source.Name, Weight: source.Weight, Hours: hoursPerDay / float64(source.Periods()),
			Battery:                store(s.Battery.Hours*(1-s.Battery.FadePerYear*age), s.Battery.MinLevel, s.Battery.MaxLevel),
			ElectrolyserEfficiency: s.Electrolyser.Efficiency * (1 - s.Electrolyser.FadePerYear*age),
		}
		in.Days = append(in.Days, day)
		age += source.Weight / daysPerYear
	}
	_ = workers.New(threads).Each(len(in.Days), func(d int) error {
		in.Days[d].Periods = make([]model.Period, c.Days[d].Periods())
		for t := range in.Days[d].Periods {
			in.Days[d].Periods[t] = c.period(&c.Days[d], t)
		}
		return nil
	})
	in.Units = model.UnitsOf(in.Days)
	return in
}

func store(hours, minLevel, maxLevel float64) model.Store {
	return model.Store{Floor: hours * minLevel, Usable: hours * (maxLevel - minLevel)}
}

func (c *Case) period(day *profile.Day, t int) model.Period {
	p := model.Period{Rates: c.rates(day, t)}
	p.Follower, p.Alone = c.follower(day, t, p.Rates, c.Service), c.follower(day, t, p.Rates, NoStation)
	for g := range c.Microgrids {
		demand := valueAt(day.Microgrids[g].Hydrogen, t)
		p.FixedCost += demand * hydrogenPrice(p.Rates, c.Service)
		if c.Service == Hybrid {
			p.Hydrogen += demand
			p.FixedPayoff += demand * (p.Rates.HydrogenToMicrogrids - c.truckingPerKWh(g))
		}
	}
	if c.Service == Hybrid {
		p.MarketLimit = min(valueAt(day.MarketHydrogen, t), c.Station.Tank.MaxDeliveryKW-p.Hydrogen)
		if p.MarketLimit > -roundingShare*p.Hydrogen {
			p.MarketLimit = max(p.MarketLimit, 0)
		}
	}
	return p
}

func (c *Case) follower(day *profile.Day, t int, rates model.Rates, service Service) *model.Follower {
	sites := make([]model.Site, len(c.Microgrids))
	for g, m := range c.Microgrids {
		series := &day.Microgrids[g]
		site := model.Site{
			Load: series.Load[t], Cool: valueAt(series.Cool, t), Heat: valueAt(series.Heat, t), Renewable: c.renewableAt(series, t),
			TurbineEfficiency: m.Turbine.Efficiency, BoilerEfficiency: m.Boiler.Efficiency, ExchangerEfficiency: m.Exchanger.Efficiency,
			AbsorptionCOP: m.AbsorptionChiller.COP, ElectricCOP: m.ElectricChiller.COP,
			RecoveredHeat: m.Turbine.HeatRatio * m.WasteHeatEfficiency,
		}
		limit := func(flow model.Flow, lower, upper float64) { site.Lower[flow], site.Upper[flow] = lower, upper }
		limit(model.Turbine, m.Turbine.MinKW, m.Turbine.MaxKW)
		limit(model.Boiler, m.Boiler.MinKW, m.Boiler.MaxKW)
		limit(model.Exchanger, m.Exchanger.MinKW, m.Exchanger.MaxKW)
		limit(model.AbsorptionChiller, m.AbsorptionChiller.MinKW, m.AbsorptionChiller.MaxKW)
		limit(model.ElectricChiller, m.ElectricChiller.MinKW, m.ElectricChiller.MaxKW)
		limit(model.Grid, 0, m.GridMaxKW)
		if service != NoStation {
			limit(model.Buy, 0, m.StationMaxKW)
			limit(model.Sell, 0, m.StationMaxKW)
		}
		if service == Hybrid {
			limit(model.SellToElectrolyser, 0, m.ElectrolyserMaxKW)
		}
		if service == NoStation || c.Curtailment == CurtailmentAllowed {
			limit(model.Curtailed, 0, site.Renewable)
		}
		sites[g] = site
	}
	return model.NewFollower(sites, rates, c.Gas.PricePerM3/c.Gas.KWhPerM3)
}

// valueAt reads a series that may be absent.
func valueAt(series []float64, t int) float64 {
	if series == nil {
		return 0
	}
	return series[t]
}

func (c *Case) renewableAt(series *profile.Microgrid, t int) float64 {
	return (valueAt(series.PV, t) + valueAt(series.Wind, t)) * c.RenewableScale
}

func hydrogenPrice(r model.Rates, service Service) float64 {
	if service == Hybrid {
		return r.HydrogenToMicrogrids
	}
	return r.HydrogenFromMarket
}

func (c *Case) truckingPerKWh(g int) float64 {
	t := c.Station.Trucking
	return (t.CostPerKg + t.CostPerKgKm*c.Microgrids[g].DistanceKm) / t.KWhPerKg
}

// years is how much of a year the case's days stand for.
func (c *Case) years() float64 {
	sum := 0.0
	for _, day := range c.Days {
		sum += day.Weight
	}
	return sum / daysPerYear
}
