package cuts

// Lifted flow covers. Once the flows of a fixed-charge row are measured from their variable bounds, it is
// a binary knapsack with a continuous overflow s. For a cover C with excess λ,
//
//	Σ_C min(w, λ)·(y − 1) + Σ_others φ(w)·y ≤ s − λ,
//
// where φ is the superadditive lifting function of Marchand and Wolsey (1999). In terms of the flows,
// this is the flow cover inequality of Padberg, Van Roy and Wolsey with its other arcs lifted.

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
