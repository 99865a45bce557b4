// Package sizing searches for the best sizes of the station, by branch and bound over boxes of sizes.
//
// Days share only the sizes and the saving floor, and the spans of a day only the stores' levels too. Once those have
// prices the spans are independent, and for any prices their bounds add up to a Lagrangian bound for the box. So the
// choices made here, of prices, of where to cut and of how to bound, decide only how long the search takes.
//
//	the search             search.go, over the boxes (box.go) of frontier.go
//	the Lagrangian bound   lagrangian.go, over the spans of spans.go
//	  from their LPs       linear.go, spanlps.go, benders.go, sweeps.go
//	  from their trees     branching.go, spantrees.go, trees.go; priced by level.go, master.go and schedules.go
//	plans                  incumbent.go, heuristics.go, fixedsizes.go
//	constants              tuning.go
package sizing

import (
	"context"
	"errors"
	"math"

	"github.com/hess-solver/hess/hessmodel/internal/cells"
	"github.com/hess-solver/hess/hessmodel/internal/model"
	"github.com/hess-solver/hess/hessmodel/internal/station"
	"github.com/hess-solver/hess/internal/workers"
)

// Settings control Solve. Money is in the case's currency.
type Settings struct {
	station.Objective
	// The search ends once the bound is within Gap·max(|ProfitWeight·profit|, GapFloor) of the best plan.
	Gap, GapFloor float64
	Threads       int
	Cache         *cells.Cache
	Progress      func(Result)
}

// Result is the state of a search. An infeasible instance ends with no Schedule and a Bound of −Inf.
type Result struct {
	Schedule *model.Schedule // the best so far, or nil
	// Objective is the Schedule's, Profit is the operator's part of it, and no plan beats Bound.
	Objective, Profit, Bound float64
	Nodes, Pivots            int
}

// Solve searches until the gap is proven, nothing can be improved, or ctx is done. None of those is an
// error: the bound says how far it got.
func Solve(ctx context.Context, in *model.Instance, settings Settings) (Result, error) {
	result := Result{Objective: math.Inf(-1), Profit: math.Inf(-1), Bound: math.Inf(1)}
	pool := workers.New(settings.Threads)
	problem, err := station.New(ctx, in, settings.Objective, pool, settings.Cache)
	if err == nil {
		s := newSearch(decomposition{problem, pool}, settings)
		err = s.run(ctx)
		result = s.result()
	}
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		err = nil
	}
	return result, err
}
