package linear

import (
	"math"

	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// The certificate is a hundred times stricter than the simplex, or more, so that whatever is in doubt goes to the simplex.
const (
	// rowSlack is by how much a row may be missed. It shrinks with a row whose coefficients are all below 1.
	rowSlack = 1e-9
	// costSlack is by how much a reduced cost may be wrong. It shrinks with costs that are all below 1.
	costSlack = 1e-11
	// rounding is the share of a sum's terms that is allowed on top of either.
	rounding = 1e-13
	// gapSlack is the share of the objective that all those errors together may be worth.
	gapSlack = 1e-10
	// noBound is where the simplex takes a bound for missing, so that nothing can rest on it.
	noBound = 1e20
)

// vertex is a basic solution that claims to be optimal.
type vertex struct {
	x, duals []float64
	basis    *simplex.Basis
}

// certify checks the conditions of optimality on p, without a factorisation, and returns the reduced costs if
// they hold. It first moves the values into their bounds and gives the duals their signs, so that any error
// shows in a row or a reduced cost, at the size that the matrix gives it.
func (v *vertex) certify(p *milp.Problem) (reducedCosts []float64, ok bool) {
	for j, status := range v.basis.Cols {
		if v.x[j] = place(v.x[j], p.ColLower[j], p.ColUpper[j], status); math.Abs(v.x[j]) >= noBound || p.ColLower[j] > p.ColUpper[j] {
			return nil, false
		}
	}
	for i, status := range v.basis.Rows {
		v.duals[i] = suited(v.duals[i], p.Sense, p.RowLower[i], p.RowUpper[i], status)
	}
	rowGap, ok := v.checkRows(p)
	if !ok {
		return nil, false
	}
	reducedCosts, columnGap, ok := v.checkColumns(p)
	return reducedCosts, ok && rowGap+columnGap <= gapSlack*math.Abs(p.Objective(v.x)-p.Offset)
}

// place returns the bound that the status names, or else the point within the bounds that is nearest to x.
func place(x, lower, upper float64, status simplex.VarStatus) float64 {
	switch status {
	case simplex.AtLower:
		return lower + 0 // adding 0 turns -0 into 0
	case simplex.AtUpper:
		return upper + 0
	default:
		return min(max(x, lower), upper) + 0
	}
}

// suited returns a dual or a reduced cost if the status allows its sign, and otherwise 0.
func suited(multiplier float64, sense milp.Sense, lower, upper float64, status simplex.VarStatus) float64 {
	pressure := sense.Sign() * multiplier
	if status == simplex.Basic || status == simplex.Free ||
		lower < upper && (status == simplex.AtLower && pressure < 0 || status == simplex.AtUpper && pressure > 0) {
		return 0
	}
	return multiplier + 0
}

// checkRows reports whether each row is met, and is at its bound if it is nonbasic. The gap is what the misses are worth.
func (v *vertex) checkRows(p *milp.Problem) (gap float64, ok bool) {
	rows := make([]struct{ activity, size, largest float64 }, len(p.RowLower))
	for j, x := range v.x {
		index, value := p.A.Column(j)
		for k, i := range index {
			r := &rows[i]
			r.activity, r.size, r.largest = r.activity+value[k]*x, r.size+math.Abs(value[k]*x), max(r.largest, math.Abs(value[k]))
		}
	}
	for i, r := range rows {
		miss := math.Abs(r.activity - place(r.activity, p.RowLower[i], p.RowUpper[i], v.basis.Rows[i]))
		if !(miss <= rowSlack*min(1, r.largest)+rounding*r.size) || r.size >= noBound || p.RowLower[i] > p.RowUpper[i] {
			return 0, false
		}
		gap += miss * math.Abs(v.duals[i])
	}
	return gap, true
}

// checkColumns reports whether each reduced cost suits its column's status. The gap is what the errors could gain: over the
// whole way to a finite bound, and otherwise over a way as long as the value.
func (v *vertex) checkColumns(p *milp.Problem) (reducedCosts []float64, gap float64, ok bool) {
	largest := 0.0
	for _, cost := range p.Cost {
		largest = max(largest, math.Abs(cost))
	}
	reducedCosts = make([]float64, len(p.Cost))
	for j, d := range p.Cost {
		size := math.Abs(d)
		index, value := p.A.Column(j)
		for k, i := range index {
			d, size = d-value[k]*v.duals[i], size+math.Abs(value[k]*v.duals[i])
		}
		reducedCosts[j] = suited(d, p.Sense, p.ColLower[j], p.ColUpper[j], v.basis.Cols[j])
		wrong, way := math.Abs(d-reducedCosts[j]), v.x[j]-p.ColLower[j]
		if !(wrong <= costSlack*min(1, largest)+rounding*size) {
			return nil, 0, false
		}
		if p.Sense.Sign()*d < 0 {
			way = p.ColUpper[j] - v.x[j]
		}
		if math.IsInf(way, 1) {
			way = math.Abs(v.x[j])
		}
		gap += wrong * way
	}
	return reducedCosts, gap, true
}
