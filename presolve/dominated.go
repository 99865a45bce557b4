package presolve

// Dominated columns. Continuous columns without a bound limit the rows' duals, and those limits may settle
// the sign of another column's reduced cost. Or one column is at least as good as another in the cost and
// in every row (Gamrath and others, "Progress in presolving for mixed integer programming", 2015).

import "math"

// dualBox bounds each row's dual.
type dualBox struct {
	bound []interval
	// source marks the columns from which the bounds follow. Fixing one of them would be a circular
	// argument, and could hide an unbounded ray.
	source []bool
}

func (m *model) fixByDualBounds() {
	box := m.singletonDualBounds()
	// The first sweep leans on the singletons alone, so it cannot lose a column by making it a source.
	if m.fixBySign(box) {
		m.propagateDualBounds(box)
		m.fixBySign(box)
	}
}

// singletonDualBounds returns the bounds that follow from the rows' sides and from singleton columns.
func (m *model) singletonDualBounds() dualBox {
	box := dualBox{make([]interval, len(m.rows)), make([]bool, len(m.cols))}
	for i := range m.rows {
		for _, s := range sides {
			if m.rows[i].bound.has(s.other()) {
				box.bound[i][s] = s.unbounded()
			}
		}
		from := [2]int32{-1, -1}
		for _, e := range m.a.Rows[i] {
			c := &m.cols[e.Index]
			if c.integer || len(m.a.Cols[e.Index]) > 1 {
				continue
			}
			for _, s := range sides {
				if to := s.times(e.Value); !c.bound.has(s) && to.beyond(box.bound[i][to], c.cost/e.Value) > 0 {
					box.bound[i][to], from[to] = c.cost/e.Value, e.Index
				}
			}
		}
		for _, j := range from {
			if j >= 0 {
				box.source[j] = true
			}
		}
	}
	m.spend(m.a.NonZeros)
	return box
}

// dualRow returns column j as a constraint on the duals: Σ a·y is at most the cost if the column has no
// upper bound, and at least the cost if it has no lower one.
func (m *model) dualRow(j int32, box dualBox) row {
	c := &m.cols[j]
	r := row{bound: interval{c.cost, c.cost}, boundSize: math.Abs(c.cost)}
	for _, e := range m.a.Cols[j] {
		r.count(e.Value, box.bound[e.Index], 1)
	}
	m.spend(len(m.a.Cols[j]))
	return r
}

// propagateDualBounds uses the longer columns to bound the duals that have no bound yet.
func (m *model) propagateDualBounds(box dualBox) {
	for j := range int32(len(m.cols)) {
		for _, s := range sides {
			if c := &m.cols[j]; c.integer || c.bound.has(s) || len(m.a.Cols[j]) < 2 {
				continue
			}
			r := m.dualRow(j, box)
			for _, e := range m.a.Cols[j] {
				to, b := s.times(e.Value), &box.bound[e.Index]
				if v := r.implied(s, e.Value, *b); !b.has(to) && math.Abs(v) < hugeBound {
					b[to], box.source[j] = v+to.sign()*dualMargin*r.size(s)/math.Abs(e.Value), true
				}
			}
		}
	}
}

// fixBySign fixes each column whose reduced cost has one sign throughout the box. It reports false if the
// box is empty, which leaves the problem unbounded or infeasible.
func (m *model) fixBySign(box dualBox) bool {
	for _, b := range box.bound {
		if b.width() < 0 {
			return false
		}
	}
	for j := range int32(len(m.cols)) {
		if m.cols[j].gone || box.source[j] || m.done() {
			continue
		}
		r := m.dualRow(j, box)
		for _, s := range sides {
			if r.excess(s) <= 0 && m.tryFix(j, s.other()) {
				break
			}
		}
	}
	return true
}

// lockSet has a bit for each row, modulo 64, that locks a move towards the lower or the upper side.
type lockSet [2]uint64

// fixDominatedColumns compares pairs of columns that share a row.
func (m *model) fixDominatedColumns() {
	locks := make([]lockSet, len(m.cols))
	for j := range m.cols {
		for _, e := range m.a.Cols[j] {
			for _, s := range sides {
				if m.rows[e.Index].bound.has(s.times(e.Value)) {
					locks[j][s] |= 1 << (e.Index % 64)
				}
			}
		}
	}
	limit, change := m.searchLimit(), make([]float64, len(m.rows))
	for j := range int32(len(m.cols)) {
		for _, s := range sides {
			if m.done() || m.work > limit {
				return
			}
			if locks[j][s] != 0 && m.canAbsorb(j, s) {
				m.displace(j, s, locks, change)
			}
		}
	}
}

// displace fixes the columns that give way at no loss when column j moves as far towards s. Each must
// relieve every row that locks j, so the shortest such row lists them all.
func (m *model) displace(j int32, s side, locks []lockSet, change []float64) {
	shortest := entry{Index: -1}
	for _, e := range m.a.Cols[j] {
		if m.rows[e.Index].bound.has(s.times(e.Value)) && (shortest.Index < 0 || len(m.a.Rows[e.Index]) < len(m.a.Rows[shortest.Index])) {
			shortest = e
		}
	}
	c := &m.cols[j]
	candidates := m.a.Rows[shortest.Index]
	m.spend(len(candidates))
	for n := len(candidates) - 1; n >= 0; n-- { // backwards, as fixing moves the last entry into the gap
		k, way := candidates[n].Index, s.other().times(candidates[n].Value*shortest.Value)
		if k == j || locks[j][s]&^locks[k][way.other()] != 0 || locks[k][way]&^locks[j][s.other()] != 0 {
			continue
		}
		if d := &m.cols[k]; (d.integer || !c.integer) && s.sign()*c.cost+way.sign()*d.cost <= 0 && m.movesFreely(j, s, k, way, change) {
			m.tryFix(k, way)
		}
	}
}

// movesFreely reports whether no row locks equal steps of column j towards s and of column k towards t.
// change is scratch, 0 throughout.
func (m *model) movesFreely(j int32, s side, k int32, t side, change []float64) bool {
	for _, e := range m.a.Cols[j] {
		change[e.Index] = s.sign() * e.Value
	}
	for _, e := range m.a.Cols[k] {
		change[e.Index] += t.sign() * e.Value
	}
	free := true
	for _, entries := range [2][]entry{m.a.Cols[j], m.a.Cols[k]} {
		for _, e := range entries {
			free = free && (change[e.Index] == 0 || !m.rows[e.Index].bound.has(upper.times(change[e.Index])))
			change[e.Index] = 0
		}
		m.spend(len(entries))
	}
	return free
}
