package heuristic

import (
	"cmp"
	"math"
	"slices"

	"github.com/hess-solver/hess/bnb/internal/domain"
	"github.com/hess-solver/hess/milp"
)

// leastFixed is the share of the free integers that a neighbourhood must fix to be easier than the whole.
const leastFixed = 0.4

// Roundings returns the problem of rounding x in the best way (RENS; Berthold, 2014), or nil if that is
// too large.
func (f *Finder) Roundings(x []float64) *milp.Problem {
	return f.restricted(f.surestFirst(x), func(j int) (lower, upper float64) {
		return math.Floor(x[j] + integrality), math.Ceil(x[j] - integrality)
	})
}

// Agreement returns the problem in which the integers that x and best agree on are fixed (RINS; Danna,
// Rothberg and Le Pape, 2005), or nil if that is too large.
func (f *Finder) Agreement(x, best []float64) *milp.Problem {
	return f.restricted(f.surestFirst(x), func(j int) (lower, upper float64) {
		if math.Abs(x[j]-best[j]) < integrality {
			return best[j], best[j]
		}
		return math.Inf(-1), math.Inf(1)
	})
}

// Core returns the problem in which the given share of the free integers, those with the largest reduced
// costs, stay where they are in x.
func (f *Finder) Core(x, reducedCosts []float64, share float64) *milp.Problem {
	order := f.free()
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(math.Abs(reducedCosts[b]), math.Abs(reducedCosts[a])) })
	order = slices.DeleteFunc(order[:int(share*float64(len(order)))], func(j int) bool { return reducedCosts[j] == 0 })
	return f.restricted(order, func(j int) (lower, upper float64) { return math.Round(x[j]), math.Round(x[j]) })
}

func (f *Finder) free() []int { return slices.DeleteFunc(slices.Clone(f.integers), f.box.Fixed) }

// surestFirst orders the free integers with those that x has moved off their lower bounds first.
func (f *Finder) surestFirst(x []float64) []int {
	var moved, resting []int
	for _, j := range f.free() {
		if x[j] > f.box.Lower[j]+integrality {
			moved = append(moved, j)
		} else {
			resting = append(resting, j)
		}
	}
	f.random.Shuffle(len(resting), func(a, b int) { resting[a], resting[b] = resting[b], resting[a] })
	return append(moved, resting...)
}

// restricted narrows the columns in order to the ranges given, leaving out any that propagation refutes.
func (f *Finder) restricted(order []int, wanted func(j int) (lower, upper float64)) *milp.Problem {
	const refusals = 10
	free := len(f.free())
	defer f.box.Undo(f.box.Mark())
	refused := 0
	for _, j := range order {
		lower, upper := wanted(j)
		if lower > f.box.Upper[j] || upper < f.box.Lower[j] {
			continue
		}
		if !f.impose(domain.AtLeast(j, lower), domain.AtMost(j, upper)) {
			if refused++; refused > refusals {
				break
			}
		}
	}
	if float64(len(f.free())) > (1-leastFixed)*float64(free) {
		return nil
	}
	return f.box.Restrict(f.p)
}
