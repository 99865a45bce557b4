package profile

import (
	"cmp"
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
		{"Load in MW\ntime,a.load,price.grid", 2500, 40, "taken as MW, by line 1"},
		{"Peak (MW),3\ntime,a.load,price.grid", 2.5, 40, "line 1 mentions MW"},
		{"Prices in EUR/MWh\ntime,a.load,price.grid", 2.5, 0.04, ""},
		{"Mean price: 81.5 EUR/MWh\ntime,a.load (kW),price.grid", 2.5, 40, "if they are per MWh"},
		{"Load in kWh\nPrices in öre/kWh\ntime,a.load,price.grid", 2.5, 0.4, "taken as kWh"},
		{"time,a.load,price.grid\n,[MJ/s],[øre/kWh]", 2500, 0.4, ""},
		{"time,a.load,price.grid (GBp/kWh)", 2.5, 0.4, ""},
		{"time,a.load (Office),price.grid", 2.5, 40, `"office" in the header`},
		{"Load in MW\ntime,a.load (kW),price.grid", 2.5, 40, ""},
		{"Unit: MWh\ntime,a.load,price.grid", 2500, 0.04, "taken as per MWh, by the title"},
		{"time,a.load,price.grid (ct./kWh)", 2.5, 0.4, ""},
		{"time,a.load,price.grid (c€/kWh)", 2.5, 0.4, ""},
		{"time,a.load,price.grid (eurocent/kWh)", 2.5, 0.4, ""},
		{"time,a.load,price.grid (分/kWh)", 2.5, 0.4, ""},
		{"time,a.load,price.grid (cents)", 2.5, 0.4, "does not say what its prices are per"},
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

// one reads the first value of a series that has a table to itself, with hourly rows of the same cells.
func one(t *testing.T, header, cells string, e Export) (Source, func() float64) {
	t.Helper()
	s := exportSource(writeFiles(t, "f", "time,kW\n"+steady(start, "100"), "g", header+"\n"+steady(start, cells)), Export{})
	e.File, e.Scale = "g", cmp.Or(e.Scale, 1)
	s.Series, s.HydrogenKWhPerKg = append(s.Series, e), 40
	return s, func() float64 { return mustRead(t, s).Reading.Series[1].Mean }
}

func TestUnitsWhereverTheyStand(t *testing.T) {
	for _, c := range []struct {
		series, unit string
		want         float64
	}{
		{"a.heat", "GJ", 277.778}, {"a.heat", "MJ/h", 0.277778}, {"a.heat", "MMBtu", 293.071}, {"a.heat", "kBtu/hr", 0.293071}, {"a.heat", "therms", 29.3071},
		{"a.heat", "Gcal/h", 1163}, {"a.heat", "J", 1 / 3.6e6}, {"a.cool", "tons", 3.51685}, {"a.cool", "RT", 3.51685}, {"a.cool", "ton-hrs", 3.51685},
		{"a.hydrogen", "kg", 40}, {"market.hydrogen", "kg/day", 40.0 / 24}, {"a.hydrogen", "Nm³/h", 3.5952}, {"a.pv", "MW", 1000}, {"a.pv", "W", 0.001},
		{"price.grid", "EUR/MWh", 0.001}, {"price.grid", "p/kWh", 0.01}, {"price.grid", "gr/kWh", 0.01}, {"price.grid", "$/MWh", 0.001},
		{"price.hydrogen_to_market", "EUR/kg", 0.025}, {"price.hydrogen_to_market", "USD/MMBtu", 1 / 293.071},
	} {
		for place, table := range map[string][3]string{
			"header": {"time,Value (" + c.unit + ")", "1"}, "square brackets": {"time,Value [" + c.unit + "]", "1"},
			"row": {"time,Value\n," + c.unit, "1"}, "column": {"time,Value,Unit", "1," + c.unit}, "label": {"Unit:," + c.unit + "\n\ntime,Value", "1"},
			"title": {"Hourly values in " + c.unit + "\ntime,Value", "1"}, "above": {",Meter (" + c.unit + ")\ntime,Value", "1"}, "key": {"time,Value", "1", c.unit},
		} {
			t.Run(c.unit+" in the "+place, func(t *testing.T) {
				if _, read := one(t, table[0], table[1], Export{Name: c.series, Unit: table[2]}); math.Abs(read()/c.want-1) > 1e-5 {
					t.Errorf("got %g, want %g", read(), c.want)
				}
			})
		}
	}
	for cell, want := range map[string]float64{"7¢": 0.07, "7p": 0.07, "7 ct/kWh": 0.07, "$70/MWh": 0.07, "$7": 7} {
		if _, read := one(t, "time,Price", cell, Export{Name: "price.grid"}); math.Abs(read()-want) > 1e-12 {
			t.Errorf("%s gave %g", cell, read())
		}
	}
}

func TestUnitsThatAreRefusedByName(t *testing.T) {
	for _, c := range [][2]string{
		{"a.heat", "t/h"}, {"a.heat", "tons"}, {"a.heat", "MBtu"}, {"a.heat", "klb"}, {"a.heat", "kg"}, {"a.heat", "m3"}, {"a.heat", "zork/h"}, {"a.cool", "hp"},
		{"a.pv", "kVA"}, {"a.hydrogen", "tons"}, {"price.grid", "Rp/kWh"}, {"price.grid", "EUR/MW"}, {"price.grid", "EUR/kg"}, {"price.grid", "xq/kWh"},
	} {
		for place, table := range map[string][2]string{
			"header": {"time,Value (" + c[1] + ")", "1"}, "row": {"time,Value\n,[" + c[1] + "]", "1"}, "column": {"time,Value,Unit", "1," + c[1]},
			"label": {"Unit: " + c[1] + "\ntime,Value", "1"},
		} {
			t.Run(c[1]+" in the "+place, func(t *testing.T) {
				s, _ := one(t, table[0], table[1], Export{Name: c[0]})
				wantRefusal(t, s, "series."+c[0]+".unit")
				if _, read := one(t, table[0], table[1], Export{Name: c[0], Unit: "kWh", Scale: 7}); read() != 7 {
					t.Errorf("with the key: %g", read())
				}
			})
		}
	}
	s, _ := one(t, "time,Value,UOM", "1,zork", Export{Name: "a.heat"})
	wantRefusal(t, s, `"zork"`, "not understood")
	for header, name := range map[string]string{"time,load_rt": "a.heat", "time,H2": "a.hydrogen", "Temperature in °C\ntime,air,Value": "a.pv"} {
		cells := strings.Repeat("7,", strings.Count(header, ",")-1) + "7"
		if _, read := one(t, header, cells, Export{Name: name, Column: header[strings.LastIndexByte(header, ',')+1:]}); read() != 7 {
			t.Errorf("%q names no unit, and gave %g", header, read())
		}
	}
	s, _ = one(t, "time,Harga (Rp/kWh)", "1444", Export{Name: "price.grid"})
	if s.Currency = "IDR"; mustRead(t, s).Reading.Series[1].Mean != 1444 {
		t.Error("rupiah are whole units")
	}
}

// A case may convert a unit by its scale alone, and must not have it converted twice.
func TestAScaleThatIsTheConversion(t *testing.T) {
	for header, e := range map[string]Export{
		"time,Heat (kJ)": {Name: "a.heat", Scale: 0.000278}, "time,Cooling (tons)": {Name: "a.cool", Scale: 3.517}, "time,Steam (t/h)": {Name: "a.heat", Scale: 700},
		"Load in MW\ntime,Value": {Name: "a.heat", Scale: 1000}, "time,snt/kWh": {Name: "price.grid", Scale: 0.01}, "time,Rp/kWh": {Name: "price.grid", Scale: 0.01},
		"Prices in EUR/MWh\ntime,SE3": {Name: "price.grid", Scale: 0.001},
	} {
		s, read := one(t, header, "1", e)
		if wantWarning(t, mustRead(t, s), "taken to convert"); math.Abs(read()/e.Scale-1) > 1e-9 {
			t.Errorf("%q gave %g", header, read())
		}
	}
}

func TestASeriesFarFromItsPeers(t *testing.T) {
	for value, want := range map[string]string{"80000": "a.pv is about 1,000 times", "9000": "a.pv is about 100 times", "0.1": "a.load is about 1,000 times", "900": "", "5": ""} {
		s, _ := one(t, "time,Value", value, Export{Name: "a.pv"})
		data := mustRead(t, s)
		if wantWarning(t, data, want); len(data.Warnings) != 1+min(len(want), 1) {
			t.Errorf("%s: warnings %q", value, data.Warnings)
		}
	}
	s := profilesSource(writeFiles(t, "f", "day,weight,time,a.load,b.load,c.load,c.hydrogen\nx,365,00:00,900,1.2,1500,3\n"), "f")
	s.Microgrids = []string{"a", "b", "c"}
	wantWarning(t, mustRead(t, s), "b.load is about 1/1,000 of its peers")
}

func TestOnlyAPriceInAnotherCurrencyGetsAWarning(t *testing.T) {
	for _, c := range []struct {
		file, own string
		warns     bool
	}{
		{"EUR", "eur", false}, {"EUR", "€", false}, {"USD", "US$", false}, {"CNY", "元", false}, {"CNY", "RMB", false}, {"CAD", "$", false},
		{"EUR", "USD", true}, {"EUR", "RMB", true}, {"USD", "euro", true}, {"EUR", "£", true},
	} {
		s, _ := one(t, "time,Price ("+c.file+"/kWh)", "0.2", Export{Name: "price.grid"})
		s.Currency = c.own
		if warnings := mustRead(t, s).Warnings; strings.Contains(strings.Join(warnings, " "), "nothing is converted") != c.warns {
			t.Errorf("prices in %s for a case in %s: the warnings are %q", c.file, c.own, warnings)
		}
	}
}

// unitPlaces returns a header and the cells of a row for each place where a unit may stand.
func unitPlaces(unit string) map[string][2]string {
	return map[string][2]string{
		"header": {"time,Value (" + unit + ")", "1"}, "name": {"time,power_" + unit, "1"}, "row": {"time,Value\n," + unit, "1"},
		"column": {"time,Value,Unit", "1," + unit}, "label": {"Unit:," + unit + "\n\ntime,Value", "1"},
		"title": {"Hourly values in " + unit + "\ntime,Value", "1"}, "above": {",Meter (" + unit + ")\ntime,Value", "1"}, "cells": {"time,Value", "1 " + unit},
	}
}

func TestPrefixesInAnyLetterCase(t *testing.T) {
	for want, units := range map[float64]string{
		1e9: "terawatts", 1e6: "gW Gigawattstunden", 1e3: "MW mw Mw MWh mwh MWH Mwh MWatt МВт", 1: "kw KW Kw kWh KWH kWatt kwatts",
		1e-6: "milliwatt Milliwatts milliwatt-hours MilliWatt", 1e-9: "µW μWh microwatts",
	} {
		for unit := range strings.FieldsSeq(units) {
			for place, table := range unitPlaces(unit) {
				t.Run(unit+" in the "+place, func(t *testing.T) {
					if _, read := one(t, table[0], table[1], Export{Name: "a.pv"}); math.Abs(read()/want-1) > 1e-9 {
						t.Errorf("got %g, want %g", read(), want)
					}
				})
			}
		}
	}
	for header, want := range map[string]float64{"SumW": 1e-3, "SteamW": 1e-3, "PeakWatts": 1e-3, "Power (uW)": 1e-9, "mW meter (kW)": 1, "FarmWest (MW)": 1e3} {
		if _, read := one(t, "time,"+header, "1", Export{Name: "a.pv"}); math.Abs(read()/want-1) > 1e-9 {
			t.Errorf("%s gave %g, want %g", header, read(), want)
		}
	}
	// Nobody prices a milliwatt-hour.
	if _, read := one(t, "time,Price (EUR/mWh)", "70", Export{Name: "price.grid"}); math.Abs(read()-0.07) > 1e-12 {
		t.Errorf("70 EUR/mWh gave %g", read())
	}
}

func TestASmallMIsNotTakenForMega(t *testing.T) {
	for _, unit := range []string{"mW", "mWh", "mWH", "mWatt", "mJ", "mJ/s", "mWh/h", "мВт"} {
		for place, table := range unitPlaces(unit) {
			t.Run(unit+" in the "+place, func(t *testing.T) {
				s, _ := one(t, table[0], table[1], Export{Name: "a.pv"})
				wantRefusal(t, s, "milli", "series.a.pv.unit")
				if _, read := one(t, table[0], table[1], Export{Name: "a.pv", Unit: "MW"}); read() != 1000 {
					t.Errorf("with the key: %g", read())
				}
			})
		}
	}
	for _, unit := range []string{"mW", "mWh"} { // released cases may have these in the key
		s, read := one(t, "time,Value", "1", Export{Name: "a.pv", Unit: unit})
		if wantWarning(t, mustRead(t, s), "capital M"); read() != 1000 {
			t.Errorf("the key %s gives %g, want megawatts", unit, read())
		}
	}
	s, _ := one(t, "time,PowermW", "1", Export{Name: "a.pv"})
	wantRefusal(t, s, `"mW"`, "milli")
	for _, header := range []string{"a.load (mW)", "a.load_mWh", "A.Load [mJ]"} {
		wantRefusal(t, profilesSource(writeFiles(t, "f", "time,"+header+"\n"+steady(start, "2.5")), "f"), "line 1", "milli")
	}
}
