// Package renumber keeps a problem's logical constraints right when columns are removed or moved.
package renumber

import "github.com/hess-solver/hess/milp"

// Logical replaces each column v of p's indicators, ordered sets and semi-continuous columns by to(v). It makes new
// lists, so a problem that shared the old ones keeps them.
func Logical(p *milp.Problem, to func(milp.Var) milp.Var) {
	own := (&milp.Problem{Indicators: p.Indicators, OrderedSets: p.OrderedSets, SemiContinuous: p.SemiContinuous}).Clone()
	p.Indicators, p.OrderedSets, p.SemiContinuous = own.Indicators, own.OrderedSets, own.SemiContinuous
	eachColumn(p, func(v *milp.Var) { *v = to(*v) })
}

// InLogical reports for each column whether it is semi-continuous, or stands in an indicator or an ordered set.
func InLogical(p *milp.Problem) []bool {
	used := make([]bool, len(p.Cost))
	eachColumn(p, func(v *milp.Var) { used[*v] = true })
	return used
}

func eachColumn(p *milp.Problem, visit func(*milp.Var)) {
	for k := range p.Indicators {
		c := &p.Indicators[k]
		visit(&c.If)
		for n := range c.Terms {
			visit(&c.Terms[n].Var)
		}
	}
	for _, s := range p.OrderedSets {
		for n := range s.Members {
			visit(&s.Members[n])
		}
	}
	for k := range p.SemiContinuous {
		visit(&p.SemiContinuous[k].Var)
	}
}
