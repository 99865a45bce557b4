package hessmodel

import (
	"fmt"
	"math"
	"slices"

	"github.com/hess-solver/hess/hessmodel/internal/badinput"
	"github.com/hess-solver/hess/hessmodel/internal/model"
	"github.com/hess-solver/hess/hessmodel/profile"
	"github.com/hess-solver/hess/internal/words"
)

// arbitrageSlack, relative to the prices, lets a round trip that gains exactly nothing survive rounding.
const arbitrageSlack = 1e-12

// allowsArbitrage reports whether a microgrid gains by buying and selling at once.
func allowsArbitrage(r model.Rates) bool {
	return (r.StationBuys-r.ServiceFee)-(r.StationSells+r.ServiceFee+r.Wheeling) > arbitrageSlack*(math.Abs(r.StationSells)+math.Abs(r.StationBuys))
}

// checkArbitrage refuses such prices. The microgrids' problem is a linear programme only because they never want to.
// In a joint plan these prices decide nothing.
func checkArbitrage(when string, r model.Rates) error {
	if !allowsArbitrage(r) {
		return nil
	}
	wheeling := ""
	if r.Wheeling != 0 {
		wheeling = " + wheeling"
	}
	return badinput.Errorf("prices", "%s the tariff allows arbitrage: a microgrid could buy at %.6g and sell back at %.6g. "+
		"station_sells + service_fee%s must be at least station_buys - service_fee", when, r.StationSells+r.ServiceFee+r.Wheeling, r.StationBuys-r.ServiceFee, wheeling)
}

// tradesByBand reports whether the bands alone give the prices of a round trip through the station on a day.
func (c *Case) tradesByBand(day *profile.Day) bool {
	own := &day.Prices
	return own.StationSells == nil && own.StationBuys == nil && own.ServiceFee == nil && own.Wheeling == nil &&
		c.Prices.Wheeling.Of == "" && !c.derivesTradePrices(day)
}

func (c *Case) validateColumnArbitrage(day *profile.Day) error {
	if c.Planning == Joint || c.tradesByBand(day) || c.derivesTradePrices(day) {
		return nil
	}
	for t := range day.Periods() {
		if r := c.pricesAt(day, t).posted(); allowsArbitrage(r) {
			return checkArbitrage(fmt.Sprintf("with the price columns of day %s at %s,", badinput.Quote(day.Name), words.Clock(t*24*60/day.Periods())), r)
		}
	}
	return nil
}

// validateBandArbitrage looks at each band, since the mean over a long period could hide one.
func (c *Case) validateBandArbitrage() error {
	if c.Planning == Joint || !slices.ContainsFunc(c.Days, func(d profile.Day) bool { return c.tradesByBand(&d) }) {
		return nil
	}
	p := &c.Prices
	ratesIn := func(band string) model.Rates {
		in := func(t Tariff) float64 {
			if t.ByBand == nil {
				return t.Flat
			}
			return t.ByBand[band]
		}
		return model.Rates{StationSells: in(p.StationSells), StationBuys: in(p.StationBuys), ServiceFee: in(p.ServiceFee), Wheeling: in(p.Wheeling)}
	}
	if p.StationSells.ByBand == nil && p.StationBuys.ByBand == nil && p.ServiceFee.ByBand == nil && p.Wheeling.ByBand == nil {
		return checkArbitrage("at all hours", ratesIn(""))
	}
	for _, band := range bandNames(p.Bands) {
		if err := checkArbitrage("in the band "+badinput.Quote(band), ratesIn(band)); err != nil {
			return err
		}
	}
	return nil
}
