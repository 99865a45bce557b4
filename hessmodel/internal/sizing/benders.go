package sizing

// A box's linear relaxation, by Benders decomposition on the sizes s and a price ν for the saving floor. A sweep solves
// every span's LP at one pair (s, ν), and gives two things:
//
//   - a cut: the sizes' reduced costs are prices λ, and the Lagrangian at (λ, ν) is a plane over all sizes, under which
//     every plan lies;
//   - a solution, which keeps every row but perhaps the floor.
//
// The highest point under all cuts is an upper bound, and proposes the next s. The best blend of the solutions that
// meets the floor is a lower bound, and its dual proposes the next ν. Both are LPs of a few rows however many days
// there are, and the method can stop at any time with a valid bound.
//
// Van Slyke and Wets, "L-shaped linear programs with applications to optimal control and stochastic programming", SIAM
// Journal on Applied Mathematics 17 (1969).

import (
	"cmp"
	"context"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/hess-solver/hess/hessmodel/internal/station"
	"github.com/hess-solver/hess/simplex"
)

// solveRelaxation lowers the box's bound to about its linear relaxation's, and leaves the sizes, prices and bases that go
// with it in the warm start. It returns the duals of each span's last LP.
func solveRelaxation(ctx context.Context, b *box, lps *spanLPs, target target) (duals [][]float64, err error) {
	n := len(b.warm.spans)
	g := &benders{box: b, lps: lps, solvers: make([]*simplex.Solver, n), duals: make([][]float64, n), pivots: make([]int, n)}
	blend, err := g.run(ctx, target)
	for _, pivots := range g.pivots {
		b.out.work.pivots += pivots
	}
	if blend != nil {
		lps.saveBases()
		b.propose(blend, target.objective)
	}
	return g.duals, err
}

// benders is one run of the method.
type benders struct {
	box    *box
	lps    *spanLPs
	sweeps []sweep
	// By span: its solver, unless that must be made again to save memory; its last duals; and its work.
	solvers []*simplex.Solver
	duals   [][]float64
	pivots  []int
}

// sweep is the outcome of solving all spans at some sizes.
type sweep struct {
	// The cut is height + surplusOf(prices)·s.
	prices []station.Prices
	height float64
	// The solution has each span's point, the largest of their sizes, its objective and the microgrids' cost.
	points          []*station.Point
	sizes           station.Sizes
	objective, cost float64
}

// run returns the volumes of the best blend, unless the box can be pruned.
func (g *benders) run(ctx context.Context, target target) (volumes, error) {
	b := g.box
	sizes, price := b.Nearest(b.warm.sizes), b.warm.prices[0].Cost
	radius, lastGap := firstRadius*(firstPenalty+price), math.Inf(1)
	if b.warm.bases == nil {
		radius = firstPenalty
	}
	for round := 1; ; round++ {
		if err := g.sweepAt(ctx, sizes, price); err != nil {
			return nil, err
		}
		upper, err := g.highestPoint(ctx)
		if err != nil {
			return nil, err
		}
		if b.bound, b.warm.prices = min(b.bound, upper.value), upper.prices; b.bound <= target.cutoff {
			return nil, nil
		}
		centre := upper.prices[0].Cost
		lower, err := g.bestBlend(ctx, centre+radius)
		if err != nil {
			return nil, err
		}
		gap := upper.value - lower.value
		enough := target.accuracy(upper.value)
		if b.isWide(target) {
			enough = max(enough, lower.value-target.cutoff)
		}
		// The relaxation is of no use once it is known to lie above the bound of the parent's trees.
		useless := b.warm.tuned && lower.value > b.bound
		short := lower.shortfall > roundoff
		if !short && (gap <= enough || useless) || short && price >= lastPenalty || round >= maxSweeps {
			if b.warm.sizes = lower.sizes; short {
				err = g.checkFloor(ctx)
			}
			return g.volumes(lower.weights), err
		}
		// Either model is at its most hopeful far from what is known, so each proposal is drawn halfway to the other
		// model's solution for as long as that closes the gap.
		pull := inOutShare
		if gap > leastProgress*lastGap {
			pull = 0
		}
		lastGap = gap
		sizes, price = b.Nearest(upper.sizes.Plus(pull, lower.sizes.Plus(-1, upper.sizes))), lower.price+pull*(centre-lower.price)
		if short || lower.price < centre-radius {
			price, radius = max(lower.price, centre-radius), min(2*radius, lastPenalty)
		}
	}
}

