package hessmodel

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hess-solver/hess/hessmodel/internal/model"
	"github.com/hess-solver/hess/internal/workers"
)

const (
	// powerTolerance is the share of the case's unit of power, plus the value itself, by which a flow may be
	// off. For a few megawatts of demand it is a few watts.
	powerTolerance = 4e-6
	// moneyTolerance is the relative error allowed in a reported figure.
	moneyTolerance = 1e-6
)

// Verify checks a plan against a case and returns what is wrong with it: a broken limit or balance, an
// answer that the microgrids could beat, or a figure that does not follow from the schedule. It checks that
// the bound and the gap agree with the profit, but only solving again can check the bound itself.
//
// The plan is checked under its own service, planning and sharing, which need not be the case's. Shapley shares
// are checked to make a whole, and to give the payments: only solving again can check their values.
func Verify(ctx context.Context, c *Case, p *Plan) (faults []string, err error) {
	if err := c.Validate(); err != nil {
		return nil, err
	}
	switch {
	case p == nil || p.Operator == nil || p.Capacity == nil || p.Microgrids == nil:
		return []string{"the plan lacks its operator, capacity or microgrids"}, nil
	case p.Schema != Schema:
		return []string{fmt.Sprintf("the plan has schema %d, but this release reads schema %d", p.Schema, Schema)}, nil
	case !slices.Contains([]Service{NoStation, Electric, Hybrid}, p.Service):
		return []string{fmt.Sprintf("the service %q is not none, electric or hybrid", p.Service)}, nil
	case !slices.Contains([]Planning{"", Leader, Joint}, p.Planning):
		return []string{fmt.Sprintf("the planning %q is neither leader nor joint", p.Planning)}, nil
	case !slices.Contains([]Sharing{SharingEqual, SharingShapley, SharingNone}, p.Sharing) && !p.predatesSettlement():
		return []string{fmt.Sprintf("the sharing %q is not equal, shapley or none", p.Sharing)}, nil
	}
	served := *c
	served.Service, served.Planning = p.Service, p.Planning
	if p.Planning != Joint && c.Planning == Joint { // a leader's prices have a rule of their own
		if fault, ok := errors.AsType[*InputError](served.Validate()); ok {
			return []string{"the case can have no leader's plan: " + fault.Error()}, nil
		}
	}
	threads := runtime.GOMAXPROCS(0)
	in := served.instance(threads)
	alone, err := served.standalone(ctx, in, threads)
	if errors.Is(err, ErrUnservable) {
		return []string{err.Error()}, nil
	} else if err != nil {
		return nil, err
	}
	if faults, err = served.faults(ctx, in, alone, p, threads); len(faults) > 0 || err != nil {
		return faults, err
	}
	// Solve takes the refusal from the same function, so only a plan from elsewhere needs this.
	a := &audit{Case: &served, in: in, plan: p}
	err = a.refusal(ctx, threads)
	return a.found, err
}

