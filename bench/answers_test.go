package bench

import (
	"math"
	"path/filepath"
	"testing"
	"time"

	"github.com/hess-solver/hess"
	"github.com/hess-solver/hess/internal/problemset"
	"github.com/hess-solver/hess/internal/testenv"
	"github.com/hess-solver/hess/milp"
)

func eachProblem(t *testing.T, problems []problemset.Instance, check func(*testing.T, problemset.Instance, *milp.Problem)) {
	t.Helper()
	for _, in := range problems {
		t.Run(in.Name, func(t *testing.T) {
			t.Parallel()
			check(t, in, load(t, in))
		})
	}
}

func checkPoint(t *testing.T, in problemset.Instance, p *milp.Problem, result *hess.Result) {
	t.Helper()
	if err := milp.Verify(p, result.X, 0); err != nil {
		t.Fatal(err)
	}
	if got := p.Objective(result.X); math.Abs(got-result.Objective) > in.Slack() {
		t.Errorf("the point's objective is %v, but the result says %v", got, result.Objective)
	}
}

func checkAnswer(t *testing.T, in problemset.Instance, p *milp.Problem) {
	t.Helper()
	result := solve(t, in, p, hess.Settings{})
	if in.Status != milp.Optimal {
		return
	}
	checkPoint(t, in, p, result)
	if p.Integer == nil {
		if got := dualObjective(p, result); !in.Matches(got) {
			t.Errorf("the duals prove %v, not %v", got, in.Optimum)
		}
	}
}

// dualObjective prices each row and column at the bound that its dual's sign points to.
func dualObjective(p *milp.Problem, result *hess.Result) float64 {
	const noise = 1e-6 // a dual this small may point to a bound that does not exist
	sum := p.Offset
	add := func(dual, lower, upper float64) {
		bound := upper
		if p.Sense.Sign()*dual > 0 {
			bound = lower
		}
		if !math.IsInf(bound, 0) || math.Abs(dual) > noise {
			sum += dual * bound
		}
	}
	for i, dual := range result.Duals {
		add(dual, p.RowLower[i], p.RowUpper[i])
	}
	for j, reduced := range p.Cost {
		index, value := p.A.Column(j)
		for k, i := range index {
			reduced -= value[k] * result.Duals[i]
		}
		add(reduced, p.ColLower[j], p.ColUpper[j])
	}
	return sum
}

func TestNetlib(t *testing.T)      { eachProblem(t, list(t, "netlib", ""), checkAnswer) }
func TestQuickMIPLIB(t *testing.T) { eachProblem(t, list(t, "miplib3", "quick"), checkAnswer) }

func TestNetlibByTheBarrier(t *testing.T) {
	eachProblem(t, list(t, "netlib", ""), func(t *testing.T, in problemset.Instance, p *milp.Problem) {
		result := solve(t, in, p, hess.Settings{LP: hess.Barrier})
		if checkPoint(t, in, p, result); result.BarrierFault != nil || !in.Matches(dualObjective(p, result)) {
			t.Errorf("the duals prove %v, after %v", dualObjective(p, result), result.BarrierFault)
		}
	})
}

func TestConventions(t *testing.T) {
	problems, err := problemset.List(filepath.Join(testenv.Root(t), "testdata"), "conventions", "")
	if err != nil {
		t.Fatal(err)
	}
	eachProblem(t, problems, checkAnswer)
}

func TestHardMIPLIBIsNeverContradicted(t *testing.T) {
	eachProblem(t, list(t, "miplib3", "hard"), func(t *testing.T, in problemset.Instance, p *milp.Problem) {
		result, err := hess.Solve(t.Context(), p, hess.Settings{Gap: proofGap, NodeLimit: 20, TimeLimit: 6 * time.Second})
		if err != nil {
			t.Fatal(err)
		}
		timedOut := result.Status == milp.TimeLimit // on a slow machine, perhaps before there is a bound
		if !timedOut && result.Status != milp.NodeLimit && (result.Status != milp.Optimal || !in.Matches(result.Objective)) {
			t.Errorf("got %v with %v", result.Status, result.Objective)
		}
		if math.IsNaN(result.Bound) || math.IsInf(result.Bound, 0) && !timedOut || result.Bound > in.Optimum+in.Slack() {
			t.Errorf("the bound is %v, and the optimum %v", result.Bound, in.Optimum)
		}
		if result.X != nil {
			if checkPoint(t, in, p, result); result.Objective < in.Optimum-in.Slack() {
				t.Errorf("the solution's %v beats the optimum %v", result.Objective, in.Optimum)
			}
		}
	})
}
