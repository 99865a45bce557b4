package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"strconv"
	"time"

	"github.com/hess-solver/hess/internal/problemset"
	"github.com/hess-solver/hess/milp"
)

type verdict string

const (
	solved   verdict = "solved"
	timedOut verdict = "limit"
	wrong    verdict = "wrong"
	failed   verdict = "failed"
	notTried verdict = "not tried"
)

// outcome is one solver's run on one problem.
type outcome struct {
	verdict verdict
	seconds float64 // the limit, unless it was solved
	nodes   int
	// ending is nil if the solver did not say how far it got.
	ending *ending
}

// ending is the last objective and bound of a search. Either is NaN if there was none.
type ending struct{ objective, bound float64 }

// gap is relative to the objective, and +Inf without a solution or a bound.
func (e ending) gap() float64 {
	switch distance := math.Abs(e.objective - e.bound); {
	case math.IsNaN(distance):
		return math.Inf(1)
	case distance == 0:
		return 0
	default:
		return distance / math.Abs(e.objective)
	}
}

func (o outcome) hasSolution() bool {
	return o.verdict == solved || o.verdict == timedOut && o.ending != nil && !math.IsNaN(o.ending.objective)
}

func (o outcome) within(gap float64) bool {
	return o.verdict == solved || o.hasSolution() && o.ending.gap() <= gap
}

func (o outcome) String() string {
	switch {
	case o.verdict == solved:
		return figure(o.seconds)
	case o.verdict != timedOut || o.ending == nil:
		return string(o.verdict)
	case !o.hasSolution():
		return "no solution"
	case math.IsNaN(o.ending.bound):
		return "no bound"
	default:
		return "gap " + figure(100*o.ending.gap()) + "%"
	}
}

// job is one problem, and the terms on which every solver gets it.
type job struct {
	problemset.Instance
	limit   time.Duration
	gap     float64
	threads int
}

// matches allows for the gap, within which a solver may stop.
func (j job) matches(objective float64) bool {
	margin := j.gap * math.Abs(objective)
	return !j.Below(objective+margin) && !j.Above(objective-margin)
}

// judge gives the outcome of a run that claims the objective as optimal, or NaN for no claim.
func (j job) judge(p process, objective float64) outcome {
	const earlyStop = 0.9 // a solver's own clock may end it a little before ours does
	o := outcome{seconds: j.limit.Seconds()}
	switch claims := !math.IsNaN(objective); {
	case claims && !j.matches(objective):
		o.verdict = wrong
	case claims && p.seconds <= o.seconds:
		o.verdict, o.seconds = solved, p.seconds
	case p.seconds >= earlyStop*o.seconds:
		o.verdict = timedOut
	default:
		o.verdict = failed
	}
	return o
}

// solver runs one job as a whole process.
type solver struct {
	title string
	solve func(ctx context.Context, j job) (outcome, error)
}

func (c *comparison) solveWithHess(ctx context.Context, j job) (outcome, error) {
	p, err := execute(ctx, j.limit+grace, c.hess, "solve", j.Path, "--json",
		"--gap", fmt.Sprint(j.gap), "--time-limit", j.limit.String(), "--threads", strconv.Itoa(j.threads))
	nan := math.NaN()
	result := struct {
		Status           string
		Objective, Bound float64 // null leaves them NaN
		Nodes            int
	}{Objective: nan, Bound: nan}
	_ = json.Unmarshal(p.stdout, &result) // no document, no claim
	claim := nan
	if result.Status == milp.Optimal.String() {
		claim = result.Objective
	}
	o := j.judge(p, claim)
	o.nodes = result.Nodes
	if result.Status != "" {
		o.ending = &ending{result.Objective, result.Bound}
	}
	// Every listed problem is a minimisation with an optimum.
	if j.Below(result.Objective) || j.Above(result.Bound) ||
		result.Status == milp.Infeasible.String() || result.Status == milp.Unbounded.String() {
		o.verdict, o.seconds = wrong, j.limit.Seconds()
	}
	return o, err
}

// fastest repeats a short run and keeps its best time, since a few milliseconds are mostly noise.
func fastest(ctx context.Context, s solver, j job) (outcome, error) {
	const repeats, short = 3, 0.25
	best, err := s.solve(ctx, j)
	for k := 1; k < repeats && err == nil && best.verdict == solved && best.seconds < short; k++ {
		var again outcome
		if again, err = s.solve(ctx, j); again.verdict != solved || again.seconds < best.seconds {
			best = again
		}
	}
	return best, err
}
