// Package linear solves one LP from start to finish: presolve, a method, postsolve and the certificate.
package linear

import (
	"context"

	"github.com/hess-solver/hess/internal/barrier"
	"github.com/hess-solver/hess/internal/certificate"
	"github.com/hess-solver/hess/internal/deadline"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/presolve"
	"github.com/hess-solver/hess/simplex"
)

// Result is how a solve ended.
type Result struct {
	Status milp.Status
	// Optimum is set if the status is Optimal, and Ray, as in simplex.Result, if it is Infeasible or Unbounded.
	certificate.Optimum
	Ray []float64
	Effort
	basis *simplex.Basis // of an optimum
}

// vertex is a basic solution that claims to be optimal.
type vertex struct {
	x, duals []float64
	basis    *simplex.Basis
}

// Solve solves p, which has no integers. Presolve only ever makes a claim: the answer, whatever it is, is
// proven on the untouched problem.
func Solve(ctx context.Context, p *milp.Problem, s Settings) (Result, error) {
	claim, result := firstClaim(ctx, p, s)
	if result.Status == milp.Optimal {
		return result, nil
	}
	return claim.prove(ctx, p, result)
}

// firstClaim returns what presolve and a method make of p. The result has a status only if the barrier's point is certified.
func firstClaim(ctx context.Context, p *milp.Problem, s Settings) (claim vertex, result Result) {
	a := &attempt{Settings: s, p: p, effort: &result.Effort}
	restore := func(v vertex) vertex { return v }
	if !s.NoPresolve {
		unnamed := *p // so that presolve copies no names
		unnamed.RowNames, unnamed.ColNames = nil, nil
		reduction, err := presolve.Run(ctx, &unnamed, presolve.Settings{})
		if err != nil || reduction.Infeasible || deadline.Passed(ctx) {
			return claim, result
		}
		a.p, restore = reduction.Problem, func(v vertex) vertex {
			v.x, v.duals, v.basis = reduction.Dual(v.x, v.duals, v.basis)
			return v
		}
	}
	if s.NoCrossover {
		a.accepts = func(point *barrier.Point) bool {
			var v vertex
			v.x, v.duals, v.basis = point.Solution()
			v = restore(v)
			optimum, fault := certificate.Optimal(p, v.x, v.duals, certificate.Strict)
			if fault != nil {
				optimum, fault = certificate.Optimal(p, v.x, v.duals, certificate.Tolerant) // there is no basis to refine
			}
			if fault == nil {
				result.Status, result.Optimum = milp.Optimal, optimum
			}
			return fault == nil
		}
	}
	if claim = a.vertex(ctx); claim.x != nil {
		claim = restore(claim)
	} else if !s.NoPresolve {
		claim = vertex{}
	}
	return claim, result
}

// prove completes the result from the claim, which may be the zero vertex, or only a basis.
func (claim vertex) prove(ctx context.Context, p *milp.Problem, result Result) (Result, error) {
	if claim.x != nil {
		if optimum, fault := certificate.Optimal(p, claim.x, claim.duals, certificate.Strict); fault == nil {
			result.Status, result.Optimum, result.basis = milp.Optimal, optimum, claim.basis
			return result, nil
		}
	}
	if deadline.Passed(ctx) {
		result.Status = deadline.Status(ctx)
		return result, nil
	}
	refined, err := simplex.Refine(ctx, p, claim.basis)
	if err != nil {
		return result, err
	}
	result.Status, result.Ray, result.Iterations = refined.Status, refined.Ray, result.Iterations+refined.Iterations
	if refined.Status == milp.Optimal {
		result.Optimum = certificate.Optimum{X: refined.X, Duals: refined.Duals, ReducedCosts: refined.ReducedCosts}
		result.basis = &refined.Basis
	}
	return result, nil
}

// vertex returns the optimum of the attempt's LP. After any other end it has at most a basis.
func (a *attempt) vertex(ctx context.Context) vertex {
	lp, err := simplex.New(a.p, simplex.Settings{})
	if err != nil {
		return vertex{}
	}
	if a.Method == Auto && !a.NoPresolve && isTall(a.p) {
		if start := basisByDual(ctx, a); start != nil && lp.SetBasis(start) != nil {
			return vertex{}
		}
	}
	status, interior, err := a.optimise(ctx, lp)
	a.effort.Iterations += lp.Iterations()
	v := vertex{basis: &simplex.Basis{}}
	if lp.Basis(v.basis); err == nil && status == milp.Optimal && !interior {
		v.x, v.duals = append([]float64{}, lp.X()...), lp.Duals() // x is not nil, even without columns
	}
	return v
}
