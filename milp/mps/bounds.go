package mps

import (
	"math"

	"github.com/hess-solver/hess/milp/internal/syntax"
)

// bound is a parsed BOUNDS line.
type bound struct {
	kind   [2]byte
	set    []byte
	column int
	value  float64
}

func (m *reader) readBound(fields [][]byte) error {
	b, err := m.parseBound(fields)
	if err != nil || b.set != nil && !m.inFirstSet(b.set, &m.boundSet) {
		return err
	}
	d, j := &m.draft, b.column
	lower, upper, setsLower := d.ColLower[j], d.ColUpper[j], true
	switch string(b.kind[:]) {
	case "UP", "UI":
		upper, setsLower = b.value, false
	case "SC", "SI":
		if upper, setsLower = b.value, false; upper == 0 {
			upper = math.Inf(1)
		}
	case "PL":
		upper, setsLower = math.Inf(1), false
	case "LO", "LI":
		lower = b.value
	case "MI":
		lower = math.Inf(-1)
	case "FX":
		lower, upper = b.value, b.value
	case "FR":
		lower, upper = math.Inf(-1), math.Inf(1)
	case "BV":
		lower, upper = 0, 1
	}
	if err := syntax.CheckBounds("column", d.ColNames[j], lower, upper); err != nil {
		return m.Errorf("%w", err)
	}
	kind := string(b.kind[:])
	d.ColLower[j], d.ColUpper[j] = lower, upper
	d.Integer[j] = d.Integer[j] || kind == "UI" || kind == "LI" || kind == "BV" || kind == "SI"
	if kind == "SC" || kind == "SI" {
		if d.MarkSemiContinuous(j); b.value == 0 {
			m.Warnf(m.Line(), "the %s bound of column %s is 0 or missing, which is read as no limit, as in lp_solve; some solvers read 0",
				kind, syntax.Quote(d.ColNames[j]))
		}
	}
	c := &m.columns[j]
	setsUpper := kind != "LO" && kind != "LI" && kind != "MI"
	c.line, c.lowerSet, c.upperSet = m.Line(), c.lowerSet || setsLower, c.upperSet || setsUpper
	return nil
}

// parseBound reads "type [set] column [value]".
func (m *reader) parseBound(fields [][]byte) (b bound, err error) {
	const want = "a type, a set name, a column and, for most types, a value"
	if len(fields) < 2 || len(fields) > 4 {
		return b, m.malformed(fields, want)
	}
	if kind := fields[0]; len(kind) == 2 {
		b.kind = [2]byte{kind[0] &^ ('a' - 'A'), kind[1] &^ ('a' - 'A')}
	}
	hasValue, err := m.boundHasValue(string(b.kind[:]), fields)
	if err != nil {
		return b, err
	}
	names := fields[1:]
	if hasValue {
		names = names[:len(names)-1]
		v, ok := syntax.Number(fields[len(fields)-1])
		if !ok || len(names) == 0 {
			return b, m.malformed(fields, "a type, a set name, a column and a number")
		}
		b.value = syntax.Bound(v)
	}
	if len(names) == 2 {
		b.set = names[0]
	}
	b.column, err = m.boundedColumn(names[len(names)-1], b.set)
	return b, err
}

// boundedColumn looks up the column of a bound. lp_solve leaves a column with no entries out of COLUMNS, but still
// writes its bounds, in the set BND.
func (m *reader) boundedColumn(name, set []byte) (int, error) {
	if j, known := m.draft.Column(name); known {
		return j, nil
	}
	if !m.notes.lpSolve || string(set) != "BND" || name[0] == '$' {
		return 0, m.Errorf("column %s is not declared in COLUMNS", syntax.Quote(name))
	}
	m.Warnf(m.Line(), "column %s is not in COLUMNS, and is read as one with no entries, since lp_solve wrote this file", syntax.Quote(name))
	m.columns = syntax.Append(m.columns, column{})
	return m.draft.AddColumn(string(name)), nil
}

func (m *reader) boundHasValue(kind string, fields [][]byte) (bool, error) {
	switch kind {
	case "UP", "LO", "FX", "UI", "LI":
		return true, nil
	case "FR", "MI", "PL", "BV", "SC", "SI": // a value is optional in the last two, and means nothing in the others
		if len(fields) != 3 {
			return len(fields) == 4, nil
		}
		_, isColumn := m.draft.Column(fields[2])
		_, isNumber := syntax.Number(fields[2])
		return isNumber && !isColumn, nil
	}
	return false, m.Errorf("a bound's type must be UP, LO, FX, FR, MI, PL, BV, LI, UI, SC or SI, not %s", syntax.Quote(fields[0]))
}

// settleDefaultBounds applies the rules that depend on what BOUNDS left unsaid.
func (m *reader) settleDefaultBounds() {
	d := &m.draft
	for j, c := range m.columns {
		switch {
		case c.marked && !c.upperSet && c.lowerSet:
			m.Warnf(c.line, "integer column %s has only a lower bound, and is read with no upper limit; some solvers keep the limit of 1, "+
				"so give it a PL or an UP bound", syntax.Quote(d.ColNames[j]))
		case c.marked && !c.upperSet && m.notes.lpSolve:
			m.Warnf(c.line, "integer column %s has no bounds, and is read with no upper limit, since lp_solve wrote this file; "+
				"most solvers make it binary", syntax.Quote(d.ColNames[j]))
		case c.marked && !c.upperSet:
			d.ColUpper[j] = 1
			m.Warnf(c.line, "integer column %s has no bounds, and is read as binary; give it a PL bound if it has no upper limit",
				syntax.Quote(d.ColNames[j]))
		case d.ColUpper[j] < 0 && !c.lowerSet && m.notes.lpSolve: // which writes MI where it means that
			m.Warnf(c.line, "column %s has a negative upper bound, and keeps its lower bound of 0, since lp_solve wrote this file",
				syntax.Quote(d.ColNames[j]))
		case d.ColUpper[j] < 0 && !c.lowerSet:
			d.ColLower[j] = math.Inf(-1)
			m.Warnf(c.line, "column %s has a negative upper bound and no lower bound, which is read as -infinity; some solvers keep 0",
				syntax.Quote(d.ColNames[j]))
		}
	}
}
