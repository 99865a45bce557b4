package barrier

import (
	"context"
	"errors"
	"math"

	"github.com/hess-solver/hess/internal/deadline"
	"github.com/hess-solver/hess/internal/workers"
	"github.com/hess-solver/hess/milp"
)

// ErrTooLarge says that the problem's linear system has more entries than 32-bit indices allow.
var ErrTooLarge = errors.New("barrier: the linear system has too many entries")

// mostEntries leaves room for the graph, which holds each entry twice.
const mostEntries = math.MaxInt32 / 2

// Analysis is a problem prepared for the barrier, with what solving it will cost. It does not change, and may be shared.
type Analysis struct {
	// FactorEntries is the size of the factor.
	FactorEntries int64
	// IterationWork estimates the cost of one iteration, in units of one multiply-add in a sparse loop.
	IterationWork float64
	// Bytes estimates the memory that Solve needs on top of the analysis.
	Bytes int64

	model  *model
	form   *standardForm
	layout *layout
}

// Analyse scales p and chooses a linear system and its order, in memory that is linear in p. Integer marks are ignored.
// Further systems and orders are tried only where the best so far costs much more than trying does. The pool may be nil
// for one thread. The error is ctx's or ErrTooLarge, or wraps milp.ErrInvalid.
func Analyse(ctx context.Context, p *milp.Problem, pool *workers.Pool) (*Analysis, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if err := deadline.Err(ctx); err != nil {
		return nil, err
	}
	a := &Analysis{model: newModel(p)}
	a.form = newStandardForm(a.model)
	var err error
	if a.layout, err = chooseLayout(ctx, a.form, orOneThread(pool)); err != nil {
		return nil, err
	}
	plan, rows, cols := a.layout.plan, len(a.form.b), len(a.form.c)
	a.FactorEntries = plan.Entries
	a.IterationWork = planWork(plan) + a.form.vectorWork()
	// Three iterates, two targets and the inverses; the rest of the vectors; and the corrections at their most.
	values := 10*(cols+len(a.form.width)) + 12*(rows+cols) + mostCorrections*(2*rows+cols+len(a.layout.kept)) + len(a.layout.pattern.Index)
	a.Bytes = plan.Bytes + 8*int64(values)
	return a, nil
}

func orOneThread(pool *workers.Pool) *workers.Pool {
	if pool == nil {
		return workers.New(1)
	}
	return pool
}

// vectorWork is the cost of an iteration without the factor.
func (f *standardForm) vectorWork() float64 {
	return 15*float64(len(f.a.Entries)) + 60*float64(f.signed+len(f.width)+len(f.b))
}

func chooseLayout(ctx context.Context, f *standardForm, pool *workers.Pool) (*layout, error) {
	best, err := newLayout(ctx, f, denseColumn)
	if err != nil {
		return nil, err
	}
	if planWork(best.plan) > augmentedWorth*float64(len(f.a.Entries)) {
		augmented, err := newLayout(ctx, f, 1)
		if err != nil {
			return nil, err
		}
		if planWork(augmented.plan) < augmentedShare*planWork(best.plan) {
			best = augmented
		}
	}
	if planWork(best.plan) > dissectionWorth*float64(len(best.pattern.Index)) {
		err = best.dissect(ctx, pool)
	}
	return best, err
}
