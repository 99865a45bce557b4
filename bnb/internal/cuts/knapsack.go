package cuts

// A valid inequality becomes a mixed knapsack, Σ weight·y ≤ capacity with every y ≥ 0, when each variable
// is replaced by its distance y from one of its bounds. For a continuous column that may be a variable
// bound, x ≤ constant + slope·z, which moves weight to the binary z (Marchand and Wolsey, 2001).

import (
	"math"
	"slices"
)

// item is the distance y = direction·(variable − origin − slope·binary).
type item struct {
	weight float64
	value  float64 // at the relaxation's point
	width  float64 // the largest value
	coef   float64 // in the cut

	variable  int
	direction float64
	origin    float64
	slope     float64
	binary    int
}

// flip measures an integer item from its other bound, and returns the change in capacity.
func (it *item) flip() float64 {
	change := -it.weight * it.width
	it.origin += it.direction * it.width
	it.weight, it.value, it.direction = -it.weight, it.width-it.value, -it.direction
	return change
}

// knapsack is Σ weight·y ≤ capacity. Continuous items have negative weights: the others are left out.
type knapsack struct {
	integers, continuous []item
	capacity             float64

	binaries accumulator // weight that variable bounds have moved
	best     inequality
	order    []int
	divisors []float64
	partial  []float64
}

// inequality is Σ coef·y ≤ limit over a knapsack's items, the continuous ones with spill·weight.
type inequality struct {
	integers []item
	spill    float64
	limit    float64
	efficacy float64
}

// cutsFromSum offers the best cut that sign·sum ≤ 0 gives, and reports whether there was one.
func (s *Separator) cutsFromSum(sign float64) bool { return s.cutsFromKnapsack(sign, 0) }

// cutsFromKnapsack is cutsFromSum with the demand that addContinuous takes.
func (s *Separator) cutsFromKnapsack(sign, demand float64) bool {
	k := &s.knapsack
	if !s.toKnapsack(sign, demand) {
		return false
	}
	k.best.efficacy = 0
	k.roundingCut()
	if k.makeWeightsPositive() {
		k.coverCut()
		k.flowCoverCut()
	}
	return k.best.efficacy > 0 && s.offer(s.expand())
}

// toKnapsack reports whether every variable has a bound to be measured from, and an integer is fractional.
func (s *Separator) toKnapsack(sign, demand float64) bool {
	k := &s.knapsack
	k.integers, k.continuous, k.capacity = k.integers[:0], k.continuous[:0], s.doubt
	k.binaries.resize(len(s.value))
	for _, v := range s.sum.index {
		a := sign * s.sum.value[v]
		switch lower, upper := s.bounds(v); {
		case lower == upper:
			k.capacity -= a * lower
		case s.integer(v):
			k.binaries.add(v, a)
		case !s.addContinuous(v, a, demand):
			return false
		}
	}
	k.capacity += k.binaries.dropNoise(s.reach)
	fractional := false
	for _, v := range k.binaries.index {
		a := k.binaries.value[v]
		lower, upper := s.bounds(v)
		it := item{variable: v, direction: 1, origin: lower, width: upper - lower}
		if upper-s.value[v] < s.value[v]-lower {
			it.direction, it.origin = -1, upper
		}
		if math.IsInf(it.origin, 0) {
			return false
		}
		it.weight, it.value = it.direction*a, it.direction*(s.value[v]-it.origin)
		k.capacity -= a * it.origin
		k.integers = append(k.integers, it)
		fractional = fractional || it.value > feasibility
	}
	return fractional
}

