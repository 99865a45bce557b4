package presolve

import "math"

// side is one end of an interval. Writing each rule once for a side halves the code and its mistakes.
type side uint8

const (
	lower side = iota
	upper
)

var sides = [2]side{lower, upper}

func (s side) other() side { return s ^ 1 }

// sign is the direction in which s lies.
func (s side) sign() float64 { return float64(2*int(s&1) - 1) }

// times returns the side of x that gives side s of a·x, and the reverse.
func (s side) times(a float64) side {
	if a < 0 {
		return s ^ 1
	}
	return s
}

// beyond returns how far v lies past limit in the direction of s.
func (s side) beyond(v, limit float64) float64 { return s.sign() * (v - limit) }

// unbounded is the missing bound on side s.
func (s side) unbounded() float64 { return math.Inf(2*int(s&1) - 1) }

// interval is a pair of bounds, indexed by side.
type interval [2]float64

func (b interval) has(s side) bool { return finite(b[s&1]) }
func (b interval) isPoint() bool   { return b[lower] == b[upper] }
func (b interval) width() float64  { return b[upper] - b[lower] }

// times returns the range of a·x, for a ≠ 0.
func (b interval) times(a float64) interval {
	return interval{a * b[lower.times(a)], a * b[upper.times(a)]}
}

// plus returns the range of a sum.
func (b interval) plus(c interval) interval {
	return interval{add(b[lower], c[lower]), add(b[upper], c[upper])}
}

// clamp returns the point of b nearest to v.
func (b interval) clamp(v float64) float64 { return min(max(v, b[lower]), b[upper]) }

// magnitude returns the size of the larger finite bound.
func (b interval) magnitude() float64 {
	size := 0.0
	for _, v := range b {
		if finite(v) {
			size = max(size, math.Abs(v))
		}
	}
	return size
}

// integral reports whether each finite bound is an integer.
func (b interval) integral() bool {
	return (!b.has(lower) || integral(b[lower])) && (!b.has(upper) || integral(b[upper]))
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }

func integral(v float64) bool { return math.Abs(v) < hugeBound && equal(v, math.Round(v)) }

func equal(a, b float64) bool { return a == b || math.Abs(a-b) < drift*math.Abs(a) }

// add returns a + b, or 0 if they cancel to within rounding.
func add(a, b float64) float64 {
	if sum := a + b; !(math.Abs(sum) < roundoff*math.Abs(a)) {
		return sum
	}
	return 0
}

// roundInwards rounds a bound on side s to an integer, giving way by at most slack.
func roundInwards(s side, v, slack float64) float64 {
	return s.sign()*math.Floor(s.sign()*v+slack) + 0 // + 0 turns -0 into 0
}
