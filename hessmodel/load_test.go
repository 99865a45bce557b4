package hessmodel

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/hess-solver/hess/hessmodel/profile"
	"github.com/hess-solver/hess/internal/testenv"
)

const (
	twoGrids = "microgrids: [{name: north}, {name: south.2}]\n"
	twoDays  = "day,weight,time,north.load,south.2.load\na,200,00:00,1,2\na,200,12:00,3,4\nb,165,00:00,5,6\nb,165,12:00,7,8\n"
)

// writeCase writes case.yaml, and profiles.csv beside it.
func writeCase(tb testing.TB, text, profiles string) string {
	tb.Helper()
	dir := tb.TempDir()
	for name, content := range map[string]string{"case.yaml": text, "profiles.csv": profiles} {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(content), 0o600); err != nil {
			tb.Fatal(err)
		}
	}
	return filepath.Join(dir, "case.yaml")
}

func loadText(t *testing.T, text string, overrides ...string) *Case {
	t.Helper()
	c, err := Load(writeCase(t, text, twoDays), overrides...)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func wantInputError(t *testing.T, err error, parts ...string) {
	t.Helper()
	if _, ok := errors.AsType[*InputError](err); !ok {
		t.Fatalf("got %v, want an InputError with %q", err, parts)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("%q lacks %q", err, part)
		}
	}
}

func changedKeys(c *Case) []string {
	var changed []string
	for _, k := range c.Keys() {
		if !k.Default {
			changed = append(changed, k.Key+"="+k.Value)
		}
	}
	return changed
}

func TestEveryExampleLoads(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testenv.Root(t), "examples", "*", "*.yaml"))
	if len(paths) == 0 {
		t.Fatal("no examples")
	}
	for _, path := range paths {
		if c, err := Load(path); err != nil || c.Files()[0] != path || len(c.Files()) < 2 {
			t.Errorf("%s: %v", path, err)
		}
	}
}

