package profile

import (
	"slices"
	"time"

	"github.com/hess-solver/hess/hessmodel/profile/internal/cluster"
)

// typicalDays returns the days that are to be planned.
func (c *calendar) typicalDays(how Clustering) []cluster.Typical {
	if !how.All {
		return c.Reduce(cluster.Settings{Days: how.TypicalDays, Medoids: how.Representative == Medoid, PeakDay: how.PeakDay})
	}
	days := make([]cluster.Typical, len(c.dates))
	for d, date := range c.dates {
		days[d] = cluster.Typical{Name: date, Weight: cluster.DaysPerYear / float64(len(days)), Members: []int{d}, Real: d}
		for series := range c.Series {
			days[d].Values = append(days[d].Values, slices.Clone(c.On(series, d)))
		}
	}
	return days
}

// Reduce clusters calendar days into count mean days of the same total weight, as [Read] does. Days are put in
// seasons if their names are dates, and kept apart by kindOfDate unless it is nil: see [Source]. It returns nil unless
// all have the same weight, periods and series.
func Reduce(calendar []Day, count int, kindOfDate func(date string) string) []Day {
	if len(calendar) == 0 || count < 1 {
		return nil
	}
	first := &calendar[0]
	c := cluster.Calendar{Periods: first.Periods()}
	for _, day := range calendar {
		if day.Weight != first.Weight || len(day.Microgrids) != len(first.Microgrids) {
			return nil
		}
		date, _ := time.Parse("01-02", day.Name[max(len(day.Name)-len("01-02"), 0):]) // a name that ends in no date counts as January
		c.Months = append(c.Months, date.Month())
		c.Kinds = append(c.Kinds, kindsOf([]string{day.Name}, kindOfDate)...)
	}
	var present []slot
	for _, s := range slots(make([]string, len(first.Microgrids))) {
		var values []float64
		for d := range calendar {
			if len(*s.in(&calendar[d])) != len(*s.in(first)) {
				return nil
			}
			values = append(values, *s.in(&calendar[d])...)
		}
		if len(values) == len(calendar)*c.Periods {
			present, c.Series = append(present, s), append(c.Series, cluster.Series{Values: values})
		}
	}
	var days []Day
	for _, typical := range c.Reduce(cluster.Settings{Days: count}) {
		day := Day{Name: typical.Name, Weight: first.Weight * float64(len(typical.Members)), Microgrids: make([]Microgrid, len(first.Microgrids))}
		if kindOfDate != nil {
			day.BandsOf = calendar[typical.Members[0]].Name
		}
		for i, s := range present {
			*s.in(&day) = typical.Values[i]
		}
		days = append(days, day)
	}
	return days
}
