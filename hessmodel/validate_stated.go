package hessmodel

import (
	"slices"
	"strings"

	"github.com/hess-solver/hess/hessmodel/internal/badinput"
	"github.com/hess-solver/hess/hessmodel/profile"
)

// validateStated refuses a case that leaves out what only the paper's preset would assume.
func (c *Case) validateStated() error {
	if c.basis.preset.isPaper() {
		return nil
	}
	missing := func(key, need, example string) error {
		return badinput.Errorf(key, "it must be given, since %s and defaults: %s assumes nothing about the site. Write, say, %s", need, c.basis.preset, example)
	}
	for _, m := range c.Microgrids {
		key := "microgrids." + m.Name + ".turbine"
		if _, named := c.places[key]; named && !c.isGiven(key+".max_kw") && m.Turbine.MaxKW == 0 {
			return missing(key+".max_kw", "the case names a turbine", "turbine: {max_kw: 800}")
		}
	}
	if need := c.needOfGridPrice(); need != "" && !c.statesPrice("grid") {
		return missing("prices.grid", need, "prices: {grid: 0.12} or prices: {urdb: tariff.json}")
	}
	burns := slices.ContainsFunc(c.Microgrids, func(m Microgrid) bool { return m.Turbine.MaxKW > 0 }) ||
		c.someMicrogrid(func(m *profile.Microgrid) []float64 { return m.Heat })
	if burns && !c.Gas.ByKWh && c.Gas.PricePerM3 == 0 && !c.isGiven("gas.price_per_m3") {
		return missing("gas.price_per_kwh", "there is heat or a turbine", "gas: {price_per_kwh: 0.035}")
	}
	var keys []string
	if c.someMicrogrid(func(m *profile.Microgrid) []float64 { return m.Hydrogen }) {
		keys = []string{"hydrogen_from_market", "hydrogen_to_microgrids"}
	}
	if slices.ContainsFunc(c.Days, func(d profile.Day) bool { return somePositive(d.MarketHydrogen) }) {
		keys = append(keys, "hydrogen_to_market")
	}
	if keys = slices.DeleteFunc(keys, c.statesPrice); len(keys) > 0 {
		return missing("prices."+keys[0], "there is demand for hydrogen", "prices: {"+strings.Join(keys, ": 0.2, ")+": 0.2}, per kWh")
	}
	return nil
}

// statesPrice tells whether a common price, whose default is 0, has a key or a series.
func (c *Case) statesPrice(key string) bool {
	t := c.Prices.tariff(key)
	return c.isGiven("prices."+key) || !t.equal(&Tariff{}) || t.series(&c.Days[0].Prices) != nil
}

// needOfGridPrice says what depends on the common price of the grid, or returns "".
func (c *Case) needOfGridPrice() string {
	for g, m := range c.Microgrids {
		if own := m.Prices != nil && m.Prices.Grid != nil && m.Prices.Grid.Of == ""; !own && c.Days[0].Microgrids[g].GridPrice == nil {
			return badinput.Quote(m.Name) + " pays it"
		}
		if m.Prices != nil && m.Prices.Export != nil && m.Prices.Export.Of == "grid" {
			return m.pricesKey() + ".export is derived from it"
		}
	}
	for _, t := range c.Prices.tariffs() {
		if t.Of == "grid" && (c.Service != NoStation || t.key == "export") {
			return "prices." + t.key + " is derived from it"
		}
	}
	return ""
}

// someMicrogrid tells whether a series of some microgrid is ever above 0.
func (c *Case) someMicrogrid(series func(*profile.Microgrid) []float64) bool {
	return slices.ContainsFunc(c.Days, func(d profile.Day) bool {
		return slices.ContainsFunc(d.Microgrids, func(m profile.Microgrid) bool { return somePositive(series(&m)) })
	})
}

func somePositive(values []float64) bool {
	return slices.ContainsFunc(values, func(v float64) bool { return v > 0 })
}
