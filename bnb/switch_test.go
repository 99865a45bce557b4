package bnb

import (
	"math"
	"testing"

	"github.com/hess-solver/hess/milp"
)

// A plant that is half built meets the relaxation's demands. Whether or not building it pays, the root must settle that
// before any cut, and without losing the optimum.
func TestTheRootSettlesASwitchOfAllIntegers(t *testing.T) {
	for price, want := range map[float64]float64{30: 100 + 4*(3+5), 5: 4 * 5 * 5} {
		var b milp.Builder
		built := b.Binary("built")
		objective := []milp.Term{built.Times(100)}
		for range 4 {
			on, made, bought := b.Binary(""), b.Continuous("", 0, 100), b.Continuous("", 0, 100)
			b.AtMost("", 0, on.Times(1), built.Times(-1))
			b.AtMost("", 0, made.Times(1), on.Times(-100))
			b.AtLeast("", 5, made.Times(1), bought.Times(1))
			objective = append(objective, on.Times(3), made.Times(1), bought.Times(price))
		}
		b.Minimize(objective...)
		p, err := b.Problem()
		if err != nil {
			t.Fatal(err)
		}
		r := newMainRun(p, Settings{NoCuts: true, NoHeuristics: true})
		s := &stage{run: r, problem: r.problem, byRow: r.problem.A.Transposed()}
		if err := s.buildTree(t.Context()); err != nil || !s.relax(t.Context()) {
			t.Fatal(err)
		}
		if s.settleSwitch(t.Context()); s.root.best.objective != 20*price || s.root.open.len() > 0 && s.root.box.Lower[built] != 1 {
			t.Errorf("price %v: the best is %v, and built is at least %v", price, s.root.best.objective, s.root.box.Lower[built])
		}
		if _, err := s.grow(t.Context()); err != nil || math.Abs(s.root.best.objective-want) > 1e-9 {
			t.Errorf("price %v: the optimum is %v, want %v; %v", price, s.root.best.objective, want, err)
		}
	}
}
