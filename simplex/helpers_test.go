package simplex_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

var inf = math.Inf(1)

// trials returns how many random cases to run.
func trials(full int) uint64 {
	if testing.Short() {
		return uint64(full / 10)
	}
	return uint64(full)
}

func seeded(seed uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, 1)) }

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func near(a, b, tolerance float64) bool {
	return a == b || math.Abs(a-b) <= tolerance*max(1, math.Abs(a), math.Abs(b))
}

// small returns an integer in [-limit, limit]. Small integers make ties, and so degeneracy, the rule.
func small(r *rand.Rand, limit int) float64 { return float64(r.IntN(2*limit+1) - limit) }

// boundsAround returns bounds of any kind that hold v, often tightly.
func boundsAround(r *rand.Rand, v float64) (lower, upper float64) {
	lower, upper = v-float64(r.IntN(3)), v+float64(r.IntN(3))
	switch r.IntN(8) {
	case 0:
		return -inf, inf
	case 1, 2:
		return lower, inf
	case 3:
		return -inf, upper
	case 4:
		return v, v
	}
	return lower, upper
}

// randomLP returns a problem with every kind of bound. Some have dependent rows, some no feasible
// point, and some no finite optimum.
func randomLP(r *rand.Rand, size int) *milp.Problem {
	m, n := 1+r.IntN(size), 1+r.IntN(size)
	a, density, whole := mat.NewDense(m, n, nil), 0.05+r.Float64()*min(0.9, 8/float64(size)), r.IntN(3) > 0
	a.Apply(func(_, _ int, _ float64) float64 {
		if r.Float64() > density {
			return 0
		}
		if whole {
			return small(r, 3)
		}
		return small(r, 200) / 64
	}, a)
	if r.IntN(4) == 0 {
		a.SetRow(r.IntN(m), mat.Row(nil, r.IntN(m), a))
	}
	p := &milp.Problem{A: milp.MatrixOf(a), Sense: milp.Sense(r.IntN(2)), Offset: small(r, 5)}
	x, boxed, broken := make([]float64, n), r.IntN(2) == 0, r.IntN(4) == 0
	for j := range x {
		x[j] = small(r, 2)
		lower, upper := boundsAround(r, x[j])
		if boxed {
			lower, upper = max(lower, -20), min(upper, 20)
		}
		p.Cost, p.ColLower, p.ColUpper = append(p.Cost, small(r, 4)), append(p.ColLower, lower), append(p.ColUpper, upper)
	}
	for _, v := range activity(p, x) {
		if broken && r.IntN(3) == 0 {
			v += small(r, 9)
		}
		lower, upper := boundsAround(r, v)
		p.RowLower, p.RowUpper = append(p.RowLower, lower), append(p.RowUpper, upper)
	}
	return p
}

// rescaled returns the same problem in other units, up to the given power of ten apart.
func rescaled(r *rand.Rand, p *milp.Problem, digits float64) *milp.Problem {
	q := p.Clone()
	factor := func() float64 { return math.Pow(10, digits*(2*r.Float64()-1)) }
	rows := make([]float64, len(q.RowLower))
	for i := range rows {
		rows[i] = factor()
		q.RowLower[i], q.RowUpper[i] = q.RowLower[i]*rows[i], q.RowUpper[i]*rows[i]
	}
	for j := range q.Cost {
		f := factor()
		q.Cost[j], q.ColLower[j], q.ColUpper[j] = q.Cost[j]*f, q.ColLower[j]/f, q.ColUpper[j]/f
		index, value := q.A.Column(j)
		for k, i := range index {
			value[k] *= f * rows[i]
		}
	}
	return q
}

func activity(p *milp.Problem, x []float64) []float64 {
	sum := make([]float64, p.A.Rows)
	for j, v := range x {
		index, value := p.A.Column(j)
		for k, i := range index {
			sum[i] += value[k] * v
		}
	}
	return sum
}

// columnDot returns y times column j, and the sum of the terms' sizes.
func columnDot(p *milp.Problem, j int, y []float64) (sum, size float64) {
	index, value := p.A.Column(j)
	for k, i := range index {
		sum, size = sum+value[k]*y[i], size+math.Abs(value[k]*y[i])
	}
	return sum, size
}

// least returns the least of d·x for x in [lower, upper], taking a d within zero of 0 for 0.
func least(d, lower, upper, zero float64) float64 {
	bound := lower
	if d < 0 {
		bound = upper
	}
	if math.IsInf(bound, 0) && math.Abs(d) <= zero {
		return 0
	}
	return d * bound
}

