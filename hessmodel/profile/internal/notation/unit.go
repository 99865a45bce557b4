package notation

import (
	"math"
	"strings"

	"github.com/hess-solver/hess/hessmodel/internal/badinput"
	"github.com/hess-solver/hess/hessmodel/internal/textfile"
)

// Unit is one of a rate, such as kW, or of an amount in each interval, such as kWh.
type Unit struct {
	Name      string
	Kilo      float64 // kW or kWh in one of it
	Energy    bool    // it is an amount
	Dimension Dimension
}

// KW is the unit that the model uses.
var KW = Unit{Name: "kW", Kilo: 1}

// mention is a unit within a normalised text.
type mention struct {
	symbol
	from, to  int // with its multiplier and its denominator
	bracketed bool
}

var (
	word        = textfile.LazyRegexp(`[°\p{Latin}]+[23]?|%`)
	multiplier  = textfile.LazyRegexp(`(?:(thousands?|millions?|百万|万|千)(?: of)?|10(?:\^|\*\*|e)(\d)|1e(\d))[ _*×]*$`)
	thousands   = textfile.LazyRegexp(`(?:[x×*] ?1[,. ]?0+|['’]000s?|[(\[]000s?)[ _]*$`)
	timesAfter  = textfile.LazyRegexp(`^[)\]]? ?[(\[]?(?:[x×*] ?1[,. ]?0+\b|['’]?000s?\b|(?:in )?thousands|(?:in )?millions)`)
	packets     = textfile.LazyRegexp(`(?:[(\[](?:1[,. ]?000|0[.,]0*1)|(?:/|per) ?1[,. ]?0+) ?$`)
	denominator = textfile.LazyRegexp(`^[)\]]??(?:[ _]?h2)?(?: ?/ ?|[ _](?:per|pro|par|por)[ _]|( |_))\(?(\d*)[ -]?(\p{Latin}+[23]?)`)
)

// mentions lists the words of a normalised text that spell a unit.
func mentions(text string) []mention {
	var found []mention
	for _, at := range word().FindAllStringIndex(text, -1) {
		s, ok := lookUp(text[at[0]:at[1]])
		if !ok && at[1]-at[0] > 2 {
			s, ok = lookUp(strings.TrimRight(text[at[0]:at[1]], "23")) // as in kWh2, the second meter's
		}
		if n := len(found); !ok || n > 0 && at[0] < found[n-1].to {
			continue
		}
		before := text[:at[0]]
		m := mention{s, at[0], at[1], strings.LastIndexAny(before, "([") > strings.LastIndexAny(before, ")]")}
		m.divide(text)
		m.multiply(text)
		found = append(found, m)
	}
	return found
}

var (
	perHour = map[string]float64{
		"h": 1, "hr": 1, "hour": 1, "std": 1, "stunde": 1, "heure": 1, "hora": 1, "s": 3600, "sec": 3600, "second": 3600,
		"min": 60, "minute": 60, "d": 1.0 / 24, "day": 1.0 / 24, "tag": 1.0 / 24, "jour": 1.0 / 24,
	}
	longSpans = wordSet("a y yr year annum jahr an mo month monat week")
	extents   = wordSet("m m2 m3 ft2 sf sqft sqm kg k km t ton person capita")
)

// divide applies what follows the unit, as in kJ/h, kg_per_day or W/m².
func (m *mention) divide(text string) {
	d := denominator().FindStringSubmatch(text[m.to:])
	if d == nil {
		return
	}
	bare, counted, name := d[1] != "", d[2] != "", d[3]
	rate := perHour[name]
	switch {
	case counted || bare && (m.Dimension == Watts || rate != 1 && name != "s") && name != "m2": // kWh/15min is for each interval
		return
	case extents[name] || name == "s" && m.Dimension == Foreign:
		m.Dimension = Foreign
	case rate == 0 && !longSpans[name]:
		return
	case m.Dimension >= Ambiguous || !m.Energy && m.Dimension != Cooling:
	case !m.Energy || rate == 0 || rate < 1 && m.Dimension != Mass: // a daily or yearly sum, or a rate that is stated as one
		m.Dimension = Ambiguous
	case m.Dimension == Watts && rate == 1:
		m.Name, m.Energy = strings.TrimSuffix(m.Name, "h"), false
	default:
		m.Name, m.Kilo, m.Energy = m.Name+"/"+map[float64]string{1: "h", 60: "min", 3600: "s", 1.0 / 24: "day"}[rate], m.Kilo*rate, false
	}
	if m.to += len(d[0]); m.Dimension >= Ambiguous {
		m.Name = text[m.from:m.to]
	}
	m.weak = m.weak && bare
}

