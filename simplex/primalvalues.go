package simplex

// The basic solution: B·x_B = −N·x_N. When variable q moves by θ, x_B becomes x_B − θ·B⁻¹a_q.

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/hess-solver/hess/internal/sparse"
)

// primalValues are the basic variables' values, by position. If known is set, they solve the equations once
// moves is applied, and infeasible lists every position that is outside its bounds and some that no longer
// are. Only within the dual iterations may steepestEdge shorten that list.
type primalValues struct {
	basics      []basic
	infeasible  []int32
	listed      []uint8 // 1 for the positions in infeasible
	usualWeight float64 // a running geometric mean of what unknown weights have turned out to be
	known       bool
	verified    bool          // the values are as accurate as they can be made
	moves       sparse.Vector // N times the nonbasic variables' moves that are yet to be applied

	lp      *scaledLP
	tol     *tolerances
	bounds  *workingBounds
	costs   *workingCosts
	basis   *basisState
	factors *factorisation
	spare   *sparse.Vector
}

// basic is what the loops over a column need to know of one basic variable.
type basic struct {
	x              float64
	floor, ceiling float64 // the bounds, widened by the tolerance
	weight         float64 // the squared norm of this row of B⁻¹; NaN until the row is chosen
}

// gap is positive if the variable is infeasible.
func (b *basic) gap() float64 { return -min(b.x-b.floor, b.ceiling-b.x) }

// compute solves B·x = −N·x for the basic values.
func (pv *primalValues) compute() {
	v := pv.spare
	v.Clear()
	pv.addNonbasic(v.Value)
	v.Reindex()
	pv.factors.Solve(v)
	pv.infeasible = pv.infeasible[:0]
	clear(pv.listed)
	for position, x := range v.Value {
		pv.basics[position].x = -x
		pv.readBounds(position)
	}
	pv.known = true
}

// addNonbasic adds N·x to sum.
func (pv *primalValues) addNonbasic(sum []float64) {
	for j, x := range pv.basis.x {
		if x != 0 {
			sparse.AddScaled(sum, x, pv.lp.a.Column(j))
		}
	}
}

// value returns the value of any variable.
func (pv *primalValues) value(j int) float64 {
	if pv.basis.status[j] == Basic {
		return pv.basics[pv.basis.position[j]].x
	}
	return pv.basis.x[j]
}

// readBounds takes a basic variable's working bounds, and lists it if it is infeasible.
func (pv *primalValues) readBounds(position int) {
	j, b := pv.basis.head[position], &pv.basics[position]
	lower, upper, tolerance := pv.bounds.lower[j], pv.bounds.upper[j], pv.tol.primal[j]
	b.floor, b.ceiling = lower-tolerance-roundingShare*math.Abs(lower), upper+tolerance+roundingShare*math.Abs(upper)
	pv.listIfInfeasible(position)
}

// listIfInfeasible lists a position if it is infeasible.
func (pv *primalValues) listIfInfeasible(position int) {
	if b := &pv.basics[position]; (b.x < b.floor || b.x > b.ceiling) && pv.listed[position] == 0 {
		pv.listed[position], pv.infeasible = 1, append(pv.infeasible, int32(position))
	}
}

func (pv *primalValues) isFeasible() bool {
	for _, position := range pv.infeasible {
		if b := &pv.basics[position]; b.x < b.floor || b.x > b.ceiling {
			return false
		}
	}
	return true
}

// update subtracts step times v from the basic values.
func (pv *primalValues) update(step float64, v *sparse.Vector) {
	value := v.Value
	basics, listed := pv.basics[:len(value)], pv.listed[:len(value)]
	infeasible, n := pv.infeasible[:cap(pv.infeasible)], len(pv.infeasible)
	for _, position := range v.Index {
		b := &basics[position]
		x := b.x - step*value[position]
		b.x = x
		outside := uint8(sparse.Count(x < b.floor) | sparse.Count(x > b.ceiling))
		infeasible[n] = position
		n += int(outside &^ listed[position])
		listed[position] |= outside
	}
	pv.infeasible = infeasible[:n]
}

// flip moves boxed variable j to its other bound, adds the effect to moves, and returns the distance.
func (pv *primalValues) flip(j int) float64 {
	old := pv.basis.x[j]
	pv.basis.journal.touched.add(j)
	if pv.basis.status[j] == AtLower {
		pv.basis.status[j], pv.basis.x[j], pv.basis.move[j] = AtUpper, pv.bounds.upper[j], -1
	} else {
		pv.basis.status[j], pv.basis.x[j], pv.basis.move[j] = AtLower, pv.bounds.lower[j], 1
	}
	pv.moves.AddScaled(pv.basis.x[j]-old, pv.lp.a.Column(j))
	return pv.basis.x[j] - old
}

// applyMoves passes the nonbasic variables' moves on to the basic ones.
func (pv *primalValues) applyMoves() {
	if len(pv.moves.Index) > 0 {
		pv.factors.Solve(&pv.moves)
		pv.update(1, &pv.moves)
		pv.moves.Clear()
		pv.verified = false
	}
}

// shiftBound moves the bound that a basic variable has crossed to its value. A fixed variable stays fixed.
func (pv *primalValues) shiftBound(position int) {
	j, x := pv.basis.head[position], pv.basics[position].x
	if pv.bounds.lower[j] == pv.bounds.upper[j] {
		pv.bounds.lower[j], pv.bounds.upper[j] = x, x
	} else {
		pv.bounds.lower[j], pv.bounds.upper[j] = min(pv.bounds.lower[j], x), max(pv.bounds.upper[j], x)
	}
	pv.bounds.moved = true
	pv.readBounds(position)
}

// objective is the objective of the basic solution under the working costs.
func (pv *primalValues) objective() float64 {
	sum := floats.Dot(pv.costs.value, pv.basis.x)
	for position, j := range pv.basis.head {
		sum += pv.costs.value[j] * pv.basics[position].x
	}
	return sum
}

// residual sets spare to [A −I]·x, which should be 0, and reports whether it is near enough, with
// slack times the usual allowance.
func (pv *primalValues) residual(slack float64) bool {
	v := pv.spare
	v.Clear()
	pv.addNonbasic(v.Value)
	for position, j := range pv.basis.head {
		sparse.AddScaled(v.Value, pv.basics[position].x, pv.lp.a.Column(int(j)))
	}
	v.Reindex()
	for _, i := range v.Index {
		logical := pv.lp.n + int(i)
		if r := math.Abs(v.Value[i]) / slack; !(r <= residualShare*pv.tol.primal[logical]) && !(r <= roundingShare*pv.basis.byRow.Size(int(i), pv.value)) {
			return false
		}
	}
	return true
}

// isSafelyFeasible reports whether the basic solution is feasible beyond doubt. The way to a ray may lead
// so far out that rounding errors swamp it.
func (pv *primalValues) isSafelyFeasible() bool {
	for _, b := range pv.basics {
		if !(math.Abs(b.x) <= farBound) {
			return false
		}
	}
	return pv.isFeasible() && pv.residual(1)
}
