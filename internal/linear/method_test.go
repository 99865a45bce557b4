package linear

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/hess-solver/hess/internal/barrier"
	"github.com/hess-solver/hess/internal/judge"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

func TestEachMethodAgreesWithTheJudge(t *testing.T) {
	const count = 1000
	fired := 0
	for seed := range uint64(count) {
		c := judge.FragileLP(seed)
		c.Problem.Integer = nil
		want := c.Answer()
		for _, s := range []Settings{
			{Method: Dual}, {Method: Primal}, {Method: Barrier}, {Method: Barrier, NoPresolve: true}, {Method: Barrier, NoPresolve: true, NoCrossover: true},
		} {
			r, err := Solve(t.Context(), c.Problem, s)
			if err := errors.Join(err, want.Check(c.Problem, r.Status, r.X)); err != nil {
				t.Errorf("seed %d, %+v: %v", seed, s, err)
			}
			if r.BarrierIterations > 0 && r.Iterations == 0 && r.Status == milp.Optimal && s.NoCrossover {
				fired++
			}
		}
	}
	if fired < count/10 {
		t.Errorf("the barrier alone solved %d of %d", fired, count)
	}
}

// storage sizes a store and a plant for a synthetic series of so many hours. Each size stands in every hour.
func storage(t *testing.T, hours int) *milp.Problem {
	t.Helper()
	random, inf := rand.New(rand.NewPCG(1, 2)), math.Inf(1)
	var b milp.Builder
	energy, power, plant := b.Continuous("", 0, inf), b.Continuous("", 0, inf), b.Continuous("", 0, inf)
	cost := []milp.Term{energy.Times(0.002 * float64(hours)), power.Times(0.01 * float64(hours)), plant.Times(0.1 * float64(hours))}
	levels := make([]milp.Var, hours)
	for h := range levels {
		levels[h] = b.Continuous("", 0, inf)
	}
	for h, level := range levels {
		in, out, bought := b.Continuous("", 0, inf), b.Continuous("", 0, inf), b.Continuous("", 0, inf)
		b.Equal("", 0, level.Times(1), levels[(h+hours-1)%hours].Times(-0.999), in.Times(-0.9), out.Times(1.1))
		b.AtMost("", 0, level.Times(1), energy.Times(-1))
		b.AtMost("", 0, in.Times(1), out.Times(1), power.Times(-1))
		b.AtLeast("", 1+random.Float64(), plant.Times(0.01+random.Float64()), out.Times(1), in.Times(-1), bought.Times(1))
		cost = append(cost, bought.Times(0.5+random.Float64()))
	}
	b.Minimize(cost...)
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	p.Integer = nil
	return p
}

func TestAutoLeavesOnlyALongSimplexRun(t *testing.T) {
	for hours, switches := range map[int]bool{48: false, 3000: true} {
		p := storage(t, hours)
		one, err := Solve(t.Context(), p, Settings{})
		if err != nil || one.Status != milp.Optimal || (one.BarrierIterations > 0) != switches {
			t.Fatalf("%d hours: %v, %v after %+v", hours, one.Status, err, one.Effort)
		}
		if two, err := Solve(t.Context(), p, Settings{Threads: 2}); err != nil || !reflect.DeepEqual(one, two) {
			t.Errorf("%d hours: two threads give another result, or %v", hours, err)
		}
	}
}

func TestTheSimplexOnlyConfirmsTheBasisThatItIsHanded(t *testing.T) {
	p := storage(t, 3000)
	for j := range p.Cost[:3000] {
		p.Cost[len(p.Cost)-1-3*j] = 1 // equal prices, among which perturbed costs would choose
	}
	lp, err := simplex.New(p, simplex.Settings{IterationLimit: 500})
	if err != nil {
		t.Fatal(err)
	}
	if status, err := lp.Solve(t.Context()); status != milp.IterationLimit {
		t.Fatalf("%v, %v", status, err)
	}
	status, err := Optimise(t.Context(), p, lp, Settings{Method: Barrier}, new(Effort))
	if more := lp.Iterations() - 500; status != milp.Optimal || more > 0 {
		t.Errorf("%v, %v after %d more pivots", status, err, more)
	}
}

func TestAFactorThatDoesNotFitIsNeverStarted(t *testing.T) {
	r, err := Solve(t.Context(), storage(t, 100), Settings{Method: Barrier, MemoryLimit: 1000})
	if err != nil || r.Status != milp.Optimal || r.BarrierIterations > 0 || r.BarrierFault == nil || !strings.Contains(r.BarrierFault.Error(), "memory limit") {
		t.Errorf("%v, %v after %+v", r.Status, err, r.Effort)
	}
}

func TestCancellingEndsTheBarrier(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, err := Solve(ctx, storage(t, 100), Settings{Method: Barrier, Progress: func(it barrier.Iteration) {
		if it.Number == 2 {
			cancel()
		}
	}})
	if err != nil || r.Status != milp.Interrupted || r.X != nil || r.BarrierIterations > 3 || r.Iterations > 0 {
		t.Errorf("%v, %v after %+v", r.Status, err, r.Effort)
	}
}

func TestAnLPThatPresolveSolvesNeedsNoPivot(t *testing.T) {
	var b milp.Builder
	x, y := b.Continuous("", 0, 9), b.Continuous("", 0, 9)
	b.Equal("", 4, x.Times(1), y.Times(1))
	b.Minimize(x.Times(1), y.Times(2))
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	if r, err := Solve(t.Context(), p, Settings{}); err != nil || r.Status != milp.Optimal || r.X[x] != 4 || r.Iterations > 0 {
		t.Errorf("%+v, %v", r, err)
	}
}

func TestAGuessIsCompletedButNotRefuted(t *testing.T) {
	var b milp.Builder
	on, made, bought := b.Binary("on"), b.Continuous("made", 0, 10), b.Continuous("bought", 0, 2)
	b.AtMost("", 0, made.Times(1), on.Times(-10))
	b.AtLeast("", 5, made.Times(1), bought.Times(1))
	b.Minimize(made.Times(2), bought.Times(1))
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	if r, err := new(Completer).CompleteGuess(t.Context(), p, []float64{1, 0, 0}); err != nil || r.Status != milp.Optimal || p.Objective(r.X) != 8 {
		t.Errorf("switched on: %v at %v, %v", r.Status, r.X, err)
	}
	off := make([]float64, 3)
	guessed, _ := new(Completer).CompleteGuess(t.Context(), p, off)
	if proven, _ := new(Completer).Complete(t.Context(), p, off); guessed.Status != milp.Unsolved || guessed.X != nil || proven.Status != milp.Infeasible {
		t.Errorf("switched off: the guess is %v, and the completion %v", guessed.Status, proven.Status)
	}
}
