package hessmodel

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/hess-solver/hess/hessmodel/profile"
)

// halfDays returns a case that can be worked by hand: one microgrid without a turbine, flat prices, and one
// day of two periods of 12 hours.
func halfDays(t *testing.T, series profile.Microgrid, overrides ...string) *Case {
	t.Helper()
	c := NewCase()
	c.Microgrids = []Microgrid{NewMicrogrid("park")}
	c.Days = []profile.Day{{Name: "winter", Weight: 365, Microgrids: []profile.Microgrid{series}}}
	c, err := c.With(append([]string{
		"microgrids.park.turbine.max_kw=0", "min_saving=none",
		"prices.grid=1", "prices.station_sells=0.7", "prices.station_buys=0.4", "prices.electrolyser_buys=0.5",
	}, overrides...)...)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func causesOf(t *testing.T, c *Case) []string {
	t.Helper()
	plan, err := Solve(t.Context(), c, Settings{})
	if !errors.Is(err, ErrInfeasible) || len(plan.Causes) == 0 {
		t.Fatalf("got %+v and %v, want an infeasible plan with its causes", plan, err)
	}
	return plan.Causes
}

func TestCausesMatchHandCalculations(t *testing.T) {
	type site = profile.Microgrid
	kW := func(night, day float64) []float64 { return []float64{night, day} }
	const park, forbidden, electric = "microgrids.park.", "curtailment=forbidden", "service=electric"
	// 100 kW of power make 100·0.8·0.99 = 79.2 kW of hydrogen at the tank's outlet.
	hydrogen := site{Load: kW(100, 100), Hydrogen: kW(79.2, 79.2)}
	// 800 kW are left over for 12 hours: 9,600 kWh.
	windy := func(laterLoad float64) site { return site{Load: kW(100, laterLoad), Wind: kW(900, 0)} }

	for _, test := range []struct {
		name      string
		series    site
		overrides []string
		want      string
	}{
		{"power", site{Load: kW(100, 750), PV: kW(0, 50)}, []string{park + "grid_max_kw=500"},
			`Microgrid "park" cannot meet its power demand on day "winter" at 12:00: it is 200 kW short, of 750 kW. Raise its grid_max_kw`},
		// 105.84 kW of heat take the waste heat of 100 kW: 100·1.47·0.8·0.9.
		{"power with the turbine held back", site{Load: kW(700, 0), Heat: kW(105.84, 0)}, []string{park + "grid_max_kw=500", park + "turbine.max_kw=900"},
			`at 00:00: it is 100 kW short, of 700 kW. Its turbine can give only 100 kW then`},
		{"power for the chiller", site{Load: kW(450, 0), Cool: kW(400, 0)}, []string{park + "grid_max_kw=500"},
			`its power demand on day "winter" at 00:00: it is 50 kW short`},
		{"heat", site{Load: kW(0, 0), Heat: kW(310, 550)}, []string{park + "boiler.max_kw=300"},
			`its heat demand on day "winter" at 12:00: it is 250 kW short, of 550 kW. The same happens in 1 other period: day "winter" at 00:00 (10 kW).`},
		// A load of 100 kW lets the turbine give 105.84 kW of heat.
		{"heat with the turbine held back", site{Load: kW(100, 0), Heat: kW(500, 0)}, []string{park + "boiler.max_kw=300", park + "turbine.max_kw=900"},
			`its heat demand on day "winter" at 00:00: it is 94.16 kW short`},
		{"cooling", site{Load: kW(0, 0), Cool: kW(320, 0)}, []string{park + "electric_chiller.max_kw=50"},
			`its cooling demand on day "winter" at 00:00: it is 120 kW short, of 320 kW`},
		{"the boiler's minimum", site{Load: kW(0, 0), Heat: kW(90, 30)}, []string{park + "boiler.min_kw=80"},
			`too much heat on day "winter" at 12:00: its minimum loads give 50 kW more than its demand of 30 kW`},
		{"the chiller's minimum", site{Load: kW(0, 0), Cool: kW(15, 40)}, []string{park + "electric_chiller.min_kw=10"},
			`too much cooling on day "winter" at 00:00: its minimum loads give 25 kW more`},
		{"the turbine's waste heat", site{Load: kW(200, 200), Heat: kW(500, 9)}, []string{park + "turbine.max_kw=900", park + "turbine.min_kw=100"},
			`too much waste heat on day "winter" at 12:00: at its minimum load of 100 kW, the turbine gives 107.6 kW more`},
		{"the turbine's power", site{Load: kW(60, 200), Heat: kW(500, 500), PV: kW(30, 0)}, []string{park + "turbine.max_kw=900", park + "turbine.min_kw=100"},
			`too much power on day "winter" at 00:00: its minimum loads give 40 kW more`},
		{"the exchanger's minimum", site{Load: kW(0, 0), Heat: kW(100, 100)}, []string{park + "exchanger.min_kw=90"},
			`too little waste heat on day "winter" at 00:00: the minimum loads of its exchanger and absorption chiller need 100 kW more`},

		{"a microgrid's hydrogen limit", site{Load: kW(0, 0), Hydrogen: kW(0, 1200)}, nil,
			`needs 1,200 kW of hydrogen on day "winter" at 12:00, which is 200 kW more than the 1,000 kW that it may take`},
		{"the tank's delivery limit", site{Load: kW(0, 0), Hydrogen: kW(0, 700)}, []string{"station.tank.max_delivery_kw=450"},
			`at 12:00, which is 250 kW more than the 450 kW that the tank can deliver`},
		{"the electrolyser's size", hydrogen, []string{"station.electrolyser.max_kw=60"},
			`On day "winter", 760.32 kWh of the 1,900.8 kWh of hydrogen that the microgrids need cannot be made: that takes an electrolyser of 100 kW ` +
				`with its tank, and the largest allowed has 60 kW. Raise station.electrolyser.max_kw to 100 kW or more`},
		// G kW make 9.6·G kWh in a period, and its tank holds 3.2·G more: 960 kWh need G = 75.
		{"the tank's size", site{Load: kW(0, 0), Hydrogen: kW(79.2, 0)}, []string{"station.electrolyser.max_kw=60"},
			`190.08 kWh of the 950.4 kWh of hydrogen that the microgrids need cannot be made: that takes an electrolyser of 75 kW`},
		{"the electrolyser's supply", hydrogen, []string{park + "electrolyser_max_kw=60"},
			`760.32 kWh of the 1,900.8 kWh of hydrogen that the microgrids need cannot be made: they cannot spare the electrolyser enough power`},

		{"a surplus and the link", windy(2000), []string{electric, forbidden, park + "station_max_kw=500"},
			`on day "winter" at 00:00 it is left with 300 kW of wind and sun after selling the 500 kW`},
		{"a surplus and the battery's power", windy(2000), []string{electric, forbidden, "station.battery.max_kw=600"},
			`on day "winter" at 00:00 the microgrids are left with 200 kW of wind and sun that the largest station allowed (a battery of 600 kW)`},
		// 9,600 − 1,000·2.6658·0.8/0.95
		{"a surplus and the battery's room", windy(2000), []string{electric, forbidden, "station.battery.max_kw=1000"},
			`a surplus of 7,355.1 kWh of wind and sun cannot be absorbed: the largest station allowed (a battery of 1,000 kW) has too little room`},
		// 9,600 − 700·12/0.95². A battery that could charge and discharge at once would waste that much.
		{"a surplus and the day's energy", windy(700), []string{electric, forbidden},
			`a surplus of 292.52 kWh of wind and sun cannot be absorbed: the station must end the day at the level at which it began`},
		{"a surplus, the room and the energy", windy(700), []string{electric, forbidden, "station.battery.max_kw=1000"},
			`a surplus of 7,355.1 kWh of wind and sun cannot be absorbed: the station must end the day at the level at which it began, ` +
				`and the microgrids cannot take that much back. Even without limits on its size, 292.52 kWh would be left.`},

		{"declined sales", hydrogen, []string{"trades=voluntary"},
			`With trades: voluntary, the hydrogen demand of day "winter" (1,900.8 kWh) cannot be made: the microgrids will not sell`},
		{"declined purchases", windy(2000), []string{electric, forbidden, "trades=voluntary", "prices.station_sells=2"},
			`With trades: voluntary and curtailment forbidden, on day "winter" the station cannot take the surplus`},
		// Of 24,000 a day, selling saves 9,600·0.35, and buying back saves 9,600·0.95²·0.25: 23.025%.
		{"the saving", windy(2000), []string{electric, "min_saving=0.3"},
			`min_saving asks for a saving of 30%, but the largest saving that is possible is 23.02%: the microgrids then pay 6,743,010 CNY against 8,760,000 CNY`},
		// The hydrogen saves 1,900.8·0.38, and its power loses 2,400·0.55, of 2,400 + 1,900.8·1.51: −11.341%.
		{"a saving that is a loss", hydrogen, []string{"min_saving=0"},
			`the largest saving that is possible is −11.35%`},
	} {
		t.Run(test.name, func(t *testing.T) {
			if causes := causesOf(t, halfDays(t, test.series, test.overrides...)); len(causes) != 1 || !strings.Contains(causes[0], test.want) {
				t.Errorf("got  %q\nwant %q", causes, test.want)
			}
		})
	}
}

var advisedSaving = regexp.MustCompile(`Set min_saving to (\S+) or less`)

// wantLargestSaving checks that the saving that a cause advises has a plan, and that a little more has none.
func wantLargestSaving(t *testing.T, c *Case, cause string) {
	t.Helper()
	match := advisedSaving.FindStringSubmatch(cause)
	if match == nil {
		t.Fatalf("no saving is advised in %q", cause)
	}
	advised, err := c.With("min_saving=" + match[1])
	if err != nil {
		t.Fatal(err)
	}
	if _, err := Solve(t.Context(), advised, Settings{Gap: 10}); err != nil {
		t.Errorf("at the advised saving of %s: %v", match[1], err)
	}
	*advised.MinSaving += 2e-4
	if _, err := Solve(t.Context(), advised, Settings{Gap: 10, SkipDiagnosis: true}); !errors.Is(err, ErrInfeasible) {
		t.Errorf("just above the advised saving of %s: got %v, want no plan", match[1], err)
	}
}

func TestTheLargestSavingHasAPlan(t *testing.T) {
	names := []string{"small/electric", "small/hybrid", "small/voluntary"}
	if !testing.Short() {
		names = append(names, "three-parks/electric", "three-parks/hybrid")
	}
	for _, name := range names {
		t.Run(name, func(t *testing.T) {
			c := loadExample(t, name, "min_saving=0.9")
			wantLargestSaving(t, c, causesOf(t, c)[0])
		})
	}
}

func TestTheAdvisedElectrolyserIsJustEnough(t *testing.T) {
	c := loadExample(t, "small/aged", "min_saving=none", "station.electrolyser.max_kw=10")
	cause := causesOf(t, c)[0]
	var size float64
	_, advice, _ := strings.Cut(cause, "max_kw to ")
	if _, err := fmt.Sscan(advice, &size); err != nil {
		t.Fatalf("no size is advised in %q", cause)
	}
	for scale, want := range map[float64]error{1: nil, 0.999: ErrInfeasible} {
		c.Station.Electrolyser.MaxKW = scale * size
		if _, err := Solve(t.Context(), c, Settings{Gap: 10}); !errors.Is(err, want) {
			t.Errorf("at %v times the advised %v kW: got %v, want %v", scale, size, err, want)
		}
	}
}

func TestRandomInfeasibleCasesHaveAnExactCause(t *testing.T) {
	count, infeasible := *randomCases, 0
	if testing.Short() {
		count = 20
	}
	for seed := range uint64(count) {
		c := randomCase(seed, []float64{1, 0.01, 1000}[seed%3], []float64{1, 1, 0.01, 100}[seed%4])
		plan, err := Solve(t.Context(), c, Settings{Gap: 10})
		if !errors.Is(err, ErrInfeasible) {
			continue
		}
		infeasible++
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			switch cause := plan.Causes[0]; {
			case strings.HasPrefix(cause, "No schedule meets") || strings.HasPrefix(cause, "Some microgrid"):
				t.Errorf("the cause is only %q", cause)
			case strings.HasPrefix(cause, "min_saving"):
				wantLargestSaving(t, c, cause)
			default:
				c.MinSaving = nil
				if again := causesOf(t, c); !slices.Equal(again, plan.Causes) {
					t.Errorf("without the floor, the causes change from %q to %q", plan.Causes, again)
				}
			}
		})
	}
	if infeasible < count/10 {
		t.Errorf("only %d of %d cases had no plan", infeasible, count)
	}
}

