package hess_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/hess-solver/hess"
)

// A workshop chooses how many chairs and tables to make.
func Example() {
	var b hess.Builder
	chairs, tables := b.Integer("chairs", 0, 40), b.Integer("tables", 0, 10)
	b.AtMost("wood", 61, chairs.Times(2), tables.Times(7))
	b.AtMost("hours", 50, chairs.Times(3), tables.Times(4))
	b.Maximize(chairs.Times(30), tables.Times(70))
	problem, err := b.Problem()
	if err != nil {
		log.Fatal(err)
	}
	result, err := hess.Solve(context.Background(), problem, hess.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective, result.X[chairs], result.X[tables])
	// Output: optimal 670 6 7
}

// An LP's duals are the prices of its rows.
func ExampleSolve_duals() {
	var b hess.Builder
	wind, gas := b.Continuous("wind", 0, 60), b.Continuous("gas", 0, math.Inf(1))
	demand := b.AtLeast("demand", 100, wind.Times(1), gas.Times(1))
	b.Minimize(wind.Times(5), gas.Times(80))
	problem, err := b.Problem()
	if err != nil {
		log.Fatal(err)
	}
	result, err := hess.Solve(context.Background(), problem, hess.Settings{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("one more unit of demand costs %.0f\n", result.Duals[demand])
	fmt.Printf("one more unit of wind saves %.0f\n", -result.ReducedCosts[wind])
	// Output:
	// one more unit of demand costs 80
	// one more unit of wind saves 75
}

// A model file is solved under limits. Reaching one is no error, so the status and X tell what was found.
func ExampleRead() {
	problem, warnings, err := hess.Read(strings.NewReader(`
		Minimize
		 cost: 1000 open + flow + 900 spot
		Subject To
		 need: flow + spot >= 2
		 link: flow - 50 open <= 0
		Binary
		 open
		End`))
	if err != nil {
		log.Fatal(err)
	}
	for _, warning := range warnings {
		fmt.Println("warning:", warning)
	}
	result, err := hess.Solve(context.Background(), problem, hess.Settings{Gap: 1e-4, TimeLimit: time.Minute, Threads: 2})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status)
	for j, value := range result.X { // nil if there is no solution
		fmt.Printf("%s = %.0f\n", problem.ColName(j), value)
	}
	// Output:
	// optimal
	// open = 1
	// flow = 2
	// spot = 0
}

// A model goes to a file for another solver, and comes back the same.
func ExampleWriteFile() {
	var b hess.Builder
	b.Maximize(b.Integer("crates", 0, 7.5).Times(3))
	problem, err := b.Problem()
	if err != nil {
		log.Fatal(err)
	}
	dir, err := os.MkdirTemp("", "hess")
	if err != nil {
		log.Fatal(err)
	}
	path := filepath.Join(dir, "crates.mps.gz")
	written := hess.WriteFile(path, problem)
	problem, _, err = hess.ReadFile(path)
	if err := errors.Join(written, err, os.RemoveAll(dir)); err != nil {
		log.Fatal(err)
	}
	fmt.Println(hess.Verify(problem, []float64{7}, 0))
	fmt.Println(hess.Verify(problem, []float64{8}, 0))
	// Output:
	// <nil>
	// constraint violated: column crates is 8, outside [0, 7.5]
}

// Two plants cannot meet the demand, and the conflict says which limits are to blame.
func ExampleConflict() {
	var b hess.Builder
	coal, gas := b.Continuous("coal", 0, 80), b.Continuous("gas", 0, 90)
	b.AtLeast("demand", 150, coal.Times(1), gas.Times(1))
	b.AtMost("pipeline", 50, gas.Times(1))
	b.AtMost("emissions", 500, coal.Times(2), gas.Times(1))
	problem, err := b.Problem()
	if err != nil {
		log.Fatal(err)
	}
	result, err := hess.Solve(context.Background(), problem, hess.Settings{Explain: true})
	if err != nil {
		log.Fatal(err)
	}
	for _, i := range result.Conflict.Rows {
		fmt.Println("row", problem.RowName(i))
	}
	for _, j := range result.Conflict.Upper {
		fmt.Println("upper bound of", problem.ColName(j))
	}
	// Output:
	// row demand
	// row pipeline
	// upper bound of coal
}

// A model can be written to any stream. WriteMPS works alike.
func ExampleWriteLP() {
	var b hess.Builder
	crates := b.Integer("crates", 0, 7)
	b.AtMost("weight", 20, crates.Times(4))
	b.Maximize(crates.Times(3))
	problem, err := b.Problem()
	if err != nil {
		log.Fatal(err)
	}
	problem.Name = "crates"
	if err := hess.WriteLP(os.Stdout, problem); err != nil {
		log.Fatal(err)
	}
	// Output:
	// \Problem name: crates
	// Maximize
	//  obj: + 3 crates
	// Subject To
	//  weight: + 4 crates <= 20
	// Bounds
	//  0 <= crates <= 7
	// Generals
	//  crates
	// End
}