// sweepAt adds a sweep. A span may exceed the sizes if it pays their whole cost for that, as it will if it has no
// solution otherwise.
func (g *benders) sweepAt(ctx context.Context, sizes station.Sizes, price float64) error {
	b, n := g.box, len(g.solvers)
	at := station.Prices{Sizes: b.problem.SizeCost, Cost: price}
	s := sweep{prices: make([]station.Prices, n), points: make([]*station.Point, n), sizes: sizes}
	heights := make([]float64, n)
	err := b.pool.Each(n, func(k int) error {
		solver, err := g.solve(ctx, k, sizes, func(r *station.Relaxation) []float64 { return r.Priced(at) })
		if err != nil {
			return err
		}
		s.points[k] = g.lps.relaxations[k].Point(solver.X())
		reduced := station.Sizes(solver.ReducedCosts()[:2])
		s.prices[k] = station.Prices{Sizes: at.Sizes.Plus(1, reduced), Cost: price}
		heights[k] = solver.Bound() - reduced.Dot(s.points[k].Sizes)
		return nil
	})
	if err != nil {
		return err
	}
	s.height = sharedPart(b.problem, station.Box{}, s.prices)
	for k, point := range s.points {
		s.height += heights[k]
		s.objective, s.cost = s.objective+point.Gain, s.cost+point.Cost
		s.sizes = station.Sizes{max(s.sizes[0], point.Sizes[0]), max(s.sizes[1], point.Sizes[1])}
	}
	s.objective += b.problem.Constant - b.problem.SizeCost.Dot(s.sizes)
	g.sweeps = append(g.sweeps, s)
	return nil
}

// solve solves span k for an objective, with sizes of at least some.
func (g *benders) solve(ctx context.Context, k int, least station.Sizes, objective func(*station.Relaxation) []float64) (*simplex.Solver, error) {
	if err := g.lps.build(k); err != nil {
		return nil, err
	}
	r, solver := g.lps.relaxations[k], g.solvers[k]
	if solver == nil {
		var err error
		if solver, err = simplex.New(r.With(objective(r)), station.LPSettings()); err == nil && g.lps.bases[k] != nil {
			err = solver.SetBasis(g.lps.bases[k])
		}
		if err != nil {
			return nil, err
		}
		if p := g.box.problem; k*p.Periods() < keptPeriods*len(g.solvers) {
			g.solvers[k] = solver
		}
	} else {
		for j, c := range objective(r) {
			solver.SetCost(j, c)
		}
	}
	for i, size := range least {
		solver.SetColBounds(i, size, g.box.Upper[i])
	}
	before := solver.Iterations()
	err := solved(solver.Solve(ctx))
	if g.pivots[k] += solver.Iterations() - before; err == nil {
		g.lps.bases[k], g.duals[k] = cmp.Or(g.lps.bases[k], new(simplex.Basis)), append(g.duals[k][:0], solver.Duals()...)
		solver.Basis(g.lps.bases[k])
	}
	return solver, err
}

// checkFloor returns errEmpty if even the spans' cheapest points miss the floor.
func (g *benders) checkFloor(ctx context.Context) error {
	savings := make([]float64, len(g.solvers))
	err := g.box.pool.Each(len(savings), func(k int) error {
		solver, err := g.solve(ctx, k, g.box.Upper, (*station.Relaxation).SavingObjective)
		if err == nil {
			savings[k] = solver.Bound()
		}
		return err
	})
	if saved := floats.Sum(savings); err == nil && -saved > g.box.problem.Budget+floorTolerance*(1+math.Abs(saved)) {
		return errEmpty
	}
	return err
}
