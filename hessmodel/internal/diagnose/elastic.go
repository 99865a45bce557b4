package diagnose

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hess-solver/hess/hessmodel/internal/model"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// These hold in the case's Units.
const (
	// periodNoise is the slack in one period that is only rounding. It matches the tolerance by which the
	// planner judged the same LP.
	periodNoise = 1e-9
	// dayNoise is the same for a day's sum, which comes from a MILP with the usual tolerances.
	dayNoise = 1e-5
)

// mayCurtail returns a period's problem with curtailment allowed.
func mayCurtail(p *model.Period) *model.Follower {
	lp := *p.Follower.LP
	lp.ColUpper = slices.Clone(lp.ColUpper)
	for g := range p.Follower.Microgrids() {
		lp.ColUpper[model.Curtailed.Column(g)] = p.Alone.LP.ColUpper[model.Curtailed.Column(g)]
	}
	return &model.Follower{LP: &lp, Payoff: p.Follower.Payoff}
}

// slack lets a row be missed: sign is 1 where it stands in for supply, and −1 where it takes supply away.
type slack struct {
	row  int
	sign float64
}

// withSlacks returns a solver for f's constraints, with a column after its own for each slack, and no costs.
func withSlacks(f *model.Follower, slacks []slack) (*simplex.Solver, error) {
	lp := f.LP.Clone()
	for _, s := range slacks {
		lp.A.Index, lp.A.Value = append(lp.A.Index, s.row), append(lp.A.Value, s.sign)
		lp.A.Start = append(lp.A.Start, len(lp.A.Index))
		lp.ColLower, lp.ColUpper = append(lp.ColLower, 0), append(lp.ColUpper, math.Inf(1))
	}
	return (&model.Follower{LP: lp}).Solver(make([]float64, len(lp.ColLower)))
}

// optimise solves an LP that is feasible and bounded by construction.
func optimise(ctx context.Context, s *simplex.Solver) error {
	status, err := s.Solve(ctx)
	if err != nil || status == milp.Optimal {
		return err
	}
	return fmt.Errorf("an LP ended %v", status)
}
