package heuristic

// Rounding (Achterberg, "Constraint Integer Programming", 2007, section 9.1). A row locks a column in a direction
// if moving it that way can break the row. A fractional column without locks on one side rounds there and keeps
// the point feasible. Otherwise the columns are fixed one at a time, with propagation after each.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hess-solver/hess/bnb/internal/domain"
)

// RoundSafely rounds x if each fractional column can move one way without breaking any row, and the
// result has an objective below limit.
func (f *Finder) RoundSafely(x []float64, fractional []int, objective, limit float64) bool {
	safe := func(j int) float64 {
		if f.locks[j][0] == 0 && (f.locks[j][1] > 0 || f.p.Cost[j] >= 0) {
			return math.Floor(x[j])
		}
		return math.Ceil(x[j])
	}
	for _, j := range fractional {
		if f.locks[j][0] > 0 && f.locks[j][1] > 0 {
			return false
		}
		objective += f.p.Cost[j] * (safe(j) - x[j])
	}
	if objective >= limit {
		return false
	}
	f.point = append(f.point[:0], x...)
	for _, j := range fractional {
		f.point[j] = safe(j)
	}
	return f.host.Offer(f.point)
}

// Round fixes the integers one by one near their values in x, propagating each, and solves for the other columns.
// Values are rounded up from the fraction threshold. If that meets a dead end, the local search repairs the point.
func (f *Finder) Round(ctx context.Context, x []float64, threshold float64, pivots int) bool {
	const repairWork = 200 // for each entry of the matrix
	mark := f.box.Mark()
	defer f.box.Undo(mark)
	point := slices.Clone(x)
	if !f.fixAll(ctx, point, threshold) {
		if f.box.Undo(mark); f.byBinary != nil {
			return false
		}
		jumper := NewJumper(f.p, f.byRow, point)
		if point = jumper.Repair(ctx, repairWork*len(f.p.A.Index)); point == nil {
			return false
		}
		for _, j := range f.integers {
			f.box.Fix(j, point[j])
		}
	}
	return f.box.PropagateBriefly() && f.host.Complete(ctx, point, pivots)
}

// AtBounds returns x with its integers at the given bounds, where those are near enough to be meant as values.
func (f *Finder) AtBounds(x, bounds []float64) []float64 {
	const far = 1000
	x = slices.Clone(x)
	for _, j := range f.integers {
		if math.Abs(bounds[j]-x[j]) < far {
			x[j] = bounds[j]
		}
	}
	return x
}

// fixAll rounds x in place, and reports whether the box holds the result. Columns that are off their lower
// bounds go first, the surest first: they are the ones that say what the point is.
func (f *Finder) fixAll(ctx context.Context, x []float64, threshold float64) bool {
	doubt := func(j int) float64 {
		if x[j] < f.box.Lower[j]+integrality {
			return 1
		}
		return math.Ceil(x[j]-integrality) - x[j]
	}
	order := slices.Clone(f.integers)
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(doubt(a), doubt(b)) })
	feasible, end := true, f.workLimit()
	for _, j := range order {
		wanted := f.clamp(j, math.Floor(x[j]+1-threshold))
		other := wanted + 1
		if other > f.box.Upper[j] || x[j] < wanted && wanted > f.box.Lower[j] {
			other = wanted - 1
		}
		x[j] = wanted
		switch {
		case f.box.Fixed(j):
		case f.box.Work() >= end || ctx.Err() != nil:
			feasible = false
		case f.fix(j, wanted):
		case f.fix(j, other):
			x[j] = other
		default:
			feasible = false // the others are still rounded, which leaves less to repair
		}
	}
	return feasible
}

func (f *Finder) fix(j int, value float64) bool {
	return f.impose(domain.AtLeast(j, value), domain.AtMost(j, value))
}
