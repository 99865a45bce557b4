// Package timeline lays timed readings on a regular grid, cleans them, and averages them to whole days.
// Times are minutes since 1970 on the clock of the place, and NaN marks a missing value.
package timeline

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"
)

const (
	minutesPerDay = 24 * 60
	longestStep   = minutesPerDay / 2
	// maxDays is the longest span of a series: 50 years.
	maxDays = 18_263
	// steadyRun is how many equal steps in a row show that a meter's step has changed, and not that rows are lost.
	steadyRun = 12
)

// Time converts minutes since 1970.
func Time(minutes int) time.Time { return time.Unix(int64(minutes)*60, 0).UTC() }

func floorDiv(a, b int) int { return int(math.Floor(float64(a) / float64(b))) }

// Grid says which interval each row of a table covers.
type Grid struct {
	Start, Step, Slots int
	Steps              []int // every step that the rows have; Step is their least common multiple
	Phase              int   // minutes by which the times lie past the grid
	Shuffled           bool  // the rows were out of order

	order          []int // the rows by time
	start, minutes []int // of each row's interval
}

// RowError is a fault at a row, or between two.
type RowError struct {
	Row, Other int // Other is -1 if there is none
	Cause      string
}

func (e *RowError) Error() string { return e.Cause }

// NewGrid finds the step of some times. End says that they mark the ends of intervals.
func NewGrid(times []int, end bool) (*Grid, error) {
	g := &Grid{order: make([]int, len(times)), start: make([]int, len(times)), minutes: make([]int, len(times))}
	for i := range g.order {
		g.order[i] = i
	}
	slices.SortStableFunc(g.order, func(a, b int) int { return cmp.Compare(times[a], times[b]) })
	distinct := slices.Compact(slices.Sorted(slices.Values(times)))
	if span := (distinct[len(distinct)-1] - distinct[0]) / minutesPerDay; span > maxDays {
		return nil, &RowError{g.order[len(times)-1], g.order[0], fmt.Sprintf("the times span %d days, and the limit is %d", span, maxDays)}
	}
	steps, err := findSteps(distinct, end)
	if err != nil {
		return nil, err
	}
	g.Steps, g.Step = slices.Compact(slices.Sorted(slices.Values(steps))), 1
	for _, step := range g.Steps {
		g.Step = LCM(g.Step, step)
	}
	finest := g.Steps[0]
	g.Phase, _ = commonest(len(distinct), func(i int) int { return distinct[i] - finest*floorDiv(distinct[i], finest) })
	at, latest := 0, 0
	for _, row := range g.order {
		if distinct[at] != times[row] {
			at++
		}
		if err := g.snap(row, times[row], steps[at], end); err != nil {
			return nil, err
		}
	}
	for i := range times {
		if times[i] >= times[latest] {
			latest = i
		}
		g.Shuffled = g.Shuffled || times[i] < times[latest]-60 // a clock change goes back by an hour at most
	}
	first, last := floorDiv(slices.Min(g.start), g.Step), floorDiv(slices.Max(g.start), g.Step)
	g.Start, g.Slots = first*g.Step, last-first+1
	return g, nil
}

// snap gives a row the interval that its time opens, closes or lies in.
func (g *Grid) snap(row, at, step int, end bool) error {
	nominal := step * floorDiv(at-g.Phase+step/2, step)
	if drift := at - g.Phase - nominal; max(drift, -drift) > step/4 {
		return &RowError{row, -1, fmt.Sprintf("the time %s is out of step with the other rows, which are %d minutes apart", Time(at).Format("15:04"), step)}
	}
	if end && g.Phase <= step/10 {
		nominal -= step
	}
	g.start[row], g.minutes[row] = nominal, step
	return nil
}

