package lpfile

import (
	"math"
	"strings"

	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/milp/internal/syntax"
)

// readExpression reads a sum into r.terms, and returns its constant. It may be empty.
func (r *reader) readExpression() (constant float64, err error) {
	r.terms = r.terms[:0]
	r.expressions++
	r.splitSum()
	if r.objectiveEnds() || r.peek(0).isComparison() || r.peek(0).kind == endOfFile {
		return 0, nil
	}
	for more := true; more; more = r.peek(0).isSign() {
		c, err := r.readTerm()
		if err != nil {
			return 0, err
		}
		constant += c
	}
	return constant, nil
}

// readTerm adds a term to r.terms, or returns it if it is a constant.
func (r *reader) readTerm() (constant float64, err error) {
	start, inner := r.peek(0), len(r.terms) > 0
	if start.isSign() && !start.apart() && r.peek(1).isSign() { // the first may end a name, as in "O- + x"
		start = r.peek(1)
	}
	coefficient, scaled := r.readSigns(), false
	if r.splitSum() {
		coefficient *= r.readSigns()
	}
	if t := r.peek(0); t.kind == number {
		r.skip(1)
		if coefficient *= t.value; math.IsInf(coefficient, 0) {
			return 0, errorAt(t, "%v is too large a number", t)
		}
		if r.splitSum(); r.peek(0).kind == times {
			r.skip(1)
		} else if !r.columnFollows() {
			return coefficient, nil
		}
		scaled = true
	}
	t := r.takeName()
	if t.kind != word || t.isInfinity() || t.is("nan") {
		return 0, unexpected(t, "a finite number or a column")
	}
	j := r.column(t)
	c := &r.columns[j]
	if c.expression == r.expressions {
		r.repeats++
		r.Warnf(t.line, "column %v stands twice in one expression, and its coefficients are added; some solvers refuse that", t)
	}
	c.expression, c.repeated = r.expressions, c.expression > 0
	c.scaled, c.weighted = c.scaled || scaled, c.weighted || coefficient != 1
	if r.spacing.note(start, t, r.peek(0), inner) {
		c.alone = true
	}
	r.terms = append(r.terms, milp.Var(j).Times(coefficient))
	return 0, nil
}

// columnFollows reports whether the next token is the column of the number before it.
func (r *reader) columnFollows() bool {
	return r.peek(0).kind == word && !r.objectiveEnds()
}

// objectiveEnds reports whether a header comes next in the objective. A constraint cannot end before
// its comparison, so within one every word is a column.
func (r *reader) objectiveEnds() bool {
	if r.section == constraints {
		return false
	}
	s, _ := r.header()
	return s != noSection
}

func (r *reader) readSigns() float64 {
	sign := 1.0
	for r.peek(0).isSign() {
		if r.take().kind == minus {
			sign = -sign
		}
	}
	return sign
}

// valueLength returns the number of tokens in the signed number or infinity that comes next, or 0.
func (r *reader) valueLength() int {
	n := 0
	if r.peek(0).isSign() {
		n++
	}
	if t := r.peek(n); t.kind == number || t.isInfinity() {
		return n + 1
	}
	return 0
}

// readValue reads a bound or a right-hand side.
func (r *reader) readValue() (float64, error) {
	sign := r.readSigns()
	switch t := r.take(); {
	case t.kind == number:
		return syntax.Bound(sign*t.value + 0), nil // adding 0 turns -0 into 0
	case t.isInfinity():
		return sign * math.Inf(1), nil
	case t.kind == word && !t.first:
		return 0, errorAt(t, "expected a number, found %v: columns belong on the left", t)
	default:
		return 0, unexpected(t, "a number")
	}
}

// readLeftLimit reads the "3 <=" that may come before an expression or a column.
func (r *reader) readLeftLimit() (syntax.Interval, error) {
	in := syntax.Unlimited()
	n := r.valueLength()
	if n == 0 || !r.peek(n).isComparison() {
		return in, nil
	}
	v, err := r.readValue()
	in.Limit(r.take().comparison().Mirrored(), v)
	return in, err
}

// readRightLimit reads the "<= 5" that follows, which is optional after a left limit.
func (r *reader) readRightLimit(in *syntax.Interval, want string) error {
	t := r.peek(0)
	if !t.isComparison() {
		if in.Limited() {
			return r.checkEnd()
		}
		return unexpected(t, want)
	}
	r.skip(1)
	v, err := r.readValue()
	if err != nil {
		return err
	}
	if !in.Limit(t.comparison(), v) {
		return errorAt(t, "two comparisons must both be <= or both be >=")
	}
	return r.checkEnd()
}

// checkEnd refuses text that would be taken for the next statement but more likely belongs to this
// one, as in "x <= 2 y" or "x <= 2 + y".
func (r *reader) checkEnd() error {
	t := r.peek(0)
	if t.first || r.peek(1).kind == colon || r.section == bounds && (t.kind == word || r.valueLength() > 0) {
		return nil
	}
	if s, _ := r.header(); s != noSection {
		return nil
	}
	return unexpected(t, "a new line after the right-hand side, which is one number")
}

func (r *reader) readConstraint() error {
	start := r.peek(0)
	name := r.readLabel()
	r.spacing.typed = r.spacing.typed || name == ""
	if name == "" && r.spelling == verbatim && start.kind == word && !isStandard(start.text) && strings.Contains(start.text, ":") {
		return errorAt(start, "expected a blank after the label in %v", start)
	}
	if r.peek(0).kind == colon || r.peek(1).kind == colon && r.peek(2).kind == colon {
		return errorAt(start, `two colons belong to an ordered set, which must follow the header "SOS"`)
	}
	return r.readRow(start, name, false)
}

// readRow reads what follows a constraint's label or, if it is conditional, an indicator's arrow.
func (r *reader) readRow(start token, name string, conditional bool) error {
	in, err := r.readLeftLimit()
	if err != nil {
		return err
	}
	constant, err := r.readExpression()
	if err != nil {
		return err
	}
	if condition, found, err := r.readCondition(constant); err != nil {
		return err
	} else if found && (conditional || in.Limited()) {
		return errorAt(start, `an indicator has one condition, "column = 0" or "column = 1"`)
	} else if found {
		r.draft.AddCondition(condition)
		return r.readRow(start, name, true)
	}
	if err := r.readRightLimit(&in, "+, -, <=, >= or ="); err != nil {
		return err
	}
	if constant != 0 && len(r.terms) == 0 && r.writer {
		return errorAt(start, "this row holds only numbers: columns that are named by a number cannot be told from constants")
	}
	if constant != 0 && len(r.terms) > 0 {
		r.Warnf(start.line, "the constant %v among a constraint's terms is moved to the other side; some solvers refuse or drop it", constant)
	}
	return r.addRow(start, name, in.Lower-constant, in.Upper-constant)
}

func (r *reader) addRow(start token, name string, lower, upper float64) error {
	if _, taken := r.draft.Row([]byte(name)); taken && name != "" {
		r.Warnf(start.line, "the row name %s is used again; both rows are kept", syntax.Quote(name))
	}
	i := r.draft.AddRow(name, lower, upper)
	for _, term := range r.terms {
		r.draft.Add(i, int(term.Var), term.Coef)
	}
	if err := syntax.CheckBounds("row", name, lower, upper); err != nil {
		return errorAt(start, "%w", err)
	}
	return nil
}
