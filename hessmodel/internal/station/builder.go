package station

import (
	"math"
	"slices"

	"github.com/hess-solver/hess/milp"
)

// builder writes an LP that is to be maximised: all rows first, and then column by column. It leaves Cost to its caller.
type builder struct{ *milp.Problem }

// entry is a coefficient of a column. A row of −1 is absent.
type entry struct {
	row   int
	value float64
}

func newBuilder() builder {
	return builder{&milp.Problem{Sense: milp.Maximize, A: &milp.Matrix{Start: []int{0}}}}
}

func (m builder) reserve(cols, entries int) {
	m.ColLower, m.ColUpper = slices.Grow(m.ColLower, cols), slices.Grow(m.ColUpper, cols)
	m.A.Start, m.A.Index, m.A.Value = slices.Grow(m.A.Start, cols), slices.Grow(m.A.Index, entries), slices.Grow(m.A.Value, entries)
}

// addRow returns −1 for a row that is not needed.
func (m builder) addRow(needed bool, lower, upper float64) int {
	if !needed {
		return -1
	}
	m.RowLower, m.RowUpper = append(m.RowLower, lower), append(m.RowUpper, upper)
	m.A.Rows++
	return m.A.Rows - 1
}

// endColumn adds some entries to those that the matrix has after its last column, and makes a column of them. It
// skips absent rows and rounding residue, and adds up entries in one row: a day of one period follows itself.
func (m builder) endColumn(lower, upper float64, entries ...entry) int {
	a := m.A
	start := a.Start[len(a.Start)-1]
	for _, e := range entries {
		if e.row < 0 || math.Abs(e.value) < negligible {
			continue
		}
		k := len(a.Index)
		for k > start && a.Index[k-1] >= e.row {
			k--
		}
		switch {
		case k == len(a.Index):
			a.Index, a.Value = append(a.Index, e.row), append(a.Value, e.value)
		case a.Index[k] == e.row:
			a.Value[k] += e.value
		default:
			a.Index, a.Value = slices.Insert(a.Index, k, e.row), slices.Insert(a.Value, k, e.value)
		}
	}
	a.Start = append(a.Start, len(a.Index))
	m.ColLower, m.ColUpper = append(m.ColLower, lower), append(m.ColUpper, upper)
	return len(m.ColLower) - 1
}
