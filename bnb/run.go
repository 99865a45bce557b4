package bnb

import (
	"context"
	"math"
	"slices"
	"time"

	"github.com/hess-solver/hess/internal/deadline"
	"github.com/hess-solver/hess/internal/linear"
	"github.com/hess-solver/hess/milp"
)

// run is one solve of a mixed-integer programme: a series of stages, each of which presolves what the
// last one left and searches it. A heuristic's search of a neighbourhood is a run too.
type run struct {
	problem    *milp.Problem // a minimisation
	settings   Settings
	nested     bool // it searches a neighbourhood, so it makes less effort
	constructs bool // it is nested, and its first dive is what it is for
	certified  bool // it takes no relaxation's answer without a certificate
	workLimit  int  // of an audit or a nested run

	resolution float64 // the least objective that is likely to be more than rounding error

	costs      *Pseudocosts       // to start from
	completers []linear.Completer // by thread
	stage      *stage             // the one under way

	best    solution // of it, only objective and original outlast a stage
	bound   float64
	relaxed float64 // the first relaxation's optimum
	dropped float64 // no point that an ended stage has dropped is better

	rayStart []float64 // a solution whose implications leave the objective unbounded

	nodes, pivots, work int // of ended stages and of nested runs

	separated            bool // a root has had its rounds of cuts
	firstWork, divedWork int  // what the first relaxation took, and the dives at the roots
	schedule             schedule

	effort linear.Effort // of the stages' first relaxations

	reporter *reporter
}

func newRun(p *milp.Problem, s Settings, resolution float64) *run {
	return &run{
		problem: p, settings: s, resolution: resolution, best: solution{objective: infinity}, bound: -infinity, dropped: infinity,
		completers: make([]linear.Completer, 1),
	}
}

// newMainRun returns the run that solves the user's problem, and reports to them.
func newMainRun(p *milp.Problem, s Settings) *run {
	standard, factor := standardForm(p)
	r := newRun(standard, s, resolution(standard))
	r.settings.AbsGap *= math.Abs(factor)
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
	status, err = r.audit(ctx, status, err)
	r.reporter.announce(r.best)
	if status == milp.Unbounded {
		r.best, r.bound, result.proof = solution{objective: infinity}, -infinity, r.rayStart
	}
	result.Status, result.X, result.Nodes, result.Iterations = status, r.best.original, r.nodes, r.pivots
	result.Objective, result.Bound = r.reporter.figures(r.best, r.bound)
	result.BarrierIterations, result.BarrierFault = r.effort.BarrierIterations, r.effort.BarrierFault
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
func (r *run) gap() gap {
	const narrowed = 1 - 1e-6
	return gap{relative: min(r.settings.Gap, 1) * narrowed, absolute: r.settings.AbsGap * narrowed}
}

func (r *run) withinGap() bool {
	return r.best.objective < infinity && r.best.objective-r.bound <= r.gap().at(r.best.objective)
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
		case err != nil && !r.withinGap():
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
	search := r.withoutCosts(r.problem)
	status, err := search.solve(ctx)
	r.nodes, r.pivots, r.work = r.nodes+search.nodes, r.pivots+search.pivots, r.work+search.work
	if status == milp.Infeasible {
		r.bound = infinity
	}
	if x := search.best.original; x != nil {
		r.best = solution{original: x, objective: r.problem.Objective(x)}
		return milp.Unbounded, nil
	}
	return status, err
}

// withoutCosts returns a run like r that looks for any solution of p.
func (r *run) withoutCosts(p *milp.Problem) *run {
	flat := *p
	flat.Cost = make([]float64, len(flat.Cost))
	search := newRun(&flat, r.settings, r.resolution)
	search.certified, search.workLimit = r.certified, r.workLimit
	return search
}
