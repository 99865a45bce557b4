package layout

import (
	"cmp"
	"slices"
	"strings"

	"github.com/hess-solver/hess/hessmodel/internal/textfile"
	"github.com/hess-solver/hess/hessmodel/profile/internal/notation"
)

// clock is the columns that give each row its time. Those that a table lacks are -1.
type clock struct {
	date             int // a date, perhaps with a time of day
	year, month, day int
	time             int // a time of day, as text or a number
	minute           int

	rivals bool // another column gives the time too, so the table is explicit about what its times mean
}

// role is what a column can tell of a row's time.
type role int

const (
	noTime role = iota
	dateAndTime
	dateOnly
	timeOnly
)

// parseStamp reads a cell of column c.
func (f *Frame) parseStamp(text string, c int) (notation.Stamp, bool) {
	if column := &f.Columns[c]; column.kind == numeric {
		return notation.NumericStamp(text, notation.Epoch{From1904: f.table.Date1904, Unix: column.unix})
	}
	return notation.ParseStamp(text)
}

func (f *Frame) roleOf(c int) role {
	column := &f.Columns[c]
	if column.kind != stamped && (column.kind != numeric || !f.isNumericDate(c)) {
		return noTime
	}
	if !column.isConstant() && !slices.ContainsFunc(column.sample, func(s string) bool { _, ok := notation.HourSpan(s); return !ok }) {
		return timeOnly
	}
	dates, clocks := false, false
	first, _ := f.parseStamp(column.sample[0], c)
	for _, text := range column.sample {
		s, _ := f.parseStamp(text, c)
		day, _ := s.Date.In(notation.YMD)
		dates = dates || s.HasDate && (s.Date.Open() || day.Year() != 1899 && day.Year() != 1900) // a spreadsheet's date for a bare time
		clocks = clocks || s.Seconds != first.Seconds
	}
	switch {
	case dates && clocks:
		return dateAndTime
	case dates:
		return dateOnly
	case clocks:
		return timeOnly
	default:
		return noTime // such as a duration
	}
}

// isNumericDate tells whether a column's numbers are dates. All must be in range, and either the header says
// so or they advance like dates.
func (f *Frame) isNumericDate(c int) bool {
	column := &f.Columns[c]
	if slices.ContainsFunc(column.sample, func(s string) bool { _, ok := f.parseStamp(s, c); return !ok }) || namesUnit(column.Name) {
		return false
	}
	named := notation.Time.Is(column.Name) && !strings.EqualFold(column.Name, "data") // a date only in some languages
	if named || notation.Day.Is(column.Name) || f.options.TimeColumn != "" && slices.Contains(f.Lookup(f.options.TimeColumn), c) {
		return true
	}
	values, steps := column.numbers(), map[int]int{}
	for i := 1; i < len(values); i++ {
		steps[cmp.Compare(values[i], values[i-1])]++
	}
	const clockChanges = 2 // steps back that a series of times may have
	return (c < len(f.Columns)-1 || notation.Time.In(column.Name)) && min(steps[1], steps[-1]) <= min(clockChanges, len(values)/leadingCells) && !column.isConstant() ||
		f.isEvenlySpaced(c)
}

// isEvenlySpaced tells whether a column's dates, once sorted, are one step apart as no readings would be.
func (f *Frame) isEvenlySpaced(c int) bool {
	var minutes []int
	for _, r := range f.rows {
		if s, ok := f.parseStamp(f.table.Cell(r, c), c); ok {
			day, _ := s.Date.In(notation.YMD)
			minutes = append(minutes, dayNumber(day)*minutesPerDay+(s.Seconds+30)/60)
		}
	}
	slices.Sort(minutes)
	rows := len(minutes)
	minutes = slices.Compact(minutes)
	step, count := commonestStep(minutes)
	whole := step == minutesPerDay && rows%len(minutes) == 0 && slices.Contains(periodsPerDay, rows/len(minutes)) // a date for each period
	return len(minutes) > dataRun && 10*count >= 9*len(minutes) && (step <= 60 && 60%step == 0 && 2*len(minutes) >= rows || whole)
}

// commonestStep returns the commonest distance between sorted times, the least if there is a tie, and its count.
func commonestStep(times []int) (step, most int) {
	counts := map[int]int{}
	for i := 1; i < len(times); i++ {
		d := times[i] - times[i-1]
		if counts[d]++; d > 0 && (counts[d] > most || counts[d] == most && d < step) {
			step, most = d, counts[d]
		}
	}
	return step, most
}

