package bnb

// No point counts as a solution until it has passed the certificate on the untouched problem, with exact integers.

import (
	"context"
	"math"
	"slices"

	"github.com/hess-solver/hess/bnb/internal/logical"
	"github.com/hess-solver/hess/internal/certificate"
	"github.com/hess-solver/hess/internal/linear"
	"github.com/hess-solver/hess/milp"
)

// completionGain is the share of the gap that solving for a rough point's continuous columns may well close.
const completionGain = 0.25

// offer checks what a search has found, if anything, and publishes it if it is the best.
func (s *stage) offer(f finding) (better bool) {
	switch {
	case f.x == nil, s.tree.open() == 0:
	case !f.rough:
		better = s.brancher.Offer(f.x)
	case s.problem.Objective(f.x) < s.root.best.objective+completionGain*(s.root.best.objective-s.tree.Bound()):
		better = s.brancher.offerIntegers(f.x)
	}
	if better {
		s.publish()
	}
	return better
}

// Offer is part of heuristic.Host. The point's continuous columns are an LP's optimum for its integers.
func (b *integerBrancher) Offer(x []float64) bool {
	before := b.w.best.objective
	x = rounded(b.stage.problem, slices.Clone(x))
	if objective := b.stage.problem.Objective(x); objective < before && !b.recordVertex(x, objective) {
		b.record(x, (*linear.Completer).Complete)
	}
	return b.w.best.objective < before
}

// offerIntegers is Offer for a point whose continuous columns may be far from their best.
func (b *integerBrancher) offerIntegers(x []float64) bool {
	before := b.w.best.objective
	b.record(x, (*linear.Completer).CompleteGuess)
	return b.w.best.objective < before
}

// record completes the integers of x, a point of the stage's problem, in the run's. It keeps the solution if
// that is the best.
func (b *integerBrancher) record(x []float64, complete completing) completion {
	lifted := b.stage.lift(x)
	found, outcome := b.stage.run.accept(b.ctx, b.thread, lifted, complete)
	if outcome.status == milp.Unbounded { // proven on the untouched rows, whatever the relaxation says
		b.w.failures.unbounded, b.w.failures.rayStart = true, lifted
	}
	if found.objective < b.w.best.objective {
		found.x = slices.Clone(x)
		b.w.adopt(found)
	}
	return outcome
}

// recordVertex is a quicker record for an optimum of a large LP. It reports whether the untouched problem confirms the
// objective that the point has in the stage's.
func (b *integerBrancher) recordVertex(x []float64, objective float64) bool {
	const large = 10_000
	r := b.stage.run
	if r.nested || r.certified || r.problem.HasLogical() || len(r.problem.A.Index) < large {
		return false
	}
	if b.w.tree.settings.LP.DualTolerance <= finestDualTolerance {
		return false // a cost is too small for the simplex to see, so only the completion would
	}
	found := solution{x: x, original: r.onFace(b.ctx, rounded(r.problem, b.stage.lift(x)))}
	if found.original == nil {
		return false
	}
	found.objective = r.problem.Objective(found.original)
	confirmed := found.objective < b.w.best.objective && b.w.noWorse(found.objective, objective)
	if confirmed {
		b.w.adopt(found)
	}
	return confirmed
}

// onFace returns a solution that has x's integers, and its columns at the bounds that x is on, or nil. That is x itself if
// it meets the rows to within rounding error. Otherwise the few columns that are left are solved for.
func (r *run) onFace(ctx context.Context, x []float64) []float64 {
	const onBound = 1e-9
	p := r.problem
	if clean, fault := certificate.Point(p, x, certificate.Strict); fault == nil {
		return clean
	}
	face := *p
	face.ColLower, face.ColUpper = slices.Clone(p.ColLower), slices.Clone(p.ColUpper)
	for j, v := range x {
		if v <= p.ColLower[j]+onBound {
			face.ColUpper[j] = p.ColLower[j]
		} else if v >= p.ColUpper[j]-onBound {
			face.ColLower[j] = p.ColUpper[j]
		}
	}
	result, _ := new(linear.Completer).Complete(ctx, &face, x) // without a point, the caller goes the long way
	return result.X
}

// rounded rounds the integers of x in place.
func rounded(p *milp.Problem, x []float64) []float64 {
	for j, integer := range p.Integer {
		if integer {
			x[j] = math.Round(x[j]) + 0 // adding 0 turns −0 into 0
		}
	}
	return x
}

// accept fixes x's integers exactly, and solves for the other columns on the untouched rows. It returns the
// solution if there is one, and how that solve ended. It may change x, and each thread may call it at once.
func (r *run) accept(ctx context.Context, thread int, x []float64, complete completing) (solution, completion) {
	p, none := r.problem, solution{objective: infinity}
	if r.nested { // what it finds is accepted again by the run that it works for
		if milp.Verify(p, rounded(p, x), 0) == nil {
			return solution{original: x, objective: p.Objective(x)}, completion{status: milp.Optimal}
		}
		return none, completion{}
	}
	p = logical.Enforced(p, x)
	result, err := complete(&r.completers[thread], ctx, p, x)
	if result.Status == milp.Unbounded || result.Status == milp.TimeLimit || result.Status == milp.Interrupted {
		// There is no best point to show, but the given one may be feasible as it is.
		result.X, _ = certificate.Point(p, rounded(p, x), certificate.Tolerant)
	}
	if result.X == nil {
		return none, completion{result.Status, err}
	}
	return solution{original: result.X, objective: p.Objective(result.X)}, completion{result.Status, nil}
}

// completing is one of the ways in which a linear.Completer completes a point.
type completing func(*linear.Completer, context.Context, *milp.Problem, []float64) (linear.Result, error)

// completion is how the solve for a point's continuous columns ended.
type completion struct {
	status milp.Status
	err    error
}

// conclusive reports whether the best point with those integers is known, or that there is none.
func (c completion) conclusive() bool { return c.status == milp.Optimal || c.status == milp.Infeasible }
