package layout

import (
	"math"
	"slices"
	"strings"

	"github.com/hess-solver/hess/hessmodel/internal/badinput"
	"github.com/hess-solver/hess/hessmodel/internal/textfile"
	"github.com/hess-solver/hess/hessmodel/profile/internal/notation"
	"github.com/hess-solver/hess/internal/words"
)

const (
	minutesPerDay = 24 * 60
	secondsPerDay = 60 * minutesPerDay
)

// Times gives each data row its place in the calendar.
type Times struct {
	Minutes  []int // since 1970, on the file's own clock
	Yearless bool  // the year was chosen only to have the right length
	Zone     Zone
	End      bool // the times mark the ends of intervals
	Open     bool // nothing says which end they mark
}

// Clock finds the columns that give the times. It comes before any question about the other columns.
func (f *Frame) Clock() (err error) {
	f.clock, err = f.findClock()
	return err
}

// moment is a row's time before its column has settled the order of dates and the meaning of numbers.
type moment struct {
	notation.Stamp
	number float64 // in a numeric column of times
}

// Times selects the data rows and reads their times. Values are the columns that will be read.
func (f *Frame) Times(values []int) (*Times, error) {
	if !f.HasDates() {
		return f.timesByPosition(values)
	}
	moments := make([]moment, f.table.Rows())
	var last moment
	err := f.selectRows(values, func(r int) (bad int) {
		last, bad = f.readMoment(r, last)
		moments[r] = last
		return bad
	})
	if err != nil {
		return nil, err
	}
	f.trimEmptyEnds(values)
	for i, r := range f.rows {
		moments[i] = moments[r]
	}
	moments = moments[:len(f.rows)]
	days, yearless, err := f.settleDates(moments)
	if err != nil {
		return nil, err
	}
	if err := f.checkShortDays(days); err != nil {
		return nil, err
	}
	t := &Times{Minutes: make([]int, len(moments)), Yearless: yearless}
	counted, err := f.settleNumbers(moments, days)
	if err != nil {
		return nil, err
	}
	f.settleShortDays(moments, days)
	settleHyphens(moments)
	carryMidnights(moments, days)
	for i, m := range moments {
		t.Minutes[i] = days[i]*minutesPerDay + (m.Seconds+30)/60
	}
	f.describeTimes(t, moments, counted)
	f.dropDesignDays(t, days)
	f.dropRowsBetween(t, values)
	return t, nil
}

// keep narrows the data rows and their times.
func (f *Frame) keep(t *Times, wanted func(i int) bool) {
	n := 0
	for i := range f.rows {
		if !wanted(i) {
			continue
		}
		if f.rows[n], t.Minutes[n] = f.rows[i], t.Minutes[i]; t.Zone.Offsets != nil {
			t.Zone.Offsets[n] = t.Zone.Offsets[i]
		}
		n++
	}
	if f.rows, t.Minutes = f.rows[:n], t.Minutes[:n]; t.Zone.Offsets != nil {
		t.Zone.Offsets = t.Zone.Offsets[:n]
	}
}

// dropDesignDays leaves out the single days with which EnergyPlus sizes a plant before it runs through the year.
func (f *Frame) dropDesignDays(t *Times, days []int) {
	if !t.Yearless || f.clock.date < 0 || textfile.Fold(f.Columns[f.clock.date].Name) != "date/time" {
		return
	}
	start := 0 // of the first day that the next one follows
	for i := 1; i < len(days) && days[i] != days[i-1]+1; i++ {
		if days[i] != days[i-1] || t.Minutes[i] < t.Minutes[i-1] {
			start = i
		}
	}
	if start > 0 && 2*start < len(days) {
		f.keep(t, func(i int) bool { return i >= start })
		f.Note("%s of design days left out", words.Plural(start, "row"))
	}
}

// dropRowsBetween leaves out the rows that only other columns fill, as when an hourly column stands beside a
// quarter-hourly one. Taken for gaps, they would make each hour's energy that of a quarter.
func (f *Frame) dropRowsBetween(t *Times, values []int) {
	isFilled := func(i int) bool {
		return slices.ContainsFunc(values, func(c int) bool { return f.Cell(i, c) != "" || f.table.Style(f.rows[i], c).Unsaved })
	}
	if own := f.OwnStep(t, isFilled); own > 0 {
		f.keep(t, isFilled)
		f.Note("a value every %d minutes, and empty rows between", own)
	}
}

// OwnStep returns the step of the rows that are filled if it is steadily longer than that of all rows, and else 0.
func (f *Frame) OwnStep(t *Times, isFilled func(i int) bool) int {
	var filled []int
	for i, at := range t.Minutes {
		if isFilled(i) {
			filled = append(filled, at)
		}
	}
	if len(filled) < dataRun || 3*len(filled) > 2*len(t.Minutes) {
		return 0
	}
	slices.Sort(filled)
	usual, _ := commonestStep(slices.Sorted(slices.Values(t.Minutes)))
	if own, count := commonestStep(filled); own > usual && own <= minutesPerDay && 10*count >= 9*(len(filled)-1) {
		return own
	}
	return 0
}

// trimEmptyEnds drops rows without a value from the end, where a dated remark could pass for one. It warns if they
// look more like readings that cannot be read.
func (f *Frame) trimEmptyEnds(values []int) {
	texts, figures, line := 0, false, 0
	for ; len(f.rows) > 1; f.rows = f.rows[:len(f.rows)-1] {
		r := f.rows[len(f.rows)-1]
		if f.isAnyUnsaved(r, values) || f.hasNumber(r, values) || !f.hasWords(r) {
			break
		}
		if i := slices.IndexFunc(values, func(c int) bool { return kindOf(f.table.Cell(r, c)) == wording }); i >= 0 {
			texts, figures, line = texts+1, figures || startsWithDigit(f.table.Cell(r, values[i])), f.table.Line(r)
		}
	}
	if figures || texts >= dataRun {
		f.Warn("%s from line %d on left out, since the values there are no numbers", words.Plural(texts, "row"), line)
	}
}

