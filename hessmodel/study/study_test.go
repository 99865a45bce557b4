package study

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hess-solver/hess/hessmodel"
)

const tight = 1e-6

func TestCompareFindsTheKnownOptima(t *testing.T) {
	c := ok(Compare(t.Context(), small("electric"), Settings{Gap: tight}))
	for i, want := range []float64{0, 1253186.64, 2064854.91} {
		near(t, string(c.Plans[i].Service)+" profit", c.Plans[i].Operator.Profit, want, 1e-5*want)
	}
	if len(c.Differences) != 3 {
		t.Fatalf("%d differences", len(c.Differences))
	}
	d := c.Differences[2]
	near(t, "hybrid's gain on electric", *d.Profit.Share, 2064854.91/1253186.64-1, 1e-4)
	if d.Service != hessmodel.Hybrid || d.Against != hessmodel.Electric || d.Profit.WithinGaps || c.Differences[0].Profit.Share != nil {
		t.Errorf("differences: %+v", c.Differences)
	}
}

func TestDifferenceSmallerThanTheGapsIsMarked(t *testing.T) {
	plan := func(profit, bound, cost float64) *hessmodel.Plan {
		return &hessmodel.Plan{
			Operator: &hessmodel.OperatorResult{Profit: profit, ProfitBound: bound}, Microgrids: &hessmodel.GroupResult{Cost: cost},
		}
	}
	if d := difference(plan(103, 105, 50), plan(100, 102, 55)); !d.Profit.WithinGaps || d.Cost.WithinGaps {
		t.Errorf("with gaps of 4: profit %+v, cost %+v", d.Profit, d.Cost)
	}
}

func TestSweepOfTheFloorNeverRaisesProfit(t *testing.T) {
	values := []Value{"none", "0", "0.05", "0.1", "0.15", "0.2", "0.95"}
	w := ok(RunSweep(t.Context(), small("saving"), "min_saving", values, Settings{Gap: 1e-4}))
	near(t, "the profit at 10%", w.Points[3].Plan.Operator.Profit, 2111317.24, 250)
	bound := math.Inf(1)
	for _, point := range w.Points[:6] {
		plan := point.Plan
		floor, isFloor := point.Value.Number()
		if plan.Operator.Profit > bound+tight || isFloor && *plan.Microgrids.Saving < floor-tight {
			t.Errorf("at %s: profit %g after a bound of %g, saving %g", point.Value, plan.Operator.Profit, bound, *plan.Microgrids.Saving)
		}
		bound = min(bound, plan.Operator.ProfitBound)
	}
	if last := w.Points[6].Plan; last.Status != hessmodel.Infeasible || len(last.Causes) == 0 || w.Status != Complete {
		t.Errorf("a saving of 95%% is %s, because of %q; the sweep is %s", last.Status, last.Causes, w.Status)
	}
}

// The points share cells, which must change nothing whether or not the key touches them.
func TestSweepPointsEqualSinglePlans(t *testing.T) {
	for key, values := range map[string][]Value{
		"station.battery.cost_per_kwh": {"700", "1400"}, "renewable_scale": {"0.8", "1.2"}, "prices.grid.peak": {"1.2", "1.6"},
	} {
		for _, point := range ok(RunSweep(t.Context(), small("saving"), key, values, Settings{})).Points {
			c := small("saving", key+"="+string(point.Value))
			alone := ok(hessmodel.Solve(t.Context(), c, hessmodel.Settings{Gap: loopGap, Threads: 1}))
			near(t, key+"="+string(point.Value), point.Plan.Operator.Profit, alone.Operator.Profit, 0)
		}
	}
}

func TestSweepChecksEveryValueFirst(t *testing.T) {
	s := Settings{Shard: Shard{1, 2}, Progress: func(Progress) { t.Error("solving began") }}
	_, err := RunSweep(t.Context(), small("saving"), "station.battery.charge_efficiency", []Value{"0.9", "1.2"}, s)
	refused(t, err, "charge_efficiency")
}

func TestReplayOfIdenticalDaysGivesThePlan(t *testing.T) {
	for _, name := range []string{"electric", "hybrid", "voluntary"} {
		c := withCalendar(small(name), unchanged, unchanged, unchanged)
		r := ok(RunReplay(t.Context(), c, Settings{Gap: tight}))
		near(t, name+": the replayed profit", r.Replayed.Profit, r.Planned.Profit, 3*tight*r.Planned.Profit)
		near(t, name+": the stand-alone cost", r.Replayed.StandaloneCost, r.Planned.StandaloneCost, 0.01)
		if r.Station.Statuses[DayOptimal] != 3 {
			t.Errorf("%s: statuses %v", name, r.Station.Statuses)
		}
	}
}

