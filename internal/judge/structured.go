package judge

// Families with a structure that one reduction, one family of cuts or the search for symmetry looks for.

import (
	"math/rand/v2"
	"slices"

	"github.com/hess-solver/hess/milp"
)

var structured = []family{
	{"network", (*generator).network},
	{"parity", (*generator).parity},
	{"switched cover", (*generator).switchedCover},
	{"bins", (*generator).bins},
	{"units", (*generator).units},
	{"separation", (*generator).separation},
	{"features", (*generator).features},
	{"tiling", (*generator).tiling},
}

// Structured returns a case of one of these families. Half of them are rescaled.
func Structured(seed uint64) Case { return generate(structured, seed) }

// Of returns a well-scaled minimisation of the family with that name.
func Of(name string, seed uint64) *milp.Problem {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 17))}
	structured[slices.IndexFunc(structured, func(f family) bool { return f.name == name })].build(g)
	return g.problem()
}

// network sends a supply to a few demands. Its arcs have a fixed charge, and some a loss, a least flow or two directions.
func (g *generator) network() {
	nodes := make([][]milp.Term, 4+g.IntN(2))
	for arc := range 7 + g.IntN(2) {
		to := 1 + arc%(len(nodes)-1)
		from := g.IntN(to)
		if arc >= len(nodes) {
			from = (to + 1 + g.IntN(len(nodes)-1)) % len(nodes)
		}
		capacity, kind := []float64{g.whole(5, 20), 40, 40}[g.IntN(3)], g.IntN(10)
		lower, arrives := 0.0, 1.0
		switch kind {
		case 0:
			lower = -capacity
		case 1:
			arrives = 0.5
		}
		flow, open := g.priced(g.Continuous("", lower, capacity), g.whole(0, 2)), g.priced(g.Binary(""), g.whole(5, 60))
		switch kind {
		case 0:
			g.AtLeast("", 0, flow.Times(1), open.Times(capacity))
		case 2:
			g.AtLeast("", 0, flow.Times(1), open.Times(-2))
		}
		if kind == 3 { // the binary shuts the arc
			g.AtMost("", capacity, flow.Times(1), open.Times(capacity))
		} else {
			g.AtMost("", g.whole(0, 8)/8*float64(kind/9), flow.Times(1), open.Times(-capacity))
		}
		nodes[to], nodes[from] = append(nodes[to], flow.Times(arrives)), append(nodes[from], flow.Times(-1))
	}
	g.AtLeast("", -g.whole(15, 40), nodes[0]...)
	for _, terms := range nodes[1:] {
		demand := g.whole(0, 1) * g.whole(-2, 9)
		g.Between("", demand, demand+g.whole(0, 4)*g.whole(0, 1)*g.whole(0, 1), terms...)
	}
}

// parity asks for sums of small integers to be odd or even.
func (g *generator) parity() {
	var vars []milp.Var
	for k := range 4 + g.IntN(2) {
		lower := g.whole(-1, 0) * float64(k/4)
		vars = append(vars, g.priced(g.Integer("", lower, 1), g.whole(-5, 9)))
	}
	for range 3 + g.IntN(2) {
		terms := []milp.Term{g.Integer("", 0, 2).Times(-2)}
		for _, k := range g.Perm(len(vars))[:3] {
			terms = append(terms, vars[k].Times([]float64{1, 1, 1, 1, -1, 3}[g.IntN(6)]))
		}
		g.Equal("", g.whole(0, 1), terms...)
	}
}

// switchedCover meets demands from sources that are, as a rule, free once their site is open.
func (g *generator) switchedCover() {
	demands := make([][]milp.Term, 2)
	for range 3 {
		var terms []milp.Term
		open, total := g.priced(g.Binary(""), g.whole(1, 9)), 0.0
		for k := range demands {
			add, most := g.Integer, 1.0
			if g.IntN(2) == 0 {
				add, most = g.Continuous, g.whole(1, 3)
			}
			a := g.whole(1, 3)
			source := g.priced(add("", 0, most), []float64{0, 0, 0, -1, 2}[g.IntN(5)])
			terms, total, demands[k] = append(terms, source.Times(a)), total+a*most, append(demands[k], source.Times(1))
		}
		g.AtMost("", g.whole(0, 1)*g.whole(0, 1), append(terms, open.Times(-total-g.whole(-1, 4)))...)
	}
	for _, terms := range demands {
		g.Between("", g.whole(1, 3), []float64{inf, inf, inf, 3}[g.IntN(4)], terms...)
	}
}

// bins packs items into bins that are alike, or nearly so.
func (g *generator) bins() {
	items, sizes := make([][]milp.Term, 3), []float64{g.whole(3, 6), g.whole(3, 6), g.whole(3, 6)}
	capacity := g.whole(6, 11)
	for range 3 {
		load := []milp.Term{g.priced(g.Binary(""), g.nearly(5)).Times(-g.nearly(capacity))}
		for k := range items {
			in := g.Binary("")
			items[k], load = append(items[k], in.Times(1)), append(load, in.Times(sizes[k]))
		}
		g.AtMost("", 0, load...)
	}
	for _, terms := range items {
		g.Equal("", 1, terms...)
	}
}

