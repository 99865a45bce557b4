package sizing

import (
	"context"
	"math"
	"slices"

	"github.com/hess-solver/hess/bnb"
	"github.com/hess-solver/hess/hessmodel/internal/geom"
	"github.com/hess-solver/hess/hessmodel/internal/station"
	"github.com/hess-solver/hess/milp"
)

// tree counts a bnb.Tree's work in instalments.
type tree struct {
	*bnb.Tree
	counted   work
	exhausted bool
}

func (t *tree) grow(ctx context.Context, nodes int) error {
	status, err := t.Grow(ctx, nodes)
	if err == nil && (status == milp.TimeLimit || status == milp.Interrupted) {
		return solved(status, nil)
	}
	t.exhausted = status != milp.NodeLimit
	return err
}

func (t *tree) count(into *work) {
	now := work{t.Nodes(), t.Iterations()}
	into.nodes += now.nodes - t.counted.nodes
	into.pivots += now.pivots - t.counted.pivots
	t.counted = now
}

// dayTrees bounds a box by one tree for each day. The sizes and the floor are priced, so the days are
// independent and their bounds add up; one tree for all days would multiply their node counts instead.
type dayTrees struct {
	*box
	trees  []*tree
	best   []*station.Point
	shared float64
	first  float64 // the bound before any branching
	nodes  int
}

func newDayTrees(b *box) (*dayTrees, error) {
	n := len(b.days)
	b.prices = balanced(b.problem, b.prices)
	t := &dayTrees{box: b, trees: make([]*tree, n), best: make([]*station.Point, n), shared: sharedPart(b.problem, b.Box, b.prices), first: b.bound}
	return t, b.pool.Each(n, func(d int) error {
		day := b.days[d]
		day.program.SetPrices(b.prices[d])
		settings := bnb.TreeSettings{Threads: 1, Basis: &day.basis, Reliability: reliability, LP: station.LPSettings()}
		if b.pseudocosts != nil {
			settings.Pseudocosts = b.pseudocosts[d]
		}
		made, err := bnb.NewTree(day.program.LP, day.program.NewBrancher, settings)
		t.trees[d] = &tree{Tree: made}
		return err
	})
}

func (t *dayTrees) step(ctx context.Context, goal goal) (bool, error) {
	nodes := t.allot()
	if sum := t.sum(); !math.IsInf(sum, 0) {
		// A day may drop the nodes that leave the box under the target whatever the other days do.
		for _, tree := range t.trees {
			tree.SetCutoff(goal.target - (sum - tree.Bound()) - residue)
		}
	}
	err := t.pool.Each(len(t.trees), func(d int) error {
		if nodes[d] == 0 {
			return nil
		}
		return t.trees[d].grow(ctx, nodes[d])
	})
	t.nodes = 0
	for _, tree := range t.trees {
		tree.count(&t.work)
		t.nodes += tree.Nodes()
	}
	if err != nil {
		return false, err
	}
	t.bound = min(t.bound, t.sum())
	attained := t.collect()
	if t.promising(goal, attained) {
		return true, nil
	}
	t.pseudocosts = nil
	for _, tree := range t.trees {
		t.pseudocosts = append(t.pseudocosts, tree.Pseudocosts())
	}
	debugf("  give up nodes %d attained %.0f first %.0f bound %.0f target %.0f", t.nodes, attained*t.problem.Money, t.first*t.problem.Money, t.bound*t.problem.Money, goal.target*t.problem.Money)
	return false, nil
}

func (t *dayTrees) sum() float64 {
	sum := t.shared
	for _, tree := range t.trees {
		if math.IsInf(tree.Bound(), -1) {
			return math.Inf(-1)
		}
		sum += tree.Bound()
	}
	return sum
}

// allot shares a step's nodes among the days by their gaps.
func (t *dayTrees) allot() []int {
	n := len(t.trees)
	gaps, nodes := make([]float64, n), make([]int, n)
	total := 0.0
	for d, tree := range t.trees {
		if _, objective, found := tree.Best(); found && !tree.exhausted {
			gaps[d] = max(tree.Bound()-objective, residue)
			total += gaps[d]
		}
	}
	step := max(firstNodes*n, min(t.nodes/4, mostNodes*n))
	for d, tree := range t.trees {
		switch {
		case tree.exhausted:
		case gaps[d] == 0:
			nodes[d] = step / n
		default:
			nodes[d] = 1 + int(float64(step)*gaps[d]/total)
		}
	}
	return nodes
}

// collect proposes the days' best points as a plan if one is new, and returns what they add up to: no
// number of nodes can bring the bound below that.
func (t *dayTrees) collect() float64 {
	attained, improved := t.shared, false
	for d, tree := range t.trees {
		x, objective, found := tree.Best()
		if !found {
			attained = math.Inf(-1)
			continue
		}
		attained += objective
		if t.best[d] == nil || objective > t.best[d].Value(t.prices[d])+residue {
			t.best[d], improved = t.days[d].program.Point(x), true
		}
	}
	if improved && !slices.Contains(t.best, nil) {
		var volumes []geom.Point
		for _, point := range t.best {
			volumes = append(volumes, point.Volumes...)
		}
		t.proposals = append(t.proposals, volumes)
	}
	return attained
}

// promising reports whether more nodes are a better way to close the box than halving it.
func (t *dayTrees) promising(goal goal, attained float64) bool {
	if attained > goal.target && len(t.proposals) == 0 || !slices.ContainsFunc(t.trees, func(t *tree) bool { return !t.exhausted }) {
		return false
	}
	perDay := t.nodes / len(t.trees)
	switch {
	case t.width() <= narrow:
		return true
	case t.width() > wide:
		return perDay < wideNodes
	}
	return perDay < patience || t.bound-goal.target < hopeless*(t.first-t.bound)
}

// jointTree bounds a box by one tree for all days. It is exact, but its size grows quickly with the days.
type jointTree struct {
	*box
	program *station.Program
	tree    *tree
	best    float64
}

func newJointTree(b *box) (*jointTree, error) {
	program := b.problem.JointProgram(b.Box)
	if program == nil {
		return nil, errEmpty
	}
	settings := bnb.TreeSettings{Threads: 1, Reliability: reliability, LP: station.LPSettings()}
	made, err := bnb.NewTree(program.LP, program.NewBrancher, settings)
	return &jointTree{box: b, program: program, tree: &tree{Tree: made}, best: math.Inf(-1)}, err
}

func (t *jointTree) step(ctx context.Context, goal goal) (bool, error) {
	t.tree.SetCutoff(goal.target)
	err := t.tree.grow(ctx, max(firstNodes, min(t.tree.Nodes()/4, mostNodes)))
	t.tree.count(&t.work)
	t.bound = min(t.bound, t.tree.Bound())
	if x, objective, found := t.tree.Best(); found && objective > t.best {
		t.best, t.plan = objective, t.program.Plan(x)
		t.proposals = append(t.proposals, t.plan.Point.Volumes)
		return true, err
	}
	return !t.tree.exhausted && (t.width() <= wide || t.tree.Nodes() < wideNodes), err
}
