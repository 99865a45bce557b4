package presolve

// Substitution: an equation gives one of its columns in terms of the others, and both leave the problem.
// That needs the column's bounds to be implied by the rows, or, in a doubleton, to pass to the other column.

import (
	"cmp"
	"math"
	"slices"
)

// eliminate replaces column j everywhere by (value − Σ others)/pivot, and returns the record of it.
func (m *model) eliminate(j int32, pivot, value float64, others []entry) *substitution {
	cost := m.cols[j].cost
	s := &substitution{col: j, pivot: pivot, value: value, cost: cost, others: others, column: m.removeColumn(j)}
	for _, target := range s.column {
		factor := target.Value / pivot
		for _, e := range others {
			m.addEntry(target.Index, e.Index, -factor*e.Value)
		}
		m.shiftRow(target.Index, -factor*value)
	}
	if factor := cost / pivot; factor != 0 {
		m.offset += factor * value
		for _, e := range others {
			m.addCost(e.Index, -factor*e.Value)
		}
	}
	m.undo = append(m.undo, s)
	return s
}

// substitute eliminates column j by side s of the row of its entry pivot. That side holds with equality at an optimum.
func (m *model) substitute(j int32, pivot entry, s side) {
	i := pivot.Index
	bound, others := m.rows[i].bound, m.othersInRow(i, j)
	m.removeRow(i)
	record := m.eliminate(j, pivot.Value, bound[s], others)
	record.row, record.side, record.either = i, s, bound.isPoint()
}

type substitution struct {
	row, col           int32
	side               side
	either             bool // the row was an equation, so its dual picks the side
	pivot, value, cost float64
	others, column     []entry
}

// undo makes the column basic. The row takes the dual that prices it out, which leaves every other
// reduced cost as it is.
func (s *substitution) undo(p *point) {
	if p.x[s.col] = (s.value - dot(s.others, p.x)) / s.pivot; p.isInteger(s.col) {
		p.x[s.col] = math.Round(p.x[s.col])
	}
	if !p.hasDuals() {
		return
	}
	p.dual[s.row] = (s.cost - dot(s.column, p.dual)) / s.pivot
	p.colStatus[s.col], p.rowStatus[s.row] = basic, at(s.side)
	if s.either {
		p.rowStatus[s.row] = pressed(p.dual[s.row])
	}
}

// givesInteger reports whether row i, when it equals value, makes column j with coefficient a an
// integer as soon as the other columns are.
func (m *model) givesInteger(i, j int32, a, value float64) bool {
	if !integral(value / a) {
		return false
	}
	for _, e := range m.a.Rows[i] {
		m.spend(0)
		if e.Index != j && (!m.cols[e.Index].integer || !integral(e.Value/a)) {
			return false
		}
	}
	return true
}

// canPivot reports whether side s of a row may be solved for column j, whose entry there is e.
func (m *model) canPivot(j int32, e entry, s side) bool {
	r := &m.rows[e.Index]
	return math.Abs(e.Value) >= leastPivot*r.largest && math.Abs(r.bound[s]) < hugeBound &&
		(!m.cols[j].integer || m.givesInteger(e.Index, j, e.Value, r.bound[s]))
}

// tightRow finds the one row that stops column j from moving the way that its cost prefers. If the
// column's own bound does not stop it first, some optimum has that row at the side returned.
func (m *model) tightRow(j int32) (lock entry, rowSide side, found bool) {
	for _, s := range sides {
		if s.sign()*m.cols[j].cost > 0 {
			continue
		}
		if count, lock := m.locks(j, s); count == 1 {
			return lock, s.times(lock.Value), true
		}
	}
	return entry{}, lower, false
}

// substituteDoubleton eliminates one column of row i if that is an equation in two columns.
func (m *model) substituteDoubleton(i int32) {
	r := &m.rows[i]
	if !r.bound.isPoint() {
		return
	}
	out, kept := m.a.Rows[i][0], m.a.Rows[i][1]
	// The shorter column is less work to move, unless its coefficient is much the smaller.
	if len(m.a.Cols[out.Index]) > len(m.a.Cols[kept.Index]) {
		out, kept = kept, out
	}
	if math.Abs(out.Value) < stablePivot*math.Abs(kept.Value) {
		out, kept = kept, out
	}
	for range 2 {
		if pivot := (entry{Index: i, Value: out.Value}); m.canPivot(out.Index, pivot, lower) && m.passBounds(i, out, kept) {
			m.substitute(out.Index, pivot, lower)
			return
		}
		out, kept = kept, out
	}
}

