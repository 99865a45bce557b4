package layout

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/hess-solver/hess/hessmodel/internal/badinput"
	"github.com/hess-solver/hess/hessmodel/internal/textfile"
	"github.com/hess-solver/hess/hessmodel/profile/internal/notation"
)

// Source is where a unit stands.
type Source struct {
	Name string // in words; "" if the file gives no unit
	Own  bool   // it can be about no other column
	// Inferred says that it is a sentence of the title, which may be about something else.
	Inferred bool
}

// unitText is a text that may name a column's unit.
type unitText struct {
	text string
	Source
	bare  bool    // it stands where only a unit does
	shown float64 // what a stored value is multiplied by to be in this unit
}

// UnknownUnitError says that a text which stands for a unit is not understood.
type UnknownUnitError struct{ Text, Source string }

func (e *UnknownUnitError) Error() string {
	return "its unit is " + badinput.Quote(e.Text) + " by " + e.Source + ", and that is not understood"
}

func (t unitText) unit() (notation.Unit, bool) {
	if t.Inferred {
		return notation.StatedUnit(t.text)
	}
	u, ok := notation.Unit{}, false
	if t.bare {
		u, ok = notation.ParseUnit(t.text)
	}
	if !ok {
		u, ok = notation.FindUnit(t.text)
	}
	u.Kilo *= t.shown
	return u, ok
}

// Unit returns the unit that the file gives a column of power, and where it does so. Without one it is kW.
func (f *Frame) Unit(v *Values) (notation.Unit, Source, error) {
	if v.money {
		return notation.KW, Source{}, f.Header().Errorf(f.Label(v.Column), "the column holds money, not power or energy")
	}
	texts, err := f.unitTexts(v, false)
	if err != nil {
		return notation.KW, Source{}, err
	}
	unit, source := notation.KW, Source{}
	for _, t := range texts {
		own, ok := t.unit()
		switch isPrice := namesPrice(t.text); {
		case isPrice && t.Own:
			return unit, source, f.Header().Errorf(f.Label(v.Column), "the column holds a price by %s, not power or energy", t.Name)
		case !ok || isPrice || t.Inferred && own.Dimension == notation.Foreign && (source.Name != "" || f.hasOtherReadings(v.Column)):
		case source.Name == "" || source.Inferred && unit.Dimension == notation.Foreign:
			unit, source = own, t.Source
		case t.Inferred && source.Inferred && own != unit || t.Own && own.Dimension == notation.Watts && unit.Dimension == notation.Watts && own.Kilo != unit.Kilo:
			return unit, source, f.Header().Errorf(f.Label(v.Column), "its unit is %s by %s, and %s by %s: keep the right one, or set the key unit of a series entry",
				unit.Name, source.Name, own.Name, t.Name)
		}
	}
	if source.Name == "" || source.Inferred {
		err = f.checkUnknown(v.Column, texts)
	}
	return unit, source, err
}

func (f *Frame) hasOtherReadings(c int) bool {
	for other := range f.Columns {
		if other != c && f.HoldsReadings(other) {
			return true
		}
	}
	return false
}

// checkUnknown refuses a text that can only be a unit, and points out one that may be.
func (f *Frame) checkUnknown(c int, texts []unitText) error {
	const longestSymbol = 12
	for _, t := range texts {
		text, sure := notation.UnknownUnit(t.text)
		if t.bare {
			text, _ = notation.UnknownUnit("(" + strings.Trim(t.text, "()[]") + ")")
			sure = len(text) <= longestSymbol && !strings.ContainsAny(text, " 0123456789")
		}
		switch {
		case text == "" || t.Inferred:
		case sure:
			return &UnknownUnitError{text, t.Name}
		default:
			f.Warn("%s in %s of %s is not understood as a unit: if it is one, write the right one there or set the key unit", badinput.Quote(text), t.Name, f.Label(c))
		}
	}
	return nil
}

// WarnOfUnusedUnit is for a table in which a column is taken as kW for want of a unit. It points out another unit
// that is mentioned above the header: that may be the values', or only that of a rating or a total.
func (f *Frame) WarnOfUnusedUnit() {
	for r := range f.titleRows {
		for c := range min(f.table.Width(r), searchedCells) {
			text := f.table.Cell(r, c)
			if unit, ok := notation.FindUnit(text); ok && unit != notation.KW && unit.Dimension < notation.Mass && !namesPrice(text) {
				f.Warn("line %d mentions %s, but values without a unit in their header are taken as kW: if they are in %[2]s, add it there, or set the key unit",
					f.table.Line(r), unit.Name)
				return
			}
		}
	}
}

