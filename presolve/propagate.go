package presolve

// Bound propagation: a row and the bounds of all its columns but one bound that one. An LP only uses such
// bounds to see that a column is free, because storing them would add degenerate vertices.

import "math"

func (m *model) propagate(i int32) {
	r := &m.rows[i]
	for _, s := range sides {
		if !r.bound.has(s) || r.activity[s.other()].infinite > 1 {
			continue
		}
		for _, e := range m.a.Rows[i] {
			if c := &m.cols[e.Index]; c.integer || m.boundContinuous {
				if v, found := r.derive(s, e.Value, c); found {
					m.tighten(e.Index, s.times(e.Value), v)
				}
			}
		}
	}
}

// derive returns the bound that side s of the row puts on column c with coefficient a, if it is both
// reliable and worth having. It never passes the column's other bound.
func (r *row) derive(s side, a float64, c *column) (v float64, found bool) {
	size, to := math.Abs(a), s.times(a)
	if room := r.room(s); room >= size*c.bound.width() && finite(room) {
		return 0, false
	}
	v = r.implied(s, a, c.bound)
	if c.integer {
		v = roundInwards(to, v, r.forgivable(s)/size)
	} else if roundoff*r.size(s) > derivedError*size*max(1, math.Abs(v)) || size < leastPivot*leastPivot*r.largest {
		return 0, false
	}
	v = c.bound.clamp(v)
	return v, c.gainsFrom(to, v)
}

// gainsFrom reports whether v, which lies within the column's bounds, is worth having as its bound on side s.
func (c *column) gainsFrom(s side, v float64) bool {
	old, other := c.bound[s&1], c.bound[s.other()&1]
	if v == old || math.Abs(v) >= hugeBound {
		return false
	}
	if !c.integer && v != other && math.Abs(v-other) < leastRange*max(1, math.Abs(v)) {
		return false
	}
	scale := c.bound.width()
	if !finite(other) {
		scale = max(1, math.Abs(old))
	}
	return math.Abs(old-v) >= leastShrink*scale || c.integer && scale <= 1/(leastShrink*leastShrink)
}

// dropFarBounds frees continuous columns of the very large bounds that their rows imply, once those have
// served to tighten coefficients.
func (m *model) dropFarBounds() {
	for j := range int32(len(m.cols)) {
		for _, s := range sides {
			c := &m.cols[j]
			if !c.gone && !c.integer && !m.done() && c.bound.has(s) && s.sign()*c.bound[s] > farBound && m.isImplied(j, s) {
				m.setBound(j, s, s.unbounded())
			}
		}
	}
}
