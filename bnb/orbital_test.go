package bnb

import (
	"math"
	"testing"

	"github.com/hess-solver/hess/internal/judge"
	"github.com/hess-solver/hess/milp"
)

// Without cuts and heuristics, only the tree can find the optimum, so a split that loses it shows.
func TestOrbitalBranchingKeepsTheOptimum(t *testing.T) {
	symmetric := 0
	for seed := range *judged / 2 {
		p := judge.Of([]string{"bins", "units"}[seed%2], seed)
		plain, err := Solve(t.Context(), p, Settings{NoCuts: true, NoHeuristics: true, NoPresolve: true})
		if err != nil {
			t.Fatal(err)
		}
		r := newMainRun(p, Settings{NoCuts: true, NoHeuristics: true, Threads: 1 + int(seed/2%2)})
		found := false
		r.reporter.settings.Incumbent = func([]float64, float64) { found = found || r.stage != nil && r.stage.symmetry != nil }
		if status, err := r.solve(t.Context()); err != nil || status != plain.Status || math.Abs(r.best.objective-plain.Objective) > 1e-6 {
			t.Errorf("seed %d: %v at %v, %v; want %v at %v", seed, status, r.best.objective, err, plain.Status, plain.Objective)
		}
		if found {
			symmetric++
		}
	}
	if symmetric < int(*judged/20) {
		t.Errorf("only %d searches knew a symmetry", symmetric)
	}
}

// colouring asks for the fewest colours for a graph.
func colouring(t *testing.T, size int, edges [][2]int, colours int) *milp.Problem {
	t.Helper()
	var b milp.Builder
	var objective []milp.Term
	vertices := make([][]milp.Term, size)
	for c := range colours {
		used := b.Binary("")
		for v := range vertices {
			vertices[v] = append(vertices[v], b.Binary("").Times(1))
		}
		for _, e := range edges {
			b.AtMost("", 0, vertices[e[0]][c], vertices[e[1]][c], used.Times(-1))
		}
		objective = append(objective, used.Times(1))
	}
	for _, terms := range vertices {
		b.Equal("", 1, terms...)
	}
	b.Minimize(objective...)
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// Grötzsch's graph needs four colours, and its relaxation only two. Without orbits the search takes many times the nodes.
func TestInterchangeableColoursAreSearchedOnce(t *testing.T) {
	var edges [][2]int
	for v := range 5 {
		next := (v + 1) % 5
		edges = append(edges, [2]int{v, next}, [2]int{v, 5 + next}, [2]int{5 + v, next}, [2]int{5 + v, 10})
	}
	r, err := Solve(t.Context(), colouring(t, 11, edges, 12), Settings{NoCuts: true, NoHeuristics: true, NodeLimit: 50})
	if err != nil || r.Status != milp.Optimal || r.Objective != 4 {
		t.Errorf("%v at %v after %d nodes, %v", r.Status, r.Objective, r.Nodes, err)
	}
}

// The four colours of a complete graph can be ordered in 24 ways, and the ranking must give them all.
func TestSymmetricSolutionsAreAllRanked(t *testing.T) {
	r, err := Solve(t.Context(), colouring(t, 4, [][2]int{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}, 4), Settings{NoCuts: true, NoHeuristics: true, Solutions: 30})
	if err != nil || r.Status != milp.Optimal || len(r.Solutions) != 24 {
		t.Errorf("%v with %d solutions, %v", r.Status, len(r.Solutions), err)
	}
}
