package iis

// Logical constraints are filtered first, against all rows and bounds. Those that stay hold throughout the filter of
// the rows and bounds, and are still needed after it, since a subset of a feasible set is feasible.

import (
	"context"
	"slices"

	"github.com/hess-solver/hess/internal/deadline"
	"github.com/hess-solver/hess/internal/renumber"
	"github.com/hess-solver/hess/milp"
)

// Logical returns the places of the set's indicators, ordered sets and semi-continuous columns in the problem's lists.
func (s Set) Logical() (indicators, sets, semiContinuous []int) {
	firstSet := len(s.problem.Indicators)
	firstSemi := firstSet + len(s.problem.OrderedSets)
	for _, k := range s.logical {
		switch {
		case k < firstSet:
			indicators = append(indicators, k)
		case k < firstSemi:
			sets = append(sets, k-firstSet)
		default:
			semiContinuous = append(semiContinuous, k-firstSemi)
		}
	}
	return indicators, sets, semiContinuous
}

// giveLogical gives q the set's logical constraints, with their columns renumbered.
func (s Set) giveLogical(q *milp.Problem, to func(milp.Var) milp.Var) {
	indicators, sets, semiContinuous := s.Logical()
	q.Indicators, q.OrderedSets = picked(s.problem.Indicators, indicators), picked(s.problem.OrderedSets, sets)
	q.SemiContinuous = picked(s.problem.SemiContinuous, semiContinuous)
	renumber.Logical(q, to)
}

func picked[T any](list []T, places []int) (some []T) {
	for _, k := range places {
		some = append(some, list[k])
	}
	return some
}

// dropLogical drops a block of logical constraints if the rest stays infeasible, and otherwise tries its halves.
func (f *filter) dropLogical(ctx context.Context, block []int, nodes int) {
	if len(block) == 0 {
		return
	}
	if deadline.Passed(ctx) {
		f.undecided = true
		return
	}
	rest := f.Set
	rest.logical = slices.DeleteFunc(slices.Clone(f.logical), func(k int) bool { return block[0] <= k && k <= block[len(block)-1] })
	switch status, x := f.search(ctx, rest.Problem(), nodes); {
	case status == milp.Infeasible:
		f.Set = rest
	case len(block) > 1:
		f.dropLogical(ctx, block[:len(block)/2], nodes)
		f.dropLogical(ctx, block[len(block)/2:], nodes)
	case x == nil:
		f.undecided = true
	}
}
