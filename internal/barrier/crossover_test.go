package barrier

import (
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// crossOver returns the simplex after it has solved p from the crossover's basis.
func crossOver(t *testing.T, p *milp.Problem, point *Point) *simplex.Solver {
	t.Helper()
	basis, _, err := point.Crossover(t.Context())
	must(t, err)
	basic := slices.DeleteFunc(slices.Concat(basis.Cols, basis.Rows), func(s simplex.VarStatus) bool { return s != simplex.Basic })
	if len(basic) != len(p.RowLower) {
		t.Errorf("%d basic variables for %d rows", len(basic), len(p.RowLower))
	}
	lp, status := bySimplex(t, p, basis)
	if status != milp.Optimal {
		t.Fatalf("from the basis it is %v", status)
	}
	return lp
}

func TestCrossoverLeavesTheSimplexNothing(t *testing.T) {
	for seed := range uint64(300) {
		p := randomLP(seed, []int{4, 20, 120}[seed%3])
		want, _ := bySimplex(t, p, nil)
		if got := crossOver(t, p, run(t, p, Settings{}).Point); got.Iterations() > 0 || !near(got.Objective(), want.Objective(), 1e-9) {
			t.Errorf("seed %d: got %v after %d more pivots, want %v", seed, got.Objective(), got.Iterations(), want.Objective())
		}
	}
}

func TestCrossoverPushesBothWays(t *testing.T) {
	p := latticeLP(12)
	point := run(t, p, Settings{}).Point
	_, pushes, err := point.Crossover(t.Context())
	must(t, err)
	if min(pushes.Dual, pushes.Primal, pushes.Pivots) < 50 {
		t.Errorf("the pushes are %+v", pushes)
	}
	if lp := crossOver(t, p, point); lp.Iterations() > 0 {
		t.Errorf("%d pivots are left", lp.Iterations())
	}
}

func TestCrossoverFromAWrongPointStillGivesABasis(t *testing.T) {
	for seed := range uint64(50) {
		p, random := randomLP(seed, 40), rand.New(rand.NewPCG(seed, 3))
		want, _ := bySimplex(t, p, nil)
		point := run(t, p, Settings{}).Point
		for j, x := range point.x {
			point.x[j] = min(max(x+float64(random.IntN(2))*random.NormFloat64(), point.model.lower[j]), point.model.upper[j])
		}
		for i := range point.y {
			point.y[i] += random.NormFloat64()
		}
		if got := crossOver(t, p, point); !near(got.Objective(), want.Objective(), 1e-8) {
			t.Errorf("seed %d: got %v, want %v", seed, got.Objective(), want.Objective())
		}
	}
}

func TestIndependentColumnsSpanTheCandidates(t *testing.T) {
	for seed := range uint64(100) {
		m, random := newModel(randomLP(seed, 25)), rand.New(rand.NewPCG(seed, 4))
		rank := func(columns []int32) int {
			dense := mat.NewDense(m.rows+1, len(columns)+1, nil)
			for k, j := range columns {
				for _, e := range m.a.Column(int(j)) {
					dense.Set(int(e.Index), k, e.Value)
				}
			}
			var svd mat.SVD
			svd.Factorize(dense, mat.SVDNone)
			return svd.Rank(1e-10)
		}
		var candidates []int32
		for _, j := range random.Perm(len(m.cost))[:len(m.cost)/2] {
			candidates = append(candidates, int32(j))
		}
		chosen, err := independentColumns(t.Context(), &m.a, m.rows, candidates)
		must(t, err)
		if chosen = slices.DeleteFunc(chosen, func(j int32) bool { return j < 0 }); rank(chosen) != len(chosen) || len(chosen) != rank(candidates) {
			t.Errorf("seed %d: %d columns of rank %d, from candidates of rank %d", seed, len(chosen), rank(chosen), rank(candidates))
		}
	}
}
