package notation

import (
	"strings"
	"time"
)

// Order is the order of a date's numbers.
type Order string

// The orders.
const (
	DMY Order = "dmy"
	MDY Order = "mdy"
	YMD Order = "ymd"
)

// StatedOrder returns the order that a header spells out, as in "Date (MM/DD/YYYY)", or "".
func StatedOrder(header string) Order {
	switch words := " " + strings.Join(Words(strings.ToLower(header)), " ") + " "; {
	case strings.Contains(words, "yy mm dd "):
		return YMD
	case strings.Contains(words, " dd mm ") || strings.Contains(words, " tt mm ") || strings.Contains(words, " jj mm "):
		return DMY
	case strings.Contains(words, " mm dd "):
		return MDY
	}
	return ""
}

// NoYear is the year of a date that gives none. It is a leap year, so that 29 February exists.
const NoYear = 4

// Date is a date as it was written.
type Date struct {
	parts  [3]int32 // year, month and day if it is settled, and otherwise as written, with 0 for no year
	count  uint8
	open   bool // the order of its parts is not evident
	long   bool // the last part is a year of four digits
	Dotted bool // as only those write who put the day first
}

// NewDate returns a date whose order is settled.
func NewDate(year, month, day int) Date {
	return Date{parts: [3]int32{int32(year), int32(month), int32(day)}} //nolint:gosec // callers pass at most eight digits
}

// Open tells whether the date's meaning depends on an Order.
func (d Date) Open() bool { return d.open }

// In returns the date under an order, if it exists.
func (d Date) In(order Order) (time.Time, bool) {
	year, month, day := int(d.parts[0]), int(d.parts[1]), int(d.parts[2])
	if d.open {
		a, b, c := year, month, day
		switch {
		case order == YMD && (d.long || d.count == 2):
			return time.Time{}, false
		case order == DMY:
			year, month, day = c, b, a
		case order == MDY:
			year, month, day = c, a, b
		}
		if d.count == 2 {
			year = NoYear
		} else if !d.long {
			year = FullYear(year)
		}
	}
	t := time.Date(year, time.Month(month), day, 0, 0, 0, 0, time.UTC)
	return t, t.Day() == day && int(t.Month()) == month && (year == NoYear || year >= 1899 && year < 2200)
}

// FullYear returns the year from 1970 to 2069 that ends in two digits.
func FullYear(short int) int {
	if short >= 70 {
		return 1900 + short
	}
	return 2000 + short
}

// monthNames holds, for each month, its name in English, German, French, Spanish, Portuguese, Italian and Dutch.
var monthNames = [...]string{
	"january januar jänner janvier enero janeiro gennaio januari",
	"february februar février fevrier febrero fevereiro febbraio februari",
	"march märz maerz mrz mars marzo março maart mrt",
	"april avril abril aprile",
	"may mai mayo maio maggio mei",
	"june juni juin junio junho giugno",
	"july juli juillet julio julho luglio",
	"august août aout agosto augustus",
	"september septembre septiembre setembro settembre",
	"october oktober octobre octubre outubro ottobre",
	"november novembre noviembre novembro",
	"december dezember décembre decembre diciembre dezembro dicembre",
}

// monthNamed returns the month whose name starts with a folded word, or 0.
func monthNamed(word string) int {
	if len(word) < 3 || word == "jui" {
		return 0
	}
	for m, names := range monthNames {
		if strings.HasPrefix(names, word) || strings.Contains(names, " "+word) {
			return m + 1
		}
	}
	return 0
}

// MonthNumber reads a cell that is a month's name.
func MonthNumber(text string) (int, bool) {
	if words := Words(text); len(words) == 1 {
		month := monthNamed(words[0])
		return month, month > 0
	}
	return 0, false
}

// fillers may stand in a date without changing it: weekdays, ordinal endings and the like.
var fillers = wordSet(`t st nd rd th er de of at à um om klo kl г 年 月 日 号 년 월 일
	monday tuesday wednesday thursday friday saturday sunday mon tue tues wed thu thur thurs fri sat sun
	montag dienstag mittwoch donnerstag freitag samstag sonntag mo di mi do fr sa so
	lundi mardi mercredi jeudi vendredi samedi dimanche lun mer jeu ven sam dim ma wo vr za zo`)

// parseDate reads a date from the start of tokens, and returns the rest.
func parseDate(tokens []token) (d Date, rest []token, ok bool) {
	var buffer [3]token
	numbers, month := buffer[:0], 0
	for ; len(tokens) > 0; tokens = tokens[1:] {
		t, parts := tokens[0], len(numbers)+min(month, 1)
		switch {
		case t.isNumber() && parts == 3:
			d, ok = dateOf(numbers, month)
			return d, tokens, ok
		case t.isNumber() && parts == 0 && len(t.text) == 8:
			numbers = append(numbers, number(t.text[:4]), number(t.text[4:6]), number(t.text[6:]))
		case t.isNumber():
			numbers = append(numbers, t)
		case month == 0 && parts < 3 && monthNamed(t.text) > 0:
			month = monthNamed(t.text)
		case t.text == "月" || t.text == "월":
			if len(numbers) == 0 || month > 0 {
				return d, nil, false
			}
			month, numbers = numbers[len(numbers)-1].value, numbers[:len(numbers)-1]
		case !fillers[t.text]:
			return d, nil, false
		}
	}
	d, ok = dateOf(numbers, month)
	return d, nil, ok
}

func dateOf(n []token, month int) (Date, bool) {
	for _, t := range n {
		if len(t.text) > 4 || len(t.text) == 3 {
			return Date{}, false
		}
	}
	isYear := func(i int) bool { return len(n[i].text) == 4 }
	switch {
	case month > 0 && len(n) == 1:
		return NewDate(NoYear, month, n[0].value), !isYear(0)
	case month > 0 && len(n) == 2 && isYear(0):
		return NewDate(n[0].value, month, n[1].value), true
	case month > 0 && len(n) == 2 && isYear(1):
		return NewDate(n[1].value, month, n[0].value), true
	case month > 0 && len(n) == 2:
		return NewDate(FullYear(n[1].value), month, n[0].value), true
	case month > 0 || len(n) < 2 || n[1].before == 0 && !isYear(0) || n[1].before == ',':
		return Date{}, false
	case len(n) == 3 && isYear(0):
		return NewDate(n[0].value, n[1].value, n[2].value), true
	}
	d := NewDate(n[0].value, n[1].value, n[len(n)-1].value)
	d.open, d.count, d.long, d.Dotted = true, uint8(len(n)), isYear(len(n)-1), n[1].before == '.' //nolint:gosec // 2 or 3
	return d, !isYear(0) && !isYear(1)
}
