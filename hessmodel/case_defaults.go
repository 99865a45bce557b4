package hessmodel

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hess-solver/hess/hessmodel/internal/badinput"
	cf "github.com/hess-solver/hess/hessmodel/internal/casefile"
	"github.com/hess-solver/hess/hessmodel/internal/textfile"
)

// preset is where a case's unstated keys come from. The empty preset is the paper's.
type preset string

const (
	paperPreset preset = "paper"
	usdPreset   preset = "usd-2025"
	eurPreset   preset = "eur-2025"
)

// noLimitKW stands for a limit that is not given: the methods need finite bounds, and no microgrid draws a gigawatt.
const noLimitKW = 1e6

var dollarNames = []string{"usd", "$", "us$", "dollar", "dollars"}

func (p preset) isPaper() bool { return p == "" || p == paperPreset }

func (p *preset) key() cf.Value {
	return cf.Defaulted(p, paperPreset, func(p *preset) cf.Value { return cf.Choice(p, paperPreset, usdPreset, eurPreset) })
}

// newCase returns a case with the preset's value of every key. The costs are those for 2025 of PyPSA's
// technology-data, at 634cdc1; docs/defaults.md derives each figure that is not the source's own.
func (p preset) newCase() *Case {
	c := NewCase()
	if p.isPaper() {
		return c
	}
	c.DiscountRate, c.Gas.PricePerM3, c.Prices = 0.06, 0, pricesOfGrid()
	c.Station.Trucking = Trucking{KWhPerKg: 33.33}
	b, e, k := &c.Station.Battery, &c.Station.Electrolyser, &c.Station.Tank
	b.AutoHours, k.AutoHours, k.MaxDeliveryKW, k.LifeYears = true, true, noLimitKW, 27.5
	if p == usdPreset {
		c.Currency = "USD"
		b.CostPerKW, b.CostPerKWh, b.UpkeepPerKWYear, b.LifeYears = 498, 376, 50.05, 15
		e.CostPerKW, e.UpkeepPerKWYear, e.LifeYears, e.Efficiency = 1439, 57.56, 30, 0.7246
		k.CostPerKWh, k.UpkeepPerKWhYear = 74.91, 0.809
	} else {
		c.Currency = "EUR"
		b.CostPerKW, b.CostPerKWh, b.UpkeepPerKWYear, b.LifeYears = 287, 250, 0.7175, 17.4
		e.CostPerKW, e.UpkeepPerKWYear, e.LifeYears, e.Efficiency = 2263, 90.52, 25, 0.587
		k.CostPerKWh, k.UpkeepPerKWhYear = 68.1, 0.7355
	}
	return c
}

// pricesOfGrid has no bands and no amounts: the station's prices follow the grid's.
func pricesOfGrid() Prices {
	share := func(scale float64) Tariff { return Tariff{Of: "grid", Scale: scale} }
	return Prices{StationSells: share(0.85), StationBuys: share(0.5), ElectrolyserBuys: share(0.5)}
}

func (p preset) newMicrogrid(name string) Microgrid {
	m := NewMicrogrid(name)
	if p.isPaper() {
		return m
	}
	m.Turbine.MaxKW = 0
	for _, limit := range []*float64{
		&m.GridMaxKW, &m.StationMaxKW, &m.ElectrolyserMaxKW, &m.HydrogenMaxKW,
		&m.Boiler.MaxKW, &m.Exchanger.MaxKW, &m.AbsorptionChiller.MaxKW, &m.ElectricChiller.MaxKW,
	} {
		*limit = noLimitKW
	}
	return m
}

// basis is what a case's defaults depend on.
type basis struct {
	preset preset
	urdb   bool // the common tariff is from a file, so the paper's prices by band do not apply
}

// newCase returns the defaults of a case with the named microgrids.
func (b basis) newCase(microgrids []string) *Case {
	c := b.preset.newCase()
	if b.urdb {
		derived := pricesOfGrid()
		c.Prices.Bands, c.Prices.Grid, c.Prices.ServiceFee = nil, Tariff{}, Tariff{}
		c.Prices.StationSells, c.Prices.StationBuys, c.Prices.ElectrolyserBuys = derived.StationSells, derived.StationBuys, derived.ElectrolyserBuys
	}
	for _, name := range microgrids {
		c.Microgrids = append(c.Microgrids, b.preset.newMicrogrid(name))
	}
	return c
}

