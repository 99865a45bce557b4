package report

import (
	"slices"
	"strings"
	"testing"

	"github.com/hess-solver/hess/hessmodel"
	"github.com/hess-solver/hess/hessmodel/profile"
	"github.com/hess-solver/hess/hessmodel/report/internal/page"
)

func TestAssumptionsShowTheValuesInForce(t *testing.T) {
	c, err := hessmodel.Load("../../examples/three-parks/hybrid.yaml",
		"microgrids.mg2.boiler.max_kw=9000", "discount_rate=0.065", "trades=voluntary", "min_saving=none")
	if err != nil {
		t.Fatal(err)
	}
	s := inputs{
		Keys: c.Keys(), Varied: "station.battery.cost_per_kwh",
		Reading: &profile.Reading{Series: []profile.SeriesReading{{Name: "price.station_buys"}}},
	}
	wantAssumptions(t, s,
		"Trades are voluntary", "promised no saving", "a discount rate of 6.5%",
		"Grid = peak 1.36, shoulder 0.82, valley 0.37",
		"Station buys = from the data, period by period",
		"Cost per kWh = varied in this study",
		"Distance, km = mg1: 50; mg2: 80; mg3: 120",
		"Boiler: max kW = mg2: 9,000; the others: 4,000",
		"Gas: price per m³ = 3.42",
	)
}

func wantAssumptions(t *testing.T, s inputs, wanted ...string) {
	t.Helper()
	lines := s.contract()
	for _, table := range []*page.Table{s.prices(), s.station(), s.microgrids(), s.others()} {
		for _, row := range table.Rows {
			lines = append(lines, row.Label+" = "+strings.ReplaceAll(strings.Join(row.Cells, ""), "\u00a0", " "))
		}
	}
	for _, want := range wanted {
		if !slices.ContainsFunc(lines, func(line string) bool { return strings.Contains(line, want) }) {
			t.Errorf("%q is not among\n%s", want, strings.Join(lines, "\n"))
		}
	}
}

func TestAssumptionsShowNoValueForTheVariedKey(t *testing.T) {
	c, err := hessmodel.Load("../../examples/three-parks/hybrid.yaml", "prices.station_sells={of: grid, scale: 0.9}", "min_saving=-5%")
	if err != nil {
		t.Fatal(err)
	}
	const second = "Grid max kW = mg2: varied in this study; the others: 4,000"
	for key, want := range map[string]string{
		"microgrids.*.grid_max_kw":    "Grid max kW = varied in this study",
		"microgrids.mg2.grid_max_kw":  second,
		"microgrids.1.grid_max_kw":    second,
		"microgrids[1].grid_max_kw":   second,
		"microgrids[mg2].grid_max_kw": second,
		"microgrids.*.turbine":        "Turbine: max kW = varied in this study",
		"microgrids.0.export_max_kw":  "may export to the grid",
		"prices.grid":                 "Grid = varied in this study",
		"prices.station_sells":        "Station sells = varied in this study",
		"prices.station_sells.scale":  "Station sells = grid × varied in this study",
		"prices.service_fee.peak":     "Service fee = 0.05, but peak is varied in this study",
	} {
		wantAssumptions(t, inputs{Keys: c.Keys(), Varied: key}, want, "The group may pay up to 5% more")
	}
}