// units commits generators that are alike, or nearly so, with a least output, a limit on ramps and a cost to start.
func (g *generator) units() {
	demands := make([][]milp.Term, 2+g.IntN(2))
	least, most, ramp, running, starting, modules := g.whole(2, 5), g.whole(7, 12), g.whole(1, 4), g.whole(5, 30), g.whole(0, 20), 1.0
	spread := g.whole(0, 1)
	if len(demands) == 2 {
		modules = g.whole(1, 2)
	}
	for range 3 {
		var wasOn, before milp.Var
		cost := running + spread*g.whole(0, 3)
		for t := range demands {
			on, output := g.priced(g.Integer("", 0, modules), cost), g.priced(g.Continuous("", 0, most*modules), 2)
			g.AtMost("", 0, output.Times(1), on.Times(-most))
			g.AtLeast("", 0, output.Times(1), on.Times(-least))
			if t > 0 {
				g.AtLeast("", 0, g.priced(g.Continuous("", 0, modules), starting).Times(1), on.Times(-1), wasOn.Times(1))
				g.AtMost("", ramp+least, output.Times(1), before.Times(-1), wasOn.Times(least))
			}
			demands[t], wasOn, before = append(demands[t], output.Times(1)), on, output
		}
	}
	for _, terms := range demands {
		g.Equal("", g.whole(3, int(2*most)), append(terms, g.priced(g.Continuous("", 0, 30), 25).Times(1))...)
	}
}

// separation pays for the features that a plane needs to tell two classes of points apart. Few of its many rows bind at once.
func (g *generator) separation() {
	weights, plane := make([]milp.Var, 4), make([]float64, 4)
	for k := range weights {
		used := g.priced(g.Binary(""), g.whole(3, 9))
		weights[k], plane[k] = g.Continuous("", -20, 20), g.whole(-2, 2)
		g.AtMost("", 0, weights[k].Times(1), used.Times(-20))
		g.AtLeast("", 0, weights[k].Times(1), used.Times(20))
	}
	excess := g.priced(g.Continuous("", 0, 5), g.whole(4, 30))
	for range 36 {
		terms, side := []milp.Term{excess.Times(1)}, 0.0
		for k, weight := range weights {
			a := g.whole(-5, 5)
			terms, side = append(terms, weight.Times(a)), side+a*plane[k]
		}
		if side > 0 {
			g.AtLeast("", 1, terms...)
		} else {
			terms[0] = excess.Times(-1)
			g.AtMost("", 0, terms...)
		}
	}
}

// features is a separation of points whose features are 0 or 1, so that two of them may differ in few. Some weights have
// one sign, or are not quite 0 when they are off.
func (g *generator) features() {
	weights, plane := make([]milp.Var, 5), make([]float64, 5)
	for k := range weights {
		used := g.priced(g.Binary(""), g.whole(3, 9))
		weights[k], plane[k] = g.Continuous("", -20*float64(min(g.IntN(6), 1)), 20), g.whole(-1, 2)
		g.AtMost("", float64(g.IntN(12)/11), weights[k].Times(1), used.Times(-20))
		g.AtLeast("", 0, weights[k].Times(1), used.Times(20))
	}
	offset, excess := g.Continuous("", -30, 30), g.priced(g.Continuous("", 0, []float64{0, 0.25, 2}[g.IntN(3)]), 40)
	for range 12 {
		terms, side, scale := []milp.Term{offset.Times(1)}, -0.5, g.whole(1, 2)
		for k, weight := range weights {
			if g.IntN(2) == 0 {
				terms, side = append(terms, weight.Times(1)), side+plane[k]
			}
		}
		for k := range terms {
			terms[k].Coef *= scale
		}
		if side > 0 {
			g.AtLeast("", scale, append(terms, excess.Times(1))...)
		} else {
			g.AtMost("", 0, terms...)
		}
	}
}

// tiling covers cells by pieces: most exactly once, and some at most once. One more row limits the pieces' weight.
func (g *generator) tiling() {
	cells, weight := make([][]milp.Term, 7), []milp.Term{}
	for k := range 9 {
		piece := g.priced(g.Binary(""), g.whole(1, 9))
		weight = append(weight, piece.Times(g.whole(1, 4)))
		for cell := range cells {
			if cell == k%5 || g.IntN(5) == 0 {
				cells[cell] = append(cells[cell], piece.Times(1))
			}
		}
	}
	for cell, terms := range cells {
		g.Between("", float64(1-cell/5), 1, terms...)
	}
	g.AtMost("", g.whole(6, 14), weight...)
}

// nearly returns v, or now and then a little more.
func (g *generator) nearly(v float64) float64 { return v + float64(g.IntN(8)/7) }
