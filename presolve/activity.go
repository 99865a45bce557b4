package presolve

import "math"

// extreme is the least or the greatest value that a row's terms can add up to within the columns' bounds.
// The sum is compensated, so a Big-M that is added and later taken out leaves no trace, and the sum never
// has to be computed afresh.
type extreme struct {
	sum, carry float64
	size       float64 // Σ|term|, the scale of the terms' own rounding errors
	infinite   int32   // terms that are left out of the sum
}

// count adds a·bound if times is 1, and takes it out again if times is -1.
func (x *extreme) count(a, bound, times float64) {
	if !finite(bound) {
		x.infinite += int32(times)
		return
	}
	if bound == 0 {
		return
	}
	term := float64(a*bound) * times // the conversion forbids a fused multiply-add
	sum := x.sum + term
	taken := sum - x.sum
	x.carry += (x.sum - (sum - taken)) + (term - taken)
	x.sum = sum
	x.size = math.Abs(x.size + times*math.Abs(term))
}

// count adds or takes out the term a·x of a column with the given bounds.
func (r *row) count(a float64, bound interval, times float64) {
	r.activity[lower].count(a, bound[lower.times(a)], times)
	r.activity[upper].count(a, bound[upper.times(a)], times)
}

// move accounts for a column with coefficient a whose bound on side s changes.
func (r *row) move(a float64, s side, from, to float64) {
	x := &r.activity[s.times(a)&1]
	x.count(a, from, -1)
	x.count(a, to, 1)
}

// excess returns how far the activity can pass the row's finite bound on side s. At 0 or less that
// bound is redundant.
func (r *row) excess(s side) float64 {
	x := &r.activity[s&1]
	if x.infinite > 0 {
		return math.Inf(1)
	}
	return s.sign() * (x.sum - r.bound[s&1] + x.carry)
}

// room returns how far the activity can stay inside the row's bound on side s. Below 0 it cannot.
func (r *row) room(s side) float64 {
	if r.activity[s.other()&1].infinite > 0 {
		return math.Inf(1)
	}
	return r.finiteRoom(s)
}

// finiteRoom is room without the infinite terms.
func (r *row) finiteRoom(s side) float64 {
	x := &r.activity[s.other()&1]
	return s.sign() * (r.bound[s&1] - x.sum - x.carry)
}

// size is the magnitude of all that went into room(s).
func (r *row) size(s side) float64 { return r.boundSize + r.activity[s.other()&1].size }

// admit accounts for the size of a new coefficient.
func (r *row) admit(a float64) {
	if size := math.Abs(a); size > r.largest {
		r.largest, r.unit = size, max(r.unit, min(1, size))
	}
}

// forgivable is the violation of side s that still counts as meeting it.
func (r *row) forgivable(s side) float64 { return forgivable*r.unit + drift*r.size(s) }

// implied returns the bound that side s of the row puts on a column with coefficient a and the given
// bounds, given the bounds of the others. It lies on side s.times(a), and may be infinite.
func (r *row) implied(s side, a float64, bound interval) float64 {
	own := bound[s.other().times(a)&1]
	switch infinite := r.activity[s.other()&1].infinite; {
	case infinite == 0:
		return add(own, s.sign()*r.finiteRoom(s)/a)
	case infinite == 1 && !finite(own):
		return s.sign() * r.finiteRoom(s) / a
	}
	return s.times(a).unbounded()
}

// isImplied reports whether column j's bound on side s is missing, or follows from one of its rows.
func (m *model) isImplied(j int32, s side) bool {
	c := &m.cols[j]
	if !c.bound.has(s) {
		return true
	}
	m.spend(len(m.a.Cols[j]))
	scale := max(1, math.Abs(c.bound[s]))
	for _, e := range m.a.Cols[j] {
		r, rowSide, size := &m.rows[e.Index], s.times(e.Value), math.Abs(e.Value)
		// A small coefficient would turn the row's tolerated violation into a large one of the bound.
		if !r.bound.has(rowSide) || size < leastPivot*r.unit || roundoff*r.size(rowSide) > derivedError*scale*size {
			continue
		}
		if s.beyond(r.implied(rowSide, e.Value, c.bound), c.bound[s]) <= drift*scale {
			return true
		}
	}
	return false
}

// locks returns how many rows a move of column j towards side s can break, counting up to two, and the
// column's entry in one of them.
func (m *model) locks(j int32, s side) (count int, lock entry) {
	for _, e := range m.a.Cols[j] {
		if m.rows[e.Index].bound.has(s.times(e.Value)) {
			if count, lock = count+1, e; count == 2 {
				break
			}
		}
	}
	return count, lock
}
