// Package joint finds the plan that is best for the operator and the microgrids together, and divides its gain.
//
// Posted prices only move money among the parties, so what they pay together is an LP. With c and p a period's
// costs and payoffs in model.Follower, and w the hours that the period stands for, it is
//
//	min  Σ sizes·(capital + upkeep) + Σ_t w_t·((c − p)·x_t + wear·discharge_t − hydrogen sold and saved_t) + Σ peaks·charge
//
// over the follower's rows in every period, the stores' balances, and the limits that the sizes set.
//
//	the LP                 lp.go
//	demand charges         peaks.go
//	the battery's state    solve.go
//	the choice among ties  face.go
//	Shapley values         shapley.go
package joint

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/hess-solver/hess/hessmodel/internal/model"
	"github.com/hess-solver/hess/milp"
)

// scale is what an LP counts in. Its money is what a unit of power earns at the unit price in so many hours.
type scale struct {
	model.Units
	hours float64
}

func (s scale) money() float64 { return s.Power * s.Price * s.hours }

// solverScale makes most flows and costs about 1.
func solverScale(in *model.Instance) scale {
	hours, periods := 0.0, 0
	for _, day := range in.Days {
		hours, periods = hours+day.Weight*day.Hours*float64(len(day.Periods)), periods+len(day.Periods)
	}
	return scale{in.Units, hours / float64(periods)}
}

// device holds the columns of a device's sizes. Its model.Store is per unit of room, which is kW unless the
// hours are free.
type device struct{ kW, room milp.Var }

// period holds the columns of one period.
type period struct {
	model.Trades
	name     string
	follower *model.Follower // in the LP's units

	sale                    milp.Var
	batteryLevel, tankLevel milp.Var // above each store's floor
	flows                   []milp.Var
	deliveries              []milp.Var // by microgrid, where the instance has them
	charging                *milp.Var  // the battery's state bit, once it has one
}

// lp writes an instance's LP, and remembers its columns. It minimises minus the gain.
type lp struct {
	milp.Builder
	in *model.Instance
	scale
	labels []string // the microgrids'; without them nothing gets a name

	battery, electrolyser device
	periods               []*period // of all days, in order
	objective             []milp.Term
}

func newLP(in *model.Instance, standaloneCost float64, s scale, labels []string) *lp {
	m := &lp{in: in, scale: s, labels: labels}
	m.battery = m.addDevice(in.Battery, "battery_kw", "battery_kwh")
	m.electrolyser = m.addDevice(in.Electrolyser, "electrolyser_kw", "tank_kwh")
	days, fixedCost := make([][]*period, len(in.Days)), 0.0
	for d, day := range in.Days {
		for t, source := range day.Periods {
			days[d] = append(days[d], m.addPeriod(d, t))
			fixedCost += day.Weight * day.Hours * source.FixedCost
		}
		m.periods = append(m.periods, days[d]...)
	}
	for d := range days {
		for t, p := range days[d] {
			day, before := in.Before(d, t)
			m.addBalances(p, days[day][before], &in.Days[d], &in.Days[day])
		}
	}
	for k := range in.Months {
		m.addPeaks(k, days)
	}
	m.Minimize(m.objective...)
	m.SetOffset((fixedCost - standaloneCost) / m.money())
	return m
}

// name returns the name of a period's row or column.
func (m *lp) name(p *period, what string) string {
	if m.labels == nil {
		return ""
	}
	return p.name + what
}

// ownName returns the name of a microgrid's row or column.
func (m *lp) ownName(p *period, g int, what string) string {
	if m.labels == nil {
		return ""
	}
	return p.name + m.labels[g] + "." + what
}

func (m *lp) addDevice(size model.Size, kW, kWh string) device {
	d := device{kW: m.Continuous(kW, size.Min/m.Power, size.Max/m.Power)}
	d.room = d.kW
	m.objective = append(m.objective, d.kW.Times(size.Cost*m.Power/m.money()))
	if size.FreeHours && size.Max > 0 {
		d.room = m.Continuous(kWh, 0, math.Inf(1))
		m.objective = append(m.objective, d.room.Times(size.CostPerKWh*m.Power/m.money()))
	}
	return d
}

