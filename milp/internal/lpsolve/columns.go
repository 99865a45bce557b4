package lpsolve

import (
	"math"

	"github.com/hess-solver/hess/milp/internal/syntax"
)

// column holds what the reader must remember of a column beyond the problem itself.
type column struct {
	boundLine              int
	lowerSet, binary, free bool
}

// addBound applies a relation that has one term and no label. The first lower bound replaces the default of 0, and
// beyond that bounds only tighten.
func (r *reader) addBound(line int, in syntax.Interval) error {
	d, j, a := &r.draft, int(r.terms[0].Var), r.terms[0].Coef
	switch {
	case a == 0 && in.Lower <= 0 && 0 <= in.Upper:
		return nil
	case a == 0: // no bound can say that the model is infeasible
		return r.addRow(line, "", in, false)
	case a < 0:
		in = syntax.Interval{Lower: in.Upper, Upper: in.Lower, HasLower: in.HasUpper, HasUpper: in.HasLower}
	}
	lower, upper := syntax.Bound(in.Lower/a+0), syntax.Bound(in.Upper/a+0) // adding 0 turns -0 into 0
	if err := syntax.CheckBounds("column", d.ColNames[j], lower, upper); err != nil {
		return syntax.ErrorAt(line, "%w", err)
	}
	c := &r.columns[j]
	if in.HasLower && !c.lowerSet {
		d.ColLower[j], c.lowerSet = lower, true
	}
	if in.HasLower && lower < d.ColLower[j] || in.HasUpper && upper > d.ColUpper[j] {
		r.Warnf(line, "column %s has a tighter bound already, which it keeps", syntax.Quote(d.ColNames[j]))
	}
	d.ColLower[j], d.ColUpper[j], c.boundLine = max(d.ColLower[j], lower), min(d.ColUpper[j], upper), line
	return nil
}

func (r *reader) warnOfCrossedBounds() {
	d := &r.draft
	for j, c := range r.columns {
		if d.ColLower[j] > d.ColUpper[j] {
			r.Warnf(c.boundLine, "column %s has its upper bound of %v below its lower bound of %v, so the model is infeasible",
				syntax.Quote(d.ColNames[j]), d.ColUpper[j], d.ColLower[j])
		}
	}
}

type declaration int8

const (
	noDeclaration declaration = iota
	integer
	binary
	free
	semiContinuous
	semiInteger
	orderedSets
)

func declarationOf(t token) declaration {
	switch {
	case t.is("int", "integer"):
		return integer
	case t.is("bin", "binary"):
		return binary
	case t.is("free"):
		return free
	case t.is("sec"):
		return semiContinuous
	case t.is("sin"):
		return semiInteger
	case t.is("sos", "sos1", "sos2"):
		return orderedSets
	}
	return noDeclaration
}

// nextDeclaration returns the declaration that the current token opens, if any.
func (r *reader) nextDeclaration() declaration {
	if r.next.kind != name && r.next.kind != semicolon {
		return noDeclaration
	}
	return declarationOf(r.token)
}

// readDeclaration reads a keyword and its list of columns, in which commas are optional.
func (r *reader) readDeclaration(d declaration) error {
	r.advance()
	for ; r.token.kind == name || r.token.kind == comma; r.advance() {
		if r.token.kind == comma {
			continue
		}
		j, known := r.draft.Column([]byte(r.token.text))
		switch {
		case known:
			if err := r.declare(d, j); err != nil {
				return err
			}
		case declarationOf(r.token) != noDeclaration:
			return r.unexpected(`";"`)
		default:
			r.Warnf(r.token.line, "%v is in nothing before its declaration, which is left out, as in lp_solve", r.token)
		}
	}
	return r.endStatement(`a column or ";"`)
}

// declare applies a declaration to column j, which the current token names.
func (r *reader) declare(d declaration, j int) error {
	p, c, t := &r.draft, &r.columns[j], r.token
	switch {
	case d == integer:
		p.Integer[j] = true
		return nil
	case d == semiContinuous, d == semiInteger:
		p.MarkSemiContinuous(j)
		p.Integer[j] = p.Integer[j] || d == semiInteger
		return nil
	case d == binary && c.free, d == free && c.binary:
		return syntax.ErrorAt(t.line, "column %v is declared both bin and free", t)
	case d == binary && p.Integer[j] && !c.binary:
		r.Warnf(t.line, "column %v is an integer already, and is not made binary, as in lp_solve", t)
		return nil
	}
	lower, upper := math.Inf(-1), math.Inf(1)
	if c.binary, c.free = d == binary, d == free; c.binary {
		lower, upper, p.Integer[j] = 0, 1, true
	}
	if c.lowerSet && p.ColLower[j] > lower || p.ColUpper[j] < upper {
		r.Warnf(t.line, "column %v loses the bounds that it had before its declaration, as in lp_solve", t)
	}
	p.ColLower[j], p.ColUpper[j], c.lowerSet = lower, upper, true
	return nil
}
