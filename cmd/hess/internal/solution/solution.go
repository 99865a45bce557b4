// Package solution presents the result of solving a model: as JSON, as a solution file, as tables and as text.
package solution

import (
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/hess-solver/hess"
	"github.com/hess-solver/hess/internal/certificate"
	"github.com/hess-solver/hess/internal/compensated"
	"github.com/hess-solver/hess/internal/nameindex"
	"github.com/hess-solver/hess/milp"
)

// Solution is the result of hess solve. What does not exist is nil.
type Solution struct {
	name, sense, status                  string
	objective, bound, gap                *float64
	nodes, iterations, barrierIterations int
	seconds                              float64

	columns, rows, reducedCosts, duals *values
	violations                         *violations

	solutions []ranked
	conflict  *conflict
	ray       *values

	warnings []string
}

// New names the result's values.
func New(p *milp.Problem, r *hess.Result, elapsed time.Duration, warnings []string) *Solution {
	s := &Solution{
		name: p.Name, sense: "minimize", status: r.Status.String(), bound: finite(r.Bound),
		nodes: r.Nodes, iterations: r.Iterations, barrierIterations: r.BarrierIterations, seconds: elapsed.Seconds(), warnings: warnings,
	}
	if p.Sense == milp.Maximize {
		s.sense = "maximize"
	}
	s.conflict, s.ray = conflictOf(p, r.Conflict), rayOf(p, r.Ray)
	if r.Status != milp.Optimal && r.X == nil || r.Status == milp.Unbounded {
		return s
	}
	rows, cols := p.Dims()
	rowNames, colNames := distinct(p.RowNames, rows, p.RowName), distinct(p.ColNames, cols, p.ColName)
	s.objective, s.gap = finite(r.Objective), finite(r.Gap)
	activities := certificate.Activities(p, r.X)
	s.columns, s.rows = &values{colNames, r.X}, &values{rowNames, withoutRounding(p, r.X, activities)}
	s.violations = violationsOf(p, s.columns, rowNames, activities)
	for _, other := range r.Solutions {
		s.solutions = append(s.solutions, ranked{other.Objective, values{colNames, other.X}})
	}
	if r.ReducedCosts != nil {
		s.reducedCosts, s.duals = &values{colNames, r.ReducedCosts}, &values{rowNames, r.Duals}
	}
	return s
}

func finite(v float64) *float64 {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return nil
	}
	return new(v + 0) // adding 0 turns -0 into 0
}

// cancellation is the share of a sum's largest term below which the sum is rounding error.
const cancellation = 1e-14

// withoutRounding returns the rows' activities at x, with 0 for those whose terms cancel.
func withoutRounding(p *milp.Problem, x []float64, activities []compensated.Sum) []float64 {
	shown, largest := make([]float64, len(activities)), make([]float64, len(activities))
	for j, v := range x {
		index, value := p.A.Column(j)
		for k, i := range index {
			largest[i] = max(largest[i], math.Abs(value[k]*v))
		}
	}
	for i, sum := range activities {
		if v := sum.Value(); !(math.Abs(v) < cancellation*largest[i]) {
			shown[i] = v
		}
	}
	return shown
}

// distinct marks a repeated name with its index, so that no value is lost in a JSON object. It returns given
// itself if that needs no change.
func distinct(given []string, n int, name func(int) string) []string {
	names := given
	if len(given) < n || slices.Contains(given, "") {
		names = make([]string, n)
		for k := range names {
			names[k] = name(k)
		}
	}
	index, repeats := nameindex.Sized(n), []int(nil)
	for k := range names {
		if !index.Add(names, k) {
			repeats = append(repeats, k)
		}
	}
	if len(repeats) > 0 {
		names = slices.Clone(names)
	}
	for _, k := range repeats {
		for added := false; !added; added = index.Add(names, k) {
			names[k] += "#" + strconv.Itoa(k)
		}
	}
	return names
}

// values are numbers by name, in the model's order.
type values struct {
	names   []string
	numbers []float64
}

func (v *values) at(k int) float64 { return v.numbers[k] + 0 }
