package layout

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/hess-solver/hess/hessmodel/internal/textfile"
	"github.com/hess-solver/hess/hessmodel/profile/internal/notation"
	"github.com/hess-solver/hess/hessmodel/profile/internal/table"
	"github.com/hess-solver/hess/internal/words"
)

// periodsPerDay are the usual divisions of a day, from 5 to 60 minutes.
var periodsPerDay = []int{288, 144, 96, 72, 48, 24}

// slots are the columns of a table that gives a day in each row.
type slots struct {
	columns []int
	spare   []int // for the day on which the clocks go back
	clocks  bool  // they are headed by times, the first of which is midnight
	counted bool  // they are headed by the periods' numbers
}

var numberedHeading = textfile.LazyRegexp(`^(\D*)(\d{1,3})(\D*)$`)

// findSlots looks for headings that run through a day: times, or numbers from 0 or 1 in a common pattern.
func findSlots(headings []string) *slots {
	var timed, seconds []int
	var numbered []int
	var pattern []string
	for c, heading := range headings {
		if at, ok := clockHeading(heading); ok {
			timed, seconds = append(timed, c), append(seconds, at)
		}
		m := numberedHeading().FindStringSubmatch(heading)
		if m == nil {
			continue
		}
		n, _ := strconv.Atoi(m[2])
		if len(numbered) < 2 && n <= 1 && (pattern == nil || m[1] != pattern[1] || m[2] == pattern[2]) {
			numbered, pattern = []int{c}, m
		} else if pattern != nil && m[1] == pattern[1] && m[3] == pattern[3] {
			if first, _ := strconv.Atoi(pattern[2]); n == first+len(numbered) {
				numbered = append(numbered, c)
			}
		}
	}
	for _, n := range periodsPerDay {
		if s := timedSlots(timed, seconds, n); s != nil {
			return s
		}
		if (len(numbered) == n || len(numbered) == n+n/24) && isPeriodWord(pattern[1]+pattern[3]) {
			return &slots{columns: numbered[:n], spare: numbered[n:], counted: true}
		}
	}
	return findCodedSlots(headings)
}

// timedSlots accepts n times that run through a day, with or without those of a 25th hour after them.
func timedSlots(columns, seconds []int, n int) *slots {
	if len(columns) != n && len(columns) != n+n/24 || !runThroughDay(seconds[:n]) || len(columns) > n && seconds[len(columns)-1] < secondsPerDay+seconds[0] {
		return nil
	}
	return &slots{columns: columns[:n], spare: columns[n:], clocks: seconds[0] == 0}
}

var codedHeading = textfile.LazyRegexp(`^(\D*)(\d\d?[:._h]\d\d|\d{1,4})((?: ?[-–~_] ?(?:\d\d?[:._h]\d\d|\d{1,4}))?)(\D*)$`)

// findCodedSlots looks for times amid a common text, as in T0015, "kWh 00:30" or "H08-09", and for minutes since
// midnight.
func findCodedSlots(headings []string) *slots {
	type family struct {
		columns, numbers []int
		span             bool
	}
	families := map[[2]string]*family{}
	var order []*family
	for c, heading := range headings {
		m := codedHeading().FindStringSubmatch(textfile.Fold(heading))
		if m == nil {
			continue
		}
		key := [2]string{m[1], m[4]}
		if families[key] == nil {
			families[key] = &family{span: m[3] != ""}
			order = append(order, families[key])
		}
		n, _ := strconv.Atoi(strings.Join(strings.FieldsFunc(m[2], func(r rune) bool { return r < '0' || r > '9' }), ""))
		families[key].columns, families[key].numbers = append(families[key].columns, c), append(families[key].numbers, n)
	}
	for _, own := range order {
		readings := []func(n int) int{func(n int) int { return n/100*3600 + n%100*60 }, func(n int) int { return n * 60 }}
		if own.span { // a bare 1 to 24 may number meters
			readings = append(readings, func(n int) int { return n * 3600 })
		}
		for _, read := range readings {
			seconds := make([]int, len(own.numbers))
			for i, n := range own.numbers {
				seconds[i] = read(n)
			}
			for _, n := range periodsPerDay {
				if s := timedSlots(own.columns, seconds, n); s != nil {
					s.clocks = s.clocks && !own.span
					return s
				}
			}
		}
	}
	return nil
}

// isPeriodWord keeps "meter 1" to "meter 24" from being taken for hours.
func isPeriodWord(text string) bool {
	const others notation.Vocabulary = "p t v q r hh value val point half read reading load usage consumption demand power energy x int qh quarter hr uhr u ie pe kw 点 時 시 コマ 第"
	return !slices.ContainsFunc(notation.Words(text), func(w string) bool {
		return !(notation.Hour + " " + notation.Period + " " + notation.End + " " + others).In(w) && !namesUnit(w) && w != "k" && w != "功率" && w != "负荷"
	})
}

