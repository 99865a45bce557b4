package bnb

import (
	"math"

	"github.com/hess-solver/hess/bnb/internal/logical"
	"github.com/hess-solver/hess/internal/deadline"
	"github.com/hess-solver/hess/internal/linear"
	"github.com/hess-solver/hess/milp"
)

// settle deals with an optimum that looks whole. It closes the node only if there is a checked solution
// that is as good. Otherwise a tiny fraction is doing real work, as in a Big-M row, and is branched on.
func (b *integerBrancher) settle() verdict {
	w := b.w
	switch {
	case b.matched():
		return settled
	case deadline.Passed(b.ctx):
		return solveAgain
	case w.lp.proof != nil:
		return b.settleCertified()
	}
	x := b.finder.Reconcile(w.lp.solver.X())
	exact, _ := b.completer.Complete(b.ctx, logical.Enforced(b.stage.problem, x), x)
	objective := infinity
	if exact.X != nil {
		objective = b.stage.problem.Objective(exact.X)
	}
	if objective < w.best.objective {
		b.record(exact.X, (*linear.Completer).Complete)
	}
	switch {
	case b.matched():
		return settled
	case deadline.Passed(b.ctx), !w.box.ShowAll && w.box.ShowDerived():
		return solveAgain
	case w.noWorse(objective, w.lp.objective()):
		return undecided // the point is sound here, but not in the untouched problem: presolve has relaxed too much
	case b.splitOnLeak(x):
		return acceptable
	case exact.Status == milp.Infeasible, exact.X != nil && w.noWorse(w.best.objective, objective):
		return settled // every integer is fixed, so the completion was the node's exact answer
	}
	return undecided
}

// settleCertified is settle for a certified search, whose problem is the untouched one.
func (b *integerBrancher) settleCertified() verdict {
	w := b.w
	if !w.lp.proof.refined {
		switch w.lp.proof.refine(b.ctx, w.lp.solver) {
		case milp.Infeasible:
			return settled
		case milp.TimeLimit, milp.Interrupted:
			return solveAgain
		default:
		}
		if x := b.finder.Reconcile(w.lp.proof.x); len(b.finder.Fractional(x)) == 0 && w.lp.bound() < w.limit {
			b.Offer(x)
		}
	}
	if b.matched() {
		return settled
	}
	if b.splitOnLeak(b.finder.Reconcile(w.lp.proof.x)) {
		return acceptable
	}
	// Every integer is fixed, so the completion is the node's exact answer.
	switch outcome := b.record(w.lp.proof.x, (*linear.Completer).Complete); {
	case outcome.conclusive():
		return settled
	case deadline.Passed(b.ctx):
		return solveAgain
	default:
		w.failures.cause = outcome.err
		return undecided
	}
}

// matched reports whether the best solution is as good as the relaxation's optimum.
func (b *integerBrancher) matched() bool {
	w := b.w
	return w.lp.bound() >= w.limit || w.lp.proof == nil && w.noWorse(w.best.objective, w.lp.objective())
}

func (w *worker) noWorse(objective, than float64) bool {
	return objective < infinity && objective <= than+leakTolerance*w.tree.precision.size(objective)
}

// splitOnLeak adds a split on the integer that leaks most, and reports false if all are fixed.
func (b *integerBrancher) splitOnLeak(x []float64) bool {
	j := b.worstLeak(x)
	if j >= 0 {
		b.addSplit(j, min(max(math.Floor(x[j]), b.w.box.Lower[j]), b.w.box.Upper[j]-1), x[j])
	}
	return j >= 0
}

// worstLeak returns the free integer whose rounding moves a row or the objective, or breaks its implications, most, or -1.
func (b *integerBrancher) worstLeak(x []float64) int {
	col, worst := -1, -1.0
	for _, j := range b.finder.Integers() {
		if b.w.box.Fixed(j) {
			continue
		}
		size := math.Abs(b.stage.problem.Cost[j])
		_, value := b.stage.problem.A.Column(j)
		for _, a := range value {
			size = max(size, math.Abs(a))
		}
		breach := b.finder.Breach(x, j)
		if x[j] > 0.5 {
			breach[0] = breach[1]
		}
		if leak := size*math.Abs(x[j]-math.Round(x[j])) + breach[0]; leak > worst {
			col, worst = j, leak
		}
	}
	return col
}
