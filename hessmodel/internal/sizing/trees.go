package sizing

import (
	"context"
	"math"

	"github.com/hess-solver/hess/bnb"
	"github.com/hess-solver/hess/hessmodel/internal/station"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// tree is a bnb.Tree that reports each node, pivot and improved solution once.
type tree struct {
	*bnb.Tree
	counted  work
	reported float64 // the objective of the last solution reported
	done     bool
}

func newTree(r *station.Branching, objective []float64, basis *simplex.Basis, pseudocosts *bnb.Pseudocosts) (*tree, error) {
	t, err := bnb.NewTree(r.With(objective), r.NewBrancher, bnb.TreeSettings{
		Basis: r.Extend(basis), Reliability: reliability, Pseudocosts: pseudocosts, MemoryLimit: treeBytes, LP: station.LPSettings(),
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

// report adds the work since the last call to a count, and returns the best solution if it is new.
func (t *tree) report(count *work) []float64 {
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

// jointTree is one tree for all days. It has no duality gap, but its size grows quickly with the days.
type jointTree struct {
	box        *box
	relaxation *station.Relaxation
	tree       *tree
}

func newJointTree(b *box) (*jointTree, error) {
	r := b.problem.JointRelaxation(b.Box)
	if r == nil {
		return nil, errEmpty
	}
	var pseudocosts *bnb.Pseudocosts
	if len(b.warm.pseudocosts) == 1 {
		pseudocosts = b.warm.pseudocosts[0]
	}
	t, err := newTree(r.Branching(), r.LP.Cost, nil, pseudocosts)
	return &jointTree{box: b, relaxation: r, tree: t}, err
}

func (t *jointTree) grow(ctx context.Context, target target, nodes int) (float64, error) {
	t.tree.SetCutoff(target.cutoff)
	err := t.tree.grow(ctx, nodes)
	out := &t.box.out
	if x := t.tree.report(&out.work); x != nil {
		out.plan = t.relaxation.Plan(x)
		t.box.propose(out.plan.Volumes, math.Inf(1))
	}
	return t.tree.Bound(), err
}

func (t *jointTree) primalBound() float64 { return t.tree.reported }
func (t *jointTree) exhausted() bool      { return t.tree.done }
func (t *jointTree) columns() int         { return len(t.relaxation.LP.Cost) + t.tree.Nodes() }

func (*jointTree) joinSpans() bool { return false }

func (*jointTree) updatePrices(context.Context, target) (bool, error) { return false, nil }

func (t *jointTree) saveWarmStart() {
	t.box.warm.pseudocosts = []*bnb.Pseudocosts{t.tree.Pseudocosts()}
}
