package heuristic

// The objective feasibility pump (Fischetti, Glover and Lodi, 2005; Achterberg and Berthold, 2007). It
// alternates between rounding a point of the relaxation, and finding the point of the relaxation that is
// nearest to that rounding. The true objective has a share in "nearest" that fades with each round.

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hess-solver/hess/milp"
)

// Pump looks for a first integer point.
func (f *Finder) Pump(ctx context.Context, pivots int) bool {
	const rounds, fade, memory, mostCompletions = 60, 0.8, 3, 16
	lp := f.host.LP().Clone()
	lp.SetCutoff(math.Inf(1))
	end := lp.Iterations() + pivots
	costScale := math.Sqrt(float64(len(f.integers))) / max(floats.Norm(f.p.Cost, 2), integrality)
	x, share := slices.Clone(f.host.LP().X()), 1.0
	var recent []uint64
	for range rounds {
		target, mark := slices.Clone(x), f.box.Mark()
		whole := f.fixAll(ctx, target, 0.3+0.4*f.random.Float64())
		found := whole && f.host.Complete(ctx, target, pivots)
		if f.box.Undo(mark); whole {
			end -= pivots / mostCompletions
		}
		if found || lp.Iterations() >= end {
			return found
		}
		key := f.fingerprint(target)
		if slices.Contains(recent, key) {
			f.shake(target, x)
		}
		recent = append(recent[max(len(recent)-memory, 0):], key)
		share *= fade
		for j, c := range f.p.Cost {
			lp.SetCost(j, share*costScale*c+(1-share)*f.pull(j, target[j], x[j]))
		}
		lp.SetIterationLimit(end - lp.Iterations())
		if status, err := lp.Solve(ctx); err != nil || status != milp.Optimal {
			return false
		}
		copy(x, lp.X())
	}
	return false
}

// pull returns the cost that draws column j from value to target.
func (f *Finder) pull(j int, target, value float64) float64 {
	switch {
	case !f.p.Integer[j]:
		return 0
	case target <= f.box.Lower[j], target < value-integrality && !math.IsInf(f.box.Lower[j], 0):
		return 1
	case target >= f.box.Upper[j], target > value+integrality && !math.IsInf(f.box.Upper[j], 0):
		return -1
	}
	return 0
}

func (f *Finder) fingerprint(x []float64) (key uint64) {
	for _, j := range f.integers {
		key = key*1099511628211 + uint64(int64(x[j]))
	}
	return key
}

// shake breaks a cycle: it moves columns of target one step, the likelier the further x is from them.
func (f *Finder) shake(target, x []float64) {
	stray := min(0.05, 10/float64(len(f.integers)))
	for _, j := range f.integers {
		if f.random.Float64() >= math.Abs(x[j]-target[j])+stray {
			continue
		}
		if x[j] > target[j] || target[j] <= f.box.Lower[j] {
			target[j] = f.clamp(j, target[j]+1)
		} else {
			target[j]--
		}
	}
}
