package hessmodel

import (
	"fmt"
	"iter"
	"slices"
	"strconv"
	"time"

	"github.com/hess-solver/hess/hessmodel/profile"
)

// This file says which hours a span or a band holds.

const (
	monthsPerYear, daysPerWeek = 12, 7
	allMonths, allWeekdays     = (1<<monthsPerYear - 1) << time.January, 1<<daysPerWeek - 1
)

// dayType is all that the bands know of a date.
type dayType struct {
	month   time.Month
	weekday time.Weekday // Sunday on a holiday
}

func dayTypes() iter.Seq[dayType] {
	return func(yield func(dayType) bool) {
		for i := range monthsPerYear * daysPerWeek {
			if !yield(dayType{time.January + time.Month(i/daysPerWeek), time.Weekday((i + 1) % daysPerWeek)}) {
				return
			}
		}
	}
}

// parseDate reads the name of a calendar day. One of a series without years is in the year 0.
func parseDate(name string) (date time.Time, ok bool) {
	layout := time.DateOnly
	if len(name) == len("01-02") {
		layout = "01-02"
	}
	date, err := time.Parse(layout, name)
	return date, err == nil
}

// dateOf returns the date whose bands a day has.
func dateOf(day *profile.Day) (time.Time, bool) {
	if day.BandsOf != "" {
		return parseDate(day.BandsOf)
	}
	return parseDate(day.Name)
}

func (p *Prices) dayType(date time.Time) dayType {
	if slices.ContainsFunc(p.Holidays, func(h time.Time) bool { return h.Year() == date.Year() && h.YearDay() == date.YearDay() }) {
		return dayType{date.Month(), time.Sunday}
	}
	return dayType{date.Month(), date.Weekday()}
}

// interval is the time between two hours of one day.
type interval struct {
	dayType
	from, to float64
}

// interval returns the time of a period. Validation has made sure that a day without a date needs none.
func (p *Prices) interval(day *profile.Day, t int) interval {
	date, _ := dateOf(day)
	hours := hoursPerDay / float64(day.Periods())
	return interval{p.dayType(date), float64(t) * hours, float64(t+1) * hours}
}

func (s Span) byMonth() bool   { return s.Months != 0 && s.Months != allMonths }
func (s Span) byWeekday() bool { return s.Weekdays != 0 && s.Weekdays != allWeekdays }
func (s Span) dated() bool     { return s.byMonth() || s.byWeekday() }

func (s Span) holdsOn(d dayType) bool {
	return (s.Months == 0 || s.Months&(1<<d.month) != 0) && (s.Weekdays == 0 || s.Weekdays&(1<<d.weekday) != 0)
}

// hoursIn adds up the time that the spans have in an interval.
func (i interval) hoursIn(spans []Span) (hours float64) {
	overlap := func(start, end float64) float64 { return max(0, min(end, i.to)-max(start, i.from)) }
	for _, s := range spans {
		switch {
		case !s.holdsOn(i.dayType):
		case s.From < s.To:
			hours += overlap(s.From, s.To)
		default:
			hours += overlap(s.From, hoursPerDay) + overlap(0, s.To)
		}
	}
	return hours
}

// hoursInBand returns the time that one of the bands has in an interval.
func (i interval) hoursInBand(band Band, bands []Band) float64 {
	if !band.Rest {
		return i.hoursIn(band.Spans)
	}
	hours := i.to - i.from
	for _, other := range bands {
		hours -= i.hoursIn(other.Spans)
	}
	if hours < bandSlack {
		return 0
	}
	return hours
}

// keyedSpans are the spans of one band or demand charge.
type keyedSpans struct {
	key   string
	spans []Span
}

// allSpans lists the spans of every band and demand charge of the case.
func (c *Case) allSpans() (all []keyedSpans) {
	add := func(key string, bands []Band, charges []DemandCharge) {
		for _, b := range bands {
			all = append(all, keyedSpans{key + ".bands." + b.Name, b.Spans})
		}
		for _, charge := range charges {
			all = append(all, keyedSpans{key + "." + demandKey + "." + charge.Name, charge.Spans})
		}
	}
	add("prices", c.Prices.Bands, c.Prices.Demand)
	for _, m := range c.Microgrids {
		if m.Prices != nil {
			add(m.pricesKey(), m.Prices.Bands, m.Prices.Demand)
		}
	}
	return all
}

func (c *Case) hasSpan(holds func(Span) bool) bool {
	return slices.ContainsFunc(c.allSpans(), func(k keyedSpans) bool { return slices.ContainsFunc(k.spans, holds) })
}

// dayKinds gives the day types that have the same bands the same name, made of their months and weekdays. It
// returns nil if all days are alike.
func (c *Case) dayKinds() map[dayType]string {
	if !c.hasSpan(Span.dated) {
		return nil
	}
	var order []string
	members, all := map[string][]dayType{}, c.allSpans()
	for d := range dayTypes() {
		var held []byte
		for i, k := range all {
			for _, s := range k.spans {
				if s.holdsOn(d) {
					held = fmt.Append(held, i, s.From, s.To, ";")
				}
			}
		}
		if members[string(held)] == nil {
			order = append(order, string(held))
		}
		members[string(held)] = append(members[string(held)], d)
	}
	kinds, taken := map[dayType]string{}, map[string]int{}
	for _, held := range order {
		var when Span
		for _, d := range members[held] {
			when.Months, when.Weekdays = when.Months|1<<d.month, when.Weekdays|1<<d.weekday
		}
		name := formatDays(when)
		if name == "" {
			name = "other days"
		}
		if taken[name]++; taken[name] > 1 {
			name += " " + strconv.Itoa(taken[name])
		}
		for _, d := range members[held] {
			kinds[d] = name
		}
	}
	return kinds
}

// kindOfDate returns what keeps days with other bands apart in typical days, or nil if all days are alike.
func (c *Case) kindOfDate() func(string) string {
	kinds := c.dayKinds()
	if kinds == nil {
		return nil
	}
	return func(name string) string {
		date, _ := parseDate(name)
		return kinds[c.Prices.dayType(date)]
	}
}
