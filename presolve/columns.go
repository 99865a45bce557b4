package presolve

// Fixed columns, and dual fixing: a column that neither its cost nor any row keeps from moving one way
// goes all the way.

import (
	"math"
)

// fix removes column j at its finite bound on side s.
func (m *model) fix(j int32, s side) {
	c := &m.cols[j]
	record := &fixedColumn{col: j, side: s, either: c.bound.isPoint(), value: c.bound[s], cost: c.cost, entries: m.removeColumn(j)}
	if record.value != 0 {
		m.offset += c.cost * record.value
		for _, e := range record.entries {
			m.shiftRow(e.Index, -e.Value*record.value)
		}
	}
	m.undo = append(m.undo, record)
}

// tryFix is fix for the dual reductions, which may decline: it leaves a column with a missing or huge bound alone.
func (m *model) tryFix(j int32, s side) bool {
	ok := math.Abs(m.cols[j].bound[s]) < hugeBound
	if ok {
		m.fix(j, s)
	}
	return ok
}

type fixedColumn struct {
	col         int32
	side        side
	either      bool // both bounds were equal, so the reduced cost picks the side
	value, cost float64
	entries     []entry
}

func (f *fixedColumn) undo(p *point) {
	p.x[f.col] = f.value
	if !p.hasDuals() {
		return
	}
	p.reducedCost[f.col] = f.cost - dot(f.entries, p.dual)
	if p.colStatus[f.col] = at(f.side); f.either {
		p.colStatus[f.col] = pressed(p.reducedCost[f.col])
	}
}

// fixUnlocked applies dual fixing to column j. If the cost gains from a move without end, the column
// stays: only a solver can tell whether the problem is unbounded or infeasible.
func (m *model) fixUnlocked(j int32) {
	c := &m.cols[j]
	order := sides
	if math.Abs(c.bound[upper]) < math.Abs(c.bound[lower]) {
		order = [2]side{upper, lower}
	}
	for _, s := range order {
		if s.sign()*c.cost > 0 {
			continue
		}
		if count, _ := m.locks(j, s); count > 0 {
			continue
		}
		if m.tryFix(j, s) {
			return
		}
		if c.cost == 0 && !c.bound.has(s) {
			m.removeAbsorbing(j, s)
			return
		}
	}
}

// removeAbsorbing removes column j with all its rows, which it meets at no cost by moving far enough towards s.
func (m *model) removeAbsorbing(j int32, s side) {
	c := &m.cols[j]
	record := &absorbingColumn{col: j, side: s, start: c.bound[s.other()], integer: c.integer}
	for _, e := range m.removeColumn(j) {
		limit := m.rows[e.Index].bound[s.other().times(e.Value)]
		if others := m.removeRow(e.Index); finite(limit) {
			record.rows = append(record.rows, absorbedRow{e, limit, others})
		}
	}
	m.undo = append(m.undo, record)
}

type absorbingColumn struct {
	col     int32
	side    side
	start   float64
	integer bool
	rows    []absorbedRow
}

type absorbedRow struct {
	entry
	limit  float64
	others []entry
}

// undo moves the column from its other bound until the last row is met. All these rows' duals are 0.
func (a *absorbingColumn) undo(p *point) {
	value := a.start
	var binding *absorbedRow
	for k := range a.rows {
		r := &a.rows[k]
		need := (r.limit - dot(r.others, p.x)) / r.Value
		if a.integer {
			need = roundInwards(a.side.other(), need, negligible/max(1, math.Abs(r.Value)))
		}
		if a.side.beyond(need, value) > 0 {
			value, binding = need, r
		}
	}
	status := at(a.side.other())
	if !finite(value) {
		value, status = 0, atZero
	}
	if p.x[a.col] = value; !p.hasDuals() {
		return
	}
	if p.colStatus[a.col] = status; binding != nil {
		p.colStatus[a.col], p.rowStatus[binding.Index] = basic, at(a.side.other().times(binding.Value))
	}
}
