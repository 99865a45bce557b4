// Package reduced is the reduced problem while presolve edits it: its matrix, its rows' activity bounds, the
// tolerances on them, and the stack of records that leads back to the original.
package reduced

import (
	"context"
	"math"
	"math/big"

	"github.com/hess-solver/hess/internal/compensated"
	"github.com/hess-solver/hess/internal/renumber"
	"github.com/hess-solver/hess/milp"
)

// Row is a constraint, with the range that its columns' bounds give its activity.
type Row struct {
	Bound Interval
	// Carry is what Bound lacks of the true limits. Beside an M of 10⁹ that is 10⁻⁷, which counts once the M has gone.
	Carry     Interval
	Activity  [2]ActivityBound
	BoundSize float64 // the magnitude of the original bounds and of all that has been moved into them
	Largest   float64 // no coefficient is larger; exact after each visit
	// Unit scales the tolerances of a row whose coefficients are all small. It never shrinks, because the
	// errors of columns that have left stay in the bounds.
	Unit    float64
	Removed bool
}

// Column is a variable.
type Column struct {
	Bound    Interval
	Cost     float64
	costSize float64 // the magnitude of all that has been added into Cost
	Integer  bool
	Removed  bool
	// Protected is set if it stands in a logical constraint, of which the reductions know nothing else. They may tighten
	// its bounds by what the rows imply, and so fix it. They may not eliminate it, or argue that it is free to move.
	Protected bool
}

// IsBinary is false for a column that has been removed.
func (c *Column) IsBinary() bool { return c.Integer && !c.Removed && c.Bound == Interval{0, 1} }

// Model is the problem while it is reduced: always a minimisation, with its original indices. Coefficients and
// columns' bounds are edited by the methods in this file, which keep the activities right and queue what an edit may affect.
type Model struct {
	A      *Matrix
	Rows   []Row
	Cols   []Column
	Offset float64
	Undo   []Record

	// Mixed is set if the original has integers. No duals are restored then, which allows more reductions.
	Mixed bool

	RowQueue, LongRowQueue, ColQueue Queue
	Changes                          int
	Infeasible                       bool

	ctx                       context.Context
	Work, workLimit, nextPoll int
	Stopped                   bool
}

// NewModel copies p, which must be valid, and queues every row and column.
func NewModel(ctx context.Context, p *milp.Problem) *Model {
	rows, cols := p.Dims()
	m := &Model{
		A: newMatrix(p.A), Rows: make([]Row, rows), Cols: make([]Column, cols), Offset: p.Sense.Sign() * p.Offset,
		RowQueue: NewQueue(rows), LongRowQueue: NewQueue(rows), ColQueue: NewQueue(cols),
		ctx: ctx, workLimit: baseWork + workPerNonZero*len(p.A.Index), Stopped: ctx.Err() != nil,
	}
	for j := range m.Cols {
		c := &m.Cols[j]
		c.Bound, c.Integer = Interval{p.ColLower[j], p.ColUpper[j]}, p.IsInteger(j)
		c.Cost, c.costSize = p.Sense.Sign()*p.Cost[j], math.Abs(p.Cost[j])
		if c.Integer {
			m.Mixed = true
			c.Bound = Interval{RoundInwards(Lower, c.Bound[Lower], AcceptedViolation), RoundInwards(Upper, c.Bound[Upper], AcceptedViolation)}
		}
		m.Infeasible = m.Infeasible || c.Bound.Width() < 0
	}
	if p.HasLogical() {
		for j, protected := range renumber.InLogical(p) {
			m.Cols[j].Protected = protected
		}
	}
	for i := range m.Rows {
		r := &m.Rows[i]
		r.Bound = Interval{p.RowLower[i], p.RowUpper[i]}
		r.Carry = Interval{decimalError(r.Bound[Lower]), decimalError(r.Bound[Upper])}
		r.BoundSize = r.Bound.Magnitude()
		m.Infeasible = m.Infeasible || r.Bound.Width() < 0
		for _, e := range m.A.Rows[i] {
			r.Count(e.Value, m.Cols[e.Index].Bound, 1)
			r.noteCoefficient(e.Value)
		}
	}
	m.QueueAll()
	return m
}

// decimalError returns what a large limit has lost of its decimals by being stored in binary.
func decimalError(limit float64) float64 {
	if !Finite(limit) || Roundoff*math.Abs(limit) < Negligible || limit == math.Trunc(limit) {
		return 0
	}
	exact := compensated.Decimal(limit)
	lost, _ := exact.Sub(exact, new(big.Rat).SetFloat64(limit)).Float64()
	return lost
}

// AddWork counts work, and now and then looks whether it is time to stop.
func (m *Model) AddWork(work int) {
	if m.Work += work + 1; m.Work >= m.nextPoll {
		m.nextPoll = m.Work + pollInterval
		m.Stopped = m.Stopped || m.Work > m.workLimit || m.ctx.Err() != nil
	}
}