// GCD returns the greatest common divisor of two positive numbers.
func GCD(a, b int) int {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// LCM returns their least common multiple.
func LCM(a, b int) int { return a / GCD(a, b) * b }

// commonest returns the commonest of n values, the least if there is a tie, and its count.
func commonest(n int, value func(i int) int) (best, most int) {
	counts := map[int]int{}
	for i := range n {
		v := value(i)
		if counts[v]++; counts[v] > most || counts[v] == most && v < best {
			best, most = v, counts[v]
		}
	}
	return best, most
}

// findSteps returns the length of the interval at each time.
func findSteps(times []int, end bool) ([]int, error) {
	if len(times) < 2 {
		return nil, errors.New("every row has the same time, so there is no step between them")
	}
	gap := func(i int) int { return times[i+1] - times[i] }
	usual, count := commonest(len(times)-1, gap)
	switch {
	case usual > longestStep:
		return nil, errors.New("the rows are a day or more apart, or have no time of day: planning needs readings through the day, such as hourly ones")
	case minutesPerDay%usual != 0 || 3*count < len(times)-1:
		return nil, errors.New("the times are not at regular steps that divide the day: export interval data, such as hourly or 15-minute values")
	}
	steps := make([]int, len(times))
	current, filled := 0, 0
	for from, to := 0, 0; from < len(times)-1; from = to {
		for to < len(times)-1 && gap(to) == gap(from) {
			to++
		}
		if step := gap(from); to-from >= steadyRun && (step == usual || 60%step == 0) && step != current {
			if end { // the run's first time closes an interval of the earlier step
				from++
			}
			for ; filled < from; filled++ {
				steps[filled] = cmp.Or(current, step)
			}
			current = step
		}
	}
	for ; filled < len(steps); filled++ {
		steps[filled] = cmp.Or(current, usual)
	}
	return steps, nil
}

// Slot returns the slot of a row.
func (g *Grid) Slot(row int) int { return (g.start[row] - g.Start) / g.Step }

// Hours returns the length of a row's interval.
func (g *Grid) Hours(row int) float64 { return float64(g.minutes[row]) / 60 }

// InOrder returns the values by time, without the missing ones.
func (g *Grid) InOrder(values []float64) []float64 {
	ordered := make([]float64, 0, len(values))
	for _, row := range g.order {
		if !math.IsNaN(values[row]) {
			ordered = append(ordered, values[row])
		}
	}
	return ordered
}

// mayChangeClocks tells whether clocks are put forward or back around this time anywhere.
func mayChangeClocks(at int) bool {
	t := Time(at)
	month := t.Month()
	return (t.Hour() <= 3 || t.Hour() == 23) && (month == time.March || month == time.April || month >= time.September && month <= time.November)
}

// Repeats counts the rows that shared their time with another.
type Repeats struct{ ClockChange, Identical int }

// Place averages the rows' values into the slots. Rows may share a time only if they agree, or if the clocks
// went back: anything else is two series mixed.
func (g *Grid) Place(values []float64) (*Series, Repeats, error) {
	s := &Series{Start: g.Start, Step: g.Step, Values: make([]float64, g.Slots)}
	covered := make([]uint16, g.Slots)
	var repeats Repeats
	changeFrom := math.MinInt / 2
	for from, to := 0, 0; from < len(g.order); from = to {
		row := g.order[from]
		sum, count, first, differs := 0.0, 0, -1, -1
		for ; to < len(g.order) && g.start[g.order[to]] == g.start[row]; to++ {
			if other := g.order[to]; !math.IsNaN(values[other]) {
				if sum, count = sum+values[other], count+1; first < 0 {
					first = other
				} else if values[other] != values[first] {
					differs = other
				}
			}
		}
		if count == 0 {
			continue
		}
		value := values[first]
		if differs >= 0 {
			if g.start[row] > changeFrom+30*minutesPerDay {
				changeFrom = g.start[row]
			}
			if !mayChangeClocks(g.start[row]) || g.start[row] > changeFrom+60 || count%2 != 0 {
				return nil, repeats, &RowError{differs, first, "the time is repeated with another value"}
			}
			value, repeats.ClockChange = sum/float64(count), repeats.ClockChange+count-1
		} else {
			repeats.Identical += count - 1
		}
		slot := g.Slot(row)
		covered[slot] += uint16(g.minutes[row]) //nolint:gosec // at most half a day
		s.Values[slot] += (value - s.Values[slot]) * (float64(g.minutes[row]) / float64(covered[slot]))
	}
	for slot, minutes := range covered {
		if minutes == 0 {
			s.Values[slot] = math.NaN()
		}
	}
	return s, repeats, nil
}
