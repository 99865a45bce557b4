package linear

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"testing"

	"github.com/hess-solver/hess/internal/modelio"
	"github.com/hess-solver/hess/internal/testenv"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// mix is: maximise 3x + 2y subject to x + y ≤ 4, x + 3y ≤ 7, 0 ≤ x ≤ 3 and y ≥ 0, with the optimum (3, 1).
func mix() (*milp.Problem, *vertex) {
	inf := math.Inf(1)
	p := &milp.Problem{
		Sense: milp.Maximize, Cost: []float64{3, 2}, ColLower: []float64{0, 0}, ColUpper: []float64{3, inf},
		RowLower: []float64{-inf, -inf}, RowUpper: []float64{4, 7},
		A: &milp.Matrix{Rows: 2, Start: []int{0, 2, 4}, Index: []int{0, 1, 0, 1}, Value: []float64{1, 1, 1, 3}},
	}
	return p, &vertex{[]float64{3, 1}, []float64{2, 0}, &simplex.Basis{
		Cols: []simplex.VarStatus{simplex.AtUpper, simplex.Basic}, Rows: []simplex.VarStatus{simplex.AtUpper, simplex.Basic},
	}}
}

func TestCertifyAcceptsTheOptimum(t *testing.T) {
	p, v := mix()
	if reducedCosts, ok := v.certify(p); !ok || !slices.Equal(reducedCosts, []float64{1, 0}) {
		t.Errorf("reduced costs %v, certified %v; want [1 0]", reducedCosts, ok)
	}
}

func TestCertifyRefusesFalseClaims(t *testing.T) {
	for name, spoil := range map[string]func(*milp.Problem, *vertex){
		"a broken basic row":           func(p *milp.Problem, _ *vertex) { p.RowUpper[1] = 6 - 1e-8 },
		"a dual on a slack row":        func(p *milp.Problem, _ *vertex) { p.RowUpper[0] = 4 + 1e-8 },
		"a value outside its bounds":   func(p *milp.Problem, _ *vertex) { p.ColLower[1] = 1 + 1e-8 },
		"a basic column that gains":    func(p *milp.Problem, _ *vertex) { p.Cost[1] = 2 + 1e-9 },
		"a nonbasic column that gains": func(p *milp.Problem, _ *vertex) { p.Cost[0] = 2 - 1e-9 },
		"a dual of the wrong sign":     func(p *milp.Problem, v *vertex) { p.Cost[1], v.duals[0] = -2, -2 },
		"a status at no bound":         func(_ *milp.Problem, v *vertex) { v.basis.Rows[0] = simplex.AtLower },
		"crossed bounds":               func(p *milp.Problem, _ *vertex) { p.ColLower[0] = 3.5 },
		"not a number":                 func(_ *milp.Problem, v *vertex) { v.x[1] = math.NaN() },
		"a small gain over a long way": func(p *milp.Problem, _ *vertex) { p.Cost[0], p.ColLower[0] = 2-5e-12, -1e9 },
		"a bound that counts as missing": func(p *milp.Problem, v *vertex) {
			p.RowUpper[0], p.RowUpper[1], v.x[1] = 1e30, math.Inf(1), 1e30
		},
		"a gain among small costs": func(p *milp.Problem, v *vertex) {
			p.Cost[0], p.Cost[1], v.duals[0] = 1e-13, 2e-13, 2e-13
		},
		"a miss among small coefficients": func(p *milp.Problem, _ *vertex) {
			p.A.Value[1], p.A.Value[3], p.RowUpper[1] = 1e-10, 3e-10, 5e-10
		},
	} {
		p, v := mix()
		spoil(p, v)
		if _, ok := v.certify(p); ok {
			t.Errorf("%s is certified", name)
		}
	}
}

// The certificate pays only if it usually holds, and is right only if the simplex then has nothing to add.
func TestCertificateAgreesWithTheSimplexOnNetlib(t *testing.T) {
	files, _ := filepath.Glob(filepath.Join(testenv.Shared(t, "solver/netlib"), "*.gz"))
	tried, certified := 0, 0
	for _, file := range files {
		p, _, err := modelio.ReadFile(file)
		if err != nil {
			t.Fatal(err)
		}
		if len(p.A.Index) > 15000 {
			continue
		}
		tried++
		var result Result
		claim := presolvedVertex(t.Context(), p, &result)
		if _, ok := claim.certify(p); !ok {
			t.Log("not certified:", filepath.Base(file))
			continue
		}
		certified++
		if err := finish(t.Context(), p, nil, &result); err != nil {
			t.Fatal(err)
		}
		if got, want := p.Objective(claim.x), p.Objective(result.X); math.Abs(got-want) > 1e-9*max(1, math.Abs(want)) {
			t.Errorf("%s: certified %v, but the simplex finds %v", filepath.Base(file), got, want)
		}
	}
	if certified < tried*3/4 || tried == 0 {
		t.Errorf("%d of %d are certified", certified, tried)
	}
}

// Badly scaled numbers are where presolve's claim goes wrong. What is certified, the simplex must confirm without a pivot that gains.
func TestCertificateAgreesWithTheSimplexOnBadlyScaledProblems(t *testing.T) {
	random, certified := rand.New(rand.NewPCG(5, 6)), 0
	for seed := range 5000 {
		digits := float64(seed % 5)
		p := withSlacks(random, 1+random.IntN(8), random.IntN(10), func() float64 {
			return random.NormFloat64() * math.Pow(10, digits*(2*random.Float64()-1))
		})
		claim := presolvedVertex(t.Context(), p, &Result{})
		if claim.basis == nil {
			continue
		}
		if _, ok := claim.certify(p); !ok {
			continue
		}
		certified++
		var result Result
		if err := finish(t.Context(), p, claim.basis, &result); err != nil || result.Status != milp.Optimal {
			t.Fatalf("case %d is certified, but the simplex says %v, %v", seed, result.Status, err)
		}
		if got, want := p.Objective(claim.x), p.Objective(result.X); p.Sense.Sign()*(got-want) > 1e-7*max(1, math.Abs(want)) {
			t.Errorf("case %d: certified %v, but the simplex finds %v", seed, got, want)
		}
	}
	if certified < 500 {
		t.Errorf("only %d cases are certified", certified)
	}
}
