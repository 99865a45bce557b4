package bnb

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/hess-solver/hess/internal/linear"
	"github.com/hess-solver/hess/milp"
)

// ErrSettings is wrapped by the error for a setting that makes no sense.
var ErrSettings = errors.New("invalid settings")

// Settings adjusts Solve. The zero value proves the optimum on one thread, however long that takes.
type Settings struct {
	// Gap is the distance between objective and bound, relative to the objective, at which a solution
	// counts as optimal.
	Gap float64
	// AbsGap is such a distance in the objective's own units. Whichever gap is reached first ends the solve.
	AbsGap float64
	// TimeLimit and NodeLimit end the solve early, unless they are 0.
	TimeLimit time.Duration
	NodeLimit int
	// Threads is the number of nodes solved at once, and of the barrier's threads: 0 means 1.
	Threads int
	// MemoryLimit is the number of bytes of open nodes past which the search goes depth-first, and so
	// stops growing: 0 means 512 MiB. It also limits the barrier's factor, where 0 means 4 GiB.
	MemoryLimit int

	// LP is the method for an LP, and for the first relaxation of a MILP.
	LP LPMethod
	// NoCrossover lets the barrier end an LP inside its optimal face, if that point can be certified. Its
	// duals are then not a vertex's.
	NoCrossover bool
	// Relax drops the integer marks and the logical constraints.
	Relax bool

	// Start is a solution to begin with, one value for each column. If it is not feasible, its integers
	// are kept and the other columns solved for; if that fails too, see Result.StartFault. A NaN is a
	// value left open, which a short search fills in. An LP does not use a start.
	Start []float64

	// FixedDuals asks for a MILP's Duals and ReducedCosts: those of the LP that is left when the integers are
	// fixed at the solution. That LP is solved even after TimeLimit, but not after the context has ended.
	FixedDuals bool
	// Solutions asks for that many of the best solutions that differ in their integers, in Result.Solutions.
	Solutions int
	// Explain asks for the Conflict of an infeasible problem, and the Ray of an unbounded one.
	Explain bool

	// NoPresolve, NoCuts and NoHeuristics switch parts of the solver off.
	NoPresolve, NoCuts, NoHeuristics bool

	// Progress is called after each better solution, up to five times a second in between, and at the end.
	// It is also called after each iteration of the barrier, but not during presolve or a run of the simplex.
	Progress func(Progress)
	// Incumbent is called with each better solution, which it may keep. Both callbacks run on the
	// goroutine that called Solve, and the search waits for them.
	Incumbent func(x []float64, objective float64)
}

// Progress is the state of a solve.
type Progress struct {
	Elapsed time.Duration
	// Nodes have been solved, and Open ones wait. Iterations counts simplex pivots, and Cuts the rows
	// added to the relaxation.
	Nodes, Open, Iterations, Cuts int
	// Objective, Bound and Gap are as in Result.
	Objective, Bound, Gap float64
	// Barrier is set in the calls that the barrier makes.
	Barrier BarrierProgress
}

// Result is how a solve ended.
type Result struct {
	// Status is Optimal, Infeasible, Unbounded, TimeLimit, NodeLimit or Interrupted.
	Status milp.Status
	// X is the best solution found, or nil. It has passed milp.Verify, and its integers are exact.
	X []float64
	// Objective is that of X, or NaN if there is none.
	Objective float64
	// Bound is an objective that no solution beats. It is infinite while nothing is known, and for an
	// infeasible or unbounded problem.
	Bound float64
	// Gap is |Objective − Bound| / |Objective|, or +Inf if there is no solution.
	Gap float64
	// Nodes counts the nodes of the search, and Iterations all simplex pivots.
	Nodes, Iterations int
	// Duals and ReducedCosts are set for an LP that is solved to optimality, and by Settings.FixedDuals.
	// Duals[i] is the change in the objective per unit of row i's binding limit, and ReducedCosts is
	// Cost − Aᵀ·Duals.
	Duals, ReducedCosts []float64
	// StartFault says why Settings.Start could not be used, if so.
	StartFault error
	// BarrierIterations counts the barrier's. BarrierFault says why the simplex took over from it, unless the
	// reason is that there seemed to be no optimum.
	BarrierIterations int
	BarrierFault      error

	// Solutions are those that Settings.Solutions asks for, from X on to the worst. If the status is Optimal, none
	// that is left out beats the last by more than the gap, and a shorter list holds all there are.
	Solutions []Solution
	// Conflict says why the problem is infeasible, if Settings.Explain asks.
	Conflict *Conflict
	// Ray says why it is unbounded, if Settings.Explain asks and time allows: a direction, with an element for
	// each column, in which the rows and bounds hold for ever and the objective improves. With logical
	// constraints, it keeps them from some solution on, but not from every one.
	Ray []float64

	// proof is the simplex's ray for an LP, until it has served to explain. With logical constraints it is a solution,
	// in the search's columns, from which a ray starts.
	proof []float64
}

