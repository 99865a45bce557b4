// Package sizing searches for the best sizes of the station, best bound first over boxes of sizes.
//
// Days share only the sizes and the saving floor. Once those have prices the days are independent, and for
// any prices their bounds add up to a bound for the box. So the choices made here, of prices, of where to
// cut and of which prover to use, decide only how long the search takes.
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
	s := &search{Settings: settings, pool: workers.New(settings.Threads), closed: math.Inf(1)}
	err := s.run(ctx, in)
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		err = nil
	}
	return s.result(), err
}
