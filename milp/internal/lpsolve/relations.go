package lpsolve

import (
	"strconv"
	"strings"

	"github.com/hess-solver/hess/milp/internal/syntax"
)

// row holds what a later range needs to know of a constraint.
type row struct {
	hasLower, hasUpper bool
	hasConstant        bool // among its terms
}

// readRelation reads a constraint, a bound, or the range of an earlier constraint.
func (r *reader) readRelation() error {
	line, label := r.token.line, token{}
	if r.token.kind == name && r.next.kind == colon {
		label = r.token
		r.advance()
		r.advance()
	}
	r.terms = r.terms[:0]
	if label.kind == name && r.token.isComparison() {
		return r.readRange(label)
	}
	left, err := r.readSide()
	if err != nil {
		return err
	}
	if _, isSense := sense(label); isSense && r.token.kind == semicolon {
		return syntax.Unsupported(line, "multiple objectives")
	}
	in, constant, err := r.readComparisons(left)
	if err != nil {
		return err
	}
	if label.kind != name && len(r.terms) == 1 {
		return r.addBound(line, in)
	}
	return r.addRow(line, label.text, in, constant != 0)
}

func (r *reader) readSide() (sum, error) {
	s, err := r.readSum()
	if err == nil && s.items == 0 {
		err = r.unexpected("a number or a column")
	}
	return s, err
}

// readComparisons reads what follows a relation's first side. It gathers the terms on one side, and returns their
// interval and the constant that stood among them.
func (r *reader) readComparisons(left sum) (in syntax.Interval, constant float64, err error) {
	in, first := syntax.Unlimited(), r.token
	if !first.isComparison() {
		return in, 0, r.unexpected("<=, >= or =")
	}
	r.advance()
	middle, err := r.readSide()
	if err != nil {
		return in, 0, err
	}
	if left.columns == 0 {
		constant = middle.constant
		in.Limit(first.comparison().Mirrored(), left.constant-middle.constant)
	} else {
		constant = left.constant
		in.Limit(first.comparison(), middle.constant-left.constant)
		for k := left.columns; k < len(r.terms); k++ {
			r.terms[k].Coef = -r.terms[k].Coef
		}
	}
	if second := r.token; second.isComparison() {
		r.advance()
		right, err := r.readSide()
		switch {
		case err != nil:
			return in, 0, err
		case left.columns+right.columns > 0:
			return in, 0, syntax.ErrorAt(second.line, `with two comparisons, columns stand only between them; is a ";" missing?`)
		case !in.Limit(second.comparison(), right.constant-middle.constant):
			return in, 0, syntax.ErrorAt(second.line, "two comparisons must both be <= or both be >=")
		}
	}
	return in, constant, r.endStatement(`+, - or ";"`)
}

func (r *reader) addRow(line int, name string, in syntax.Interval, hasConstant bool) error {
	if _, taken := r.draft.Row([]byte(name)); taken && name != "" {
		r.Warnf(line, "the row name %s is used again; both rows are kept", syntax.Quote(name))
	}
	if err := syntax.CheckBounds("row", name, in.Lower, in.Upper); err != nil {
		return syntax.ErrorAt(line, "%w", err)
	}
	i := r.draft.AddRow(strings.Clone(name), in.Lower, in.Upper)
	r.rows = syntax.Append(r.rows, row{hasLower: in.HasLower, hasUpper: in.HasUpper, hasConstant: hasConstant})
	for _, term := range r.terms {
		r.draft.Add(i, int(term.Var), term.Coef)
	}
	return nil
}

// readRange reads the ">= 2;" that gives the row of that label its other side.
func (r *reader) readRange(label token) error {
	i, ok := r.findRow(label.text)
	if !ok {
		return syntax.ErrorAt(label.line, "no constraint before this range is called %v", label)
	}
	comparison := r.token.comparison()
	r.advance()
	side, err := r.readSide()
	if err != nil {
		return err
	}
	d, old := &r.draft, &r.rows[i]
	in := syntax.Interval{Lower: d.RowLower[i], Upper: d.RowUpper[i], HasLower: old.hasLower, HasUpper: old.hasUpper}
	switch {
	case side.columns > 0:
		return syntax.ErrorAt(label.line, "the range of row %v must be a number", label)
	case !in.Limit(comparison, side.constant):
		return syntax.ErrorAt(label.line, "row %v is limited on that side already", label)
	case old.hasConstant:
		r.Warnf(label.line, "the range of row %v limits its columns' terms without the constant among them, as in lp_solve", label)
	}
	if err := syntax.CheckBounds("row", label.text, in.Lower, in.Upper); err != nil {
		return syntax.ErrorAt(label.line, "%w", err)
	}
	d.RowLower[i], d.RowUpper[i], old.hasLower, old.hasUpper = in.Lower, in.Upper, true, true
	return r.endStatement(`";"`)
}

// findRow looks a row up by its label or, if it has none, by its default name.
func (r *reader) findRow(name string) (i int, ok bool) {
	if i, ok := r.draft.Row([]byte(name)); ok {
		return i, true
	}
	digits, isDefault := strings.CutPrefix(name, defaultRowPrefix)
	n, err := strconv.Atoi(digits)
	return n - 1, isDefault && err == nil && 1 <= n && n <= len(r.rows) && r.draft.RowNames[n-1] == ""
}
