package presolve

// Substitution (Achterberg and others, "Presolve reductions in mixed integer programming", 2020).
// An equation gives x_j = (b − Σ_{k≠j} a_k·x_k)/a_j, and both leave the problem. That needs the bounds of x_j to be
// implied by the rows, or, in a doubleton, to pass to the other column.

import (
	"cmp"
	"math"
	"slices"

	"github.com/hess-solver/hess/presolve/internal/reduced"
)

// eliminate replaces column j everywhere by (value − Σ others)/pivot, and returns the record of it.
func (m *reducer) eliminate(j int32, pivot, value float64, others []entry) *substitution {
	cost := m.Cols[j].Cost
	s := &substitution{col: j, pivot: pivot, value: value, cost: cost, others: others, column: m.RemoveColumn(j)}
	for _, target := range s.column {
		factor := target.Value / pivot
		for _, e := range others {
			m.AddEntry(target.Index, e.Index, -factor*e.Value)
		}
		m.ShiftRow(target.Index, -factor*value)
	}
	if factor := cost / pivot; factor != 0 {
		m.Offset += factor * value
		for _, e := range others {
			m.AddCost(e.Index, -factor*e.Value)
		}
	}
	m.Undo = append(m.Undo, s)
	return s
}

// substitute eliminates column j by side s of the row of its entry pivot. That side holds with equality at an optimum.
func (m *reducer) substitute(j int32, pivot entry, s side) {
	i := pivot.Index
	bound, others := m.Rows[i].Bound, m.othersInRow(i, j)
	m.RemoveRow(i)
	record := m.eliminate(j, pivot.Value, bound[s], others)
	record.row, record.side, record.either = i, s, bound.IsPoint()
}

// othersInRow returns a copy of row i without column j.
func (m *reducer) othersInRow(i, j int32) []entry {
	m.AddWork(len(m.A.Rows[i]))
	return slices.DeleteFunc(slices.Clone(m.A.Rows[i]), func(e entry) bool { return e.Index == j })
}

type substitution struct {
	row, col           int32
	side               side
	either             bool // the row was an equation, so its dual picks the side
	pivot, value, cost float64
	others, column     []entry
}

// Undo makes the column basic. The row takes the dual that prices it out, which leaves every other
// reduced cost as it is.
func (s *substitution) Undo(p *reduced.Point) {
	if p.X[s.col] = (s.value - reduced.Dot(s.others, p.X)) / s.pivot; p.IsInteger(s.col) {
		p.X[s.col] = math.Round(p.X[s.col])
	}
	if !p.HasDuals() {
		return
	}
	p.Dual[s.row] = (s.cost - reduced.Dot(s.column, p.Dual)) / s.pivot
	p.ColStatus[s.col], p.RowStatus[s.row] = reduced.Basic, reduced.At(s.side)
	if s.either {
		p.RowStatus[s.row] = reduced.ActiveBound(p.Dual[s.row])
	}
}

// givesInteger reports whether row i, when it equals value, makes column j with coefficient a an
// integer as soon as the other columns are.
func (m *reducer) givesInteger(i, j int32, a, value float64) bool {
	if !reduced.Integral(value / a) {
		return false
	}
	for _, e := range m.A.Rows[i] {
		m.AddWork(0)
		if e.Index != j && (!m.Cols[e.Index].Integer || !reduced.Integral(e.Value/a)) {
			return false
		}
	}
	return true
}

// canPivot reports whether side s of a row may be solved for column j, whose entry there is e.
func (m *reducer) canPivot(j int32, e entry, s side) bool {
	r := &m.Rows[e.Index]
	return !m.Cols[j].Protected && math.Abs(e.Value) >= reduced.LeastPivot*r.Largest && math.Abs(r.Bound[s]) < reduced.HugeBound &&
		(!m.Cols[j].Integer || m.givesInteger(e.Index, j, e.Value, r.Bound[s]))
}

// tightRow finds the one row that stops column j from moving the way that its cost prefers. If the
// column's own bound does not stop it first, some optimum has that row at the side returned.
func (m *reducer) tightRow(j int32) (lock entry, rowSide side, found bool) {
	for _, s := range reduced.Sides {
		if s.Sign()*m.Cols[j].Cost > 0 {
			continue
		}
		if count, lock := m.Locks(j, s); count == 1 {
			return lock, s.Times(lock.Value), true
		}
	}
	return entry{}, lower, false
}

