package hessmodel

import (
	"context"
	"errors"
	"fmt"

	"github.com/hess-solver/hess/hessmodel/internal/model"
	"github.com/hess-solver/hess/internal/workers"
)

// standalone returns the microgrids' accounts without a station.
func (c *Case) standalone(ctx context.Context, in *model.Instance, threads int) (*ledger, error) {
	days, err := c.dayPlans(ctx, in, in.Idle(), NoStation, threads)
	if errors.Is(err, model.ErrNoAnswer) {
		return nil, ErrUnservable
	} else if err != nil {
		return nil, err
	}
	return c.ledger(in, NoStation, days), nil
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
			now := PeriodPlan{
				Time: startTime(day, t), Charge: max(step.Net, 0), Discharge: max(-step.Net, 0),
				ElectrolyserIn: step.Intake, MarketSale: step.Sale,
				BatteryLevel: step.BatteryLevel + day.Battery.Floor*s.Battery, TankLevel: step.TankLevel + in.Tank.Floor*s.Electrolyser,
				Microgrids: make([]Flows, len(c.Microgrids)),
			}
			for g, m := range c.Microgrids {
				flows := &now.Microgrids[g]
				flows.Name, flows.Hydrogen = m.Name, valueAt(c.Days[d].Microgrids[g].Hydrogen, t)
				for flow, field := range flows.fields() {
					*field = x[model.Flow(flow).Column(g)]
				}
			}
			days[d].Periods[t] = now
		}
		return nil
	})
	return days, err
}

// fields lists the flows by model.Flow.
func (f *Flows) fields() [model.Flows]*float64 {
	return [...]*float64{
		model.Turbine: &f.Turbine, model.Boiler: &f.Boiler, model.Exchanger: &f.Exchanger,
		model.AbsorptionChiller: &f.AbsorptionChiller, model.ElectricChiller: &f.ElectricChiller, model.Grid: &f.Grid,
		model.Buy: &f.Buy, model.Sell: &f.Sell, model.SellToElectrolyser: &f.SellToElectrolyser, model.Curtailed: &f.Curtailed,
	}
}

// startTime is when a period starts, as HH:MM.
func startTime(day *model.Day, t int) string {
	return formatHour(float64(t) * day.Hours)
}