func TestDefaultsAreThePublishedOnes(t *testing.T) {
	text, err := os.ReadFile(testenv.Shared(t, "cases/defaults.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	c, err := Load(writeCase(t, string(text), "day,weight,time,mg1.load\na,365,00:00,1\n"))
	if err != nil {
		t.Fatal(err)
	}
	if changed := changedKeys(c); changed != nil {
		t.Errorf("these differ from NewCase: %q", changed)
	}
}

// TestEachKeyHasAFieldOfItsOwn changes every number in turn, and looks for it in the listing.
func TestEachKeyHasAFieldOfItsOwn(t *testing.T) {
	base := loadText(t, twoGrids)
	for _, k := range base.Keys() {
		same, err := base.With(k.Key + "=" + k.Value)
		if err != nil || changedKeys(same) != nil {
			t.Fatalf("%s=%s does not read back: %v", k.Key, k.Value, err)
		}
		var v float64
		if _, err := fmt.Sscan(k.Value, &v); err != nil || slices.Contains([]string{"typical_days", "project_years", "period_minutes", "profiles_format.shift_hours", "prices.demand_per_kw_month"}, k.Key) {
			continue
		}
		override := fmt.Sprintf("%s=%g", k.Key, v+0.0078125)
		c, err := base.With(override)
		if err != nil {
			t.Fatal(err)
		}
		if got := changedKeys(c); len(got) != 1 || !strings.HasPrefix(got[0], k.Key+"=") {
			t.Errorf("%s changed %q", override, got)
		}
	}
	if changed := changedKeys(base); changed != nil {
		t.Errorf("With changed its receiver: %q", changed)
	}
}

func TestSpellingsOfOneCase(t *testing.T) {
	want := []string{"service=electric", "min_saving=none", "microgrids.north.turbine.efficiency=0.35", "microgrids.south.2.turbine.efficiency=0.35"}
	block := "service: electric\nmin_saving: none\nmicrogrids:\n  - name: north\n    turbine: &t\n      efficiency: 0.35\n  - name: south.2\n    turbine: *t\n"
	for name, text := range map[string]string{
		"block":    block,
		"Windows":  "\ufeff" + strings.ReplaceAll(block, "\n", "\r\n"),
		"tabs":     strings.ReplaceAll(block, "  ", "\t"),
		"pasted":   "```yaml\n" + strings.ReplaceAll(block, ": ", ":\u00a0") + "```\n",
		"document": "%YAML 1.2\n---\n# a remark\n" + block + "station:\n  # nothing yet\n...\n",
		"merge":    "service: Electric\nmin_saving: ~\nmicrogrids:\n- &a {name: north, turbine: {efficiency: 35%}}\n- {<<: *a, name: 'south.2'}\n",
		"JSON": "{\n\t\"service\":\"electric\", \"min_saving\": null,\n\t\"microgrids\": [{\"name\":\"\\u006eorth\",\"turbine\":{\"efficiency\":3.5E-1}},\n" +
			"\t{\"name\": \"south.2\", \"turbine\": {\"efficiency\": \"0.35\"}}]\n}",
	} {
		t.Run(name, func(t *testing.T) {
			if diff := cmp.Diff(want, changedKeys(loadText(t, text))); diff != "" {
				t.Error(diff)
			}
		})
	}
	if c := loadText(t, `{"name": "a\/b \ud83d\ude00", "currency": 007, "microgrids": [{"name": "north"}, {"name": "south.2"}]}`); c.Name != "a/b 😀" || c.Currency != "007" {
		t.Errorf("name %q, currency %q", c.Name, c.Currency)
	}
}

func TestQuotedNullIsText(t *testing.T) {
	for text, want := range map[string]string{`"Null"`: "Null", `'~'`: "~", "null": ""} {
		if c := loadText(t, "name: "+text+"\nmicrogrids: [{name: north}, {name: south.2}]"); c.Name != want {
			t.Errorf("%s gave the name %q, want %q", text, c.Name, want)
		}
	}
}

func TestOverrides(t *testing.T) {
	for override, want := range map[string]string{
		"name=a: b, [c] #1":                      "name=a: b, [c] #1",
		" station.battery.hours = 1e1 ":          "station.battery.hours=10",
		"station.tank={hours: 1, life_years: 2}": "station.tank.life_years=2 station.tank.hours=1",
		"microgrids.1.distance_km=3":             "microgrids.south.2.distance_km=3",
		"microgrids[0].boiler.max_kw=3":          "microgrids.north.boiler.max_kw=3",
		"microgrids.south.2.distance_km=3":       "microgrids.south.2.distance_km=3",
		"microgrids[north].distance_km=3":        "microgrids.north.distance_km=3",
		"microgrids.*.distance_km=3":             "microgrids.north.distance_km=3 microgrids.south.2.distance_km=3",
		"prices.bands={peak: [8:00-12:00, 17:00-21:00], shoulder: [12-17, 21-24], valley: 0:00-8:00}": "",
		"prices.grid=0.9":                            "prices.grid=0.9",
		"prices.grid.valley=-0.1":                    "prices.grid.valley=-0.1",
		"prices.service_fee.peak=0.1":                "prices.service_fee.peak=0.1 prices.service_fee.shoulder=0.05 prices.service_fee.valley=0.05",
		"prices.bands.shoulder.1=21-0":               `prices.bands.shoulder=["12:00-17:00", "21:00-00:00"]`,
		"prices.bands.valley=[0:00-3:30, 3:30-8:00]": `prices.bands.valley=["00:00-03:30", "03:30-08:00"]`,
	} {
		if got := strings.Join(changedKeys(loadText(t, twoGrids, override)), " "); got != want {
			t.Errorf("%s changed %q, want %q", override, got, want)
		}
	}
	for override, parts := range map[string][]string{
		"hours":                             {"KEY=VALUE"},
		"station.batery.hours=4":            {`did you mean "battery"`},
		"hours=4":                           {"station.battery.hours"},
		"station.battery.hours=":            {"expected a number"},
		"station.battery.hours.x=1":         {"single value"},
		"station.battery.hours=-1":          {`override "station.battery.hours=-1"`, "above 0"},
		"station=4":                         {"expected a map"},
		"microgrids.2.distance_km=1":        {`no entry "2"`, `"north"`},
		"microgrids.0.name=west":            {"north.load", "west.load"},
		"prices.grid.night=1":               {"override", `"night"`},
		"prices.grid={peak: 1, shoulder: 1": {"not valid YAML"},
		"typical_days=2.5":                  {"whole number"},
	} {
		_, err := Load(writeCase(t, twoGrids, twoDays), override)
		wantInputError(t, err, parts...)
	}
}

func TestBadCases(t *testing.T) {
	for text, parts := range map[string][]string{
		"servise: none":                                   {"line 2", `did you mean "service"`},
		"station:\n  battery:\n    hour: 4":               {"line 4", "station.battery", `did you mean "hours"`},
		"station:\nbattery: {hours: 4}":                   {"line 3", "station.battery", "indentation"},
		"name: a\ncurrency: b\nname: c":                   {"line 4", "repeated", "line 2"},
		"gas: {kwh_per_m3: 1, kwh_per_m3: 2}":             {"line 2", "repeated"},
		"gas: {kwh_per_m3: 9,7}":                          {"line 2", "comma"},
		"prices: {grid: {peak: 1,3}}":                     {"line 2", "comma"},
		"gas: {kwh_per_m3:9}":                             {"line 2", "space"},
		"series: {north.pv: {column: 'a:b', fil: C:\\x}}": {"line 2", `"fil"`},
		"gas:\n  kwh_per_m3: 9,7":                         {"line 3", "expected a number"},
		"renewable_scale:":                                {"line 2", "found nothing"},
		"min_saving:":                                     {"line 2", "found nothing"},
		"renewable_scale: .nan":                           {"line 2", "renewable_scale"},
		"renewable_scale: NaN":                            {"line 2", "finite"},
		"discount_rate: 8":                                {"line 2", "not a percentage"},
		"service: both":                                   {"line 2", "none, electric, hybrid"},
		"name: [":                                         {"not valid YAML"},
		"---\nname: b":                                    {"second document"},
		"name: *x":                                        {"line 2", "anchor"},
		"name: &x [*x]":                                   {"line 2", "anchor"},
		"station:\n  electrolyser:\n    efficiency: 1.2":  {"line 4", "station.electrolyser.efficiency", "at most 1"},
		"station:\n  battery: {min_kw: 5, max_kw: 4}":     {"line 3", "min_kw (5) is above max_kw (4)"},
		"station:\n  tank: {min_level: 0.95}":             {"line 3", "min_level"},
		"station: {age_years: 9.5,\n  battery: {fade_per_year: 0.1}}": {"line 3", "leaves nothing of the battery"},
		"prices:\n  bands: {a: [0-13], b: [12-24]}":                   {"line 3", "overlap at 12:00-13:00"},
		"prices:\n  bands: {a: [22-6], b: [7-22]}":                    {"line 3", "no band covers 06:00-07:00"},
		"prices:\n  bands: {a: [0-25]}":                               {"line 3", "span of the day"},
		"prices:\n  bands: {a: [0-24]}":                               {"prices.grid", `"peak"`},
		"prices:\n  grid: {peak: 1, valley: 1}":                       {"line 3", `"shoulder" has no price`},
		"prices:\n  station_buys: 0.6":                                {"line 2", "arbitrage", `"valley"`},
		"profiles: year.csv":                                          {"line 2", "no file", "year.csv"},
		"profiles: none":                                              {"line 2", "series"},
		"series:\n  west.pv: {file: profiles.csv}":                    {"line 3", "matches no series"},
		"series:\n  north.pv: {column: x}":                            {"line 3", "file is missing"},
		"series:\n  north.pv: {file: x, colum: x}":                    {"line 3", `did you mean "column"`},
		"series:\n  north.pv: {file: x}":                              {"line 2", "typical days"},
	} {
		t.Run(text, func(t *testing.T) {
			_, err := Load(writeCase(t, twoGrids+text+"\n", twoDays))
			wantInputError(t, err, append(parts, "case.yaml")...)
		})
	}
	for text, part := range map[string]string{
		"": "at least one microgrid", "just words": "expected a map", "microgrids: north": "expected a list",
		"microgrids: [{name: a}, {name: A}]": "duplicate", "microgrids: [{name: market}]": "taken", "microgrids: [{name: ''}]": "empty",
	} {
		_, err := Load(writeCase(t, text, twoDays))
		wantInputError(t, err, "case.yaml", part)
	}
}

func TestArbitrage(t *testing.T) {
	_, err := Load(writeCase(t, "microgrids: [{name: a}]", "day,weight,time,a.load,price.station_buys\nx,365,00:00,1,0.1\nx,365,12:00,1,1.5\n"))
	wantInputError(t, err, "arbitrage", `day "x" at 12:00`)
	// A round trip that gains exactly nothing is allowed, although 0.7+0.1 < 0.9-0.1 in binary.
	loadText(t, twoGrids+"prices: {station_sells: 0.7, station_buys: 0.9, service_fee: 0.1}")
}

func TestValidateProtectsACaseBuiltInMemory(t *testing.T) {
	good := NewCase()
	good.Microgrids = []Microgrid{NewMicrogrid("a")}
	good.Days = []profile.Day{{Name: "d", Weight: 365, Microgrids: []profile.Microgrid{{Load: []float64{1, 2}}}}}
	for part, spoil := range map[string]func(c *Case){
		"microgrids.a.boiler.efficiency": func(c *Case) { c.Microgrids[0].Boiler.Efficiency = 0 },
		"prices.grid.peak":               func(c *Case) { c.Prices.Grid.ByBand["peak"] = math.NaN() },
		"prices.bands.peak":              func(c *Case) { c.Prices.Bands[0].Spans[0].To = math.NaN() },
		"min_saving":                     func(c *Case) { *c.MinSaving = 2 },
		"service":                        func(c *Case) { c.Service = "" },
		"a.load at 12:00":                func(c *Case) { c.Days[0].Microgrids[0].Load[1] = -1 },
		"a.load needs":                   func(c *Case) { c.Days[0].Microgrids[0].Load = nil },
		"a.pv has 1 value":               func(c *Case) { c.Days[0].Microgrids[0].PV = []float64{1} },
		"price.grid has 0 values":        func(c *Case) { c.Days[0].Prices.Grid = []float64{} },
		"series for 0 microgrids":        func(c *Case) { c.Days[0].Microgrids = nil },
		"weight":                         func(c *Case) { c.Days[0].Weight = math.Inf(1) },
		"typical days":                   func(c *Case) { c.Days = nil },
		"microgrids":                     func(c *Case) { *c = Case{} },
	} {
		c := good.Clone()
		spoil(c)
		wantInputError(t, c.Validate(), part)
	}
	if c, err := good.With("gas.price_per_m3=1"); err != nil || c.Gas.PricePerM3 != 1 {
		t.Errorf("a clone shared something with its original, or With failed: %v", err)
	}
	_, err := good.With("typical_days=8")
	wantInputError(t, err, "built in memory")
}

func TestWithReadsSeriesOnlyWhenItMust(t *testing.T) {
	base, err := Load(filepath.Join(testenv.Root(t), "examples", "meters", "case.yaml"))
	if err != nil {
		t.Fatal(err)
	}
	if c, err := base.With("renewable_scale=2"); err != nil || c.Reading != base.Reading {
		t.Errorf("the series were read again: %v", err)
	}
	c, err := base.With("typical_days=6", "series.works.heat.where.Medium=Str*", "series.works.cool={file: pv-yield.csv, scale: 500}")
	if err != nil {
		t.Fatal(err)
	}
	works := c.Days[0].Microgrids[1]
	if len(c.Days) != 6 || !slices.Equal(works.Heat, works.Load) || works.Cool == nil || !slices.Equal(c.Warnings, base.Warnings) {
		t.Errorf("%d days, warnings %q", len(c.Days), c.Warnings)
	}
}

func TestCaseFileLimits(t *testing.T) {
	laughs := "a0: &a0 [x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 12; i++ {
		laughs += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i, strings.Repeat(fmt.Sprintf("*a%d, ", i-1), 9))
	}
	indented := ""
	for i := range 500 {
		indented += strings.Repeat(" ", i) + "a:\n"
	}
	for name, text := range map[string]string{
		"size": strings.Repeat("#", 2<<20), "aliases": laughs, "brackets": strings.Repeat("[", 1e6), "braces": strings.Repeat("{a: ", 2e5),
		"dashes": strings.Repeat("- ", 4e5), "indents": indented, "long key": strings.Repeat("k", 1e5) + ": [1, 2]",
		"keys": strings.Repeat("k: 1\n", 1e5), "items": "name: [" + strings.Repeat("1,", 5e5) + "]",
		"deep": strings.Repeat("[", 9e4), "anchors": "name: " + strings.Repeat("&a ", 2e5), "tags": "name: " + strings.Repeat("!!a ", 2e5),
		"microgrids": "microgrids:\n" + strings.Repeat("- {name: a}\n", 501),
	} {
		t.Run(name, func(t *testing.T) {
			path := writeCase(t, text, twoDays)
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			_, err := Load(path)
			runtime.ReadMemStats(&after)
			wantInputError(t, err, "limit")
			if used := (after.TotalAlloc - before.TotalAlloc) >> 20; used > 64 {
				t.Errorf("refused after %d MB", used)
			}
		})
	}
}

