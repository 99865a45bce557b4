package syntax

import (
	"cmp"
	"math"
	"slices"

	"github.com/hess-solver/hess/internal/nameindex"
	"github.com/hess-solver/hess/internal/renumber"
	"github.com/hess-solver/hess/milp"
)

// ConstantColumn names a column, fixed at 1 and in no row, whose cost is the objective's constant.
// Gurobi writes it so, and it is the one spelling of a constant that all solvers read alike.
const ConstantColumn = "Constant"

// entriesPerBlock trades the slack in the last block against the number of blocks.
const entriesPerBlock = 2048

type entry struct {
	row, col int32
	value    float64
}

// Draft is a problem being read. Its coefficients may come in any order, and repeats add up. Until Finish, its
// names are spelt as in the file.
type Draft struct {
	milp.Problem
	logical

	columns, rows nameindex.Index
	blocks        [][]entry // not one slice, whose growth would copy a large matrix several times
}

// Column looks a column up by name.
func (d *Draft) Column(name []byte) (j int, ok bool) { return d.columns.Find(d.ColNames, name) }

// Row looks up the first row of a name.
func (d *Draft) Row(name []byte) (i int, ok bool) { return d.rows.Find(d.RowNames, name) }

// AddColumn adds a continuous, non-negative column.
func (d *Draft) AddColumn(name string) int {
	j := len(d.Cost)
	d.ColNames, d.Cost, d.Integer = Append(d.ColNames, name), Append(d.Cost, 0), Append(d.Integer, false)
	d.ColLower, d.ColUpper = Append(d.ColLower, 0), Append(d.ColUpper, math.Inf(1))
	d.columns.Add(d.ColNames, j)
	return j
}

// AddRow adds an empty row.
func (d *Draft) AddRow(name string, lower, upper float64) int {
	i := len(d.RowLower)
	d.RowNames, d.RowLower, d.RowUpper = Append(d.RowNames, name), Append(d.RowLower, lower), Append(d.RowUpper, upper)
	d.rows.Add(d.RowNames, i)
	return i
}

// Append is append for a list that may grow long. The built-in one adds a quarter to the room, and so copies a list
// five times over; room that is never used costs next to nothing.
func Append[T any](list []T, item T) []T {
	const least, long = 64, 1 << 16
	if n := len(list); n == cap(list) {
		list = append(make([]T, 0, max(least, 2*n, min(4*n, long))), list...)
	}
	return append(list, item)
}

// Add adds value to the coefficient in row i and column j.
func (d *Draft) Add(i, j int, value float64) {
	if len(d.blocks) == 0 || len(d.blocks[len(d.blocks)-1]) == entriesPerBlock {
		d.blocks = append(d.blocks, make([]entry, 0, entriesPerBlock))
	}
	last := &d.blocks[len(d.blocks)-1]
	*last = append(*last, entry{row: int32(i), col: int32(j), value: value})
}

// Finish builds the matrix and returns the validated problem. The columns for which absorb, if not
// nil, returns true are removed: it has moved their meaning elsewhere.
func (d *Draft) Finish(absorb func(p *milp.Problem, j int) bool) (*milp.Problem, error) {
	p := d.Problem
	p.A = d.matrix()
	for _, names := range [][]string{p.RowNames, p.ColNames} {
		for k, name := range names {
			names[k] = Text(name)
		}
	}
	if err := d.settleLogical(&p); err != nil {
		return nil, err
	}
	kept := renumber.InLogical(&p)
	removeColumns(&p, func(j int) bool { return !kept[j] && (absorbConstant(&p, j) || absorb != nil && absorb(&p, j)) })
	if !slices.Contains(p.Integer, true) {
		p.Integer = nil
	}
	if err := p.Validate(); err != nil {
		return nil, &milp.ParseError{Err: err}
	}
	return &p, nil
}

func (d *Draft) matrix() *milp.Matrix {
	rows, cols := d.Dims()
	start := make([]int, cols+1)
	for _, block := range d.blocks {
		for _, e := range block {
			start[e.col+1]++
		}
	}
	for j := range cols {
		start[j+1] += start[j]
	}
	m := &milp.Matrix{Rows: rows, Start: start, Index: make([]int, start[cols]), Value: make([]float64, start[cols])}
	next := slices.Clone(start)
	for _, block := range d.blocks {
		for _, e := range block {
			m.Index[next[e.col]], m.Value[next[e.col]] = int(e.row), e.value
			next[e.col]++
		}
	}
	tidy(m)
	return m
}

// tidy sorts each column by row, adds up repeats and drops zeros, in place.
func tidy(m *milp.Matrix) {
	var column []entry
	from, kept := 0, 0
	for j, to := range m.Start[1:] {
		column = column[:0]
		for k := from; k < to; k++ {
			column = append(column, entry{row: int32(m.Index[k]), value: m.Value[k]})
		}
		if !slices.IsSorted(m.Index[from:to]) {
			slices.SortStableFunc(column, func(a, b entry) int { return cmp.Compare(a.row, b.row) })
		}
		for k, e := range column {
			if k+1 < len(column) && column[k+1].row == e.row {
				column[k+1].value += e.value
			} else if e.value != 0 {
				m.Index[kept], m.Value[kept] = int(e.row), e.value
				kept++
			}
		}
		from, m.Start[j+1] = to, kept
	}
	m.Index, m.Value = m.Index[:kept], m.Value[:kept]
}

func absorbConstant(p *milp.Problem, j int) bool {
	if p.ColNames[j] != ConstantColumn || p.ColLower[j] != 1 || p.ColUpper[j] != 1 || p.A.Start[j] != p.A.Start[j+1] {
		return false
	}
	p.Offset += p.Cost[j]
	return true
}

func removeColumns(p *milp.Problem, remove func(j int) bool) {
	gone := make([]bool, len(p.Cost))
	for j := range gone {
		gone[j] = remove(j)
	}
	if !slices.Contains(gone, true) {
		return
	}
	renumbered, count := make([]milp.Var, len(gone)), milp.Var(0)
	for j := range gone {
		if renumbered[j] = count; !gone[j] {
			count++
		}
	}
	renumber.Logical(p, func(v milp.Var) milp.Var { return renumbered[v] })
	p.A, p.Cost, p.ColNames, p.Integer = withoutColumns(p.A, gone), without(p.Cost, gone), without(p.ColNames, gone), without(p.Integer, gone)
	p.ColLower, p.ColUpper = without(p.ColLower, gone), without(p.ColUpper, gone)
}

func withoutColumns(m *milp.Matrix, gone []bool) *milp.Matrix {
	a := &milp.Matrix{Rows: m.Rows, Start: []int{0}}
	for j := range gone {
		if !gone[j] {
			index, value := m.Column(j)
			a.Index, a.Value = append(a.Index, index...), append(a.Value, value...)
			a.Start = append(a.Start, len(a.Index))
		}
	}
	return a
}

func without[T any](values []T, gone []bool) []T {
	kept := values[:0]
	for j, v := range values {
		if !gone[j] {
			kept = append(kept, v)
		}
	}
	return kept
}