func (c *Case) faults(ctx context.Context, in *model.Instance, alone *ledger, p *Plan, threads int) ([]string, error) {
	whole := &audit{Case: c, in: in, plan: p}
	if whole.shape(); len(whole.found) > 0 {
		return whole.found, nil
	}
	whole.sizes()
	days := make([]*audit, len(in.Days))
	err := workers.New(threads).Each(len(days), func(d int) error {
		days[d] = &audit{Case: c, in: in, plan: p}
		for t := range in.Days[d].Periods {
			days[d].place = fmt.Sprintf("%s %s: ", in.Days[d].Name, startTime(&in.Days[d], t))
			days[d].station(d, t)
			if err := days[d].microgrids(ctx, d, t); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, day := range days {
		whole.found = append(whole.found, day.found...)
	}
	whole.figures(alone)
	return whole.found, nil
}

// audit collects the faults of a plan.
type audit struct {
	*Case
	in    *model.Instance
	plan  *Plan
	place string
	scale float64 // of the plan's sums of money
	found []string
}

func (a *audit) fault(format string, args ...any) {
	a.found = append(a.found, a.place+fmt.Sprintf(format, args...))
}

// within is written so that NaN fails.
func (a *audit) within(what string, v, lower, upper, tolerance float64) {
	switch {
	case v >= lower-tolerance && v <= upper+tolerance && !math.IsInf(v, 0):
	case lower == upper:
		a.fault("%s is %.10g, but must be %.10g", what, v, lower)
	default:
		a.fault("%s is %.10g, outside %.10g to %.10g", what, v, lower, upper)
	}
}

func (a *audit) power(what string, v, lower, upper float64) {
	a.within(what, v, lower, upper, powerTolerance*(a.in.Units.Power+math.Abs(v)/100))
}

func (a *audit) shape() {
	if len(a.plan.Days) != len(a.Days) || len(a.plan.Microgrids.Each) != len(a.Microgrids) {
		a.fault("the plan has %d days and %d microgrids, but the case has %d and %d",
			len(a.plan.Days), len(a.plan.Microgrids.Each), len(a.Days), len(a.Microgrids))
		return
	}
	for d, day := range a.plan.Days {
		want := &a.in.Days[d]
		if day.Name != want.Name || len(day.Periods) != len(want.Periods) {
			a.fault("day %d is %q with %d periods, but the case has %q with %d", d+1, day.Name, len(day.Periods), want.Name, len(want.Periods))
			continue
		}
		a.within("the weight of "+day.Name, day.Weight, want.Weight, want.Weight, moneyTolerance*want.Weight)
		for t, now := range day.Periods {
			if now.Time != startTime(want, t) {
				a.fault("%s: period %d starts at %q, but must at %s", day.Name, t+1, now.Time, startTime(want, t))
			}
			if !slices.EqualFunc(now.Microgrids, a.Microgrids, func(f Flows, m Microgrid) bool { return f.Name == m.Name }) {
				a.fault("%s %s: the microgrids are not the case's, in the case's order", day.Name, startTime(want, t))
			}
		}
	}
}

func (a *audit) sizes() {
	size := a.plan.Capacity
	want := a.capacity(size.BatteryKW, size.ElectrolyserKW)
	a.power("battery_kw", size.BatteryKW, a.in.Battery.Min, a.in.Battery.Max)
	a.power("electrolyser_kw", size.ElectrolyserKW, a.in.Electrolyser.Min, a.in.Electrolyser.Max)
	energy := func(what string, kWh, want, kW float64, device model.Size, chosen *float64) {
		switch {
		case device.Max == 0:
			a.power(what, kWh, 0, 0)
		case !device.FreeHours:
			a.power(what, kWh, want, want)
		case chosen != nil:
			a.power(what+", by its duration,", kWh, *chosen*kW, *chosen*kW)
		default:
			a.power(what, kWh, 0, math.Inf(1))
		}
	}
	durations := cmp.Or(a.plan.Durations, new(Durations))
	energy("battery_kwh", size.BatteryKWh, want.BatteryKWh, size.BatteryKW, a.in.Battery, durations.BatteryHours)
	energy("tank_kwh", size.TankKWh, want.TankKWh, size.ElectrolyserKW, a.in.Electrolyser, durations.TankHours)
	if a.plan.CarryOver != a.in.CarryOver {
		a.fault("carry_over is %t, but must be %t", a.plan.CarryOver, a.in.CarryOver)
	}
}

// room is what multiplies a device's model.Store.
func room(device model.Size, kW, kWh float64) float64 {
	if device.FreeHours {
		return kWh
	}
	return kW
}

func (a *audit) station(d, t int) {
	in, day, size := a.in, &a.in.Days[d], a.plan.Capacity
	dayBefore, periodBefore := in.Before(d, t)
	now, before := &a.plan.Days[d].Periods[t], &a.plan.Days[dayBefore].Periods[periodBefore]
	level := func(what string, v, previous, inflow float64, store model.Store, room float64) {
		a.power(what, v, store.Floor*room, (store.Floor+store.Usable)*room)
		a.power(what+", by its balance,", v, previous+day.Hours*inflow, previous+day.Hours*inflow)
	}
	a.power("charge", now.Charge, 0, size.BatteryKW)
	a.power("discharge", now.Discharge, 0, size.BatteryKW)
	a.power("the lesser of charge and discharge", min(now.Charge, now.Discharge), 0, 0)
	level("battery_level", now.BatteryLevel, before.BatteryLevel,
		now.Charge*in.ChargeEfficiency-now.Discharge/in.DischargeEfficiency, day.Battery, room(in.Battery, size.BatteryKW, size.BatteryKWh))
	a.power("electrolyser_in", now.ElectrolyserIn, 0, size.ElectrolyserKW)
	a.power("market_sale", now.MarketSale, 0, day.Periods[t].MarketLimit)
	delivered := now.MarketSale + day.Periods[t].Hydrogen
	if day.Periods[t].Deliveries != nil {
		for _, flows := range now.Microgrids {
			delivered += flows.HydrogenFromStation
		}
		a.power("the hydrogen that the tank delivers", delivered, 0, in.MaxDelivery)
	}
	level("tank_level", now.TankLevel, before.TankLevel,
		now.ElectrolyserIn*day.ElectrolyserEfficiency-delivered/in.TankEfficiency, in.Tank, room(in.Electrolyser, size.ElectrolyserKW, size.TankKWh))
}

func (a *audit) microgrids(ctx context.Context, d, t int) error {
	now, f := &a.plan.Days[d].Periods[t], a.in.Days[d].Periods[t].Follower
	x, rows := make([]float64, len(f.Payoff)), make([]float64, len(f.LP.RowLower))
	for g := range now.Microgrids {
		flows := &now.Microgrids[g]
		for flow, v := range flows.fields() {
			flow := model.Flow(flow)
			a.power(flows.Name+"'s "+flow.String(), *v, f.At(f.LP.ColLower, flow, g), f.At(f.LP.ColUpper, flow, g))
			j, found := f.Column(flow, g)
			if !found {
				continue
			}
			x[j] = *v
			index, value := f.LP.A.Column(j)
			for k, i := range index {
				rows[i] += value[k] * *v
			}
		}
		a.power("the lesser of "+flows.Name+"'s buy and sell", min(flows.Buy, flows.Sell), 0, 0)
		a.hydrogen(flows, valueAt(a.Days[d].Microgrids[g].Hydrogen, t), a.Microgrids[g].HydrogenMaxKW)
		for b := range model.Balance(model.Balances) {
			i := b.Row(g)
			a.power(flows.Name+"'s "+b.String()+" balance", rows[i], f.LP.RowLower[i], f.LP.RowLower[i])
		}
	}
	net := now.Charge - now.Discharge
	a.power("the microgrids' sell minus buy", rows[f.BusRow()], net, net)
	a.power("the sum of sell_to_electrolyser", rows[f.ElectrolyserRow()], now.ElectrolyserIn, now.ElectrolyserIn)
	if a.Planning == Joint && (a.Service != NoStation || a.HasDemandCharge()) || !finiteSum(x) || !finiteSum([]float64{net, now.ElectrolyserIn}) {
		return nil
	}
	return a.bestAnswer(ctx, f, floats.Dot(f.LP.Cost, x), net, now.ElectrolyserIn)
}

func (a *audit) hydrogen(flows *Flows, demand, limit float64) {
	a.power(flows.Name+"'s hydrogen", flows.Hydrogen, demand, demand)
	var least, most float64
	switch {
	case a.suppliesAllHydrogen():
		a.power(flows.Name+"'s hydrogen demand", demand, 0, limit)
		least, most = demand, demand
	case a.Service == Hybrid:
		most = min(demand, limit)
	}
	if !a.plan.predatesSettlement() {
		a.power(flows.Name+"'s hydrogen_from_station", flows.HydrogenFromStation, least, most)
	}
}

func finiteSum(values []float64) bool { return floats.Norm(values, 1) < math.MaxFloat32 }

// bestAnswer checks that no answer to the station's volumes is cheaper than the plan's.
func (a *audit) bestAnswer(ctx context.Context, f *model.Follower, cost, net, intake float64) error {
	units := a.in.Units
	r, err := model.NewResponder(f.In(units))
	if err != nil {
		return err
	}
	volume := model.Exactly
	if a.in.Voluntary {
		volume = model.UpTo
	}
	if err := r.LeastCost(ctx, volume(net/units.Power), volume(intake/units.Power)); errors.Is(err, model.ErrNoAnswer) {
		a.fault("the microgrids cannot balance at the station's volumes")
		return nil
	} else if err != nil {
		return err
	}
	least := r.Last.Objective() * units.Power * units.Price
	if cost > least+powerTolerance*(4*units.Power*units.Price+math.Abs(least)/100) {
		a.fault("the microgrids pay %.10g an hour, but their best answer costs %.10g", cost, least)
	}
	return nil
}
