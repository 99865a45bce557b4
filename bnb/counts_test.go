package bnb

import (
	"testing"

	"github.com/hess-solver/hess/milp"
)

func TestCountsFollowAStartAndOutlastARestart(t *testing.T) {
	var b milp.Builder
	var objective, output []milp.Term
	for k := range 6 {
		on, made := b.Binary(""), b.Continuous("", 0, 10)
		b.AtMost("", 0, made.Times(1), on.Times(-10))
		b.AtLeast("", 0, made.Times(1), on.Times(-4))
		objective, output = append(objective, on.Times(float64(50+k)), made.Times(float64(9-k))), append(output, made.Times(1))
	}
	b.Between("", 25, 26, output...)
	b.Minimize(objective...)
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	check := func(s *stage, members int) {
		t.Helper()
		if possible, err := s.reduce(t.Context()); !possible || err != nil {
			t.Fatal(possible, err)
		}
		c, ok := s.reductions[len(s.reductions)-1].(counting)
		if !ok || len(c.sets) != 1 || len(c.sets[0]) != members {
			t.Fatalf("stage %d counts %v, want %d columns", s.number, c.sets, members)
		}
		if err := milp.Verify(s.problem, s.project([]float64{0, 0, 1, 10, 0, 0, 1, 10, 1, 5, 0, 0}), 0); err != nil {
			t.Errorf("stage %d: %v", s.number, err)
		}
	}
	r := newMainRun(p, Settings{})
	first := &stage{run: r, problem: r.problem}
	check(first, 6)
	fixed := first.problem.Clone()
	fixed.ColUpper[0] = 0
	check(&stage{run: r, problem: fixed, reductions: first.reductions, number: 1}, 5)
}
