package sizing

// The two master problems of benders.go, over its sweeps.

import (
	"context"
	"math"

	"github.com/hess-solver/hess/hessmodel/internal/geom"
	"github.com/hess-solver/hess/hessmodel/internal/station"
	"github.com/hess-solver/hess/milp"
)

// highest is the highest point under the cuts, with the blend of their prices that proves its value.
type highest struct {
	value  float64
	sizes  station.Sizes
	prices []station.Prices
}

func (g *benders) highestPoint(ctx context.Context) (highest, error) {
	var lp milp.Builder
	b, p := g.box, g.box.problem
	battery, electrolyser := lp.Continuous("", b.Lower[0], b.Upper[0]), lp.Continuous("", b.Lower[1], b.Upper[1])
	value := lp.Continuous("", math.Inf(-1), math.Inf(1))
	for _, s := range g.sweeps {
		slope := surplusOf(p, s.prices)
		lp.AtMost("", s.height, value.Times(1), battery.Times(-significant(slope[0])), electrolyser.Times(-significant(slope[1])))
	}
	lp.Maximize(value.Times(1))
	solver, err := solveBuilt(ctx, &lp, nil)
	if err != nil {
		return highest{}, err
	}
	// The bound is taken from the blend itself, so that it owes nothing to this LP's tolerances.
	h := highest{sizes: station.Sizes(solver.X()[:2]), prices: g.sweeps[0].prices}
	height, sum := 0.0, 0.0
	for i, weight := range solver.Duals() {
		if weight > 0 {
			sum += weight
			h.prices, height = between(h.prices, g.sweeps[i].prices, weight/sum), height+weight/sum*(g.sweeps[i].height-height)
		}
	}
	h.value = height + sharedPart(p, b.Box, h.prices) - sharedPart(p, station.Box{}, h.prices)
	return h, nil
}

// blend is the best blend of the sweeps' solutions.
type blend struct {
	value     float64
	sizes     station.Sizes
	weights   []float64
	price     float64 // of the floor
	shortfall float64 // by how much it misses the floor, at the penalty
}

func (g *benders) bestBlend(ctx context.Context, penalty float64) (blend, error) {
	var lp milp.Builder
	var sum, objective, floor []milp.Term
	base := g.sweeps[0]
	for _, s := range g.sweeps {
		w := lp.Continuous("", 0, math.Inf(1))
		sum, objective, floor = append(sum, w.Times(1)), append(objective, w.Times(s.objective-base.objective)), append(floor, w.Times(significant(s.cost-base.cost)))
	}
	shortfall := lp.Continuous("", 0, math.Inf(1))
	lp.Equal("", 1, sum...)
	floorRow := lp.AtMost("", g.box.problem.Budget-base.cost, append(floor, shortfall.Times(-1))...)
	lp.Maximize(append(objective, shortfall.Times(-penalty))...)
	solver, err := solveBuilt(ctx, &lp, nil)
	if err != nil {
		return blend{}, err
	}
	x := solver.X()
	best := blend{value: base.objective + solver.Objective(), weights: x[:shortfall], price: max(solver.Duals()[floorRow], 0), shortfall: x[shortfall]}
	for i, w := range best.weights {
		best.sizes = best.sizes.Plus(w, g.sweeps[i].sizes)
	}
	return best, nil
}

// volumes blends the sweeps' volumes.
func (g *benders) volumes(weights []float64) volumes {
	spans := g.box.warm.spans
	blends := make([]*station.Point, len(spans))
	for k, span := range spans {
		sum := make([]geom.Point, span.Periods)
		for i, w := range weights {
			for t, at := range g.sweeps[i].points[k].Volumes {
				sum[t].X += w * at.X
				sum[t].Y += w * at.Y
			}
		}
		blends[k] = &station.Point{Volumes: sum}
	}
	return joined(g.box.problem, spans, blends)
}
