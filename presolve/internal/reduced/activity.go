package reduced

// Activity bounds (Brearley, Mitra and Williams, "Analysis of mathematical programming problems prior to applying
// the simplex algorithm", 1975). Within l ≤ x ≤ u, a row's activity Σ a_j·x_j lies between
//
//	L = Σ min(a_j·l_j, a_j·u_j)  and  U = Σ max(a_j·l_j, a_j·u_j).
//
// An upper limit b has the slack b − L and the excess U − b. A lower limit is the mirror image.

import (
	"math"

	"github.com/hess-solver/hess/internal/compensated"
)

// ActivityBound is the least or the greatest value that a row's terms can add up to within the columns' bounds.
// The sum is compensated, so a Big-M that is added and later taken out leaves no trace, and the sum never
// has to be computed afresh.
type ActivityBound struct {
	sum      compensated.Sum
	size     float64 // Σ|term|, the scale of the terms' own rounding errors
	Infinite int32   // terms that are left out of the sum
}

// Count adds a·bound if times is 1, and takes it out again if times is -1.
func (x *ActivityBound) Count(a, bound, times float64) {
	if !Finite(bound) {
		x.Infinite += int32(times)
		return
	}
	if bound == 0 {
		return
	}
	term := float64(a*bound) * times // the conversion forbids a fused multiply-add
	x.sum.Add(term)
	x.size = math.Abs(x.size + times*math.Abs(term))
}

// Count adds or takes out the term a·x of a column with the given bounds.
func (r *Row) Count(a float64, bound Interval, times float64) {
	r.Activity[Lower].Count(a, bound[Lower.Times(a)], times)
	r.Activity[Upper].Count(a, bound[Upper.Times(a)], times)
}

// Move accounts for a column with coefficient a whose bound on side s changes.
func (r *Row) Move(a float64, s Side, from, to float64) {
	x := &r.Activity[s.Times(a)&1]
	x.Count(a, from, -1)
	x.Count(a, to, 1)
}

// Excess returns how far the activity can pass the row's finite bound on side s. At 0 or less that
// bound is redundant.
func (r *Row) Excess(s Side) float64 {
	x := &r.Activity[s&1]
	if x.Infinite > 0 {
		return math.Inf(1)
	}
	high, low := x.sum.Parts()
	return s.Sign() * (high - r.Bound[s&1] + low - r.Carry[s&1])
}

// Slack returns how far the activity can stay inside the row's bound on side s. Below 0 it cannot.
func (r *Row) Slack(s Side) float64 {
	if r.Activity[s.Other()&1].Infinite > 0 {
		return math.Inf(1)
	}
	return r.FiniteSlack(s)
}

// FiniteSlack is Slack without the infinite terms.
func (r *Row) FiniteSlack(s Side) float64 {
	high, low := r.Activity[s.Other()&1].sum.Parts()
	return s.Sign() * (r.Bound[s&1] - high - low + r.Carry[s&1])
}

// Size is the magnitude of all that went into Slack(s).
func (r *Row) Size(s Side) float64 { return r.BoundSize + r.Activity[s.Other()&1].size }

// noteCoefficient accounts for the size of a new coefficient.
func (r *Row) noteCoefficient(a float64) {
	if size := math.Abs(a); size > r.Largest {
		r.Largest, r.Unit = size, max(r.Unit, min(1, size))
	}
}

// AcceptedViolation is the violation of side s that still counts as meeting it.
func (r *Row) AcceptedViolation(s Side) float64 { return AcceptedViolation*r.Unit + Drift*r.Size(s) }

// Implied returns the bound that side s of the row puts on a column with coefficient a and the given
// bounds, given the bounds of the others. It lies on side s.Times(a), and may be infinite.
func (r *Row) Implied(s Side, a float64, bound Interval) float64 {
	own := bound[s.Other().Times(a)&1]
	switch infinite := r.Activity[s.Other()&1].Infinite; {
	case infinite == 0:
		return add(own, s.Sign()*r.FiniteSlack(s)/a)
	case infinite == 1 && !Finite(own):
		return s.Sign() * r.FiniteSlack(s) / a
	}
	return s.Times(a).Unbounded()
}

