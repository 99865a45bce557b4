package solution

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hess-solver/hess/internal/certificate"
	"github.com/hess-solver/hess/internal/compensated"
	"github.com/hess-solver/hess/milp"
)

// violation is the most by which a solution misses one kind of condition, and where.
type violation struct {
	size float64
	name string // "" if nothing is missed
}

func (v *violation) note(size float64, name string) {
	if size > v.size {
		*v = violation{size, name}
	}
}

func (v violation) String() string {
	if v.size == 0 {
		return "0"
	}
	return fmt.Sprintf("%.2g (%s)", v.size, v.name)
}

// violations are measured on the model as it was read, in its own units.
type violations struct{ row, bound, integrality violation }

func violationsOf(p *milp.Problem, columns *values, rowNames []string, activities []compensated.Sum) *violations {
	var v violations
	for j, x := range columns.numbers {
		lower, upper := p.ColLower[j], p.ColUpper[j]
		if v.bound.note(max(lower-x, x-upper), columns.names[j]); p.IsInteger(j) {
			v.integrality.note(math.Abs(x-math.Round(x)), columns.names[j])
		}
	}
	for i, activity := range activities {
		v.row.note(max(-activity.Minus(p.RowLower[i]), activity.Minus(p.RowUpper[i])), rowNames[i])
	}
	v.noteLogical(p, columns)
	return &v
}

// noteLogical counts an indicator that applies as a row. A column's distance from where its ordered set or its
// semi-continuous range allows it counts as a bound's.
func (v *violations) noteLogical(p *milp.Problem, columns *values) {
	x := columns.numbers
	for k, c := range p.Indicators {
		var activity compensated.Sum
		for _, t := range c.Terms {
			activity.AddProduct(t.Coef, x[t.Var])
		}
		if c.Applies(x) {
			v.row.note(max(-activity.Minus(c.Lower), activity.Minus(c.Upper)), p.IndicatorName(k))
		}
	}
	for _, s := range p.OrderedSets {
		before := 0.0 // the largest member that is too far back to be allowed beside this one
		for k := s.Type; k < len(s.Members); k++ {
			before = max(before, math.Abs(x[s.Members[k-s.Type]]))
			v.bound.note(min(before, math.Abs(x[s.Members[k]])), columns.names[s.Members[k]])
		}
	}
	for _, s := range p.SemiContinuous {
		v.bound.note(min(math.Abs(x[s.Var]), max(s.Lower-x[s.Var], x[s.Var]-s.Upper)), columns.names[s.Var])
	}
}

// Fragility returns warnings about the rows, and the costs, whose numbers differ too much in size.
func Fragility(p *milp.Problem) (warnings []string) {
	// From rowRatio on, an integer that is within the usual tolerance of a whole number opens its row by a whole
	// unit. From costRatio on, the least cost is lost in the tolerance on the objective.
	const rowRatio, costRatio, named = 1e6, 1e9, 5
	spans := certificate.RowSpans(p)
	var fragile []int
	for i, span := range spans {
		if span.Ratio() >= rowRatio {
			fragile = append(fragile, i)
		}
	}
	if len(fragile) > 0 {
		slices.SortStableFunc(fragile, func(a, b int) int { return cmp.Compare(spans[b].Ratio(), spans[a].Ratio()) })
		var rows []string
		for _, i := range fragile[:min(len(fragile), named)] {
			rows = append(rows, fmt.Sprintf("%s (%.3g to %.3g)", p.RowName(i), spans[i].Least, spans[i].Most))
		}
		if len(fragile) > named {
			rows = append(rows, fmt.Sprintf("and %d more", len(fragile)-named))
		}
		warnings = append(warnings, "the model is numerically fragile, as the numbers in these rows range widely: "+
			strings.Join(rows, ", ")+". A smaller Big-M, or other units, would make it quicker and safer to solve")
	}
	var costs certificate.Span
	if costs.Add(p.Cost...); costs.Ratio() >= costRatio {
		name := func(size float64) string {
			return p.ColName(slices.IndexFunc(p.Cost, func(c float64) bool { return math.Abs(c) == size }))
		}
		warnings = append(warnings, fmt.Sprintf("the model is numerically fragile, as its costs range from %.3g (%s) to %.3g (%s)",
			costs.Least, name(costs.Least), costs.Most, name(costs.Most)))
	}
	return warnings
}
