package certificate

// By Farkas's lemma, an LP is infeasible exactly if some multipliers give the objective 0 a positive bound. A
// feasible LP is unbounded exactly if some direction of its recession cone improves the objective.

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/hess-solver/hess/internal/compensated"
	"github.com/hess-solver/hess/milp"
)

// Infeasible returns multipliers, near y, that prove that p has no feasible point: the most that (Aᵀy)·x can be
// within the columns' bounds is less than the least that y·activity can be within the rows' limits. The margin
// exceeds what the rounding of decimals to binary could explain. Otherwise it returns nil.
func Infeasible(p *milp.Problem, y []float64) []float64 {
	if len(y) != len(p.RowLower) {
		return nil
	}
	for y := range withoutNoise(y) {
		least, doubt := lagrangian(p, nil, nil, y, nil)
		// The rows' own residues take a pass over the matrix, and matter only to a margin that is that thin.
		if least > 2*doubt && least <= 2*(doubt+floats.Norm(y, 1)*residue/8) {
			for i, size := range residues(p) {
				doubt += math.Abs(y[i]) * size / 8
			}
		}
		if least > 2*doubt {
			return y
		}
	}
	return nil
}

// Crossed reports whether some column's or row's own bounds leave it no value.
func Crossed(p *milp.Problem) bool {
	for _, pair := range [...][2][]float64{{p.ColLower, p.ColUpper}, {p.RowLower, p.RowUpper}} {
		for k, lower := range pair[0] {
			if lower, upper := Bounds(lower, pair[1][k]); lower > upper {
				return true
			}
		}
	}
	return false
}

// Ray returns a direction, near the given one, in which every feasible point of the LP p stays feasible while its
// objective improves. Otherwise it returns nil.
func Ray(p *milp.Problem, direction []float64) []float64 {
	if len(direction) != len(p.Cost) {
		return nil
	}
	ray, fault := Point(Recession(p, math.Inf(1)), direction, Strict)
	if fault != nil {
		return nil
	}
	var gain compensated.Sum
	size := 0.0
	for j, cost := range p.Cost {
		gain.AddProduct(-p.Sense.Sign()*cost, ray[j])
		size += math.Abs(cost * ray[j])
	}
	if !(gain.Value() > sumShare*size) {
		return nil
	}
	return ray
}

// Recession returns the LP whose points are the directions in which p's go on for ever, each element at most reach in size.
func Recession(p *milp.Problem, reach float64) *milp.Problem {
	cone := func(lower, upper []float64, reach float64) (least, most []float64) {
		least, most = make([]float64, len(lower)), make([]float64, len(lower))
		for k := range lower {
			l, u := Bounds(lower[k], upper[k])
			if math.IsInf(l, -1) {
				least[k] = -reach
			}
			if math.IsInf(u, 1) {
				most[k] = reach
			}
		}
		return least, most
	}
	q := *p.Relaxation()
	q.Offset = 0
	q.ColLower, q.ColUpper = cone(p.ColLower, p.ColUpper, reach)
	q.RowLower, q.RowUpper = cone(p.RowLower, p.RowUpper, math.Inf(1))
	return &q
}
