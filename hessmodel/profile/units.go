package profile

import (
	"cmp"
	"errors"
	"math"
	"strings"

	"github.com/hess-solver/hess/hessmodel/internal/badinput"
	"github.com/hess-solver/hess/hessmodel/profile/internal/layout"
	"github.com/hess-solver/hess/hessmodel/profile/internal/notation"
)

// pick is a column that gives a series, alone or added to others.
type pick struct {
	Export
	slot, column int
	own          bool // it has an entry in the series block, whose keys can change how it is read
}

// unitKey names the key that sets the pick's unit.
func (p *pick) unitKey() string {
	if p.own {
		return p.key() + ".unit"
	}
	return "unit, in an entry for " + p.Name + " under series,"
}

// measure is how a column's numbers become kW, or a price per kWh.
type measure struct {
	name   string
	factor float64
	energy bool   // they are per interval
	source string // where the unit comes from; "" if it is assumed
}

const unitKeySource = "the key unit"

// measures returns the measure of each pick, whose intervals last some hours.
func (r *reader) measures(f *layout.Frame, picks []pick, values []layout.Values, hours float64) ([]measure, error) {
	all, assumed := make([]measure, len(picks)), false
	for i, p := range picks {
		var err error
		if r.slots[p.slot].quantity == price {
			all[i], err = r.priceMeasure(f, p, &values[i])
		} else {
			all[i], err = r.powerMeasure(f, p, &values[i], hours)
			assumed = assumed || all[i].source == ""
		}
		if err != nil {
			return nil, err
		}
	}
	if assumed {
		f.WarnOfUnusedUnit()
	}
	return all, nil
}

// kWhIn returns the kW or kWh in a unit for one kind of series, or else why that is not known.
func (r *reader) kWhIn(u notation.Unit, s slot) (kilo float64, fault string) {
	switch hydrogen := strings.Contains(s.name[strings.LastIndexByte(s.name, '.'):], "hydrogen"); {
	case u.Dimension == notation.Foreign:
		return 0, "is no unit of power or energy"
	case u.IsMilliOrMega():
		return 0, "has an m that means milli, but is often written for mega (write M for that)"
	case u.Dimension == notation.Ambiguous:
		return 0, "has more than one meaning"
	case u.Dimension == notation.Cooling && !strings.HasSuffix(s.name, ".cool"):
		return 0, "is taken for tons of refrigeration only in a series of cooling"
	case u.Dimension == notation.Mass && !hydrogen:
		return 0, "is an amount of steam or fuel, whose energy depends on its kind and state"
	case u.Dimension == notation.Mass && !(r.HydrogenKWhPerKg > 0):
		return 0, "needs the energy in a kilogram of hydrogen"
	case u.Dimension == notation.Mass:
		return u.Kilo * r.HydrogenKWhPerKg, ""
	}
	return u.Kilo, ""
}

func (r *reader) powerMeasure(f *layout.Frame, p pick, v *layout.Values, hours float64) (measure, error) {
	s, warnings := r.slots[p.slot], len(f.Warnings)
	unit, source, err := f.Unit(v)
	if title := f.Title(p.column); unit.Name == "RT" && !strings.HasSuffix(s.name, ".cool") && source.Name == "the header" && notation.WithoutBrackets(title) == title {
		unit, source = notation.KW, layout.Source{} // "real time"
	}
	kilo, fault := r.kWhIn(unit, s)
	if p.Unit != "" {
		f.Warnings = f.Warnings[:warnings] // the key settles them
		given, ok := notation.ParseUnit(p.Unit)
		if given.IsMilliOrMega() { // version 1 of the case format reads this key in any letter case
			given, ok = notation.ParseUnit(strings.ToLower(p.Unit))
			r.warn("%s is read in %s: write its key unit with a capital M to confirm that mega is meant", p.Name, given.Name)
		}
		own, ownFault := r.kWhIn(given, s)
		if !ok || ownFault != "" {
			return measure{}, badinput.Errorf(p.key()+".unit", "%s %s: give one such as W, kW, MW, kWh, MWh, GJ or Btu/h, and a scale for any other",
				badinput.Quote(p.Unit), cmp.Or(ownFault, "is not understood"))
		}
		if err == nil && fault == "" && source.Name != "" && given != unit && (p.Scale == 1 || unit.Dimension == notation.Watts) {
			r.warn("%s is read in %s, as its key unit says, although it is in %s by %s of %s", p.Name, given.Name, unit.Name, source.Name, f.File())
		}
		return measure{given.Name, own * p.Scale, given.Energy, unitKeySource}, nil
	}
	if unknown, ok := errors.AsType[*layout.UnknownUnitError](err); ok {
		unit.Name, source.Name, fault = unknown.Text, unknown.Source, "is not understood"
	} else if err != nil {
		return measure{}, err
	}
	perHour := kilo
	if unit.Energy {
		perHour /= hours
	}
	switch {
	case fault != "" && (math.Abs(p.Scale) == 1 || unit.Dimension == notation.Foreign):
		return measure{}, f.Header().Errorf(f.Label(p.column), "its unit is %s by %s, which %s: if it is the right column, set %s to kW or kWh, with a scale that converts to that",
			badinput.Quote(unit.Name), source.Name, fault, p.unitKey())
	case fault != "" || isConversion(p.Scale, perHour) && (unit.Dimension != notation.Watts || kilo > 1 || !source.Own):
		r.warn("%s is in %s by %s of %s, and its scale is taken to convert that to kW: set %s to confirm it", p.Name, unit.Name, source.Name, f.File(), p.unitKey())
		return measure{name: unit.Name, factor: p.Scale, source: source.Name}, nil
	case unit.Dimension != notation.Watts && math.Abs(p.Scale) != 1:
		r.warn("%s is converted from %s and then scaled by %g: if the scale was meant as that conversion, remove it", p.Name, unit.Name, p.Scale)
	case source.Inferred && unit != notation.KW:
		f.Warn("values without a unit in their header are taken as %s, by %s: if they are not, add their unit there, or set the key unit", unit.Name, source.Name)
	}
	return measure{unit.Name, kilo * p.Scale, unit.Energy, source.Name}, nil
}