// Done reports whether no further reduction may start.
func (m *Model) Done() bool { return m.Stopped || m.Infeasible }

// SearchLimit returns the value of Work at which a search that starts now must end.
func (m *Model) SearchLimit() int { return m.Work + baseSearch + searchPerNonZero*m.A.NonZeros }

// QueueAll has every row and column looked at again.
func (m *Model) QueueAll() {
	for i := range m.Rows {
		m.RowQueue.Push(int32(i))
	}
	for j := range m.Cols {
		m.ColQueue.Push(int32(j))
	}
}

// SetBound moves a bound of column j, inwards or outwards.
func (m *Model) SetBound(j int32, s Side, v float64) {
	c := &m.Cols[j]
	for _, e := range m.A.Cols[j] {
		m.Rows[e.Index].Move(e.Value, s, c.Bound[s], v)
		m.RowQueue.Push(e.Index)
	}
	c.Bound[s] = v
	m.ColQueue.Push(j)
	m.AddWork(len(m.A.Cols[j]))
	m.Changes++
}

// Tighten moves a bound of column j inwards to v, but no further than the other bound, and reports
// whether that was a change. The caller has ruled out infeasibility.
func (m *Model) Tighten(j int32, s Side, v float64) bool {
	b := m.Cols[j].Bound
	if v = b.clamp(v); Equal(v, b[s]) {
		return false
	}
	if Equal(v, b[s.Other()]) {
		v = b[s.Other()]
	}
	m.SetBound(j, s, v)
	return true
}

// SetRowBounds replaces row i's bounds.
func (m *Model) SetRowBounds(i int32, b Interval) {
	r := &m.Rows[i]
	if b != r.Bound {
		r.Carry = Interval{}
	}
	r.Bound, r.BoundSize = b, max(r.BoundSize, b.Magnitude())
	m.RowQueue.Push(i)
	m.Changes++
}

// Limit returns the row's finite limit on side s in full.
func (r *Row) Limit(s Side) (limit compensated.Sum) {
	limit.Add(r.Bound[s])
	limit.Add(r.Carry[s])
	return limit
}

// ShiftRow adds v to both bounds of row i.
func (m *Model) ShiftRow(i int32, v float64) {
	r := &m.Rows[i]
	r.BoundSize += math.Abs(v)
	for _, s := range Sides {
		if !r.Bound.Has(s) {
			continue
		}
		limit := r.Limit(s)
		limit.Add(v)
		r.Bound[s] = limit.Value()
		if r.Carry[s] = limit.Minus(r.Bound[s]); math.Abs(r.Bound[s]) < min(Roundoff*r.BoundSize, Negligible*r.Unit) {
			r.Bound[s], r.Carry[s] = 0, 0
		}
	}
}

// SetEntry changes the coefficient of column j in row i from old to a.
func (m *Model) SetEntry(i, j int32, old, a float64) {
	r := &m.Rows[i]
	if old != 0 {
		r.Count(old, m.Cols[j].Bound, -1)
	}
	if a != 0 {
		r.Count(a, m.Cols[j].Bound, 1)
	}
	r.noteCoefficient(a)
	m.AddWork(min(len(m.A.Rows[i]), len(m.A.Cols[j])))
	m.A.set(i, j, a)
	m.RowQueue.Push(i)
	m.ColQueue.Push(j)
}

// AddEntry adds v to a coefficient. What cancellation leaves of one would be a false pivot, so it goes.
func (m *Model) AddEntry(i, j int32, v float64) {
	if old := m.A.At(i, j); Equal(old, -v) {
		m.SetEntry(i, j, old, 0)
	} else {
		m.SetEntry(i, j, old, old+v)
	}
}

// AddCost adds v to a cost. What cancellation leaves of one could make a false ray, so it goes.
func (m *Model) AddCost(j int32, v float64) {
	c := &m.Cols[j]
	c.costSize += math.Abs(v)
	if c.Cost += v; math.Abs(c.Cost) <= Drift*c.costSize {
		c.Cost = 0
	}
	m.ColQueue.Push(j)
}

// RemoveRow returns the row's entries, which stay valid. Unless a record says otherwise, postsolve
// makes the row basic.
func (m *Model) RemoveRow(i int32) []Entry {
	entries := m.A.takeRow(i)
	for _, e := range entries {
		m.ColQueue.Push(e.Index)
	}
	m.Rows[i].Removed = true
	m.AddWork(len(entries))
	m.Changes++
	return entries
}

// RemoveColumn returns the column's entries, which stay valid.
func (m *Model) RemoveColumn(j int32) []Entry {
	entries, c := m.A.takeCol(j), &m.Cols[j]
	for _, e := range entries {
		m.Rows[e.Index].Count(e.Value, c.Bound, -1)
		m.RowQueue.Push(e.Index)
	}
	c.Removed = true
	m.AddWork(len(entries))
	m.Changes++
	return entries
}
