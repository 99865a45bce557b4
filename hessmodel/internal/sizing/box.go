package sizing

import (
	"context"
	"errors"
	"math"

	"github.com/hess-solver/hess/bnb"
	"github.com/hess-solver/hess/hessmodel/internal/geom"
	"github.com/hess-solver/hess/hessmodel/internal/station"
	"github.com/hess-solver/hess/hessmodel/internal/workers"
	"github.com/hess-solver/hess/simplex"
)

// errEmpty says that a box holds no plan.
var errEmpty = errors.New("no plan has sizes in the box")

// prover lowers a box's bound a step at a time.
type prover interface {
	// step returns false once further steps are of no use.
	step(ctx context.Context, goal goal) (more bool, err error)
}

// box is a range of sizes, with the work under way on it.
type box struct {
	station.Box
	problem *station.Problem
	pool    *workers.Pool

	// bound is an objective that no plan in the box beats.
	bound       float64
	prices      []station.Prices
	pseudocosts []*bnb.Pseudocosts // by day, handed down from the parent
	days        []*day
	prover      prover
	relaxed     station.Sizes
	rounds      int
	tank        []station.TankPrices
	state       *pathState
	failures    int

	// The search collects these after each step.
	work      work
	proposals [][]geom.Point
	plan      *station.Plan
	fate      fate
}

type work struct{ nodes, pivots int }

type fate int8

const (
	stays  fate = iota // open, unless its bound is under the target
	halves             // to be replaced by its two halves
	stuck              // nothing can lower its bound
)

// advance does a step of work on the box. After a numerical failure the box keeps its bound, and its halves
// try again.
func (b *box) advance(ctx context.Context, goal goal) error {
	err := b.step(ctx, goal)
	switch {
	case errors.Is(err, errEmpty):
		b.bound = math.Inf(-1)
	case errors.Is(err, simplex.ErrNumerical):
		debugf("numerical %v", err)
		if b.failures++; b.failures > maxFailures || b.width() == 0 {
			b.fate = stuck
		} else {
			b.fate = halves
		}
	default:
		return err
	}
	return nil
}

func (b *box) step(ctx context.Context, goal goal) error {
	if b.state == nil && b.days != nil && b.width() < forcePaths {
		b.state = &pathState{multipliers: &multipliers{cost: b.prices[0].Cost, days: b.tank}, top: math.Inf(1)}
	}
	if b.state != nil {
		if b.state.settled.Upper != b.Upper || b.state.settled.Lower[1] != b.Lower[1] {
			r, err := newPathProver(b)
			if err != nil {
				return err
			}
			if _, err := r.step(ctx, goal); err != nil {
				return err
			}
		}
		if b.bound > goal.target {
			b.fate = halves
			if b.width() < 1e-5 {
				b.fate = stuck
			}
		}
		return nil
	}
	if b.days == nil {
		return b.relax(ctx, goal)
	}
	if b.prover == nil {
		if err := b.chooseProver(); err != nil {
			return err
		}
	}
	more, err := b.prover.step(ctx, goal)
	if err != nil || more || b.bound <= goal.target {
		return err
	}
	_, joint := b.prover.(*jointTree)
	switch {
	case b.width() > narrow:
		b.fate = halves
	case joint:
		b.fate = stuck
	default:
		b.prover, err = newJointTree(b)
	}
	return err
}

func (b *box) chooseProver() (err error) {
	periods := 0
	for _, day := range b.problem.Days {
		periods += len(day.Periods)
	}
	if len(b.days) == 1 || periods <= fewPeriods && b.width() <= wide {
		b.prover, err = newJointTree(b)
	} else {
		b.prover, err = newDayTrees(b)
	}
	return err
}

// width is the longer side, as a share of the sizes.
func (b *box) width() float64 {
	return max(b.Upper[0]-b.Lower[0], b.Upper[1]-b.Lower[1]) / (b.Upper[0] + b.Upper[1] + smallSize)
}

// halve cuts the longer side.
func (b *box) halve() [2]*box {
	side := station.Battery
	k := 1.0
	if b.state != nil {
		k = intakeShare
	}
	if k*(b.Upper[1]-b.Lower[1]) > b.Upper[0]-b.Lower[0] {
		side = station.Electrolyser
	}
	var halves [2]*box
	for i := range halves {
		halves[i] = &box{
			Box: b.Box, problem: b.problem, pool: b.pool, bound: b.bound, prices: b.prices, pseudocosts: b.pseudocosts, failures: b.failures, state: b.state,
		}
	}
	middle := (b.Lower[side] + b.Upper[side]) / 2
	halves[0].Upper[side], halves[1].Lower[side] = middle, middle
	if b.state != nil {
		halves[1].bound = min(b.bound, b.state.top-b.problem.SizeCost[0]*halves[1].Lower[0])
	}
	return halves
}
