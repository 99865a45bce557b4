package bnb

import (
	"context"
	"errors"
	"math"
	"slices"
	"time"

	"github.com/hess-solver/hess/bnb/internal/linear"
	"github.com/hess-solver/hess/internal/deadline"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// run is one solve of a mixed-integer programme: a series of stages, each of which presolves what the
// last one left and searches it. A heuristic's search of a neighbourhood is a run too.
type run struct {
	problem    *milp.Problem // a minimisation
	settings   Settings
	nested     bool // it searches a neighbourhood, so it makes less effort
	pivotLimit int  // of a nested run

	costs *Pseudocosts // to start from
	stage *stage       // the one under way

	best    solution // of it, only objective and original outlast a stage
	bound   float64
	relaxed float64 // the first relaxation's optimum
	dropped float64 // no point that an ended stage has dropped is better

	nodes, pivots, work int // of ended stages and of nested runs

	reporter *reporter
}

func newRun(p *milp.Problem, s Settings) *run {
	return &run{problem: p, settings: s, best: solution{objective: infinity}, bound: -infinity, dropped: infinity}
}

// newMainRun returns the run that solves the user's problem, and reports to them.
func newMainRun(p *milp.Problem, s Settings) *run {
	standard, factor := standardForm(p)
	r := newRun(standard, s)
	r.reporter = &reporter{settings: s, problem: p, factor: factor, started: time.Now(), announced: infinity}
	return r
}

// answer carries a main run out. It returns the result, and how the search stood when it ended.
func (r *run) answer(ctx context.Context) (*Result, Progress, error) {
	result := &Result{}
	if r.settings.Start != nil {
		result.StartFault = r.useStart(ctx)
	}
	status, err := r.solve(ctx)
	if errors.Is(err, simplex.ErrNumerical) && (!r.settings.NoPresolve || !r.settings.NoCuts) {
		// Reductions and cuts can both make a badly scaled problem worse.
		r.settings.NoPresolve, r.settings.NoCuts = true, true
		status, err = r.solve(ctx)
	}
	r.reporter.announce(r.best)
	if status == milp.Unbounded {
		r.best, r.bound = solution{objective: infinity}, -infinity
	}
	result.Status, result.X, result.Nodes, result.Iterations = status, r.best.original, r.nodes, r.pivots
	result.Objective, result.Bound = r.reporter.figures(r.best, r.bound)
	return result, r.reporter.latest, err
}

// standardForm returns p as a minimisation whose integers have whole bounds, and whose objective is
// factor times p's. Very small costs are scaled up, since the tolerances are absolute near 0.
func standardForm(p *milp.Problem) (standard *milp.Problem, factor float64) {
	q := *p
	largest := 0.0
	for _, c := range p.Cost {
		largest = max(largest, math.Abs(c))
	}
	factor = p.Sense.Sign()
	for ; largest > 0 && largest < 0.01 && math.Abs(factor) < 1e30; largest *= 10 {
		factor *= 10
	}
	q.Sense, q.Offset = milp.Minimize, factor*p.Offset
	q.Cost, q.ColLower, q.ColUpper = slices.Clone(p.Cost), slices.Clone(p.ColLower), slices.Clone(p.ColUpper)
	for j := range q.Cost {
		q.Cost[j] *= factor
		if q.Integer[j] {
			q.ColLower[j], q.ColUpper[j] = math.Ceil(q.ColLower[j]-integrality), math.Floor(q.ColUpper[j]+integrality)
		}
	}
	return &q, factor
}

// gap is narrowed a little, so that rounding cannot put the result outside the one that was asked for.
func (r *run) gap() float64 { return min(r.settings.Gap, 1) * (1 - 1e-6) }

func (r *run) withinGap() bool {
	return r.best.objective < infinity && r.best.objective-r.bound <= r.gap()*math.Abs(r.best.objective)
}

func (r *run) useStart(ctx context.Context) error {
	x := slices.Clone(r.settings.Start)
	fault := milp.Verify(r.problem, x, 0)
	if fault != nil {
		x, _ = linear.Complete(ctx, r.problem, x)
	}
	start, ok := r.check(x)
	if !ok {
		return fault
	}
	r.best = start
	r.reporter.announce(start)
	return nil
}

// check rounds x's integers in place, and returns it as a solution if it is then feasible.
func (r *run) check(x []float64) (solution, bool) {
	p := r.problem
	if len(x) != len(p.Cost) {
		return solution{}, false
	}
	for j, integer := range p.Integer {
		if integer {
			x[j] = math.Round(x[j]) + 0 // adding 0 turns −0 into 0
		}
	}
	return solution{original: x, objective: p.Objective(x)}, milp.Verify(p, x, 0) == nil
}

// solve searches stage by stage. Infeasible means that no point beats the objective it started with.
func (r *run) solve(ctx context.Context) (milp.Status, error) {
	r.stage = &stage{run: r, problem: r.problem, costs: r.costs}
	for ; r.stage != nil; r.stage = r.stage.next {
		possible, err := r.stage.reduce(ctx)
		if err != nil {
			return milp.Unsolved, err
		}
		if !possible {
			r.bound = min(r.best.objective, r.dropped)
			break
		}
		if deadline.Passed(ctx) {
			return deadline.Status(ctx), nil
		}
		status, err := r.stage.solve(ctx)
		switch {
		case err != nil:
			return milp.Unsolved, err
		case status == milp.Unbounded:
			return r.settleUnbounded(ctx)
		case status == milp.NodeLimit || status == milp.TimeLimit || status == milp.Interrupted:
			return status, nil
		}
	}
	if r.best.original == nil {
		return milp.Infeasible, nil
	}
	return milp.Optimal, nil
}

// settleUnbounded decides a problem whose relaxation is unbounded. Its data are rational, so it is
// unbounded itself if it has any integer point at all.
func (r *run) settleUnbounded(ctx context.Context) (milp.Status, error) {
	if r.best.original != nil {
		return milp.Unbounded, nil
	}
	flat := *r.problem
	flat.Cost = make([]float64, len(flat.Cost))
	search := newRun(&flat, r.settings)
	status, err := search.solve(ctx)
	r.nodes, r.pivots = r.nodes+search.nodes, r.pivots+search.pivots
	if status == milp.Infeasible {
		r.bound = infinity
	}
	if search.best.original != nil {
		return milp.Unbounded, nil
	}
	return status, err
}

// reporter calls the user's callbacks, in the user's units.
type reporter struct {
	settings      Settings
	problem       *milp.Problem
	factor        float64
	started, last time.Time
	announced     float64
	latest        Progress
}

func (r *reporter) figures(best solution, bound float64) (userObjective, userBound float64) {
	if best.original == nil {
		return math.NaN(), bound / r.factor
	}
	userObjective = r.problem.Objective(best.original)
	if bound >= best.objective {
		return userObjective, userObjective
	}
	return userObjective, bound / r.factor
}

// announce passes best on if it is new, and reports whether it was.
func (r *reporter) announce(best solution) bool {
	if best.original == nil || best.objective >= r.announced {
		return false
	}
	r.announced = best.objective
	if r.settings.Incumbent != nil {
		r.settings.Incumbent(slices.Clone(best.original), r.problem.Objective(best.original))
	}
	return true
}

// report passes on a new solution, and the progress if that is due.
func (r *reporter) report(best solution, bound float64, p Progress) {
	const interval = 200 * time.Millisecond
	r.latest = p
	if fresh := r.announce(best); r.settings.Progress == nil || !fresh && time.Since(r.last) < interval {
		return
	}
	r.last = time.Now()
	p.Elapsed = r.last.Sub(r.started)
	p.Objective, p.Bound = r.figures(best, bound)
	p.Gap = relativeGap(p.Objective, p.Bound)
	r.settings.Progress(p)
}
