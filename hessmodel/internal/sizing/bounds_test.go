package sizing

import (
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hess-solver/hess/bnb"
	"github.com/hess-solver/hess/hessmodel/internal/kkt"
	"github.com/hess-solver/hess/hessmodel/internal/model"
	"github.com/hess-solver/hess/hessmodel/internal/station"
	"github.com/hess-solver/hess/internal/workers"
	"github.com/hess-solver/hess/milp"
)

var trials = flag.Int("cases", 60, "how many random instances to bound")

// randomInstance draws a synthetic instance whose flows and prices are near 1. Each day has a cheap and a dear band of
// some periods.
func randomInstance(rng *rand.Rand, days, band int) *model.Instance {
	pick := func(values ...float64) float64 { return values[rng.IntN(len(values))] }
	hybrid := pick(0, 1, 1)
	in := &model.Instance{
		Battery:          model.Size{Max: pick(3-3*hybrid, 3, 3), Cost: pick(0.5, 3)},
		Electrolyser:     model.Size{Max: 2 * hybrid, Cost: pick(1, 4)},
		ChargeEfficiency: 0.95, DischargeEfficiency: 0.9, Tank: model.Store{Usable: pick(3, 12)}, TankEfficiency: 0.99, MaxDelivery: 4,
		Wear: pick(0, 0.03), Voluntary: rng.IntN(8) == 0, AllowedCost: pick(math.Inf(1), 25, 32) * float64(days), Units: model.Units{Power: 1, Price: 1},
	}
	for range days {
		day := model.Day{Weight: pick(0.8, 1), Hours: 12 / float64(band), Battery: model.Store{Usable: pick(5, 9)}, ElectrolyserEfficiency: 0.8}
		for t := range 2 * band {
			grid := [...]float64{0.37, 1.2}[t/band]
			rates := model.Rates{Grid: grid, StationSells: grid, StationBuys: 0.5 * grid, ElectrolyserBuys: 0.7 * grid, ServiceFee: 0.02, HydrogenToMarket: 1.4}
			sites := make([]model.Site, 2)
			for g := range sites {
				wind := float64(g) * (1 + 1.5*rng.Float64())
				sites[g] = model.Site{
					Load: 0.7 + rng.Float64(), Renewable: wind, TurbineEfficiency: 1, BoilerEfficiency: 1, ExchangerEfficiency: 1, AbsorptionCOP: 1, ElectricCOP: 1,
					Upper: [model.Flows]float64{model.Grid: 4, model.Buy: 4, model.Sell: 4, model.SellToElectrolyser: 4 * hybrid, model.Curtailed: wind},
				}
			}
			day.Periods = append(day.Periods, model.Period{
				Rates: rates, Follower: model.NewFollower(sites, rates, 0.35), Hydrogen: hybrid * 0.2 * rng.Float64(), MarketLimit: hybrid * rng.Float64(),
			})
		}
		in.Days = append(in.Days, day)
	}
	return in
}

// randomBox narrows an instance's sizes at random, and returns its root box.
func randomBox(t *testing.T, rng *rand.Rand, in *model.Instance) *box {
	t.Helper()
	for _, size := range []*model.Size{&in.Battery, &in.Electrolyser} {
		size.Max *= 0.2 + 0.8*rng.Float64()
		size.Min = size.Max * [...]float64{0, 0.6, 0.8, 1}[rng.IntN(4)]
	}
	pool := workers.New(1)
	p, err := station.New(t.Context(), in, station.Objective{ProfitWeight: 1, CostWeight: 0.3 * float64(rng.IntN(2))}, pool, nil)
	if err != nil {
		t.Fatal(err)
	}
	return newBox(decomposition{p, pool}, p.Whole)
}

// kktOptimum solves the KKT model, which shares neither the cells nor any row with the relaxation.
func kktOptimum(t *testing.T, p *station.Problem) float64 {
	t.Helper()
	m, err := kkt.Build(p.Instance, kkt.Settings{Microgrids: []string{"a", "b"}, Units: p.Units, CostWeight: p.CostWeight})
	if err != nil {
		t.Fatal(err)
	}
	r, err := bnb.Solve(t.Context(), m.Problem, bnb.Settings{Gap: 1e-8})
	switch {
	case err == nil && r.Status == milp.Infeasible:
		return math.Inf(-1)
	case err != nil || r.Status != milp.Optimal:
		t.Fatalf("the KKT model ended with %+v and %v", r, err)
	}
	return -r.Objective * m.Money() / p.Money
}

// jointOptimum returns the bound of the box's joint tree, once that is exhausted.
func jointOptimum(t *testing.T, b *box) float64 {
	t.Helper()
	joint, err := newJointTree(b.part(b.Box))
	optimum := math.Inf(-1)
	if err == nil {
		optimum, err = joint.grow(t.Context(), noIncumbent(), math.MaxInt)
	}
	if err != nil && !errors.Is(err, errEmpty) {
		t.Fatal(err)
	}
	return optimum
}

func noIncumbent() target { return (&incumbent{}).target() }

