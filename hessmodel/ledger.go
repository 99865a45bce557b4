package hessmodel

import "github.com/hess-solver/hess/hessmodel/internal/model"

// ledger adds up the money and energy of a schedule over the weighted days, as traded at the posted prices.
type ledger struct {
	operator OperatorTerms // without capital, upkeep and settlement
	group    GroupTerms
	each     []float64    // each microgrid's cost
	bills    []GroupTerms // and its parts
	peaks    [][]float64  // in kW, as in the instance's Months
	days     []dayAccount
	schedule []DayPlan // only in the stand-alone ledger of a case without a station

	powerMargin      float64   // what all trades over the bus bring the operator
	bus              BusResult // the part of them that needs no battery
	electrolysisCost float64   // the electrolyser's power, less the fees on it

	// These are in kWh.
	load, renewable, curtailed          float64
	discharged, electrolysed, delivered float64
}

// dayAccount is one day's margin for the operator and cost for the microgrids, unweighted.
type dayAccount struct{ margin, cost float64 }

func (c *Case) ledger(in *model.Instance, days []DayPlan) *ledger {
	l := &ledger{each: make([]float64, len(c.Microgrids)), bills: make([]GroupTerms, len(c.Microgrids))}
	for d, day := range in.Days {
		before := dayAccount{l.operator.margin(), l.group.total()}
		for t := range day.Periods {
			hours, period, now := day.Weight*day.Hours, &day.Periods[t], &days[d].Periods[t]
			l.addStation(hours, period.Rates, now, in.Wear)
			for g := range now.Microgrids {
				f, series := now.Microgrids[g], &c.Days[d].Microgrids[g]
				f.HydrogenFromStation = c.fromStation(&f)
				l.addMicrogrid(hours, period, g, &f)
				l.operator.Trucking += hours * f.HydrogenFromStation * c.truckingPerKWh(g)
				l.load += hours * series.Load[t]
				l.renewable += hours * c.renewableAt(series, t)
			}
		}
		l.days = append(l.days, dayAccount{(l.operator.margin() - before.margin) / day.Weight, (l.group.total() - before.cost) / day.Weight})
	}
	for _, month := range in.Months {
		l.addPeaks(month, days)
	}
	return l
}

// addPeaks charges for a month's peaks, and spreads that evenly over its days.
func (l *ledger) addPeaks(month model.Month, days []DayPlan) {
	peaks, charged, weight := make([]float64, len(month.Peaks)), 0.0, 0.0
	for i, peak := range month.Peaks {
		g := peak.Microgrid
		for _, at := range peak.Periods {
			peaks[i] = max(peaks[i], days[at.Day].Periods[at.Period].Microgrids[g].Grid)
		}
		l.charge(g, GroupTerms{Demand: peak.Cost * peaks[i]})
		charged += peak.Cost * peaks[i]
	}
	l.peaks = append(l.peaks, peaks)
	for _, d := range month.Days {
		weight += days[d].Weight
	}
	for _, d := range month.Days {
		l.days[d].cost += charged / weight
	}
}

// charge adds some terms to microgrid g's bill.
func (l *ledger) charge(g int, t GroupTerms) {
	l.each[g] += t.total()
	l.bills[g].add(t)
	l.group.add(t)
}

// bill returns microgrid g's bill beside its stand-alone one.
func (l *ledger) bill(in *model.Instance, alone *ledger, g int) *Bill {
	b := &Bill{Standalone: alone.bills[g], Traded: l.bills[g]}
	for k, month := range in.Months {
		for i, peak := range month.Peaks {
			if peak.Microgrid == g {
				b.Peaks = append(b.Peaks, Peak{
					Month: month.Name, Hours: peak.Name, CostPerKW: peak.Cost, StandaloneKW: alone.peaks[k][i], KW: l.peaks[k][i],
				})
			}
		}
	}
	return b
}