// isConversion tells whether a scale does what a unit's factor does. To apply both would convert twice.
func isConversion(scale, factor float64) bool {
	const rounding = 0.01
	return math.Abs(factor-1) > 2*rounding && math.Abs(math.Abs(scale)/factor-1) < rounding
}

func (r *reader) priceMeasure(f *layout.Frame, p pick, v *layout.Values) (measure, error) {
	warnings := len(f.Warnings)
	unit, source, err := f.PriceUnit(v)
	if p.Unit != "" {
		f.Warnings = f.Warnings[:warnings] // the key settles them
		given, _ := notation.FindPrice(p.Unit)
		m, fault := r.perKWh(given, r.slots[p.slot])
		if fault != "" || given.Per.Name == "" {
			return measure{}, badinput.Errorf(p.key()+".unit", "%s is no unit of a price: give kWh or MWh, or ct/kWh for hundredths", badinput.Quote(p.Unit))
		}
		if stated, fault := r.perKWh(unit, r.slots[p.slot]); err == nil && fault == "" && source.Name != "" && stated.factor != m.factor && p.Scale == 1 {
			r.warn("%s is read as %s, as its key unit says, although it is %s by %s of %s", p.Name, m.name, stated.name, source.Name, f.File())
		}
		m.factor, m.source = m.factor*p.Scale, unitKeySource
		return m, nil
	}
	m, fault := r.perKWh(unit, r.slots[p.slot])
	if unknown, ok := errors.AsType[*layout.UnknownUnitError](err); ok {
		fault = badinput.Quote(unknown.Text) + " is not understood"
	} else if err != nil {
		return measure{}, err
	}
	switch m.source = source.Name; {
	case fault != "" && p.Scale == 1:
		return measure{}, f.Header().Errorf(f.Label(p.column), "%s: set %s to kWh or MWh for whole units of the currency, or to ct/kWh for hundredths", fault, p.unitKey())
	case fault != "" || isConversion(p.Scale, m.factor):
		r.warn("the scale of %s is taken to convert the unit in %s to a price per kWh: set %s to kWh to confirm it", p.Name, f.File(), p.unitKey())
		m.factor = 1
	case m.factor != 1 && p.Scale != 1:
		r.warn("%s is converted from %s and then scaled by %g: if the scale was meant as that conversion, remove it", p.Name, m.name, p.Scale)
	case unit.Per.Name == "" && unit.Money != "":
		f.Warn("%s does not say what its prices are per, so they are taken as %s: write it as in EUR/MWh, or set %s", f.Label(p.column), m.name, strings.TrimSuffix(p.unitKey(), ","))
	}
	if own := notation.CurrencyCode(r.Currency); unit.Currency != "" && own != "" && own != unit.Currency && p.Scale == 1 {
		r.warn("%s is in %s by %s, and the case's currency is %s: nothing is converted, so set currency or a scale", p.Name, unit.Currency, f.File(), r.Currency)
	}
	m.factor *= p.Scale
	return m, nil
}

// perKWh converts the unit of a price, or else says why it cannot.
func (r *reader) perKWh(u notation.Price, s slot) (m measure, fault string) {
	if u.Per.Name == "" {
		u.Per = notation.Unit{Name: "kWh", Kilo: 1, Energy: true}
	}
	if u.Money == "rp" && strings.EqualFold(r.Currency, "IDR") {
		u.Factor = 1
	}
	m.name = "per " + u.Per.Name
	kilo, fault := r.kWhIn(u.Per, s)
	switch {
	case u.Factor == 0:
		return m, "the money " + badinput.Quote(u.Money) + " may be a currency's whole unit, or a part or a multiple of it"
	case fault != "":
		return m, "the price is per " + badinput.Quote(u.Per.Name) + ", which " + fault
	case !u.Per.Energy:
		return m, "the price is per " + badinput.Quote(u.Per.Name) + ", which is no unit of energy"
	case u.Factor == 0.01:
		m.name, m.factor = "cents "+m.name, 1/kilo/100
	case u.Factor != 1:
		m.name, m.factor = u.Money+" "+m.name, u.Factor/kilo
	default:
		m.factor = 1 / kilo
	}
	return m, ""
}

func (m measure) note() string {
	if m.source == "" {
		return "no unit is named, so it is taken as " + m.name
	}
	return "unit from " + m.source
}

// newReading starts the account of a series.
func newReading(f *layout.Frame, p pick, name string, m measure) SeriesReading {
	return SeriesReading{
		Name: name, File: f.File(), Column: f.Title(p.column), Unit: m.name, Scale: p.Scale, Rows: f.Rows(),
		Notes: append(append([]string{}, f.Notes...), m.note()), Repairs: []Repair{},
	}
}

func (s *SeriesReading) summarise(mean, peak float64, q quantity) {
	if s.Mean, s.Peak = mean, peak; q != price {
		s.YearlyKWh = new(mean * hoursPerYear)
	}
}

func columnsOfPicks(picks []pick) []int {
	columns := make([]int, len(picks))
	for i, p := range picks {
		columns[i] = p.column
	}
	return columns
}
