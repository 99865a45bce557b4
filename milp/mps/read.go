package mps

import (
	"bytes"
	"errors"
	"io"
	"math"
	"slices"

	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/milp/internal/syntax"
)

// Read parses a model in free or fixed MPS, gzipped or not. Every error is a *milp.ParseError.
func Read(r io.Reader) (*milp.Problem, []milp.Warning, error) {
	source, err := syntax.Open(r)
	if err != nil {
		return nil, nil, err
	}
	m := reader{Source: source, freeRows: map[string]int{}, column: -1}
	m.section = m.beforeRows
	if err := m.readLines(); err != nil {
		return nil, nil, err
	}
	p, err := m.finish()
	if err != nil {
		return nil, nil, err
	}
	return p, m.Warnings(), nil
}

type reader struct {
	*syntax.Source
	draft syntax.Draft

	// section reads one data line. When it fails it has changed nothing, so that the line can be
	// tried again in the other layout.
	section     func(fields [][]byte) error
	sectionName string
	// fixed is set once a line has made sense only in fixed columns, which then take precedence.
	fixed, ended bool

	senseGiven bool
	notes      writerNotes

	objectiveName string
	hasObjective  bool
	freeRows      map[string]int // the N rows: objectiveRow or droppedRow
	rows          []row

	columns    []column
	column     int // the one that the last COLUMNS line named
	columnName []byte
	continues  bool // the current line is blank where a fixed file has the column's name
	indented   bool // the current line is blank where a fixed file has the type
	inMarkers  bool
	inSet      bool // between SOSORG and SOSEND

	rhsSet, rangeSet, boundSet string
}

func (m *reader) readLines() error {
	free, fixed := make([][]byte, 0, maxFields), make([][]byte, 0, len(fixedFields))
	for line, ok := m.Next(); ok; line, ok = m.Next() {
		var err error
		switch free = splitFree(free[:0], line); {
		case len(free) == 0:
		case m.ended:
			err = m.afterEnd(line, free)
		case line[0] == '*':
			m.comment(line)
		default:
			if err = m.readLine(line, free, fixed); err != nil {
				err = m.readBeforeDollar(line, free, fixed, err)
			}
		}
		if err != nil {
			return err
		}
	}
	if err := m.Err(); err != nil || m.ended {
		return err
	}
	if m.sectionName == "" {
		return m.Errorf("the file holds no model")
	}
	return m.Errorf("the file ends without ENDATA: it may be cut short")
}

func (m *reader) readLine(line []byte, free, scratch [][]byte) error {
	if m.isHeader(line, free) {
		return m.header(line, free)
	}
	return m.data(line, free, scratch)
}

// data reads a line by its blanks or by its columns, whichever gives known names and valid numbers.
func (m *reader) data(line []byte, free, scratch [][]byte) error {
	m.continues = len(line) > len(blankName) && string(line[:len(blankName)]) == blankName
	m.indented = bytes.HasPrefix(line, []byte(blankName[:fixedFields[0].to]))
	if m.fixed {
		if fields, ok := splitFixed(scratch, line); ok {
			return m.section(fields)
		}
	}
	err := m.section(free)
	if err == nil || errors.Is(err, milp.ErrUnsupported) {
		return err
	}
	if fields, ok := splitFixed(scratch, line); ok && m.section(fields) == nil {
		m.fixed = true
		return nil
	}
	if free[0][0] == '*' { // an indented comment: only now is it certain not to be a name
		return nil
	}
	return err
}

// isHeader tells a section's header from data. Names may be keywords and free files need not
// indent, but no data line has a single field, and none with two starts with a keyword.
func (m *reader) isHeader(line []byte, fields [][]byte) bool {
	indented := line[0] <= ' '
	if indented && m.sectionName != "" && len(fields) > 1 {
		return false
	}
	name := string(bytes.ToUpper(fields[0]))
	switch {
	case name == "NAME":
		return !m.hasRows()
	case unsupportedSection(name) != "":
		return len(fields) <= 2 || name == "CSECTION"
	default:
		return len(fields) <= 2 && m.sectionFor(name) != nil
	}
}

