package sizing

import (
	"context"
	"math"

	"github.com/hess-solver/hess/hessmodel/internal/station"
	"github.com/hess-solver/hess/simplex"
)

// linearBound solves a box's linear relaxation in one step. It halves a wide box, and leaves any other to a treeBound.
type linearBound struct{ box *box }

func (linearBound) columns() int { return 0 }
func (linearBound) release()     {}

func (l linearBound) step(ctx context.Context, target target) error {
	b := l.box
	wide := b.isWide(target)
	if wide && b.Holds(b.warm.sizes) && b.bound-target.cutoff > farAbove*target.gap {
		b.halve() // its relaxation would be best about where its parent's was, and be about as high
		return nil
	}
	bound, prices, lps := b.bound, b.warm.prices, newSpanLPs(b)
	duals, err := solveRelaxation(ctx, b, lps, target)
	switch {
	case err != nil || b.bound <= target.cutoff || math.IsInf(target.cutoff, -1):
	case wide:
		b.halve()
		return nil
	case b.warm.tuned && b.bound == bound:
		b.warm.prices = prices // the parent's trees have done better with theirs
	case !b.warm.branched && !b.startsJointly():
		if b.warm.branched = true; b.cutDays(lps, duals) {
			lps = newSpanLPs(b)
			_, err = solveRelaxation(ctx, b, lps, target)
		}
	}
	b.warm.tuned = false
	b.bounder = &treeBound{box: b, lps: lps, joint: b.startsJointly()}
	return err
}

// spanLPs holds each span's relaxation for one box, and its last basis. A relaxation is nil until it is needed, and
// after it was released. Its basis still fits it once it is built again.
type spanLPs struct {
	box         *box
	relaxations []*station.Relaxation
	bases       []*simplex.Basis
}

func newSpanLPs(b *box) *spanLPs {
	n := len(b.warm.spans)
	return &spanLPs{box: b, relaxations: make([]*station.Relaxation, n), bases: make([]*simplex.Basis, n)}
}

// build makes sure that span k has its relaxation, and a basis if the warm start describes one.
func (l *spanLPs) build(k int) error {
	b, span := l.box, l.box.warm.spans[k]
	if l.relaxations[k] == nil {
		if l.relaxations[k] = b.problem.SpanRelaxation(span, b.Box); l.relaxations[k] == nil {
			return errEmpty
		}
	}
	if l.bases[k] == nil && b.warm.bases != nil {
		l.bases[k] = l.relaxations[k].Basis(b.warm.bases[span.Day])
	}
	return nil
}

// saveBases describes the bases in the box's warm start.
func (l *spanLPs) saveBases() {
	b := l.box
	b.warm.bases = make([][]station.PeriodBasis, len(b.problem.Days))
	for d, day := range b.problem.Days {
		b.warm.bases[d] = make([]station.PeriodBasis, len(day.Periods))
	}
	for k, r := range l.relaxations {
		r.Describe(l.bases[k], b.warm.bases[b.warm.spans[k].Day])
	}
}

func (l *spanLPs) columns() int {
	sum := 0
	for _, r := range l.relaxations {
		if r != nil {
			sum += len(r.LP.Cost)
		}
	}
	return sum
}

func (l *spanLPs) release() { clear(l.relaxations) }
