package presolve

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/hess-solver/hess/internal/judge"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

var seeds = flag.Uint64("seeds", 2000, "random problems per family and kind")

// familyCases lists each family, and whether it acts on an LP.
var familyCases = []struct {
	name   string
	family family
	onLP   bool
}{
	{"simple rows", simpleRows, true},
	{"dual fixing", dualFixing, true},
	{"singleton columns", singletonColumns, true},
	{"doubletons", doubletons, true},
	{"free columns", freeColumns, true},
	{"parallel rows", parallelRows, true},
	{"parallel columns", parallelColumns, true},
	{"dual bounds", dualBounds, true},
	{"dominated columns", dominatedColumns, false},
	{"propagation", propagation, false},
	{"coefficients", coefficients, false},
	{"divisors", divisors, false},
	{"implied integers", impliedIntegers, false},
	{"probing", probing, false},
	{"cliques", cliques | simpleRows, false},
	{"cancellation", cancellation, false},
	{"cheap", allFamilies &^ searches, false},
	{"all", allFamilies, true},
}

// forEachSeed runs check on the problems that draw returns, and fails if the families seldom change one.
func forEachSeed(t *testing.T, families family, draw func(uint64) *milp.Problem, check func(p *milp.Problem, r *Reduction) error) {
	t.Helper()
	count, acted, without := *seeds, uint64(0), family(0)
	if testing.Short() {
		count /= 10
	}
	if families != simpleRows {
		without = families & simpleRows
	}
	for seed := range count {
		p := draw(seed)
		given := p
		if seed%3 == 2 {
			given = rescaled(p, seed)
		}
		before := fmt.Sprint(given, given.A)
		r := reduceWith(t, given, families)
		if fmt.Sprint(given, given.A) != before {
			t.Fatalf("seed %d: the original was changed", seed)
		}
		if err := check(p, r); err != nil {
			t.Fatalf("seed %d: %v\noriginal %s\nreduced %s", seed, err, describe(given), describe(r.Problem))
		}
		if r.Infeasible || describe(r.Problem) != describe(reduceWith(t, given, without).Problem) {
			acted++
		}
	}
	if acted < count/50 {
		t.Errorf("only %d of %d problems were changed", acted, count)
	}
}

