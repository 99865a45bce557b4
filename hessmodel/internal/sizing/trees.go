package sizing

import (
	"context"
	"math"
	"slices"

	"github.com/hess-solver/hess/bnb"
	"github.com/hess-solver/hess/hessmodel/internal/station"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// tree is a bnb.Tree that reports its work and its solutions in instalments.
type tree struct {
	*bnb.Tree
	counted  work
	reported float64
	done     bool
}

func newTree(g *station.Program, objective []float64, basis *simplex.Basis, pseudocosts *bnb.Pseudocosts) (*tree, error) {
	t, err := bnb.NewTree(g.With(objective), g.NewBrancher, bnb.TreeSettings{
		Basis: basis, Reliability: reliability, Pseudocosts: pseudocosts, MemoryLimit: treeBytes, LP: station.LPSettings(),
	})
	return &tree{Tree: t, reported: math.Inf(-1)}, err
}

func (t *tree) grow(ctx context.Context, nodes int) error {
	status, err := t.Grow(ctx, nodes)
	if err == nil && (status == milp.TimeLimit || status == milp.Interrupted) {
		return solved(status, nil)
	}
	t.done = status != milp.NodeLimit
	return err
}

// news adds the work since the last call to a count, and returns the best solution if it is new.
func (t *tree) news(count *work) []float64 {
	now := work{t.Nodes(), t.Iterations()}
	count.nodes += now.nodes - t.counted.nodes
	count.pivots += now.pivots - t.counted.pivots
	t.counted = now
	x, objective, found := t.Best()
	if !found || objective <= t.reported {
		return nil
	}
	t.reported = objective
	return x
}

// jointTree is one tree for all days. It is exact, but its size grows quickly with the days.
type jointTree struct {
	*box
	program *station.Program
	tree    *tree
}

func newJointTree(b *box) (*jointTree, error) {
	program := b.problem.JointProgram(b.Box)
	if program == nil {
		return nil, errEmpty
	}
	var pseudocosts *bnb.Pseudocosts
	if len(b.pseudocosts) == 1 {
		pseudocosts = b.pseudocosts[0]
	}
	t, err := newTree(program, program.LP.Cost, nil, pseudocosts)
	return &jointTree{box: b, program: program, tree: t}, err
}

func (t *jointTree) grow(ctx context.Context, goal goal, nodes int) (float64, error) {
	t.tree.SetCutoff(goal.target)
	err := t.tree.grow(ctx, nodes)
	if x := t.tree.news(&t.work); x != nil {
		t.plan = t.program.Plan(x)
		t.propose(t.plan.Point.Volumes, math.Inf(1))
	}
	return t.tree.Bound(), err
}

func (t *jointTree) attained() float64                          { return t.tree.reported }
func (t *jointTree) exhausted() bool                            { return t.tree.done }
func (t *jointTree) retune(context.Context, goal) (bool, error) { return false, nil }
func (t *jointTree) bequeath()                                  { t.pseudocosts = []*bnb.Pseudocosts{t.tree.Pseudocosts()} }
func (t *jointTree) columns() int                               { return len(t.program.LP.Cost) + t.tree.Nodes() }

// dayTrees is one tree for each day. The sizes and the floor are priced, so the days are independent and
// their bounds add up; one tree for all days would multiply their node counts instead.
type dayTrees struct {
	*box
	programs  []*station.Program
	bases     []simplex.Basis
	trees     []*tree
	known     schedules
	inherited [][]*station.Point // the seeds that the box began with
	restarts  int
}

func newDayTrees(b *box, programs []*station.Program, bases []simplex.Basis) (*dayTrees, error) {
	n := len(bases)
	t := &dayTrees{box: b, programs: programs, bases: bases, trees: make([]*tree, n), known: make(schedules, n), inherited: b.seeds}
	return t, t.start()
}

func (t *dayTrees) start() error {
	return t.pool.Each(len(t.programs), func(d int) (err error) {
		if t.programs[d] == nil {
			t.programs[d] = t.problem.DayProgram(d, t.Box) // the relaxation has shown that there is one
		}
		var pseudocosts *bnb.Pseudocosts
		if len(t.pseudocosts) == len(t.programs) {
			pseudocosts = t.pseudocosts[d]
		}
		t.trees[d], err = newTree(t.programs[d], t.programs[d].Priced(t.prices[d]), &t.bases[d], pseudocosts)
		return err
	})
}

func (t *dayTrees) grow(ctx context.Context, goal goal, nodes int) (float64, error) {
	sum := t.sum()
	for d, tree := range t.trees {
		_, cutoff := t.known.best(d, t.prices[d])
		if !math.IsInf(sum, 0) {
			// A day may also drop the nodes that leave the box under the target whatever the other days do.
			cutoff = max(cutoff, goal.target-(sum-tree.Bound())-residue)
		}
		tree.SetCutoff(cutoff)
	}
	shares := t.allot(nodes)
	err := t.pool.Each(len(t.trees), func(d int) error { return t.trees[d].grow(ctx, shares[d]) })
	improved := false
	for d, tree := range t.trees {
		if x := tree.news(&t.work); x != nil {
			t.known[d], improved = append(t.known[d], t.programs[d].Point(x)), true
		}
	}
	if improved && !math.IsInf(t.attained(), -1) {
		t.proposeBest()
	}
	return t.sum(), err
}

// proposeBest puts forward each day's best schedule at the current prices.
func (t *dayTrees) proposeBest() {
	best := make([]*station.Point, len(t.trees))
	for d := range best {
		best[d], _ = t.known.best(d, t.prices[d])
	}
	t.propose(volumesOf(best), t.attained())
}

func (t *dayTrees) sum() float64 {
	sum := sharedPart(t.problem, t.Box, t.prices)
	for _, tree := range t.trees {
		if math.IsInf(tree.Bound(), -1) {
			return math.Inf(-1)
		}
		sum += tree.Bound()
	}
	return sum
}

// allot shares some nodes among the days by their gaps. A day with no gap yet gets an equal share.
func (t *dayTrees) allot(nodes int) []int {
	gaps, shares := make([]float64, len(t.trees)), make([]int, len(t.trees))
	total := 0.0
	for d, tree := range t.trees {
		if _, value := t.known.best(d, t.prices[d]); !tree.done && !math.IsInf(tree.Bound()-value, 0) {
			gaps[d] = max(tree.Bound()-value, residue)
			total += gaps[d]
		}
	}
	for d, gap := range gaps {
		if shares[d] = nodes / len(gaps); gap > 0 {
			shares[d] = 1 + int(float64(nodes)*gap/total)
		}
	}
	return shares
}

func (t *dayTrees) attained() float64 { return t.known.value(t.box, t.prices) }

func (t *dayTrees) exhausted() bool {
	return !slices.ContainsFunc(t.trees, func(t *tree) bool { return !t.done })
}

func (t *dayTrees) bequeath() {
	t.pseudocosts = make([]*bnb.Pseudocosts, len(t.trees))
	for d, tree := range t.trees {
		t.pseudocosts[d] = tree.Pseudocosts()
	}
	if !math.IsInf(t.attained(), -1) {
		t.seeds = make([][]*station.Point, len(t.trees))
		for d := range t.seeds {
			t.seeds[d] = t.known.leading(d, t.prices[d], inheritedSeeds)
		}
	}
}

func (t *dayTrees) columns() int {
	sum := 0
	for d, program := range t.programs {
		sum += len(program.LP.Cost) + t.trees[d].Nodes()
	}
	return sum
}