// multiply applies a multiplier. One in figures, as in "kWh x 1000", says to some that the values were multiplied,
// and to others that they should be.
func (m *mention) multiply(text string) {
	before := text[:m.from]
	if t := multiplier().FindStringSubmatch(before); t != nil && m.Dimension < Ambiguous {
		power := map[string]int{"千": 3, "thousand": 3, "万": 4, "百万": 6, "million": 6}[strings.TrimSuffix(t[1], "s")]
		if digit := t[2] + t[3]; digit != "" {
			power = int(digit[0] - '0')
		}
		count := badinput.PowerOfTen(math.Pow10(power))
		m.Name, m.Kilo, m.from, m.weak = count+" "+m.Name, m.Kilo*math.Pow10(power), m.from-len(t[0]), false
		return
	}
	lead, trail := thousands().FindString(before), timesAfter().FindString(text[m.to:])
	if packet := packets().FindString(before); lead == "" && (m.Energy || strings.HasPrefix(packet[min(len(packet), 1):], "0")) { // unlike a rating of 1000 kW
		lead = packet
	}
	if lead != "" || trail != "" {
		m.from, m.to = m.from-len(strings.TrimLeft(lead, "([")), m.to+len(trail)
		m.Name, m.Dimension = strings.NewReplacer(")", "", "]", "", "(", "").Replace(text[m.from:m.to]), max(m.Dimension, Ambiguous)
	}
}

const longestUnit = 40 // bytes

// ParseUnit reads a cell that is a unit and nothing else.
func ParseUnit(text string) (Unit, bool) {
	s, ok := parseSymbol(text)
	return s.Unit, ok
}

func parseSymbol(text string) (symbol, bool) {
	if len(text) > longestUnit {
		return symbol{}, false
	}
	if s, ok := lookUp(text); ok { // spares the cells of a long column the work below
		return s, true
	}
	original, text := text, normalise(text)
	found := mentions(text)
	if len(found) != 1 || strings.Trim(text[:found[0].from], "()[] ") != "" {
		return symbol{}, false
	}
	switch strings.Trim(text[found[0].to:], "()[] _") {
	case "", "th", "el", "e", "ac", "dc", "h2":
		return symbol{found[0].spelt(original), found[0].weak}, true
	}
	return symbol{}, false
}

var (
	rating    = textfile.LazyRegexp(`(?:^|[^\pL])\d+$|(?:^|[ (])(?:\d+[.,]\d+|\d{3,}) $`)
	afterYear = textfile.LazyRegexp(`(?:^|[^\d.,])(?:19|20)\d\d $`)
	// expected is what makes a weak symbol a unit; a label makes it a name, as in "Block W".
	expected    = textfile.LazyRegexp(`(?:^|[(\[_/,]|\b(?:in|en|em|p|h2|` + quantities + `)) ?$`)
	label       = textfile.LazyRegexp(`(?:^|[^\pL])(?:block|building|bldg|zone|site|meter|phase|area|hall|wing|tower|house|haus|park|campus|feeder|line|type)[ _]$`)
	figureAfter = textfile.LazyRegexp(`^[^,;:=]*[:=] ?-?[\d.,' ]+(?:$|[;,])`)
	stated      = textfile.LazyRegexp(`(?:[(\[:=]|(?:^|[ _])(?:in|en|em|i)) ?$`)
)

// weight says how surely a mention is the unit of the column that the text heads, or 0 if it is not.
func (m mention) weight(text string) int {
	before, after := text[:m.from], strings.TrimSpace(text[m.to:])
	last := after == "" || strings.ContainsAny(after[:1], "([") || stated().MatchString(before) && strings.ContainsAny(after[:1], ",;.")
	closed := m.bracketed && (strings.ContainsAny(after[:min(len(after), 1)], ")],") || len(after) > 3 && m.to-m.from > 2)
	switch {
	case rating().MatchString(before) && (!m.Energy || m.weak):
		return 0
	case !m.weak && m.bracketed && m.Dimension == Watts:
		return 7
	case !m.weak && m.bracketed:
		return 6
	case m.weak && m.Dimension == Watts && closed && expected().MatchString(before):
		return 7
	case m.Dimension == Foreign && strings.Contains(m.Name, "/"):
		return 5
	case !m.weak && m.Dimension == Watts:
		return 4
	case !m.weak:
		return 3
	case !expected().MatchString(before) || label().MatchString(before):
		return 0
	case closed && m.Dimension == Foreign && before != "" && !strings.ContainsAny(before[len(before)-1:], "(["):
		return 0
	case closed:
		return 1
	case text[m.from:m.to] == "w" && (last || before != "" || after[0] == '_'):
		return 2
	case last && !m.bracketed && (m.Name == "J" || m.Dimension == Cooling || m.Dimension == Mass && m.to-m.from > 1):
		return 1
	}
	return 0
}

