package bnb

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hess-solver/hess/bnb/internal/logical"
	"github.com/hess-solver/hess/internal/certificate"
	"github.com/hess-solver/hess/internal/deadline"
	"github.com/hess-solver/hess/internal/linear"
	"github.com/hess-solver/hess/milp"
)

// startNodes limits each search that completes a partial start.
const startNodes = 500

// useStart makes the user's start the best solution, or says why it cannot.
func (r *run) useStart(ctx context.Context) error {
	start := r.settings.Start
	if !slices.ContainsFunc(start, func(v float64) bool { return !math.IsNaN(v) }) {
		return nil
	}
	for j, v := range start {
		if math.IsNaN(v) && r.problem.Integer[j] {
			return r.usePartialStart(ctx, start)
		}
	}
	return r.useWholeStart(ctx, start)
}

// useWholeStart takes a start that has all its integers as it is, if it is feasible beyond doubt, and then with
// its best completion.
func (r *run) useWholeStart(ctx context.Context, start []float64) error {
	p, x := r.problem, rounded(r.problem, slices.Clone(start))
	given, fault := certificate.Point(logical.Enforced(p, x), x, certificate.Strict)
	if fault == nil {
		r.best = solution{original: given, objective: p.Objective(given)}
		r.reporter.announce(r.best)
	}
	if completed, _ := r.accept(ctx, 0, x, (*linear.Completer).Complete); completed.objective < r.best.objective {
		r.best = completed
		r.reporter.announce(r.best)
	}
	switch {
	case r.best.original != nil:
		return nil
	case deadline.Passed(ctx):
		return fmt.Errorf("the solve ended before the start was completed: %w", deadline.Err(ctx))
	case slices.ContainsFunc(start, math.IsNaN):
		return cmp.Or(integerOutOfBounds(p, start), errNoCompletion)
	}
	return cmp.Or(milp.Verify(p, start, 0), fmt.Errorf("%w: %w", milp.ErrViolated, fault))
}

var errNoCompletion = fmt.Errorf("%w: no solution has the values that the start gives", milp.ErrViolated)

// usePartialStart searches for the integers that a start leaves open: first with all its values fixed, and then
// with only its integers, since a continuous value that was rounded may fit no solution.
func (r *run) usePartialStart(ctx context.Context, start []float64) error {
	if err := integerOutOfBounds(r.problem, start); err != nil {
		return err
	}
	start = rounded(r.problem, slices.Clone(start))
	all, given := fixedAt(r.problem, start, true)
	attempts := []*milp.Problem{all}
	if integers, n := fixedAt(r.problem, start, false); n > 0 && n < given {
		attempts = append(attempts, integers)
	}
	s := r.settings
	s.NodeLimit = startNodes
	var status milp.Status
	for _, p := range attempts {
		search := newRun(p, s, r.resolution)
		status, _ = search.solve(ctx) // however it ends, its solution is checked below
		if r.pivots += search.pivots; search.best.original != nil {
			return r.useWholeStart(ctx, search.best.original)
		}
	}
	if status == milp.Infeasible {
		return errNoCompletion
	}
	return fmt.Errorf("the search for the values that the start leaves open found none, and ended with the status %v", status)
}

// fixedAt returns p with its integers fixed where x has a value, and its other columns too if so told. It counts them.
func fixedAt(p *milp.Problem, x []float64, continuous bool) (_ *milp.Problem, fixed int) {
	q := *p
	q.ColLower, q.ColUpper = slices.Clone(p.ColLower), slices.Clone(p.ColUpper)
	for j, v := range x {
		if !math.IsNaN(v) && !math.IsInf(v, 0) && (continuous || p.Integer[j]) {
			v = min(max(v, p.ColLower[j]), p.ColUpper[j])
			q.ColLower[j], q.ColUpper[j] = max(v, p.ColLower[j]), v
			fixed++
		}
	}
	return &q, fixed
}

func integerOutOfBounds(p *milp.Problem, start []float64) error {
	for j, v := range start {
		if whole := math.Round(v); p.Integer[j] && (whole < p.ColLower[j] || whole > p.ColUpper[j] || math.IsInf(v, 0)) {
			return fmt.Errorf("%w: column %s is %v, outside [%v, %v]", milp.ErrViolated, p.ColName(j), v, p.ColLower[j]+0, p.ColUpper[j])
		}
	}
	return nil
}
