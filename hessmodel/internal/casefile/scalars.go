package casefile

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hess-solver/hess/hessmodel/internal/badinput"
)

// scalar is a leaf that is given as one word or number.
type scalar struct {
	want   string // completes "expected ..."
	parse  func(text string) bool
	format func() string
	check  func() string
}

func (s scalar) String() string { return s.format() }

func (s scalar) fault() string {
	if s.check == nil {
		return ""
	}
	return s.check()
}

func (s scalar) decode(_ Places, key string, n *Node) error {
	if n.kind != scalarKind || !s.parse(strings.TrimSpace(n.text)) {
		return n.place.Errorf(key, "expected %s, but found %s", s.want, n.describe())
	}
	return nil
}

// Range is the values that a number may take.
type Range struct {
	Low, High float64
	AboveLow  bool // Low itself is excluded
	Percent   bool // it may be written as a percentage
}

// The common ranges.
var (
	Any         = Range{Low: -largestValue, High: largestValue}
	NonNegative = Range{High: largestValue}
	Positive    = Range{High: largestValue, AboveLow: true}
	Share       = Range{High: 1, Percent: true}
	Efficiency  = Range{High: 1, AboveLow: true, Percent: true}
)

// Fault says why v is outside the range, or returns "".
func (r Range) Fault(v float64) string {
	if v <= r.High && (v > r.Low || v == r.Low && !r.AboveLow) {
		return ""
	}
	var want string
	switch {
	case math.IsNaN(v) || math.IsInf(v, 0):
		want = "a finite number"
	case r.High == largestValue && math.Abs(v) > largestValue:
		want = fmt.Sprintf("at most %g in size", largestValue)
	case r.High == largestValue && r.AboveLow:
		want = fmt.Sprintf("above %g", r.Low)
	case r.High == largestValue:
		want = fmt.Sprintf("%g or more", r.Low)
	case r.AboveLow:
		want = fmt.Sprintf("above %g and at most %g", r.Low, r.High)
	default:
		want = fmt.Sprintf("between %g and %g", r.Low, r.High)
	}
	if r.Percent && v > r.High && v <= 100 {
		want += " (it is a share, not a percentage)"
	}
	return fmt.Sprintf("%s is impossible: it must be %s", formatNumber(v), want)
}

