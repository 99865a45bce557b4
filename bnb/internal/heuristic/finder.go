// Package heuristic looks for good integer points. Near the optimum of a relaxation it rounds (round.go), dives
// (dive.go) and runs the feasibility pump (pump.go); the local search (jump.go) and the search by entropy (entropy.go)
// need no relaxation. It also chooses parts of a problem that are small enough to search (neighbourhood.go, window.go).
package heuristic

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/hess-solver/hess/bnb/internal/domain"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// integrality is how far from a whole number a value may be and still count as one. The host checks every
// point, so this only steers.
const integrality = 1e-6

// Host is the search that a Finder works for.
type Host interface {
	// LP returns the relaxation.
	LP() *simplex.Solver
	// Solve solves the relaxation over the box, in at most the given pivots. The cut-off is the lower of
	// limit and the host's own.
	Solve(ctx context.Context, limit float64, pivots int) milp.Status
	// Complete solves for the continuous columns of x, whose integers the box has fixed, and offers the result.
	Complete(ctx context.Context, x []float64, pivots int) bool
	// Limit returns the objective that a solution must beat.
	Limit() float64
	// Offer checks a point, and reports whether it is feasible and the best so far.
	Offer(x []float64) bool
	// UnitGains returns a column's pseudocosts, down and up.
	UnitGains(col int) (down, up float64)
}

// Finder runs the heuristics. They start from the relaxation's optimum, and leave the box as they found
// it. Only RoundSafely also leaves the relaxation alone: after the others, the host restores it.
type Finder struct {
	p        *milp.Problem
	byRow    *milp.Matrix
	box      *domain.Domain
	host     Host
	integers []int
	locks    [][2]int32 // by column: the rows that moving it down, and up, may break
	random   *rand.Rand

	point, reached []float64
	fractional     []int
	roundings      []rounding
	snapshot       simplex.Snapshot

	implications
}

// New returns a Finder for the minimisation p, whose transposed matrix is byRow.
func New(p *milp.Problem, byRow *milp.Matrix, box *domain.Domain, host Host, seed uint64) *Finder {
	f := &Finder{p: p, byRow: byRow, box: box, host: host, locks: make([][2]int32, len(p.Cost)), random: rand.New(rand.NewPCG(seed, 1))}
	for j, integer := range p.Integer {
		if !integer {
			continue
		}
		f.integers = append(f.integers, j)
		index, value := p.A.Column(j)
		for k, i := range index {
			towardsLower, towardsUpper := 0, 1
			if value[k] < 0 {
				towardsLower, towardsUpper = 1, 0
			}
			if !math.IsInf(p.RowLower[i], 0) {
				f.locks[j][towardsLower]++
			}
			if !math.IsInf(p.RowUpper[i], 0) {
				f.locks[j][towardsUpper]++
			}
		}
	}
	f.addImplications()
	return f
}

// Integers returns the integer columns.
func (f *Finder) Integers() []int { return f.integers }

// Fractional returns the integer columns whose value in x is not whole. The next call reuses the slice.
func (f *Finder) Fractional(x []float64) []int {
	list := f.fractional[:0]
	for _, j := range f.integers {
		if v := x[j]; v != 0 && math.Abs(v-math.RoundToEven(v)) > integrality && v > f.box.Lower[j] && v < f.box.Upper[j] {
			list = append(list, j)
		}
	}
	f.fractional = list
	return list
}

// impose tightens the box and propagates. If that leaves nothing, it takes the change back.
func (f *Finder) impose(bounds ...domain.Bound) bool {
	mark := f.box.Mark()
	for _, b := range bounds {
		f.box.Tighten(b)
	}
	if f.box.PropagateBriefly() {
		return true
	}
	f.box.Undo(mark)
	return false
}

// workLimit returns the box's work at which fixing column after column is given up: with a very long row,
// it can take quadratic time.
func (f *Finder) workLimit() int { return f.box.Work() + 1_000_000 + 50*len(f.p.A.Index) }

func (f *Finder) clamp(j int, v float64) float64 { return min(max(v, f.box.Lower[j]), f.box.Upper[j]) }
