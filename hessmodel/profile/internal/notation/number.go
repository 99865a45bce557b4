// Package notation reads single cells as people and programs write them: numbers, dates and times, units, and
// the words of headers. Where a cell can be read in two ways it says so, and leaves the choice to its column.
package notation

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/hess-solver/hess/hessmodel/internal/textfile"
)

// Mark is what a number shows about the decimal mark of its column.
type Mark uint8

// The marks. The last two are for numbers like 1.234, whose mark might group thousands instead.
const (
	NoMark Mark = iota
	Point
	Comma
	MaybePoint
	MaybeComma
)

// Number is a cell that holds a number.
type Number struct {
	Value float64 // taking a doubtful mark for a decimal one
	Mark  Mark
	Money bool   // it carries a currency sign
	Unit  string // that follows it
}

const longestNumber = 400 // bytes: a float64 at full precision without an exponent

// ParseNumber reads a number.
func ParseNumber(s string) (Number, bool) {
	if len(s) > longestNumber {
		return Number{}, false
	}
	if n, ok := parsePlain(s); ok {
		return n, true
	}
	if !strings.ContainsFunc(s, unicode.IsDigit) || strings.Contains(s, ":") {
		return Number{}, false
	}
	return parseDressed(s)
}

// parsePlain is the fast path: digits, with at most a minus and one mark.
func parsePlain(s string) (Number, bool) {
	digits, mark := strings.TrimPrefix(s, "-"), -1
	for i := range len(digits) {
		if b := digits[i]; (b == '.' || b == ',') && mark < 0 {
			mark = i
		} else if b < '0' || b > '9' {
			return Number{}, false
		}
	}
	var n Number
	if mark >= 0 {
		if n.Mark = Point; digits[mark] == ',' {
			n.Mark, s = Comma, s[:len(s)-len(digits)+mark]+"."+digits[mark+1:]
		}
		if len(digits)-mark == 4 && mark >= 1 && mark <= 3 && digits[0] != '0' {
			n.Mark += MaybePoint - Point
		}
	}
	var err error
	n.Value, err = strconv.ParseFloat(s, 64)
	return n, err == nil
}

var (
	plainMinus = strings.NewReplacer("−", "-", "–", "-")
	dressed    = textfile.LazyRegexp(`^'?([-+]?) ?(\p{Sc}?) ?(-?)([\d.,]+(?:[ '’][\d.,]+)*)(e[-+]?\d+)? ?(.*)$`)
	// Groups have three digits, or two in the Indian system.
	grouped = textfile.LazyRegexp(`^[1-9]\d{0,2}(?:(?:[ '’]\d{3})+|(\.\d{3})+|(?:,\d\d)*(,\d{3})+)([.,]\d*)?$`)
)

func parseDressed(cell string) (Number, bool) {
	s := plainMinus.Replace(textfile.Fold(cell))
	if strings.HasPrefix(s, "(") && strings.HasSuffix(s, ")") { // as accountants write a negative number
		s = "-" + s[1:len(s)-1]
	}
	m := dressed().FindStringSubmatch(s)
	if m == nil || m[1] != "" && m[3] != "" {
		return Number{}, false
	}
	sign, currency, digits, exponent, suffix := m[1]+m[3], m[2], m[4], m[5], m[6]
	n, ok := parsePlain(digits)
	if !ok {
		if n, ok = parseGrouped(digits); !ok {
			return n, false
		}
	}
	if exponent != "" {
		var err error
		if n.Value, err = strconv.ParseFloat(strings.Replace(digits, ",", ".", 1)+exponent, 64); errors.Is(err, strconv.ErrSyntax) {
			return n, false // one that is merely too large is infinite
		}
		if n.Mark >= MaybePoint {
			n.Mark -= MaybePoint - Point
		}
	}
	if sign == "-" {
		n.Value = -n.Value
	}
	sign = currency
	if len([]rune(suffix)) == 1 && strings.ContainsFunc(suffix, isCurrencySign) {
		sign, suffix = suffix, ""
	}
	if n.Money, n.Unit = sign != "", suffix; sign == "¢" || n.Money && strings.HasPrefix(suffix, "/") {
		n.Unit = sign + suffix
	}
	if suffix == "" {
		return n, true
	}
	if first, _ := utf8.DecodeRuneInString(suffix); !unicode.IsLetter(first) && !n.Money && !isCurrencySign(first) || len(suffix) > longestUnit {
		return n, false // as the rest of a date is
	}
	if s, ok := parseSymbol(suffix); ok {
		n.Unit = RestoreCase(n.Unit, cell)
		return n, s.Dimension < Ambiguous && (!s.weak || s.Dimension != Mass)
	}
	if n.Money = true; suffix == "p" {
		n.Unit = "(p)"
		return n, true
	}
	return n, hundredths[suffix] || isPriceUnit(n.Unit)
}

func isCurrencySign(r rune) bool { return unicode.Is(unicode.Sc, r) }

func parseGrouped(digits string) (Number, bool) {
	m := grouped().FindStringSubmatch(digits)
	if m == nil {
		return Number{}, false
	}
	points, commas, fraction := m[1] != "", m[2] != "", m[3]
	var n Number
	switch decimalPoint, decimalComma := strings.HasPrefix(fraction, "."), strings.HasPrefix(fraction, ","); {
	case points && decimalPoint, commas && decimalComma:
		return n, false
	case commas || decimalPoint:
		n.Mark = Point
	case points || decimalComma:
		n.Mark = Comma
	}
	whole := strings.Map(func(r rune) rune {
		if r < '0' || r > '9' {
			return -1
		}
		return r
	}, strings.TrimSuffix(digits, fraction))
	var err error
	n.Value, err = strconv.ParseFloat(whole+"."+strings.TrimLeft(fraction, ".,"), 64)
	return n, err == nil
}

var missingWords = wordSet(`na n/a n.a. n.a n/e n/d nd n.d. n.v. k.a. nan -nan nat <na> null nil none missing unknown unavailable
	nodata no_data no_reading error err x \n 无 缺失 缺测 空`)

// ParseMissing reads a cell that stands for no value, as NaN, or for an overflow, as infinity.
func ParseMissing(s string) (float64, bool) {
	if len(s) > 32 {
		return 0, false
	}
	word := strings.ReplaceAll(textfile.Fold(s), " ", "_")
	switch strings.TrimLeft(word, "+-") {
	case "inf", "infinity", "∞":
		return math.Inf(1), true
	}
	spreadsheetError := strings.HasPrefix(word, "#") && !strings.HasPrefix(word, "#_")
	return math.NaN(), strings.Trim(word, "-–—?./*_") == "" || missingWords[word] || spreadsheetError
}