// readMoment returns a row's time, or the column in which it is unreadable. Beside a time of day, an empty
// date repeats the one above, as merged cells do.
func (f *Frame) readMoment(r int, above moment) (m moment, bad int) {
	k, text := &f.clock, func(c int) string { return f.table.Cell(r, c) }
	var ok bool
	switch {
	case k.date >= 0 && k.time >= 0 && text(k.date) == "" && above.HasDate:
		m.Date, m.HasDate = above.Date, true
	case k.date >= 0:
		if m.Stamp, ok = f.parseStamp(text(k.date), k.date); !ok || !m.HasDate {
			return above, k.date
		}
	default:
		parts := [...]int{notation.NoYear, 0, 0}
		for i, c := range [...]int{k.year, k.month, k.day} {
			if c < 0 {
				continue
			}
			if parts[i], ok = wholeNumber(text(c)); !ok && c == k.month {
				parts[i], ok = notation.MonthNumber(text(c))
			}
			if !ok {
				return above, c
			}
		}
		if k.year >= 0 && parts[0] < 100 {
			parts[0] = notation.FullYear(parts[0])
		}
		m.Date, m.HasDate = notation.NewDate(parts[0], parts[1], parts[2]), true
	}
	if k.time >= 0 && !f.readTimeOfDay(&m, text(k.time), k.time) {
		return above, k.time
	}
	if k.minute >= 0 {
		minute, ok := wholeNumber(text(k.minute))
		if m.Seconds = 60 * minute; !ok || minute > 60 {
			return above, k.minute
		}
	}
	return m, -1
}

func wholeNumber(text string) (int, bool) {
	n, ok := notation.ParseNumber(text)
	return int(n.Value), ok && n.Value == math.Trunc(n.Value) && n.Value >= 0 && n.Value < 1e4
}

func (f *Frame) readTimeOfDay(m *moment, text string, column int) bool {
	if f.Columns[column].numbered {
		n, ok := periodNumber(text)
		m.number, m.Seconds = float64(n), 0
		return ok
	}
	if f.Columns[column].kind == numeric {
		n, ok := notation.ParseNumber(text)
		m.number, m.Seconds = n.Value, 0
		return ok && n.Value >= 0 && n.Value < 1e6
	}
	s, ok := notation.ParseStamp(text)
	if !s.HasClock {
		s, ok = notation.HourSpan(text)
	}
	m.Seconds, m.Span = s.Seconds, s.Span
	if s.Stated || s.Hyphen {
		m.Zone, m.Hyphen, m.Until = s.Zone, s.Hyphen, s.Until
	}
	return ok && s.HasClock
}

// carryMidnights moves 00:00 to the next date if it always closes its day instead of opening it.
func carryMidnights(moments []moment, days []int) {
	var closing []int
	for i, m := range moments {
		if m.Seconds != 0 {
			continue
		}
		if i == 0 || days[i-1] != days[i] || moments[i-1].Seconds < secondsPerDay/2 || i > 1 && moments[i-2].Seconds > moments[i-1].Seconds {
			return
		}
		closing = append(closing, i)
	}
	for _, i := range closing {
		moments[i].Seconds = secondsPerDay
	}
}

func (f *Frame) describeTimes(t *Times, moments []moment, counted bool) {
	k := &f.clock
	var names []string
	units := ""
	for _, c := range [...]int{k.date, k.year, k.month, k.day, k.time, k.minute} {
		if c >= 0 && f.values < 0 {
			names, units = append(names, f.Title(c)), units+" "+f.Columns[c].Units
		} else if c >= 0 {
			units += " " + f.Title(c)
		}
	}
	if names != nil {
		f.Note("times from %s", badinput.QuoteAll(names))
	}
	heading := strings.Join(names, " ")
	t.Zone = f.findZone(moments, heading+" "+units)
	closes := slices.ContainsFunc(moments, func(m moment) bool { return m.Seconds == secondsPerDay })
	switch start, end := notation.Start.In(heading), notation.End.In(heading); {
	case counted || moments[0].Span: // both ends are plain
	case f.options.Stamp != "":
		t.End = f.options.Stamp == "end"
	case start || end:
		t.End = !start
	case closes && slices.Min(t.Minutes)%minutesPerDay != 0:
		t.End = true
	default:
		t.Open = !k.rivals
	}
}

// TimesOfDay selects the data rows of a table of typical days, and returns their seconds after midnight.
func (f *Frame) TimesOfDay(column int, values []int) ([]int, error) {
	f.Columns[column].isTime = true
	var m moment
	err := f.selectRows(values, func(r int) int {
		if f.readTimeOfDay(&m, f.table.Cell(r, column), column) {
			return -1
		}
		return column
	})
	if err != nil {
		return nil, err
	}
	moments, seconds := make([]moment, len(f.rows)), make([]int, len(f.rows))
	for i := range moments {
		f.readTimeOfDay(&moments[i], f.Cell(i, column), column)
	}
	if f.Columns[column].kind == numeric {
		readAsClock(moments)
	}
	for i, m := range moments {
		seconds[i] = m.Seconds
	}
	return seconds, nil
}