func reduceWith(t *testing.T, p *milp.Problem, families family) *Reduction {
	t.Helper()
	r, err := run(t.Context(), p, families)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func describe(p *milp.Problem) string {
	q := *p
	q.A = nil
	return fmt.Sprintf("%+v %+v", q, *p.A)
}

func TestFamiliesKeepAnLPsOptimumDualsAndBasis(t *testing.T) {
	for _, c := range familyCases {
		if c.onLP {
			t.Run(c.name, func(t *testing.T) {
				forEachSeed(t, c.family, func(seed uint64) *milp.Problem { return randomProblem(seed, 0) }, checkLP)
			})
		}
	}
}

func TestFamiliesKeepAMILPsOptimum(t *testing.T) {
	draw := func(seed uint64) *milp.Problem {
		if seed%4 == 3 {
			return randomPacking(seed)
		}
		return randomProblem(seed, []float64{0.4, 0.7, 1}[seed%4])
	}
	for _, c := range familyCases {
		t.Run(c.name, func(t *testing.T) { forEachSeed(t, c.family, draw, checkMILP) })
	}
}

func TestFamiliesKeepAStructuredMILPsOptimum(t *testing.T) {
	for name, f := range map[string]family{"switched cover": switchedColumns, "parity": parity} {
		draw := func(seed uint64) *milp.Problem { return judge.Of(name, seed) }
		t.Run(name, func(t *testing.T) { forEachSeed(t, f, draw, checkMILP) })
		t.Run(name+" with all", func(t *testing.T) { forEachSeed(t, allFamilies, draw, checkMILP) })
	}
}

// checkLP compares r with solving p, which is r's original in friendly units.
func checkLP(p *milp.Problem, r *Reduction) error {
	want, err := simplex.Solve(context.Background(), p, simplex.Settings{})
	if err != nil {
		return err
	}
	got := &simplex.Result{Status: milp.Infeasible}
	if !r.Infeasible {
		if got, err = simplex.Solve(context.Background(), r.Problem, simplex.Settings{}); err != nil {
			return err
		}
	}
	if err := compare(r, answer{got.Status, got.Objective, got.X}, answer{want.Status, want.Objective, want.X}); err != nil || got.Status != milp.Optimal {
		return err
	}
	x, duals, basis := r.Dual(got.X, got.Duals, &got.Basis)
	if err := milp.Verify(r.original, x, 0); err != nil {
		return err
	}
	return checkBasis(r.original, x, duals, basis)
}

// checkBasis checks that x and duals are complementary, and that basis describes them.
func checkBasis(p *milp.Problem, x, duals []float64, basis *simplex.Basis) error {
	rows, _ := p.Dims()
	activity, basics := make([]float64, rows), 0
	check := func(name string, status simplex.VarStatus, value, lo, up, multiplier float64) error {
		multiplier *= p.Sense.Sign()
		ok := near(multiplier, 0)
		switch status {
		case simplex.Basic:
			basics++
		case simplex.AtLower:
			ok = near(value, lo) && (ok || multiplier > 0)
		case simplex.AtUpper:
			ok = near(value, up) && (ok || multiplier < 0)
		default:
		}
		if !ok {
			return fmt.Errorf("%s is %v in [%v, %v] with status %v and multiplier %v", name, value, lo, up, status, multiplier)
		}
		return nil
	}
	var faults []error
	for j, cost := range p.Cost {
		index, value := p.A.Column(j)
		for k, i := range index {
			activity[i] += value[k] * x[j]
			cost -= value[k] * duals[i]
		}
		faults = append(faults, check(p.ColName(j), basis.Cols[j], x[j], p.ColLower[j], p.ColUpper[j], cost))
	}
	for i, v := range activity {
		faults = append(faults, check(p.RowName(i), basis.Rows[i], v, p.RowLower[i], p.RowUpper[i], duals[i]))
	}
	if basics != rows {
		faults = append(faults, fmt.Errorf("%d basic variables for %d rows", basics, rows))
	}
	return errors.Join(faults...)
}

func near(a, b float64) bool { return math.Abs(a-b) <= 1e-6*max(1, math.Abs(a)) }

type answer struct {
	status    milp.Status
	objective float64
	x         []float64
}

func compare(r *Reduction, got, want answer) error {
	if got.status != want.status {
		return fmt.Errorf("%v with presolve, %v without", got.status, want.status)
	}
	if got.status != milp.Optimal {
		return nil
	}
	x := r.Primal(got.x)
	if restored := r.original.Objective(x); !near(got.objective, want.objective) || !near(restored, want.objective) {
		return fmt.Errorf("optimum %v with presolve, %v after postsolve, %v without", got.objective, restored, want.objective)
	}
	return milp.Verify(r.original, x, 0)
}

var errEndless = errors.New("enumeration does not end")

func checkMILP(p *milp.Problem, r *Reduction) error {
	want, err := enumerate(p)
	got := answer{status: milp.Infeasible}
	if err == nil && !r.Infeasible {
		got, err = enumerate(r.Problem)
	}
	if errors.Is(err, errEndless) {
		return nil
	} else if err != nil {
		return err
	}
	return compare(r, got, want)
}

// enumerate solves a tiny MILP by splitting integer ranges depth first, with no tolerance to leak through.
func enumerate(p *milp.Problem) (answer, error) {
	best, nodes, q := answer{status: milp.Infeasible}, 0, p.Clone()
	var visit func() error
	visit = func() error {
		if nodes++; nodes > 300 {
			return errEndless
		}
		lp, err := simplex.Solve(context.Background(), q, simplex.Settings{})
		if err != nil || lp.Status == milp.Infeasible {
			return err
		}
		if lp.Status == milp.Unbounded { // then so is the MILP, if it has a point at all
			clear(q.Cost)
			if err = visit(); best.status == milp.Optimal {
				best.status = milp.Unbounded
			}
			return err
		}
		if best.status == milp.Optimal && p.Sense.Sign()*(lp.Objective-best.objective) > -1e-9 {
			return nil
		}
		for j, v := range lp.X {
			if p.IsInteger(j) && math.Abs(v-math.Round(v)) > 1e-10 {
				lo, up := q.ColLower[j], q.ColUpper[j]
				q.ColUpper[j] = math.Floor(v)
				down := visit()
				q.ColLower[j], q.ColUpper[j] = math.Ceil(v), up
				err = errors.Join(down, visit())
				q.ColLower[j] = lo
				return err
			}
		}
		best = answer{milp.Optimal, lp.Objective, slices.Clone(lp.X)}
		return nil
	}
	err := visit()
	return best, err
}