// passBounds gives column kept the bounds that column out puts on it through the doubleton equation i,
// and reports whether it could.
func (m *model) passBounds(i int32, out, kept entry) bool {
	r, c := &m.rows[i], &m.cols[kept.Index]
	ratio := -out.Value / kept.Value
	base := r.bound[lower] / kept.Value
	b := m.cols[out.Index].bound.times(ratio).plus(interval{base, base})
	if c.integer {
		for _, s := range sides {
			b[s] = roundInwards(s, b[s], forgivable*min(1, math.Abs(ratio))+drift*math.Abs(base))
		}
		if max(b[lower], c.bound[lower]) > min(b[upper], c.bound[upper]) {
			return false
		}
	}
	record := &passedBounds{row: i, out: out, kept: kept}
	for _, s := range sides {
		record.tightened[s] = m.tighten(kept.Index, s, b[s])
	}
	m.recordDual(record)
	return true
}

type passedBounds struct {
	row       int32
	out, kept entry
	tightened [2]bool
}

// undo swaps the two columns in the basis if the kept one rests on a bound that is really the other's.
func (b *passedBounds) undo(p *point) {
	if s, rests := p.colStatus[b.kept.Index].side(); rests && b.tightened[s] {
		p.priceOut(b.row, []entry{b.out, b.kept}, b.kept)
		p.colStatus[b.out.Index] = at(s.times(-b.out.Value / b.kept.Value))
		p.rowStatus[b.row] = pressed(p.dual[b.row])
	}
}

// substituteFreeColumns eliminates columns whose bounds are implied, shortest first, where that adds few non-zeros.
func (m *model) substituteFreeColumns() {
	var free []int32
	for j := range int32(len(m.cols)) {
		if len(m.a.Cols[j]) > 1 && m.isFree(j) {
			free = append(free, j)
		}
	}
	slices.SortStableFunc(free, func(j, k int32) int { return cmp.Compare(len(m.a.Cols[j]), len(m.a.Cols[k])) })
	inColumn := make([]bool, len(m.rows))
	for _, j := range free {
		if m.done() {
			return
		}
		// An earlier substitution may have used up the bound that implied this one's.
		if pivot, s, found := m.choosePivot(j, inColumn); found && m.isFree(j) {
			m.substitute(j, pivot, s)
		}
	}
}

func (m *model) isFree(j int32) bool { return m.isImplied(j, lower) && m.isImplied(j, upper) }

// choosePivot returns column j's stable pivot with the least fill. inColumn is scratch, false throughout.
func (m *model) choosePivot(j int32, inColumn []bool) (pivot entry, rowSide side, found bool) {
	largest := 0.0
	for _, e := range m.a.Cols[j] {
		inColumn[e.Index], largest = true, max(largest, math.Abs(e.Value))
	}
	lock, lockSide, locked := m.tightRow(j)
	least := maxFill + 1
	for _, e := range m.a.Cols[j] {
		r, s := &m.rows[e.Index], lower
		if locked && e.Index == lock.Index {
			s = lockSide
		} else if !r.bound.isPoint() {
			continue
		}
		if math.Abs(e.Value) < stablePivot*min(largest, r.largest) || len(m.a.Rows[e.Index]) > longRow {
			continue
		}
		if fill := m.fill(e.Index, j, inColumn, least); fill < least && m.canPivot(j, e, s) {
			least, pivot, rowSide, found = fill, e, s, true
		}
	}
	for _, e := range m.a.Cols[j] {
		inColumn[e.Index] = false
	}
	return pivot, rowSide, found
}

// fill returns the net number of non-zeros that pivoting on row i and column j adds, or at least limit.
func (m *model) fill(i, j int32, inColumn []bool, limit int) int {
	height := len(m.a.Cols[j])
	fill := 1 - height - len(m.a.Rows[i])
	for _, e := range m.a.Rows[i] {
		fill += height
		for _, f := range m.a.Cols[e.Index] {
			if inColumn[f.Index] {
				fill--
			}
		}
		if m.spend(len(m.a.Cols[e.Index])); fill >= limit {
			break
		}
	}
	return fill
}
