package presolve

// Bound propagation (Achterberg, "Constraint Integer Programming", 2007). If a·x ≤ b has the least activity L, then
//
//	x_j ≤ l_j + (b − L)/a_j  for a_j > 0,  and  x_j ≥ u_j + (b − L)/a_j  for a_j < 0.
//
// An LP only uses such bounds to see that a column is free, because storing them would add degenerate vertices.

import "github.com/hess-solver/hess/presolve/internal/reduced"

func (m *reducer) propagate(i int32) {
	r := &m.Rows[i]
	for _, s := range reduced.Sides {
		if !r.Bound.Has(s) || r.Activity[s.Other()].Infinite > 1 {
			continue
		}
		for _, e := range m.A.Rows[i] {
			if c := &m.Cols[e.Index]; c.Integer || m.boundContinuous {
				if v, found := r.Derive(s, e.Value, c); found {
					m.Tighten(e.Index, s.Times(e.Value), v)
				}
			}
		}
	}
}

// dropFarBounds frees continuous columns of the very large bounds that their rows imply, once those have
// served to tighten coefficients.
func (m *reducer) dropFarBounds() {
	for j := range int32(len(m.Cols)) {
		for _, s := range reduced.Sides {
			c := &m.Cols[j]
			if !c.Removed && !c.Integer && !m.Done() && c.Bound.Has(s) && s.Sign()*c.Bound[s] > reduced.FarBound && m.IsImplied(j, s) {
				m.SetBound(j, s, s.Unbounded())
			}
		}
	}
}
