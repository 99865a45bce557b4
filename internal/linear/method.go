package linear

// The choice of method. The barrier's cost is known beforehand, from its symbolic factorisation: about fifty
// iterations of so much work. The simplex's is not, and is often far lower. So the simplex starts. Once it has done
// as much work as the analysis takes, its remaining work is estimated, as its recent work for a pivot times the
// pivots that are likely to be left. If that could be more than the barrier's, the analysis is made, and k times as
// early if it could be k times as much. The barrier takes over if it is clearly more. All of this is counted work, so
// the choice never depends on timing.

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/hess-solver/hess/internal/barrier"
	"github.com/hess-solver/hess/internal/deadline"
	"github.com/hess-solver/hess/internal/workers"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// Method is a way to solve an LP from scratch.
type Method int8

// The methods.
const (
	Auto Method = iota
	Dual
	Primal
	Barrier
)

// Settings adjusts a solve. The zero value works.
type Settings struct {
	Method                  Method
	NoPresolve, NoCrossover bool
	// Threads and MemoryLimit, in bytes, are the barrier's: 0 means 1, and defaultMemoryLimit.
	Threads, MemoryLimit int
	// Progress, if not nil, is called after each iteration of the barrier.
	Progress func(barrier.Iteration)
}

// Effort is what a solve took.
type Effort struct {
	// Iterations counts the simplex's pivots, and the crossover's.
	Iterations, BarrierIterations int
	// BarrierWork is that of its analysis and its iterations.
	BarrierWork float64
	// BarrierFault says why the simplex had to do without the barrier, although that was chosen.
	BarrierFault error
}

// Work is in the barrier's units, of one multiply-add in a sparse loop.
const (
	defaultMemoryLimit = 4 << 30
	// The analysis takes about analysisWork for each entry of the matrix. No LP that the simplex solves within
	// leastWork is worth it.
	analysisWork, leastWork = 1500, 3e7
	// An iteration takes about leastIterationWork for each entry even without fill. While that is too much, the
	// analysis is spared.
	leastIterationWork = 100
	// barrierIterations is what the barrier and the crossover usually take together.
	barrierIterations = 50
	// The simplex still needs a few pivots for each infeasible row, and at least a share of those that it has made.
	pivotsPerInfeasible, leastShareLeft = 3, 0.75
	// The simplex gets firstShare of that work in any case. It is then left if it seems to need clearlyMore times as much.
	firstShare, clearlyMore = 0.1, 2.0
)

// attempt is one LP on its way to an optimal basis.
type attempt struct {
	Settings
	p      *milp.Problem
	effort *Effort
	// accepts, if not nil, reports whether an interior point will do in place of a basis.
	accepts func(*barrier.Point) bool

	pool     *workers.Pool
	analysis *barrier.Analysis
	refused  error // why there is no analysis to go on with
}

// Optimise brings lp, which holds p and has not been solved yet, to its end by the method that s calls for. The
// effort leaves out the pivots that lp counts itself. Whatever the barrier cannot settle, the simplex does.
func Optimise(ctx context.Context, p *milp.Problem, lp *simplex.Solver, s Settings, effort *Effort) (milp.Status, error) {
	status, _, err := (&attempt{Settings: s, p: p, effort: effort}).optimise(ctx, lp)
	return status, err
}

// optimise reports interior, and leaves lp unsolved, if an interior point was accepted.
func (a *attempt) optimise(ctx context.Context, lp *simplex.Solver) (status milp.Status, interior bool, err error) {
	var start *simplex.Basis
	switch a.Method {
	case Auto:
		var last simplex.Progress
		dearer := false
		lp.SetMonitor(func(now simplex.Progress) bool {
			dearer, last = a.simplexIsDearer(ctx, last, now), now
			return dearer
		})
		status, err = lp.Solve(ctx)
		if lp.SetMonitor(nil); !dearer {
			return status, false, err
		}
		start, interior = a.runBarrier(ctx)
	case Barrier:
		start, interior = a.runBarrier(ctx)
	case Primal:
		start = a.runPrimal(ctx)
	case Dual:
	}
	if interior {
		return milp.Optimal, true, nil
	}
	if start != nil {
		_ = lp.SetBasis(start) // it is of the same problem; and the solve can start from any other
	}
	status, err = lp.Solve(ctx)
	return status, false, err
}

func (a *attempt) runPrimal(ctx context.Context) *simplex.Basis {
	lp, err := simplex.New(a.p, simplex.Settings{Method: simplex.Primal})
	if err != nil {
		return nil
	}
	_, _ = lp.Solve(ctx) // however it ends, its basis is a start
	a.effort.Iterations += lp.Iterations()
	var basis simplex.Basis
	lp.Basis(&basis)
	return &basis
}

// analyse reports whether the barrier can run.
func (a *attempt) analyse(ctx context.Context) bool {
	if a.pool == nil {
		a.pool = workers.New(a.Threads)
		a.analysis, a.refused = barrier.Analyse(ctx, a.p, a.pool)
		if limit := cmp.Or(int64(a.MemoryLimit), defaultMemoryLimit); a.refused == nil && a.analysis.Bytes > limit {
			a.refused = fmt.Errorf("its factor needs %.3g MB, above the memory limit of %.3g MB", float64(a.analysis.Bytes)/(1<<20), float64(limit)/(1<<20))
		}
	}
	return a.refused == nil
}

// runBarrier returns the basis that the crossover ends on, or nil.
func (a *attempt) runBarrier(ctx context.Context) (basis *simplex.Basis, interior bool) {
	var fault error
	defer func() {
		if a.analysis = nil; fault != nil && !deadline.Passed(ctx) {
			a.effort.BarrierFault = fmt.Errorf("the simplex took over from the barrier: %w", fault)
		}
	}()
	if !a.analyse(ctx) {
		fault = a.refused
		return nil, false
	}
	result, err := a.analysis.Solve(ctx, barrier.Settings{Pool: a.pool, Progress: a.Progress})
	a.effort.BarrierIterations += result.Iterations
	a.effort.BarrierWork += analysisWork*float64(len(a.p.A.Index)) + float64(result.Iterations)*a.analysis.IterationWork
	switch {
	case err != nil, result.Point == nil:
		if result.Outcome == barrier.Stalled {
			fault = errors.New("it stalled")
		}
		return nil, false
	case a.accepts != nil && a.accepts(result.Point):
		return nil, true
	}
	basis, pushes, _ := result.Point.Crossover(ctx) // the simplex sees that the context has ended
	a.effort.Iterations += pushes.Pivots
	return basis, false
}

// simplexIsDearer reports whether to give the simplex up, given its progress now and at the last look.
func (a *attempt) simplexIsDearer(ctx context.Context, last, now simplex.Progress) bool {
	perPivot := (now.Work - last.Work) / float64(max(now.Iterations-last.Iterations, 1))
	left := perPivot * max(pivotsPerInfeasible*float64(now.Infeasible), leastShareLeft*float64(now.Iterations))
	entries := float64(len(a.p.A.Index))
	promise := left / (clearlyMore * barrierIterations * leastIterationWork * entries)
	if promise < 1 || now.Work < leastWork+analysisWork*entries/promise || !a.analyse(ctx) {
		return false
	}
	cost := barrierIterations * a.analysis.IterationWork
	return now.Work > firstShare*cost && left > clearlyMore*cost
}
