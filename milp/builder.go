package milp

import (
	"cmp"
	"math"
	"slices"
)

// Var is a column of a problem. It indexes a solution: x[v] is the variable's value.
type Var int

// Term is a coefficient times a variable.
type Term struct {
	Var  Var
	Coef float64
}

// Times returns the term coef·v.
func (v Var) Times(coef float64) Term { return Term{Var: v, Coef: coef} }

// Builder assembles a Problem row by row. The zero Builder is an empty minimisation. Names may be empty.
// A variable that stands twice in a row or in the objective has its coefficients added.
type Builder struct {
	problem   Problem
	objective []Term
	terms     []Term
	rowEnd    []int
}

// Continuous adds a variable between lower and upper, either of which may be infinite.
func (b *Builder) Continuous(name string, lower, upper float64) Var {
	p := &b.problem
	p.ColNames, p.Integer = append(p.ColNames, name), append(p.Integer, false)
	p.ColLower, p.ColUpper = append(p.ColLower, lower), append(p.ColUpper, upper)
	return Var(len(p.ColLower) - 1)
}

// Integer adds an integer variable between lower and upper.
func (b *Builder) Integer(name string, lower, upper float64) Var {
	v := b.Continuous(name, lower, upper)
	b.problem.Integer[v] = true
	return v
}

// Binary adds a variable that is 0 or 1.
func (b *Builder) Binary(name string) Var { return b.Integer(name, 0, 1) }

// Between adds the row lower ≤ Σ terms ≤ upper and returns its index.
func (b *Builder) Between(name string, lower, upper float64, terms ...Term) int {
	p := &b.problem
	p.RowNames, p.RowLower, p.RowUpper = append(p.RowNames, name), append(p.RowLower, lower), append(p.RowUpper, upper)
	b.terms = append(b.terms, terms...)
	b.rowEnd = append(b.rowEnd, len(b.terms))
	return len(b.rowEnd) - 1
}

// AtMost adds the row Σ terms ≤ limit and returns its index.
func (b *Builder) AtMost(name string, limit float64, terms ...Term) int {
	return b.Between(name, math.Inf(-1), limit, terms...)
}

// AtLeast adds the row Σ terms ≥ limit and returns its index.
func (b *Builder) AtLeast(name string, limit float64, terms ...Term) int {
	return b.Between(name, limit, math.Inf(1), terms...)
}

// Equal adds the row Σ terms = value and returns its index.
func (b *Builder) Equal(name string, value float64, terms ...Term) int {
	return b.Between(name, value, value, terms...)
}

// Minimize makes Σ terms the objective, to be minimised.
func (b *Builder) Minimize(terms ...Term) {
	b.problem.Sense, b.objective = Minimize, slices.Clone(terms)
}

// Maximize makes Σ terms the objective, to be maximised.
func (b *Builder) Maximize(terms ...Term) {
	b.problem.Sense, b.objective = Maximize, slices.Clone(terms)
}

// SetOffset sets the objective's constant.
func (b *Builder) SetOffset(constant float64) { b.problem.Offset = constant }

// Problem returns what has been built so far, once it has passed Validate. The Builder stays usable.
func (b *Builder) Problem() (*Problem, error) {
	p := b.problem.Clone()
	cols := len(p.ColLower)
	foreign := func(t Term) bool { return t.Var < 0 || int(t.Var) >= cols }
	if k := slices.IndexFunc(b.objective, foreign); k >= 0 {
		return nil, invalid("the objective uses variable %d, but the builder has %d", b.objective[k].Var, cols)
	}
	p.Cost = make([]float64, cols)
	for _, t := range b.objective {
		p.Cost[t.Var] += t.Coef
	}
	byRow := &Matrix{Rows: cols, Start: make([]int, 1, len(b.rowEnd)+1)}
	from := 0
	for i, to := range b.rowEnd {
		row := b.terms[from:to]
		if k := slices.IndexFunc(row, foreign); k >= 0 {
			return nil, invalid("row %s uses variable %d, but the builder has %d", p.RowName(i), row[k].Var, cols)
		}
		byRow.appendColumn(row)
		from = to
	}
	p.A = byRow.Transposed()
	if err := p.Validate(); err != nil {
		return nil, err
	}
	return p, nil
}

// appendColumn sorts terms in place, adds up repeats and leaves out zeros.
func (m *Matrix) appendColumn(terms []Term) {
	slices.SortStableFunc(terms, func(a, b Term) int { return cmp.Compare(a.Var, b.Var) })
	sum := 0.0
	for k, t := range terms {
		sum += t.Coef
		if k+1 < len(terms) && terms[k+1].Var == t.Var {
			continue
		}
		if sum != 0 {
			m.Index, m.Value = append(m.Index, int(t.Var)), append(m.Value, sum)
		}
		sum = 0
	}
	m.Start = append(m.Start, len(m.Index))
}
