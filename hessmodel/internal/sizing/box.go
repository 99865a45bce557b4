package sizing

import (
	"context"
	"errors"
	"math"

	"github.com/hess-solver/hess/bnb"
	"github.com/hess-solver/hess/hessmodel/internal/geom"
	"github.com/hess-solver/hess/hessmodel/internal/station"
	"github.com/hess-solver/hess/internal/workers"
	"github.com/hess-solver/hess/simplex"
)

// errEmpty says that a box holds no plan.
var errEmpty = errors.New("no plan has sizes in the box")

// prover lowers the bound of one box.
type prover interface {
	// step does a few milliseconds of work. It may hand the box to another prover, divide it or give it up.
	step(ctx context.Context, goal goal) error
	// columns measures the memory that it holds between steps.
	columns() int
	// forget frees that memory. The box keeps its bound.
	forget()
}

// box is a range of sizes, with the work under way on it. Boxes are independent, so they advance in parallel.
type box struct {
	station.Box
	heritage
	// bound is an objective that no plan in the box beats.
	bound  float64
	prover prover
	// relaxed holds the sizes at which the relaxation is best.
	relaxed station.Sizes
	outcome
}

// heritage is what a box hands down to its parts. Nothing in it is changed in place.
type heritage struct {
	problem *station.Problem
	pool    *workers.Pool

	prices      []station.Prices         // by day
	stores      [][2]station.StorePrices // by day, from the relaxation
	seeds       [][]*station.Point       // by day, good schedules to start from
	pseudocosts []*bnb.Pseudocosts       // by tree
	// gains is what the dynamic programme last gained on the relaxation, by exact device; +Inf until it is tried.
	gains    station.Sizes
	failures int
}

// outcome is what the search collects after a step.
type outcome struct {
	work      work
	proposals []proposal
	plan      *station.Plan
	parts     []*box // they replace the box
	stuck     bool   // nothing can lower the bound
}

type work struct{ nodes, pivots int }

// proposal holds volumes that may polish into a good plan, and a guess at that plan's objective.
type proposal struct {
	volumes []geom.Point
	promise float64
}

func (b *box) propose(volumes []geom.Point, promise float64) {
	b.proposals = append(b.proposals, proposal{volumes, promise})
}

// advance does a step of work on the box. After a numerical failure the box keeps its bound, and its halves
// try again.
func (b *box) advance(ctx context.Context, goal goal) error {
	err := b.prover.step(ctx, goal)
	switch {
	case errors.Is(err, errEmpty):
		b.bound = math.Inf(-1)
	case errors.Is(err, simplex.ErrNumerical):
		if b.failures++; b.failures > maxFailures || b.width() == 0 {
			b.stuck = true
		} else {
			b.halve()
		}
	default:
		return err
	}
	return nil
}

func (b *box) side(device int) float64 { return b.Upper[device] - b.Lower[device] }

// width is the longer side, as a share of the sizes.
func (b *box) width() float64 {
	return max(b.side(station.Battery), b.side(station.Electrolyser)) / (b.Upper[station.Battery] + b.Upper[station.Electrolyser] + smallSize)
}

// halve cuts the longer side. The halves start with their relaxations.
func (b *box) halve() {
	device := station.Battery
	if b.side(station.Electrolyser) > b.side(station.Battery) {
		device = station.Electrolyser
	}
	// The first box reaches far beyond the sizes that pay, so its far end goes in one cut.
	near := b.Lower[device] + max(nearestCut*b.side(device), farFactor*(b.relaxed[0]+b.relaxed[1]))
	b.parts = b.cut(device, min(b.middle(device), near))
	for _, half := range b.parts {
		half.prover = newRelaxation(half)
	}
}

func (b *box) middle(device int) float64 { return (b.Lower[device] + b.Upper[device]) / 2 }

// cut returns the parts below and above a size, without provers.
func (b *box) cut(device int, at float64) []*box {
	lower, upper := b.part(b.Box), b.part(b.Box)
	lower.Upper[device], upper.Lower[device] = at, at
	return []*box{lower, upper}
}

func (b *box) part(sizes station.Box) *box {
	return &box{Box: sizes, heritage: b.heritage, bound: b.bound}
}
