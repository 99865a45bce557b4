package symmetry

import (
	"math"
	"slices"
	"testing"

	"github.com/hess-solver/hess/internal/judge"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

func find(t *testing.T, p *milp.Problem) *Group {
	t.Helper()
	return Find(t.Context(), p, p.A.Transposed())
}

// cycles returns a packing problem on disjoint cycles of the given lengths. Colour refinement cannot tell them apart.
func cycles(t *testing.T, lengths ...int) *milp.Problem {
	t.Helper()
	var b milp.Builder
	for _, n := range lengths {
		var vars []milp.Var
		for range n {
			vars = append(vars, b.Binary(""))
		}
		for k, v := range vars {
			b.AtMost("", 1, v.Times(1), vars[(k+1)%n].Times(1))
		}
	}
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

func TestOrbitsOfCycles(t *testing.T) {
	p := cycles(t, 3, 6, 3)
	o := find(t, p).Orbits(p.ColLower, p.ColUpper)
	check := func(j int, want []int, wantAnyOrder bool) {
		t.Helper()
		others, anyOrder := o.Of(j)
		if slices.Sort(others); !slices.Equal(others, want) || anyOrder != wantAnyOrder {
			t.Errorf("column %d: the orbit has %v, in any order: %v", j, others, anyOrder)
		}
	}
	check(0, []int{1, 2, 9, 10, 11}, false)
	check(3, []int{4, 5, 6, 7, 8}, false)
	p.ColUpper[3], p.ColLower[9] = 0, 1
	o.Reset()
	check(0, []int{1, 2}, true)
	check(4, []int{8}, true)
	check(6, nil, true)
}

func TestTheLeastDifferenceBreaksASymmetry(t *testing.T) {
	next := func(v *float64) { *v = math.Nextafter(*v, 9) }
	for name, change := range map[string]func(*milp.Problem){
		"cost":        func(p *milp.Problem) { next(&p.Cost[0]) },
		"bound":       func(p *milp.Problem) { p.ColUpper[0] = 2 },
		"coefficient": func(p *milp.Problem) { next(&p.A.Value[0]) },
		"limit":       func(p *milp.Problem) { next(&p.RowUpper[0]); p.RowLower[1] = 0 },
	} {
		p := cycles(t, 3)
		change(p)
		if o := find(t, p).Orbits(p.ColLower, p.ColUpper); o != nil {
			if others, _ := o.Of(0); len(others) > 0 {
				t.Errorf("%s: column 0 is taken to be like %v", name, others)
			}
		}
	}
}

// With the integers fixed, a problem must have the same optimum before and after a permutation.
func TestPermutationsKeepTheOptimumOfAnyFixing(t *testing.T) {
	for _, family := range []string{"bins", "units"} {
		found := 0
		for seed := range uint64(100) {
			p := judge.Of(family, seed)
			g := find(t, p)
			if g == nil {
				continue
			}
			found++
			for _, moves := range g.permutations {
				before := p.Relaxation().Clone()
				before.ColLower[moves[int(seed)%len(moves)].from], before.ColUpper[moves[0].to] = 1, float64(seed%2)
				after := before.Clone()
				for _, m := range moves {
					after.ColLower[m.to], after.ColUpper[m.to] = before.ColLower[m.from], before.ColUpper[m.from]
				}
				if a, b := optimum(t, before), optimum(t, after); math.Abs(a-b) > 1e-9 {
					t.Errorf("%s, seed %d: %v turns the optimum %v into %v", family, seed, moves, a, b)
				}
			}
		}
		if found < 40 {
			t.Errorf("%s: only %d problems have a symmetry", family, found)
		}
	}
}

func optimum(t *testing.T, p *milp.Problem) float64 {
	t.Helper()
	r, err := simplex.Solve(t.Context(), p, simplex.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	if r.Status != milp.Optimal {
		return -1
	}
	return r.Objective
}

func TestOnlyNearlySymmetricIntegersAreCounted(t *testing.T) {
	p := cycles(t, 3, 4)
	if sets := Similar(p); len(sets) != 0 {
		t.Errorf("symmetric columns are counted: %v", sets)
	}
	p.Cost[0], p.ColUpper[3] = 1, 2
	sets := Similar(p)
	if len(sets) != 1 || !slices.Equal(sets[0], []int{0, 1, 2}) {
		t.Fatalf("the sets are %v, want the triangle", sets)
	}
	q := WithCounts(p, sets)
	for count, want := range []bool{false, true, false} {
		if err := milp.Verify(q, []float64{0, 1, 0, 0, 1, 0, 1, float64(count)}, 0); (err == nil) != want {
			t.Errorf("a count of %d: %v", count, err)
		}
	}
	if again := Uncounted(q, sets); len(again) != 0 {
		t.Errorf("%v would be counted twice", again)
	}
}
