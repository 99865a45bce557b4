package sizing

// Branch and bound over the pieces, within one box. With a tree for each span at fixed prices, and u_k the
// bound of span k's tree, the Lagrangian bound is
//
//	L = sharedPart + Σ u_k.
//
// So the spans' node counts add up, where one tree for all days would multiply them. Span k may prune a node
// that cannot beat its own best schedule, or whose bound is at most cutoff − (L − u_k).

import (
	"context"
	"math"
	"slices"

	"github.com/hess-solver/hess/bnb"
	"github.com/hess-solver/hess/hessmodel/internal/station"
)

// spanTrees is one tree for each span. Their bounds add up only because all of them were started at prices,
// so a change of prices restarts them all.
type spanTrees struct {
	box        *box
	lps        *spanLPs
	prices     []station.Prices
	branchings []*station.Branching
	trees      []*tree
	known      schedulePool
	starts     []volumes // the warm start's schedules, as they were before these trees saved their own
	restarts   int
	costStep   float64 // see costReach
}

func newSpanTrees(b *box, lps *spanLPs) (*spanTrees, error) {
	n := len(b.warm.spans)
	t := &spanTrees{
		box: b, lps: lps, branchings: make([]*station.Branching, n), trees: make([]*tree, n),
		known: make(schedulePool, n), starts: b.warm.schedules, costStep: maxCostStep,
	}
	return t, t.start()
}

// start builds the trees from the box's warm start.
func (t *spanTrees) start() error {
	b, relaxations := t.box, t.lps.relaxations
	t.prices = balanced(b.problem, b.warm.spans, b.warm.prices)
	return b.pool.Each(len(relaxations), func(k int) (err error) {
		if err := t.lps.build(k); err != nil {
			return err
		}
		if t.branchings[k] == nil {
			t.branchings[k] = relaxations[k].Branching()
		}
		var pseudocosts *bnb.Pseudocosts
		if len(b.warm.pseudocosts) == len(relaxations) {
			pseudocosts = b.warm.pseudocosts[k]
		}
		t.trees[k], err = newTree(t.branchings[k], relaxations[k].Priced(t.prices[k]), t.lps.bases[k], pseudocosts)
		return err
	})
}

func (t *spanTrees) grow(ctx context.Context, target target, nodes int) (float64, error) {
	bound := t.lagrangianBound()
	for k, tree := range t.trees {
		_, cutoff := t.known.best(k, t.prices[k])
		if !math.IsInf(bound, 0) {
			cutoff = max(cutoff, target.cutoff-(bound-tree.Bound())-roundoff)
		}
		tree.SetCutoff(cutoff)
	}
	shares := t.allot(nodes)
	err := t.box.pool.Each(len(t.trees), func(k int) error { return t.trees[k].grow(ctx, shares[k]) })
	improved := false
	for k, tree := range t.trees {
		if x := tree.report(&t.box.out.work); x != nil {
			t.known[k], improved = append(t.known[k], t.lps.relaxations[k].Point(x)), true
		}
	}
	if improved && !math.IsInf(t.primalBound(), -1) {
		t.box.propose(joined(t.box.problem, t.box.warm.spans, t.best()), t.primalBound())
	}
	return t.lagrangianBound(), err
}

// best returns each span's best schedule at the current prices.
func (t *spanTrees) best() []*station.Point {
	best := make([]*station.Point, len(t.trees))
	for k := range best {
		best[k], _ = t.known.best(k, t.prices[k])
	}
	return best
}

// joinSpans needs a schedule for every span.
func (t *spanTrees) joinSpans() bool { return t.box.joinSpans(t.best()) }

func (t *spanTrees) lagrangianBound() float64 {
	sum := sharedPart(t.box.problem, t.box.Box, t.prices)
	for _, tree := range t.trees {
		if math.IsInf(tree.Bound(), -1) {
			return math.Inf(-1)
		}
		sum += tree.Bound()
	}
	return sum
}

// allot shares some nodes among the spans by their gaps. A span with no gap yet gets an equal share.
func (t *spanTrees) allot(nodes int) []int {
	gaps, shares := make([]float64, len(t.trees)), make([]int, len(t.trees))
	total := 0.0
	for k, tree := range t.trees {
		if _, value := t.known.best(k, t.prices[k]); !tree.done && !math.IsInf(tree.Bound()-value, 0) {
			gaps[k] = max(tree.Bound()-value, roundoff)
			total += gaps[k]
		}
	}
	for k, gap := range gaps {
		if shares[k] = nodes / len(gaps); gap > 0 {
			shares[k] = 1 + int(float64(nodes)*gap/total)
		}
	}
	return shares
}

func (t *spanTrees) primalBound() float64 { return t.known.lagrangian(t.box, t.prices) }

func (t *spanTrees) exhausted() bool {
	return !slices.ContainsFunc(t.trees, func(t *tree) bool { return !t.done })
}

func (t *spanTrees) saveWarmStart() {
	warm := &t.box.warm
	warm.pseudocosts = make([]*bnb.Pseudocosts, len(t.trees))
	for k, tree := range t.trees {
		warm.pseudocosts[k] = tree.Pseudocosts()
	}
	if !math.IsInf(t.primalBound(), -1) {
		warm.schedules = make([]volumes, savedSchedules)
		points := make([][]*station.Point, savedSchedules)
		for k := range t.trees {
			top := t.known.top(k, t.prices[k], savedSchedules)
			for i := range points {
				points[i] = append(points[i], top[min(i, len(top)-1)])
			}
		}
		for i := range points {
			warm.schedules[i] = joined(t.box.problem, warm.spans, points[i])
		}
	}
}

func (t *spanTrees) columns() int {
	sum := t.lps.columns() // the trees' solvers hold copies
	for _, tree := range t.trees {
		sum += tree.Nodes()
	}
	return sum
}
