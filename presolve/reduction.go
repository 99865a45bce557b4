package presolve

import (
	"math"
	"slices"

	"github.com/hess-solver/hess/internal/renumber"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/presolve/internal/reduced"
	"github.com/hess-solver/hess/simplex"
)

// Reduction is a reduced problem and the way back from it. Its methods may be called at the same time.
type Reduction struct {
	// Problem has the sense and the optimum of the original. It may have no rows and no columns, and it
	// may mark columns as integers that were only implied to be. It keeps the logical constraints, and all their columns.
	Problem *milp.Problem
	// Infeasible is set if the original has been proven to have no solution. Problem is then the original.
	Infeasible bool

	original   *milp.Problem
	rows, cols []int
	undo       []reduced.Record
}

// Columns returns the original index of each column of Problem. A column into which parallel ones were
// merged stands for their sum.
func (r *Reduction) Columns() []int { return slices.Clone(r.cols) }

// Primal turns a feasible point of Problem into one of the original, with the same objective.
// It rounds the integers first.
func (r *Reduction) Primal(x []float64) []float64 {
	p := r.start(x)
	r.postsolve(p)
	return p.X
}

// Dual turns an optimal basic solution of Problem into one of the original, which must be an LP without logical
// constraints. duals and basis are as package simplex gives them; all three arguments may be nil if Problem is empty.
func (r *Reduction) Dual(x, duals []float64, basis *simplex.Basis) (x0, duals0 []float64, basis0 *simplex.Basis) {
	rows, cols := r.original.Dims()
	q, sign := r.Problem, r.Problem.Sense.Sign()
	p := r.start(x)
	p.Dual, p.ReducedCost = make([]float64, rows), make([]float64, cols)
	p.RowStatus, p.ColStatus = make([]reduced.Status, rows), make([]reduced.Status, cols)
	for k, i := range r.rows {
		p.Dual[i] = sign * duals[k]
		p.RowStatus[i] = statusFrom(basis.Rows[k], interval{q.RowLower[k], q.RowUpper[k]}, p.Dual[i])
	}
	for k, j := range r.cols {
		cost := q.Cost[k]
		index, value := q.A.Column(k)
		for n, i := range index {
			cost -= value[n] * duals[i]
		}
		p.ReducedCost[j] = sign * cost
		p.ColStatus[j] = statusFrom(basis.Cols[k], interval{q.ColLower[k], q.ColUpper[k]}, p.ReducedCost[j])
	}
	r.postsolve(p)
	for i := range p.Dual {
		p.Dual[i] = sign*p.Dual[i] + 0 // + 0 turns -0 into 0
	}
	return p.X, p.Dual, &simplex.Basis{Cols: simplexStatuses(p.ColStatus), Rows: simplexStatuses(p.RowStatus)}
}

func statusFrom(s simplex.VarStatus, b interval, multiplier float64) reduced.Status {
	switch {
	case s == simplex.Basic:
		return reduced.Basic
	case b.IsPoint():
		return reduced.ActiveBound(multiplier)
	case b.Has(upper) && (s == simplex.AtUpper || !b.Has(lower)):
		return reduced.AtUpper
	case b.Has(lower):
		return reduced.AtLower
	}
	return reduced.AtZero
}

func simplexStatuses(statuses []reduced.Status) []simplex.VarStatus {
	names := [...]simplex.VarStatus{reduced.Basic: simplex.Basic, reduced.AtLower: simplex.AtLower, reduced.AtUpper: simplex.AtUpper, reduced.AtZero: simplex.Free}
	out := make([]simplex.VarStatus, len(statuses))
	for k, s := range statuses {
		out[k] = names[s]
	}
	return out
}

func (r *Reduction) start(x []float64) *reduced.Point {
	p := &reduced.Point{X: make([]float64, len(r.original.Cost)), Integer: r.original.Integer}
	for k, j := range r.cols {
		if p.X[j] = x[k]; r.Problem.IsInteger(k) {
			p.X[j] = math.Round(x[k])
		}
	}
	return p
}

func (r *Reduction) postsolve(p *reduced.Point) {
	for _, record := range slices.Backward(r.undo) {
		record.Undo(p)
	}
	for j := range p.X {
		if r.original.IsInteger(j) {
			p.X[j] = math.Round(p.X[j])
		}
	}
}

// unreduced returns the Reduction that changes nothing.
func unreduced(p *milp.Problem) *Reduction {
	r := &Reduction{Problem: p, original: p}
	for i := range p.RowLower {
		r.rows = append(r.rows, i)
	}
	for j := range p.Cost {
		r.cols = append(r.cols, j)
	}
	return r
}

// reduction writes out what is left of p.
func (m *reducer) reduction(p *milp.Problem) *Reduction {
	sign := p.Sense.Sign()
	q := &milp.Problem{Name: p.Name, Sense: p.Sense, Offset: sign * m.Offset}
	r := &Reduction{Problem: q, original: p, undo: m.Undo}
	for j := range m.Cols {
		if !m.Cols[j].Removed || m.Cols[j].Protected {
			r.cols = append(r.cols, j)
		}
	}
	for i := range m.Rows {
		if !m.Rows[i].Removed {
			r.rows = append(r.rows, i)
		}
	}
	q.Cost = gather(r.cols, func(j int) float64 { return sign*m.Cols[j].Cost + 0 })
	q.ColLower = gather(r.cols, func(j int) float64 { return m.Cols[j].Bound[lower] })
	q.ColUpper = gather(r.cols, func(j int) float64 { return m.Cols[j].Bound[upper] })
	q.RowLower = gather(r.rows, func(i int) float64 { return m.Rows[i].Bound[lower] })
	q.RowUpper = gather(r.rows, func(i int) float64 { return m.Rows[i].Bound[upper] })
	if m.Mixed {
		q.Integer = gather(r.cols, func(j int) bool { return m.Cols[j].Integer })
	}
	if p.ColNames != nil {
		q.ColNames = gather(r.cols, p.ColName)
	}
	if p.RowNames != nil {
		q.RowNames = gather(r.rows, p.RowName)
	}
	q.A = m.A.Compress(r.rows, r.cols)
	q.Indicators, q.OrderedSets, q.SemiContinuous = p.Indicators, p.OrderedSets, p.SemiContinuous
	renumber.Logical(q, func(v milp.Var) milp.Var {
		k, _ := slices.BinarySearch(r.cols, int(v))
		return milp.Var(k)
	})
	return r
}

func gather[T any](indices []int, get func(int) T) []T {
	out := make([]T, len(indices))
	for k, i := range indices {
		out[k] = get(i)
	}
	return out
}
