package hessmodel

import (
	"context"
	"errors"
	"fmt"

	"github.com/hess-solver/hess/hessmodel/internal/joint"
	"github.com/hess-solver/hess/hessmodel/internal/model"
	"github.com/hess-solver/hess/internal/workers"
)

// standalone returns the microgrids' accounts without a station.
func (c *Case) standalone(ctx context.Context, in *model.Instance, threads int) (*ledger, error) {
	days, err := c.daysAlone(ctx, in, threads)
	if errors.Is(err, model.ErrNoAnswer) {
		return nil, ErrUnservable
	} else if err != nil {
		return nil, err
	}
	alone := *c
	alone.Service = NoStation
	l := alone.ledger(in, days)
	if c.Service == NoStation {
		l.schedule = days
	}
	return l, nil
}

// daysAlone returns the microgrids' cheapest schedule without a station. Only a demand charge ties its periods together.
func (c *Case) daysAlone(ctx context.Context, in *model.Instance, threads int) ([]DayPlan, error) {
	if !c.HasDemandCharge() {
		return c.dayPlans(ctx, in, in.Idle(), NoStation, threads)
	}
	flows, err := joint.Alone(ctx, in, threads)
	if err != nil {
		return nil, err
	}
	days := make([]DayPlan, len(in.Days))
	for d, day := range in.Days {
		days[d] = DayPlan{Name: day.Name, Weight: day.Weight}
		for t, x := range flows[d] {
			days[d].Periods = append(days[d].Periods, c.periodPlan(in, d, t, model.Step{}, x, 0, 0))
		}
	}
	return days, nil
}

// dayPlans adds the microgrids' answers to a schedule.
func (c *Case) dayPlans(ctx context.Context, in *model.Instance, s *model.Schedule, service Service, threads int) ([]DayPlan, error) {
	days := make([]DayPlan, len(in.Days))
	err := workers.New(threads).Each(len(days), func(d int) error {
		day := &in.Days[d]
		days[d] = DayPlan{Name: day.Name, Weight: day.Weight, Periods: make([]PeriodPlan, len(day.Periods))}
		for t, step := range s.Days[d] {
			follower := day.Periods[t].Follower
			if service == NoStation {
				follower = day.Periods[t].Alone
			}
			x, err := follower.Answer(ctx, in.Units, step.Net, step.Intake)
			if err != nil {
				return fmt.Errorf("%s %s: %w", day.Name, startTime(day, t), err)
			}
			now := c.periodPlan(in, d, t, step, x, s.Battery, s.Electrolyser)
			if service == Hybrid {
				for g := range now.Microgrids {
					now.Microgrids[g].HydrogenFromStation = now.Microgrids[g].Hydrogen
				}
			}
			days[d].Periods[t] = now
		}
		return nil
	})
	return days, err
}

// periodPlan writes the station's step and the follower's flows x. The rooms multiply the instance's stores.
func (c *Case) periodPlan(in *model.Instance, d, t int, step model.Step, x []float64, batteryRoom, tankRoom float64) PeriodPlan {
	day := &in.Days[d]
	now := PeriodPlan{
		Time: startTime(day, t), Charge: max(step.Net, 0), Discharge: max(-step.Net, 0),
		ElectrolyserIn: step.Intake, MarketSale: step.Sale,
		BatteryLevel: step.BatteryLevel + day.Battery.Floor*batteryRoom, TankLevel: step.TankLevel + in.Tank.Floor*tankRoom,
		Microgrids: make([]Flows, len(c.Microgrids)),
	}
	for g, m := range c.Microgrids {
		flows := &now.Microgrids[g]
		flows.Name, flows.Hydrogen = m.Name, valueAt(c.Days[d].Microgrids[g].Hydrogen, t)
		for flow, field := range flows.fields() {
			*field = day.Periods[t].Follower.At(x, model.Flow(flow), g)
		}
	}
	return now
}

// refusal adds up what the microgrids would decline of a leader's schedule.
func refusal(ctx context.Context, in *model.Instance, days []DayPlan, threads int) (*Refusal, error) {
	each := make([]Refusal, len(days))
	err := workers.New(threads).Each(len(days), func(d int) error {
		day := &in.Days[d]
		for t, now := range days[d].Periods {
			refused, err := day.Periods[t].Follower.Refused(ctx, in.Units, now.Charge-now.Discharge, now.ElectrolyserIn)
			if err != nil {
				return fmt.Errorf("%s %s: %w", day.Name, startTime(day, t), err)
			}
			each[d].TradedKWh += day.Weight * day.Hours * (now.Charge + now.Discharge + now.ElectrolyserIn)
			each[d].RefusedKWh += day.Weight * day.Hours * refused
		}
		return nil
	})
	sum := new(Refusal)
	for _, day := range each {
		sum.TradedKWh, sum.RefusedKWh = sum.TradedKWh+day.TradedKWh, sum.RefusedKWh+day.RefusedKWh
	}
	sum.Share = shareOf(sum.RefusedKWh, sum.TradedKWh)
	return sum, err
}

// fields lists the flows by model.Flow.
func (f *Flows) fields() [model.Flows]*float64 {
	return [...]*float64{
		model.Turbine: &f.Turbine, model.Boiler: &f.Boiler, model.Exchanger: &f.Exchanger,
		model.AbsorptionChiller: &f.AbsorptionChiller, model.ElectricChiller: &f.ElectricChiller, model.Grid: &f.Grid,
		model.Buy: &f.Buy, model.Sell: &f.Sell, model.SellToElectrolyser: &f.SellToElectrolyser, model.Curtailed: &f.Curtailed,
		model.Export: &f.Export,
	}
}

// startTime is when a period starts, as HH:MM.
func startTime(day *model.Day, t int) string {
	return formatHour(float64(t) * day.Hours)
}