// best returns the mention of the greatest weight, and the last of several.
func best(text string) (found mention, weight int) {
	for _, m := range mentions(text) {
		if w := m.weight(text); w > 0 && w >= weight {
			found, weight = m, w
		}
	}
	return found, weight
}

// FindUnit returns the unit that a header names: the last one in brackets, or else the last one that is not
// part of a rating, as in "500 kW array".
func FindUnit(header string) (Unit, bool) {
	text := normalise(header)
	m, weight := best(text)
	// Amid other words, GJ may be somebody's initials, and "therm" short for thermal.
	amid := strings.ContainsAny(WithoutBrackets(text[m.to:]), "abcdefghijklmnopqrstuvwxyz") && !stated().MatchString(text[:m.from])
	if spelt := text[m.from:m.to]; weight == 3 && m.Dimension == Thermal && (amid && len(spelt) == 2 || spelt == "therm" && m.from > 0) {
		m.Dimension = Ambiguous
	}
	return m.spelt(header), weight > 0
}

// StatedUnit returns the unit that a title gives the values below it, as in "Load in MW" or "Hourly heat (GJ)". It
// passes over a figure such as "Total: 817 kWh", and a name such as "GW Hospital". A unit that is none of power counts
// only if there is no other.
func StatedUnit(title string) (unit Unit, found bool) {
	text := normalise(title)
	for _, m := range mentions(text) {
		switch {
		case !m.isStated(text) || found && (m.Unit == unit || m.Dimension == Foreign):
		case !found || unit.Dimension == Foreign:
			unit, found = m.Unit, true
		default:
			unit = Unit{Name: unit.Name + " or " + m.Name, Dimension: Ambiguous}
		}
	}
	return unit.spelt(title), found
}

func (m mention) isStated(text string) bool {
	before, after, weight := text[:m.from], text[m.to:], m.weight(text)
	trimmed := strings.TrimRight(before, " ")
	figure := figureAfter().MatchString(after) || strings.TrimRight(trimmed, "0123456789") != trimmed && !afterYear().MatchString(before)
	plain := stated().MatchString(before) || m.Dimension <= Thermal && !m.weak && (strings.TrimSpace(after) == "" || m.to-m.from > 2)
	return weight > 0 && !figure && plain && (weight > 1 || m.Dimension < Ambiguous)
}

var (
	bracketed = textfile.LazyRegexp(`[(\[]([^()\[\]]+)[)\]]`)
	// remarks are what headers put in brackets besides units.
	remarks = wordSet(`avg average mean max min sum total net gross actual measured metered estimated forecast raw import export in out
		ac dc el th hourly timestep detailed daily interval per hour half quarter minute minutes h hh n a na none unitless optional
		main site grid east west old new all delivered received start end local utc low high day night peak off offpeak normal tariff`)
	symbolInSquares = textfile.LazyRegexp(`^\[\p{Ll}{1,4}\]$`)
	compound        = textfile.LazyRegexp(`^\pL{1,6} ?/ ?(?:h|hr|s|min|d|day|m2|m²|m3|m³)$|^[kmµ]\p{Lu}\pL{0,3}$`)
)

// UnknownUnit returns what a header without a known unit has in brackets, if that could be one. Sure says that it
// is written as only units are.
func UnknownUnit(header string) (text string, sure bool) {
	for _, m := range bracketed().FindAllStringSubmatch(strings.NewReplacer("（", "(", "）", ")").Replace(header), -1) {
		words, inner := Words(m[1]), strings.TrimSpace(m[1])
		known := true
		for _, w := range words {
			known = known && remarks[w]
		}
		if !known && len(strings.Fields(inner)) <= 2 && !strings.ContainsAny(inner[:1], "0123456789") {
			text, sure = inner, (compound().MatchString(inner) || symbolInSquares().MatchString(m[0])) && !strings.EqualFold(inner, "kWp") && !strings.EqualFold(inner, "kWc")
		}
	}
	return text, sure
}

var unitLike = textfile.LazyRegexp(`^(?:[(\[].*[)\]]|[-°k]|utc|local|.{1,4}/.{1,5}|[ymdhjts]+(?:[-./: ]+[ymdhjts]+)+)$`)

// IsUnitLike tells whether a cell could stand in a row of units.
func IsUnitLike(text string) bool {
	if text == "" || len(text) > longestUnit {
		return false
	}
	s, ok := parseSymbol(text)
	return ok && (!s.weak || len(text) > 1 || strings.ContainsAny(text, "WwJ%AaVvCc")) || unitLike().MatchString(textfile.Fold(text)) || isPriceUnit(text)
}