func TestScenariosWithoutUncertaintyAddUpToThePlan(t *testing.T) {
	c := small("aged", "min_saving=none")
	c.Uncertainty = hessmodel.Uncertainty{}
	m := ok(RunMonteCarlo(t.Context(), c, 8, 1, Settings{Gap: tight}))
	var electric, hybrid float64
	for _, day := range c.Days {
		s := m.Scenarios[slices.IndexFunc(m.Scenarios, func(s Scenario) bool { return s.Day == day.Name })]
		electric += day.Weight * *s.Electric.Profit
		hybrid += day.Weight * *s.Hybrid.Profit
	}
	near(t, "the electric days", electric, m.Electric.Plan.Operator.Profit, 5*tight*electric)
	near(t, "the hybrid days", hybrid, m.Hybrid.Plan.Operator.Profit, 5*tight*hybrid)
}

func TestRulesGiveWayInOrder(t *testing.T) {
	c := withCalendar(small("hybrid"), unchanged, Factors{1, 1, 8, 1}, Factors{1, 1, 1, 30}, Factors{30, 1, 1, 1})
	r := ok(RunReplay(t.Context(), c, Settings{Gap: tight}))
	for i, want := range []DayStatus{DayOptimal, DayCurtailmentAllowed, DayWithoutHydrogen, DayUnservable} {
		if r.Days[i].Status != want {
			t.Fatalf("day %d is %s, want %s", i, r.Days[i].Status, want)
		}
	}
	near(t, "the year", r.Replayed.Profit, 364*(*r.Days[0].Profit+*r.Days[1].Profit+*r.Days[2].Profit)/3, 1e-6)
	if !slices.ContainsFunc(r.Warnings, func(w string) bool { return strings.Contains(w, "leave out 1 of 4 days") }) {
		t.Errorf("warnings: %q", r.Warnings)
	}

	size := r.Station.Plan.Capacity
	bare := small("hybrid", "service=electric", "curtailment=allowed")
	bare.Station.Battery.MinKW, bare.Station.Battery.MaxKW = size.BatteryKW, size.BatteryKW
	earned := ok(hessmodel.Solve(t.Context(), bare, hessmodel.Settings{Gap: tight})).Operator.Profit
	idle := size.ElectrolyserKW*(6900.0/15+138) + size.TankKWh*(104.0/25+2)
	near(t, "the day without hydrogen", *r.Days[2].Profit, earned/364-idle/365, 0.05)
}

// A plan's sizes often just suffice, so rounding must not make a typical day infeasible on its own.
func TestTypicalDaysFitTheirOwnStation(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 8 {
		c := withCalendar(small("aged", "min_saving=none", "curtailment=forbidden", "microgrids.mg1.station_max_kw=4000"), unchanged)
		c.Service = []hessmodel.Service{hessmodel.Electric, hessmodel.Hybrid}[random.IntN(2)]
		c.RenewableScale = 0.6 + 0.3*random.Float64()
		c.Station.Battery.CostPerKWh = 1500 + 3000*random.Float64()
		c.Station.Electrolyser.CostPerKW = 5000 + 30000*random.Float64()
		r := ok(RunReplay(t.Context(), c, Settings{Gap: tight}))
		near(t, "the typical days' profit", r.Station.Typical.Profit, r.Planned.Profit, tight*r.Planned.StandaloneCost)
	}
}

func TestFailedDayIsLeftOutWithAWarning(t *testing.T) {
	c := small("hybrid")
	broken := builtStation{rules: *c, solver: hessmodel.Settings{Method: "guess"}}
	days := []DayResult{ok(broken.day(t.Context(), typicalDays(c)[0]))}
	station := Station{Plan: &hessmodel.Plan{Service: hessmodel.Hybrid}}
	station.tally(days, 365)
	if warnings := station.warnings(days, "days"); station.Year != nil || len(warnings) != 1 || !strings.Contains(warnings[0], "guess") {
		t.Errorf("year %v, warnings %q", station.Year, warnings)
	}
}

