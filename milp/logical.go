package milp

import (
	"fmt"
	"math"
	"slices"
)

// Indicator is a row that must hold only while a binary column has a given value:
//
//	x[If] = 1 (or 0, if Value is false)  ⇒  Lower ≤ Σ Terms ≤ Upper
//
// If must be an integer column with bounds within 0 and 1.
type Indicator struct {
	Name         string
	If           Var
	Value        bool
	Terms        []Term
	Lower, Upper float64
}

// Applies reports whether the row must hold at x, whose binary is rounded.
func (c Indicator) Applies(x []float64) bool { return x[c.If] > 0.5 == c.Value }

// OrderedSet is a special ordered set (SOS). Of Type 1, at most one of its members is not 0. Of Type 2, at most two
// are, and those are neighbours in Members.
type OrderedSet struct {
	Name    string
	Type    int
	Members []Var
}

// SemiContinuous says that a column is either 0 or between Lower and Upper; an integer column is then semi-integer.
// The column's own bounds hold too, so they must admit 0 if it is to be possible.
type SemiContinuous struct {
	Var          Var
	Lower, Upper float64
}

// HasLogical reports whether p has indicators, ordered sets or semi-continuous columns.
func (p *Problem) HasLogical() bool {
	return len(p.Indicators)+len(p.OrderedSets)+len(p.SemiContinuous) > 0
}

// Relaxation returns the LP that is left of p without its integer marks and logical constraints. It shares the rest
// with p.
func (p *Problem) Relaxation() *Problem {
	q := *p
	q.Integer, q.Indicators, q.OrderedSets, q.SemiContinuous = nil, nil, nil, nil
	return &q
}

// IndicatorName returns the name of indicator k, or "ind" and its index if it has none.
func (p *Problem) IndicatorName(k int) string { return named(p.Indicators[k].Name, "ind", k) }

// OrderedSetName returns the name of ordered set k, or "sos" and its index if it has none.
func (p *Problem) OrderedSetName(k int) string { return named(p.OrderedSets[k].Name, "sos", k) }

// cloneLogical gives p lists of its own.
func (p *Problem) cloneLogical() {
	p.Indicators, p.OrderedSets, p.SemiContinuous = slices.Clone(p.Indicators), slices.Clone(p.OrderedSets), slices.Clone(p.SemiContinuous)
	for k, c := range p.Indicators {
		p.Indicators[k].Terms = slices.Clone(c.Terms)
	}
	for k, s := range p.OrderedSets {
		p.OrderedSets[k].Members = slices.Clone(s.Members)
	}
}

// SemiContinuous adds a variable that is 0, or between lower and upper. Either may be infinite.
func (b *Builder) SemiContinuous(name string, lower, upper float64) Var {
	v := b.Continuous(name, min(lower, 0), max(upper, 0))
	b.problem.SemiContinuous = append(b.problem.SemiContinuous, SemiContinuous{v, lower, upper})
	return v
}

// SemiInteger adds a variable that is 0, or an integer between lower and upper.
func (b *Builder) SemiInteger(name string, lower, upper float64) Var {
	v := b.SemiContinuous(name, lower, upper)
	b.problem.Integer[v] = true
	return v
}

// Indicator adds the row lower ≤ Σ terms ≤ upper, which must hold only while binary is 1 (or 0, if value is false).
// Either limit may be infinite.
func (b *Builder) Indicator(name string, binary Var, value bool, lower, upper float64, terms ...Term) {
	b.problem.Indicators = append(b.problem.Indicators, Indicator{name, binary, value, merged(terms), lower, upper})
}

// merged returns the terms in the order of their columns, with repeats added up and without zeros.
func merged(terms []Term) (sum []Term) {
	var m Matrix
	m.appendColumn(slices.Clone(terms))
	for k, j := range m.Index {
		sum = append(sum, Var(j).Times(m.Value[k]))
	}
	return sum
}

// SOS1 adds a special ordered set of type 1: at most one of the members is not 0.
func (b *Builder) SOS1(name string, members ...Var) {
	b.problem.OrderedSets = append(b.problem.OrderedSets, OrderedSet{name, 1, slices.Clone(members)})
}

// SOS2 adds a special ordered set of type 2: at most two of the members are not 0, and those are neighbours.
func (b *Builder) SOS2(name string, members ...Var) {
	b.problem.OrderedSets = append(b.problem.OrderedSets, OrderedSet{name, 2, slices.Clone(members)})
}

