package presolve

// Coefficient tightening (Savelsbergh, "Preprocessing and probing techniques for mixed integer programming
// problems", 1994). If a row can be exceeded by d at most, one step of an integer column with a larger
// coefficient makes it redundant, and a coefficient of d does that as well. This shrinks a Big-M to the
// range of what it switches.

import "math"

// onlySide returns the side of a row that has just one finite bound.
func (r *row) onlySide() (s side, found bool) {
	if r.bound.has(upper) {
		s = upper
	}
	return s, r.bound.has(lower) != r.bound.has(upper)
}

func (m *model) tightenCoefficients(i int32) {
	r := &m.rows[i]
	s, found := r.onlySide()
	if !found {
		return
	}
	excess := r.excess(s)
	// An excess within the tolerances is no reason to forbid a point.
	if excess >= r.largest || excess < leastStrengthening*r.unit+drift*r.size(s.other()) {
		return
	}
	// The bound moves as far as the extreme activity does. A Big-M may cancel in that sum, so it is compensated.
	bound, changed := extreme{sum: r.bound[s]}, false
	for _, e := range m.a.Rows[i] {
		if c, size := &m.cols[e.Index], math.Abs(e.Value); c.integer && size-excess > leastStrengthening*size {
			a, far := math.Copysign(excess, e.Value), c.bound[s.times(e.Value)]
			bound.count(e.Value, far, -1)
			bound.count(a, far, 1)
			m.setEntry(i, e.Index, e.Value, a)
			changed = true
		}
	}
	if changed {
		b := r.bound
		b[s] = bound.sum + bound.carry
		m.setRowBounds(i, b)
	}
}
