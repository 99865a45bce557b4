package profile

import (
	"math"
	"math/rand/v2"
	"os"
	"strconv"
	"strings"
	"testing"

	"github.com/hess-solver/hess/internal/testenv"
)

// These tests read public data in place.

func TestRealExportsGiveTheirMeans(t *testing.T) {
	for _, c := range []struct {
		Export
		mean float64
	}{
		{Export{File: "pvwatts_hourly.csv", Column: "AC System Output (W)"}, 0.68763},
		{Export{File: "reopt_one_column.csv"}, 570.776},
		{Export{File: "pge_hourly.csv", Column: "USAGE (kWh)"}, 0.89409},
		{Export{File: "pge_hourly.csv"}, 0.89409},
		{Export{File: "smard_hourly.csv", Column: "Gesamt (Netzlast) [MWh] Berechnete Auflösungen"}, 53_337_031},
		{Export{File: "fluvius_15min.csv", Column: "Volume", Unit: "kWh", Where: []Filter{{"Register", []string{"Offtake*"}}}}, 0.85767},
		{Export{File: "fluvius_15min.csv", Where: []Filter{{"Register", []string{"Offtake*"}}}}, 0.85767},
		{Export{File: "eredes_15min.xlsx", Column: "Consumo registado, Ativa (kW)", Format: Format{Stamp: "end"}}, 1.44202},
	} {
		if testing.Short() && strings.HasSuffix(c.File, ".xlsx") {
			continue
		}
		for _, clean := range []bool{false, true} {
			s := exportSource(testenv.Shared(t, "exports"), c.Export)
			s.Clean = clean
			data := mustRead(t, s)
			for _, r := range data.Reading.Series[0].Repairs {
				if r.Kind == Spike {
					t.Errorf("%s: a real peak at %s was removed", c.File, r.Time)
				}
			}
			if got := meanLoad(data.Days); math.Abs(got/c.mean-1) > 0.002 {
				t.Errorf("%s, clean %v: mean %g kW, want %g", c.File, clean, got, c.mean)
			}
		}
	}
}

func boulder(dir string) Source {
	s := profilesSource(dir, "year.csv")
	s.Microgrids = []string{"campus", "hospital", "downtown"}
	return s
}

func TestCleaningLeavesBoulderAlone(t *testing.T) {
	data := mustRead(t, boulder(testenv.Shared(t, "cases/boulder")))
	for _, s := range data.Reading.Series {
		if len(s.Repairs) > 0 {
			t.Errorf("%s has %d repairs, the first at %s", s.Name, len(s.Repairs), s.Repairs[0].Time)
		}
	}
	if len(data.Warnings) > 0 {
		t.Errorf("warnings: %q", data.Warnings)
	}
}

func damage(text string, seed uint64, spike func(v float64) float64) string {
	random := rand.New(rand.NewPCG(seed, 0))
	lines := strings.Split(strings.TrimSpace(text), "\n")
	for i := 1; i < len(lines); i++ {
		cells := strings.Split(strings.TrimSpace(lines[i]), ",")
		for c := 1; c < len(cells); c++ {
			if random.Float64() < 0.01 {
				v, _ := strconv.ParseFloat(cells[c], 64)
				cells[c] = [...]string{"", "-999", strconv.FormatFloat(spike(v), 'f', 1, 64)}[random.IntN(3)]
			}
		}
		lines[i] = strings.Join(cells, ",")
	}
	return strings.Join(lines, "\n")
}

func TestDamagedBoulderGivesTheSameTypicalDays(t *testing.T) {
	s := boulder(testenv.Shared(t, "cases/boulder"))
	clean := mustRead(t, s)
	text, err := os.ReadFile(clean.Reading.Files[0])
	if err != nil {
		t.Fatal(err)
	}
	spikes := map[string]func(float64) float64{
		"times 10":  func(v float64) float64 { return 10 * v },
		"times 100": func(v float64) float64 { return 100 * v },
		"plus 50k":  func(v float64) float64 { return v + 50_000 },
	}
	for name, spike := range spikes {
		damaged := mustRead(t, boulder(writeFiles(t, "year.csv", damage(string(text), 1, spike))))
		for _, slot := range slots(s.Microgrids) {
			var off, total float64
			for d := range clean.Days {
				for i, want := range *slot.in(&clean.Days[d]) {
					off, total = off+math.Abs((*slot.in(&damaged.Days[d]))[i]-want), total+want
				}
			}
			if off > 0.01*total {
				t.Errorf("spikes %s: %s is off by %.2f%%", name, slot.name, 100*off/total)
			}
		}
	}
}
