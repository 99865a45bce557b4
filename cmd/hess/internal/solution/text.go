package solution

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/hess-solver/hess/cmd/hess/internal/terminal"
	"github.com/hess-solver/hess/milp"
)

const (
	// longestList keeps the summary to about one screen.
	longestList = 15
	// digits hides a solver's rounding noise, and no more.
	digits = 11
)

func number(v float64) string {
	if math.IsNaN(v) || math.IsInf(v, 0) {
		return "-"
	}
	if size := math.Abs(v); size >= 1e-4 && size < 1e15 {
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(v, 'g', digits, 64), 64)
		return strconv.FormatFloat(rounded, 'f', -1, 64)
	}
	return strconv.FormatFloat(v+0, 'g', digits, 64)
}

func percent(gap float64) string {
	if math.IsNaN(gap) || math.IsInf(gap, 0) {
		return "-"
	}
	return terminal.Percent(gap, 3)
}

// Describe returns a line on the model's size and sense.
func Describe(p *milp.Problem) string {
	rows, cols := p.Dims()
	integers := 0
	for j := range cols {
		if p.IsInteger(j) {
			integers++
		}
	}
	verb := map[milp.Sense]string{milp.Minimize: "Minimising", milp.Maximize: "Maximising"}[p.Sense]
	text := fmt.Sprintf("%s. Rows: %d, columns: %d (%d integer), non-zeros: %d", verb, rows, cols, integers, len(p.A.Index))
	if p.HasLogical() {
		text += fmt.Sprintf(", indicators: %d, ordered sets: %d, semi-continuous columns: %d", len(p.Indicators), len(p.OrderedSets), len(p.SemiContinuous))
	}
	return text
}

// Summary returns the outcome, and the first of the columns and rows.
func (s *Solution) Summary() string {
	head := terminal.Table{Left: []int{1}}
	head.Row("Status", s.status)
	if s.objective != nil {
		head.Row("Objective", number(*s.objective))
	}
	if s.bound != nil {
		head.Row("Bound", number(*s.bound))
	}
	if s.gap != nil {
		head.Row("Gap", percent(*s.gap))
	}
	if v := s.violations; v != nil {
		head.Row("Violations", fmt.Sprintf("row %v, bound %v, integrality %v", v.row, v.bound, v.integrality))
	}
	head.Row("Nodes", strconv.Itoa(s.nodes))
	head.Row("Iterations", strconv.Itoa(s.iterations))
	if s.barrierIterations > 0 {
		head.Row("Barrier", fmt.Sprint(s.barrierIterations, " iterations"))
	}
	head.Row("Seconds", terminal.Number(s.seconds, 3))
	text := head.String() + list(s.columns, s.columns, s.reducedCosts, "Column", "Reduced cost")
	if s.duals != nil {
		text += list(s.rows, s.duals, s.duals, "Row", "Dual")
	}
	return text + describeSolutions(s.solutions) + s.conflict.describe() + describeRay(s.ray)
}

// list shows all of a few values. Of many, it shows the first for which interest is not zero.
func list(named, interest, prices *values, title, priceTitle string) string {
	if named == nil || len(named.names) == 0 {
		return ""
	}
	var table terminal.Table
	row := func(name, value string, price func() string) {
		if prices == nil {
			table.Row(name, value)
		} else {
			table.Row(name, value, price())
		}
	}
	row(title, "Value", func() string { return priceTitle })
	total, shown := len(named.names), 0
	for k := 0; k < total && shown < longestList; k++ {
		if total <= longestList || interest.at(k) != 0 {
			row(named.names[k], number(named.at(k)), func() string { return number(prices.at(k)) })
			shown++
		}
	}
	text := "\n" + table.String()
	if shown < total {
		text += fmt.Sprintf("and %d more %ss, which --json and --out give\n", total-shown, strings.ToLower(title))
	}
	return text
}