// Solve solves a linear or mixed-integer programme. A limit, or the end of the context, is no error: the
// result then has the best solution found and a valid bound.
//
// New code can call hess.Solve, which is the same.
//
// An error wraps milp.ErrInvalid, ErrSettings or simplex.ErrNumerical. With the last, the result is
// returned too: its status is Unsolved, but any solution and the bound are valid.
func Solve(ctx context.Context, p *milp.Problem, s Settings) (*Result, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if err := s.validate(p); err != nil {
		return nil, err
	}
	started, untimed := time.Now(), ctx
	if s.TimeLimit > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, s.TimeLimit)
		defer cancel()
	}
	var result *Result
	var err error
	var last Progress
	switch {
	case p.HasLogical() && !s.Relax:
		result, last, err = solveLogical(ctx, untimed, p, s)
	case slices.Contains(p.Integer, true) && !s.Relax:
		result, last, err = solveMILP(ctx, p, len(p.Cost), s)
		result.proof = nil // a solution, which only implications need
		result.addFixedDuals(untimed, p, s)
	default:
		result, err = solveLP(ctx, p, s, started)
	}
	result.explain(ctx, p, s)
	result.headSolutions(s)
	result.Gap = relativeGap(result.Objective, result.Bound)
	if s.Progress != nil {
		last.Elapsed, last.Nodes, last.Iterations = time.Since(started), result.Nodes, result.Iterations
		last.Objective, last.Bound, last.Gap = result.Objective, result.Bound, result.Gap
		s.Progress(last)
	}
	return result, err
}

func solveLP(ctx context.Context, p *milp.Problem, s Settings, started time.Time) (*Result, error) {
	solved, err := linear.Solve(ctx, p.Relaxation(), s.linear(1, func() Progress {
		return Progress{Elapsed: time.Since(started), Objective: math.NaN(), Bound: -p.Sense.Sign() * infinity, Gap: infinity}
	}))
	result := &Result{
		Status: solved.Status, X: solved.X, Objective: math.NaN(), Bound: -p.Sense.Sign() * infinity,
		Iterations: solved.Iterations, Duals: solved.Duals, ReducedCosts: solved.ReducedCosts,
		BarrierIterations: solved.BarrierIterations, BarrierFault: solved.BarrierFault,
	}
	if result.proof = solved.Ray; solved.Status == milp.Infeasible {
		result.Bound = -result.Bound
	}
	if solved.X != nil {
		result.Objective = p.Objective(solved.X)
		result.Bound = result.Objective
		if s.Incumbent != nil {
			s.Incumbent(slices.Clone(result.X), result.Objective)
		}
	}
	return result, err
}

func (s *Settings) validate(p *milp.Problem) error {
	switch {
	case !(s.Gap >= 0):
		return fmt.Errorf("%w: Gap is %v, but must be 0 or more", ErrSettings, s.Gap)
	case !(s.AbsGap >= 0 && s.AbsGap < infinity):
		return fmt.Errorf("%w: AbsGap is %v, but must be finite, and 0 or more", ErrSettings, s.AbsGap)
	case s.Solutions < 0:
		return fmt.Errorf("%w: Solutions is %d, but must be 0 or more", ErrSettings, s.Solutions)
	case s.TimeLimit < 0:
		return fmt.Errorf("%w: TimeLimit is %v, but must be 0 or more", ErrSettings, s.TimeLimit)
	case s.NodeLimit < 0:
		return fmt.Errorf("%w: NodeLimit is %d, but must be 0 or more", ErrSettings, s.NodeLimit)
	case s.LP < AutoLP || s.LP > Barrier:
		return fmt.Errorf("%w: LP is %d, which is no method", ErrSettings, s.LP)
	case s.Start != nil && len(s.Start) != len(p.Cost):
		return fmt.Errorf("%w: Start has %d values, but the problem has %d columns", ErrSettings, len(s.Start), len(p.Cost))
	}
	return validateResources(s.Threads, s.MemoryLimit)
}

func validateResources(threads, memoryLimit int) error {
	switch {
	case threads < 0:
		return fmt.Errorf("%w: Threads is %d, but must be 0 or more", ErrSettings, threads)
	case memoryLimit < 0:
		return fmt.Errorf("%w: MemoryLimit is %d, but must be 0 or more", ErrSettings, memoryLimit)
	}
	return nil
}

func relativeGap(objective, bound float64) float64 {
	switch {
	case math.IsNaN(objective):
		return infinity
	case objective == bound:
		return 0
	}
	return math.Abs(objective-bound) / math.Abs(objective)
}