// unitTexts returns the texts that may name a column's unit, the most specific first. Those that other columns share
// are left out if the column's own suffice.
func (f *Frame) unitTexts(v *Values, price bool) ([]unitText, error) {
	column := &f.Columns[v.Column]
	heading := column.Name
	if column.Known > 0 {
		heading = notation.RestoreCase(textfile.Fold(heading)[column.Known:], heading)
	}
	own := func(text, name string, bare bool) unitText {
		return unitText{text, Source{Name: name, Own: true}, bare, 1}
	}
	shared := func(text, name string, bare bool) unitText { return unitText{text, Source{Name: name}, bare, 1} }
	format := own(v.format.Literal, "the number format", !price && strings.ContainsFunc(v.format.Literal, unicode.IsLetter))
	format.shown = math.Pow(1000, -float64(v.format.Thousands))
	texts := []unitText{own(v.suffix, "the cells", true), own(column.Units, "the row of units", true), own(heading, "the header", false), format}
	texts = slices.DeleteFunc(texts, func(t unitText) bool { return t.text == "" })
	if slices.ContainsFunc(texts, func(t unitText) bool {
		_, ok := t.unit()
		p, _ := notation.FindPrice(t.text)
		return ok && (!price || p.Money != "")
	}) {
		return texts, nil
	}
	for _, text := range append([]string{column.Above}, column.higher...) {
		if _, stated := notation.StatedUnit(text); notation.IsUnitLike(text) || stated || namesPrice(text) {
			texts = append(texts, shared(text, "the heading above it", false))
		}
	}
	for _, u := range f.unitColumns(v.Column, price) {
		text, err := f.onlyUnit(u, v)
		if err != nil {
			return texts, err
		}
		texts = append(texts, shared(text, f.Label(u), !price && isUnitHeading(f.Columns[u].Name)))
	}
	if column.Above != "" && f.isUnitsBelowName(v.Column) {
		texts = append(texts, own("("+column.Name+")", "the line below its name", false))
	}
	texts = append(texts, shared(f.legend(column.Name), "the legend", false))
	return append(texts, f.titleUnits()...), nil
}

// isUnitsBelowName tells whether a header of two rows may be names over units: the times are named in the upper row,
// and the column was asked for by its heading there, or by none.
func (f *Frame) isUnitsBelowName(c int) bool {
	asked := slices.ContainsFunc(f.options.Columns, func(name string) bool { return textfile.Fold(name) == textfile.Fold(f.Columns[c].Name) })
	return !asked && f.Columns[c].Known == 0 && f.clock.date >= 0 && f.table.Cell(f.header, f.clock.date) == ""
}

func isUnitHeading(name string) bool {
	return notation.Units.Is(name) || notation.Units.In(name) && strings.Contains(textfile.Fold(name), "meas")
}

func namesUnit(text string) bool {
	_, ok := notation.FindUnit(text)
	return ok
}

// namesPrice tells whether a text has a unit such as EUR/MWh. In "P/kWh" or "A/kW" the letter names the column.
func namesPrice(text string) bool {
	p, _ := notation.FindPrice(text)
	isLetter := len(p.Money) == 1 && p.Money != "$"
	return p.Per.Energy && p.Money != "" && p.Factor != 0 && !isLetter && (strings.Contains(text, "/") || strings.Contains(text, " per "))
}

func sameUnit(a, b string) bool {
	first, _ := unitText{text: a, bare: true, shown: 1}.unit()
	second, _ := unitText{text: b, bare: true, shown: 1}.unit()
	firstPrice, _ := notation.FindPrice(a)
	secondPrice, _ := notation.FindPrice(b)
	return first == second && firstPrice.Factor == secondPrice.Factor
}

