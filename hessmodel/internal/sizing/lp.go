package sizing

// How the search solves an LP, and what its end means for a box.

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// errEmpty says that a box holds no plan.
var errEmpty = errors.New("no plan has sizes in the box")

// solved turns any end of an LP but the optimum into an error.
func solved(status milp.Status, err error) error {
	switch {
	case err != nil || status == milp.Optimal:
		return err
	case status == milp.Interrupted:
		return context.Canceled
	case status == milp.TimeLimit:
		return context.DeadlineExceeded
	case status == milp.Infeasible:
		return errEmpty
	}
	return fmt.Errorf("%w: an LP ended %v", simplex.ErrNumerical, status)
}

// significant drops rounding residue, which would spoil the LP's scaling.
func significant(v float64) float64 {
	if math.Abs(v) < roundoff {
		return 0
	}
	return v
}

// solveBuilt solves an LP that is feasible by construction, from a basis unless that is nil.
func solveBuilt(ctx context.Context, b *milp.Builder, start *simplex.Basis) (*simplex.Solver, error) {
	lp, err := b.Problem()
	if err != nil {
		return nil, err
	}
	solver, err := simplex.New(lp, simplex.Settings{})
	if err == nil && start != nil {
		err = solver.SetBasis(start)
	}
	if err != nil {
		return nil, err
	}
	status, err := solver.Solve(ctx)
	if status == milp.Infeasible { // that is rounding's doing, and says nothing about the box
		status = milp.Unsolved
	}
	return solver, solved(status, err)
}
