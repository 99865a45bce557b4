package barrier

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"reflect"
	"runtime"
	"testing"

	"github.com/hess-solver/hess/internal/problemset"
	"github.com/hess-solver/hess/internal/testenv"
	"github.com/hess-solver/hess/internal/workers"
	"github.com/hess-solver/hess/milp"
)

// checkPoint checks a point's optimality on the problem, closely if it claims to be exact.
func checkPoint(t *testing.T, p *milp.Problem, point *Point, optimum float64) {
	t.Helper()
	x, duals, _ := point.Solution()
	if !near(p.Objective(x), optimum, 1e-5) {
		t.Errorf("the objective is %v, want %v", p.Objective(x), optimum)
	}
	if !point.Exact {
		return
	}
	if err := milp.Verify(p, x, 1e-8); err != nil {
		t.Error(err)
	}
	if bound := dualBound(p, duals, 1e-9); !near(bound, optimum, 1e-8) || !near(p.Objective(x), optimum, 1e-9) {
		t.Errorf("an exact point has the objective %v and the bound %v, want %v", p.Objective(x), bound, optimum)
	}
}

func TestRandomProblemsAgreeWithTheSimplex(t *testing.T) {
	const problems = 600
	exact := 0
	for seed := range uint64(problems) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			p := randomLP(seed, []int{4, 20, 120}[seed%3])
			lp, _ := bySimplex(t, p, nil)
			var reports []Iteration
			result := run(t, p, Settings{Progress: func(i Iteration) { reports = append(reports, i) }})
			if result.Outcome != Converged {
				t.Fatalf("%v after %d iterations", result.Outcome, result.Iterations)
			}
			last := reports[len(reports)-1]
			if last.Number != result.Iterations || len(reports) != last.Number+1 ||
				!near(last.PrimalObjective, lp.Objective(), 1e-5) || !near(last.DualObjective, lp.Objective(), 1e-5) {
				t.Errorf("%d reports end in %+v, for the optimum %v", len(reports), last, lp.Objective())
			}
			if checkPoint(t, p, result.Point, lp.Objective()); result.Point.Exact {
				exact++
			}
		})
	}
	if exact < problems*97/100 {
		t.Errorf("only %d of %d points are exact", exact, problems)
	}
}

func TestBothSystemsReachTheOptimum(t *testing.T) {
	for seed := range uint64(40) {
		p := randomLP(seed, 60)
		lp, _ := bySimplex(t, p, nil)
		for _, longest := range []int{1, math.MaxInt} {
			a, err := Analyse(t.Context(), p, nil)
			must(t, err)
			a.layout, err = newLayout(t.Context(), a.form, longest)
			must(t, err)
			result, err := a.Solve(t.Context(), Settings{})
			if must(t, err); result.Outcome != Converged {
				t.Fatalf("seed %d, longest %d: %v", seed, longest, result.Outcome)
			}
			checkPoint(t, p, result.Point, lp.Objective())
		}
	}
}

func TestHugeBoundsStandForInfinity(t *testing.T) {
	for seed := range uint64(60) {
		p, huge := randomLP(seed, 40), []float64{1e10, 1e30}[seed%2]
		lp, _ := bySimplex(t, p, nil)
		for j := range p.Cost {
			p.ColLower[j], p.ColUpper[j] = max(p.ColLower[j], -huge), min(p.ColUpper[j], huge)
		}
		result := run(t, p, Settings{})
		if result.Point == nil {
			t.Fatalf("seed %d: %v", seed, result.Outcome)
		}
		checkPoint(t, p, result.Point, lp.Objective())
	}
}

func TestGivesUpWithoutAnOptimum(t *testing.T) {
	seen, diverged := map[milp.Status]int{}, 0
	for seed := range uint64(300) {
		p, random := randomLP(seed, 30), rand.New(rand.NewPCG(seed, 2))
		if seed%2 == 0 {
			p.Sense = milp.Maximize - p.Sense
		}
		for i := range int(seed%2) * len(p.RowLower) {
			shift := float64(random.IntN(9) - 4)
			p.RowLower[i], p.RowUpper[i] = p.RowLower[i]+shift, p.RowUpper[i]+shift
		}
		_, status := bySimplex(t, p, nil)
		result := run(t, p, Settings{})
		if seen[status]++; (status == milp.Optimal) != (result.Outcome == Converged) || result.Iterations > 80 {
			t.Errorf("seed %d is %v, but the barrier %v after %d iterations", seed, status, result.Outcome, result.Iterations)
		}
		if result.Outcome == Diverged {
			diverged++
		}
	}
	if seen[milp.Infeasible] < 50 || seen[milp.Unbounded] < 50 || diverged < 150 {
		t.Errorf("%d diverged, of %v", diverged, seen)
	}
}

