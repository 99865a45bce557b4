package station

// Cutting a day into spans. Only the stores' levels link a period to the next. At a cut, let the span before it sell
// what it leaves in each store at some price, and the span after it buy what it starts with at the same price. In a
// real schedule the two cancel, so for any prices the spans' optima add up to a bound on the day's.
//
// That loses nothing if both spans want the same levels. They do where the value of stored energy jumps, as at the end
// of a cheap tariff band: at a price halfway up the jump, one span leaves the store full and the other takes it full.

import "math"

// Span is some consecutive periods of a day, which may pass its end.
type Span struct {
	Day, First, Periods int
	// Enter and Leave are the prices of a unit in each store before the span and after it. A whole day has none,
	// and ends at the levels at which it began.
	Enter, Leave Sizes
}

// WholeDays returns a span for each day.
func (p *Problem) WholeDays() []Span {
	spans := make([]Span, len(p.Days))
	for d, day := range p.Days {
		spans[d] = Span{Day: d, Periods: len(day.Periods)}
	}
	return spans
}

// isWhole reports whether a span is all of its day.
func (p *Problem) isWhole(s Span) bool { return s.Periods == len(p.Days[s.Day].Periods) }

// PeriodOf returns the period of the day that is a span's k-th.
func (p *Problem) PeriodOf(s Span, k int) int { return (s.First + k) % len(p.Days[s.Day].Periods) }

// ShareOf is how much a span weighs against the mean day.
func (p *Problem) ShareOf(s Span) float64 {
	return p.Share(s.Day) * float64(s.Periods) / float64(len(p.Days[s.Day].Periods))
}

// Joined returns a span with the next one added to it.
func (p *Problem) Joined(s, next Span) Span {
	if s.Periods, s.Leave = s.Periods+next.Periods, next.Leave; p.isWhole(s) {
		return Span{Day: s.Day, Periods: s.Periods}
	}
	return s
}

// Cut divides a whole day's Relaxation, given its duals, before each period at which the value of a unit jumps by at
// least leastJump in every store that the box has.
func (g *Relaxation) Cut(duals []float64, leastJump float64) []Span {
	n, day := len(g.periods), g.periods[0].day
	at := func(t int) *period { return &g.periods[(t+2*n)%n] }
	// A cut's strength is the least of the stores' jumps. Of neighbouring cuts only the strongest is made.
	strength, prices := make([]float64, n), make([]Sizes, n)
	for t := range n {
		strength[t] = math.Inf(1)
		jump := func(device int, before, after float64) {
			strength[t], prices[t][device] = min(strength[t], math.Abs(after-before)), (before+after)/2
		}
		if at(t).batteryBalance >= 0 {
			// The balance of period t holds the level before it, so its neighbours' are the values on either side.
			jump(Battery, duals[at(t-1).batteryBalance], duals[at(t+1).batteryBalance])
		}
		if at(t).tankBalance >= 0 {
			jump(Electrolyser, duals[at(t-1).tankBalance], duals[at(t).tankBalance])
		}
	}
	var cuts []int
	for t, s := range strength {
		if s >= leastJump*g.problem.Share(day) && s > strength[(t+n-1)%n] && s >= strength[(t+1)%n] {
			cuts = append(cuts, t)
		}
	}
	if len(cuts) < 2 {
		return []Span{{Day: day, Periods: n}}
	}
	spans := make([]Span, len(cuts))
	for i, first := range cuts {
		next := cuts[(i+1)%len(cuts)]
		spans[i] = Span{Day: day, First: first, Periods: (next - first + n) % n, Enter: prices[first], Leave: prices[next]}
	}
	return spans
}
