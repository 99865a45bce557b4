package sizing

// Which spans a box has. A cut makes the trees smaller, and costs nothing while the spans on its two sides agree on the
// stores' levels. So the days are cut wherever their relaxations suggest it, once a box is small enough for trees, and a
// cut is taken out again where the best schedules disagree and the box cannot be pruned.

import (
	"math"

	"github.com/hess-solver/hess/hessmodel/internal/station"
)

// cutDays cuts the box's days into spans, given the duals of their relaxations, and reports whether it found a cut.
func (b *box) cutDays(lps *spanLPs, duals [][]float64) bool {
	var spans []station.Span
	var prices []station.Prices
	for d, r := range lps.relaxations {
		for _, span := range r.Cut(duals[d], leastJump) {
			share, own := b.problem.ShareOf(span)/b.problem.Share(d), b.warm.prices[d]
			own.Sizes = station.Sizes{}.Plus(share, own.Sizes)
			spans, prices = append(spans, span), append(prices, own)
		}
	}
	return b.replaceSpans(spans, prices)
}

// replaceSpans reports whether the new spans differ in number from the old.
func (b *box) replaceSpans(spans []station.Span, prices []station.Prices) bool {
	if len(spans) == len(b.warm.spans) {
		return false
	}
	b.warm.spans, b.warm.prices, b.warm.pseudocosts = spans, prices, nil
	return true
}

// joinSpans removes the cuts at which the spans' best schedules disagree on a level, and reports whether there was one.
func (b *box) joinSpans(best []*station.Point) bool {
	p, old := b.problem, b.warm.spans
	var spans []station.Span
	var prices []station.Prices
	for first := 0; first < len(old); {
		end := first + 1
		for end < len(old) && old[end].Day == old[first].Day {
			end++
		}
		n := end - first
		agrees := func(i int) bool { // at the cut before the day's i-th span
			return n == 1 || sameLevels(p, old[first].Day, best[first+(i+n-1)%n], best[first+i%n])
		}
		start := 0 // a day's spans form a cycle, so begin at a cut that stays
		for start < n && !agrees(start) {
			start++
		}
		for i := start; i < start+n; i++ {
			k := first + i%n
			if i == start || agrees(i) {
				spans, prices = append(spans, old[k]), append(prices, b.warm.prices[k])
				continue
			}
			last := len(spans) - 1
			spans[last] = p.Joined(spans[last], old[k])
			prices[last].Sizes = prices[last].Sizes.Plus(1, b.warm.prices[k].Sizes)
		}
		first = end
	}
	return b.replaceSpans(spans, prices)
}

// sameLevels reports whether one span leaves the stores about as full as the next takes them, each at its own sizes.
func sameLevels(p *station.Problem, d int, before, after *station.Point) bool {
	left, taken := p.Capacities(d, before.Sizes), p.Capacities(d, after.Sizes)
	for device := range left {
		if math.Abs(before.Leave[device]*taken[device]-after.Enter[device]*left[device]) > sameLevel*left[device]*taken[device]+roundoff {
			return false
		}
	}
	return true
}