func FuzzCaseFile(f *testing.F) {
	f.Add(twoGrids+"prices:\n  bands: {a: [22-6], b: [\"06:00-22:00\"]}\n  grid: {a: 1, b: 2}\n", "prices.bands.a.0=22-5")
	f.Add("microgrids:\n- &a {name: x, turbine: {max_kw: 5}}\n- {<<: *a, name: !!str y}\nname: |\n  text\n", "microgrids[*].boiler={min_kw: 1}")
	f.Add(`{"series": {"a.pv": {"file": "x", "where": {"k": ["v*"]}}}, "min_saving": null}`, "series.a.load.where.k=v")
	f.Fuzz(func(t *testing.T, text, override string) {
		c, err := decodeCase("case.yaml", []byte(text))
		if err == nil {
			err = c.schema().Override(override, c.places)
		}
		if err == nil {
			c.Clone().Keys()
			err = c.Validate()
		}
		if _, ok := errors.AsType[*InputError](err); !ok {
			t.Fatalf("a case without days gave %v", err)
		}
	})
}

func TestTabsAmongSpaces(t *testing.T) {
	loadText(t, "microgrids:\n\t- name: north\n\t  distance_km: 1\n\t- name: south.2\n")
	for text, line := range map[string]string{
		"station:\n    battery:\n        hours: 4\n\t\tlife_years: 3\n":           "line 5",
		"station:\n    battery:\n        hours: 4\n\tage_years: 3\n":              "line 5",
		"station:\n  tank:\n    hours: 4\n\t\tmax_level: 1\n \t\tlife_years: 9\n": "line 5",
	} {
		_, err := Load(writeCase(t, twoGrids+text, twoDays))
		wantInputError(t, err, "case.yaml, "+line, "tabs")
	}
	// Under a narrow tab the name is the case's, and under a wide one the microgrid's.
	_, err := Load(writeCase(t, "  microgrids:\n  - distance_km: 1\n\tname: north\n", twoDays))
	wantInputError(t, err, "line 3", "how wide a tab is")
}

