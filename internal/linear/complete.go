package linear

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/hess-solver/hess/internal/certificate"
	"github.com/hess-solver/hess/internal/compensated"
	"github.com/hess-solver/hess/internal/deadline"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// Completer solves for the continuous columns of one mixed-integer programme, again and again. Good solutions
// differ in few integers, so each solve starts from the last one's basis for as long as that pays. The zero
// value works.
type Completer struct {
	basis      *simplex.Basis
	coldPivots int  // of the last solve by way of presolve
	cold       bool // a warm start has proved dearer than that
}

func (c *Completer) solve(ctx context.Context, p *milp.Problem, guess bool) (result Result, err error) {
	const sparePivots = 20
	var claim vertex
	if c.basis != nil && !c.cold {
		claim = warmVertex(ctx, p, c.basis, c.coldPivots/2+sparePivots)
		c.cold = claim.basis == nil
	}
	cold := claim.basis == nil
	if cold {
		claim, result = firstClaim(ctx, p, Settings{})
	}
	if guess && claim.x == nil && !deadline.Passed(ctx) {
		return result, nil
	}
	if result, err = claim.prove(ctx, p, result); cold {
		c.coldPivots = result.Iterations
	}
	c.basis = cmp.Or(result.basis, c.basis)
	return result, err
}

// warmVertex returns where the simplex ends from start, or the zero vertex if the pivots do not suffice.
func warmVertex(ctx context.Context, p *milp.Problem, start *simplex.Basis, pivots int) vertex {
	const coldPivotWork = 20_000
	lp, err := simplex.New(p, simplex.Settings{IterationLimit: pivots})
	if err != nil || lp.SetBasis(start) != nil {
		return vertex{}
	}
	// Without presolve a pivot can cost far more than one of those that were counted.
	most := float64(analysisWork*len(p.A.Index) + coldPivotWork*pivots)
	lp.SetMonitor(func(now simplex.Progress) bool { return now.Work > most })
	if status, _ := lp.Solve(ctx); status != milp.Optimal && status != milp.Infeasible {
		return vertex{}
	}
	v := vertex{lp.X(), lp.Duals(), &simplex.Basis{}}
	lp.Basis(v.basis)
	return v
}

// Complete finds the best point of p that has x's integers, rounded, and checks it on p. The result's
// reduced costs are those of the continuous columns alone.
func (c *Completer) Complete(ctx context.Context, p *milp.Problem, x []float64) (Result, error) {
	return c.complete(ctx, p, x, false)
}

// CompleteGuess is Complete for integers that nothing depends on. Where there seems to be no best point, it may spare the
// proof of that, and leave the status Unsolved.
func (c *Completer) CompleteGuess(ctx context.Context, p *milp.Problem, x []float64) (Result, error) {
	return c.complete(ctx, p, x, true)
}

func (c *Completer) complete(ctx context.Context, p *milp.Problem, x []float64, guess bool) (Result, error) {
	point := make([]float64, len(x))
	var continuous []int
	for j, v := range x {
		if !p.IsInteger(j) {
			continuous = append(continuous, j)
		} else if point[j] = math.Round(v) + 0; !(point[j] >= p.ColLower[j] && point[j] <= p.ColUpper[j]) || math.IsInf(v, 0) {
			return Result{Status: milp.Infeasible}, nil
		}
	}
	rest, ok := continuousPart(p, point, continuous)
	if !ok {
		return Result{Status: milp.Infeasible}, nil
	}
	result, err := c.solve(ctx, rest, guess)
	if result.Status == milp.Infeasible && result.Ray != nil && certificate.Infeasible(withIntegersAt(p, point), result.Ray) == nil {
		// The rounding of an M may be to blame, of which the continuous part knows nothing.
		result, err = Solve(ctx, certificate.Widened(rest, certificate.RowErrors(p, point)), Settings{})
	}
	if result.Status != milp.Optimal {
		return result, err
	}
	for k, j := range continuous {
		point[j] = result.X[k]
	}
	if fault := certificate.Feasible(p, point, certificate.Tolerant); fault != nil {
		return Result{Effort: result.Effort}, fmt.Errorf("%w: %w", simplex.ErrNumerical, fault)
	}
	result.X = point
	return result, nil
}

