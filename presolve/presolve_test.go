package presolve

import (
	"context"
	"errors"
	"math"
	"testing"

	"github.com/hess-solver/hess/internal/problemset"
	"github.com/hess-solver/hess/internal/testenv"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

func build(t *testing.T, fill func(b *milp.Builder)) *milp.Problem {
	t.Helper()
	var b milp.Builder
	fill(&b)
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestBigMShrinksToTheRangeItSwitches(t *testing.T) {
	for _, bigM := range []float64{100, 1e6, 1e12} {
		p := build(t, func(b *milp.Builder) {
			flow, on := b.Continuous("flow", 0, 10.3), b.Binary("on")
			b.AtMost("switch", 0, flow.Times(1), on.Times(-bigM))
		})
		if got := reduceWith(t, p, coefficients).Problem; got.A.At(0, 1) != -10.3 || got.RowUpper[0] != 0 {
			t.Errorf("M = %g: %s", bigM, describe(got))
		}
	}
}

func TestTighteningKeepsTheBoundsDigits(t *testing.T) {
	p := build(t, func(b *milp.Builder) {
		b.AtMost("", 0.1, b.Continuous("flow", 0, 1e12).Times(1), b.Binary("on").Times(-3e12))
	})
	if got := reduceWith(t, p, coefficients).Problem; got.A.At(0, 1) < -1e12 || got.RowUpper[0] != 0.1 {
		t.Error(describe(got))
	}
}

func TestNothingLeaksThroughABigM(t *testing.T) {
	p := build(t, func(b *milp.Builder) {
		flow, on := b.Continuous("flow", 0.01, math.Inf(1)), b.Binary("on")
		b.AtMost("switch", 0, flow.Times(1), on.Times(-1e9))
		b.Minimize(flow.Times(1), on.Times(1000))
	})
	r := reduceWith(t, p, allFamilies)
	if _, cols := r.Problem.Dims(); cols != 0 || r.Primal(nil)[1] != 1 {
		t.Errorf("the switch is not on: %s", describe(r.Problem))
	}
}

func TestInfeasibilityNeedsMoreThanTheTolerance(t *testing.T) {
	for demand, want := range map[float64]bool{2: false, 2 + 5e-7: false, 2.0001: true} {
		p := build(t, func(b *milp.Builder) {
			b.AtLeast("", demand, b.Continuous("", 0, 1).Times(1), b.Continuous("", 0, 1).Times(1))
		})
		if got := reduceWith(t, p, allFamilies).Infeasible; got != want {
			t.Errorf("demand %v: infeasible is %v", demand, got)
		}
	}
}

func TestTolerancesOutliveALargeCoefficient(t *testing.T) {
	p := build(t, func(b *milp.Builder) {
		fixed, on := b.Continuous("fixed", 1, 1), b.Binary("on")
		b.AtMost("", 1.0004-3e-9, fixed.Times(1), on.Times(0.0004))
		b.Maximize(on.Times(1))
	})
	if got := reduceWith(t, p, allFamilies).Problem.Offset; got != 1 {
		t.Errorf("the optimum is %v: a violation of 3e-9 switched the binary off", got)
	}
}

func TestRoundingErrorsLeaveNoImpossibleRow(t *testing.T) {
	p := build(t, func(b *milp.Builder) {
		b.Equal("", 5683.5+2e-7, b.Continuous("", 1, 1).Times(5683.5))
	})
	if r := reduceWith(t, p, allFamilies); r.Infeasible || len(r.Problem.RowLower) > 0 {
		t.Error(describe(r.Problem))
	}
}

func TestABigMLeavesNoFarBound(t *testing.T) {
	p := build(t, func(b *milp.Builder) {
		b.AtMost("", 0, b.Continuous("flow", 0, math.Inf(1)).Times(1), b.Binary("on").Times(-5e8))
	})
	if got := reduceWith(t, p, propagation).Problem.ColUpper[0]; !math.IsInf(got, 1) {
		t.Errorf("the flow's upper bound is %v", got)
	}
}

func TestParityIsInfeasible(t *testing.T) {
	p := build(t, func(b *milp.Builder) {
		free := func() milp.Var { return b.Integer("", math.Inf(-1), math.Inf(1)) }
		b.Equal("", 0.7, free().Times(0.4), free().Times(0.6), free().Times(-1))
	})
	if !reduceWith(t, p, allFamilies).Infeasible {
		t.Error("multiples of 0.2 cannot add up to 0.7")
	}
}

func TestPairwiseConflictsBecomeOneClique(t *testing.T) {
	p := build(t, func(b *milp.Builder) {
		for j := range milp.Var(6) {
			b.Binary("")
			for k := range j {
				b.AtMost("", 1, j.Times(1), k.Times(1))
			}
		}
	})
	if q := reduceWith(t, p, cliques).Problem; len(q.RowUpper) != 1 || len(q.A.Index) != 6 || q.RowUpper[0] != 1 {
		t.Error(describe(q))
	}
}

// Each link of these chains touches a long row, which must not be read again for each.
func TestChainsTakeLinearWork(t *testing.T) {
	const n = 20_000
	chains := map[string]func(b *milp.Builder){
		"forced": func(b *milp.Builder) {
			all := []milp.Term{b.Continuous("", 0, 0).Times(1)}
			for range n {
				next := b.Continuous("", 0, 1)
				b.AtMost("", 0, next.Times(1), all[len(all)-1].Var.Times(-1))
				all = append(all, next.Times(1))
			}
			b.AtMost("", 10, all...)
			b.Maximize(all...)
		},
		"free": func(b *milp.Builder) {
			level := b.Continuous("", 0, 0)
			var flows []milp.Term
			for k := range n {
				next, flow := b.Continuous("", math.Inf(-1), math.Inf(1)), b.Continuous("", 0, 2)
				b.Equal("", -1, next.Times(1), level.Times(-1), flow.Times(-1))
				level, flows = next, append(flows, flow.Times(float64(k)))
			}
			b.Equal("", 0, level.Times(1))
			b.Minimize(flows...)
		},
	}
	for name, fill := range chains {
		p := build(t, fill)
		m := newReducer(t.Context(), p, allFamilies)
		m.reduce()
		if rows, _ := m.reduction(p).Problem.Dims(); rows > n/longRow || m.Work > 200*len(p.A.Index) {
			t.Errorf("%s: %d rows are left after %d visits to %d non-zeros", name, rows, m.Work, len(p.A.Index))
		}
	}
}

func TestMalformedProblemIsAnError(t *testing.T) {
	if _, err := Run(t.Context(), &milp.Problem{}, Settings{}); !errors.Is(err, milp.ErrInvalid) {
		t.Errorf("got %v", err)
	}
}

// expiring is a context that ends after some looks at it.
type expiring struct {
	context.Context
	looks int
}

func (c *expiring) Err() error {
	if c.looks--; c.looks < 0 {
		return context.Canceled
	}
	return nil
}

// TestNetlib solves real LPs through presolve, also when it is cut short, and expects the restored basis
// to be optimal as it stands.
func TestNetlib(t *testing.T) {
	list, err := problemset.List(testenv.Shared(t, "solver"), "netlib", "")
	if err != nil {
		t.Fatal(err)
	}
	for k, in := range list {
		if testing.Short() && k%8 != 2 {
			continue
		}
		p, err := in.Load()
		if err != nil {
			t.Fatal(err)
		}
		if len(p.A.Index) > 10_000 {
			continue
		}
		for _, ctx := range []context.Context{t.Context(), &expiring{t.Context(), k % 4}} {
			r, err := Run(ctx, p, Settings{})
			if err != nil || r.Infeasible {
				t.Fatalf("%s: infeasible, or %v", in.Name, err)
			}
			objective, pivots := cleanUp(t, r)
			if !in.Matches(objective) || pivots > 5 {
				t.Errorf("%s: %v after %d clean-up pivots, want %v", in.Name, objective, pivots, in.Optimum)
			}
		}
	}
}

// cleanUp solves the reduced LP, and then the original from the restored basis.
func cleanUp(t *testing.T, r *Reduction) (restored float64, pivots int) {
	t.Helper()
	reduced, err := simplex.Solve(t.Context(), r.Problem, simplex.Settings{})
	if err != nil || reduced.Status != milp.Optimal {
		t.Fatalf("%s: %v, %v", r.Problem.Name, reduced, err)
	}
	x, _, basis := r.Dual(reduced.X, reduced.Duals, &reduced.Basis)
	solver, err := simplex.New(r.original, simplex.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	if err := errors.Join(milp.Verify(r.original, x, 0), solver.SetBasis(basis)); err != nil {
		t.Fatalf("%s: %v", r.Problem.Name, err)
	}
	if status, err := solver.Solve(t.Context()); status != milp.Optimal {
		t.Fatalf("%s: %v, %v", r.Problem.Name, status, err)
	}
	return r.original.Objective(x), solver.Iterations()
}

func TestEndedContextStopsAtOnce(t *testing.T) {
	p := build(t, func(b *milp.Builder) { b.AtMost("", 5, b.Binary("").Times(1)) })
	r, err := Run(&expiring{t.Context(), 0}, p, Settings{})
	if err != nil || len(r.Columns()) != 1 || len(r.Problem.RowLower) != 1 {
		t.Errorf("%v, %v", r, err)
	}
}

// The balance makes each output's bounds redundant, so presolve could put the sum of the flows in its place.
func TestALargeProblemKeepsTheColumnsThatItsIntegersBound(t *testing.T) {
	for hours, want := range map[int]int{10: 3, 600: 4} {
		p := build(t, func(b *milp.Builder) {
			for range hours {
				on, output := b.Binary(""), b.Continuous("", 0, 10)
				b.AtMost("", 0, output.Times(1), on.Times(-10))
				b.Equal("", 0, output.Times(1), b.Continuous("", 0, 4).Times(-1), b.Continuous("", 0, 5).Times(-1))
			}
		})
		if got := len(reduceWith(t, p, freeColumns).Problem.Cost); got != want*hours {
			t.Errorf("%d hours have %d columns, want %d each", hours, got, want)
		}
	}
}