func TestLongListsOfCausesAreCut(t *testing.T) {
	c := NewCase()
	day := profile.Day{Name: "d", Weight: 365}
	for g := range 8 {
		c.Microgrids = append(c.Microgrids, NewMicrogrid(fmt.Sprint("mg", g)))
		over := float64(4000 + 10*g)
		day.Microgrids = append(day.Microgrids, profile.Microgrid{Load: []float64{over + 1, over + 4, over + 2, over + 3, 0, 0}})
	}
	c.Days = []profile.Day{day}
	causes := causesOf(t, c)
	const first = `Microgrid "mg7" cannot meet its power demand on day "d" at 04:00: it is 74 kW short, of 4,074 kW. ` +
		`Its turbine cannot run then, since nothing can use its waste heat. ` +
		`The same happens in 3 other periods, of which the worst are day "d" at 12:00 (73 kW) and day "d" at 08:00 (72 kW).`
	if len(causes) != 6 || !strings.HasPrefix(causes[0], first) || causes[5] != "This list leaves out 3 smaller faults." {
		t.Errorf("got %q", causes)
	}
}

func TestDiagnosisStopsWithItsContext(t *testing.T) {
	c := loadExample(t, "small/hybrid", "min_saving=0.9")
	p := &planner{Case: c, settings: Settings{Threads: 1}, in: c.instance(1), plan: new(Plan)}
	err := p.run(t.Context())
	if !errors.Is(err, ErrInfeasible) {
		t.Fatal(err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if causes := p.causes(ctx, err); len(causes) != 1 || !strings.Contains(causes[0], "min_saving. The search for a more exact cause was cut short.") {
		t.Errorf("got %q", causes)
	}
}

func TestRoundingIsNoCause(t *testing.T) {
	c := halfDays(t, profile.Microgrid{Load: []float64{1, 1}, Hydrogen: []float64{0.1, 0.1}}, "station.tank.max_delivery_kw=0.3", "min_saving=0.99")
	c.Microgrids = append(c.Microgrids, NewMicrogrid("works"))
	c.Days[0].Microgrids = append(c.Days[0].Microgrids, profile.Microgrid{Load: []float64{1, 1}, Hydrogen: []float64{0.2, 0.2}})
	if causes := causesOf(t, c); len(causes) != 1 || !strings.HasPrefix(causes[0], "min_saving asks") {
		t.Errorf("got %q, want only min_saving: 0.1 and 0.2 kW are within 0.3", causes)
	}
}