// applyDefaults follows a change of basis: each key that is not given, and still has its old default, takes its new one.
func (c *Case) applyDefaults() error {
	next := basis{c.defaults, c.Prices.urdb.name != ""}
	if next == c.basis {
		return nil
	}
	from, to := c.basis.newCase(c.MicrogridNames()), next.newCase(c.MicrogridNames())
	c.basis = next
	c.applyDefaultPrices(&from.Prices, &to.Prices)
	for g := range c.Microgrids {
		m := &c.Microgrids[g]
		if err := c.applyDefaultKeys("microgrids."+m.Name+".", c.microgridKeys(m), c.microgridKeys(&from.Microgrids[g]), c.microgridKeys(&to.Microgrids[g])); err != nil {
			return err
		}
	}
	return c.applyDefaultKeys("", c.schema(), from.schema(), to.schema())
}

func (c *Case) applyDefaultPrices(from, to *Prices) {
	if !c.isGiven("prices.bands") && equalBands(c.Prices.Bands, from.Bands) {
		c.Prices.Bands = to.Bands
	}
	before, after := from.tariffs(), to.tariffs()
	for i, t := range c.Prices.tariffs() {
		if !c.isGiven("prices."+t.key) && t.equal(before[i].Tariff) {
			*t.Tariff = *after[i].Tariff
		}
	}
}

// applyDefaultKeys handles the single values of a section, all but its prices and its microgrids.
func (c *Case) applyDefaultKeys(prefix string, own, from, to cf.Value) (err error) {
	values := func(v cf.Value) map[string]string {
		byKey := map[string]string{}
		section, _ := v.(cf.Section)
		section.Each(func(key, value string) { byKey[key] = value })
		return byKey
	}
	section, _ := own.(cf.Section)
	now, before := values(own), values(from)
	for key, value := range values(to) {
		top, _, _ := strings.Cut(key, ".")
		_, given := c.places[prefix+key]
		if err == nil && !given && top != "prices" && top != "microgrids" && value != before[key] && now[key] == before[key] {
			err = section.Override(key+"="+value, cf.Places{})
		}
	}
	return err
}

// presetCurrencyWarnings lists the costs that keep a preset's amounts in a case of another currency.
func (c *Case) presetCurrencyWarnings() []string {
	spellings := map[preset][]string{usdPreset: dollarNames, eurPreset: {"eur", "€", "euro", "euros"}}[c.basis.preset]
	if spellings == nil || slices.Contains(spellings, textfile.Fold(c.Currency)) || c.Service == NoStation {
		return nil
	}
	var keys []string
	for _, k := range c.Keys() {
		isCost := strings.Contains(k.Key, ".cost_per_kw") || strings.Contains(k.Key, ".upkeep_per_")
		inUse := strings.HasPrefix(k.Key, "station.battery.") || c.Service == Hybrid && strings.HasPrefix(k.Key, "station.")
		if isCost && inUse && k.Default && !c.isGiven(k.Key) {
			keys = append(keys, k.Key)
		}
	}
	if keys == nil {
		return nil
	}
	return []string{fmt.Sprintf("the currency is %s, but these keys keep the amounts of defaults: %s, which are not converted: %s",
		badinput.Quote(c.Currency), c.basis.preset, strings.Join(keys, ", "))}
}

func (t *Tariff) equal(other *Tariff) bool {
	return t.Flat == other.Flat && t.Of == other.Of && t.Scale == other.Scale && t.Add == other.Add && maps.Equal(t.ByBand, other.ByBand)
}

func equalBands(a, b []Band) bool {
	return slices.EqualFunc(a, b, func(a, b Band) bool { return a.Name == b.Name && a.Rest == b.Rest && slices.Equal(a.Spans, b.Spans) })
}
