package cuts

// Lifted knapsack covers. If the binaries of a set C together overfill the knapsack, Σ_C y ≤ |C| − 1. The
// other items are lifted all at once, by the superadditive function of Letchford and Souli ("On lifted cover inequalities:
// a new lifting procedure with unusual properties", 2019), which does not need the cover to be minimal.

import (
	"cmp"
	"math"
	"slices"
)

// findCover returns items that overfill capacity, the heaviest first, and by how much. It takes those
// that are nearest to 1 for their weight, or else those that fill the most.
func (k *knapsack) findCover(capacity float64, byFill bool) (cover []int, excess float64) {
	k.order = k.order[:0]
	for i := range k.integers {
		if k.integers[i].value > feasibility {
			k.order = append(k.order, i)
		}
	}
	rank := func(i int) float64 {
		it := &k.integers[i]
		if byFill && it.value < 1-feasibility {
			return 1 / (it.value * it.weight)
		}
		return max(1-feasibility-it.value, 0)
	}
	heavier := func(a, b int) int {
		return cmp.Or(cmp.Compare(k.integers[b].weight, k.integers[a].weight), a-b)
	}
	slices.SortFunc(k.order, func(a, b int) int {
		if c := cmp.Compare(rank(a), rank(b)); c != 0 {
			return c
		}
		return heavier(a, b)
	})
	excess = -capacity
	for n, i := range k.order {
		if excess += k.integers[i].weight; excess > 10*feasibility*max(1, math.Abs(capacity)) {
			cover = k.order[:n+1]
			slices.SortFunc(cover, heavier)
			return cover, excess
		}
	}
	return nil, 0
}

func (k *knapsack) coverCut() {
	capacity := k.capacity
	for i := range k.continuous {
		capacity -= k.continuous[i].weight * k.continuous[i].width
	}
	if capacity <= feasibility || math.IsInf(capacity, 0) {
		return
	}
	for _, byFill := range [2]bool{false, true} {
		if cover, excess := k.findCover(capacity, byFill); cover != nil {
			k.liftCover(cover, excess, capacity)
		}
	}
}

func (k *knapsack) liftCover(cover []int, excess, capacity float64) {
	level := k.trimLevel(cover, excess)
	k.partial = k.partial[:0]
	sum := 0.0
	for _, i := range cover {
		sum += min(k.integers[i].weight, level)
		k.partial = append(k.partial, sum)
	}
	margin := feasibility * max(1, capacity)
	for i := range k.integers {
		displaced, _ := slices.BinarySearch(k.partial, k.integers[i].weight-margin)
		k.integers[i].coef = float64(displaced)
	}
	for _, i := range cover {
		k.integers[i].coef = max(k.integers[i].coef, 1)
	}
	k.propose(0, float64(len(cover)-1))
}

// trimLevel returns the weight to which the cover's heavy items must be trimmed for it to fit exactly.
func (k *knapsack) trimLevel(cover []int, excess float64) float64 {
	heavy := 0.0
	for n, i := range cover {
		heavy += k.integers[i].weight
		level := (heavy - excess) / float64(n+1)
		if n+1 == len(cover) || level >= k.integers[cover[n+1]].weight {
			return level
		}
	}
	return 0
}
