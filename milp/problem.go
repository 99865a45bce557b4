package milp

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hess-solver/hess/internal/compensated"
)

// ErrInvalid is wrapped by every error that reports a malformed problem.
var ErrInvalid = errors.New("invalid problem")

// Sense is the direction of the objective.
type Sense int8

// The zero Sense minimises.
const (
	Minimize Sense = iota
	Maximize
)

// Sign is 1 for Minimize and -1 for Maximize: the factor that turns the objective into one to minimise.
func (s Sense) Sign() float64 {
	if s == Maximize {
		return -1
	}
	return 1
}

// Problem is a linear or mixed-integer programme:
//
//	minimise or maximise  Cost·x + Offset
//	subject to            RowLower ≤ A x ≤ RowUpper
//	                      ColLower ≤ x ≤ ColUpper
//	                      x[j] integer where Integer[j]
//	                      the Indicators, OrderedSets and SemiContinuous columns
//
// A missing bound is ±Inf. Solvers never change a Problem, so several may read one at once.
type Problem struct {
	Name   string
	Sense  Sense
	Offset float64

	Cost, ColLower, ColUpper []float64
	RowLower, RowUpper       []float64
	A                        *Matrix

	// Integer, ColNames and RowNames may be nil.
	Integer            []bool
	ColNames, RowNames []string

	// These are the logical constraints. Like Integer they only remove points, so code that ignores them, as
	// package simplex does, solves a relaxation.
	Indicators     []Indicator
	OrderedSets    []OrderedSet
	SemiContinuous []SemiContinuous
}

// Dims returns the number of rows and columns.
func (p *Problem) Dims() (rows, cols int) { return len(p.RowLower), len(p.Cost) }

// IsInteger reports whether column j must take an integer value.
func (p *Problem) IsInteger(j int) bool { return p.Integer != nil && p.Integer[j] }

// ColName returns column j's name, or "x" and its index if it has none.
func (p *Problem) ColName(j int) string { return nameOr(p.ColNames, "x", j) }

// RowName returns row i's name, or "r" and its index if it has none.
func (p *Problem) RowName(i int) string { return nameOr(p.RowNames, "r", i) }

func nameOr(names []string, prefix string, i int) string {
	if i < len(names) {
		return named(names[i], prefix, i)
	}
	return named("", prefix, i)
}

func named(name, prefix string, i int) string {
	if name != "" {
		return name
	}
	return fmt.Sprint(prefix, i)
}

// Objective returns Cost·x + Offset, rounded once.
func (p *Problem) Objective(x []float64) float64 {
	var sum compensated.Sum
	sum.Add(p.Offset)
	for j, c := range p.Cost {
		if x[j] != 0 {
			sum.AddProduct(c, x[j])
		}
	}
	return sum.Value()
}

// Clone returns a copy that shares no memory with p.
func (p *Problem) Clone() *Problem {
	q := *p
	q.Cost, q.ColLower, q.ColUpper = slices.Clone(p.Cost), slices.Clone(p.ColLower), slices.Clone(p.ColUpper)
	q.RowLower, q.RowUpper = slices.Clone(p.RowLower), slices.Clone(p.RowUpper)
	q.Integer, q.ColNames, q.RowNames = slices.Clone(p.Integer), slices.Clone(p.ColNames), slices.Clone(p.RowNames)
	if a := p.A; a != nil {
		q.A = &Matrix{Rows: a.Rows, Start: slices.Clone(a.Start), Index: slices.Clone(a.Index), Value: slices.Clone(a.Value)}
	}
	q.cloneLogical()
	return &q
}

// Validate reports lengths that disagree and values that are not numbers. A lower bound above its
// upper bound is well formed: it makes the problem infeasible.
func (p *Problem) Validate() error {
	if err := p.validateShape(); err != nil {
		return err
	}
	if !finite(p.Offset) {
		return invalid("the objective's constant is %v", p.Offset)
	}
	for i, lower := range p.RowLower {
		if !validBounds(lower, p.RowUpper[i]) {
			return invalid("row %s has the bounds [%v, %v]", p.RowName(i), lower, p.RowUpper[i])
		}
	}
	for j := range p.Cost {
		if err := p.validateColumn(j); err != nil {
			return err
		}
	}
	return p.validateLogical()
}

func (p *Problem) validateShape() error {
	if p == nil || p.A == nil {
		return invalid("it has no matrix")
	}
	rows, cols := p.Dims()
	switch {
	case p.Sense != Minimize && p.Sense != Maximize:
		return invalid("the sense %d is neither Minimize nor Maximize", p.Sense)
	case len(p.ColLower) != cols || len(p.ColUpper) != cols:
		return invalid("%d costs, but %d lower and %d upper column bounds", cols, len(p.ColLower), len(p.ColUpper))
	case len(p.RowUpper) != rows:
		return invalid("%d lower, but %d upper row bounds", rows, len(p.RowUpper))
	case p.Integer != nil && len(p.Integer) != cols:
		return invalid("%d columns, but %d integer marks", cols, len(p.Integer))
	case p.ColNames != nil && len(p.ColNames) != cols:
		return invalid("%d columns, but %d column names", cols, len(p.ColNames))
	case p.RowNames != nil && len(p.RowNames) != rows:
		return invalid("%d rows, but %d row names", rows, len(p.RowNames))
	case p.A.Rows != rows || len(p.A.Start) != cols+1:
		return invalid("%d rows and %d columns, but a %d×%d matrix", rows, cols, p.A.Rows, len(p.A.Start)-1)
	case p.A.Start[0] != 0 || !slices.IsSorted(p.A.Start) || p.A.Start[cols] != len(p.A.Index) || len(p.A.Index) != len(p.A.Value):
		return invalid("the matrix's Start must rise from 0 to the length of Index and Value")
	}
	return nil
}

func (p *Problem) validateColumn(j int) error {
	if !finite(p.Cost[j]) {
		return invalid("column %s has the cost %v", p.ColName(j), p.Cost[j])
	}
	if !validBounds(p.ColLower[j], p.ColUpper[j]) {
		return invalid("column %s has the bounds [%v, %v]", p.ColName(j), p.ColLower[j], p.ColUpper[j])
	}
	index, value := p.A.Column(j)
	previous := -1
	for k, i := range index {
		if i <= previous || i >= p.A.Rows {
			return invalid("column %s: row indices must rise and lie below %d, but one is %d", p.ColName(j), p.A.Rows, i)
		}
		if !finite(value[k]) {
			return invalid("column %s has the coefficient %v in row %s", p.ColName(j), value[k], p.RowName(i))
		}
		previous = i
	}
	return nil
}

func invalid(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrInvalid, fmt.Sprintf(format, args...))
}

func finite(v float64) bool { return !math.IsNaN(v) && !math.IsInf(v, 0) }

// validBounds is false for NaN, for a lower bound of +Inf and for an upper bound of -Inf.
func validBounds(lower, upper float64) bool { return lower < math.Inf(1) && upper > math.Inf(-1) }
