package presolve

// Dual bounds (Andersen and Andersen, "Presolving in linear programming", 1995). A continuous column without an upper
// bound has A_jᵀy ≤ c_j, and the mirror image. These constraints limit the rows' duals y, and if c_k − A_kᵀy ≥ 0 for
// all y within the limits, some optimum has x_k = l_k.

import (
	"math"

	"github.com/hess-solver/hess/presolve/internal/reduced"
)

// dualBox bounds each row's dual.
type dualBox struct {
	bound []interval
	// source marks the columns from which the bounds follow. Fixing one of them would be a circular
	// argument, and could hide an unbounded ray.
	source []bool
}

func (m *reducer) fixByDualBounds() {
	box := m.singletonDualBounds()
	// The first sweep leans on the singletons alone, so it cannot lose a column by making it a source.
	if m.fixBySign(box) {
		m.propagateDualBounds(box)
		m.fixBySign(box)
	}
}

// singletonDualBounds returns the bounds that follow from the rows' sides and from singleton columns.
func (m *reducer) singletonDualBounds() dualBox {
	box := dualBox{make([]interval, len(m.Rows)), make([]bool, len(m.Cols))}
	for i := range m.Rows {
		for _, s := range reduced.Sides {
			if m.Rows[i].Bound.Has(s.Other()) {
				box.bound[i][s] = s.Unbounded()
			}
		}
		from := [2]int32{-1, -1}
		for _, e := range m.A.Rows[i] {
			c := &m.Cols[e.Index]
			if c.Integer || c.Protected || len(m.A.Cols[e.Index]) > 1 {
				continue
			}
			for _, s := range reduced.Sides {
				if to := s.Times(e.Value); !c.Bound.Has(s) && to.Beyond(box.bound[i][to], c.Cost/e.Value) > 0 {
					box.bound[i][to], from[to] = c.Cost/e.Value, e.Index
				}
			}
		}
		for _, j := range from {
			if j >= 0 {
				box.source[j] = true
			}
		}
	}
	m.AddWork(m.A.NonZeros)
	return box
}

// dualRow returns column j as a constraint on the duals: Σ a·y is at most the cost if the column has no
// upper bound, and at least the cost if it has no lower one.
func (m *reducer) dualRow(j int32, box dualBox) reduced.Row {
	c := &m.Cols[j]
	r := reduced.Row{Bound: interval{c.Cost, c.Cost}, BoundSize: math.Abs(c.Cost)}
	for _, e := range m.A.Cols[j] {
		r.Count(e.Value, box.bound[e.Index], 1)
	}
	m.AddWork(len(m.A.Cols[j]))
	return r
}

// propagateDualBounds uses the longer columns to bound the duals that have no bound yet.
func (m *reducer) propagateDualBounds(box dualBox) {
	for j := range int32(len(m.Cols)) {
		for _, s := range reduced.Sides {
			if c := &m.Cols[j]; c.Integer || c.Protected || c.Bound.Has(s) || len(m.A.Cols[j]) < 2 {
				continue
			}
			r := m.dualRow(j, box)
			for _, e := range m.A.Cols[j] {
				to, b := s.Times(e.Value), &box.bound[e.Index]
				if v := r.Implied(s, e.Value, *b); !b.Has(to) && math.Abs(v) < reduced.HugeBound {
					b[to], box.source[j] = v+to.Sign()*reduced.DualMargin*r.Size(s)/math.Abs(e.Value), true
				}
			}
		}
	}
}

// fixBySign fixes each column whose reduced cost has one sign throughout the box. It reports false if the
// box is empty, which leaves the problem unbounded or infeasible.
func (m *reducer) fixBySign(box dualBox) bool {
	for _, b := range box.bound {
		if b.Width() < 0 {
			return false
		}
	}
	for j := range int32(len(m.Cols)) {
		if m.Cols[j].Removed || box.source[j] || m.Done() {
			continue
		}
		r := m.dualRow(j, box)
		for _, s := range reduced.Sides {
			if r.Excess(s) <= 0 && m.tryFix(j, s.Other()) {
				break
			}
		}
	}
	return true
}
