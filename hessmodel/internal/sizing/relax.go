package sizing

import (
	"context"
	"math"
	"slices"

	"github.com/hess-solver/hess/hessmodel/internal/station"
	"github.com/hess-solver/hess/simplex"
)

// day is one day's share of the work on a box.
type day struct {
	program *station.Program
	solver  *simplex.Solver
	basis   simplex.Basis
}

// relax solves the box's linear relaxation by pricing what the days share: each day's own LP is solved at
// some prices, and the master problem over the points so far gives the next ones. That costs less than one
// LP for all days, runs in parallel, and can stop at any time with a valid bound.
func (b *box) relax(ctx context.Context, goal goal) error {
	p := b.problem
	b.days = make([]*day, len(p.Days))
	points := make([][]*station.Point, len(p.Days))
	prices, least := b.prices, math.Inf(1)
	penalty := 2*prices[0].Cost + firstPenalty
	defer func() {
		for _, day := range b.days {
			if day != nil && day.solver != nil {
				b.work.pivots += day.solver.Iterations()
				day.solver.Basis(&day.basis)
				day.solver = nil
			}
		}
	}()
	for round := range maxPricingRounds {
		bound, err := b.solveDays(ctx, prices, points)
		if err != nil {
			return err
		}
		if bound += sharedPart(p, b.Box, prices); bound < least {
			least, b.prices, b.tank = bound, prices, nil
			for _, day := range b.days {
				b.tank = append(b.tank, day.program.TankPrices(day.solver.Duals()))
			}
			b.bound = min(b.bound, bound)
		}
		if b.bound <= goal.target {
			return nil
		}
		m, err := mix(ctx, p, b.Box, points, penalty)
		if err != nil {
			return err
		}
		prices = balanced(p, m.prices)
		if m.shortfall > residue && penalty < lastPenalty {
			if penalty *= penaltyGrowth; penalty >= lastPenalty {
				if err := b.checkFloor(ctx, points); err != nil {
					return err
				}
			}
			continue
		}
		if least-m.value <= goal.accuracy(least) || round == maxPricingRounds-1 {
			b.proposals = append(b.proposals, m.volumes(points))
			b.relaxed = m.sizes
			b.rounds = round + 1
			break
		}
	}
	return nil
}

// solveDays solves each day's LP at its prices, adds the solution to its points, and returns the values' sum.
func (b *box) solveDays(ctx context.Context, prices []station.Prices, points [][]*station.Point) (float64, error) {
	values := make([]float64, len(b.days))
	err := b.pool.Each(len(b.days), func(d int) error {
		if b.days[d] == nil {
			pieces := b.problem.Pieces(d, b.Upper)
			if pieces == nil {
				return errEmpty
			}
			b.days[d] = &day{program: b.problem.DayProgram(d, b.Box, pieces)}
		}
		day := b.days[d]
		day.program.SetPrices(prices[d])
		if err := day.solve(ctx, day.program.LP.Cost); err != nil {
			return err
		}
		values[d], points[d] = day.solver.Bound(), append(points[d], day.program.Point(day.solver.X()))
		return nil
	})
	sum := 0.0
	for _, v := range values {
		sum += v
	}
	return sum, err
}

func (d *day) solve(ctx context.Context, objective []float64) error {
	if d.solver == nil {
		var err error
		if d.solver, err = simplex.New(d.program.LP, station.LPSettings()); err != nil {
			return err
		}
	} else {
		for j, c := range objective {
			d.solver.SetCost(j, c)
		}
	}
	return solved(d.solver.Solve(ctx))
}

// checkFloor returns errEmpty if even the cheapest points of the days miss the floor. Otherwise it adds them.
func (b *box) checkFloor(ctx context.Context, points [][]*station.Point) error {
	err := b.pool.Each(len(b.days), func(d int) error {
		day := b.days[d]
		if err := day.solve(ctx, day.program.SavingObjective()); err != nil {
			return err
		}
		points[d] = append(points[d], day.program.Point(day.solver.X()))
		return nil
	})
	if err != nil {
		return err
	}
	least := 0.0
	for _, known := range points {
		least += slices.MinFunc(known, func(u, v *station.Point) int { return cmpFloat(u.Cost, v.Cost) }).Cost
	}
	if least > b.problem.Budget+floorTolerance*(1+math.Abs(least)) {
		return errEmpty
	}
	return nil
}

func cmpFloat(a, b float64) int {
	if a < b {
		return -1
	} else if a > b {
		return 1
	}
	return 0
}
