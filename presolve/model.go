package presolve

import (
	"context"
	"math"

	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/presolve/internal/sparse"
)

type entry = sparse.Entry

type row struct {
	bound     interval
	activity  [2]extreme
	boundSize float64 // the magnitude of the original bounds and of all that has been moved into them
	largest   float64 // no coefficient is larger; exact after each visit
	// unit scales the tolerances of a row whose coefficients are all small. It never shrinks, because the
	// errors of columns that have left stay in the bounds.
	unit float64
	gone bool
}

type column struct {
	bound    interval
	cost     float64
	costSize float64 // the magnitude of all that has been added into cost
	integer  bool
	gone     bool
}

func (c *column) isBinary() bool { return c.integer && !c.gone && c.bound == interval{0, 1} }

// model is the problem while it is reduced: always a minimisation, with its original indices. Its methods
// in this file are the only edits; they keep the activities right and queue what an edit may affect.
type model struct {
	a      *sparse.Matrix
	rows   []row
	cols   []column
	offset float64
	undo   []record

	// mixed is set if the original has integers. No duals are restored then, which allows more reductions.
	mixed bool
	// boundContinuous lets propagation tighten continuous columns. It starts off because finite bounds
	// hide dual reductions.
	boundContinuous bool
	families        family

	rowQueue, longRowQueue, colQueue queue
	changes                          int
	infeasible                       bool

	ctx                       context.Context
	work, workLimit, nextPoll int
	stopped                   bool
}

func newModel(ctx context.Context, p *milp.Problem, families family) *model {
	rows, cols := p.Dims()
	m := &model{
		a: sparse.New(p.A), rows: make([]row, rows), cols: make([]column, cols), offset: p.Sense.Sign() * p.Offset,
		families: families, rowQueue: newQueue(rows), longRowQueue: newQueue(rows), colQueue: newQueue(cols),
		ctx: ctx, workLimit: baseWork + workPerNonZero*len(p.A.Index), stopped: ctx.Err() != nil,
	}
	for j := range m.cols {
		c := &m.cols[j]
		c.bound, c.integer = interval{p.ColLower[j], p.ColUpper[j]}, p.IsInteger(j)
		c.cost, c.costSize = p.Sense.Sign()*p.Cost[j], math.Abs(p.Cost[j])
		if c.integer {
			m.mixed = true
			c.bound = interval{roundInwards(lower, c.bound[lower], forgivable), roundInwards(upper, c.bound[upper], forgivable)}
		}
		m.infeasible = m.infeasible || c.bound.width() < 0
	}
	for i := range m.rows {
		r := &m.rows[i]
		r.bound = interval{p.RowLower[i], p.RowUpper[i]}
		r.boundSize = r.bound.magnitude()
		m.infeasible = m.infeasible || r.bound.width() < 0
		for _, e := range m.a.Rows[i] {
			r.count(e.Value, m.cols[e.Index].bound, 1)
			r.admit(e.Value)
		}
	}
	m.queueAll()
	return m
}

// spend counts work, and now and then looks whether it is time to stop.
func (m *model) spend(work int) {
	if m.work += work + 1; m.work >= m.nextPoll {
		m.nextPoll = m.work + pollInterval
		m.stopped = m.stopped || m.work > m.workLimit || m.ctx.Err() != nil
	}
}

// done reports whether no further reduction may start.
func (m *model) done() bool { return m.stopped || m.infeasible }

// searchLimit returns the value of work at which a search that starts now must end.
func (m *model) searchLimit() int { return m.work + baseSearch + searchPerNonZero*m.a.NonZeros }

func (m *model) queueAll() {
	for i := range m.rows {
		m.rowQueue.push(int32(i))
	}
	for j := range m.cols {
		m.colQueue.push(int32(j))
	}
}

func (m *model) setBound(j int32, s side, v float64) {
	c := &m.cols[j]
	for _, e := range m.a.Cols[j] {
		m.rows[e.Index].move(e.Value, s, c.bound[s], v)
		m.rowQueue.push(e.Index)
	}
	c.bound[s] = v
	m.colQueue.push(j)
	m.spend(len(m.a.Cols[j]))
	m.changes++
}

