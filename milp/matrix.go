package milp

import (
	"slices"

	"gonum.org/v1/gonum/mat"
)

// Matrix is a sparse matrix in compressed-column form. It is a gonum mat.Matrix.
//
// Column j's entries are Index[k] and Value[k] for Start[j] ≤ k < Start[j+1], with rising row indices.
type Matrix struct {
	Rows  int
	Start []int
	Index []int
	Value []float64
}

// MatrixOf returns the non-zero entries of any gonum matrix. A *Matrix is returned as it is.
func MatrixOf(a mat.Matrix) *Matrix {
	if m, ok := a.(*Matrix); ok {
		return m
	}
	rows, cols := a.Dims()
	m := &Matrix{Rows: rows, Start: make([]int, cols+1)}
	for j := range cols {
		for i := range rows {
			if v := a.At(i, j); v != 0 {
				m.Index, m.Value = append(m.Index, i), append(m.Value, v)
			}
		}
		m.Start[j+1] = len(m.Index)
	}
	return m
}

// Dims returns the number of rows and columns.
func (m *Matrix) Dims() (rows, cols int) { return m.Rows, max(len(m.Start)-1, 0) }

// At returns the entry in row i and column j. Like gonum's matrices, it panics outside the matrix.
func (m *Matrix) At(i, j int) float64 {
	if i < 0 || i >= m.Rows {
		panic(mat.ErrRowAccess)
	}
	if j < 0 || j >= len(m.Start)-1 {
		panic(mat.ErrColAccess)
	}
	index, value := m.Column(j)
	if k, found := slices.BinarySearch(index, i); found {
		return value[k]
	}
	return 0
}

// T returns a transposed view.
func (m *Matrix) T() mat.Matrix { return mat.Transpose{Matrix: m} }

// Column returns column j's row indices and values. They alias the matrix.
func (m *Matrix) Column(j int) (index []int, value []float64) {
	from, to := m.Start[j], m.Start[j+1]
	return m.Index[from:to:to], m.Value[from:to:to]
}

// Transposed returns a transposed copy, whose columns are m's rows.
func (m *Matrix) Transposed() *Matrix {
	rows, cols := m.Dims()
	t := &Matrix{Rows: cols, Start: make([]int, rows+1), Index: make([]int, len(m.Index)), Value: make([]float64, len(m.Value))}
	for _, i := range m.Index {
		t.Start[i+1]++
	}
	for i := range rows {
		t.Start[i+1] += t.Start[i]
	}
	next := slices.Clone(t.Start)
	for j := range cols {
		index, value := m.Column(j)
		for k, i := range index {
			t.Index[next[i]], t.Value[next[i]] = j, value[k]
			next[i]++
		}
	}
	return t
}
