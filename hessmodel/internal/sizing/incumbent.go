package sizing

import (
	"math"

	"github.com/hess-solver/hess/hessmodel/internal/station"
)

// incumbent is the best plan so far, with the gap that is to be proven of it. Its objective never falls.
type incumbent struct {
	plan          *station.Plan // or nil
	gap, gapFloor float64
}

func (inc *incumbent) offer(plan *station.Plan) {
	if plan != nil && (inc.plan == nil || plan.Objective > inc.plan.Objective) {
		inc.plan = plan
	}
}

func (inc *incumbent) objective() float64 {
	if inc.plan == nil {
		return math.Inf(-1)
	}
	return inc.plan.Objective
}

func (inc *incumbent) target() target {
	if inc.plan == nil {
		return target{objective: math.Inf(-1), cutoff: math.Inf(-1)}
	}
	gap := inc.gap * max(math.Abs(inc.plan.Profit), inc.gapFloor)
	// The plan's figures are computed again from the microgrids' LP, so leave room for rounding.
	gap = max(gap/2, gap-roundingRoom*(100*gap+inc.gapFloor))
	return target{objective: inc.plan.Objective, cutoff: inc.plan.Objective + gap, gap: gap, incumbent: inc.plan.Volumes}
}

// target is what the boxes know of the incumbent. It stays fixed during a round, which keeps the search
// deterministic.
type target struct {
	objective float64 // −Inf without a plan
	cutoff    float64 // a box whose bound is at most this is pruned; −Inf without a plan
	gap       float64 // the absolute gap: the cutoff less the incumbent's objective
	incumbent volumes
}

// accuracy is how closely a relaxation with some bound is worth solving.
func (t target) accuracy(bound float64) float64 {
	if math.IsInf(t.cutoff, -1) {
		return max(firstAccuracy*math.Abs(bound), roundoff)
	}
	return max(relaxAccuracy*(bound-t.cutoff), relaxAccuracy*t.gap/2, roundoff)
}
