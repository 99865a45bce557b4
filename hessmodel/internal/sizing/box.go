package sizing

import (
	"context"
	"errors"
	"math"

	"github.com/hess-solver/hess/bnb"
	"github.com/hess-solver/hess/hessmodel/internal/station"
	"github.com/hess-solver/hess/simplex"
)

// box is a node of the search: a range of sizes, with the work under way on it. A step writes to no other
// box, so boxes advance in parallel.
type box struct {
	station.Box
	decomposition
	// bound is an objective that no plan in the box beats. It never rises.
	bound   float64
	bounder bounder
	warm    warmStart
	out     outcome
	// failures counts the numerical failures of the box and its ancestors.
	failures int
}

// bounder lowers the bound of one box. It is a linearBound or a treeBound.
type bounder interface {
	// step does a few milliseconds of work. It may give the box another bounder, divide it or find it stalled.
	step(ctx context.Context, target target) error
	// columns measures the memory that it holds between steps.
	columns() int
	// release frees that memory. The box keeps its bound.
	release()
}

// warmStart is what the parts of a box start from. They share its slices, which are therefore replaced and
// never changed in place. No bound depends on it for its validity.
type warmStart struct {
	spans  []station.Span   // they divide the days, day after day
	prices []station.Prices // by span
	// sizes are where the relaxation, or the Lagrangian over the known schedules, was best.
	sizes       station.Sizes
	bases       [][]station.PeriodBasis // by day, from the relaxation
	schedules   []volumes               // they need not fit the box
	pseudocosts []*bnb.Pseudocosts      // by tree
	// branched says that the days have been cut into spans, where they can be, for the spans' trees.
	branched bool
	// tuned says that the level method found the prices, in the box or its parent, and not a relaxation.
	tuned bool
}

// outcome is what a box has produced since the search last collected it.
type outcome struct {
	work       work
	candidates []candidate
	plan       *station.Plan
	parts      []*box // they cover the box, and replace it
	stalled    bool   // nothing can lower the bound
}

type work struct{ nodes, pivots int }

func (w *work) add(more work) { w.nodes, w.pivots = w.nodes+more.nodes, w.pivots+more.pivots }

// propose makes a candidate of some volumes.
func (b *box) propose(volumes volumes, estimate float64) {
	b.out.candidates = append(b.out.candidates, candidate{volumes, estimate, b.warm.sizes, b.warm.prices[0].Cost, b.warm.bases})
}

// newBox returns a box of which nothing is known, without a bounder.
func newBox(days decomposition, sizes station.Box) *box {
	spans := days.problem.WholeDays()
	return &box{Box: sizes, decomposition: days, bound: math.Inf(1), warm: warmStart{
		spans: spans, prices: make([]station.Prices, len(spans)), sizes: station.Sizes{1, 1}, // as large as most flows
	}}
}

// part returns a box within b, without a bounder.
func (b *box) part(sizes station.Box) *box {
	return &box{Box: sizes, decomposition: b.decomposition, bound: b.bound, warm: b.warm, failures: b.failures}
}

// advance does a step of work on the box. After a numerical failure the box keeps its bound, and its halves
// try again.
func (b *box) advance(ctx context.Context, target target) error {
	err := b.bounder.step(ctx, target)
	switch {
	case errors.Is(err, errEmpty):
		b.bound = math.Inf(-1)
	case errors.Is(err, simplex.ErrNumerical):
		if b.failures++; b.failures > maxFailures || b.width() == 0 {
			b.out.stalled = true
		} else {
			b.halve()
		}
	default:
		return err
	}
	return nil
}

// width is the longer side, as a share of the sizes.
func (b *box) width() float64 {
	return max(b.Side(station.Battery), b.Side(station.Electrolyser)) / (b.Upper[station.Battery] + b.Upper[station.Electrolyser] + smallSize)
}

// isWide reports whether halving the box gains more than branching in it. It never does without an incumbent, since a
// schedule that fits any sizes fits the largest; and if there is none, every part would have to prove it again.
func (b *box) isWide(target target) bool {
	return b.width() > largeWidth && !math.IsInf(target.cutoff, -1)
}

// startsJointly reports whether one tree for all days is small enough.
func (b *box) startsJointly() bool {
	return len(b.problem.Days) == 1 || b.problem.Periods() <= fewPeriods && b.width() <= largeWidth
}

// halve cuts the longer side. The halves start with their linear relaxations.
func (b *box) halve() {
	device := station.Battery
	if b.Side(station.Electrolyser) > b.Side(station.Battery) {
		device = station.Electrolyser
	}
	// The root box reaches far beyond the sizes that pay, so its far end goes in one cut.
	near := b.Lower[device] + max(nearestCut*b.Side(device), farFactor*(b.warm.sizes[0]+b.warm.sizes[1]))
	lower, upper := b.part(b.Box), b.part(b.Box)
	lower.Upper[device] = min((b.Lower[device]+b.Upper[device])/2, near)
	upper.Lower[device] = lower.Upper[device]
	lower.bounder, upper.bounder = linearBound{lower}, linearBound{upper}
	b.out.parts = []*box{lower, upper}
}
