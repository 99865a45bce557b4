package bench

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/hess-solver/hess/bench/internal/cases"
	"github.com/hess-solver/hess/hessmodel"
	"github.com/hess-solver/hess/hessmodel/study"
	"github.com/hess-solver/hess/internal/testenv"
)

func loadCase(b *testing.B, name string, overrides ...string) *hessmodel.Case {
	b.Helper()
	shared := ""
	if name == cases.Boulder {
		shared = testenv.Shared(b, "")
	}
	c, err := hessmodel.Load(cases.Goal{Name: name}.Path(testenv.Root(b), shared), overrides...)
	if err != nil {
		b.Fatal(err)
	}
	return c
}

// BenchmarkPlan times each case from its files to a proven gap.
func BenchmarkPlan(b *testing.B) {
	for _, goal := range cases.Goals() {
		if goal.Set == nil || !testing.Short() { // a whole year takes seconds before its search begins
			benchmarkGoal(b, goal)
		}
	}
}

// BenchmarkFleet does the same for the ordinary cases. With -short, it takes the first of each kind.
func BenchmarkFleet(b *testing.B) {
	for _, fleet := range cases.Fleets() {
		for _, goal := range fleet.Goals[:sized(len(fleet.Goals), 1)] {
			benchmarkGoal(b, goal)
		}
	}
}

// benchmarkGoal gives a goal the default time limit or, with -short, a second.
func benchmarkGoal(b *testing.B, goal cases.Goal) {
	b.Helper()
	limit := time.Duration(sized(120, 1)) * time.Second
	b.Run(fmt.Sprintf("%s/gap=%v", strings.NewReplacer("/", "-", " ", ",").Replace(goal.Case()), goal.Gap), func(b *testing.B) {
		var plan *hessmodel.Plan
		b.ReportAllocs()
		for b.Loop() {
			var err error
			plan, err = hessmodel.Solve(b.Context(), loadCase(b, goal.Name, goal.Set...), hessmodel.Settings{Gap: goal.Gap, TimeLimit: limit})
			if err != nil && (plan == nil || plan.Status != hessmodel.TimeLimit) {
				b.Fatal(err)
			}
			if err := goal.Check(plan); err != nil {
				b.Fatal(err)
			}
		}
		reportWork(b, plan.Pivots, plan.Nodes)
		if plan.Operator != nil {
			b.ReportMetric(100*plan.Operator.Gap, "%gap")
		}
	})
}

// sized returns full or, with -short, small.
func sized(full, small int) int {
	if testing.Short() {
		return small
	}
	return full
}

// BenchmarkMeterYear times reading, cleaning and clustering a synthetic year of 15-minute data.
func BenchmarkMeterYear(b *testing.B) {
	microgrids := sized(30, 2)
	path, err := cases.WriteMeterYear(b.TempDir(), microgrids)
	if err != nil {
		b.Fatal(err)
	}
	b.ReportAllocs()
	for b.Loop() {
		c, err := hessmodel.Load(path)
		if err != nil {
			b.Fatal(err)
		}
		if len(c.Days) != 12 || len(c.Calendar) != 365 {
			b.Fatalf("got %d typical days of %d", len(c.Days), len(c.Calendar))
		}
	}
}

func BenchmarkMonteCarlo(b *testing.B) {
	c, count := loadCase(b, "three-parks/hybrid"), sized(1000, 4)
	b.ReportAllocs()
	for b.Loop() {
		result, err := study.RunMonteCarlo(b.Context(), c, count, 1, study.Settings{})
		if err != nil {
			b.Fatal(err)
		}
		if len(result.Scenarios) != count {
			b.Fatalf("got %d scenarios", len(result.Scenarios))
		}
	}
}

func BenchmarkReplay(b *testing.B) {
	c := loadCase(b, cases.Boulder)
	c.Calendar = c.Calendar[:sized(len(c.Calendar), 4)]
	b.ReportAllocs()
	for b.Loop() {
		result, err := study.RunReplay(b.Context(), c, study.Settings{})
		if err != nil {
			b.Fatal(err)
		}
		if len(result.Days) != len(c.Calendar) {
			b.Fatalf("got %d days", len(result.Days))
		}
	}
}