// IsImplied reports whether column j's bound on side s is missing, or follows from one of its rows.
func (m *Model) IsImplied(j int32, s Side) bool {
	c := &m.Cols[j]
	if !c.Bound.Has(s) {
		return true
	}
	m.AddWork(len(m.A.Cols[j]))
	scale := max(1, math.Abs(c.Bound[s]))
	for _, e := range m.A.Cols[j] {
		r, rowSide, size := &m.Rows[e.Index], s.Times(e.Value), math.Abs(e.Value)
		// A small coefficient would turn the row's tolerated violation into a large one of the bound.
		if !r.Bound.Has(rowSide) || size < LeastPivot*r.Unit || Roundoff*r.Size(rowSide) > derivedError*scale*size {
			continue
		}
		if s.Beyond(r.Implied(rowSide, e.Value, c.Bound), c.Bound[s]) <= Drift*scale && (!c.Integer || r.leavesNoSlack(rowSide, e.Value, c.Bound)) {
			return true
		}
	}
	return false
}

// leavesNoSlack reports whether a column with coefficient a, at its bound towards side s, leaves the other columns no
// slack there. Measured by the column itself, a slack of 10⁻⁵ behind an M of 10⁸ would pass for rounding error.
func (r *Row) leavesNoSlack(s Side, a float64, bound Interval) bool {
	rest := *r
	x := &rest.Activity[s.Other()&1]
	x.Count(a, bound[s.Other().Times(a)&1], -1)
	x.Count(a, bound[s.Times(a)&1], 1)
	return rest.FiniteSlack(s) <= Drift*min(r.Unit, rest.Size(s))
}

// Locks returns how many rows a move of column j towards side s can break, counting up to two, and the
// column's entry in one of them.
func (m *Model) Locks(j int32, s Side) (count int, lock Entry) {
	for _, e := range m.A.Cols[j] {
		if m.Rows[e.Index].Bound.Has(s.Times(e.Value)) {
			if count, lock = count+1, e; count == 2 {
				break
			}
		}
	}
	return count, lock
}

// OnlySide returns the side of a row that has just one finite bound.
func (r *Row) OnlySide() (s Side, found bool) {
	if r.Bound.Has(Upper) {
		s = Upper
	}
	return s, r.Bound.Has(Lower) != r.Bound.Has(Upper)
}

// Derive returns the bound that side s of the row puts on column c with coefficient a, if it is both
// reliable and worth having. It never passes the column's other bound.
func (r *Row) Derive(s Side, a float64, c *Column) (v float64, found bool) {
	size, to := math.Abs(a), s.Times(a)
	if slack := r.Slack(s); slack >= size*c.Bound.Width() && Finite(slack) {
		return 0, false
	}
	v = r.Implied(s, a, c.Bound)
	if c.Integer {
		v = RoundInwards(to, v, r.AcceptedViolation(s)/size)
	} else if Roundoff*r.Size(s) > derivedError*size*max(1, math.Abs(v)) || size < LeastPivot*LeastPivot*r.Largest {
		return 0, false
	}
	v = c.Bound.clamp(v)
	return v, c.GainsFrom(to, v)
}

// GainsFrom reports whether v, which lies within the column's bounds, is worth having as its bound on side s.
func (c *Column) GainsFrom(s Side, v float64) bool {
	old, other := c.Bound[s&1], c.Bound[s.Other()&1]
	if v == old || math.Abs(v) >= HugeBound {
		return false
	}
	if !c.Integer && v != other && math.Abs(v-other) < LeastRange*max(1, math.Abs(v)) {
		return false
	}
	scale := c.Bound.Width()
	if !Finite(other) {
		scale = max(1, math.Abs(old))
	}
	return math.Abs(old-v) >= LeastShrink*scale || c.Integer && scale <= 1/(LeastShrink*LeastShrink)
}