func (p *Problem) validateLogical() error {
	if !p.HasLogical() {
		return nil
	}
	lists := listChecker{p: p, lastList: make([]int, len(p.Cost))}
	for k, c := range p.Indicators {
		if err := lists.indicator(c); err != nil {
			return invalid("indicator %s %v", p.IndicatorName(k), err)
		}
	}
	for k, s := range p.OrderedSets {
		if s.Type != 1 && s.Type != 2 {
			return invalid("ordered set %s has the type %d, which is neither 1 nor 2", p.OrderedSetName(k), s.Type)
		}
		lists.list++
		for _, v := range s.Members {
			if err := lists.add(v); err != nil {
				return invalid("ordered set %s %v", p.OrderedSetName(k), err)
			}
		}
	}
	lists.list++
	for _, s := range p.SemiContinuous {
		if err := lists.add(s.Var); err != nil {
			return invalid("the list of semi-continuous columns %v", err)
		}
		if !validBounds(s.Lower, s.Upper) {
			return invalid("semi-continuous column %s has the range [%v, %v]", p.ColName(int(s.Var)), s.Lower, s.Upper)
		}
	}
	return nil
}

// listChecker checks lists of columns, none of which may stand in one list twice. Its errors lack their subject.
type listChecker struct {
	p        *Problem
	list     int   // the number of the current one, from 1
	lastList []int // by column
}

func (l *listChecker) add(v Var) error {
	switch {
	case v < 0 || int(v) >= len(l.lastList):
		return fmt.Errorf("uses variable %d, but the problem has %d", v, len(l.lastList))
	case l.lastList[v] == l.list:
		return fmt.Errorf("has column %s twice", l.p.ColName(int(v)))
	}
	l.lastList[v] = l.list
	return nil
}

func (l *listChecker) indicator(c Indicator) error {
	l.list++
	if err := l.add(c.If); err != nil {
		return err
	}
	p := l.p
	if j := int(c.If); !p.IsInteger(j) || p.ColLower[j] < 0 || p.ColUpper[j] > 1 {
		return fmt.Errorf("depends on column %s, which is not binary", p.ColName(j))
	}
	if !validBounds(c.Lower, c.Upper) {
		return fmt.Errorf("has the bounds [%v, %v]", c.Lower, c.Upper)
	}
	l.list++
	for _, t := range c.Terms {
		if err := l.add(t.Var); err != nil {
			return err
		}
		if !finite(t.Coef) {
			return fmt.Errorf("has the coefficient %v for column %s", t.Coef, p.ColName(int(t.Var)))
		}
	}
	return nil
}

// verifyLogical checks x, whose columns have passed.
func (p *Problem) verifyLogical(x []float64, tolerance float64) error {
	value := func(v Var) float64 {
		if p.IsInteger(int(v)) {
			return math.Round(x[v])
		}
		return x[v]
	}
	for k, c := range p.Indicators {
		var row rowSum
		for _, t := range c.Terms {
			row.add(t.Coef, value(t.Var), p.IsInteger(int(t.Var)))
		}
		if c.Applies(x) && !row.within(c.Lower, c.Upper, tolerance) {
			return fmt.Errorf("%w: indicator %s is %v, outside [%v, %v], while %s is %v",
				ErrViolated, p.IndicatorName(k), row.activity.Value(), c.Lower, c.Upper, p.ColName(int(c.If)), value(c.If)+0)
		}
	}
	for k, s := range p.OrderedSets {
		first := -1
		for n, v := range s.Members {
			switch {
			case math.Abs(value(v)) <= tolerance:
			case first < 0:
				first = n
			case n-first >= s.Type:
				u := s.Members[first]
				return fmt.Errorf("%w: ordered set %s, of type %d, has both %s at %v and %s at %v",
					ErrViolated, p.OrderedSetName(k), s.Type, p.ColName(int(u)), x[u], p.ColName(int(v)), x[v])
			}
		}
	}
	for _, s := range p.SemiContinuous {
		if v := value(s.Var); math.Abs(v) > tolerance && !p.withinBounds(int(s.Var), v, s.Lower, s.Upper, tolerance) {
			return fmt.Errorf("%w: column %s is %v, which is neither 0 nor in [%v, %v]", ErrViolated, p.ColName(int(s.Var)), v, s.Lower, s.Upper)
		}
	}
	return nil
}
