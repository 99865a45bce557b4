// Package sample makes small random mixed-integer programmes for tests, and solves them by enumeration.
package sample

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// Problem returns a bounded minimisation with at most about a thousand integer assignments. The seed
// also picks its kind, so that every family of cuts has something to work on.
func Problem(tb testing.TB, seed uint64) *milp.Problem {
	tb.Helper()
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 7))}
	[]func(){g.general, g.knapsacks, g.fixedCharge, g.conflicts}[seed%4]()
	g.Minimize(g.objective...)
	g.SetOffset(g.whole(-5, 5))
	p, err := g.Problem()
	if err != nil {
		tb.Fatal(err)
	}
	return p
}

type generator struct {
	*rand.Rand
	milp.Builder
	objective []milp.Term
}

func (g *generator) whole(from, to int) float64 { return float64(from + g.IntN(to-from+1)) }

func (g *generator) priced(v milp.Var, cost float64) milp.Var {
	g.objective = append(g.objective, v.Times(cost))
	return v
}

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

// Minimum returns the least cost·x over p's integer points, or +Inf if there are none.
func Minimum(tb testing.TB, p *milp.Problem, cost []float64) float64 {
	tb.Helper()
	q := *p
	q.Cost, q.Offset, q.Sense = cost, 0, milp.Minimize
	lp, err := simplex.New(&q, simplex.Settings{})
	if err != nil {
		tb.Fatal(err)
	}
	least := math.Inf(1)
	var assign func(from int)
	assign = func(from int) {
		if k := slices.Index(p.Integer[from:], true); k >= 0 {
			for j, v := from+k, p.ColLower[from+k]; v <= p.ColUpper[j]; v++ {
				lp.SetColBounds(j, v, v)
				assign(j + 1)
			}
			return
		}
		status, err := lp.Solve(context.Background())
		if err != nil {
			tb.Fatal(err)
		}
		if status == milp.Optimal {
			least = min(least, lp.Objective())
		}
	}
	assign(0)
	return least
}

// Optimum returns the optimum of the minimisation p, or +Inf if it is infeasible.
func Optimum(tb testing.TB, p *milp.Problem) float64 {
	tb.Helper()
	return Minimum(tb, p, p.Cost) + p.Offset
}

// Knapsacks returns a maximisation of the given size whose profits follow its weights, which makes for a
// large tree.
func Knapsacks(tb testing.TB, seed uint64, rows, cols int) *milp.Problem {
	tb.Helper()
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
	g.Maximize(g.objective...)
	p, err := g.Problem()
	if err != nil {
		tb.Fatal(err)
	}
	return p
}
