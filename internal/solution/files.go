package solution

import (
	"bufio"
	"fmt"
	"io"

	"github.com/hess-solver/hess/internal/sheet"
	"github.com/hess-solver/hess/milp"
)

// WriteFile writes the solution file: comments with the status and the objective, then a line for
// each column with its name and value.
func (s *Solution) WriteFile(w io.Writer) error {
	out := bufio.NewWriter(w)
	fmt.Fprintf(out, "# Status = %s\n", s.Status)
	if s.Objective != nil {
		fmt.Fprintf(out, "# Objective value = %v\n", *s.Objective)
		for j, name := range s.Columns.names {
			fmt.Fprintln(out, name, s.Columns.at(j))
		}
	}
	return out.Flush()
}

// WriteColumns writes p's columns as CSV. With no solution, there is only the header.
func (s *Solution) WriteColumns(w io.Writer, p *milp.Problem) error {
	return writeTable(w, []string{"column", "value", "lower", "upper", "reduced_cost"}, s.Columns, p.ColLower, p.ColUpper, s.ReducedCosts)
}

// WriteRows writes p's rows as CSV. With no solution, there is only the header.
func (s *Solution) WriteRows(w io.Writer, p *milp.Problem) error {
	return writeTable(w, []string{"row", "value", "lower", "upper", "dual"}, s.Rows, p.RowLower, p.RowUpper, s.Duals)
}

func writeTable(w io.Writer, header []string, values *Values, lower, upper []float64, prices *Values) error {
	table := sheet.New(header)
	for k := 0; values != nil && k < len(values.names); k++ {
		row := []sheet.Cell{sheet.Text(values.names[k]), sheet.Exact(values.at(k)), sheet.Exact(lower[k]), sheet.Exact(upper[k])}
		if prices != nil {
			row = append(row, sheet.Exact(prices.at(k)))
		}
		table.Add(row)
	}
	return table.Write(w)
}
