package hessmodel

import (
	"context"
	"errors"
	"math"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/hess-solver/hess/internal/testenv"
)

func loadExample(t *testing.T, name string, overrides ...string) *Case {
	t.Helper()
	c, err := Load(filepath.Join("..", "examples", filepath.FromSlash(name)+".yaml"), overrides...)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func mustSolve(t *testing.T, c *Case, s Settings) *Plan {
	t.Helper()
	plan, err := Solve(t.Context(), c, s)
	if err != nil {
		t.Fatal(err)
	}
	return plan
}

func wantNear(t *testing.T, what string, got, want, relative float64) {
	t.Helper()
	if !(math.Abs(got-want) <= relative*math.Abs(want)) {
		t.Errorf("%s is %.10g, want %.10g", what, got, want)
	}
}

// The optima come from HiGHS, on the KKT model and on cells.
func TestSmallCasesReachTheirOptima(t *testing.T) {
	for name, want := range map[string]struct{ profit, alone float64 }{
		"electric": {1253186.64, 12243211.42}, "hybrid": {2064854.91, 12243211.42}, "saving": {2111317.24, 12243211.42},
		"aged": {3991287.13, 11957161.38}, "voluntary": {1339219.75, 12598175.48},
	} {
		t.Run(name, func(t *testing.T) {
			plan := mustSolve(t, loadExample(t, "small/"+name), Settings{Gap: 1e-6})
			if plan.Status != Optimal || plan.Operator.Gap > 1e-6 || plan.Operator.ProfitBound < want.profit-0.01 {
				t.Errorf("ended %s with the bound %v", plan.Status, plan.Operator.ProfitBound)
			}
			wantNear(t, "the profit", plan.Operator.Profit, want.profit, 2e-6)
			wantNear(t, "the stand-alone cost", plan.Microgrids.StandaloneCost, want.alone, 1e-8)
		})
	}
}

// wantBetween checks a plan against a profit and a bound that an independent solver found.
func wantBetween(t *testing.T, plan *Plan, profit, bound float64) {
	t.Helper()
	if o := plan.Operator; plan.Status != Optimal || o.Profit > bound+0.01 || o.ProfitBound < profit-0.01 {
		t.Errorf("ended %s between %.2f and %.2f; the optimum is between %.2f and %.2f", plan.Status, o.Profit, o.ProfitBound, profit, bound)
	}
}

func TestFullSizeCasesStayWithinKnownBounds(t *testing.T) {
	for _, test := range []struct {
		name, set          string
		gap, profit, bound float64
	}{
		{"three-parks/electric", "", 0, 3778886.14, 3782558.22},
		{"three-parks/hybrid", "", 0, 3489405.29, 3492894.66},
		{"three-parks/hybrid", "trades=voluntary min_saving=none", 1e-6, 1405700.36, 1405700.36},
		{"three-parks/electric-paper", "", 0, 5969951.05, 5975918.63},
		{"three-parks/hybrid-paper", "", 0.01, 6758689, 6826269},
		{"fleet/08", "", 0, 3977305.35, 4004496.00},
		{"fleet/10", "", 0, 8697557.10, 8741053.20},
		{"scale/ten-grids", "", 0.01, 16763114.77, 16898120.86},
		{"scale/thirty-grids", "", 0.01, 41687978.59, 41722296.92},
		{"scale/forty-days", "", 0.03, 4236488.11, 4327933.23},
	} {
		t.Run(test.name, func(t *testing.T) {
			if testing.Short() && test.name != "three-parks/electric" {
				t.Skip("a long solve")
			}
			wantBetween(t, mustSolve(t, loadExample(t, test.name, strings.Fields(test.set)...), Settings{Gap: test.gap}), test.profit, test.bound)
		})
	}
}

func TestBoulder(t *testing.T) {
	c, err := Load(testenv.Shared(t, "cases/boulder/case.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	plan := mustSolve(t, c, Settings{})
	wantBetween(t, plan, 3312090.81, 3313500.27)
	wantNear(t, "the stand-alone cost", plan.Microgrids.StandaloneCost, 35037242.30, 1e-8)
	c.Station.Battery.CostPerKWh = 700
	wantBetween(t, mustSolve(t, c, Settings{}), 3388331.19, 3389514.82)
}

func TestPlanDependsOnNeitherThreadsNorCache(t *testing.T) {
	c := loadExample(t, "three-parks/electric")
	var cache Cache
	want := mustSolve(t, c, Settings{Gap: 0.01, Threads: 1})
	for _, s := range []Settings{{Gap: 0.01, Threads: 2, Cache: &cache}, {Gap: 0.01, Threads: 5, Cache: &cache}} {
		got := mustSolve(t, c, s)
		got.Seconds = want.Seconds
		if diff := cmp.Diff(want, got); diff != "" {
			t.Fatalf("%d threads give another plan:\n%s", s.Threads, diff)
		}
	}
}

func TestCancellationKeepsTheBestPlan(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	var last Progress
	plan, err := Solve(ctx, loadExample(t, "three-parks/hybrid-paper"), Settings{Progress: func(p Progress) {
		if last = p; !math.IsInf(p.Profit, -1) {
			cancel()
		}
	}})
	if err != nil {
		t.Fatal(err)
	}
	if o := plan.Operator; plan.Status != Interrupted || o.Profit < last.Profit-1 || o.ProfitBound < 6633564.37 {
		t.Errorf("ended %s between %v and %v, after a profit of %v", plan.Status, o.Profit, o.ProfitBound, last.Profit)
	}
}

func TestStopBeforeAnyPlan(t *testing.T) {
	ctx, cancel := context.WithDeadline(t.Context(), time.Time{}.Add(1))
	defer cancel()
	plan, err := Solve(ctx, loadExample(t, "small/hybrid"), Settings{})
	if !errors.Is(err, ErrNoPlan) || plan.Status != TimeLimit || plan.Operator != nil {
		t.Errorf("got %+v and %v, want a bare plan and ErrNoPlan", plan, err)
	}
}

func TestInfeasibleCases(t *testing.T) {
	for set, want := range map[string]error{
		"min_saving=0.9":                                               ErrInfeasible,
		"station.electrolyser.max_kw=10":                               ErrInfeasible,
		"station.tank.max_delivery_kw=100":                             ErrInfeasible,
		"microgrids.mg1.hydrogen_max_kw=100":                           ErrInfeasible,
		"microgrids.mg1.station_max_kw=0 service=electric":             ErrInfeasible,
		"microgrids.mg2.grid_max_kw=0 microgrids.mg2.turbine.max_kw=0": ErrUnservable,
	} {
		plan, err := Solve(t.Context(), loadExample(t, "small/hybrid", strings.Fields(set)...), Settings{})
		if !errors.Is(err, want) || plan.Status != Infeasible {
			t.Errorf("%s: got the error %v, want %v", set, err, want)
		}
	}
}

func TestWarnsWhenTheMicrogridsLose(t *testing.T) {
	warned := func(name string) bool {
		warnings := mustSolve(t, loadExample(t, name), Settings{}).Warnings
		return strings.Contains(strings.Join(warnings, "\n"), "together are no better off")
	}
	if warned("small/saving") {
		t.Error("a plan with a saving of 10% warns")
	}
	c := loadExample(t, "small/electric", "renewable_scale=0", "station.battery.cost_per_kwh=100")
	if plan := mustSolve(t, c, Settings{}); *plan.Microgrids.Saving > 0 || !strings.Contains(plan.Warnings[0], "together are no better off") {
		t.Errorf("a saving of %v gives the warnings %q", *plan.Microgrids.Saving, plan.Warnings)
	}
}
