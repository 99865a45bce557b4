package heuristic

// Large neighbourhoods. Most integers are fixed, and the rest is searched as a problem of its own. With no
// solution known, they are fixed near a relaxation's optimum (RENS; Berthold, 2014). With one, they are
// fixed at its values, first where the optimum agrees (RINS; Danna, Rothberg and Le Pape, 2005).

import (
	"cmp"
	"math"
	"slices"

	"github.com/hess-solver/hess/bnb/internal/domain"
	"github.com/hess-solver/hess/milp"
)

// Order says which columns a neighbourhood fixes first.
type Order int

// The orders.
const (
	Chosen   Order = iota // those that are off their lower bounds, which imply the most
	Dearest               // those with the largest reduced costs
	Unlinked              // those outside a few groups that rows of integers alone tie together, such as one machine's hours
	Distant               // those that are the most rows away from a random one
	Orders                // the number of orders
)

// Neighbourhood describes a part of the problem.
type Neighbourhood struct {
	Order Order
	// Share is how many of the free integers to fix.
	Share float64
	// X is the optimum of a relaxation, and Best a solution or nil.
	X, Best      []float64
	ReducedCosts []float64
}

// Restrict returns the problem within n, or nil if too little of it could be fixed.
func (f *Finder) Restrict(n Neighbourhood) *milp.Problem {
	const refusals = 20
	order := f.fixingOrder(n)
	defer f.box.Undo(f.box.Mark())
	wanted, fixed, refused := int(n.Share*float64(len(order))), 0, 0
	end := f.workLimit()
	var changes []domain.Bound
	for _, j := range order {
		if fixed >= wanted || refused > refusals || f.box.Work() > end {
			break
		}
		lower, upper := math.Floor(n.X[j]+integrality), math.Ceil(n.X[j]-integrality)
		if n.Best != nil {
			lower, upper = n.Best[j], n.Best[j]
		}
		mark := f.box.Mark()
		if lower > f.box.Upper[j] || upper < f.box.Lower[j] {
			continue
		}
		if !f.impose(domain.AtLeast(j, lower), domain.AtMost(j, upper)) {
			refused++
		}
		changes = f.box.Since(mark, changes[:0])
		for _, c := range changes {
			if f.p.Integer[c.Col] && f.box.Fixed(int(c.Col)) {
				fixed++
			}
		}
	}
	if 2*fixed < wanted || fixed == 0 {
		return nil
	}
	return f.box.Restrict(f.p)
}

func (f *Finder) fixingOrder(n Neighbourhood) []int {
	order := slices.DeleteFunc(slices.Clone(f.integers), f.box.Fixed)
	if len(order) == 0 {
		return nil
	}
	urgency := make([]float64, len(f.p.Cost))
	if n.Order == Distant {
		f.measureDistances(order[f.random.IntN(len(order))], urgency)
	}
	if n.Order == Unlinked {
		f.freeGroups(n, order, urgency)
	}
	for _, j := range order {
		noise := f.random.Float64()
		switch {
		case n.Order == Distant, n.Order == Unlinked:
			urgency[j] += noise
		case n.Best != nil && math.Abs(n.X[j]-n.Best[j]) > integrality:
			urgency[j] = -noise - math.Abs(n.X[j]-n.Best[j])
		case n.Order == Dearest:
			urgency[j] = (math.Abs(n.ReducedCosts[j]) + integrality) * (0.5 + noise)
		case n.X[j] > f.box.Lower[j]+integrality:
			urgency[j] = 1 + noise
		default:
			urgency[j] = noise
		}
	}
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(cmp.Compare(urgency[b], urgency[a]), a-b) })
	return order
}

// measureDistances stores for each column a number that grows with the rows between it and from.
func (f *Finder) measureDistances(from int, distance []float64) {
	for j := range distance {
		distance[j] = float64(len(distance))
	}
	for k, j := range ball(f.p.A, f.byRow, from, len(distance), math.MaxInt) {
		distance[j] = float64(k)
	}
}

// freeGroups numbers the columns of group after group, from far below 0, until enough are free. Each grows from a
// column by breadth-first search through the rows that hold only integers. Most start where X differs from Best.
func (f *Finder) freeGroups(n Neighbourhood, free []int, number []float64) {
	const leastGroups = 4
	wanted, reached := int((1-n.Share)*float64(len(free))), 0
	largest := 1 + wanted/leastGroups
	differing := slices.DeleteFunc(slices.Clone(free), func(j int) bool {
		return n.Best != nil && math.Abs(n.X[j]-n.Best[j]) <= integrality || n.Best == nil && math.Abs(n.X[j]-math.Round(n.X[j])) <= integrality
	})
	groups := newReach(f.p.A, f.byRow)
	ties := func(columns []int) bool {
		return len(columns) <= largest && !slices.ContainsFunc(columns, func(j int) bool { return !f.p.Integer[j] })
	}
	for range free {
		seeds := free
		if len(differing) > 0 && f.random.IntN(4) > 0 {
			seeds = differing
		}
		for _, j := range groups.from(seeds[f.random.IntN(len(seeds))], largest, ties, func(j int) bool { return !f.box.Fixed(j) }) {
			number[j], reached = float64(reached-len(number)), reached+1
		}
		if reached >= wanted {
			return
		}
	}
}

// WithSizesFixed returns the problem with its few very long columns fixed at their values in x, or nil if it has none.
// Those are mostly sizes that stand in every hour, and without them pivots are far cheaper. Integers are rounded up from
// the fraction threshold.
func (f *Finder) WithSizesFixed(x []float64, threshold float64) *milp.Problem {
	const shortest, overMean = 200, 30
	long := max(shortest, overMean*len(f.p.A.Index)/len(x))
	q, fixed := f.box.Restrict(f.p), false
	for j, v := range x {
		if f.p.A.Start[j+1]-f.p.A.Start[j] < long {
			continue
		}
		if f.p.Integer[j] {
			v = math.Floor(v + 1 - threshold)
		}
		v = min(max(v, q.ColLower[j]), q.ColUpper[j])
		q.ColLower[j], q.ColUpper[j], fixed = v, v, true
	}
	if !fixed {
		return nil
	}
	return q
}