// onlyUnit returns the unit that a column of units gives the rows that have a value.
func (f *Frame) onlyUnit(u int, v *Values) (string, error) {
	text, same := "", map[string]bool{"": true}
	for i := range f.rows {
		own := f.Cell(i, u)
		if same[own] || math.IsNaN(v.Numbers[i]) {
			continue
		}
		if same[own] = true; kindOf(own) == blank {
			continue
		}
		if text = cmp.Or(text, own); !sameUnit(own, text) {
			return "", f.Place(i).Errorf(f.Label(u), "the unit changes from %s to %s: choose the rows of one unit with %s.where",
				badinput.Quote(text), badinput.Quote(own), f.options.Key)
		}
	}
	return text, nil
}

// unitColumns returns the column of units that is nearest to c, if there is one. A column of prices' units serves
// only prices, and a column of currencies is added for those.
func (f *Frame) unitColumns(c int, price bool) (found []int) {
	best, bestFits := -1, false
	for u, column := range f.Columns {
		if column.kind != wording {
			continue
		}
		first := column.sample[0]
		p, _ := notation.FindPrice(first)
		if price && p.Per.Name == "" && p.Money != "" && strings.EqualFold(first, p.Money) && len(first) > 1 {
			found = append(found, u)
			continue
		}
		inBrackets := namesUnit(strings.TrimPrefix(first, notation.WithoutBrackets(first)))
		plain := isUnitHeading(column.Name) || namesUnit(first) && (notation.IsUnitLike(first) || notation.Units.In(column.Name) || inBrackets)
		if fits := price == (p.Money != "") && namesUnit(first); plain && (best < 0 || fits && !bestFits || fits == bestFits && u-c <= c-best) {
			best, bestFits = u, fits
		}
	}
	if best >= 0 {
		found = append(found, best)
	}
	return found
}

// remarks returns the rows above the header and below the data.
func (f *Frame) remarks() []int {
	var rows []int
	for r := range f.titleRows {
		rows = append(rows, r)
	}
	for r := max(f.rows[len(f.rows)-1]+1, f.table.Rows()-leadingCells); r < f.table.Rows(); r++ {
		rows = append(rows, r)
	}
	return rows
}

// legend returns the explanation of a column in a line such as "P: PV system power (W)".
func (f *Frame) legend(name string) string {
	for _, r := range f.remarks() {
		if term, explanation, ok := strings.Cut(f.table.Cell(r, 0), ":"); ok && name != "" && textfile.Fold(term) == textfile.Fold(name) {
			return explanation + " " + f.table.Cell(r, 1)
		}
	}
	return ""
}

// titleUnits returns the unit that the title gives the whole table after the word "unit", beside it or below it.
// Failing that, it returns the sentences around the table that have no figure beside them.
func (f *Frame) titleUnits() []unitText {
	if f.titles != nil {
		return f.titles
	}
	f.titles = []unitText{}
	for _, r := range f.remarks() {
		_, counts := f.survey(r)
		for c := range min(f.table.Width(r), searchedCells) {
			if text, ok := f.labelledUnit(r, c); ok && (r < f.rows[0] || counts.data() == 0) {
				f.titles = []unitText{{text, Source{Name: "the title"}, true, 1}}
				return f.titles
			}
			text := f.table.Cell(r, c)
			term, _, _ := strings.Cut(text, ":")
			if kindOf(text) == wording && counts[numeric] == 0 && (r < f.titleRows-f.headingRows || r > f.header) && (r < f.rows[0] || counts.filled() == 1) && len(f.titles) < leadingCells && f.Lookup(term) == nil {
				f.titles = append(f.titles, unitText{text, Source{Name: fmt.Sprint("line ", f.table.Line(r)), Inferred: true}, false, 1})
			}
		}
	}
	return f.titles
}

func (f *Frame) labelledUnit(r, c int) (string, bool) {
	word, after, _ := strings.Cut(strings.ReplaceAll(f.table.Cell(r, c), "：", ":"), ":")
	if !notation.Units.In(word) {
		return "", false
	}
	candidates := []string{strings.Trim(after, " ()（）"), f.table.Cell(r, c+1)}
	if r+1 < f.table.Rows() {
		candidates = append(candidates, f.table.Cell(r+1, c))
	}
	for _, text := range candidates {
		if notation.IsUnitLike(text) && namesUnit(text) {
			return text, true
		}
	}
	text := cmp.Or(candidates[0], candidates[1]) // one that is not known
	unknown, _ := notation.UnknownUnit("(" + text + ")")
	return text, isUnitHeading(word) && unknown != "" && !strings.ContainsAny(text, " 0123456789")
}
