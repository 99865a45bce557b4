package chart

import (
	"math"
	"slices"
	"strings"

	"github.com/hess-solver/hess/internal/words"
)

// Axis is a range of values, with a title that names their unit.
type Axis struct {
	Title    string
	Min, Max float64
	Ticks    []Tick
}

// Tick is a labelled value on an axis.
type Tick struct {
	At    float64
	Label string
}

// Range is the smallest interval that holds the values added to it. The zero Range holds only 0, which is
// where an axis of amounts should start.
type Range struct{ Min, Max float64 }

// Span returns the Range of the values alone, which need not hold 0.
func Span(values ...float64) Range {
	r := Range{math.Inf(1), math.Inf(-1)}
	r.Add(values...)
	if r.Min > r.Max {
		return Range{}
	}
	return r
}

// Add widens r to hold every finite value.
func (r *Range) Add(values ...float64) {
	for _, v := range values {
		if finite(v) {
			r.Min, r.Max = min(r.Min, v), max(r.Max, v)
		}
	}
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

const (
	// maxIntervals between ticks leave room for their labels on a phone.
	maxIntervals = 6
	// roundOff is the share of a tick interval by which a value may pass the last tick without earning
	// another, since a solver's 100 is often 100.0000001.
	roundOff = 1e-4
	// An outer interval of which this share would be empty is cut short, to some headroom beyond the values.
	mostlyEmpty, headroom = 0.5, 0.15
	// narrowest is the least width of a range, relative to its values, that is more than rounding noise.
	narrowest = 1e-6
)

// Axis returns an axis that holds r, with ticks at round numbers.
func (r Range) Axis(title string) Axis { return r.axis(title, 1) }

// PercentAxis is [Range.Axis] for fractions, which it labels as percentages.
func (r Range) PercentAxis(title string) Axis { return r.axis(title, 0.01) }

// UnitAxis is [Range.Axis] for sums that may be large. It labels them in thousands, millions and so on, and
// says so in the title: "Profit, million CNY".
func (r Range) UnitAxis(what, unit string) Axis {
	largest := max(-r.Min, r.Max)
	divisor, name := words.Magnitude(largest)
	if divisor == 1 && largest >= 1e4 {
		divisor, name = 1e3, "thousand "
	}
	return r.axis(strings.TrimPrefix(what+", "+name+unit, ", "), divisor)
}

func (r Range) axis(title string, divisor float64) Axis {
	low, high := r.widened(divisor)
	step, decimals := roundStep(low, high)
	first, last := math.Floor(low/step+roundOff), math.Ceil(high/step-roundOff)
	a := Axis{Title: title, Min: first * step * divisor, Max: last * step * divisor}
	for i := range int(last-first) + 1 {
		at := (first + float64(i)) * step
		a.Ticks = append(a.Ticks, Tick{at * divisor, words.Number(at, decimals)})
	}
	if low/step-first > mostlyEmpty {
		a.Min, a.Ticks = (low-headroom*step)*divisor, a.Ticks[1:]
	}
	if last-high/step > mostlyEmpty {
		a.Max, a.Ticks = (high+headroom*step)*divisor, a.Ticks[:len(a.Ticks)-1]
	}
	return a
}

// widened returns the range in units of divisor, with some room around it if it is only a point.
func (r Range) widened(divisor float64) (low, high float64) {
	low, high = r.Min/divisor, r.Max/divisor
	size := max(math.Abs(low), math.Abs(high))
	switch {
	case size < narrowest:
		return 0, 1
	case high-low < narrowest*size:
		return low - size/10, high + size/10
	}
	return low, high
}

// roundStep returns the least of 1, 2 or 5 times a power of ten that covers [low, high] in few enough steps.
func roundStep(low, high float64) (step float64, decimals int) {
	for exponent := int(math.Floor(math.Log10((high - low) / maxIntervals))); ; exponent++ {
		for _, digit := range []float64{1, 2, 5} {
			step = digit * math.Pow10(exponent)
			if !(math.Ceil(high/step-roundOff)-math.Floor(low/step+roundOff) > maxIntervals) {
				return step, max(-exponent, 0)
			}
		}
	}
}

// Hours returns the axis of a day.
func Hours() Axis {
	return Axis{Title: "hour of the day", Max: 24, Ticks: []Tick{{0, "0"}, {6, "6"}, {12, "12"}, {18, "18"}, {24, "24"}}}
}

// Bare returns the axis with its grid lines but no text, for a chart that stands on top of another.
func (a Axis) Bare() Axis {
	a.Title = ""
	return a
}

// Thinned drops every other tick of a crowded axis, for a chart that is low. It keeps the one at zero.
func (a Axis) Thinned() Axis {
	const roomy = 5
	if len(a.Ticks) <= roomy {
		return a
	}
	zero := max(slices.IndexFunc(a.Ticks, func(t Tick) bool { return t.At == 0 }), 0)
	var kept []Tick
	for i := zero % 2; i < len(a.Ticks); i += 2 {
		kept = append(kept, a.Ticks[i])
	}
	a.Ticks = kept
	return a
}

// share returns how far along the axis v lies, from 0 to 1.
func (a Axis) share(v float64) float64 {
	if a.Max <= a.Min {
		return 0
	}
	return min(max((v-a.Min)/(a.Max-a.Min), 0), 1)
}