// continuousPart returns the LP in the given columns that is left when the others have their values at point,
// which is 0 in these. The integers move to the rows' limits, where no tolerance can make them leak. It reports
// false if a row of integers alone is broken.
func continuousPart(p *milp.Problem, point []float64, columns []int) (rest *milp.Problem, ok bool) {
	rows := len(p.RowLower)
	rest = &milp.Problem{Sense: p.Sense, RowNames: p.RowNames, A: &milp.Matrix{Rows: rows, Start: make([]int, 1, len(columns)+1)}}
	whole := *p // the rows of integers alone
	whole.RowLower, whole.RowUpper = slices.Clone(p.RowLower), slices.Clone(p.RowUpper)
	whole.ColLower, whole.ColUpper = point, point
	open := make([]bool, rows)
	for _, j := range columns {
		index, value := p.A.Column(j)
		for _, i := range index {
			open[i], whole.RowLower[i], whole.RowUpper[i] = true, math.Inf(-1), math.Inf(1)
		}
		a := rest.A
		a.Index, a.Value = append(a.Index, index...), append(a.Value, value...)
		a.Start = append(a.Start, len(a.Index))
		rest.Cost, rest.ColLower, rest.ColUpper = append(rest.Cost, p.Cost[j]), append(rest.ColLower, p.ColLower[j]), append(rest.ColUpper, p.ColUpper[j])
		if p.ColNames != nil {
			rest.ColNames = append(rest.ColNames, p.ColNames[j])
		}
	}
	if certificate.Feasible(&whole, point, certificate.Strict) != nil {
		return nil, false
	}
	rest.RowLower, rest.RowUpper = shiftedLimits(p, point, open)
	return rest, true
}

// shiftedLimits returns the limits of the open rows less their activities at point, and none for the others.
// Where an M cancels, the difference is taken in decimals: 9999987.7 − 10⁷ is −12.3, not −12.300000000745.
func shiftedLimits(p *milp.Problem, point []float64, open []bool) (lower, upper []float64) {
	const cancelled = 1.0 / 16 // of the terms' size is what is left of a difference that has lost a digit
	sums, sizes, fractional := make([]compensated.Sum, len(open)), make([]float64, len(open)), make([]bool, len(open))
	eachTerm := func(visit func(i int, a, x float64)) {
		for j, x := range point {
			index, value := p.A.Column(j)
			for k := 0; k < len(index) && x != 0; k++ {
				visit(index[k], value[k], x)
			}
		}
	}
	eachTerm(func(i int, a, x float64) {
		sums[i].AddProduct(a, x)
		sizes[i], fractional[i] = sizes[i]+math.Abs(a*x), fractional[i] || a != math.Trunc(a)
	})
	lower, upper = slices.Repeat([]float64{math.Inf(-1)}, len(open)), slices.Repeat([]float64{math.Inf(1)}, len(open))
	exact := make([]*big.Rat, len(open))
	for i, sum := range sums {
		if !open[i] {
			continue
		}
		lower[i], upper[i] = -sum.Minus(p.RowLower[i]), -sum.Minus(p.RowUpper[i])
		if least := min(math.Abs(lower[i]), math.Abs(upper[i])); least < cancelled*sizes[i] && (fractional[i] || least != math.Trunc(least)) {
			exact[i] = new(big.Rat)
		}
	}
	eachTerm(func(i int, a, x float64) {
		if exact[i] != nil {
			exact[i].Add(exact[i], new(big.Rat).Mul(compensated.Decimal(a), compensated.Decimal(x)))
		}
	})
	for i, sum := range exact {
		if sum != nil {
			lower[i], upper[i] = less(p.RowLower[i], sum), less(p.RowUpper[i], sum)
		}
	}
	return lower, upper
}

func less(limit float64, sum *big.Rat) float64 {
	if !math.IsInf(limit, 0) {
		exact := compensated.Decimal(limit)
		limit, _ = exact.Sub(exact, sum).Float64()
	}
	return limit
}

func withIntegersAt(p *milp.Problem, point []float64) *milp.Problem {
	q := *p
	q.ColLower, q.ColUpper = slices.Clone(p.ColLower), slices.Clone(p.ColUpper)
	for j, integer := range p.Integer {
		if integer {
			q.ColLower[j], q.ColUpper[j] = point[j], point[j]
		}
	}
	return &q
}
