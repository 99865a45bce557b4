package mps

import (
	"bytes"
	"math"

	"github.com/hess-solver/hess/milp/internal/syntax"
)

// column holds what decides a column's default bounds.
type column struct {
	line               int // of its last bound, or else its first entry
	lowerSet, upperSet bool
	marked, hasCost    bool
}

func (m *reader) readColumn(fields [][]byte) error {
	if n := len(fields); n >= 2 && n <= 4 && m.isMarker(fields[n-2]) {
		return m.readMarker(fields[:n-2], fields[n-1])
	}
	// In fixed columns, a blank name continues the column above.
	named := len(fields) % 2
	if len(fields) < 2 || len(fields) > 5 || named == 0 && (m.column < 0 || !m.continues) {
		return m.malformed(fields, "a column and one or two pairs of a row and a value")
	}
	var scratch [2]pair
	pairs, err := m.pairs(&scratch, fields[named:])
	if err != nil {
		return err
	}
	for _, e := range pairs {
		if math.IsInf(e.value, 0) {
			return m.Errorf("a coefficient must be finite")
		}
	}
	if named == 1 && !bytes.Equal(fields[0], m.columnName) {
		m.startColumn(fields[0])
	}
	for _, e := range pairs {
		m.addEntry(e)
	}
	return nil
}

func (m *reader) isMarker(field []byte) bool {
	if len(field) < len("MARKER") || !is(unquoted(field), "MARKER") {
		return false
	}
	_, isRow := m.findRow(field)
	return !isRow
}

func unquoted(field []byte) []byte { return bytes.Trim(field, `'"‘’`) }

func (m *reader) readMarker(before [][]byte, field []byte) error {
	switch kind := unquoted(field); {
	case is(kind, "INTORG"):
		m.inMarkers = true
	case is(kind, "INTEND"):
		m.inMarkers = false
	case is(kind, "SOSORG"):
		return m.openMarkedSet(before)
	case is(kind, "SOSEND"):
		m.inSet = false
	default:
		return m.Errorf("a marker must be 'INTORG' or 'INTEND', or 'SOSORG' or 'SOSEND', not %s", syntax.Quote(field))
	}
	return nil
}

func (m *reader) startColumn(name []byte) {
	j, known := m.draft.Column(name)
	if known {
		m.Warnf(m.Line(), "column %s comes back after other columns, and is read as one; some solvers make a second", syntax.Quote(name))
	} else {
		j = m.draft.AddColumn(string(name))
		m.columns = syntax.Append(m.columns, column{line: m.Line()})
	}
	if m.inSet {
		m.draft.LastSet().Add(m.Line(), j, math.NaN())
	}
	m.column, m.columnName = j, append(m.columnName[:0], name...)
}

func (m *reader) addEntry(e pair) {
	j, repeated := m.column, false
	if m.inMarkers {
		m.draft.Integer[j], m.columns[j].marked = true, true
	}
	switch e.row {
	case droppedRow:
	case objectiveRow:
		m.draft.Cost[j] += e.value
		repeated, m.columns[j].hasCost = m.columns[j].hasCost, true
	default:
		m.draft.Add(e.row, j, e.value)
		repeated, m.rows[e.row].lastColumn = m.rows[e.row].lastColumn == j+1, j+1
	}
	if repeated {
		m.Warnf(m.Line(), "column %s has two coefficients in one row, which are added", syntax.Quote(m.columnName))
	}
}
