package mps

import (
	"bytes"
	"slices"
	"strings"

	"github.com/hess-solver/hess/milp"
)

// writerNotes is what the comments above the objective's row say, which MPS itself has no place for.
type writerNotes struct {
	glpk, lpSolve bool // who wrote the file
	negatedByUs   bool

	// The lines of comments, or 0.
	maximise int // PuLP's, over an objective that is stored as it is
	negated  int // lp_solve's or Gurobi's, over a maximisation that is stored as a minimisation

	objectiveRHS float64
	rhsLine      int
}

func (m *reader) comment(line []byte) {
	if m.hasObjective {
		return
	}
	switch text := strings.ToLower(strings.Join(strings.Fields(string(line[1:])), "")); {
	case strings.HasPrefix(text, "sense:max"):
		m.notes.maximise = m.Line()
	case text == "format:freemps", text == "format:fixedmps":
		m.notes.glpk = true
	case strings.HasPrefix(text, "<metacreator='lp_solve"):
		m.notes.lpSolve = true
	case text == "<metaorigsense='max'>", text == `<metaorigsense="max">`, strings.HasPrefix(text, "maxproblemisconvertedintomin"):
		m.notes.negated = m.Line()
	case string(bytes.TrimSpace(line)) == negatedComment:
		m.notes.negatedByUs = true
	}
}

func (m *reader) setObjectiveRHS(rhs float64) {
	if m.notes.rhsLine > 0 {
		m.Warnf(m.Line(), "the objective has a second right-hand side, which replaces the first")
	}
	m.notes.objectiveRHS, m.notes.rhsLine = rhs, m.Line()
}

// settleObjective sets the sense and the constant. An OBJSENSE section describes the costs as they are stored, so it
// overrules every comment: lp_solve's free MPS has both, and is not negated.
func (m *reader) settleObjective() {
	d, notes, sign := &m.draft, m.notes, 1.0
	switch {
	case m.senseGiven:
	case notes.negatedByUs, notes.negated > 0:
		d.Sense, sign = milp.Maximize, -1
		for j, c := range d.Cost {
			d.Cost[j] = 0 - c // unlike -c, never a negative zero
		}
		if !notes.negatedByUs {
			m.Warnf(notes.negated, "maximising the negated objective, as the comment says; other solvers skip it and report minus the optimum")
		}
	case notes.maximise > 0:
		d.Sense = milp.Maximize
		m.Warnf(notes.maximise, "maximising, as PuLP's *SENSE comment says; most solvers skip the comment and minimise")
	}
	switch rhs := notes.objectiveRHS; {
	case rhs == 0:
	case notes.lpSolve: // it stores the constant of the minimisation, even under OBJSENSE MAX
		d.Offset = d.Sense.Sign() * rhs
		m.Warnf(notes.rhsLine, "the objective's constant is read as %v, since lp_solve wrote this file; solvers disagree on its sign", d.Offset)
	case notes.glpk:
		d.Offset = sign * rhs
		m.Warnf(notes.rhsLine, "the objective's constant is read as %v, since GLPK wrote this file; other solvers take the opposite sign", d.Offset)
	default:
		d.Offset = -sign * rhs
		m.Warnf(notes.rhsLine, "the objective's constant is read as %v, minus its right-hand side; GLPK takes the opposite sign", d.Offset)
	}
}

// mostDollars is how many fields of a line can be names that start with a dollar, and one more for its comment.
const mostDollars = 4

// readBeforeDollar reads a line that gave err whole as one that ends in a "$ comment". Names may start with a dollar
// too, so the longest reading counts.
func (m *reader) readBeforeDollar(line []byte, free, scratch [][]byte, err error) error {
	starts := make([]int, 0, mostDollars)
	for k := 0; k < len(line) && len(starts) < mostDollars; k++ {
		if line[k] == '$' && (k == 0 || line[k-1] <= ' ') {
			starts = append(starts, k)
		}
	}
	for _, k := range slices.Backward(starts) {
		lone := k+1 == len(line) || line[k+1] <= ' '
		if free = splitFree(free[:0], line[:k]); len(free) == 0 {
			if lone || k >= len(blankName) { // else it is a name, and the line is faulty
				return nil
			}
			break
		}
		if fault := m.readLine(line[:k], free, scratch); fault == nil {
			return nil
		} else if lone {
			err = fault
		}
	}
	return err
}
