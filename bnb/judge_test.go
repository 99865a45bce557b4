package bnb

import (
	"errors"
	"flag"
	"fmt"
	"testing"

	"github.com/hess-solver/hess/internal/certificate"
	"github.com/hess-solver/hess/internal/judge"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

var (
	judged    = flag.Uint64("judged", 800, "the number of seeded problems that each test puts before the exact judge")
	firstSeed = flag.Uint64("first", 0, "the first of their seeds")
)

// judgedSettings has one and two threads, with and without presolve, cuts and heuristics, and the barrier at the root.
var judgedSettings = []Settings{
	{}, {Threads: 2, NoCuts: true}, {Threads: 2, NoPresolve: true, LP: Barrier}, {NoPresolve: true, NoCuts: true, NoHeuristics: true},
}

// putBeforeJudge fails on any wrong answer, and on one unsolved problem in a thousand.
func putBeforeJudge(t *testing.T, count uint64, generate func(uint64) judge.Case, settings []Settings, solve func(*milp.Problem, Settings) (*Result, error)) {
	t.Helper()
	if testing.Short() {
		count /= 8
	}
	wrong, unsolved, statuses := 0, 0, map[milp.Status]int{}
	for seed := *firstSeed; seed < *firstSeed+count; seed++ {
		c := generate(seed)
		want := c.Answer()
		statuses[want.Status]++
		for k, s := range settings {
			s.NodeLimit = 20000 // turns a search without end into a failure
			r, err := solve(c.Problem, s)
			where := fmt.Sprintf("seed %d (%s), settings %d", seed, c.Family, k)
			if errors.Is(err, simplex.ErrNumerical) || r.Status == milp.NodeLimit {
				unsolved++
				t.Logf("%s: %v: %v", where, r.Status, err)
			} else if err := errors.Join(err, want.Check(c.Problem, r.Status, r.X)); err != nil {
				wrong++
				t.Errorf("%s: %v", where, err)
			}
		}
	}
	solves := int(count) * len(settings)
	t.Logf("%d problems %v, %d solves: %d wrong, %d unsolved", count, statuses, solves, wrong, unsolved)
	if 1000*unsolved >= solves {
		t.Errorf("%d of %d solves end unsolved", unsolved, solves)
	}
}

func TestFragileMILPsAgreeWithTheJudge(t *testing.T) {
	putBeforeJudge(t, *judged, judge.FragileMILP, judgedSettings, func(p *milp.Problem, s Settings) (*Result, error) { return Solve(t.Context(), p, s) })
}

func TestFragileLPsAgreeWithTheJudge(t *testing.T) {
	putBeforeJudge(t, *judged, judge.FragileLP, []Settings{{}, {NoPresolve: true}}, func(p *milp.Problem, s Settings) (*Result, error) { return Solve(t.Context(), p, s) })
}

// Problems that are too large for the audit to finish rest on the first search alone.
func TestTheFirstSearchAloneAgreesWithTheJudge(t *testing.T) {
	putBeforeJudge(t, *judged, judge.FragileMILP, judgedSettings, func(p *milp.Problem, s Settings) (*Result, error) {
		r := newMainRun(p, s)
		status, err := r.solve(t.Context())
		if err != nil || status != milp.Optimal {
			status, err = r.audit(t.Context(), status, err)
		}
		return &Result{Status: status, X: r.best.original}, err
	})
}

// Presolve takes a demand of 1e-7 behind an M of 1e8 for met. The point that it leaves is sound in its own
// problem, so there is nothing to branch on: the node must stay undecided, and the audit settle it.
func TestALeafThatPresolveRelaxedStaysUndecided(t *testing.T) {
	var b milp.Builder
	open, ship := b.Binary("open"), b.Continuous("ship", 1e-7, infinity)
	b.AtMost("link", 0, ship.Times(1), open.Times(-1e8))
	b.Minimize(open.Times(1))
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	r := newMainRun(p, Settings{})
	status, err := r.solve(t.Context())
	if status != milp.Unsolved || !errors.Is(err, simplex.ErrNumerical) || r.bound > 1 {
		t.Fatalf("the first search ends with %v, %v and the bound %v", status, err, r.bound)
	}
	if status, err = r.audit(t.Context(), status, err); status != milp.Optimal || err != nil || r.best.objective != 1 {
		t.Errorf("the audit ends with %v, %v at %v, want the optimum 1", status, err, r.best.objective)
	}
}

// The audit must find out each kind of false claim, whatever made it.
func TestTheAuditOverturnsFalseClaims(t *testing.T) {
	for seed := range *judged / 4 {
		c := judge.FragileMILP(seed)
		want := c.Answer()
		for _, claim := range []milp.Status{milp.Infeasible, milp.Unbounded, milp.Optimal} {
			r := newMainRun(c.Problem, Settings{NodeLimit: 20000})
			if r.bound = infinity; claim == milp.Optimal && !claimAnySolution(t, r) {
				continue
			}
			status, err := r.audit(t.Context(), claim, nil)
			if err := errors.Join(err, want.Check(c.Problem, status, r.best.original)); err != nil {
				t.Errorf("seed %d (%s), claimed %v: %v", seed, c.Family, claim, err)
			}
		}
	}
}

// claimAnySolution makes r hold a solution that was found without regard to cost, with a bound that proves it. It
// reports false if there is none, or if the problem is too well scaled for a thorough audit.
func claimAnySolution(t *testing.T, r *run) bool {
	t.Helper()
	flat := *r.problem
	flat.Cost = make([]float64, len(flat.Cost))
	found, err := Solve(t.Context(), &flat, Settings{NodeLimit: 20000})
	if err != nil || found.X == nil || certificate.SpansOf(r.problem).Ratio() < extremeRatio {
		return false
	}
	r.best = solution{original: found.X, objective: r.problem.Objective(found.X)}
	r.bound = r.best.objective
	return true
}

// These families are where presolve, the cuts and the heuristics fire, as their own tests show.
func TestWellScaledMILPsAgreeWithTheJudge(t *testing.T) {
	putBeforeJudge(t, *judged/8, judge.SmallCase, judgedSettings, func(p *milp.Problem, s Settings) (*Result, error) { return Solve(t.Context(), p, s) })
}

// These families are where the reductions, cuts and branching that need a special structure fire, as their own tests show.
func TestStructuredMILPsAgreeWithTheJudge(t *testing.T) {
	putBeforeJudge(t, *judged/20, judge.Structured, judgedSettings, func(p *milp.Problem, s Settings) (*Result, error) { return Solve(t.Context(), p, s) })
}

// The tree's simplex cannot see a gain of 1e-15 beside a cost of 2, but the completion's certificate does. That
// must count without the audit, which a large problem cannot afford.
func TestARayThatOnlyTheCompletionSeesEndsTheFirstSearch(t *testing.T) {
	for _, padding := range []int{0, 10_000} { // a large problem spares most completions
		var b milp.Builder
		x, on := b.Continuous("x", 0, infinity), b.Binary("on")
		b.AtLeast("least", 4, x.Times(1), on.Times(1))
		for range padding {
			b.AtMost("", 1, b.Continuous("", 0, 2).Times(1))
		}
		b.Minimize(x.Times(-1e-15), on.Times(2))
		p, err := b.Problem()
		if err != nil {
			t.Fatal(err)
		}
		if status, err := newMainRun(p, Settings{NoPresolve: true}).solve(t.Context()); status != milp.Unbounded || err != nil {
			t.Errorf("with %d more rows: got %v, %v", padding, status, err)
		}
	}
}