// cutAtRandom cuts each day in two anywhere, and at any prices.
func cutAtRandom(b *box, rng *rand.Rand) {
	var spans []station.Span
	for _, day := range b.problem.WholeDays() {
		first, length := rng.IntN(day.Periods), 1+rng.IntN(day.Periods-1)
		one, other := station.Sizes{rng.Float64(), rng.Float64()}, station.Sizes{rng.Float64(), rng.Float64()}
		spans = append(spans,
			station.Span{Day: day.Day, First: first, Periods: length, Enter: one, Leave: other},
			station.Span{Day: day.Day, First: (first + length) % day.Periods, Periods: day.Periods - length, Enter: other, Leave: one})
	}
	b.replaceSpans(spans, make([]station.Prices, len(spans)))
}

// checkBounds runs the relaxation and the trees on whole days, on the spans that the search would cut, and on random
// ones. It reports whether the search would cut any.
func checkBounds(t *testing.T, rng *rand.Rand, whole *box, optimum float64) (cut bool) {
	t.Helper()
	target := target{objective: optimum - 1, cutoff: optimum - 1, gap: 1e-3}
	check := func(who string, bound float64, err error) {
		t.Helper()
		if err != nil || bound < optimum-sameValue*(1+math.Abs(optimum)) {
			t.Fatalf("%s gave %v and the error %v, but a plan reaches %v", who, bound, err, optimum)
		}
	}
	relax := func(b *box) (*spanLPs, [][]float64) {
		lps := newSpanLPs(b)
		duals, err := solveRelaxation(t.Context(), b, lps, target)
		check("the relaxation", b.bound, err)
		return lps, duals
	}
	suggested, random := whole.part(whole.Box), whole.part(whole.Box)
	cut = suggested.cutDays(relax(suggested))
	cutAtRandom(random, rng)
	for _, b := range []*box{whole, suggested, random} {
		for joined := true; joined; {
			lps, _ := relax(b)
			trees, err := newSpanTrees(b, lps)
			for round := 0; round < 2 && err == nil; round++ {
				var bound float64
				if _, err = trees.updatePrices(t.Context(), target); err == nil {
					bound, err = trees.grow(t.Context(), target, 100_000)
					check("the spans' trees", bound, err)
				}
			}
			check("starting the trees", b.bound, err)
			joined = trees.joinSpans()
		}
	}
	return cut
}

func TestBoundsAgreeWithTheKKTModel(t *testing.T) {
	count, feasible, cut := uint64(*trials/5), 0, 0 // the KKT model is slow
	for seed := range count {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 11))
			b := randomBox(t, rng, randomInstance(rng, 1, 3))
			want := kktOptimum(t, b.problem)
			if got := jointOptimum(t, b); got != want && !(math.Abs(got-want) <= 1e-5*(1+math.Abs(want))) {
				t.Fatalf("the joint tree ends at %v, and the KKT model at %v", got, want)
			}
			if !math.IsInf(want, -1) {
				if feasible++; checkBounds(t, rng, b, want) {
					cut++
				}
			}
		})
	}
	if feasible < int(count/2) || cut < int(count/10) {
		t.Errorf("only %d of %d trials were feasible, and %d cut", feasible, count, cut)
	}
}

// These are too large for the KKT model, so the joint tree, which the test above has checked, gives the optimum.
func TestNoBoundCutsOffTheOptimumOfSeveralDays(t *testing.T) {
	count, feasible := uint64(*trials), 0
	for seed := range count {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			rng := rand.New(rand.NewPCG(seed, 12))
			b := randomBox(t, rng, randomInstance(rng, 2, 4))
			if optimum := jointOptimum(t, b); !math.IsInf(optimum, -1) {
				feasible++
				checkBounds(t, rng, b, optimum)
			}
		})
	}
	if feasible < int(count/2) {
		t.Errorf("only %d of %d trials were feasible", feasible, count)
	}
}

func TestAPlanAtFixedSizesKeepsTheFloorAndIsNearlyBest(t *testing.T) {
	planned, binding := 0, 0
	for seed := range uint64(12) {
		rng := rand.New(rand.NewPCG(seed, 13))
		root := randomBox(t, rng, randomInstance(rng, 40, 3))
		b := root.part(station.Box{Lower: root.Upper, Upper: root.Upper})
		lps := newSpanLPs(b)
		if _, err := solveRelaxation(t.Context(), b, lps, noIncumbent()); errors.Is(err, errEmpty) {
			continue
		} else if err != nil {
			t.Fatal(err)
		}
		plan, _, err := planAtSizes(t.Context(), b.decomposition, b.out.candidates[0])
		if err != nil {
			t.Fatal(err)
		} else if plan == nil {
			continue
		}
		planned++
		if b.warm.prices[0].Cost > 0 {
			binding++
		}
		// The joint LP of the plan's own pieces can choose that plan, but only if it keeps every row.
		polisher, err := b.problem.JointRelaxation(b.Box).NewPolisher(nil)
		if err != nil {
			t.Fatal(err)
		}
		x, err := polisher.Polish(t.Context(), slices.Concat(plan.Volumes...), plan.Objective-sameValue)
		if err != nil || x == nil {
			t.Fatalf("seed %d: no schedule like the plan reaches its %v; the error is %v", seed, plan.Objective, err)
		}
		if polished := polisher.Plan(x); polished.Objective > plan.Objective+0.01*math.Abs(plan.Profit) {
			t.Errorf("seed %d: polishing raises %v to %v", seed, plan.Objective, polished.Objective)
		}
	}
	if planned < 6 || binding < 2 {
		t.Errorf("only %d trials had a plan, and %d a floor that binds", planned, binding)
	}
}
