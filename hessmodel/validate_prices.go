package hessmodel

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/hess-solver/hess/hessmodel/internal/badinput"
	"github.com/hess-solver/hess/hessmodel/internal/casefile"
	"github.com/hess-solver/hess/hessmodel/profile"
	"github.com/hess-solver/hess/internal/words"
)

// bandSlack, in hours, lets spans meet although minutes are not exact in binary.
const bandSlack = 1e-9

func (c *Case) validatePrices() error {
	p := &c.Prices
	err := cmp.Or(c.validateSpans(), validateBands("prices.bands", p.Bands))
	for _, t := range p.tariffs() {
		err = cmp.Or(err, p.validateTariff("prices."+t.key, t.Tariff, "prices.bands", p.Bands))
	}
	err = cmp.Or(err, validateDemand("prices", p.Demand, p.Bands))
	for g := range c.Microgrids {
		m := &c.Microgrids[g]
		if m.Prices == nil {
			continue
		}
		key, bandsKey, bands := m.pricesKey(), "prices.bands", c.bandsOf(m)
		if m.Prices.Bands != nil {
			bandsKey = key + ".bands"
		}
		err = cmp.Or(err, validateBands(bandsKey, m.Prices.Bands), p.validateTariff(key+".grid", m.Prices.Grid, bandsKey, bands),
			p.validateTariff(key+".export", m.Prices.Export, bandsKey, bands), validateDemand(key, m.Prices.Demand, bands))
	}
	if key := c.demandChargeKey(); err == nil && key != "" && c.Planning != Joint {
		return badinput.Errorf(key, "a demand charge ties a month's periods together, but under planning: leader the microgrids "+
			"answer each period on its own: set planning: joint, or remove the charge")
	}
	return err
}

func (c *Case) validateSpans() error {
	for _, k := range c.allSpans() {
		for _, s := range k.spans {
			if inDay := s.From >= 0 && s.From <= hoursPerDay && s.To >= 0 && s.To <= hoursPerDay; !inDay {
				return badinput.Errorf(k.key, "the span from %g to %g is not within 0 to 24 hours", s.From, s.To)
			}
			if s.Months&^allMonths != 0 || s.Weekdays&^allWeekdays != 0 {
				return badinput.Errorf(k.key, "a span has a bit that is no month or weekday: use 1<<time.June or 1<<time.Monday")
			}
		}
	}
	return nil
}

// validateBands checks that the bands cover every day exactly once. Flat tariffs need no bands at all.
func validateBands(key string, bands []Band) error {
	named, dated, rest := map[string]bool{}, false, -1
	for i, b := range bands {
		switch {
		case named[b.Name]:
			return badinput.Errorf(key, "the band %s is repeated", badinput.Quote(b.Name))
		case b.Rest && rest >= 0:
			return badinput.Errorf(key+"."+b.Name, "%s is the rest already: give one of the two its spans", badinput.Quote(bands[rest].Name))
		case b.Rest && len(b.Spans) > 0:
			return badinput.Errorf(key+"."+b.Name, "it is the rest, and so can have no spans")
		case b.Rest:
			rest = i
		}
		named[b.Name], dated = true, dated || slices.ContainsFunc(b.Spans, Span.dated)
	}
	for d := range dayTypes() {
		when := ""
		if dated {
			when = fmt.Sprintf(" on %ss in %s", d.weekday, d.month)
		}
		if cause := coverFault(bands, d, when, rest >= 0 || len(bands) == 0); cause != "" {
			return badinput.Errorf(key, "%s", cause)
		}
		if !dated {
			break
		}
	}
	return nil
}

// coverFault says where the bands first overlap or leave a gap on a type of day, or returns "".
func coverFault(bands []Band, d dayType, when string, mayLeaveGaps bool) string {
	type piece struct {
		from, to float64
		band     string
	}
	var pieces []piece
	for _, b := range bands {
		for _, s := range b.Spans {
			switch {
			case !s.holdsOn(d):
			case s.From < s.To:
				pieces = append(pieces, piece{s.From, s.To, b.Name})
			default:
				pieces = append(pieces, piece{s.From, hoursPerDay, b.Name}, piece{0, s.To, b.Name})
			}
		}
	}
	pieces = slices.DeleteFunc(pieces, func(p piece) bool { return p.from == p.to })
	slices.SortStableFunc(pieces, func(a, b piece) int { return cmp.Compare(a.from, b.from) })
	var last piece
	for _, next := range append(pieces, piece{from: hoursPerDay, to: hoursPerDay}) {
		if next.from < last.to-bandSlack {
			return fmt.Sprintf("%s and %s overlap at %s%s: the bands must cover the day exactly once, so take that time out of one of them",
				badinput.Quote(last.band), badinput.Quote(next.band), formatSpan(Span{From: next.from, To: min(last.to, next.to)}), when)
		}
		if next.from > last.to+bandSlack && !mayLeaveGaps {
			return fmt.Sprintf("no band covers %s%s: the bands must cover the day exactly once, so add that time to one, or add a band such as \"other: rest\"",
				formatSpan(Span{From: last.to, To: next.from}), when)
		}
		last = next
	}
	return ""
}