func (m *reader) header(line []byte, fields [][]byte) error {
	name := string(bytes.ToUpper(fields[0]))
	m.sectionName = name
	if features := unsupportedSection(name); features != "" {
		// Some writers leave such a section empty, so only its content is refused.
		at := m.Line()
		m.section = func([][]byte) error { return syntax.Unsupported(at, features+" ("+name+")") }
		return nil
	}
	m.section = m.sectionFor(name)
	switch name {
	case "NAME":
		title, _, _ := bytes.Cut(bytes.TrimSpace(line)[len(fields[0]):], []byte(" $ "))
		title = bytes.TrimSuffix(title, []byte(" FREE"))
		m.draft.Name = syntax.Text(string(bytes.TrimSpace(title)))
	case "ENDATA":
		m.ended = true
	case "OBJSENSE", "OBJSENS", "OBJSEN", "OBJNAME":
		if len(fields) > 1 {
			return m.section(fields[1:])
		}
	}
	return nil
}

func (m *reader) sectionFor(name string) func([][]byte) error {
	switch name {
	case "NAME", "ENDATA":
		return m.beforeRows
	case "OBJSENSE", "OBJSENS", "OBJSEN":
		return m.readSense
	case "OBJNAME":
		return m.readObjectiveName
	case "ROWS", "LAZYCONS", "USERCUTS":
		return m.readRow
	case "COLUMNS":
		return m.readColumn
	case "RHS":
		return m.readRHS
	case "RANGES":
		return m.readRange
	case "BOUNDS":
		return m.readBound
	case "SOS", "SETS":
		return m.readSet
	case "INDICATORS":
		return m.readIndicator
	}
	return nil
}

func unsupportedSection(name string) (features string) {
	switch name {
	case "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX":
		return "quadratic terms"
	case "CSECTION":
		return "conic constraints"
	case "GENCONS":
		return "general constraints"
	case "PWLOBJ", "PWLNAM", "PWLCON":
		return "piecewise-linear terms"
	case "SCENARIOS":
		return "multiple scenarios"
	}
	return ""
}

// afterEnd skips what follows ENDATA, but not a section in silence. Old files append their quadratic part there.
func (m *reader) afterEnd(line []byte, fields [][]byte) error {
	name := string(fields[0])
	if features := unsupportedSection(name); features != "" && line[0] > ' ' {
		return syntax.Unsupported(m.Line(), features+" ("+name+")")
	}
	if (name == "SOS" || name == "SETS" || name == "INDICATORS") && line[0] > ' ' {
		return m.Errorf("the section %s must come before ENDATA", name)
	}
	if slices.Contains([]string{"OBJSENSE", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS"}, name) && line[0] > ' ' {
		m.Warnf(m.Line(), "the section %s follows ENDATA, and is left out", name)
	}
	return nil
}

func (m *reader) beforeRows(fields [][]byte) error {
	return m.Errorf("expected an MPS section such as NAME or ROWS, found %s", syntax.Quote(fields[0]))
}

func (m *reader) readSense(fields [][]byte) error {
	switch text := string(bytes.ToUpper(bytes.Join(fields, []byte(" ")))); text {
	case "MAX", "MAXIMIZE", "MAXIMISE", "MAXIMUM":
		m.draft.Sense = milp.Maximize
	case "MIN", "MINIMIZE", "MINIMISE", "MINIMUM":
		m.draft.Sense = milp.Minimize
	default:
		return m.Errorf("OBJSENSE must be MAX or MIN, not %s", syntax.Quote(text))
	}
	m.senseGiven = true
	return nil
}

func (m *reader) readObjectiveName(fields [][]byte) error {
	if len(fields) != 1 || m.hasRows() {
		return m.Errorf("OBJNAME takes one row name, and comes before ROWS")
	}
	m.objectiveName = string(fields[0])
	return nil
}

// malformed reports a line with the wrong number of fields.
func (m *reader) malformed(fields [][]byte, want string) error {
	text := syntax.Quote(bytes.Join(fields, []byte(" ")))
	if len(fields) == 1 {
		return m.Errorf("%s is not a known section, and a %s line holds %s", text, m.sectionName, want)
	}
	return m.Errorf("a %s line holds %s, but this one is %s", m.sectionName, want, text)
}

func (m *reader) finish() (*milp.Problem, error) {
	if m.objectiveName != "" && !m.hasObjective {
		return nil, m.Errorf("OBJNAME names %s, which is not an N row", syntax.Quote(m.objectiveName))
	}
	if math.IsInf(m.notes.objectiveRHS, 0) {
		return nil, syntax.ErrorAt(m.notes.rhsLine, "the objective's constant must be finite")
	}
	m.settleObjective()
	m.settleDefaultBounds()
	if err := m.settleRows(); err != nil {
		return nil, err
	}
	return m.draft.Finish(nil)
}
