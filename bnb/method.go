package bnb

import (
	"context"

	"github.com/hess-solver/hess/internal/barrier"
	"github.com/hess-solver/hess/internal/linear"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// LPMethod is a way to solve an LP from scratch.
type LPMethod int8

// Whichever is chosen, the answer passes the same certificate, and the simplex settles what the barrier cannot.
const (
	AutoLP        = LPMethod(linear.Auto)    // the dual simplex, until the barrier promises to be clearly quicker
	DualSimplex   = LPMethod(linear.Dual)    // the dual simplex alone
	PrimalSimplex = LPMethod(linear.Primal)  // a feasible basis without regard to cost, then the primal simplex
	Barrier       = LPMethod(linear.Barrier) // the interior-point method, and a crossover to a basis
)

// BarrierProgress describes an iterate of the barrier.
type BarrierProgress struct {
	// Iteration counts from 1.
	Iteration int
	// Neither objective is a bound while its side is infeasible.
	PrimalObjective, DualObjective float64
	// The infeasibilities are relative.
	PrimalInfeasibility, DualInfeasibility float64
}

// linear returns the settings for an LP whose objective is factor times the user's. The barrier's progress is
// reported on top of what now returns.
func (s *Settings) linear(factor float64, now func() Progress) linear.Settings {
	l := linear.Settings{Method: linear.Method(s.LP), NoPresolve: s.NoPresolve, NoCrossover: s.NoCrossover, Threads: s.Threads, MemoryLimit: s.MemoryLimit}
	if s.Progress != nil {
		l.Progress = func(it barrier.Iteration) {
			if p := now(); it.Number > 0 {
				p.Barrier = BarrierProgress{it.Number, it.PrimalObjective / factor, it.DualObjective / factor, it.PrimalInfeasibility, it.DualInfeasibility}
				s.Progress(p)
			}
		}
	}
	return l
}

// solveFirst solves a stage's first relaxation. Only the run's very first is held to the user's method.
func (s *stage) solveFirst(ctx context.Context, lp *simplex.Solver) (milp.Status, error) {
	r, settings := s.run, linear.Settings{}
	if r.reporter != nil {
		settings = r.settings.linear(r.reporter.factor, func() Progress { return r.reporter.current(r.best, r.bound) })
	}
	if s.number > 0 && settings.Method != linear.Dual {
		settings.Method = linear.Auto
	}
	before := r.effort
	status, err := linear.Optimise(ctx, s.root.box.Restrict(s.problem), lp, settings, &r.effort)
	pushes := r.effort.Iterations - before.Iterations
	s.root.lp.pivots += pushes
	s.root.lp.work += int(r.effort.BarrierWork-before.BarrierWork) + pushes*pivotWork(s.problem)/4
	return status, err
}
