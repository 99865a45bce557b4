package bnb_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/hess-solver/hess/bnb"
	"github.com/hess-solver/hess/milp"
)

// jobShop orders tasks on machines with Big-M rows, and has a knapsack on which goes first. It is too
// large to enumerate, and makes a tree in which propagation and learning do most of the work.
func jobShop(t *testing.T, seed uint64) *milp.Problem {
	t.Helper()
	const jobs, machines, horizon = 4, 3, 200
	random := rand.New(rand.NewPCG(seed, 5))
	type task struct {
		start  milp.Var
		length float64
	}
	var b milp.Builder
	var cost, budget []milp.Term
	onMachine := make([][]task, machines)
	for range jobs {
		var last task
		for step, m := range random.Perm(machines) {
			add := []func(string, float64, float64) milp.Var{b.Continuous, b.Integer}[seed%2]
			next := task{add("", 0, horizon), float64(1 + random.IntN(15))}
			if step > 0 {
				b.AtLeast("", last.length, next.start.Times(1), last.start.Times(-1))
			}
			for _, other := range onMachine[m] {
				first := b.Binary("")
				b.AtLeast("", other.length, next.start.Times(1), other.start.Times(-1), first.Times(2*horizon))
				b.AtLeast("", next.length-2*horizon, other.start.Times(1), next.start.Times(-1), first.Times(-2*horizon))
				budget = append(budget, first.Times(float64(1+random.IntN(20))))
			}
			onMachine[m], last = append(onMachine[m], next), next
		}
		cost = append(cost, last.start.Times(float64(1+random.IntN(5))))
	}
	b.Between("", 70, 72, budget...)
	b.Minimize(cost...)
	return build(t, &b)
}

func TestSolveAgreesWithPlainBranching(t *testing.T) {
	for seed := range seeds(30) {
		p := jobShop(t, seed)
		plain := newTree(t, p, bnb.TreeSettings{})
		want := grow(t, plain, math.MaxInt)
		for _, s := range variants() {
			if r := solve(t, p, s); r.Status != want || !near(r.Bound, plain.Bound()) {
				t.Fatalf("seed %d, %+v: %v at %v, want %v at %v", seed, s, r.Status, r.Bound, want, plain.Bound())
			}
		}
	}
}
