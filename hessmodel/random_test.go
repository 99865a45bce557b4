package hessmodel

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hess-solver/hess/hessmodel/profile"
)

var randomCases = flag.Int("cases", 150, "how many random cases to plan")

// randomCase draws a small synthetic case. One seed gives the same case in any units of price and power.
func randomCase(seed uint64, price, power float64) *Case {
	rng := rand.New(rand.NewPCG(seed, 1))
	pick := func(values ...float64) float64 { return values[rng.IntN(len(values))] }
	c := NewCase()
	c.Service = []Service{Electric, Hybrid, Hybrid}[rng.IntN(3)]
	c.Curtailment = []Curtailment{CurtailmentAllowed, CurtailmentAllowed, CurtailmentForbidden}[rng.IntN(3)]
	c.Trades = []Trades{Contracted, Contracted, Voluntary}[rng.IntN(3)]
	c.MinSaving = []*float64{nil, new(0.0), new(0.01), new(0.06)}[rng.IntN(4)]
	c.DiscountRate, c.RenewableScale, c.Prices.ServiceFee.Flat = pick(0, 0.05), pick(0, 0.6, 1, 1), pick(0, 0.05)
	b, e, k := &c.Station.Battery, &c.Station.Electrolyser, &c.Station.Tank
	b.CostPerKWh, b.Hours, b.FadePerYear, b.ChargeEfficiency = pick(200, 700, 1897), pick(2.6658, 6, 12), pick(0, 0.03), pick(0.95, 1)
	b.MaxKW, e.MaxKW, k.Hours, e.FadePerYear = pick(0, 500, 1e6, 1e6, 1e6), pick(0, 900, 1e6, 1e6, 1e6), pick(0, 4, 10), pick(0, 0.01)
	b.MinKW, e.MinKW = min(pick(0, 0, 500), b.MaxKW), min(pick(0, 0, 900), e.MaxKW)
	for g := range 1 + rng.IntN(3) {
		m := NewMicrogrid(fmt.Sprint("mg", g))
		m.DistanceKm, m.StationMaxKW, m.Turbine.MinKW = pick(0, 30), pick(900, 4000), pick(0, 0, 20)
		c.Microgrids = append(c.Microgrids, m)
	}
	periods, hydrogen := int(pick(1, 3, 4, 4, 6)), pick(0, 100)*min(e.MaxKW, 1)
	series := func(least, most float64) []float64 {
		values := make([]float64, periods)
		for t := range values {
			values[t] = power * math.Round(least+(most-least)*rng.Float64())
		}
		return values
	}
	for d := range 1 + rng.IntN(2) {
		day := profile.Day{Name: fmt.Sprint("day", d), Weight: pick(1, 100, 182), MarketHydrogen: series(0, pick(0, 500))}
		for range c.Microgrids {
			day.Microgrids = append(day.Microgrids, profile.Microgrid{
				Load: series(500, 1800), Cool: series(0, 500), Heat: series(50, 500), Hydrogen: series(0, hydrogen), Wind: series(0, pick(0, 2500)),
			})
		}
		c.Days = append(c.Days, day)
	}
	rescale(c, price, power)
	return c
}

func rescale(c *Case, price, power float64) {
	p, s := &c.Prices, &c.Station
	for _, tariff := range []*Tariff{
		&p.Grid, &p.StationSells, &p.StationBuys, &p.ElectrolyserBuys, &p.ServiceFee,
		&p.HydrogenToMicrogrids, &p.HydrogenToMarket, &p.HydrogenFromMarket,
	} {
		tariff.Flat *= price
		for band := range tariff.ByBand {
			tariff.ByBand[band] *= price
		}
	}
	for _, v := range []*float64{
		&c.Gas.PricePerM3, &s.Battery.CostPerKW, &s.Battery.CostPerKWh, &s.Battery.UpkeepPerKWYear, &s.Electrolyser.CostPerKW,
		&s.Electrolyser.UpkeepPerKWYear, &s.Tank.CostPerKWh, &s.Tank.UpkeepPerKWhYear, &s.Trucking.CostPerKg, &s.Trucking.CostPerKgKm,
	} {
		*v *= price
	}
	limits := []*float64{&s.Battery.MinKW, &s.Battery.MaxKW, &s.Electrolyser.MinKW, &s.Electrolyser.MaxKW, &s.Tank.MaxDeliveryKW}
	for g := range c.Microgrids {
		m := &c.Microgrids[g]
		limits = append(limits, &m.GridMaxKW, &m.StationMaxKW, &m.ElectrolyserMaxKW, &m.HydrogenMaxKW, &m.Turbine.MinKW, &m.Turbine.MaxKW,
			&m.Boiler.MaxKW, &m.Exchanger.MaxKW, &m.AbsorptionChiller.MaxKW, &m.ElectricChiller.MaxKW)
	}
	for _, v := range limits {
		*v *= power
	}
}

// Solve verifies its own plans. Here they must also agree across units, which they reach by different pivots.
func TestRandomCasesPlanInAnyUnits(t *testing.T) {
	count, planned := *randomCases, 0
	if testing.Short() {
		count = 12
	}
	for seed := range uint64(count) {
		base, baseErr := Solve(t.Context(), randomCase(seed, 1, 1), Settings{Gap: 1e-5, SkipDiagnosis: true})
		if baseErr != nil && !errors.Is(baseErr, ErrInfeasible) {
			t.Fatalf("seed %d: %v", seed, baseErr)
		}
		for _, unit := range [][2]float64{{0.01, 1}, {1000, 1}, {1, 0.01}, {1, 100}} {
			plan, err := Solve(t.Context(), randomCase(seed, unit[0], unit[1]), Settings{Gap: 1e-5, SkipDiagnosis: true})
			if !errors.Is(err, baseErr) {
				t.Fatalf("seed %d in the units %v: the error is %v, want %v", seed, unit, err, baseErr)
			}
			if err != nil {
				continue
			}
			got, want, factor := plan.Operator, base.Operator, unit[0]*unit[1]
			rounding := 1e-8 * base.Microgrids.StandaloneCost
			if plan.Status != Optimal || got.Profit/factor > want.ProfitBound+rounding || got.ProfitBound/factor < want.Profit-rounding {
				t.Fatalf("seed %d in the units %v: %s between %v and %v, want between %v and %v",
					seed, unit, plan.Status, got.Profit/factor, got.ProfitBound/factor, want.Profit, want.ProfitBound)
			}
			planned++
		}
	}
	if planned < 2*count {
		t.Errorf("only %d of %d cases had a plan", planned, 4*count)
	}
}
