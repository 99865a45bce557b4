package hessmodel

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hess-solver/hess/hessmodel/internal/textfile"
	"github.com/hess-solver/hess/internal/words"
)

// This file reads and writes a span, such as "Jun-Sep Mon-Fri 14:00-20:00".

// cycle is the months or the weekdays, in the order in which they are written.
type cycle struct {
	names []string
	bit   func(i int) uint16
}

var (
	monthCycle = cycle{
		strings.Fields("January February March April May June July August September October November December"),
		func(i int) uint16 { return 1 << (i + 1) },
	}
	weekCycle = cycle{
		strings.Fields("Monday Tuesday Wednesday Thursday Friday Saturday Sunday"),
		func(i int) uint16 { return 1 << ((i + 1) % daysPerWeek) },
	}
)

const shortName = 3 // letters, as in Jan and Mon

// parse reads a folded word such as "mon-fri", "nov-feb" or "sat,sun". It returns 0 for any other.
func (c cycle) parse(word string) (set uint16) {
	index := func(text string) int {
		return slices.IndexFunc(c.names, func(name string) bool {
			return len(text) >= shortName && strings.HasPrefix(strings.ToLower(name), text)
		})
	}
	for part := range strings.SplitSeq(word, ",") {
		first, last, isRange := strings.Cut(part, "-")
		if !isRange {
			last = first
		}
		i, end := index(first), index(last)
		if i < 0 || end < 0 {
			return 0
		}
		for ; i != end; i = (i + 1) % len(c.names) {
			set |= c.bit(i)
		}
		set |= c.bit(end)
	}
	return set
}

// format writes a set that is neither empty nor whole.
func (c cycle) format(set uint16) string {
	n := len(c.names)
	has := func(i int) bool { return set&c.bit(i%n) != 0 }
	var runs []string
	for i, name := range c.names {
		if has(i) && !has(i+n-1) {
			run, end := name[:shortName], i
			for has(end + 1) {
				end++
			}
			if end > i {
				run += "-" + c.names[end%n][:shortName]
			}
			runs = append(runs, run)
		}
	}
	return strings.Join(runs, ",")
}

const wantSpan = `a span of the day such as "08:00-12:00" or "Jun-Sep Mon-Fri 14:00-20:00"`

var (
	hoursPattern = textfile.LazyRegexp(`^(\d\d?)(?:[:.]([0-5]\d))?-(\d\d?)(?:[:.]([0-5]\d))?$`)
	dashPattern  = textfile.LazyRegexp(`\s*[-–—~]\s*`)
	commaPattern = textfile.LazyRegexp(`\s*,\s*`)
)

// parseSpan reads months, weekdays and hours, each at most once. Without hours, a span is the whole day.
func parseSpan(text string) (s Span, ok bool) {
	text = commaPattern().ReplaceAllString(dashPattern().ReplaceAllString(textfile.Fold(text), "-"), ",")
	s.To = hoursPerDay
	timed := false
	for word := range strings.FieldsSeq(text) {
		months, weekdays, match := monthCycle.parse(word), weekCycle.parse(word), hoursPattern().FindStringSubmatch(word)
		switch {
		case months != 0 && s.Months == 0:
			s.Months = months
		case weekdays != 0 && s.Weekdays == 0:
			s.Weekdays = weekdays
		case match != nil && !timed:
			var n [4]float64
			for i := range n {
				n[i], _ = strconv.ParseFloat(match[i+1], 64) // minutes that are left out count as 0
			}
			s.From, s.To, timed = n[0]+n[1]/60, n[2]+n[3]/60, true
		default:
			return Span{}, false
		}
		ok = true
	}
	return s, ok && s.From <= hoursPerDay && s.To <= hoursPerDay
}

func formatHour(hour float64) string { return words.Clock(int(math.Round(hour * 60))) }

// formatDays writes a span's months and weekdays, or "" if it holds on all days.
func formatDays(s Span) string {
	var parts []string
	if s.byMonth() {
		parts = append(parts, monthCycle.format(s.Months))
	}
	if s.byWeekday() {
		parts = append(parts, weekCycle.format(s.Weekdays))
	}
	return strings.Join(parts, " ")
}

func formatSpan(s Span) string {
	return strings.TrimSpace(formatDays(s) + " " + formatHour(s.From) + "-" + formatHour(s.To))
}
