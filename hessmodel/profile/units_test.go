package profile

import (
	"fmt"
	"math"
	"strings"
	"testing"
	"time"
)

// steady writes hourly rows that all hold the same cells.
func steady(from time.Time, cells string) string {
	return rows(from, 4, time.Hour, func(at time.Time, _ float64) string { return at.Format(iso) + "," + cells })
}

func TestAUnitIsUsedOrPointedOut(t *testing.T) {
	for _, c := range []struct {
		header      string
		load, price float64
		warning     string
	}{
		{",MW,EUR/MWh\ntime,a.load,price.grid", 2500, 0.04, ""},
		{"Load in MW\ntime,a.load,price.grid", 2.5, 40, "line 1 mentions MW"},
		{"Load in MW\ntime,a.load (kW),price.grid", 2.5, 40, ""},
		{"Unit: MWh\ntime,a.load,price.grid", 2500, 0.04, "taken as per MWh, by the title"},
		{"time,a.load,price.grid (ct./kWh)", 2.5, 0.4, ""},
		{"time,a.load,price.grid (c€/kWh)", 2.5, 0.4, ""},
		{"time,a.load,price.grid (eurocent/kWh)", 2.5, 0.4, ""},
		{"time,a.load,price.grid (分/kWh)", 2.5, 0.4, ""},
		{"time,a.load,price.grid (EUR/MW)", 2.5, 40, "is not understood"},
		{"time,a.load,price.grid (cents)", 2.5, 40, "is not understood"},
	} {
		data := mustRead(t, profilesSource(writeFiles(t, "f", c.header+"\n"+steady(start, "2.5,40")), "f"))
		day := data.Calendar[0]
		if load, price := day.Microgrids[0].Load[0], day.Prices.Grid[0]; load != c.load || math.Abs(price-c.price) > 1e-12 {
			t.Errorf("%q: %g kW at %g, want %g at %g", c.header, load, price, c.load, c.price)
		}
		if wantWarning(t, data, c.warning); c.warning == "" && len(data.Warnings) > 1 { // that of the missing year
			t.Errorf("%q: warnings %q", c.header, data.Warnings)
		}
	}
}

func TestAMicrogridNamedLikeAUnit(t *testing.T) {
	s := profilesSource(writeFiles(t, "f", ",GW,\ntime,load,pv\n"+steady(start, "2.5,1.5")), "f")
	s.Microgrids = []string{"GW"}
	if got := mustRead(t, s).Calendar[0].Microgrids[0]; got.Load[0] != 2.5 || got.PV[0] != 1.5 {
		t.Errorf("got %g and %g kW", got.Load[0], got.PV[0])
	}
}

func TestARepeatedHeaderMustAgree(t *testing.T) {
	joined := func(first, second string) Source {
		return profilesSource(writeFiles(t, "f", first+"\n"+steady(start, "9.5,1.5,7.5")+second+"\n"+steady(start.AddDate(0, 0, 4), "9.5,7.5,1.5")), "f")
	}
	const header, units = "time,a.load,a.pv,a.wind", "\n,kW,kW,kW"
	if data := mustRead(t, joined(header+units, header+units)); len(data.Calendar) != 8 {
		t.Errorf("%d days, want 8", len(data.Calendar))
	}
	data := mustRead(t, joined(header, "time,a.load,a.wind,a.pv"))
	if wantWarning(t, data, `line 98 starts another table, with the column "a.wind"`); data.Reading.Series[1].Mean != 1.5 {
		t.Errorf("the mean of pv is %g, want 1.5", data.Reading.Series[1].Mean)
	}
	wantRefusal(t, joined(header+units, header+"\n,kW,MW,kW"), "line 100", `"a.pv"`, `from "kW" to "MW"`)
}

func TestZerosInARunningTotal(t *testing.T) {
	read := func(total func(step int, at time.Time) int) *Data {
		step := 0
		text := "time,kWh\n" + rows(start, 6, 30*time.Minute, func(at time.Time, _ float64) string {
			step++
			return fmt.Sprint(at.Format(iso), ",", total(step, at))
		})
		s := exportSource(writeFiles(t, "f", text), Export{Cumulative: new(true), Format: Format{Stamp: "end"}})
		s.Clean = false
		return mustRead(t, s)
	}
	outage := read(func(step int, _ time.Time) int {
		if step >= 110 && step < 114 {
			return 0
		}
		return 70_000 + 5*step
	})
	if got := outage.Reading.Series[0]; got.Mean != 10 || got.Peak != 10 {
		t.Errorf("an outage gives a mean of %g kW and a peak of %g, want 10", got.Mean, got.Peak)
	}
	// A counter that restarts each day shows no outage when one hour beats all of a dull day.
	daily := read(func(_ int, at time.Time) int { return min(max(at.Hour()-8, 0), 8) * (1 + 19*(at.Day()%2)) })
	if strings.Contains(strings.Join(daily.Warnings, ""), "has a gap") {
		t.Errorf("warnings %q", daily.Warnings)
	}
}

func TestAMisspeltOptionIsRefused(t *testing.T) {
	dir := writeFiles(t, "f", "time,a.load\n"+steady(start, "2.5"))
	for key, format := range map[string]Format{
		"decimal": {Decimal: "Comma"}, "date_order": {DateOrder: "DMY"}, "stamp": {Stamp: "End"}, "shift_hours": {ShiftHours: math.NaN()},
	} {
		wantRefusal(t, exportSource(dir, Export{Format: format}), "series.a.load."+key)
		s := profilesSource(dir, "f")
		s.ProfilesFormat = format
		wantRefusal(t, s, "profiles_format."+key)
	}
}