func (p *Prices) validateTariff(key string, t *Tariff, bandsKey string, bands []Band) error {
	switch {
	case t != nil && t.Of != "":
		return p.validateDerived(key, t)
	case t == nil || t.ByBand == nil:
		return nil
	}
	names, advice := bandNames(bands), "give one number"
	if len(names) > 0 {
		advice += ", or a price for each of the bands (" + badinput.QuoteAll(names) + ")"
	}
	for _, name := range slices.Sorted(maps.Keys(t.ByBand)) {
		if slices.Contains(names, name) {
			continue
		}
		if name == "scale" || name == "add" {
			advice = "a derived price also needs its source, as in {of: grid, scale: 0.9}"
		}
		return badinput.Errorf(key, "it has a price for %s, which is not in %s: %s", badinput.Quote(name), bandsKey, advice)
	}
	for _, name := range names {
		if _, ok := t.ByBand[name]; !ok {
			return badinput.Errorf(key, "the band %s has no price: %s", badinput.Quote(name), advice)
		}
	}
	if len(t.ByBand) == 0 {
		return badinput.Errorf(key, "it is an empty map: give one number")
	}
	return nil
}

// validateDerived follows a derived price to one that is not. A fault further on is left to the price that has it.
func (p *Prices) validateDerived(key string, t *Tariff) error {
	if p.tariff(t.Of).Tariff == nil {
		var keys []string
		for _, common := range p.tariffs() {
			keys = append(keys, common.key)
		}
		return badinput.Errorf(key+".of", "%s is no common price: name one of %s", badinput.Quote(t.Of), strings.Join(keys, ", "))
	}
	var chain []string
	for next := t; next != nil && next.Of != "" && !slices.Contains(chain, next.Of); {
		chain = append(chain, next.Of)
		if next = p.tariff(next.Of).Tariff; next == t {
			return badinput.Errorf(key, "it is derived from itself (%s is of %s): give one of these a number or a price for each band, or derive it from another",
				chain[len(chain)-1], strings.Join(chain, ", which is of "))
		}
	}
	return nil
}

func validateDemand(pricesKey string, charges []DemandCharge, bands []Band) error {
	for _, charge := range charges {
		if names := bandNames(bands); charge.Spans == nil && !charge.anyHour() && !slices.Contains(names, charge.Name) {
			return badinput.Errorf(pricesKey+"."+demandKey+"."+charge.Name, "%s is neither a band nor a span: give one of %s, or %s",
				badinput.Quote(charge.Name), badinput.QuoteAll(append([]string{anyHour}, names...)), wantSpan)
		}
	}
	return nil
}

// validateDates checks that the days have what the spans ask of them.
func (c *Case) validateDates() error {
	for _, k := range c.allSpans() {
		i := slices.IndexFunc(k.spans, Span.dated)
		for d := 0; i >= 0 && d < len(c.Days); d++ {
			date, ok := dateOf(&c.Days[d])
			if !ok {
				return badinput.Errorf(k.key, "%s needs dates, but the day %s has none: give a calendar series, or leave out the months and weekdays",
					badinput.Quote(formatSpan(k.spans[i])), badinput.Quote(c.Days[d].Name))
			}
			if date.Year() == 0 && slices.ContainsFunc(k.spans, Span.byWeekday) {
				return badinput.Errorf(k.key, "the series have no years, and so no weekdays: give a load series with whole dates, or leave out the weekdays")
			}
		}
	}
	return nil
}

func (p *Prices) rangeOfColumn(name string) casefile.Range {
	if strings.HasSuffix(name, ".price.grid") || strings.HasSuffix(name, ".price.export") {
		return casefile.Any
	}
	if key, ok := strings.CutPrefix(name, "price."); ok {
		if t := p.tariff(key); t.Tariff != nil {
			return t.allowed
		}
	}
	return casefile.NonNegative
}

// validateDerivedRanges checks the derived prices that may not be negative.
func (c *Case) validateDerivedRanges(day *profile.Day) error {
	for _, tariff := range c.Prices.tariffs() {
		for t := 0; tariff.Of != "" && t < day.Periods(); t++ {
			v := c.pricesAt(day, t).price(tariff.series(&day.Prices), tariff.Tariff, c.Prices.Bands)
			if cause := tariff.allowed.Fault(v); cause != "" {
				return badinput.Errorf("prices."+tariff.key, "as derived on day %s at %s, %s. Change its scale or add",
					badinput.Quote(day.Name), words.Clock(t*24*60/day.Periods()), cause)
			}
		}
	}
	return nil
}