func formatNumber(v float64) string {
	if size := math.Abs(v); size >= 1e-6 && size <= largestValue {
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return strconv.FormatFloat(v, 'g', -1, 64)
}

func parseNumber(text string, percent bool) (float64, bool) {
	text = strings.NewReplacer("_", "", "−", "-").Replace(text)
	if digits, ok := strings.CutSuffix(text, "%"); ok && percent {
		text = strings.TrimSpace(digits) + "e-2"
	}
	v, err := strconv.ParseFloat(text, 64)
	return v, err == nil
}

const wantNumber = "a number such as 4000 or 0.95, with no unit and no comma"

// Number binds a number.
func Number(p *float64, r Range) Value { return number(p, r) }

func number(p *float64, r Range) scalar {
	return scalar{
		want:   wantNumber,
		parse:  func(text string) (ok bool) { *p, ok = parseNumber(text, r.Percent); return ok },
		format: func() string { return formatNumber(*p) },
		check:  func() string { return r.Fault(*p) },
	}
}

// NumberOrNone binds a number that "none" sets to nil.
func NumberOrNone(p **float64, r Range) Value {
	return scalar{
		want: "a number such as 0.1, or none",
		parse: func(text string) bool {
			if slices.Contains([]string{"none", "null", "~"}, strings.ToLower(text)) {
				*p = nil
				return true
			}
			v, ok := parseNumber(text, r.Percent)
			*p = &v
			return ok
		},
		format: func() string {
			if *p == nil {
				return "none"
			}
			return formatNumber(**p)
		},
		check: func() string {
			if *p == nil {
				return ""
			}
			return r.Fault(**p)
		},
	}
}

// Whole binds a whole number.
func Whole(p *int, low, high int) Value {
	return scalar{
		want: fmt.Sprintf("a whole number from %d to %d", low, high),
		parse: func(text string) bool {
			v, ok := parseNumber(text, false)
			*p = int(v)
			return ok && v == math.Trunc(v) && math.Abs(v) <= math.MaxInt32
		},
		format: func() string { return strconv.Itoa(*p) },
		check:  func() string { return Range{Low: float64(low), High: float64(high)}.Fault(float64(*p)) },
	}
}

// FlagOrAuto binds true or false, or nil for "auto".
func FlagOrAuto(p **bool) Value {
	return scalar{
		want: "true, false or auto",
		parse: func(text string) bool {
			if *p = nil; strings.EqualFold(text, "auto") {
				return true
			}
			*p = new(bool)
			return flag(*p).parse(text)
		},
		format: func() string {
			if *p == nil {
				return "auto"
			}
			return flag(*p).format()
		},
	}
}

// Flag binds true or false.
func Flag(p *bool) Value { return flag(p) }

func flag(p *bool) scalar {
	return scalar{
		want: "true or false",
		parse: func(text string) bool {
			i := slices.Index([]string{"true", "false", "yes", "no", "on", "off", "1", "0"}, strings.ToLower(text))
			*p = i%2 == 0
			return i >= 0
		},
		format: func() string { return strconv.FormatBool(*p) },
	}
}

// Choice binds one of some words, in any letter case. An empty option is written "auto".
func Choice[T ~string](p *T, options ...T) Value {
	spell := func(option T) string {
		if option == "" && slices.Contains(options, "") {
			return "auto"
		}
		return string(option)
	}
	words := make([]string, len(options))
	for i, option := range options {
		words[i] = spell(option)
	}
	want := "one of " + strings.Join(words, ", ")
	return scalar{
		want: want,
		parse: func(text string) bool {
			i := slices.IndexFunc(words, func(w string) bool { return strings.EqualFold(w, text) })
			if i >= 0 {
				*p = options[i]
			}
			return i >= 0
		},
		format: func() string { return spell(*p) },
		check: func() string {
			if slices.Contains(options, *p) {
				return ""
			}
			return badinput.Quote(string(*p)) + " is not " + want
		},
	}
}

type text struct{ p *string }

// Text binds any text.
func Text(p *string) Value { return text{p} }

func (t text) String() string { return *t.p }
func (t text) fault() string  { return "" }

func (t text) decode(_ Places, key string, n *Node) error {
	switch {
	case n.isNull() && !n.quoted:
		*t.p = ""
	case n.kind == scalarKind:
		*t.p = n.text
	default:
		return n.place.Errorf(key, "expected text, but found %s: put it in quotes", n.describe())
	}
	return nil
}

type textOrList struct {
	one  text
	many *[]string
}

// TextOrList binds one text, or a list of several.
func TextOrList(one *string, many *[]string) Value { return textOrList{text{one}, many} }

func (t textOrList) list() words[string] {
	return words[string]{t.many, "text", func(s string) (string, bool) { return s, s != "" }, strings.Clone}
}

func (t textOrList) fault() string { return "" }

func (t textOrList) String() string {
	if len(*t.many) > 0 {
		return t.list().String()
	}
	return t.one.String()
}

func (t textOrList) decode(places Places, key string, n *Node) error {
	*t.one.p, *t.many = "", nil
	if n.kind != listKind {
		return t.one.decode(places, key, n)
	}
	if len(n.items) == 0 {
		return n.place.Errorf(key, "the list is empty")
	}
	return t.list().decode(places, key, n)
}

type words[T any] struct {
	p      *[]T
	want   string
	parse  func(string) (T, bool)
	format func(T) string
}

// Words binds a list of scalars. One alone needs no brackets. Want describes an item.
func Words[T any](p *[]T, want string, parse func(string) (T, bool), format func(T) string) Value {
	return words[T]{p, want, parse, format}
}

func (w words[T]) fault() string { return "" }

func (w words[T]) String() string {
	quoted := make([]string, len(*w.p))
	for i, item := range *w.p {
		quoted[i] = strconv.Quote(w.format(item))
	}
	return "[" + strings.Join(quoted, ", ") + "]"
}

func (w words[T]) item(i int) Value {
	return scalar{want: w.want, parse: func(text string) (ok bool) { (*w.p)[i], ok = w.parse(text); return ok }}
}

func (w words[T]) decode(places Places, key string, n *Node) error {
	items := n.items
	if n.kind != listKind {
		items = []*Node{n}
	}
	*w.p = make([]T, len(items))
	for i, item := range items {
		if err := w.item(i).decode(places, key, item); err != nil {
			return err
		}
	}
	return nil
}

func (w words[T]) reach(path string) (Section, string) {
	i, rest, ok := cutIndex(path, len(*w.p))
	if !ok {
		return nil, ""
	}
	return Section{{strconv.Itoa(i), w.item(i)}}, rest
}