// tighten moves a bound of column j inwards to v, but no further than the other bound, and reports
// whether that was a change. The caller has ruled out infeasibility.
func (m *model) tighten(j int32, s side, v float64) bool {
	b := m.cols[j].bound
	if v = b.clamp(v); equal(v, b[s]) {
		return false
	}
	if equal(v, b[s.other()]) {
		v = b[s.other()]
	}
	m.setBound(j, s, v)
	return true
}

func (m *model) setRowBounds(i int32, b interval) {
	r := &m.rows[i]
	r.bound, r.boundSize = b, max(r.boundSize, b.magnitude())
	m.rowQueue.push(i)
	m.changes++
}

// shiftRow adds v to both bounds of row i.
func (m *model) shiftRow(i int32, v float64) {
	r := &m.rows[i]
	r.boundSize += math.Abs(v)
	for _, s := range sides {
		if r.bound[s] += v; math.Abs(r.bound[s]) < min(roundoff*r.boundSize, negligible*r.unit) {
			r.bound[s] = 0
		}
	}
}

// setEntry changes the coefficient of column j in row i from old to a.
func (m *model) setEntry(i, j int32, old, a float64) {
	r := &m.rows[i]
	if old != 0 {
		r.count(old, m.cols[j].bound, -1)
	}
	if a != 0 {
		r.count(a, m.cols[j].bound, 1)
	}
	r.admit(a)
	m.spend(min(len(m.a.Rows[i]), len(m.a.Cols[j])))
	m.a.Set(i, j, a)
	m.rowQueue.push(i)
	m.colQueue.push(j)
}

// addEntry adds v to a coefficient. What cancellation leaves of one would be a false pivot, so it goes.
func (m *model) addEntry(i, j int32, v float64) {
	if old := m.a.At(i, j); equal(old, -v) {
		m.setEntry(i, j, old, 0)
	} else {
		m.setEntry(i, j, old, old+v)
	}
}

// addCost adds v to a cost. What cancellation leaves of one could make a false ray, so it goes.
func (m *model) addCost(j int32, v float64) {
	c := &m.cols[j]
	c.costSize += math.Abs(v)
	if c.cost += v; math.Abs(c.cost) <= drift*c.costSize {
		c.cost = 0
	}
	m.colQueue.push(j)
}

// removeRow returns the row's entries, which stay valid. Unless a record says otherwise, postsolve
// makes the row basic.
func (m *model) removeRow(i int32) []entry {
	entries := m.a.TakeRow(i)
	for _, e := range entries {
		m.colQueue.push(e.Index)
	}
	m.rows[i].gone = true
	m.spend(len(entries))
	m.changes++
	return entries
}

// removeColumn returns the column's entries, which stay valid.
func (m *model) removeColumn(j int32) []entry {
	entries, c := m.a.TakeCol(j), &m.cols[j]
	for _, e := range entries {
		m.rows[e.Index].count(e.Value, c.bound, -1)
		m.rowQueue.push(e.Index)
	}
	c.gone = true
	m.spend(len(entries))
	m.changes++
	return entries
}

// queue is a set of indices that is worked off in batches, so that a long row is visited once for many
// changes to its columns.
type queue struct {
	waiting, spare []int32
	holds          []bool
}

func newQueue(n int) queue { return queue{waiting: make([]int32, 0, n), holds: make([]bool, n)} }

func (q *queue) push(i int32) {
	if !q.holds[i] {
		q.holds[i], q.waiting = true, append(q.waiting, i)
	}
}

// drain visits what waits now. What is pushed meanwhile waits for the next call, unless its turn is still to come.
func (q *queue) drain(visit func(int32)) {
	batch := q.waiting
	q.waiting = q.spare[:0]
	for _, i := range batch {
		q.holds[i] = false
		visit(i)
	}
	q.spare = batch
}