func resultOf(s *simplex.Solver, status milp.Status) *simplex.Result {
	return &simplex.Result{
		Status: status, Objective: s.Objective(), X: s.X(), RowActivity: s.RowActivity(),
		Duals: s.Duals(), ReducedCosts: s.ReducedCosts(), Ray: s.Ray(),
	}
}

// certify checks the proof that comes with a result, from the problem alone.
func certify(t testing.TB, p *milp.Problem, r *simplex.Result) {
	t.Helper()
	switch r.Status {
	case milp.Optimal:
		certifyOptimal(t, p, r)
	case milp.Infeasible:
		certifyInfeasible(t, p, r.Ray)
	case milp.Unbounded:
		certifyUnbounded(t, p, r)
	default:
		t.Fatalf("status %v", r.Status)
	}
}

func certifyOptimal(t testing.TB, p *milp.Problem, r *simplex.Result) {
	t.Helper()
	must(t, milp.Verify(p, r.X, 2e-7))
	sign, dual := p.Sense.Sign(), 0.0
	for i, v := range activity(p, r.X) {
		if !near(v, r.RowActivity[i], 1e-6) {
			t.Fatalf("row %d has the activity %v, not %v", i, v, r.RowActivity[i])
		}
		dual += least(sign*r.Duals[i], p.RowLower[i], p.RowUpper[i], 2e-7)
	}
	for j, c := range p.Cost {
		sum, size := columnDot(p, j, r.Duals)
		if math.Abs(c-sum-r.ReducedCosts[j]) > 1e-7+1e-10*size {
			t.Fatalf("column %d has the reduced cost %v, not %v", j, c-sum, r.ReducedCosts[j])
		}
		dual += least(sign*r.ReducedCosts[j], p.ColLower[j], p.ColUpper[j], 2e-7+1e-13*size)
	}
	if dual = sign*dual + p.Offset; !near(dual, r.Objective, 1e-6) || math.IsInf(dual, 0) || !near(p.Objective(r.X), r.Objective, 1e-9) {
		t.Fatalf("objective %v, but the point gives %v and the duals %v", r.Objective, p.Objective(r.X), dual)
	}
}

func largest(v []float64) float64 {
	size := 0.0
	for _, x := range v {
		size = max(size, math.Abs(x))
	}
	return size
}

func certifyInfeasible(t testing.TB, p *milp.Problem, y []float64) {
	t.Helper()
	if len(y) != len(p.RowLower) {
		t.Fatalf("a Farkas ray of length %d", len(y))
	}
	gap, zero := 0.0, 1e-9*largest(y)
	for i, v := range y {
		gap += least(v, p.RowLower[i], p.RowUpper[i], zero)
	}
	for j := range p.Cost {
		sum, size := columnDot(p, j, y)
		gap += least(-sum, p.ColLower[j], p.ColUpper[j], zero+1e-9*size)
	}
	if !(gap > 0) {
		t.Fatalf("the Farkas ray leaves a gap of %v", gap)
	}
}

func certifyUnbounded(t testing.TB, p *milp.Problem, r *simplex.Result) {
	t.Helper()
	must(t, milp.Verify(p, r.X, 0))
	if gain := p.Sense.Sign() * (p.Objective(r.Ray) - p.Offset); !(gain < 0) {
		t.Fatalf("the ray changes the objective by %v", gain)
	}
	zero := 1e-8 * max(largest(r.Ray), largest(activity(p, r.Ray)))
	recedes := func(v, lower, upper []float64) {
		for k, x := range v {
			if x > zero && upper[k] < inf || x < -zero && lower[k] > -inf {
				t.Fatalf("the ray moves by %v within [%v, %v]", x, lower[k], upper[k])
			}
		}
	}
	recedes(r.Ray, p.ColLower, p.ColUpper)
	recedes(activity(p, r.Ray), p.RowLower, p.RowUpper)
}

func newSolver(t testing.TB, p *milp.Problem, settings simplex.Settings) *simplex.Solver {
	t.Helper()
	s, err := simplex.New(p, settings)
	must(t, err)
	return s
}

func solve(t testing.TB, s *simplex.Solver) milp.Status {
	t.Helper()
	status, err := s.Solve(t.Context())
	must(t, err)
	return status
}

func solveOnce(t testing.TB, p *milp.Problem, settings simplex.Settings) *simplex.Result {
	t.Helper()
	r, err := simplex.Solve(t.Context(), p, settings)
	must(t, err)
	return r
}

// forSeeds runs a check on each seed, and names the one that fails.
func forSeeds(t *testing.T, full int, check func(r *rand.Rand)) {
	t.Helper()
	var seed uint64
	defer func() {
		if seed < trials(full) {
			t.Logf("seed %d", seed)
		}
	}()
	for ; seed < trials(full); seed++ {
		check(seeded(seed))
	}
}
