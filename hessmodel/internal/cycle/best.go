package cycle

import "math"

// Hint is what one search for the best cycle tells the next, on similar gains. The zero Hint works.
type Hint struct {
	Start int     // a period before which the best cycle is empty
	Price float64 // a price for the level there that keeps a relaxed run cyclic
}

const (
	// shortcutPasses is how many relaxed runs are tried before every start is.
	shortcutPasses = 4
	// firstStride is the relative change of price with which the search for a second tangent begins.
	firstStride = 0.03
)

// From returns the best cycle that is empty before a period, or nil, and a bound on the gain of all such.
func (s *Solver) From(start int, capacity, tolerance float64) ([]Choice, float64) {
	bound := s.Pass(Run{Start: start, Capacity: capacity, Tolerance: tolerance})
	if math.IsInf(bound, -1) {
		return nil, bound
	}
	choices, _, _ := s.Trace()
	return choices, bound
}

// Best returns the best cycle, or nil, and a bound on the gain of all cycles.
//
// A cycle can be lowered until it empties the store, so trying each period as the one that starts empty
// covers them all. One relaxed run is usually enough, though: if its best path is a cycle, none is better.
func (s *Solver) Best(capacity, tolerance float64, hint *Hint) ([]Choice, float64) {
	choices, bound := s.shortcut(capacity, tolerance, hint)
	if choices != nil || math.IsInf(bound, -1) {
		return choices, bound
	}
	best := math.Inf(-1)
	for k, first := 0, hint.Start; k < len(s.periods) && best < bound-tolerance; k++ {
		start := (first + k) % len(s.periods)
		if v := s.Pass(Run{Start: start, Capacity: capacity, Tolerance: tolerance}); v > best {
			if v > best+tolerance {
				hint.Start = start
			}
			best = v
			choices, _, _ = s.Trace()
		}
	}
	if best < bound-tolerance {
		bound = best
	}
	return choices, bound
}

// shortcut looks for a price at which the relaxed run is a cycle. A run's gain is convex in the price, with
// the rise in level as its slope, so the next price is where the two latest tangents meet.
func (s *Solver) shortcut(capacity, tolerance float64, hint *Hint) ([]Choice, float64) {
	var falling, rising *segment
	bound, price := math.Inf(1), hint.Price
	stride := firstStride * (1 + math.Abs(price))
	for range shortcutPasses {
		v := s.Pass(Run{Start: hint.Start, High: capacity, Price: price, Capacity: capacity, Tolerance: tolerance})
		if math.IsInf(v, -1) {
			return nil, v
		}
		if v < bound {
			bound, hint.Price = v, price
		}
		choices, first, last := s.Trace()
		if math.Abs(last-first) <= 4*margin {
			return choices, bound
		}
		tangent := &segment{offset: v - (last-first)*price, slope: last - first}
		if tangent.slope < 0 {
			falling = tangent
		} else {
			rising = tangent
		}
		if falling != nil && rising != nil {
			price = (falling.offset - rising.offset) / (rising.slope - falling.slope)
		} else {
			price, stride = price-math.Copysign(stride, tangent.slope), 4*stride
		}
	}
	return nil, bound
}
