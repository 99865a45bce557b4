// Package linear solves linear programmes by way of presolve.
package linear

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hess-solver/hess/internal/deadline"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/presolve"
	"github.com/hess-solver/hess/simplex"
)

// Result is how a solve ended. The slices are nil unless the status is Optimal.
type Result struct {
	Status                 milp.Status
	X, Duals, ReducedCosts []float64
	Iterations             int
}

// Solve solves p, which has no integers. Presolve only ever makes a claim: the answer, whatever it is, is
// either certified on the untouched problem or comes from the simplex on it.
func Solve(ctx context.Context, p *milp.Problem, presolved bool) (result Result, err error) {
	var claim vertex
	if presolved {
		claim = presolvedVertex(ctx, p, &result)
	}
	if claim.basis != nil {
		if reducedCosts, ok := claim.certify(p); ok && milp.Verify(p, claim.x, 0) == nil {
			result.Status, result.X, result.Duals, result.ReducedCosts = milp.Optimal, claim.x, claim.duals, reducedCosts
			return result, nil
		}
	}
	if deadline.Passed(ctx) {
		result.Status = deadline.Status(ctx)
		return result, nil
	}
	err = finish(ctx, p, claim.basis, &result)
	if claim.basis != nil && errors.Is(err, simplex.ErrNumerical) {
		err = finish(ctx, p, nil, &result)
	}
	return result, err
}

// presolvedVertex returns the optimum of p by way of its presolved form, or the zero vertex.
func presolvedVertex(ctx context.Context, p *milp.Problem, result *Result) vertex {
	unnamed := *p // so that presolve copies no names
	unnamed.RowNames, unnamed.ColNames = nil, nil
	reduction, err := presolve.Run(ctx, &unnamed, presolve.Settings{})
	if err != nil || reduction.Infeasible || deadline.Passed(ctx) {
		return vertex{}
	}
	var start *simplex.Basis
	if isTall(reduction.Problem) {
		start = basisByDual(ctx, reduction.Problem, result)
	}
	lp := optimum(ctx, reduction.Problem, start, result)
	if lp == nil {
		return vertex{}
	}
	var basis simplex.Basis
	lp.Basis(&basis)
	x, duals, restored := reduction.Dual(lp.X(), lp.Duals(), &basis)
	return vertex{x, duals, restored}
}

// run solves p from start, which may be nil, and counts the pivots.
func run(ctx context.Context, p *milp.Problem, start *simplex.Basis, result *Result) (*simplex.Solver, milp.Status, error) {
	lp, err := simplex.New(p, simplex.Settings{})
	if err == nil && start != nil {
		err = lp.SetBasis(start)
	}
	if err != nil {
		return nil, milp.Unsolved, err
	}
	status, err := lp.Solve(ctx)
	result.Iterations += lp.Iterations()
	return lp, status, err
}

// optimum is run for a problem of which only an optimum is of use. It returns nil for any other end.
func optimum(ctx context.Context, p *milp.Problem, start *simplex.Basis, result *Result) *simplex.Solver {
	if lp, status, err := run(ctx, p, start, result); err == nil && status == milp.Optimal {
		return lp
	}
	return nil
}

// finish solves p from start, which may be nil, and fills in the result.
func finish(ctx context.Context, p *milp.Problem, start *simplex.Basis, result *Result) error {
	lp, status, err := run(ctx, p, start, result)
	if err != nil {
		return err
	}
	if status == milp.Optimal {
		if err := milp.Verify(p, lp.X(), 0); err != nil {
			return fmt.Errorf("%w: %w", simplex.ErrNumerical, err)
		}
		result.X, result.Duals, result.ReducedCosts = append([]float64{}, lp.X()...), lp.Duals(), lp.ReducedCosts()
	}
	result.Status = status
	return nil
}

// Complete returns the best point of p that has x's integers, rounded. If there is none to show, the
// status says why.
func Complete(ctx context.Context, p *milp.Problem, x []float64) ([]float64, milp.Status) {
	fixed := *p
	fixed.Integer, fixed.ColLower, fixed.ColUpper = nil, slices.Clone(p.ColLower), slices.Clone(p.ColUpper)
	fixed.RowLower, fixed.RowUpper = slices.Clone(p.RowLower), slices.Clone(p.RowUpper)
	point := make([]float64, len(x))
	// The integers move to the rows' limits, where no tolerance can make them leak.
	for j, integer := range p.Integer {
		if !integer {
			continue
		}
		point[j] = math.Round(x[j])
		if !(point[j] >= p.ColLower[j] && point[j] <= p.ColUpper[j]) || math.IsInf(point[j], 0) {
			return nil, milp.Infeasible
		}
		index, value := p.A.Column(j)
		for k, i := range index {
			fixed.RowLower[i] -= value[k] * point[j]
			fixed.RowUpper[i] -= value[k] * point[j]
		}
		fixed.ColLower[j], fixed.ColUpper[j] = 0, 0
	}
	fixed.A = withoutColumns(p.A, p.Integer)
	result, err := Solve(ctx, &fixed, true)
	if err != nil || result.X == nil {
		return nil, result.Status
	}
	for j, integer := range p.Integer {
		if !integer {
			point[j] = result.X[j]
		}
	}
	return point, milp.Optimal
}

// withoutColumns returns a with the marked columns empty.
func withoutColumns(a *milp.Matrix, marked []bool) *milp.Matrix {
	rest := &milp.Matrix{Rows: a.Rows, Start: make([]int, len(a.Start))}
	for j, skip := range marked {
		if index, value := a.Column(j); !skip {
			rest.Index, rest.Value = append(rest.Index, index...), append(rest.Value, value...)
		}
		rest.Start[j+1] = len(rest.Index)
	}
	return rest
}
