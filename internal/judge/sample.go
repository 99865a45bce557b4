package judge

// Well-scaled families, on which the cuts and the heuristics have something to work.

import (
	"math"
	"math/rand/v2"

	"github.com/hess-solver/hess/milp"
)

// Small returns a bounded minimisation with at most about a thousand integer assignments. The seed
// also picks its kind, so that every family of cuts has something to work on.
func Small(seed uint64) *milp.Problem {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 7))}
	[]func(){g.general, g.knapsacks, g.fixedCharge, g.conflicts}[seed%4]()
	g.SetOffset(g.whole(-5, 5))
	return g.problem()
}

// SmallCase is Small for the exact judge.
func SmallCase(seed uint64) Case { return Case{Family: "well scaled", Problem: Small(seed)} }

// general has rows of every kind around a hidden point, which most of them admit.
func (g *generator) general() {
	var vars []milp.Var
	var hidden []float64
	for range 2 + g.IntN(4) {
		lower := g.whole(-2, 1)
		upper := lower + g.whole(0, 3)
		vars, hidden = append(vars, g.priced(g.Integer("", lower, upper), g.whole(-9, 9))), append(hidden, g.whole(int(lower), int(upper)))
	}
	for range g.IntN(4) {
		lower := g.whole(-6, 0)
		vars, hidden = append(vars, g.priced(g.Continuous("", lower, lower+9), g.whole(-20, 20)/4)), append(hidden, lower+g.whole(0, 18)/2)
	}
	for range 1 + g.IntN(5) {
		var terms []milp.Term
		activity := 0.0
		for k, v := range vars {
			if a := g.whole(-12, 12) / g.whole(1, 2); g.IntN(3) > 0 {
				terms, activity = append(terms, v.Times(a)), activity+a*hidden[k]
			}
		}
		switch room := g.whole(-1, 8) / 2; g.IntN(6) {
		case 0:
			g.Equal("", activity, terms...)
		case 1:
			g.Between("", activity-room, activity+2, terms...)
		case 2, 3:
			g.AtLeast("", activity-room, terms...)
		default:
			g.AtMost("", activity+room, terms...)
		}
	}
}

func (g *generator) binaries() (vars []milp.Var) {
	for range 6 + g.IntN(5) {
		vars = append(vars, g.priced(g.Binary(""), -g.whole(5, 30)))
	}
	return vars
}

func (g *generator) knapsacks() {
	vars := g.binaries()
	for range 1 + g.IntN(3) {
		var terms []milp.Term
		total := 0.0
		for _, v := range vars {
			a := g.whole(-8, 40)
			terms, total = append(terms, v.Times(a)), total+a
		}
		g.AtMost("", math.Floor(total*(0.2+0.4*g.Float64())), terms...)
	}
}

// fixedCharge is a network whose arcs must be paid for before they carry flow.
func (g *generator) fixedCharge() {
	nodes := make([][]milp.Term, 2+g.IntN(2))
	for arc := range 5 + g.IntN(3) {
		flow, open := g.priced(g.Continuous("", 0, 30), g.whole(0, 4)), g.priced(g.Binary(""), g.whole(5, 60))
		g.AtMost("", 0, flow.Times(1), open.Times(-g.whole(4, 25)))
		to := arc % len(nodes)
		nodes[to] = append(nodes[to], flow.Times(1))
		if from := g.IntN(2 * len(nodes)); from < len(nodes) && from != to {
			nodes[from] = append(nodes[from], flow.Times(-1))
		}
	}
	for _, terms := range nodes {
		demand := g.whole(1, 12)
		g.Between("", demand, demand+g.whole(0, 1)*100, terms...)
	}
}

// conflicts has pairs of binaries that exclude or imply each other, and a column that they bound.
func (g *generator) conflicts() {
	vars := g.binaries()
	level := g.priced(g.Continuous("", 0, 10), -g.whole(0, 5))
	for k, v := range vars {
		for _, other := range vars[:k] {
			switch g.IntN(12) {
			case 0:
				g.AtMost("", 0, v.Times(1), other.Times(-1))
			case 1:
				g.AtMost("", 14, v.Times(g.whole(5, 9)), other.Times(g.whole(1, 5)), level.Times(1))
			case 2, 3, 4, 5, 6:
				g.AtMost("", 1, v.Times(1), other.Times(1))
			}
		}
	}
}

// Knapsacks returns a maximisation of the given size whose profits follow its weights, which makes for a
// large tree.
func Knapsacks(seed uint64, rows, cols int) *milp.Problem {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 11))}
	terms, capacity := make([][]milp.Term, rows), make([]float64, rows)
	for range cols {
		v, profit := g.Binary(""), 100*g.Float64()
		for i := range terms {
			a := g.whole(1, 1000)
			terms[i], capacity[i], profit = append(terms[i], v.Times(a)), capacity[i]+a/2, profit+a/float64(rows)
		}
		g.priced(v, profit)
	}
	for i := range terms {
		g.AtMost("", capacity[i], terms[i]...)
	}
	p := g.problem()
	p.Sense = milp.Maximize
	return p
}

// Commitment returns a synthetic unit commitment over the given hours, too large for the judge: three generators with a
// least output and a cost to start, and a price for demand that is not met.
func Commitment(seed uint64, hours int) *milp.Problem {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 13))}
	supply := make([][]milp.Term, hours)
	for range 3 {
		least, most, running, fuel, starting := g.whole(3, 6), g.whole(8, 14), g.whole(10, 30), g.whole(2, 6), g.whole(10, 40)
		var wasOn milp.Var
		for t := range supply {
			on, output := g.priced(g.Binary(""), running), g.priced(g.Continuous("", 0, most), fuel)
			g.AtMost("", 0, output.Times(1), on.Times(-most))
			g.AtLeast("", 0, output.Times(1), on.Times(-least))
			if t > 0 {
				g.AtLeast("", 0, g.priced(g.Continuous("", 0, 1), starting).Times(1), on.Times(-1), wasOn.Times(1))
			}
			supply[t], wasOn = append(supply[t], output.Times(1)), on
		}
	}
	for _, terms := range supply {
		g.Equal("", 2+22*g.Float64(), append(terms, g.priced(g.Continuous("", 0, 24), 50).Times(1))...)
	}
	return g.problem()
}
