package cuts

// Complemented mixed-integer rounding (Marchand and Wolsey, "Aggregation and mixed integer rounding to solve MIPs",
// 2001). With the knapsack divided by δ, and f the fraction of its capacity,
//
//	Σ (⌊w⌋ + max(0, frac(w) − f)/(1 − f))·y + Σ continuous w·y/(1 − f) ≤ ⌊capacity⌋.
//
// The divisor, and the bound from which each integer is measured, are found by trial.

import (
	"math"
	"slices"
)

const (
	// maximumDivisors is the number of weights that are tried as δ.
	maximumDivisors = 8
	// maximumFlips is the number of integers that are tried from their other bound.
	maximumFlips = 20
)

func roundedWeight(w, f float64) float64 {
	down := math.Floor(w)
	if excess := w - down - f; excess > 0 {
		return down + excess/(1-f)
	}
	return down
}

// roundingTrial rates divisors. It reads only the items that are off their bounds: the others add nothing
// to the violation, and little to the choice.
type roundingTrial struct {
	items             []item
	capacity          float64
	activity, squares float64 // of the continuous items
}

func (t *roundingTrial) efficacy(divisor float64) float64 {
	scale := 1 / divisor
	side := t.capacity * scale
	f := fraction(side)
	if f < minimumFraction || f > 1-minimumFraction || math.Abs(side) > hugeSide {
		return 0
	}
	spill := scale / (1 - f)
	violation, squares := spill*t.activity-math.Floor(side), spill*spill*t.squares
	for i := range t.items {
		coef := roundedWeight(t.items[i].weight*scale, f)
		violation += coef * t.items[i].value
		squares += coef * coef
	}
	if squares == 0 {
		return 0
	}
	return violation / math.Sqrt(squares)
}

func (k *knapsack) roundingCut() {
	inside := k.moveInsideFirst()
	t := roundingTrial{items: k.integers[:inside], capacity: k.capacity}
	if len(k.integers) < 4*inside+50 {
		t.items = k.integers
	}
	t.activity, t.squares = k.continuousPart()
	divisor, best := 0.0, 0.0
	try := func(d float64) {
		if e := t.efficacy(d); e > best+feasibility {
			divisor, best = d, e
		}
	}
	for _, d := range k.candidateDivisors(inside) {
		try(d)
	}
	if divisor == 0 {
		return
	}
	for d, halvings := divisor, 0; halvings < 3; halvings++ {
		d /= 2
		try(d)
	}
	for i := range min(inside, maximumFlips) {
		if it := &t.items[i]; it.width < hugeSide {
			before, capacity, efficacy := *it, t.capacity, best
			t.capacity += it.flip()
			if try(divisor); best == efficacy {
				*it, t.capacity = before, capacity
			}
		}
	}
	k.capacity = t.capacity
	k.round(divisor)
}

// round proposes the rounding of the knapsack divided by divisor.
func (k *knapsack) round(divisor float64) {
	f := fraction(k.capacity / divisor)
	for i := range k.integers {
		k.integers[i].coef = roundedWeight(k.integers[i].weight/divisor, f)
	}
	k.propose(1/(divisor*(1-f)), math.Floor(k.capacity/divisor))
}

// moveInsideFirst puts the integer items that are off their bounds first, and returns their number.
func (k *knapsack) moveInsideFirst() (inside int) {
	for i := range k.integers {
		if k.integers[i].value > feasibility {
			k.integers[inside], k.integers[i] = k.integers[i], k.integers[inside]
			inside++
		}
	}
	return inside
}

func (k *knapsack) candidateDivisors(inside int) []float64 {
	k.divisors = k.divisors[:0]
	largest := 0.0
	for i := range inside {
		w := math.Abs(k.integers[i].weight)
		largest = max(largest, w)
		repeated := slices.ContainsFunc(k.divisors, func(d float64) bool { return math.Abs(d-w) <= feasibility*w })
		if !repeated && w > feasibility && len(k.divisors) < maximumDivisors {
			k.divisors = append(k.divisors, w)
		}
	}
	if !slices.Contains(k.divisors, 1) {
		k.divisors = append(k.divisors, 1)
	}
	k.divisors = append(k.divisors, largest+1)
	return k.divisors
}
