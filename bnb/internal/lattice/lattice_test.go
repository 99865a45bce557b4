package lattice

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hess-solver/hess/milp"
)

func TestObjectiveStep(t *testing.T) {
	for _, c := range []struct {
		costs   []float64
		integer []bool
		want    float64
	}{
		{[]float64{6, -10, 0}, []bool{true, true, false}, 2},
		{[]float64{0.15, 0.35}, []bool{true, true}, 0.05},
		{[]float64{1.0 / 3, 1}, []bool{true, true}, 1.0 / 3},
		{[]float64{1, 1}, []bool{true, false}, 0},
		{[]float64{1, math.Pi}, []bool{true, true}, 0},
		{[]float64{1, 1e-9}, []bool{true, true}, 0},
		{[]float64{0}, []bool{true}, 0},
	} {
		if got := ObjectiveStep(&milp.Problem{Cost: c.costs, Integer: c.integer}); math.Abs(got-c.want) > 1e-15 {
			t.Errorf("%v: the step is %v, want %v", c.costs, got, c.want)
		}
	}
}

// Equations through a hidden point have a solution. A further one, their sum plus even terms in the
// integers with an odd number added on the right, leaves none.
func TestRefutesOnlyWhatHasNoSolution(t *testing.T) {
	for seed := range uint64(500) {
		random := rand.New(rand.NewPCG(seed, 0))
		var b milp.Builder
		point := make([]float64, 4+random.IntN(4))
		var last []milp.Term
		side := 1.0
		for j := range point {
			if point[j] = float64(random.IntN(19) - 9); j == 0 {
				b.Continuous("", math.Inf(-1), math.Inf(1))
				point[j] += 0.25
				continue
			}
			even := float64(2 * (random.IntN(9) + 1))
			last, side = append(last, b.Integer("", math.Inf(-1), math.Inf(1)).Times(even)), side+even*point[j]
		}
		for range 1 + random.IntN(2) {
			terms, activity := make([]milp.Term, len(point)), 0.0
			for j, v := range point {
				terms[j] = milp.Var(j).Times(float64(random.IntN(41)-20) / 2)
				activity += terms[j].Coef * v
			}
			b.Equal("", activity, terms...)
			last, side = append(last, terms...), side+activity
		}
		for _, want := range []bool{false, true} {
			p, err := b.Problem()
			if err != nil {
				t.Fatal(err)
			}
			if got := Refutes(t.Context(), p, p.A.Transposed()); got != want {
				t.Fatalf("seed %d: got %v, want %v", seed, got, want)
			}
			b.Equal("", side, last...)
		}
	}
}
