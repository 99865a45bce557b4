package bnb

import (
	"math"
	"slices"
	"testing"

	"github.com/hess-solver/hess/bnb/internal/heuristic"
	"github.com/hess-solver/hess/internal/certificate"
	"github.com/hess-solver/hess/internal/judge"
	"github.com/hess-solver/hess/milp"
)

// openRoot returns the stage of p once its root is solved without presolve, cuts and heuristics, or nil if that settles it.
func openRoot(t *testing.T, p *milp.Problem) *stage {
	t.Helper()
	r := newMainRun(p, Settings{NoPresolve: true, NoCuts: true, NoHeuristics: true})
	s := &stage{run: r, problem: r.problem, byRow: r.problem.A.Transposed()}
	if err := s.buildTree(t.Context()); err != nil {
		t.Fatal(err)
	}
	if s.solveRoot(t.Context()); s.tree.open() == 0 || len(s.optima) == 0 {
		return nil
	}
	return s
}

func TestEachSearchBesideTheTreeFindsSolutionsThatTheJudgeAllows(t *testing.T) {
	var better [partitioning]int
	seeds, least := *judged/8, 3
	if testing.Short() {
		seeds, least = *judged/40, 0 // for the race detector
	}
	for seed := range seeds {
		c := judge.SmallCase(seed)
		flat := *c.Problem
		flat.Cost = make([]float64, len(flat.Cost))
		poor, err := Solve(t.Context(), &flat, Settings{})
		if err != nil || poor.X == nil {
			continue
		}
		for m := range partitioning {
			s := openRoot(t, c.Problem)
			if s == nil || !s.offer(finding{x: poor.X}) || !s.offer(s.prepare(t.Context(), m)(t.Context())) {
				continue
			}
			better[m]++
			status, err := s.grow(t.Context())
			if err != nil {
				t.Fatal(err)
			}
			if err := c.Answer().Check(c.Problem, status, s.run.best.original); err != nil {
				t.Errorf("seed %d, method %d: %v", seed, m, err)
			}
		}
	}
	for m, count := range better {
		if count < least {
			t.Errorf("method %d found a better solution only %d times", m, count)
		}
	}
}

func TestTheSearchByEntropyFindsSolutionsThatTheJudgeAllows(t *testing.T) {
	found := 0
	for seed := range *judged / 2 {
		p := judge.Of("tiling", seed)
		s := openRoot(t, p)
		if s == nil || s.root.best.x != nil {
			continue
		}
		if s.partitioner = heuristic.NewPartitioner(s.problem, s.byRow); !slices.Contains(s.usableMethods(), partitioning) {
			t.Fatalf("seed %d: the search does not apply", seed)
		}
		f, want := s.prepare(t.Context(), partitioning)(t.Context()), judge.Solve(p)
		if s.offer(f) != (want.Status == milp.Optimal) || f.x != nil && milp.Verify(p, f.x, 0) != nil {
			t.Errorf("seed %d: it found %v in a problem that is %v", seed, f.x, want.Status)
		}
		if f.x != nil {
			found++
		}
	}
	if found < int(*judged/100) {
		t.Errorf("it found only %d solutions", found)
	}
}

func TestSearchesStopWhenTheyWasteTheirCredit(t *testing.T) {
	const treeWork, searchWork = 2e9, 2e7
	searches := func(reward float64, flat bool) (count int) {
		var c schedule
		for work := 0; work < treeWork; work += searchWork {
			for ; c.due(work, 0, flat) && count < 1000; count++ {
				c.settle(enclosing, finding{work: searchWork}, reward, 1)
			}
		}
		return count
	}
	if failing, gaining := searches(0, false), searches(leastReward, false); failing < 3 || failing > 20 || gaining < 4*failing {
		t.Errorf("the work of 100 searches pays for %d that fail and %d that gain", failing, gaining)
	}
	if failing := searches(0, true); failing < flatFailures || failing > flatFailures+20 {
		t.Errorf("under a flat bound it pays for %d that fail", failing)
	}
}

func TestALongModelGetsAGoodSolutionAtTheRoot(t *testing.T) {
	r, err := Solve(t.Context(), judge.Commitment(3, 1000), Settings{NodeLimit: 1, Gap: 0.02, Threads: 2})
	if err != nil || r.Status != milp.Optimal {
		t.Errorf("%v at a gap of %v: %v", r.Status, r.Gap, err)
	}
}

func TestSizesAreFixedForTheFirstDive(t *testing.T) {
	var b milp.Builder
	size := b.Integer("size", 0, 10)
	costs := []milp.Term{size.Times(100)}
	for hour := range 400 {
		running, unmet := b.Integer("", 0, 10), b.Continuous("", 0, 100)
		b.AtMost("", 0, running.Times(1), size.Times(-1))
		b.AtLeast("", float64(hour%17)+0.5, running.Times(5), unmet.Times(1))
		costs = append(costs, running.Times(1), unmet.Times(50))
	}
	b.Minimize(costs...)
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	s := openRoot(t, p)
	if s.diveWithSizesFixed(t.Context()) {
		t.Error("the simplex solved the root, and can dive as well")
	}
	// The relaxation builds 3.3 units. With 3, one hour in 17 falls short by 0.5, and another by 1.5.
	s.run.effort.BarrierIterations = 1
	if !s.diveWithSizesFixed(t.Context()) || s.run.best.original == nil || s.run.best.original[size] != 3 {
		t.Errorf("the best objective is %v, want a solution with 3 units", s.run.best.objective)
	}
}

func TestAVertexWithErrorsIsSolvedAgainOnItsFace(t *testing.T) {
	p := judge.Commitment(4, 20)
	best, err := Solve(t.Context(), p, Settings{})
	if err != nil {
		t.Fatal(err)
	}
	x := slices.Clone(best.X)
	for j := range x {
		if !p.Integer[j] && x[j] > p.ColLower[j] && x[j] < p.ColUpper[j] {
			x[j] *= 1 + 1e-8
		}
	}
	if _, fault := certificate.Point(p, x, certificate.Strict); fault == nil {
		t.Fatal("the errors break no row")
	}
	got := newMainRun(p, Settings{}).onFace(t.Context(), x)
	if got == nil || certificate.Feasible(p, got, certificate.Strict) != nil || math.Abs(p.Objective(got)-best.Objective) > 1e-9*best.Objective {
		t.Errorf("got %v, want a solution with the objective %v", got, best.Objective)
	}
}