// substituteDoubleton eliminates one column of row i if that is an equation in two columns.
func (m *reducer) substituteDoubleton(i int32) {
	r := &m.Rows[i]
	if !r.Bound.IsPoint() {
		return
	}
	out, kept := m.A.Rows[i][0], m.A.Rows[i][1]
	// The shorter column is less work to move, unless its coefficient is much the smaller.
	if len(m.A.Cols[out.Index]) > len(m.A.Cols[kept.Index]) {
		out, kept = kept, out
	}
	if math.Abs(out.Value) < reduced.StablePivot*math.Abs(kept.Value) {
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
func (m *reducer) passBounds(i int32, out, kept entry) bool {
	r, c := &m.Rows[i], &m.Cols[kept.Index]
	ratio := -out.Value / kept.Value
	base := r.Bound[lower] / kept.Value
	b := m.Cols[out.Index].Bound.Times(ratio).Plus(interval{base, base})
	if c.Integer {
		for _, s := range reduced.Sides {
			b[s] = reduced.RoundInwards(s, b[s], reduced.AcceptedViolation*min(1, math.Abs(ratio))+reduced.Drift*math.Abs(base))
		}
		if max(b[lower], c.Bound[lower]) > min(b[upper], c.Bound[upper]) {
			return false
		}
	}
	record := &passedBounds{row: i, out: out, kept: kept}
	for _, s := range reduced.Sides {
		record.tightened[s] = m.Tighten(kept.Index, s, b[s])
	}
	m.RecordDual(record)
	return true
}

type passedBounds struct {
	row       int32
	out, kept entry
	tightened [2]bool
}

// Undo swaps the two columns in the basis if the kept one rests on a bound that is really the other's.
func (b *passedBounds) Undo(p *reduced.Point) {
	if s, rests := p.ColStatus[b.kept.Index].Side(); rests && b.tightened[s] {
		p.PriceOut(b.row, []entry{b.out, b.kept}, b.kept)
		p.ColStatus[b.out.Index] = reduced.At(s.Times(-b.out.Value / b.kept.Value))
		p.RowStatus[b.row] = reduced.ActiveBound(p.Dual[b.row])
	}
}

// substituteFreeColumns eliminates columns whose bounds are implied, shortest first, where that adds few non-zeros.
func (m *reducer) substituteFreeColumns() {
	var free []int32
	for j := range int32(len(m.Cols)) {
		if len(m.A.Cols[j]) > 1 && !m.shapesCuts(j) && m.isFree(j) {
			free = append(free, j)
		}
	}
	slices.SortStableFunc(free, func(j, k int32) int { return cmp.Compare(len(m.A.Cols[j]), len(m.A.Cols[k])) })
	inColumn := make([]bool, len(m.Rows))
	for _, j := range free {
		if m.Done() {
			return
		}
		// An earlier substitution may have used up the bound that implied this one's.
		if pivot, s, found := m.choosePivot(j, inColumn); found && m.isFree(j) {
			m.substitute(j, pivot, s)
		}
	}
}

func (m *reducer) isFree(j int32) bool { return m.IsImplied(j, lower) && m.IsImplied(j, upper) }

// choosePivot returns column j's stable pivot with the least fill. inColumn is scratch, false throughout.
func (m *reducer) choosePivot(j int32, inColumn []bool) (pivot entry, rowSide side, found bool) {
	largest := 0.0
	for _, e := range m.A.Cols[j] {
		inColumn[e.Index], largest = true, max(largest, math.Abs(e.Value))
	}
	lock, lockSide, locked := m.tightRow(j)
	least := maxFill + 1
	for _, e := range m.A.Cols[j] {
		r, s := &m.Rows[e.Index], lower
		if locked && e.Index == lock.Index {
			s = lockSide
		} else if !r.Bound.IsPoint() {
			continue
		}
		if math.Abs(e.Value) < reduced.StablePivot*min(largest, r.Largest) || len(m.A.Rows[e.Index]) > longRow {
			continue
		}
		if fill := m.fill(e.Index, j, inColumn, least); fill < least && m.canPivot(j, e, s) {
			least, pivot, rowSide, found = fill, e, s, true
		}
	}
	for _, e := range m.A.Cols[j] {
		inColumn[e.Index] = false
	}
	return pivot, rowSide, found
}

// fill returns the net number of non-zeros that pivoting on row i and column j adds, or at least limit.
func (m *reducer) fill(i, j int32, inColumn []bool, limit int) int {
	height := len(m.A.Cols[j])
	fill := 1 - height - len(m.A.Rows[i])
	for _, e := range m.A.Rows[i] {
		fill += height
		for _, f := range m.A.Cols[e.Index] {
			if inColumn[f.Index] {
				fill--
			}
		}
		if m.AddWork(len(m.A.Cols[e.Index])); fill >= limit {
			break
		}
	}
	return fill
}

// shapesCuts reports whether a continuous column shares a short inequality with an integer, as a generator's output
// does with its status. Cuts are built on such rows, and would not recognise the sum that took the column's place.
// A small problem gains more from being smaller still.
func (m *reducer) shapesCuts(j int32) bool {
	const leastRows, shortRow = 1200, 6
	integer := func(e entry) bool { return m.Cols[e.Index].Integer }
	return len(m.Rows) >= leastRows && !m.Cols[j].Integer && slices.ContainsFunc(m.A.Cols[j], func(e entry) bool {
		row := m.A.Rows[e.Index]
		return len(row) <= shortRow && !m.Rows[e.Index].Bound.IsPoint() && slices.ContainsFunc(row, integer)
	})
}