func (m *lp) addPeriod(d, t int) *period {
	in, day := m.in, &m.in.Days[d]
	source, weight := &day.Periods[t], day.Weight*day.Hours/m.hours
	p := &period{name: fmt.Sprintf("d%d.t%d.", d+1, t+1), follower: source.Follower.In(m.Units)}
	column := func(name string, most, price float64) milp.Var {
		v := m.Continuous(name, 0, most/m.Power)
		if price != 0 {
			m.objective = append(m.objective, v.Times(weight*price/m.Price))
		}
		return v
	}
	unlimited := math.Inf(1)
	p.Charge, p.Discharge = column(m.name(p, "charge"), unlimited, 0), column(m.name(p, "discharge"), unlimited, in.Wear)
	p.Intake = column(m.name(p, "electrolyser_in"), unlimited, 0)
	p.sale = column(m.name(p, "market_sale"), source.MarketLimit, -source.Rates.HydrogenToMarket)
	p.batteryLevel = column(m.name(p, "battery_above_minimum"), unlimited, 0)
	p.tankLevel = column(m.name(p, "tank_above_minimum"), unlimited, 0)
	most := source.MarketLimit
	for g, delivery := range source.Deliveries {
		p.deliveries = append(p.deliveries, column(m.ownName(p, g, "hydrogen_from_station"), delivery.Max, -delivery.Saving))
		most += delivery.Max
	}
	m.addFollower(p, weight)

	m.AtMost(m.name(p, "battery_power"), 0, p.Charge.Times(1), p.Discharge.Times(1), m.battery.kW.Times(-1))
	m.AtMost(m.name(p, "electrolyser_power"), 0, p.Intake.Times(1), m.electrolyser.kW.Times(-1))
	m.AtMost(m.name(p, "battery_capacity"), 0, p.batteryLevel.Times(1), m.battery.room.Times(-day.Battery.Usable))
	m.AtMost(m.name(p, "tank_capacity"), 0, p.tankLevel.Times(1), m.electrolyser.room.Times(-in.Tank.Usable))
	if most > in.MaxDelivery {
		m.AtMost(m.name(p, "max_delivery"), in.MaxDelivery/m.Power, p.delivered(1)...)
	}
	return p
}

func (m *lp) addFollower(p *period, weight float64) {
	f := p.follower
	columnName, rowName := func(int) string { return "" }, func(int) string { return "" }
	if m.labels != nil {
		columnName = func(j int) string { return p.name + model.ColumnName(m.labels, j) }
		rowName = func(i int) string { return p.name + f.RowName(m.labels, i) + "_balance" }
	}
	p.flows = f.AddTo(&m.Builder, p.Trades, columnName, rowName)
	for j, flow := range p.flows {
		if cost := f.OutsideCost(j); cost != 0 {
			m.objective = append(m.objective, flow.Times(weight*cost))
		}
	}
}

// delivered returns the hydrogen that leaves the tank, times a factor.
func (p *period) delivered(factor float64) []milp.Term {
	terms := []milp.Term{p.sale.Times(factor)}
	for _, v := range p.deliveries {
		terms = append(terms, v.Times(factor))
	}
	return terms
}

// addBalances ties a period's levels to those before it. As the battery fades from one day to the next, so does
// its floor, and the energy that was under it lies above.
func (m *lp) addBalances(p, before *period, day, dayBefore *model.Day) {
	in, hours := m.in, day.Hours
	m.Equal(m.name(p, "battery_balance"), 0, p.batteryLevel.Times(1), before.batteryLevel.Times(-1),
		m.battery.room.Times(day.Battery.Floor-dayBefore.Battery.Floor),
		p.Charge.Times(-hours*in.ChargeEfficiency), p.Discharge.Times(hours/in.DischargeEfficiency))
	m.Equal(m.name(p, "tank_balance"), 0, append(p.delivered(hours/in.TankEfficiency),
		p.tankLevel.Times(1), before.tankLevel.Times(-1), p.Intake.Times(-hours*day.ElectrolyserEfficiency))...)
}

