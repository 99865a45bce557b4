package bnb

// Row generation (Dantzig, Fulkerson and Johnson, 1954). A row whose slack is basic does nothing for an optimum, yet
// every pivot pays for it. Where most rows are of that kind, the simplex holds only those that have bound lately. Its
// optimum is a bound in any case, and the relaxation's own once it meets the other rows too. Until then, the rows
// that it breaks most are added.

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hess-solver/hess/internal/sparse"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// lazyRows says which of a problem's rows a simplex holds.
type lazyRows struct {
	p     *milp.Problem
	byRow *milp.Matrix
	norms []float64 // by row

	held    []int // the problem's row for each of the simplex's
	isHeld  []bool
	boundAt []int // by row: the number of optima when it was last in the way
	optima  int
	work    int

	// Scratch.
	values []float64 // by row
	broken []int
	basis  simplex.Basis
}

const (
	// rowWeight is the number of matrix entries that slow a pivot as much as one more row does.
	rowWeight = 4
	// leastSaving is the share of a pivot's cost that the root's slack rows must have. Below it, they come back too often.
	leastSaving = 0.75
	// Rows that have been slack at idleOptima leave again, once they have leastLaterSaving of that cost.
	idleOptima, leastLaterSaving = 10, 0.1
	// fewestAdded rows, and a fifth of those that are held, may be added at once.
	fewestAdded = 50
	// changeWork is what a change of rows takes for each entry of the simplex's matrix.
	changeWork = 30
)

// newLazyRows takes the slack rows out of lp, which holds p and has an optimal basis. It returns nil if they are too few.
func newLazyRows(p *milp.Problem, byRow *milp.Matrix, lp *simplex.Solver) *lazyRows {
	m := len(p.RowLower)
	l := &lazyRows{p: p, byRow: byRow, norms: make([]float64, m), isHeld: make([]bool, m), boundAt: make([]int, m), values: make([]float64, m)}
	lp.Basis(&l.basis)
	for i := range m {
		_, value := byRow.Column(i)
		l.held, l.isHeld[i], l.norms[i] = append(l.held, i), true, floats.Norm(value, 2)
	}
	if l.release(lp, 0, leastSaving); len(l.held) == m {
		return nil
	}
	return l
}

func (l *lazyRows) clone() *lazyRows {
	if l == nil {
		return nil
	}
	return &lazyRows{
		p: l.p, byRow: l.byRow, norms: l.norms, held: slices.Clone(l.held), isHeld: slices.Clone(l.isHeld),
		boundAt: slices.Clone(l.boundAt), optima: l.optima, values: make([]float64, len(l.values)),
	}
}

// release takes out the inequalities that are basic in l.basis and have been slack for so many optima, if they make up the
// given share of a pivot's cost.
func (l *lazyRows) release(lp *simplex.Solver, optima int, share float64) {
	drop, saved, total := make([]bool, len(l.held)), 0, len(l.p.Cost)
	for k, i := range l.held {
		weight := rowWeight + l.byRow.Start[i+1] - l.byRow.Start[i]
		total += weight
		if l.basis.Rows[k] == simplex.Basic && l.p.RowLower[i] < l.p.RowUpper[i] && l.optima-l.boundAt[i] >= optima {
			drop[k], saved = true, saved+weight
		}
	}
	if float64(saved) < share*float64(total) {
		return
	}
	for k, i := range l.held {
		l.isHeld[i] = !drop[k]
	}
	l.held = slices.DeleteFunc(l.held, func(i int) bool { return !l.isHeld[i] })
	_ = lp.DeleteRows(drop) // there is one mark for each row
	l.work += changeWork * (total - saved)
}

func (l *lazyRows) hold(lp *simplex.Solver, rows []int) {
	if len(rows) == 0 {
		return
	}
	added := make([]simplex.Row, len(rows))
	for k, i := range rows {
		index, value := l.byRow.Column(i)
		added[k] = simplex.Row{Index: index, Value: value, Lower: l.p.RowLower[i], Upper: l.p.RowUpper[i]}
		l.held, l.isHeld[i], l.boundAt[i] = append(l.held, i), true, l.optima
	}
	_ = lp.AddRows(added) // they are a valid problem's
	l.work += changeWork * (len(l.p.Cost) + len(l.held)*(rowWeight+len(l.p.A.Index)/len(l.isHeld)))
}

// extend adds the rows that may change how the simplex has just ended, and reports whether there were any.
func (l *lazyRows) extend(lp *simplex.Solver, status milp.Status) bool {
	l.broken = l.broken[:0]
	switch status {
	case milp.Optimal:
		l.findBroken(lp.X())
	case milp.Unbounded:
		for i, held := range l.isHeld {
			if !held {
				l.broken = append(l.broken, i)
			}
		}
	default:
	}
	l.hold(lp, l.broken)
	return len(l.broken) > 0
}

// findBroken lists the missing rows that x is furthest from.
func (l *lazyRows) findBroken(x []float64) {
	const tolerance = 1e-9
	distance := l.values
	clear(distance)
	for j, v := range x {
		if v != 0 {
			index, value := l.p.A.Column(j)
			for k, i := range index {
				distance[i] += v * value[k]
			}
			l.work += len(index)
		}
	}
	for i, activity := range distance {
		if miss := max(l.p.RowLower[i]-activity, activity-l.p.RowUpper[i]); miss > tolerance && !l.isHeld[i] {
			distance[i], l.broken = miss/l.norms[i], append(l.broken, i)
		}
	}
	if most := fewestAdded + len(l.held)/5; len(l.broken) > most {
		slices.SortFunc(l.broken, func(i, k int) int { return cmp.Or(cmp.Compare(distance[k], distance[i]), i-k) })
		l.broken = l.broken[:most]
	}
}

// readBasis stores lp's basis in b, with all the problem's rows.
func (l *lazyRows) readBasis(lp *simplex.Solver, b *simplex.Basis) {
	lp.Basis(&l.basis)
	b.Cols, b.Rows = append(b.Cols[:0], l.basis.Cols...), sparse.Resized(b.Rows, len(l.isHeld))
	sparse.Fill(b.Rows, simplex.Basic)
	l.optima++
	for k, i := range l.held {
		if b.Rows[i] = l.basis.Rows[k]; b.Rows[i] != simplex.Basic {
			l.boundAt[i] = l.optima
		}
	}
}

// setBasis gives lp the basis b of the whole problem. It needs new factors anyway, so this is when idle rows leave.
func (l *lazyRows) setBasis(lp *simplex.Solver, b *simplex.Basis) error {
	l.broken = l.broken[:0]
	for i, status := range b.Rows {
		if status != simplex.Basic && !l.isHeld[i] {
			l.broken = append(l.broken, i)
		}
	}
	l.hold(lp, l.broken)
	l.basis.Cols, l.basis.Rows = append(l.basis.Cols[:0], b.Cols...), l.basis.Rows[:0]
	for _, i := range l.held {
		l.basis.Rows = append(l.basis.Rows, b.Rows[i])
	}
	err := lp.SetBasis(&l.basis)
	l.release(lp, idleOptima, leastLaterSaving)
	return err
}

// byProblemRow returns the simplex's multipliers y for all the problem's rows. The next call reuses the slice.
func (l *lazyRows) byProblemRow(y []float64) []float64 {
	if l == nil || y == nil {
		return y
	}
	clear(l.values)
	for k, i := range l.held {
		l.values[i] = y[k]
	}
	return l.values
}
