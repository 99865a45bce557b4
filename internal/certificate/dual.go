package certificate

// For any multipliers y, with d = c − Aᵀy, every feasible x of a minimisation has
//
//	c·x = y·(A·x) + d·x ≥ Σᵢ min yᵢ·[Lᵢ, Uᵢ] + Σⱼ min dⱼ·[lⱼ, uⱼ].
//
// The right side is a bound however inexact y is (Neumaier and Shcherbina, "Safe bounds in linear and
// mixed-integer linear programming", 2004). A feasible point is optimal if the two sides meet at it.

import (
	"math"

	"github.com/hess-solver/hess/internal/compensated"
	"github.com/hess-solver/hess/milp"
)

// Optimum is a certified optimal point of an LP, with its duals and reduced costs in the problem's sense.
type Optimum struct{ X, Duals, ReducedCosts []float64 }

// Optimal checks that x and y, once rid of what looks like rounding error, are an optimum of the LP p and its duals.
func Optimal(p *milp.Problem, x, y []float64, precision Precision) (Optimum, *ClaimError) {
	x, rows, fault := cleanPoint(p, x, precision)
	if fault != nil {
		return Optimum{}, fault
	}
	var objective compensated.Sum
	size := 0.0
	for j, cost := range p.Cost {
		objective.AddProduct(cost, x[j])
		size += math.Abs(cost * x[j])
	}
	allowed := precision.gapShare * max(math.Abs(objective.Value()), cancelShare*size)
	reducedCosts := make([]float64, len(x))
	for y := range withoutNoise(y) {
		dropUnbacked(p, p.Sense.Sign(), y)
		g := gap{worst: ClaimError{Primal: true, Dual: true, p: p, what: "leaves the objective in doubt by"}}
		g.addRows(p, rows, y, precision)
		g.addColumns(p, x, y, precision, reducedCosts)
		if g.total <= allowed {
			return Optimum{x, y, reducedCosts}, nil
		}
		fault = &g.worst
	}
	return Optimum{}, fault
}

// dropUnbacked sets to 0 each multiplier that, times sign, presses on a limit that does not exist.
func dropUnbacked(p *milp.Problem, sign float64, y []float64) {
	for i, v := range y {
		if math.IsInf(pressed(sign*v, p.RowLower[i], p.RowUpper[i]), 0) || v == 0 {
			y[i] = 0
		}
	}
}

// pressed returns the bound at which multiplier·x is least.
func pressed(multiplier, lower, upper float64) float64 {
	lower, upper = Bounds(lower, upper)
	if multiplier < 0 {
		return upper
	}
	return lower
}

// reducedCost returns cost − Σ a·y over column j, and the size of the terms.
func reducedCost(a *milp.Matrix, j int, cost float64, y []float64) (d compensated.Sum, size float64) {
	d.Add(cost)
	size = math.Abs(cost)
	index, value := a.Column(j)
	for k, i := range index {
		if y[i] != 0 {
			d.AddProduct(-value[k], y[i])
			size += math.Abs(value[k] * y[i])
		}
	}
	return d, size
}

// gap is the distance between a point's objective and the duals' bound, with its largest part.
type gap struct {
	total float64
	worst ClaimError
}

func (g *gap) add(row, col int, part float64) {
	if g.total += part; !(part <= g.worst.size) {
		g.worst.row, g.worst.col, g.worst.size, g.worst.Primal = row, col, part, row >= 0
	}
}

func (g *gap) addRows(p *milp.Problem, rows []rowSum, y []float64, precision Precision) {
	check := rowCheck{p: p}
	for i, v := range y {
		if v == 0 {
			continue
		}
		limit := pressed(p.Sense.Sign()*v, p.RowLower[i], p.RowUpper[i])
		if off := math.Abs(rows[i].activity.Minus(limit)); precision == Strict || !check.allows(i, &rows[i], off, limit, Strict) {
			g.add(i, -1, math.Abs(v)*off)
		}
	}
}

// addColumns also fills in the reduced costs, with 0 for each column that is not at the bound that its own points to.
func (g *gap) addColumns(p *milp.Problem, x, y []float64, precision Precision, reducedCosts []float64) {
	for j, cost := range p.Cost {
		sum, size := reducedCost(p.A, j, cost, y)
		d := sum.Value()
		way := math.Abs(x[j] - pressed(p.Sense.Sign()*d, p.ColLower[j], p.ColUpper[j]))
		noise := math.Abs(d) <= precision.dualShare*size
		switch reducedCosts[j] = 0; {
		case d == 0, noise && precision != Strict:
		case way == 0:
			reducedCosts[j] = d
		case noise && way > farBound:
			g.add(-1, j, math.Abs(d*x[j]))
		default:
			g.add(-1, j, math.Abs(d)*way)
		}
	}
}

// Bound returns an objective that no feasible point of the minimisation p beats, from any duals y. It may be -Inf.
// It counts a reduced cost that is all rounding error, and whose bound is far, at x. It fills in the reduced costs.
func Bound(p *milp.Problem, x, y, reducedCosts []float64) float64 {
	for y := range withoutNoise(y) {
		if least, doubt := lagrangian(p, p.Cost, x, y, reducedCosts); least > math.Inf(-1) {
			return least + p.Offset - doubt
		}
	}
	return math.Inf(-1)
}

// lagrangian returns the right side of the inequality above, and what the rounding of decimals to binary may
// have changed it by. A nil cost or x stands for 0, and reducedCosts may be nil too.
func lagrangian(p *milp.Problem, cost, x, y, reducedCosts []float64) (least, doubt float64) {
	dropUnbacked(p, 1, y)
	var sum compensated.Sum
	for i, v := range y {
		if v != 0 {
			limit := pressed(v, p.RowLower[i], p.RowUpper[i])
			sum.AddProduct(v, limit)
			doubt += math.Abs(v) * inexact(limit, 1)
		}
	}
	for j := range p.Cost {
		d, size := reducedCost(p.A, j, element(cost, j), y)
		value := d.Value()
		at := pressed(value, p.ColLower[j], p.ColUpper[j])
		if near := element(x, j); math.Abs(value) <= sumShare*size && !(math.Abs(at-near) <= farBound) {
			at, value = near, 0
		}
		if math.IsInf(at, 0) {
			return math.Inf(-1), 0
		}
		if reducedCosts != nil {
			reducedCosts[j] = value
		}
		if at != 0 && size != 0 {
			sum.AddScaled(at, d)
			doubt += inexactColumn(p.A, j, at, y)
		}
	}
	return sum.Value(), roundoff * doubt
}

func element(v []float64, j int) float64 {
	if v == nil {
		return 0
	}
	return v[j]
}

// inexactColumn returns Σ|y·a·x| over those of column j's terms that are not whole numbers.
func inexactColumn(a *milp.Matrix, j int, x float64, y []float64) (size float64) {
	index, value := a.Column(j)
	for k, i := range index {
		if y[i] != 0 {
			size += math.Abs(y[i]) * inexact(value[k], x)
		}
	}
	return size
}

// DataError returns by how much the rounding of decimals to binary may have moved the optimum o of p.
func DataError(p *milp.Problem, o Optimum) float64 {
	size := 0.0
	for i, r := range rowSums(p, o.X) {
		if y := o.Duals[i]; y != 0 {
			size += math.Abs(y) * (r.inexact + inexact(pressed(p.Sense.Sign()*y, p.RowLower[i], p.RowUpper[i]), 1))
		}
	}
	return roundoff * size
}