// addStateBit keeps the battery from charging and discharging at once in a period. The bit is 1 while it may charge.
func (m *lp) addStateBit(ctx context.Context, p *period) error {
	// The follower's own solver needs its numbers near 1, whatever this LP counts in.
	toSolver := model.Units{Power: m.in.Units.Power / m.Power, Price: m.in.Units.Price / m.Price}
	reach, err := p.follower.In(toSolver).BatteryReach(ctx)
	if err != nil && !errors.Is(err, model.ErrNoAnswer) { // then the period's own rows leave no plan, whatever the bit
		return err
	}
	largest := m.in.Battery.Max / m.Power
	in, out := min(reach.Upper*toSolver.Power, largest), min(-reach.Lower*toSolver.Power, largest)
	bit := m.Binary(m.name(p, "charging"))
	m.AtMost(m.name(p, "charging.switch"), 0, p.Charge.Times(1), bit.Times(-in))
	m.AtMost(m.name(p, "discharging.switch"), out, p.Discharge.Times(1), bit.Times(out))
	p.charging = &bit
	return nil
}

// Problem returns the joint plan as a model for any solver, in kW and the case's currency, with names made from
// those of the microgrids. It minimises minus the gain. It is an LP unless the battery gets its state bits.
func Problem(ctx context.Context, in *model.Instance, standaloneCost float64, microgrids []string, stateBits bool) (*milp.Problem, error) {
	m := newLP(in, standaloneCost, scale{model.Units{Power: 1, Price: 1}, 1}, model.Labels(microgrids))
	if stateBits {
		for _, p := range m.periods {
			if err := m.addStateBit(ctx, p); err != nil {
				return nil, err
			}
		}
	}
	problem, err := m.Problem()
	if err != nil {
		return nil, fmt.Errorf("writing the joint model: %w", err)
	}
	problem.Name = "hess_joint"
	return problem, nil
}

// Schedule is every party's decision, in kW and kWh.
type Schedule struct {
	// Schedule holds the station's, with each store's levels above its floor.
	*model.Schedule
	// BatteryRoom and TankRoom are what each model.Store is to be multiplied by.
	BatteryRoom, TankRoom float64
	Dispatch              [][]Dispatch // by day and period
}

// Dispatch is what the microgrids do in one period.
type Dispatch struct {
	Flows      []float64 // by the follower's column
	Deliveries []float64 // as in model.Period
}

// kW reads a column of a point, within its bounds.
func (m *lp) kW(problem *milp.Problem, x []float64, v milp.Var) float64 {
	return max(problem.ColLower[v], min(model.Snap(x[v]), problem.ColUpper[v])) * m.Power
}

func (m *lp) eachKW(problem *milp.Problem, x []float64, columns []milp.Var) []float64 {
	values := make([]float64, len(columns))
	for i, v := range columns {
		values[i] = m.kW(problem, x, v)
	}
	return values
}

// schedule reads a point of the LP, which keeps the battery's state bits.
func (m *lp) schedule(problem *milp.Problem, x []float64) *Schedule {
	kW := func(v milp.Var) float64 { return m.kW(problem, x, v) }
	s := &Schedule{Schedule: m.in.Idle(), BatteryRoom: kW(m.battery.room), TankRoom: kW(m.electrolyser.room)}
	s.Battery, s.Electrolyser = kW(m.battery.kW), kW(m.electrolyser.kW)
	rest := m.periods
	for _, steps := range s.Days {
		dispatch := make([]Dispatch, len(steps))
		for t, p := range rest[:len(steps)] {
			steps[t] = model.Step{
				Net: kW(p.Charge) - kW(p.Discharge), Intake: kW(p.Intake), Sale: kW(p.sale),
				BatteryLevel: kW(p.batteryLevel), TankLevel: kW(p.tankLevel),
			}
			dispatch[t] = Dispatch{Flows: m.eachKW(problem, x, p.flows), Deliveries: m.eachKW(problem, x, p.deliveries)}
			p.follower.NetTrades(dispatch[t].Flows)
		}
		s.Dispatch, rest = append(s.Dispatch, dispatch), rest[len(steps):]
	}
	return s
}
