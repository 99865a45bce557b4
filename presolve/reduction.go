package presolve

import (
	"math"
	"slices"

	"github.com/hess-solver/hess/milp"
)

// Reduction is a reduced problem and the way back from it. Its methods may be called at the same time.
type Reduction struct {
	// Problem has the sense and the optimum of the original. It may have no rows and no columns, and it
	// may mark columns as integers that were only implied to be.
	Problem *milp.Problem
	// Infeasible is set if the original has been proven to have no solution. Problem is then the original.
	Infeasible bool

	original   *milp.Problem
	rows, cols []int
	undo       []record
}

// Columns returns the original index of each column of Problem. A column into which parallel ones were
// merged stands for their sum.
func (r *Reduction) Columns() []int { return slices.Clone(r.cols) }

// Primal turns a feasible point of Problem into one of the original, with the same objective.
// It rounds the integers first.
func (r *Reduction) Primal(x []float64) []float64 {
	p := r.start(x)
	r.unwind(p)
	return p.x
}

func (r *Reduction) start(x []float64) *point {
	p := &point{x: make([]float64, len(r.original.Cost)), integer: r.original.Integer}
	for k, j := range r.cols {
		if p.x[j] = x[k]; r.Problem.IsInteger(k) {
			p.x[j] = math.Round(x[k])
		}
	}
	return p
}

func (r *Reduction) unwind(p *point) {
	for _, record := range slices.Backward(r.undo) {
		record.undo(p)
	}
	for j := range p.x {
		if r.original.IsInteger(j) {
			p.x[j] = math.Round(p.x[j])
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
func (m *model) reduction(p *milp.Problem) *Reduction {
	sign := p.Sense.Sign()
	q := &milp.Problem{Name: p.Name, Sense: p.Sense, Offset: sign * m.offset}
	r := &Reduction{Problem: q, original: p, undo: m.undo}
	for j := range m.cols {
		if !m.cols[j].gone {
			r.cols = append(r.cols, j)
		}
	}
	for i := range m.rows {
		if !m.rows[i].gone {
			r.rows = append(r.rows, i)
		}
	}
	q.Cost = gather(r.cols, func(j int) float64 { return sign*m.cols[j].cost + 0 })
	q.ColLower = gather(r.cols, func(j int) float64 { return m.cols[j].bound[lower] })
	q.ColUpper = gather(r.cols, func(j int) float64 { return m.cols[j].bound[upper] })
	q.RowLower = gather(r.rows, func(i int) float64 { return m.rows[i].bound[lower] })
	q.RowUpper = gather(r.rows, func(i int) float64 { return m.rows[i].bound[upper] })
	if m.mixed {
		q.Integer = gather(r.cols, func(j int) bool { return m.cols[j].integer })
	}
	if p.ColNames != nil {
		q.ColNames = gather(r.cols, p.ColName)
	}
	if p.RowNames != nil {
		q.RowNames = gather(r.rows, p.RowName)
	}
	q.A = m.a.Compress(r.rows, r.cols)
	return r
}

func gather[T any](indices []int, get func(int) T) []T {
	out := make([]T, len(indices))
	for k, i := range indices {
		out[k] = get(i)
	}
	return out
}