// addContinuous measures the variable v, whose coefficient is a, from its nearest bound, or from its
// variable bound if it is an underpaid inflow to the given demand.
func (s *Separator) addContinuous(v int, a, demand float64) bool {
	lower, upper := s.bounds(v)
	below := item{variable: v, direction: 1, origin: lower, value: s.value[v] - lower}
	above := item{variable: v, direction: -1, origin: upper, value: upper - s.value[v]}
	if v < len(s.p.Cost) {
		s.preferVariableBound(&below, s.nearest[v][0])
		s.preferVariableBound(&above, s.nearest[v][1])
	}
	it := below
	switch {
	case demand > 0 && s.underpaid(v, a, demand):
		b := s.nearest[v][1]
		it = item{variable: v, direction: -1, origin: b.constant, slope: b.slope, binary: b.binary}
	case math.Abs(above.value-below.value) > feasibility:
		if above.value < below.value {
			it = above
		}
	case (above.slope != 0) != (below.slope != 0):
		if above.slope != 0 {
			it = above
		}
	case a < 0: // on a tie, take the side on which the item drops out
		it = above
	}
	if math.IsInf(it.origin, 0) {
		return false
	}
	k := &s.knapsack
	k.capacity -= a * it.origin
	if it.slope != 0 {
		k.binaries.add(it.binary, a*it.slope)
	}
	if it.weight, it.width = it.direction*a, upper-lower; it.weight < 0 {
		if it.slope != 0 {
			it.width = math.Inf(1)
		}
		k.continuous = append(k.continuous, it)
	}
	return true
}

func (s *Separator) preferVariableBound(it *item, b variableBound) {
	if b.slope == 0 {
		return
	}
	if distance := it.direction * (s.value[it.variable] - b.at(s.value)); distance <= it.value+feasibility {
		it.origin, it.slope, it.binary, it.value = b.constant, b.slope, b.binary, distance
	}
}

// continuousPart returns Σ weight·value and Σ weight² over the continuous items.
func (k *knapsack) continuousPart() (activity, squares float64) {
	for i := range k.continuous {
		it := &k.continuous[i]
		activity += it.weight * it.value
		squares += it.weight * it.weight
	}
	return activity, squares
}

// propose keeps the inequality that the integer items' coef now describe, if it is the best so far.
func (k *knapsack) propose(spill, limit float64) {
	activity, squares := k.continuousPart()
	activity, squares = spill*activity, spill*spill*squares
	for i := range k.integers {
		it := &k.integers[i]
		activity += it.coef * it.value
		squares += it.coef * it.coef
	}
	if efficacy := (activity - limit) / math.Sqrt(squares); activity-limit > feasibility && efficacy > k.best.efficacy {
		k.best = inequality{append(k.best.integers[:0], k.integers...), spill, limit, efficacy}
	}
}

// makeWeightsPositive prepares for covers, and reports whether all integer items are binary.
func (k *knapsack) makeWeightsPositive() bool {
	if slices.ContainsFunc(k.integers, func(it item) bool { return it.width != 1 && it.weight < 0 }) {
		return false
	}
	// A wider item with a positive weight can be left out, which only loosens the knapsack.
	k.integers = slices.DeleteFunc(k.integers, func(it item) bool { return it.width != 1 })
	for i := range k.integers {
		if k.integers[i].weight < 0 {
			k.capacity += k.integers[i].flip()
		}
	}
	return true
}

// expand writes the best inequality in terms of the columns, and returns its right-hand side.
func (s *Separator) expand() float64 {
	k := &s.knapsack
	s.expanded.clear()
	limit := k.best.limit
	for i := range k.best.integers {
		limit += s.expandItem(&k.best.integers[i], k.best.integers[i].coef)
	}
	for i := range k.continuous {
		limit += s.expandItem(&k.continuous[i], k.best.spill*k.continuous[i].weight)
	}
	return limit
}

func (s *Separator) expandItem(it *item, coef float64) (constant float64) {
	if coef == 0 {
		return 0
	}
	coef *= it.direction
	if i := it.variable - len(s.p.Cost); i >= 0 {
		for k, j := range s.rows[i].Index {
			s.expanded.add(j, coef*s.rows[i].Value[k])
		}
	} else {
		s.expanded.add(it.variable, coef)
	}
	if it.slope != 0 {
		s.expanded.add(it.binary, -coef*it.slope)
	}
	return coef * it.origin
}
