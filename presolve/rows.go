package presolve

// Empty, redundant, forcing and singleton rows, after Andersen and Andersen, "Presolving in linear
// programming" (1995).

import (
	"math"
	"slices"
)

// shape is what one reading of a row finds.
type shape struct {
	smallest   float64
	continuous int
}

// survey reads row i, and queues its columns: whatever changed in the row may have freed one of them.
func (m *model) survey(i int32) shape {
	s, largest := shape{smallest: math.MaxFloat64}, 0.0
	for _, e := range m.a.Rows[i] {
		size := math.Abs(e.Value)
		if size < s.smallest {
			s.smallest = size
		}
		if size > largest {
			largest = size
		}
		if !m.cols[e.Index].integer {
			s.continuous++
		}
		m.colQueue.push(e.Index)
	}
	if r := &m.rows[i]; largest > 0 {
		r.largest = largest
	} else {
		r.activity = [2]extreme{}
	}
	return s
}

// isSatisfiable reports whether row i can be met within the columns' bounds. A row that misses by too much
// to forgive, but too little to prove infeasibility, is left as it is for the solver to judge.
func (m *model) isSatisfiable(i int32) bool {
	r := &m.rows[i]
	for _, s := range sides {
		if violation := -r.room(s); violation > r.forgivable(s) {
			m.infeasible = violation > m.excusable(i, s)
			return false
		}
	}
	return true
}

// excusable returns the largest violation of row i's side s that tolerances could explain.
func (m *model) excusable(i int32, s side) float64 {
	r := &m.rows[i]
	play := r.size(s)
	for _, e := range m.a.Rows[i] {
		if !m.cols[e.Index].integer {
			play += math.Abs(e.Value)
		}
	}
	return feasibility + boundPlay*play
}

// removeSimpleRow removes a satisfiable row that is empty, redundant, forcing or a singleton.
func (m *model) removeSimpleRow(i int32, shape shape) {
	r := &m.rows[i]
	redundant := func(s side) bool { return !r.bound.has(s) || r.excess(s) <= negligible*r.unit }
	if len(m.a.Rows[i]) == 0 || redundant(lower) && redundant(upper) {
		m.removeRow(i)
		return
	}
	if len(m.a.Rows[i]) == 1 {
		m.removeSingletonRow(i)
		return
	}
	for _, s := range sides {
		// Only rounding counts as no room, since other rows may magnify what is taken from a column. The
		// room and its error are also measured by the column that they would let move furthest.
		if r.room(s) <= min(negligible*shape.smallest, drift*r.size(s)) && roundoff*r.size(s) <= feasibility*shape.smallest {
			m.force(i, s)
			return
		}
	}
	for _, s := range sides {
		if r.bound.has(s) && redundant(s) && !r.bound.isPoint() {
			r.bound[s] = s.unbounded()
		}
	}
}

// force fixes every column of row i, whose side s can only just be met.
func (m *model) force(i int32, s side) {
	entries := m.removeRow(i)
	m.recordDual(&forcedRow{i, s, entries})
	for _, e := range entries {
		m.fix(e.Index, s.other().times(e.Value))
	}
}

type forcedRow struct {
	row     int32
	side    side
	entries []entry
}

// undo gives the row the least multiplier that makes every column want to stay at its bound. The column
// that decides it becomes basic.
func (f *forcedRow) undo(p *point) {
	var pivot entry
	most := 0.0
	for _, e := range f.entries {
		if need := -f.side.sign() * p.reducedCost[e.Index] / e.Value; need > most {
			most, pivot = need, e
		}
		p.colStatus[e.Index] = at(f.side.other().times(e.Value))
	}
	if most > 0 {
		p.priceOut(f.row, f.entries, pivot)
		p.rowStatus[f.row] = at(f.side)
	}
}

// removeSingletonRow turns row i into bounds on its one column.
func (m *model) removeSingletonRow(i int32) {
	r, e := &m.rows[i], m.a.Rows[i][0]
	c := &m.cols[e.Index]
	var b interval
	for _, s := range sides {
		to := s.times(e.Value)
		if b[to] = r.bound[s] / e.Value; c.integer {
			b[to] = roundInwards(to, b[to], min(r.forgivable(s)/math.Abs(e.Value), 0.5))
		}
	}
	if c.integer && max(b[lower], c.bound[lower]) > min(b[upper], c.bound[upper]) {
		m.infeasible = true
		return
	}
	record := &singletonRow{row: i, entries: m.removeRow(i)}
	for _, s := range sides {
		record.tightened[s] = m.tighten(e.Index, s, b[s])
	}
	m.recordDual(record)
}

type singletonRow struct {
	row       int32
	entries   []entry
	tightened [2]bool
}

// undo hands the column's reduced cost to the row if the column rests on a bound that came from it.
func (r *singletonRow) undo(p *point) {
	e := r.entries[0]
	if s, rests := p.colStatus[e.Index].side(); rests && r.tightened[s] {
		p.priceOut(r.row, r.entries, e)
		p.rowStatus[r.row] = at(s.times(e.Value))
	}
}

// othersInRow returns a copy of row i without column j.
func (m *model) othersInRow(i, j int32) []entry {
	m.spend(len(m.a.Rows[i]))
	return slices.DeleteFunc(slices.Clone(m.a.Rows[i]), func(e entry) bool { return e.Index == j })
}
