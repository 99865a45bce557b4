package presolve

import "github.com/hess-solver/hess/simplex"

// Dual turns an optimal basic solution of Problem into one of the original, which must be an LP. duals and
// basis are as package simplex gives them; all three arguments may be nil if Problem is empty.
func (r *Reduction) Dual(x, duals []float64, basis *simplex.Basis) (x0, duals0 []float64, basis0 *simplex.Basis) {
	rows, cols := r.original.Dims()
	q, sign := r.Problem, r.Problem.Sense.Sign()
	p := r.start(x)
	p.dual, p.reducedCost = make([]float64, rows), make([]float64, cols)
	p.rowStatus, p.colStatus = make([]status, rows), make([]status, cols)
	for k, i := range r.rows {
		p.dual[i] = sign * duals[k]
		p.rowStatus[i] = statusFrom(basis.Rows[k], interval{q.RowLower[k], q.RowUpper[k]}, p.dual[i])
	}
	for k, j := range r.cols {
		cost := q.Cost[k]
		index, value := q.A.Column(k)
		for n, i := range index {
			cost -= value[n] * duals[i]
		}
		p.reducedCost[j] = sign * cost
		p.colStatus[j] = statusFrom(basis.Cols[k], interval{q.ColLower[k], q.ColUpper[k]}, p.reducedCost[j])
	}
	r.unwind(p)
	for i := range p.dual {
		p.dual[i] = sign*p.dual[i] + 0 // + 0 turns -0 into 0
	}
	return p.x, p.dual, &simplex.Basis{Cols: simplexStatuses(p.colStatus), Rows: simplexStatuses(p.rowStatus)}
}

func statusFrom(s simplex.VarStatus, b interval, multiplier float64) status {
	switch {
	case s == simplex.Basic:
		return basic
	case b.isPoint():
		return pressed(multiplier)
	case b.has(upper) && (s == simplex.AtUpper || !b.has(lower)):
		return atUpper
	case b.has(lower):
		return atLower
	}
	return atZero
}

func simplexStatuses(statuses []status) []simplex.VarStatus {
	names := [...]simplex.VarStatus{basic: simplex.Basic, atLower: simplex.AtLower, atUpper: simplex.AtUpper, atZero: simplex.Free}
	out := make([]simplex.VarStatus, len(statuses))
	for k, s := range statuses {
		out[k] = names[s]
	}
	return out
}
