package presolve

// Singleton columns. One whose bounds are implied leaves with its row. Any other without a cost is a
// slack: it leaves, and its bounds widen the row's.

import "slices"

// substituteSingleton removes column j and its one row, if the column is free and the row is tight.
func (m *model) substituteSingleton(j int32) {
	e, s := m.a.Cols[j][0], lower
	if !m.rows[e.Index].bound.isPoint() {
		var found bool
		if _, s, found = m.tightRow(j); !found {
			return
		}
	}
	if m.isFree(j) && m.canPivot(j, e, s) {
		m.substitute(j, e, s)
	}
}

// removeSlacks runs late, because it turns equations, which substitution needs, into inequalities.
func (m *model) removeSlacks() {
	limit := m.searchLimit()
	for j := range int32(len(m.cols)) {
		if m.done() || m.work > limit {
			return
		}
		if len(m.a.Cols[j]) == 1 {
			m.removeSlack(j)
		}
	}
}

func (m *model) removeSlack(j int32) {
	c, e := &m.cols[j], m.a.Cols[j][0]
	r := &m.rows[e.Index]
	s := lower
	if !r.bound.has(lower) {
		s = upper
	}
	// An equation could pass a cost on to its other columns, but the simplex then takes more pivots.
	if c.cost != 0 || c.bound.magnitude() >= hugeBound || !m.canPivot(j, e, s) ||
		c.integer && !r.bound.times(1/e.Value).integral() {
		return
	}
	m.removeColumn(j)
	record := &slack{row: e.Index, col: j, coefficient: e.Value, rowBound: r.bound, colBound: c.bound, others: slices.Clone(m.a.Rows[e.Index])}
	m.spend(len(record.others))
	m.setRowBounds(e.Index, r.bound.plus(c.bound.times(-e.Value)))
	m.undo = append(m.undo, record)
}

type slack struct {
	row, col           int32
	coefficient        float64
	rowBound, colBound interval
	others             []entry
}

// undo splits the other columns' sum, which is the row's activity less the slack's term, into those two.
func (s *slack) undo(p *point) {
	sum := part{value: dot(s.others, p.x), status: basic}
	if p.hasDuals() {
		sum.status = p.rowStatus[s.row]
	}
	row, col := split(sum, s.rowBound, s.colBound, -s.coefficient)
	if p.x[s.col] = col.value; !p.hasDuals() {
		return
	}
	p.reducedCost[s.col] = -s.coefficient * p.dual[s.row]
	if row.status != basic && s.rowBound.isPoint() {
		row.status = pressed(p.dual[s.row])
	}
	p.rowStatus[s.row], p.colStatus[s.col] = row.status, col.status
}
