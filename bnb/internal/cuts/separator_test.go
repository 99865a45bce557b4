package cuts

import (
	"context"
	"math"
	"testing"

	"github.com/hess-solver/hess/bnb/internal/domain"
	"github.com/hess-solver/hess/bnb/internal/enumerate"
	"github.com/hess-solver/hess/internal/judge"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

func newSeparator(t *testing.T, p *milp.Problem) *Separator {
	t.Helper()
	lp, err := simplex.New(p, simplex.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	byRow := p.A.Transposed()
	return New(p, byRow, domain.For(p, byRow), lp)
}

func (s *Separator) solved(t *testing.T) bool {
	t.Helper()
	s.box.Flush(s.lp)
	status, err := s.lp.Solve(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return status == milp.Optimal && !s.box.Empty()
}

// eachRow offers, for each row and sign, the cut that derive makes of its knapsack.
func eachRow(derive func(*knapsack)) func(context.Context, *Separator) {
	return func(_ context.Context, s *Separator) {
		for i := range 2 * len(s.rows) {
			s.sum.clear()
			s.addRow(i/2, 1)
			s.doubt, s.knapsack.best.efficacy = 0, 0
			if s.toKnapsack(float64(1-2*(i%2)), 0) {
				derive(&s.knapsack)
			}
			if s.knapsack.best.efficacy > 0 {
				s.offer(s.expand())
			}
		}
	}
}

func covering(derive func(*knapsack)) func(context.Context, *Separator) {
	return eachRow(func(k *knapsack) {
		if k.makeWeightsPositive() {
			derive(k)
		}
	})
}

// Each family must find cuts, and none of them may remove an integer point. Rounds of all families go
// between, so that cuts are made from cuts too.
func TestCutsHoldAtEveryIntegerPoint(t *testing.T) {
	families := map[string]func(context.Context, *Separator){
		"gomory":           func(ctx context.Context, s *Separator) { s.gomoryCuts(ctx) },
		"aggregation":      func(ctx context.Context, s *Separator) { s.aggregationCuts(ctx) },
		"clique":           func(_ context.Context, s *Separator) { s.cliqueCuts() },
		"implied bound":    func(_ context.Context, s *Separator) { s.impliedBoundCuts() },
		"lift-and-project": func(ctx context.Context, s *Separator) { s.splitNearRows(ctx, 10) },
		"rounding":         eachRow((*knapsack).roundingCut),
		"cover":            covering((*knapsack).coverCut),
		"flow cover":       covering((*knapsack).flowCoverCut),
	}
	for name, family := range families {
		t.Run(name, func(t *testing.T) { checkFamily(t, family, judge.Small, 300) })
	}
}

func TestPathsThatStartFromCutsHoldAtEveryIntegerPoint(t *testing.T) {
	checkFamily(t, func(_ context.Context, s *Separator) {
		for i := len(s.p.RowLower); i < len(s.rows); i++ {
			s.aggregateFrom(i)
		}
	}, judge.Small, 300)
}

func TestCutSetsHoldAtEveryIntegerPoint(t *testing.T) {
	networks := func(seed uint64) *milp.Problem { return judge.Of("network", seed) }
	checkFamily(t, func(ctx context.Context, s *Separator) { s.cutSetCuts(ctx) }, networks, 300)
}

func TestCutsFromOpposedRowsHoldAtEveryIntegerPoint(t *testing.T) {
	features := func(seed uint64) *milp.Problem { return judge.Of("features", seed) }
	checkFamily(t, func(ctx context.Context, s *Separator) { s.opposedRowCuts(ctx) }, features, 200)
}

func checkFamily(t *testing.T, family func(context.Context, *Separator), draw func(uint64) *milp.Problem, seeds uint64) {
	t.Helper()
	if testing.Short() {
		seeds /= 8
	}
	found := 0
	for seed := range seeds {
		s := newSeparator(t, draw(seed))
		for round := 0; round < 3 && s.solved(t); round++ {
			s.readOptimum(t.Context())
			known := len(s.waiting)
			family(t.Context(), s)
			for _, c := range s.waiting[known:] {
				checkCut(t, seed, s, c)
				found++
			}
			s.Round(t.Context())
		}
	}
	if found < int(seeds)/20 {
		t.Errorf("only %d cuts in %d problems", found, seeds)
	}
}

func checkCut(t *testing.T, seed uint64, s *Separator, c *cut) {
	t.Helper()
	negated := make([]float64, len(s.p.Cost))
	for k, j := range c.Index {
		negated[j] = -c.Value[k]
	}
	if most := -enumerate.Minimum(t, s.p, negated); most > c.Upper+1e-6 {
		t.Fatalf("seed %d: an integer point reaches %v in the cut %+v", seed, most, c.Row)
	}
	if s.score(c) == 0 {
		t.Fatalf("seed %d: the cut %+v does not remove the optimum", seed, c.Row)
	}
}

// One demand, met through two arcs of far greater capacity: the relaxation pays almost nothing for them,
// and a flow cover makes it pay in full.
func TestCutsCloseAFixedCharge(t *testing.T) {
	var b milp.Builder
	near, far := b.Continuous("near", 0, math.Inf(1)), b.Continuous("far", 0, math.Inf(1))
	openNear, openFar := b.Binary("openNear"), b.Binary("openFar")
	b.AtMost("", 0, near.Times(1), openNear.Times(-1000))
	b.AtMost("", 0, far.Times(1), openFar.Times(-1000))
	b.AtLeast("", 7, near.Times(1), far.Times(1))
	b.Minimize(near.Times(1), far.Times(2), openNear.Times(50), openFar.Times(30))
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	s := newSeparator(t, p)
	for added := 1; s.solved(t) && added > 0; {
		added = s.Round(t.Context())
	}
	s.DropSlack()
	if fresh := newSeparator(t, s.Problem()); !fresh.solved(t) || math.Abs(fresh.lp.Objective()-44) > 1e-6 {
		t.Errorf("with %d cuts the bound is %v, want 44", s.Count(), fresh.lp.Objective())
	}
}
