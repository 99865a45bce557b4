package profile

import (
	"cmp"
	"math"
	"slices"
)

// fit compares one series of the typical days with the calendar.
func (c *calendar) fit(series int, days []Day) *Fit {
	actual := slices.Clone(c.values[series])
	slices.Sort(actual)
	type step struct{ value, periods float64 } // of a duration curve
	var typical []step
	for i := range days {
		for _, v := range *c.slots[series].in(&days[i]) {
			typical = append(typical, step{v, days[i].Weight / daysPerYear * float64(len(c.dates))})
		}
	}
	slices.SortFunc(typical, func(a, b step) int { return cmp.Compare(a.value, b.value) })

	var energy, kept, squares float64
	for _, s := range typical {
		kept += s.value * s.periods
	}
	at, reached := 0, typical[0].periods
	for i, v := range actual {
		for reached < float64(i)+0.5 && at < len(typical)-1 {
			at++
			reached += typical[at].periods
		}
		energy += v
		squares += (v - typical[at].value) * (v - typical[at].value)
	}
	peak := actual[len(actual)-1]
	return &Fit{
		Energy:        ratio(kept, energy, 1),
		Peak:          ratio(typical[len(typical)-1].value, peak, 1),
		DurationError: ratio(math.Sqrt(squares/float64(len(actual))), max(peak, -actual[0]), 0),
	}
}

func ratio(part, whole, ifEmpty float64) float64 {
	if r := part / whole; !math.IsNaN(r) && !math.IsInf(r, 0) {
		return r
	}
	return ifEmpty
}
