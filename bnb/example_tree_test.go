package bnb_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hess-solver/hess/bnb"
	"github.com/hess-solver/hess/milp"
)

// either allows at most one of two columns to be positive.
type either struct{ a, b int }

func (e either) Branch(node *bnb.Node) []bnb.Split {
	x := node.X()
	if min(x[e.a], x[e.b]) < 1e-9 {
		return nil
	}
	return []bnb.Split{{
		Sides:    [2][]bnb.Change{{{Col: e.a}}, {{Col: e.b}}}, // each side holds one column at 0
		Distance: [2]float64{x[e.a], x[e.b]},
	}}
}

// A condition that would take a binary and two Big-M rows is enforced by branching alone.
func ExampleTree() {
	var b milp.Builder
	tea, coffee := b.Continuous("tea", 0, 6), b.Continuous("coffee", 0, 3)
	b.AtMost("water", 8, tea.Times(1), coffee.Times(1))
	b.Maximize(tea.Times(2), coffee.Times(3))
	problem, err := b.Problem()
	if err != nil {
		log.Fatal(err)
	}
	tree, err := bnb.NewTree(problem, func() bnb.Brancher { return either{int(tea), int(coffee)} }, bnb.TreeSettings{})
	if err != nil {
		log.Fatal(err)
	}
	status, err := tree.Grow(context.Background(), 1000)
	if err != nil {
		log.Fatal(err)
	}
	x, objective, _ := tree.Best()
	fmt.Println(status, objective, x)
	// Output: optimal 12 [6 0]
}
