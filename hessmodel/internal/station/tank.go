package station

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
