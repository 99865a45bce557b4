package layout

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/hess-solver/hess/hessmodel/internal/badinput"
)

// periodNumber reads the number of a period, which may follow a word as in "HE 01" or "P48".
func periodNumber(text string) (int, bool) {
	if n, ok := wholeNumber(text); ok {
		return n, true
	}
	m := numberedHeading().FindStringSubmatch(text)
	if m == nil {
		return 0, false
	}
	n, _ := strconv.Atoi(m[2])
	return n, true
}

// periodCounter returns the column whose numbers run through the periods of each day, whatever its name, or -1.
func (f *Frame) periodCounter() int {
	for c := range f.Columns {
		column := &f.Columns[c]
		if column.isTime || column.kind != numeric && column.kind != wording || namesUnit(column.Name) {
			continue
		}
		if m := numberedHeading().FindStringSubmatch(column.sample[0]); column.kind == wording && (m == nil || !isPeriodWord(m[1]+m[3])) {
			continue
		}
		low, high, steps, count, before := math.MaxInt, 0, 0, 0, -2
		for _, r := range f.rows[:min(len(f.rows), searchedRows)] {
			if n, ok := periodNumber(f.table.Cell(r, c)); ok {
				if low, high = min(low, n), max(high, n); n != before {
					count++
				}
				if n == before+1 || n == before-1 {
					steps++
				}
				before = n
			}
		}
		isDay := func(n int) bool { return high-low+1 == n || high-low+1 == n+n/24 }
		if low <= 1 && 10*steps >= 9*count && slices.ContainsFunc(periodsPerDay, isDay) {
			column.isTime, column.numbered = true, true
			return c
		}
	}
	return -1
}

// inChangeSeason tells whether a day lies in a month in which clocks are changed anywhere.
func inChangeSeason(day int) bool {
	return slices.Contains([]time.Month{time.March, time.April, time.September, time.October, time.November}, dateOfDay(day).Month())
}

func mayGoForward(day int) bool {
	return inChangeSeason(day) && dateOfDay(day).Weekday() == time.Sunday
}

// countPeriods places numbered periods. A day with an hour more or less is one on which the clocks changed,
// which they are taken to do at 02:00.
func countPeriods(moments []moment, days []int, first, perDay int) {
	last, count := map[int]int{}, map[int]int{}
	for i, m := range moments {
		last[days[i]] = max(last[days[i]], int(m.number)-first)
		count[days[i]]++
	}
	hour := perDay / 24
	for i := range moments {
		period, day := int(moments[i].number)-first, days[i]
		switch length := last[day] + 1; {
		case length == perDay+hour && period >= 3*hour:
			period -= hour
		case length == perDay-hour && count[day] == length && period >= 2*hour && mayGoForward(day):
			period += hour
		}
		moments[i].Seconds = period * secondsPerDay / perDay
	}
}

// dayExtent is the first and the last time of a day's rows, and their number.
type dayExtent struct{ first, last, rows int }

// settleElapsed puts on the clock the times that count hours since midnight. They run to 25:00 on the day when the
// clocks go back, and stop at 23:00 when they go forward.
func (f *Frame) settleElapsed(moments []moment, days []int) error {
	const hour = 3600
	if !slices.ContainsFunc(moments, func(m moment) bool { return m.Seconds >= secondsPerDay }) {
		return nil
	}
	extents := map[int]dayExtent{}
	for i, m := range moments {
		e := cmp.Or(extents[days[i]], dayExtent{first: m.Seconds})
		extents[days[i]] = dayExtent{min(e.first, m.Seconds), max(e.last, m.Seconds), e.rows + 1}
	}
	for i := range moments {
		m, e, season := &moments[i], extents[days[i]], inChangeSeason(days[i])
		opening := m.Seconds - e.first // of the interval, since a day's first time is 00:00 or one step after it
		next := extents[days[i]+1]
		long := e.last > secondsPerDay || e.first == 0 && e.last == secondsPerDay && next.rows > 0 && next.first == 0 && next.last < secondsPerDay
		switch {
		case m.Seconds > secondsPerDay && (!season || e.first > hour):
			column := f.clock.date
			if f.clock.time >= 0 {
				column = f.clock.time
			}
			return f.Place(i).Errorf(f.Label(column), "%s is past 24:00, which only the day when the clocks go back can be", badinput.Quote(f.Cell(i, column)))
		case long && season && opening >= 3*hour:
			m.Seconds -= hour
		case mayGoForward(days[i]) && e.last == 23*hour && e.first*e.rows == e.last && opening >= 2*hour && next.rows > 0:
			m.Seconds += hour
		}
	}
	return nil
}
