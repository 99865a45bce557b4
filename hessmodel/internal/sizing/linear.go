package sizing

import (
	"context"
	"math"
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