func TestCrossedAndMalformedBounds(t *testing.T) {
	p := latticeLP(2)
	p.ColLower[0], p.ColUpper[0] = 2, 1
	if result := run(t, p, Settings{}); result.Outcome != Diverged || result.Point != nil {
		t.Errorf("crossed bounds give %+v", result)
	}
	p.ColLower[0] = math.NaN()
	if _, err := Analyse(t.Context(), p, nil); !errors.Is(err, milp.ErrInvalid) {
		t.Errorf("NaN gives %v", err)
	}
}

func TestDenseColumnsDoNotFillTheFactor(t *testing.T) {
	const hours = 3000
	p, all := newPlanted(rand.New(rand.NewPCG(3, 3)), hours), make([]int, hours)
	for i := range all {
		all[i] = i
		p.addColumn([]int{i, (i + 1) % hours})
	}
	for range 6 {
		p.addColumn(all)
	}
	a, err := Analyse(t.Context(), p.finish(), nil)
	if must(t, err); a.FactorEntries > 20*hours {
		t.Errorf("the factor has %d entries", a.FactorEntries)
	}
}

func TestBytesCoverWhatSolveAllocates(t *testing.T) {
	a, err := Analyse(t.Context(), latticeLP(10), nil)
	must(t, err)
	var before, during runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&before)
	_, err = a.Solve(t.Context(), Settings{Progress: func(Iteration) {
		runtime.GC()
		runtime.ReadMemStats(&during)
	}})
	must(t, err)
	if used := int64(during.HeapAlloc) - int64(before.HeapAlloc); used > a.Bytes || 2*used < a.Bytes {
		t.Errorf("%d bytes are in use, for an estimate of %d", used, a.Bytes)
	}
}

func TestThreadsDoNotChangeABit(t *testing.T) {
	p := latticeLP(15)
	want := run(t, p, Settings{})
	if got := run(t, p, Settings{Pool: workers.New(4)}); want.Outcome != Converged || !reflect.DeepEqual(got, want) {
		t.Errorf("one thread %v after %d iterations, and four differ from it", want.Outcome, want.Iterations)
	}
}

func TestCancellationAtAnyMoment(t *testing.T) {
	p := latticeLP(4)
	whole := func(ctx context.Context) error {
		a, err := Analyse(ctx, p, nil)
		if err != nil {
			return err
		}
		result, err := a.Solve(ctx, Settings{})
		if err == nil {
			_, _, err = result.Point.Crossover(ctx)
		}
		return err
	}
	ctx := &countdown{Context: t.Context()}
	ctx.left.Store(1e9)
	must(t, whole(ctx))
	for looks := range 1e9 - ctx.left.Load() {
		ctx.left.Store(looks)
		if err := whole(ctx); !errors.Is(err, context.Canceled) || ctx.left.Load() < -6 {
			t.Fatalf("cancelled after %d looks, it took %d more and returned %v", looks, -ctx.left.Load(), err)
		}
	}
}

// The smaller Netlib problems, without presolve.
func TestNetlib(t *testing.T) {
	const largestFile = 60 << 10
	problems, err := problemset.List(testenv.Shared(t, "solver"), "netlib", "")
	must(t, err)
	for k, instance := range problems {
		info, err := os.Stat(instance.Path)
		if must(t, err); info.Size() > largestFile || testing.Short() && k%8 != 0 {
			continue
		}
		t.Run(instance.Name, func(t *testing.T) {
			p, err := instance.Load()
			must(t, err)
			result := run(t, p, Settings{})
			if result.Outcome != Converged || result.Iterations > 60 {
				t.Fatalf("%v after %d iterations", result.Outcome, result.Iterations)
			}
			if lp := crossOver(t, p, result.Point); !instance.Matches(lp.Objective()) || lp.Iterations() > 20 {
				t.Errorf("got %v after %d more pivots, want %v", lp.Objective(), lp.Iterations(), instance.Optimum)
			}
		})
	}
}

func BenchmarkLattice(b *testing.B) {
	p := latticeLP(48)
	if testing.Short() {
		p = latticeLP(10)
	}
	for _, threads := range []int{1, 2} {
		b.Run(fmt.Sprint("threads=", threads), func(b *testing.B) {
			for b.Loop() {
				run(b, p, Settings{Pool: workers.New(threads)})
			}
		})
	}
}