func TestEmptyDocuments(t *testing.T) {
	for _, text := range []string{"---\n# old\n---\n" + twoGrids + "service: none\n", "--- # new\nservice: none\n" + twoGrids + "---\n...\n# end\n"} {
		if c := loadText(t, text); c.Service != NoStation {
			t.Errorf("%q gave the service %s", text, c.Service)
		}
	}
	for _, between := range []string{"...\n", "---\n---\n", "...\n---\n\n---\n", "--- "} {
		_, err := Load(writeCase(t, twoGrids+between+"service: none\n", twoDays))
		wantInputError(t, err, "second document")
	}
}

func TestOddSpacesStayWithinAValue(t *testing.T) {
	for _, value := range []string{"北区\u3000a\u00a0b", "\"北区\u3000a\u00a0b\"", "'北区\u3000a\u00a0b'"} {
		c := loadText(t, twoGrids+"name:\u3000"+value+"\u00a0# it's\nprices:\n\u3000bands: {peak:\u00a0[\"0\u00a0-\u00a08\"],\u3000shoulder: 8-9, valley: 9-24}\n")
		if c.Name != "北区\u3000a\u00a0b" {
			t.Errorf("%q gave %q", value, c.Name)
		}
	}
}

func TestKeysThatSeriesDependOn(t *testing.T) {
	path := writeCase(t, "microgrids: [{name: a}]\n", "day,weight,time,a.load,a.hydrogen (kg/h),price.hydrogen_to_market (CNY/kg)\nx,365,00:00,100,2,60\n")
	c, err := mustLoad(t, path).With("station.trucking.kwh_per_kg=30")
	if err != nil {
		t.Fatal(err)
	}
	if day := c.Days[0]; day.Microgrids[0].Hydrogen[0] != 60 || day.Prices.HydrogenToMarket[0] != 2 {
		t.Errorf("got %+v", day)
	}
	base := loadText(t, twoGrids)
	if c, err = base.With("station.trucking.kwh_per_kg=30", "currency=EUR"); err != nil || c.Reading != base.Reading {
		t.Errorf("the series were read again: %v", err)
	}
}

func TestAListOfColumnsAsAnOverride(t *testing.T) {
	path := faultPath("two-registers-zero")
	listed := mustLoad(t, path).Keys()
	column := listed[slices.IndexFunc(listed, func(k KeyValue) bool { return k.Key == "series.a.load.column" })]
	for _, value := range []string{column.Value, "[Electricity 2, Electricity 1]"} {
		wantMean(t, mustLoad(t, path, column.Key+"="+value).Days, "a.load", 99.914)
	}
	for value, part := range map[string]string{"[kW]": `no column "[kW]"`, "[Electricity 1, column 2]": "twice", "[Electricity 1, x]": `no column "x"`} {
		_, err := Load(path, column.Key+"="+value)
		wantInputError(t, err, part)
	}
}
