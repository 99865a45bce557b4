package cuts

// Lifted flow covers. Once the flows of a fixed-charge row are measured from their variable bounds, it is
// a binary knapsack with a continuous overflow s. For a cover C with excess λ,
//
//	Σ_C min(w, λ)·(y − 1) + Σ_others φ(w)·y ≤ s − λ,
//
// where φ is the superadditive lifting function of Marchand and Wolsey ("The 0-1 knapsack problem with a single
// continuous variable", 1999). In terms of the flows, this is the flow cover inequality of Padberg, Van Roy and Wolsey
// (1985) with its other arcs lifted.

import "math"

// flowCuts is cutsFromSum for a sum in which flows meet a demand through arcs much larger than it. Such a
// flow is far from its variable bound, yet the cover needs that bound wherever the binary is too small
// for the flow's share of the demand.
func (s *Separator) flowCuts(sign float64) bool {
	demand := 0.0
	for _, j := range s.sum.index {
		if j < len(s.p.Cost) && !s.p.Integer[j] && !s.saturated(j) {
			demand -= sign * s.sum.value[j] * (s.value[j] - s.box.Lower[j])
		}
	}
	if demand < feasibility || !(demand < hugeSide) {
		return false
	}
	for _, j := range s.sum.index {
		if s.underpaid(j, sign*s.sum.value[j], demand) && s.nearest[j][1].at(s.value)-s.value[j] > s.value[j]-s.box.Lower[j] {
			return s.cutsFromKnapsack(sign, demand)
		}
	}
	return false
}

// saturated reports whether column j can be no larger, whatever the binaries.
func (s *Separator) saturated(j int) bool {
	most := s.box.Upper[j]
	if b := s.nearest[j][1]; b.slope != 0 {
		most = min(most, b.constant+max(b.slope, 0))
	}
	return s.value[j] > most-feasibility
}

// underpaid reports whether v, whose coefficient is a, is an inflow that meets more of the demand than
// its arc is open.
func (s *Separator) underpaid(v int, a, demand float64) bool {
	if a >= 0 || v >= len(s.p.Cost) || s.nearest[v][1].slope == 0 {
		return false
	}
	b := s.nearest[v][1]
	open := s.value[b.binary]
	if b.slope < 0 {
		open = 1 - open
	}
	shut := b.constant + math.Min(b.slope, 0)
	return -a*(s.value[v]-shut) > demand*open+feasibility
}

func (k *knapsack) flowCoverCut() {
	if len(k.continuous) == 0 {
		return
	}
	for _, byFill := range [2]bool{false, true} {
		if cover, excess := k.findCover(k.capacity, byFill); cover != nil && k.integers[cover[0]].weight > excess {
			k.liftFlowCover(cover, excess)
		}
	}
}

func (k *knapsack) liftFlowCover(cover []int, excess float64) {
	k.partial = k.partial[:0]
	sum := 0.0
	for _, i := range cover {
		if w := k.integers[i].weight; w > excess {
			sum += w
			k.partial = append(k.partial, sum)
		}
	}
	for i := range k.integers {
		k.integers[i].coef = liftedFlow(k.integers[i].weight, excess, k.partial)
	}
	limit := -excess
	for _, i := range cover {
		k.integers[i].coef = min(k.integers[i].weight, excess)
		limit += k.integers[i].coef
	}
	k.propose(1, limit)
}

// liftedFlow is φ. It rises by the excess just before each partial sum of the cover's heavy weights, and
// without end after the last.
func liftedFlow(weight, excess float64, partial []float64) float64 {
	for n, sum := range partial {
		if weight <= sum || n == len(partial)-1 {
			return float64(n)*excess + max(0, weight-(sum-excess))
		}
	}
	return 0
}
