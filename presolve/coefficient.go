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
	changed := false
	for _, e := range m.a.Rows[i] {
		if size := math.Abs(e.Value); m.cols[e.Index].integer && size-excess > leastStrengthening*size {
			m.setEntry(i, e.Index, e.Value, math.Copysign(excess, e.Value))
			changed = true
		}
	}
	if changed {
		// Shifting the old bound instead would cancel a Big-M against itself.
		b, x := r.bound, &r.activity[s]
		b[s] = add(x.sum+x.carry, -s.sign()*excess)
		m.setRowBounds(i, b)
	}
}
