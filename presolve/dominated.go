package presolve

// Dominated columns (Gamrath and others, "Progress in presolving for mixed integer programming", 2015). If c_j ≤ c_k
// and A_j ≤ A_k in rows of the form ≤, and x_j has no upper bound or only an implied one, some optimum has x_k = l_k.
// An integer x_j can make up only for an integer x_k.

import "github.com/hess-solver/hess/presolve/internal/reduced"

// lockSet has a bit for each row, modulo 64, that locks a move towards the lower or the upper side.
type lockSet [2]uint64

// fixDominatedColumns compares pairs of columns that share a row.
func (m *reducer) fixDominatedColumns() {
	locks := make([]lockSet, len(m.Cols))
	for j := range m.Cols {
		for _, e := range m.A.Cols[j] {
			for _, s := range reduced.Sides {
				if m.Rows[e.Index].Bound.Has(s.Times(e.Value)) {
					locks[j][s] |= 1 << (e.Index % 64)
				}
			}
		}
	}
	limit, change := m.SearchLimit(), make([]float64, len(m.Rows))
	for j := range int32(len(m.Cols)) {
		for _, s := range reduced.Sides {
			if m.Done() || m.Work > limit {
				return
			}
			if locks[j][s] != 0 && m.isUnboundedTowards(j, s) {
				m.fixDominatedBy(j, s, locks, change)
			}
		}
	}
}

// fixDominatedBy fixes the columns that give way at no loss when column j moves as far towards s. Each must
// relieve every row that locks j, so the shortest such row lists them all.
func (m *reducer) fixDominatedBy(j int32, s side, locks []lockSet, change []float64) {
	shortest := entry{Index: -1}
	for _, e := range m.A.Cols[j] {
		if m.Rows[e.Index].Bound.Has(s.Times(e.Value)) && (shortest.Index < 0 || len(m.A.Rows[e.Index]) < len(m.A.Rows[shortest.Index])) {
			shortest = e
		}
	}
	c := &m.Cols[j]
	candidates := m.A.Rows[shortest.Index]
	m.AddWork(len(candidates))
	for n := len(candidates) - 1; n >= 0; n-- { // backwards, as fixing moves the last entry into the gap
		k, way := candidates[n].Index, s.Other().Times(candidates[n].Value*shortest.Value)
		if k == j || locks[j][s]&^locks[k][way.Other()] != 0 || locks[k][way]&^locks[j][s.Other()] != 0 {
			continue
		}
		if d := &m.Cols[k]; (d.Integer || !c.Integer) && s.Sign()*c.Cost+way.Sign()*d.Cost <= 0 && m.movesFreely(j, s, k, way, change) {
			m.tryFix(k, way)
		}
	}
}

// movesFreely reports whether no row locks equal steps of column j towards s and of column k towards t.
// change is scratch, 0 throughout.
func (m *reducer) movesFreely(j int32, s side, k int32, t side, change []float64) bool {
	for _, e := range m.A.Cols[j] {
		change[e.Index] = s.Sign() * e.Value
	}
	for _, e := range m.A.Cols[k] {
		change[e.Index] += t.Sign() * e.Value
	}
	free := true
	for _, entries := range [2][]entry{m.A.Cols[j], m.A.Cols[k]} {
		for _, e := range entries {
			free = free && (change[e.Index] == 0 || !m.Rows[e.Index].Bound.Has(upper.Times(change[e.Index])))
			change[e.Index] = 0
		}
		m.AddWork(len(entries))
	}
	return free
}
