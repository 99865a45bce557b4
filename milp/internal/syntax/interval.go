package syntax

import "math"

// Comparison is a relation's operator.
type Comparison int8

// The comparisons.
const (
	AtMost Comparison = iota - 1
	Equals
	AtLeast
)

// Mirrored returns the comparison that holds with the two sides swapped.
func (c Comparison) Mirrored() Comparison { return -c }

// Interval gathers the one or two comparisons of a constraint or a bound.
type Interval struct {
	Lower, Upper       float64
	HasLower, HasUpper bool
}

// Unlimited returns the interval to which no comparison has been applied.
func Unlimited() Interval { return Interval{Lower: math.Inf(-1), Upper: math.Inf(1)} }

// Limited reports whether any comparison has been applied.
func (in *Interval) Limited() bool { return in.HasLower || in.HasUpper }

// Limit applies "x c v". It reports false if that side is limited already.
func (in *Interval) Limit(c Comparison, v float64) bool {
	lower, upper := c != AtMost, c != AtLeast
	if lower && in.HasLower || upper && in.HasUpper {
		return false
	}
	if lower {
		in.Lower, in.HasLower = Bound(v), true
	}
	if upper {
		in.Upper, in.HasUpper = Bound(v), true
	}
	return true
}
