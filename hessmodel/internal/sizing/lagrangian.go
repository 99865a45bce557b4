package sizing

// Dual decomposition by spans, which are days or parts of days (station/span.go). With s the sizes, c their cost, and x_k
// a schedule of span k with the gain g_k and the microgrids' cost m_k, the problem in a box is at most
//
//	max  C − c·s + Σ g_k(x_k)   with   x_k feasible at s,   Σ m_k(x_k) ≤ K,   s in the box.
//
// Give each span a copy s_k of the sizes. Any prices λ_k for s_k = s, and ν ≥ 0 for the saving floor, give the
// Lagrangian bound
//
//	L(λ, ν) = C + νK + max_s (Σ λ_k − c)·s + Σ_k max { g_k(x_k) − ν·m_k(x_k) − λ_k·s_k : x_k feasible at s_k },
//
// which stays valid with any upper bound in place of a span's maximum. The source is that of search.go.

import (
	"github.com/hess-solver/hess/hessmodel/internal/station"
	"github.com/hess-solver/hess/internal/workers"
)

// decomposition is the problem, with the pool on which its spans are solved. All boxes share it, and none
// changes it.
type decomposition struct {
	problem *station.Problem
	pool    *workers.Pool
}

// sharedPart is what a Lagrangian bound holds besides the spans' own bounds: the constant, the priced floor,
// and the most that the box can make of a difference between the sizes' prices and their cost.
func sharedPart(p *station.Problem, box station.Box, prices []station.Prices) float64 {
	sum := p.Constant
	if p.HasFloor() {
		sum += prices[0].Cost * p.Budget
	}
	for i, surplus := range surplusOf(p, prices) {
		sum += max(surplus*box.Lower[i], surplus*box.Upper[i])
	}
	return sum
}

// surplusOf is by how much the spans' prices for each size exceed its cost.
func surplusOf(p *station.Problem, prices []station.Prices) station.Sizes {
	surplus := station.Sizes{}.Plus(-1, p.SizeCost)
	for _, own := range prices {
		surplus = surplus.Plus(1, own.Sizes)
	}
	return surplus
}

// balanced returns prices that add up to the sizes' cost. That never weakens a bound.
func balanced(p *station.Problem, spans []station.Span, prices []station.Prices) []station.Prices {
	surplus := surplusOf(p, prices)
	out := make([]station.Prices, len(prices))
	for k, own := range prices {
		own.Sizes = own.Sizes.Plus(-p.ShareOf(spans[k])/float64(len(p.Days)), surplus)
		out[k] = own
	}
	return out
}

// between returns the prices at a share of the way from one set to another.
func between(from, to []station.Prices, share float64) []station.Prices {
	mix := func(a, b float64) float64 { return a + share*(b-a) }
	prices := make([]station.Prices, len(from))
	for k, a := range from {
		b := to[k]
		prices[k] = station.Prices{Cost: mix(a.Cost, b.Cost), Sizes: station.Sizes{mix(a.Sizes[0], b.Sizes[0]), mix(a.Sizes[1], b.Sizes[1])}}
	}
	return prices
}
