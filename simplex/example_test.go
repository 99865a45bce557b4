package simplex_test

import (
	"context"
	"fmt"
	"log"
	"math"

	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// workshop makes chairs and tables from limited wood and labour.
func workshop() *milp.Problem {
	var b milp.Builder
	chairs, tables := b.Continuous("chairs", 0, math.Inf(1)), b.Continuous("tables", 0, math.Inf(1))
	b.AtMost("wood", 40, chairs.Times(1), tables.Times(4))
	b.AtMost("labour", 30, chairs.Times(2), tables.Times(1))
	b.Maximize(chairs.Times(30), tables.Times(50))
	p, err := b.Problem()
	if err != nil {
		log.Fatal(err)
	}
	return p
}

func ExampleSolve() {
	r, err := simplex.Solve(context.Background(), workshop(), simplex.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%v: %.0f at %.2f, duals %.0f\n", r.Status, r.Objective, r.X, r.Duals)
	// Output: optimal: 700 at [11.43 7.14], duals [10 10]
}

func ExampleSolver() {
	s, err := simplex.New(workshop(), simplex.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	for _, wood := range []float64{40, 80, 160} {
		s.SetRowBounds(0, math.Inf(-1), wood)
		if _, err := s.Solve(context.Background()); err != nil {
			log.Fatal(err)
		}
		fmt.Printf("wood %.0f: profit %.0f, and %.0f for one more\n", wood, s.Objective(), s.Duals()[0])
	}
	// Output:
	// wood 40: profit 700, and 10 for one more
	// wood 80: profit 1100, and 10 for one more
	// wood 160: profit 1500, and 0 for one more
}