// preference ranks columns of one role: local time before UTC, and the end of the interval that the
// times are said to mark before the other.
func (f *Frame) preference(c int) int {
	column, score := &f.Columns[c], 0
	wanted, unwanted := notation.Start, notation.End
	if f.options.Stamp == "end" {
		wanted, unwanted = unwanted, wanted
	}
	for _, rule := range []struct {
		applies bool
		points  int
	}{
		{column.isConstant(), -16}, {column.kind == stamped, 1}, {notation.Local.In(column.Name), 2}, {notation.UTC.In(column.Name), -2},
		{wanted.In(column.Name), 4}, {unwanted.In(column.Name), -4},
	} {
		if rule.applies {
			score += rule.points
		}
	}
	return score
}

// findClock chooses the columns of time, and marks every column that could be one.
func (f *Frame) findClock() (clock, error) {
	best, count := [...]int{-1, -1, -1, -1}, [4]int{}
	roles := make([]role, len(f.Columns))
	for c := range f.Columns {
		r := f.roleOf(c)
		roles[c], f.Columns[c].isTime = r, r != noTime
		if count[r]++; r != noTime && (best[r] < 0 || f.preference(c) > f.preference(best[r])) {
			best[r] = c
		}
	}
	k := clock{
		date: best[dateOnly], time: best[timeOnly], rivals: count[dateAndTime] > 1 || count[timeOnly] > 1,
		year: f.named(notation.Year), month: f.named(notation.Month), day: f.named(notation.Day), minute: f.named(notation.Minute),
	}
	for _, names := range []notation.Vocabulary{notation.Hour, notation.Period, notation.Time} {
		if c := f.named(names); k.time < 0 {
			k.time = c
		}
	}
	if k.time < 0 && k.date >= 0 {
		k.time = f.shareOfDayBeside(k.date)
	}
	if k.time < 0 && best[dateAndTime] < 0 && (k.date >= 0 || k.month >= 0 && k.day >= 0) {
		k.time = f.periodCounter()
	}
	whole := best[dateAndTime]
	if whole >= 0 && best[dateOnly] >= 0 && best[timeOnly] >= 0 && f.preference(k.time) > f.preference(whole) {
		whole = -1
	}
	if f.options.TimeColumn != "" {
		c, err := f.Find(f.options.TimeColumn, f.options.Key+".time_column")
		if err != nil {
			return k, err
		}
		switch whole, f.Columns[c].isTime = -1, true; roles[c] {
		case dateAndTime:
			whole = c
		case dateOnly:
			k.date = c
		default:
			k.time = c
		}
	}
	if whole >= 0 {
		k.date, k.time = whole, -1
	}
	if k.time < 0 || f.Columns[k.time].kind != numeric {
		k.minute = -1
	}
	if k.date >= 0 {
		k.year, k.month, k.day = -1, -1, -1
	}
	return k, nil
}

// named returns the best column that is headed by one of the words and is not otherwise a time, or -1.
func (f *Frame) named(names notation.Vocabulary) int {
	best := -1
	for c := range f.Columns {
		column := &f.Columns[c]
		if column.isTime || !names.Is(column.Name) || namesUnit(column.Name) || strings.HasPrefix(textfile.Fold(column.Name), "h2") { // hydrogen is no hour
			continue
		}
		if column.kind == wording && names == notation.Month || column.kind == numeric {
			if column.isTime = true; best < 0 || f.preference(c) > f.preference(best) {
				best = c
			}
		}
	}
	return best
}

// shareOfDayBeside returns the column after c if it holds times as a workbook stores them, or -1.
func (f *Frame) shareOfDayBeside(c int) int {
	if c+2 >= len(f.Columns) || f.Columns[c+1].kind != numeric {
		return -1
	}
	values := f.Columns[c+1].numbers()
	if slices.Min(values) < 0 || slices.Max(values) > 1 || !slices.IsSorted(values[:min(len(values), 12)]) || f.Columns[c+1].isConstant() {
		return -1
	}
	f.Columns[c+1].isTime = true
	return c + 1
}

// HasDates tells whether the rows are dated at all.
func (f *Frame) HasDates() bool { return f.clock.date >= 0 || f.clock.month >= 0 && f.clock.day >= 0 }
