package heuristic

// Breadth-first search over a matrix: two columns are neighbours if they share a row.

import "github.com/hess-solver/hess/milp"

// reach is a series of such searches. None of them enters a row or a column that an earlier one has.
type reach struct {
	a, byRow         *milp.Matrix
	reached, crossed []bool
}

func newReach(a, byRow *milp.Matrix) reach {
	return reach{a, byRow, make([]bool, byRow.Rows), make([]bool, a.Rows)}
}

// from returns up to size columns that joins allows, the nearest to centre first. It goes only through the rows whose columns
// crosses allows. The centre need not be allowed.
func (r reach) from(centre, size int, crosses func(columns []int) bool, joins func(j int) bool) []int {
	if r.reached[centre] {
		return nil
	}
	columns := []int{centre}
	r.reached[centre] = true
	for next := 0; next < len(columns) && len(columns) < size; next++ {
		rows, _ := r.a.Column(columns[next])
		for _, i := range rows {
			index, _ := r.byRow.Column(i)
			if !r.crossed[i] && crosses(index) {
				for _, j := range index {
					if len(columns) < size && !r.reached[j] && joins(j) {
						r.reached[j], columns = true, append(columns, j)
					}
				}
			}
			r.crossed[i] = true
		}
	}
	return columns
}

// ball returns up to size columns, the nearest to centre first. It leaves out the rows and columns with more entries than
// longest, which tie the whole model together.
func ball(a, byRow *milp.Matrix, centre, size, longest int) []int {
	return newReach(a, byRow).from(centre, size,
		func(columns []int) bool { return len(columns) <= longest },
		func(j int) bool { return a.Start[j+1]-a.Start[j] <= longest })
}