func TestFloorIsPricedAtTheLeastWeightThatMeetsIt(t *testing.T) {
	// A battery that is too large tempts the operator to force trades.
	c := small("saving", "station.battery.min_kw=4000")
	station := ok(RunReplay(t.Context(), withCalendar(c, unchanged), Settings{Gap: tight})).Station
	size := station.Plan.Capacity
	c.MinSaving = nil
	c.Station.Battery.MinKW, c.Station.Battery.MaxKW = size.BatteryKW, size.BatteryKW
	c.Station.Electrolyser.MinKW, c.Station.Electrolyser.MaxKW = size.ElectrolyserKW, size.ElectrolyserKW
	savingAt := func(weight float64) float64 {
		return *ok(hessmodel.Solve(t.Context(), c, hessmodel.Settings{Gap: tight, CostWeight: weight})).Microgrids.Saving
	}
	if at, below := savingAt(station.CostWeight), savingAt(station.CostWeight-0.002); at < 0.1-tight || below >= 0.1-tight {
		t.Errorf("at a weight of %g the saving is %g, and just below it %g", station.CostWeight, at, below)
	}
	near(t, "the replayed saving", *station.Year.Saving, *station.Typical.Saving, 1e-9)

	slack := ok(RunReplay(t.Context(), withCalendar(small("saving", "min_saving=-1"), unchanged), Settings{}))
	near(t, "the price of a floor that does not bind", slack.Station.CostWeight, 0, 0)
}

func TestStudyWithoutAStationSaysWhy(t *testing.T) {
	c := withCalendar(small("saving", "min_saving=0.95"), unchanged)
	for _, study := range studies(c) {
		result, err := study(t.Context(), Settings{})
		if kind := result.Head().Kind; kind != KindSweep && (!errors.Is(err, hessmodel.ErrInfeasible) || result.Head().Status != Infeasible) {
			t.Errorf("%s is %s: %v", kind, result.Head().Status, err)
		}
		reopened(result)
	}
}

func TestInterruptedStudyKeepsWhatIsDone(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	stopAtThree := func(p Progress) {
		if p.Done == 3 {
			cancel()
		}
	}
	m := ok(RunMonteCarlo(ctx, small("saving"), 1000, 1, Settings{Threads: 1, Progress: stopAtThree}))
	if m.Status != Interrupted || len(m.Scenarios) != 3 || m.Compared != 3 || m.Hybrid.Year == nil {
		t.Errorf("%s with %d scenarios", m.Status, len(m.Scenarios))
	}
	for _, study := range studies(withCalendar(small("saving"), unchanged)) {
		if h := reopened(ok(study(ctx, Settings{}))).Head(); h.Status != Interrupted {
			t.Errorf("%s, cancelled at once, is %s", h.Kind, h.Status)
		}
	}
}

// lateTimer is a context whose deadline has passed, but whose timer has yet to fire.
type lateTimer struct{ context.Context }

func (lateTimer) Deadline() (time.Time, bool) { return time.Unix(0, 0), true }

func TestAPassedDeadlineInterruptsAStudy(t *testing.T) {
	for _, study := range studies(withCalendar(small("saving"), unchanged)) {
		if result, err := study(lateTimer{t.Context()}, Settings{}); err != nil || result.Head().Status != Interrupted {
			t.Errorf("%s is %s: %v", result.Head().Kind, result.Head().Status, err)
		}
	}
}

func TestBadSettingsAreRefused(t *testing.T) {
	for _, study := range studies(withCalendar(small("saving"), unchanged)) {
		for want, s := range map[string]Settings{"gap": {Gap: math.NaN()}, "threads": {Threads: -1}, "shard": {Shard: Shard{3, 2}}} {
			_, err := study(t.Context(), s)
			refused(t, err, want)
		}
	}
}

// studies returns each kind of study on c. The first has no shards.
func studies(c *hessmodel.Case) []func(context.Context, Settings) (Result, error) {
	return []func(context.Context, Settings) (Result, error){
		func(ctx context.Context, s Settings) (Result, error) { return Compare(ctx, c, s) },
		func(ctx context.Context, s Settings) (Result, error) {
			return RunSweep(ctx, c, "min_saving", []Value{"none", "0.1", "0.95"}, s)
		},
		func(ctx context.Context, s Settings) (Result, error) { return RunMonteCarlo(ctx, c, 10, 5, s) },
		func(ctx context.Context, s Settings) (Result, error) { return RunReplay(ctx, c, s) },
	}
}
