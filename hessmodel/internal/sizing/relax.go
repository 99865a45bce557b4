package sizing

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/hess-solver/hess/hessmodel/internal/station"
	"github.com/hess-solver/hess/simplex"
)

// relaxation solves a box's linear relaxation by pricing what the days share: each day's own LP is solved at
// some prices, and the master problem over the points so far gives the next ones. That costs less than one
// LP for all days, runs in parallel, and can stop at any time with a valid bound.
type relaxation struct {
	*box
	programs []*station.Program
	solvers  []*simplex.Solver
	bases    []simplex.Basis // the solvers' last
	points   [][]*station.Point
}

func newRelaxation(b *box) *relaxation { return &relaxation{box: b} }

func (*relaxation) columns() int { return 0 }
func (*relaxation) forget()      {}

func (r *relaxation) step(ctx context.Context, goal goal) error {
	n := len(r.problem.Days)
	r.programs, r.solvers, r.points = make([]*station.Program, n), make([]*simplex.Solver, n), make([][]*station.Point, n)
	err := r.price(ctx, goal)
	r.bases = make([]simplex.Basis, n)
	for d, solver := range r.solvers {
		if solver != nil {
			r.work.pivots += solver.Iterations()
			solver.Basis(&r.bases[d])
		}
	}
	r.prover = newBranching(r.box, r.programs, r.bases)
	return err
}

// price leaves the prices of the least bound in the box.
func (r *relaxation) price(ctx context.Context, goal goal) error {
	p, prices, least := r.problem, r.prices, math.Inf(1)
	penalty := 2*prices[0].Cost + firstPenalty
	var m *mixture
	for round := 1; ; round++ {
		bound, err := r.solveDays(ctx, func(d int) []float64 { return r.programs[d].Priced(prices[d]) })
		if err != nil {
			return err
		}
		if bound += sharedPart(p, r.Box, prices); bound < least {
			least, r.bound, r.prices, r.stores = bound, min(r.bound, bound), prices, nil
			for d, solver := range r.solvers {
				r.stores = append(r.stores, r.programs[d].StorePrices(solver.Duals()))
			}
		}
		if r.bound <= goal.target {
			return nil
		}
		if m, err = mix(ctx, p, r.Box, r.points, penalty, m); err != nil {
			return err
		}
		prices = balanced(p, m.prices)
		if m.shortfall > residue && penalty < lastPenalty {
			if penalty *= penaltyGrowth; penalty >= lastPenalty {
				err = r.checkFloor(ctx)
			}
		} else if least-m.value <= goal.accuracy(least) || round >= maxPricingRounds {
			r.relaxed = m.sizes
			r.propose(m.volumes(r.points), goal.target-goal.slack)
			return nil
		}
		if err != nil {
			return err
		}
	}
}

// solveDays solves each day's LP for an objective, adds the solution to its points, and returns the optima's sum.
func (r *relaxation) solveDays(ctx context.Context, objective func(d int) []float64) (float64, error) {
	values := make([]float64, len(r.programs))
	err := r.pool.Each(len(values), func(d int) (err error) {
		if r.solvers[d] != nil {
			for j, c := range objective(d) {
				r.solvers[d].SetCost(j, c)
			}
		} else if r.programs[d] = r.problem.DayProgram(d, r.Box); r.programs[d] == nil {
			return errEmpty
		} else if r.solvers[d], err = simplex.New(r.programs[d].With(objective(d)), station.LPSettings()); err != nil {
			return err
		}
		if err := solved(r.solvers[d].Solve(ctx)); err != nil {
			return err
		}
		values[d], r.points[d] = r.solvers[d].Bound(), append(r.points[d], r.programs[d].Point(r.solvers[d].X()))
		return nil
	})
	return floats.Sum(values), err
}

// checkFloor returns errEmpty if even the days' cheapest points miss the floor.
func (r *relaxation) checkFloor(ctx context.Context) error {
	saved, err := r.solveDays(ctx, func(d int) []float64 { return r.programs[d].SavingObjective() })
	if err == nil && -saved > r.problem.Budget+floorTolerance*(1+math.Abs(saved)) {
		return errEmpty
	}
	return err
}
