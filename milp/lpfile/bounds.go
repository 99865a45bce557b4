package lpfile

import (
	"math"
	"strings"

	"github.com/hess-solver/hess/milp/internal/syntax"
)

// column holds what the reader must remember of a column beyond the problem itself.
type column struct {
	expression       int // the last one that it stood in
	boundLine        int
	lowerSet, binary bool

	// The evidence on whether its name is one name or a sum.
	line     int  // where it first stood
	declared bool // among the bounds or the integers
	repeated bool // in two terms or more
	scaled   bool // after a coefficient
	weighted bool // with a factor other than 1
	alone    bool // somewhere with no sign or number touching it
}

// column returns the index of the column that t names, adding it if it is new.
func (r *reader) column(t token) int {
	if j, ok := r.draft.Column([]byte(t.text)); ok {
		return j
	}
	if r.section != constraints && r.section != minimise && r.section != maximise {
		r.Warnf(t.line, "column %v is in neither the objective nor a constraint", t)
	}
	r.blankNames = r.blankNames || r.spelling == verbatim && strings.Contains(t.text, " ")
	r.columns = syntax.Append(r.columns, column{line: t.line})
	return r.draft.AddColumn(strings.Clone(t.text)) // not to keep the whole line alive
}

func (r *reader) readBound() error {
	in, err := r.readLeftLimit()
	if err != nil {
		return err
	}
	t := r.takeName()
	if t.kind != word {
		return unexpected(t, `a bound such as "x <= 4", "1 <= x <= 4" or "x free"`)
	}
	if after := r.peek(0); after.is("free") && !after.first && !in.Limited() {
		r.skip(1)
		in.HasLower, in.HasUpper = true, true
	} else if !after.isComparison() && !in.Limited() {
		return unexpected(after, `<=, >=, = or "free" after `+t.String())
	} else if err := r.readRightLimit(&in, "<=, >= or ="); err != nil {
		return err
	}
	if err := syntax.CheckBounds("column", t.text, in.Lower, in.Upper); err != nil {
		return errorAt(t, "%w", err)
	}
	j := r.column(t)
	r.columns[j].boundLine, r.columns[j].declared = t.line, true
	if in.HasLower {
		r.draft.ColLower[j], r.columns[j].lowerSet = in.Lower, true
	}
	if in.HasUpper {
		r.draft.ColUpper[j] = in.Upper
	}
	return nil
}

// readDeclared reads a name in a list of integer or semi-continuous columns.
func (r *reader) readDeclared() error {
	t, err := r.takeListedName()
	if err != nil {
		return err
	}
	if _, known := r.draft.Column([]byte(t.text)); !known && strings.ContainsAny(t.text[len(t.text)-1:], ",;") {
		return errorAt(t, "%v is not a column: only blanks go between names", t)
	}
	j := r.column(t)
	r.draft.Integer[j], r.columns[j].declared = r.draft.Integer[j] || r.section != semiContinuous, true
	if r.section == semiContinuous || r.section == semiInteger {
		r.draft.MarkSemiContinuous(j)
	}
	r.columns[j].binary = r.columns[j].binary || r.section == binaries
	return nil
}

// settleBounds applies the rules that must not depend on the order of the sections.
func (r *reader) settleBounds() {
	d := &r.draft
	for j, c := range r.columns {
		if d.ColUpper[j] < 0 && !c.lowerSet {
			r.Warnf(c.boundLine, `column %s has a negative upper bound, and keeps its lower bound of 0; write "-inf <=" before it to lift that`,
				syntax.Quote(d.ColNames[j]))
		}
		if !c.binary {
			continue
		}
		if d.ColLower[j] > 0 || d.ColUpper[j] < 1 {
			r.Warnf(c.boundLine, "binary column %s keeps its tighter bounds; some solvers reset them to 0 and 1", syntax.Quote(d.ColNames[j]))
		}
		d.ColLower[j], d.ColUpper[j] = math.Max(d.ColLower[j], 0), math.Min(d.ColUpper[j], 1)
	}
}
