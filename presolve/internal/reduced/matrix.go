package reduced

import "github.com/hess-solver/hess/milp"

// Entry is a non-zero. Index is its column when it is read from a row, and its row when read from a column.
type Entry struct {
	Index int32
	twin  int32 // where the crossing line holds the same non-zero
	Value float64
}

// Matrix can be read by row and by column while it is edited.
// It holds every non-zero twice, in no particular order. Removing one takes constant time, and
// moves the last entry of its row and of its column into the gap.
type Matrix struct {
	Rows, Cols [][]Entry
	NonZeros   int
}

// newMatrix copies a, leaving out stored zeros.
func newMatrix(a *milp.Matrix) *Matrix {
	rows, cols := a.Dims()
	m := &Matrix{Rows: make([][]Entry, rows), Cols: make([][]Entry, cols)}
	lengths := make([]int, rows)
	for _, i := range a.Index {
		lengths[i]++
	}
	store := make([]Entry, 2*len(a.Index))
	for i, n := range lengths {
		m.Rows[i], store = store[:0:n], store[n:]
	}
	for j := range cols {
		index, value := a.Column(j)
		m.Cols[j], store = store[:0:len(index)], store[len(index):]
		for k, i := range index {
			if value[k] != 0 {
				m.insert(int32(i), int32(j), value[k])
			}
		}
	}
	return m
}

// At returns the entry in row i and column j, in time linear in the shorter of the two.
func (m *Matrix) At(i, j int32) float64 {
	if k := m.find(i, j); k >= 0 {
		return m.Rows[i][k].Value
	}
	return 0
}

// set changes, adds or, for 0, removes the entry in row i and column j.
func (m *Matrix) set(i, j int32, value float64) {
	k := m.find(i, j)
	switch {
	case k < 0 && value != 0:
		m.insert(i, j, value)
	case value != 0:
		e := &m.Rows[i][k]
		e.Value, m.Cols[j][e.twin].Value = value, value
	case k >= 0:
		unlink(m.Cols, m.Rows, j, m.Rows[i][k].twin)
		unlink(m.Rows, m.Cols, i, k)
		m.NonZeros--
	}
}

// takeRow empties row i and returns what it held. The matrix never touches that slice again.
func (m *Matrix) takeRow(i int32) []Entry { return m.take(m.Rows, m.Cols, i) }

// takeCol empties column j and returns what it held. The matrix never touches that slice again.
func (m *Matrix) takeCol(j int32) []Entry { return m.take(m.Cols, m.Rows, j) }

func (m *Matrix) take(lines, crossing [][]Entry, i int32) []Entry {
	line := lines[i]
	for _, e := range line {
		unlink(crossing, lines, e.Index, e.twin)
	}
	lines[i] = nil
	m.NonZeros -= len(line)
	return line
}

func (m *Matrix) insert(i, j int32, value float64) {
	inRow, inCol := int32(len(m.Rows[i])), int32(len(m.Cols[j]))
	m.Rows[i] = append(m.Rows[i], Entry{j, inCol, value})
	m.Cols[j] = append(m.Cols[j], Entry{i, inRow, value})
	m.NonZeros++
}

// find returns the place of column j in row i, or -1.
func (m *Matrix) find(i, j int32) int32 {
	if len(m.Rows[i]) <= len(m.Cols[j]) {
		for k, e := range m.Rows[i] {
			if e.Index == j {
				return int32(k)
			}
		}
		return -1
	}
	for _, e := range m.Cols[j] {
		if e.Index == i {
			return e.twin
		}
	}
	return -1
}

// unlink removes place k of line i, but not its twin.
func unlink(lines, crossing [][]Entry, i, k int32) {
	line := lines[i]
	last := int32(len(line) - 1)
	if k != last {
		moved := line[last]
		line[k] = moved
		crossing[moved.Index][moved.twin].twin = k
	}
	lines[i] = line[:last]
}

// Compress returns the given rows and columns, which must include all that are not empty.
func (m *Matrix) Compress(rows, cols []int) *milp.Matrix {
	a := &milp.Matrix{Rows: len(rows), Start: make([]int, len(cols)+1), Index: make([]int, m.NonZeros), Value: make([]float64, m.NonZeros)}
	next := make([]int, len(m.Cols))
	for k, j := range cols {
		next[j], a.Start[k+1] = a.Start[k], a.Start[k]+len(m.Cols[j])
	}
	for k, i := range rows {
		for _, e := range m.Rows[i] {
			a.Index[next[e.Index]], a.Value[next[e.Index]] = k, e.Value
			next[e.Index]++
		}
	}
	return a
}
