package presolve

// Empty, redundant, forcing and singleton rows
// (Andersen and Andersen, "Presolving in linear programming", 1995).
// If the activity of a·x ≤ b lies within [L, U], the row is infeasible for L > b and redundant for U ≤ b. For L = b
// it is forcing: every column is at the bound that gives L. A singleton a_j·x_j ≤ b is the bound b/a_j on x_j.

import (
	"math"

	"github.com/hess-solver/hess/presolve/internal/reduced"
)

// shape is what one reading of a row finds.
type shape struct {
	smallest   float64
	continuous int
}

// scanRow reads row i, and queues its columns: whatever changed in the row may have freed one of them.
func (m *reducer) scanRow(i int32) shape {
	s, largest := shape{smallest: math.MaxFloat64}, 0.0
	for _, e := range m.A.Rows[i] {
		size := math.Abs(e.Value)
		if size < s.smallest {
			s.smallest = size
		}
		if size > largest {
			largest = size
		}
		if !m.Cols[e.Index].Integer {
			s.continuous++
		}
		m.ColQueue.Push(e.Index)
	}
	if r := &m.Rows[i]; largest > 0 {
		r.Largest = largest
	} else {
		r.Activity = [2]reduced.ActivityBound{}
	}
	return s
}

// isSatisfiable reports whether row i can be met within the columns' bounds. A row that misses by too much
// to accept, but too little to prove infeasibility, is left as it is for the solver to judge.
func (m *reducer) isSatisfiable(i int32) bool {
	r := &m.Rows[i]
	for _, s := range reduced.Sides {
		if violation := -r.Slack(s); violation > r.AcceptedViolation(s) {
			m.Infeasible = violation > m.explainedViolation(i, s)
			return false
		}
	}
	return true
}

// explainedViolation returns the largest violation of row i's side s that tolerances could explain.
func (m *reducer) explainedViolation(i int32, s side) float64 {
	r := &m.Rows[i]
	play := r.Size(s)
	for _, e := range m.A.Rows[i] {
		if !m.Cols[e.Index].Integer {
			play += math.Abs(e.Value)
		}
	}
	return reduced.Feasibility + reduced.BoundTolerance*play
}

// removeSimpleRow removes a satisfiable row that is empty, redundant, forcing or a singleton.
func (m *reducer) removeSimpleRow(i int32, shape shape) {
	r := &m.Rows[i]
	redundant := func(s side) bool { return !r.Bound.Has(s) || r.Excess(s) <= reduced.Negligible*r.Unit }
	if len(m.A.Rows[i]) == 0 || redundant(lower) && redundant(upper) {
		m.RemoveRow(i)
		return
	}
	if len(m.A.Rows[i]) == 1 {
		m.removeSingletonRow(i)
		return
	}
	for _, s := range reduced.Sides {
		// Only rounding counts as no slack, since other rows may magnify what is taken from a column. The
		// slack and its error are also measured by the column that they would let move furthest.
		if r.Slack(s) <= min(reduced.Negligible*shape.smallest, reduced.Drift*r.Size(s)) && reduced.Roundoff*r.Size(s) <= reduced.Feasibility*shape.smallest {
			m.force(i, s)
			return
		}
	}
	for _, s := range reduced.Sides {
		if r.Bound.Has(s) && redundant(s) && !r.Bound.IsPoint() {
			r.Bound[s] = s.Unbounded()
		}
	}
}

// force fixes every column of row i, whose side s can only just be met.
func (m *reducer) force(i int32, s side) {
	entries := m.RemoveRow(i)
	m.RecordDual(&forcingRow{i, s, entries})
	for _, e := range entries {
		m.fix(e.Index, s.Other().Times(e.Value))
	}
}

type forcingRow struct {
	row     int32
	side    side
	entries []entry
}

// Undo gives the row the least multiplier that makes every column want to stay at its bound. The column
// that decides it becomes basic.
func (f *forcingRow) Undo(p *reduced.Point) {
	var pivot entry
	most := 0.0
	for _, e := range f.entries {
		if need := -f.side.Sign() * p.ReducedCost[e.Index] / e.Value; need > most {
			most, pivot = need, e
		}
		p.ColStatus[e.Index] = reduced.At(f.side.Other().Times(e.Value))
	}
	if most > 0 {
		p.PriceOut(f.row, f.entries, pivot)
		p.RowStatus[f.row] = reduced.At(f.side)
	}
}

// removeSingletonRow turns row i into bounds on its one column.
func (m *reducer) removeSingletonRow(i int32) {
	r, e := &m.Rows[i], m.A.Rows[i][0]
	c := &m.Cols[e.Index]
	var b interval
	for _, s := range reduced.Sides {
		to := s.Times(e.Value)
		if b[to] = r.Bound[s] / e.Value; c.Integer {
			b[to] = reduced.RoundInwards(to, b[to], min(r.AcceptedViolation(s)/math.Abs(e.Value), 0.5))
		}
	}
	if c.Integer && max(b[lower], c.Bound[lower]) > min(b[upper], c.Bound[upper]) {
		m.Infeasible = true
		return
	}
	record := &singletonRow{row: i, entries: m.RemoveRow(i)}
	for _, s := range reduced.Sides {
		record.tightened[s] = m.Tighten(e.Index, s, b[s])
	}
	m.RecordDual(record)
}

type singletonRow struct {
	row       int32
	entries   []entry
	tightened [2]bool
}

// Undo hands the column's reduced cost to the row if the column rests on a bound that came from it.
func (r *singletonRow) Undo(p *reduced.Point) {
	e := r.entries[0]
	if s, rests := p.ColStatus[e.Index].Side(); rests && r.tightened[s] {
		p.PriceOut(r.row, r.entries, e)
		p.RowStatus[r.row] = reduced.At(s.Times(e.Value))
	}
}