func clockHeading(heading string) (seconds int, ok bool) {
	if n, ok := notation.ParseNumber(heading); ok { // a workbook stores a time as a share of the day
		return int(math.Round(n.Value * secondsPerDay)), n.Value >= 0 && n.Value <= 1
	}
	s, ok := notation.ParseStamp(notation.WithoutBrackets(heading))
	return s.Seconds, ok && s.HasClock && !s.HasDate
}

func runThroughDay(seconds []int) bool {
	step := secondsPerDay / len(seconds)
	for i, at := range seconds {
		if at%secondsPerDay != (seconds[0]+i*step)%secondsPerDay {
			return false
		}
	}
	return seconds[0] == 0 || seconds[0] == step
}

// Unfold turns a table with a row for each day and a column for each period into one with a row for each
// period. It leaves any other table alone.
func (f *Frame) Unfold() error {
	if f.header < 0 {
		return nil
	}
	s := findSlots(f.table.Cells(f.header))
	if s == nil || f.isAskedFor(s) {
		return nil
	}
	var kept []int
	var columns []Column
	for c, column := range f.Columns {
		if column.kind != blank && !slices.Contains(s.columns, c) && !slices.Contains(s.spare, c) {
			kept, columns = append(kept, c), append(columns, column)
		}
	}
	values := Column{Name: "value", Units: f.Columns[s.columns[0]].Units, Above: f.Columns[s.columns[0]].Above}
	if heading := f.Columns[s.columns[0]].Name; namesUnit(heading) {
		values.Units = heading
	} else if !namesUnit(values.Units) {
		values.Units = ""
	}
	f.findShortDays(s)
	long, err := f.unfolded(s, kept)
	if err != nil {
		return err
	}
	f.table, f.rows, f.values = long, nil, len(kept)+1
	for r := f.header + 1; r < long.Rows(); r++ {
		f.rows = append(f.rows, r)
	}
	if s.counted {
		f.countedSlots = len(s.columns)
	}
	f.Columns = slices.Concat(columns, []Column{{Name: "start time"}, values})
	if !s.clocks || f.options.Stamp == "" {
		f.options.Stamp = "start" // the position of a column says which period it is
	}
	f.classify(f.rows)
	f.Note("a day in each row, in %d columns", len(s.columns))
	return nil
}

// isAskedFor tells whether one of the slots is the column that will be read. They are then so many meters.
func (f *Frame) isAskedFor(s *slots) bool {
	return slices.ContainsFunc(f.options.Columns, func(name string) bool {
		found := f.Lookup(name)
		return len(found) == 1 && slices.Contains(s.columns, found[0])
	})
}

func (f *Frame) unfolded(s *slots, kept []int) (*table.Table, error) {
	b := table.NewBuilder(*f.table)
	cells, styles := make([]string, len(kept)+2), make([]table.Style, len(kept)+2)
	for r := range f.header {
		if err := b.Add(f.table.Line(r), f.table.Cells(r)); err != nil {
			return nil, err
		}
	}
	if err := b.Add(f.table.Line(f.header), slices.Repeat([]string{"heading"}, len(cells))); err != nil {
		return nil, err
	}
	for _, r := range f.rows {
		if !f.table.Workbook && f.table.Width(r) > len(f.Columns) && f.table.Cell(r, len(f.Columns)) != "" {
			return nil, f.table.Place(r).Errorf("", "the row has more cells than the header")
		}
		for k, c := range kept {
			cells[k], styles[k] = f.table.Cell(r, c), f.table.Style(r, c)
		}
		columns, hour := s.columns, len(s.columns)/24
		if f.hasNumber(r, s.spare) && !f.isZero(r, s.spare) { // the clocks went back, so the third hour comes twice
			columns = slices.Concat(s.columns, s.spare)
		}
		for period, c := range columns {
			if len(columns) > len(s.columns) && period >= 3*hour {
				period -= hour
			}
			cells[len(kept)] = words.Clock(period * minutesPerDay / len(s.columns))
			cells[len(kept)+1], styles[len(kept)+1] = f.table.Cell(r, c), f.table.Style(r, c)
			if err := b.AddStyled(f.table.Line(r), cells, styles); err != nil {
				return nil, err
			}
		}
	}
	return b.Table(), nil
}

// settleShortDays is for an unfolded table whose columns numbered the periods. On the day when the clocks go forward
// its last hour is empty, and the hour that does not exist is that from 02:00.
func (f *Frame) settleShortDays(moments []moment, days []int) {
	n, hour := f.countedSlots, f.countedSlots/24
	for from := 0; n > 0 && from+n <= len(moments); from++ {
		short := moments[from].Seconds == 0 && mayGoForward(days[from]) && f.Place(from) == f.Place(from+n-1)
		for period := 0; short && period < n; period++ {
			short = (f.Cell(from+period, f.values) == "") == (period >= n-hour)
		}
		for period := 2 * hour; short && period < n; period++ {
			to := period + hour
			if to >= n {
				to += 2*hour - n
			}
			moments[from+period].Seconds = to * secondsPerDay / n
		}
	}
}

func (f *Frame) isZero(r int, columns []int) bool {
	return !slices.ContainsFunc(columns, func(c int) bool { n, _ := notation.ParseNumber(f.table.Cell(r, c)); return n.Value != 0 })
}
