// Package model holds a case in the form that the solution methods share: plain numbers for the station,
// and one linear programme per period for the microgrids. Power is in kW, energy in kWh, and money per
// hour unless a field says otherwise.
package model

import (
	"math"
	"slices"
)

// Instance is a case ready to be solved. The methods only read it.
type Instance struct {
	Days []Day
	// Months divide the days among the grid's bills. Only a joint plan has a peak that costs anything.
	Months []Month

	// Battery and Electrolyser are fixed at 0 where the service leaves them out.
	Battery, Electrolyser Size

	ChargeEfficiency, DischargeEfficiency float64
	Tank                                  Store // per kW of electrolyser
	TankEfficiency                        float64
	MaxDelivery                           float64 // the most that the tank gives to all its customers
	Wear                                  float64 // the operator's cost of each kWh that the battery gives

	// CarryOver makes all days together one cycle of the stores, and not each day. Only a joint plan has it.
	CarryOver bool

	Voluntary bool
	// AllowedCost limits the microgrids' cost over all days. It is +Inf without a saving floor.
	AllowedCost float64

	Units Units
}

// Size is the range of a device's power, and its capital and upkeep per kW over all days.
type Size struct {
	Min, Max, Cost float64
	// FreeHours makes the kWh of the device's store a size of their own, at CostPerKWh. The Store is then given for
	// each of those kWh. Only a joint plan can choose them.
	FreeHours  bool
	CostPerKWh float64
}

// Store gives the kWh that a store holds for each kW of its device: Floor must stay in it, and Usable more may.
type Store struct{ Floor, Usable float64 }

// Day is a cycle of periods, with the station as it has aged by then.
type Day struct {
	Name    string
	Weight  float64
	Hours   float64 // the length of a period
	Periods []Period

	Battery                Store
	ElectrolyserEfficiency float64
}

// Month is the days that share their peaks: those of a calendar month or, without a name, all typical days.
type Month struct {
	Name  string
	Days  []int
	Peaks []Peak
}

// Peak is a microgrid's highest import in some periods. Each kW of it has a Cost over all the month's days.
type Peak struct {
	Microgrid int
	Name      string
	Cost      float64
	Periods   []PeriodIndex
}

// PeriodIndex is the place of a period in an Instance.
type PeriodIndex struct{ Day, Period int }

// Period holds what is fixed during one period.
type Period struct {
	Rates Rates
	// Follower is the microgrids' problem beside the station, and Alone their problem without it.
	Follower, Alone *Follower

	// Hydrogen is the microgrids' demand that the station must deliver: 0 unless a leader gives the hybrid service.
	Hydrogen float64
	// Deliveries are what it may deliver to each microgrid in a joint plan of the hybrid service.
	Deliveries []Delivery
	// MarketLimit bounds the sale to the outside market. It is negative where Hydrogen alone is more than
	// the tank can deliver.
	MarketLimit float64

	// FixedCost is what the microgrids pay for hydrogen before any Deliveries, and FixedPayoff what the operator
	// keeps of it.
	FixedCost, FixedPayoff float64
}

// Delivery is up to Max kW of hydrogen. Each kWh saves the market's price less the trucking.
type Delivery struct{ Max, Saving float64 }

// Rates are a period's prices per kWh.
type Rates struct {
	Grid, StationSells, StationBuys, ElectrolyserBuys, ServiceFee float64
	HydrogenToMicrogrids, HydrogenToMarket, HydrogenFromMarket    float64
	Export, Wheeling                                              float64
}

// Units are a power and a price of the case's own magnitude. Solvers divide by them, so that their
// tolerances mean the same for a household in dollars as for a city in yen. Both are powers of two,
// which makes the division exact.
type Units struct{ Power, Price float64 }

// unitsPerPeak puts the largest demand near 8, and so most flows near 1.
const unitsPerPeak = 8

// UnitsOf returns the units that suit some days.
func UnitsOf(days []Day) Units {
	peak := 0.0
	var prices []float64
	for _, day := range days {
		for _, p := range day.Periods {
			hydrogen := p.Hydrogen
			for _, d := range p.Deliveries {
				hydrogen += d.Max
			}
			peak = max(peak, hydrogen+p.Follower.Throughput())
			for _, price := range p.Follower.LP.Cost[:alwaysFlows] {
				if price != 0 {
					prices = append(prices, math.Abs(price))
				}
			}
		}
	}
	units := Units{Power: powerOfTwo(peak / unitsPerPeak), Price: 1}
	if len(prices) > 0 {
		slices.Sort(prices)
		units.Price = powerOfTwo(prices[len(prices)/2])
	}
	return units
}

func powerOfTwo(v float64) float64 {
	if v <= 0 {
		return 1
	}
	return math.Exp2(math.Round(math.Log2(v)))
}

// Before returns the day and period whose levels period t of day d starts from.
func (in *Instance) Before(d, t int) (day, period int) {
	if t > 0 {
		return d, t - 1
	}
	if in.CarryOver {
		d = (d + len(in.Days) - 1) % len(in.Days)
	}
	return d, len(in.Days[d].Periods) - 1
}

// Schedule is the operator's decision. The microgrids' flows follow from it.
type Schedule struct {
	Battery, Electrolyser float64 // kW
	Days                  [][]Step
}

// Step is the operator's decision in one period. The levels are at its end, and above each store's floor.
type Step struct {
	Net                     float64 // the battery's intake: negative while it discharges
	Intake                  float64 // the electrolyser's
	Sale                    float64 // hydrogen to the outside market
	BatteryLevel, TankLevel float64
}

// Idle returns the schedule of a station that is not built.
func (in *Instance) Idle() *Schedule {
	s := &Schedule{Days: make([][]Step, len(in.Days))}
	for d, day := range in.Days {
		s.Days[d] = make([]Step, len(day.Periods))
	}
	return s
}
