package profile

import "time"

const (
	minutesPerDay = 24 * 60
	daysPerYear   = 365
	hoursPerYear  = 24 * daysPerYear
)

// calendar holds whole days of several series.
type calendar struct {
	microgrids int
	periods    int // in a day
	dates      []date
	slots      []slot
	values     [][]float64 // for each slot, the days one after the other
}

type date struct {
	name  string
	month time.Month
}

// on returns one series on one day. It is a view that cannot grow into the next day.
func (c *calendar) on(series, day int) []float64 {
	from, to := day*c.periods, (day+1)*c.periods
	return c.values[series][from:to:to]
}

func (c *calendar) newDay(name string, weight float64, values func(series int) []float64) Day {
	day := Day{Name: name, Weight: weight, Microgrids: make([]Microgrid, c.microgrids)}
	for i, s := range c.slots {
		*s.in(&day) = values(i)
	}
	return day
}

func (c *calendar) days() []Day {
	days := make([]Day, len(c.dates))
	for d, date := range c.dates {
		days[d] = c.newDay(date.name, 1, func(series int) []float64 { return c.on(series, d) })
	}
	return days
}
