package presolve

// Fixed columns, and dual fixing: a column that neither its cost nor any row keeps from moving one way
// goes all the way.

import (
	"math"

	"github.com/hess-solver/hess/presolve/internal/core"
)

// fix removes column j at its finite bound on side s.
func (m *reducer) fix(j int32, s side) {
	c := &m.Cols[j]
	record := &fixedColumn{col: j, side: s, either: c.Bound.IsPoint(), value: c.Bound[s], cost: c.Cost, entries: m.RemoveColumn(j)}
	if record.value != 0 {
		m.Offset += c.Cost * record.value
		for _, e := range record.entries {
			m.ShiftRow(e.Index, -e.Value*record.value)
		}
	}
	m.Undo = append(m.Undo, record)
}

// tryFix is fix for the dual reductions, which may decline: it leaves a column with a missing or huge bound alone.
func (m *reducer) tryFix(j int32, s side) bool {
	ok := math.Abs(m.Cols[j].Bound[s]) < core.HugeBound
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

func (f *fixedColumn) Undo(p *core.Point) {
	p.X[f.col] = f.value
	if !p.HasDuals() {
		return
	}
	p.ReducedCost[f.col] = f.cost - core.Dot(f.entries, p.Dual)
	if p.ColStatus[f.col] = core.At(f.side); f.either {
		p.ColStatus[f.col] = core.Pressed(p.ReducedCost[f.col])
	}
}

// fixUnlocked applies dual fixing to column j. If the cost gains from a move without end, the column
// stays: only a solver can tell whether the problem is unbounded or infeasible.
func (m *reducer) fixUnlocked(j int32) {
	c := &m.Cols[j]
	order := core.Sides
	if math.Abs(c.Bound[upper]) < math.Abs(c.Bound[lower]) {
		order = [2]side{upper, lower}
	}
	for _, s := range order {
		if s.Sign()*c.Cost > 0 {
			continue
		}
		if count, _ := m.Locks(j, s); count > 0 {
			continue
		}
		if m.tryFix(j, s) {
			return
		}
		if c.Cost == 0 && !c.Bound.Has(s) {
			m.removeAbsorbing(j, s)
			return
		}
	}
}

// removeAbsorbing removes column j with all its rows, which it meets at no cost by moving far enough towards s.
func (m *reducer) removeAbsorbing(j int32, s side) {
	c := &m.Cols[j]
	record := &absorbingColumn{col: j, side: s, start: c.Bound[s.Other()], integer: c.Integer}
	for _, e := range m.RemoveColumn(j) {
		limit := m.Rows[e.Index].Bound[s.Other().Times(e.Value)]
		if others := m.RemoveRow(e.Index); core.Finite(limit) {
			record.rows = append(record.rows, absorbedRow{e, limit, others})
		}
	}
	m.Undo = append(m.Undo, record)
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

// Undo moves the column from its other bound until the last row is met. All these rows' duals are 0.
func (a *absorbingColumn) Undo(p *core.Point) {
	value := a.start
	var binding *absorbedRow
	for k := range a.rows {
		r := &a.rows[k]
		need := (r.limit - core.Dot(r.others, p.X)) / r.Value
		if a.integer {
			need = core.RoundInwards(a.side.Other(), need, core.Negligible/max(1, math.Abs(r.Value)))
		}
		if a.side.Beyond(need, value) > 0 {
			value, binding = need, r
		}
	}
	status := core.At(a.side.Other())
	if !core.Finite(value) {
		value, status = 0, core.AtZero
	}
	if p.X[a.col] = value; !p.HasDuals() {
		return
	}
	if p.ColStatus[a.col] = status; binding != nil {
		p.ColStatus[a.col], p.RowStatus[binding.Index] = core.Basic, core.At(a.side.Other().Times(binding.Value))
	}
}
