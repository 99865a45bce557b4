package simplex_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"testing"

	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

const corners = 40

// storage returns a synthetic schedule for a store: each period blends some corners, whose flows
// change the level. It is wide, boxed and degenerate, like the relaxations in a tree search.
func storage(t testing.TB, periods int) *milp.Problem {
	r := seeded(7)
	var b milp.Builder
	var objective []milp.Term
	blends, flows := make([][]milp.Term, periods), make([][]milp.Term, periods)
	for k := range periods {
		price := 100 + 10*small(r, 5)
		for c := range corners {
			weight, flow := b.Continuous("", 0, 1), 100*small(r, 10)*float64(min(c, 1))
			objective = append(objective, weight.Times(-price*flow-math.Abs(flow)*(20+small(r, 9))))
			blends[k], flows[k] = append(blends[k], weight.Times(1)), append(flows[k], weight.Times(flow))
		}
	}
	level := b.Continuous("", 0, 0)
	for k := range periods {
		next := b.Continuous("", 0, 2500)
		b.Equal("", 1, blends[k]...)
		b.Between("", -650, 650, flows[k]...)
		b.Equal("", 0, append(flows[k], level.Times(0.99), next.Times(-1))...)
		level = next
	}
	b.Maximize(objective...)
	p, err := b.Problem()
	must(t, err)
	return p
}

// prober uses a solver as a tree search does.
type prober struct {
	t        testing.TB
	r        *rand.Rand
	s        *simplex.Solver
	periods  int
	root     simplex.Basis
	snapshot simplex.Snapshot
}

func newProber(t testing.TB, periods int) *prober {
	b := &prober{t: t, r: seeded(1), s: newSolver(t, storage(t, periods), simplex.Settings{}), periods: periods}
	solve(t, b.s)
	b.s.Basis(&b.root)
	return b
}

// limit sets the upper bound of half of a period's corners.
func (b *prober) limit(period, half int, upper float64) {
	for c := 1 + half; c < corners; c += 2 {
		b.s.SetColBounds(period*corners+c, 0, upper)
	}
}

// dive goes down five levels, trying the other side at each, and returns to the root.
func (b *prober) dive() (last float64) {
	first := b.r.IntN(b.periods - 5)
	for period := first; period < first+5; period++ {
		b.s.Save(&b.snapshot)
		b.limit(period, 0, 0)
		solve(b.t, b.s)
		b.limit(period, 0, 1)
		must(b.t, b.s.Restore(&b.snapshot))
		b.limit(period, 1, 0)
		solve(b.t, b.s)
		last = b.s.Bound() + b.s.X()[0] + b.s.Duals()[0] + b.s.ReducedCosts()[0]
	}
	for period := first; period < first+5; period++ {
		b.limit(period, 1, 1)
	}
	must(b.t, b.s.SetBasis(&b.root))
	solve(b.t, b.s)
	return last
}

func TestWarmSolvesDoNotAllocate(t *testing.T) {
	b := newProber(t, 24)
	cost := 0.0
	work := func() {
		b.dive()
		cost = 1e5 - cost
		b.s.SetCost(1, cost)
	}
	for range 100 {
		work()
	}
	before := b.s.Iterations()
	if allocations := testing.AllocsPerRun(50, work); allocations > 0 || b.s.Iterations() < before+200 {
		t.Errorf("%v allocations per dive, over %d pivots", allocations, b.s.Iterations()-before)
	}
}

func TestRestoreRepeatsTheSameSolve(t *testing.T) {
	b := newProber(t, 24)
	b.s.Save(&b.snapshot)
	optimum, x := b.s.Objective(), slices.Clone(b.s.X())
	for period := range b.periods {
		var pivots [2]int
		for k := range pivots {
			b.limit(period, 0, 0)
			before := b.s.Iterations()
			solve(t, b.s)
			pivots[k] = b.s.Iterations() - before
			must(t, b.s.Restore(&b.snapshot))
			b.limit(period, 0, 1)
		}
		before := b.s.Iterations()
		if solve(t, b.s); pivots[0] != pivots[1] || b.s.Iterations() > before || b.s.Objective() != optimum || !slices.Equal(b.s.X(), x) {
			t.Fatalf("period %d: %v pivots, and then %d more to %v, not %v", period, pivots, b.s.Iterations()-before, b.s.Objective(), optimum)
		}
	}
}

func TestClonesRunAtOnce(t *testing.T) {
	source := newProber(t, 24)
	var group sync.WaitGroup
	var results [4]float64
	for k := range results {
		group.Go(func() {
			b := &prober{t: t, r: seeded(2), s: source.s.Clone(), periods: source.periods, root: source.root}
			for range 10 {
				results[k] += b.dive()
			}
		})
	}
	if group.Wait(); slices.Min(results[:]) != slices.Max(results[:]) {
		t.Errorf("clones disagree: %v", results)
	}
}

// A problem this long has most of its infeasible rows out of the pricing's sight at any time.
func TestLongSparseProblem(t *testing.T) {
	p := storage(t, int(trials(300))+400)
	for _, method := range []simplex.Method{simplex.Dual, simplex.Primal} {
		r := solveOnce(t, p, simplex.Settings{Method: method})
		certifyOptimal(t, p, r)
	}
}

// One pivot flips half of these columns, which must not take quadratic time.
func TestWideKnapsack(t *testing.T) {
	r := seeded(3)
	var b milp.Builder
	var weights, values []milp.Term
	for range trials(200000) {
		x := b.Continuous("", 0, 1)
		weights, values = append(weights, x.Times(1+r.Float64())), append(values, x.Times(1+r.Float64()))
	}
	b.AtMost("", 0.7*float64(len(weights)), weights...)
	b.Maximize(values...)
	p, err := b.Problem()
	must(t, err)
	result := solveOnce(t, p, simplex.Settings{})
	if certifyOptimal(t, p, result); result.Iterations > 20 {
		t.Errorf("%d pivots", result.Iterations)
	}
}

func BenchmarkDive(b *testing.B) {
	p := newProber(b, 48)
	before := p.s.Iterations()
	b.ReportAllocs()
	for b.Loop() {
		p.dive()
	}
	b.ReportMetric(float64(p.s.Iterations()-before)/float64(b.N), "pivots/op")
}

func BenchmarkNew(b *testing.B) {
	p := storage(b, 48)
	b.ReportAllocs()
	for b.Loop() {
		newSolver(b, p, simplex.Settings{})
	}
}
