package sizing

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hess-solver/hess/hessmodel/internal/station"
)

// candidate holds volumes that may polish into a good plan, and an estimate of that plan's objective.
type candidate struct {
	volumes  volumes
	estimate float64
	// The rest is where the box's relaxation stands.
	sizes     station.Sizes
	costPrice float64
	bases     [][]station.PeriodBasis
}

// heuristics are the primal heuristics, which turn the boxes' candidates into plans. They touch no bound.
type heuristics struct {
	decomposition
	// polisher is for all days and sizes, and is prepared before there is any candidate. A case of many days has none.
	polisher   *station.Polisher
	tried      []station.Sizes // without a polisher
	work       work
	candidates []candidate
}

// prepare returns errEmpty if a period has no piece at any sizes.
func (h *heuristics) prepare() (err error) {
	p := h.problem
	if p.Periods() > manyPeriods {
		return nil
	}
	whole := p.JointRelaxation(p.Whole)
	if whole == nil {
		return errEmpty
	}
	h.polisher, err = whole.NewPolisher(nil)
	return err
}

// polish tries the candidates with the best estimates, and keeps some of the others for later.
func (h *heuristics) polish(ctx context.Context, count int, best *incumbent) error {
	slices.SortStableFunc(h.candidates, func(a, b candidate) int { return cmp.Compare(b.estimate, a.estimate) })
	now := h.candidates[:min(count, len(h.candidates))]
	h.candidates = h.candidates[len(now):min(len(now)+keptCandidates, len(h.candidates))]
	for _, c := range now {
		plan, err := h.planOf(ctx, c, best.objective())
		if err != nil {
			return err
		}
		best.offer(plan)
	}
	return nil
}

// planOf may return nil, and need not return a plan unless it is above toBeat.
func (h *heuristics) planOf(ctx context.Context, c candidate, toBeat float64) (*station.Plan, error) {
	if h.polisher != nil {
		before := h.polisher.Pivots()
		x, err := h.polisher.Polish(ctx, slices.Concat(c.volumes...), toBeat)
		if h.work.pivots += h.polisher.Pivots() - before; x == nil {
			return nil, err
		}
		return h.polisher.Plan(x), nil
	}
	near := func(s station.Sizes) bool {
		return math.Abs(s[0]-c.sizes[0])+math.Abs(s[1]-c.sizes[1]) <= sameSizes*(s[0]+s[1])
	}
	if c.estimate <= toBeat && slices.ContainsFunc(h.tried, near) {
		return nil, nil
	}
	h.tried = append(h.tried, c.sizes)
	plan, done, err := planAtSizes(ctx, h.decomposition, c)
	h.work.add(done)
	return plan, err
}