// fromStation returns the hydrogen that the station delivers. Only a joint plan has a choice, and older plans do
// not state it.
func (c *Case) fromStation(f *Flows) float64 {
	switch {
	case c.suppliesAllHydrogen():
		return f.Hydrogen
	case c.Service == Hybrid:
		return f.HydrogenFromStation
	}
	return 0
}

func (l *ledger) addStation(hours float64, r model.Rates, now *PeriodPlan, wear float64) {
	var bought, sold float64
	for _, f := range now.Microgrids {
		bought, sold = bought+f.Buy, sold+f.Sell
	}
	sells, buys, passed := r.StationSells+r.ServiceFee, r.StationBuys-r.ServiceFee, min(bought, sold)
	l.powerMargin += hours * (bought*sells - sold*buys)
	l.bus.KWh += hours * passed
	l.bus.Margin += hours * passed * (sells - buys)
	l.electrolysisCost += hours * now.ElectrolyserIn * (r.ElectrolyserBuys - r.ServiceFee)
	l.operator.HydrogenToMarket += hours * now.MarketSale * r.HydrogenToMarket
	l.operator.Wear += hours * now.Discharge * wear
	l.discharged += hours * now.Discharge
	l.electrolysed += hours * now.ElectrolyserIn
	l.delivered += hours * now.MarketSale
}

func (l *ledger) addMicrogrid(hours float64, period *model.Period, g int, f *Flows) {
	r, price := period.Rates, period.Follower.LP.Cost
	gas := f.Turbine*price[model.Turbine.Column(g)] + f.Boiler*price[model.Boiler.Column(g)]
	fromStation := hours * f.HydrogenFromStation * r.HydrogenToMicrogrids
	t := GroupTerms{
		Grid: hours * f.Grid * price[model.Grid.Column(g)], Gas: hours * gas,
		Export: hours * f.Export * -period.Follower.At(price, model.Export, g), Wheeling: hours * f.Buy * r.Wheeling,
		Hydrogen:    fromStation + hours*(f.Hydrogen-f.HydrogenFromStation)*r.HydrogenFromMarket,
		PowerBought: hours * f.Buy * r.StationSells, PowerSold: hours * f.Sell * r.StationBuys,
		ElectrolyserPower: hours * f.SellToElectrolyser * r.ElectrolyserBuys,
		ServiceFees:       hours * (f.Buy + f.Sell + f.SellToElectrolyser) * r.ServiceFee,
	}
	l.charge(g, t)
	sum, operator := &l.group, &l.operator
	operator.PowerSold, operator.PowerBought = sum.PowerBought, sum.PowerSold
	operator.ServiceFees, operator.ElectrolyserPower = sum.ServiceFees, sum.ElectrolyserPower
	operator.HydrogenToMicrogrids += fromStation
	l.delivered += hours * f.HydrogenFromStation
	l.curtailed += hours * f.Curtailed
}

func (t *GroupTerms) add(u GroupTerms) {
	t.Grid += u.Grid
	t.Gas += u.Gas
	t.Hydrogen += u.Hydrogen
	t.PowerBought += u.PowerBought
	t.ServiceFees += u.ServiceFees
	t.Demand += u.Demand
	t.Wheeling += u.Wheeling
	t.PowerSold += u.PowerSold
	t.ElectrolyserPower += u.ElectrolyserPower
	t.Export += u.Export
}

func (t *GroupTerms) total() float64 {
	return t.Grid + t.Gas + t.Hydrogen + t.PowerBought + t.ServiceFees + t.Demand + t.Wheeling -
		t.PowerSold - t.ElectrolyserPower - t.Export - t.Settlement
}

// margin is the profit before capital and upkeep.
func (t OperatorTerms) margin() float64 {
	return t.PowerSold + t.ServiceFees + t.HydrogenToMicrogrids + t.HydrogenToMarket -
		t.PowerBought - t.ElectrolyserPower - t.Trucking - t.Wear - t.Settlement
}
