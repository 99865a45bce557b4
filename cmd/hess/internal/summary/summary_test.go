package summary

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/hess-solver/hess/hessmodel"
	"github.com/hess-solver/hess/hessmodel/study"
)

func expect(t *testing.T, text string, wants ...string) {
	t.Helper()
	for _, want := range wants {
		if !strings.Contains(strings.Join(strings.Fields(text), " "), want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
}

func TestPlanOfManyMicrogridsFitsOneScreen(t *testing.T) {
	p := &hessmodel.Plan{
		Name: "Thirty", Currency: "EUR", Service: hessmodel.Hybrid, Status: hessmodel.TimeLimit,
		Operator: &hessmodel.OperatorResult{Gap: 0.031, Investment: 9, Devices: []hessmodel.DeviceResult{
			{Name: "battery", Investment: 9}, {Name: "electrolyser"}, {Name: "tank"},
		}},
		Capacity: &hessmodel.Capacity{BatteryKW: 1, BatteryKWh: 2}, Microgrids: new(hessmodel.GroupResult),
		Days: []hessmodel.DayPlan{{Weight: 30}},
	}
	for i := range 30 {
		each := hessmodel.MicrogridResult{Name: fmt.Sprint("mg", i), SettledSaving: new(float64(20-i) / 100)}
		p.Microgrids.Each = append(p.Microgrids.Each, each)
	}
	text := Plan(p)
	expect(t, text, "at the time limit, with a gap of 3.10%", "EUR per 30 days", "never", "saving mg29 0 0 0 0 -9.0%", "24 more")
	if lines := strings.Count(text, "\n"); lines > 24 {
		t.Errorf("%d lines:\n%s", lines, text)
	}
}

func TestAStoppedSearchPricesItsGap(t *testing.T) {
	plan := func(status hessmodel.Status, method hessmodel.Method, days int) string {
		return Plan(&hessmodel.Plan{
			Currency: "EUR", Service: hessmodel.Hybrid, Status: status, Method: method,
			Operator: &hessmodel.OperatorResult{Profit: 2e6, ProfitBound: 2_024_200, Gap: 0.0121},
			Capacity: new(hessmodel.Capacity), Microgrids: new(hessmodel.GroupResult),
			Days: slices.Repeat([]hessmodel.DayPlan{{Weight: 365 / float64(days)}}, days),
		})
	}
	expect(t, plan(hessmodel.TimeLimit, hessmodel.Cells, 4),
		"could be worth up to 24,200 EUR a year. A longer --time-limit may close it; --gap 0.013 accepts")
	expect(t, plan(hessmodel.TimeLimit, hessmodel.Cells, 365), "--time-limit, or fewer typical_days, may")
	expect(t, plan(hessmodel.Interrupted, hessmodel.KKT, 4), "A run to the end, or --method cells, may")
	if text := plan(hessmodel.Optimal, hessmodel.Cells, 4); strings.Contains(text, "open gap") {
		t.Errorf("a proven plan speaks of an open gap:\n%s", text)
	}
}

func TestSearchShowsOnlyWhatIsKnown(t *testing.T) {
	inf := math.Inf(1)
	expect(t, Search(hessmodel.Progress{Profit: -inf, Bound: inf, Gap: inf}), "0 s no plan yet 0 nodes")
	expect(t, Search(hessmodel.Progress{Elapsed: 3 * time.Second, Profit: 1e6, Bound: 1000100, Gap: 1e-4, Nodes: 1200}),
		"3 s profit 1,000,000 bound 1,000,100 gap 0.01% 1,200 nodes")
}

func TestSavedStudiesFitTheScreenAndCannotDriveIt(t *testing.T) {
	for kind, want := range map[string]string{
		"compare": "hybrid against electric", "sweep": "0.9 infeasible", "montecarlo": "win-win", "replay": "against planned",
	} {
		data, err := os.ReadFile(filepath.Join("..", "..", "..", "..", "hessmodel", "study", "testdata", kind+".json"))
		if err != nil {
			t.Fatal(err)
		}
		result, err := study.Read(strings.NewReader(strings.ReplaceAll(string(data), "CNY", `\u0007`)))
		if err != nil {
			t.Fatal(err)
		}
		text := Study(result)
		expect(t, text, want, `\a`)
		for line := range strings.SplitSeq(text, "\n") {
			if len(line) > textWidth || strings.Contains(line, "\a") {
				t.Errorf("%s: %q", kind, line)
			}
		}
	}
}

func TestOneOfAnythingIsSingular(t *testing.T) {
	sweep := &study.Sweep{Header: study.Header{Currency: "EUR", YearDays: 1}, Count: 1, Points: []study.Point{{Plan: new(hessmodel.Plan)}}}
	expect(t, Study(sweep), "1 point,", "EUR a day")
}
