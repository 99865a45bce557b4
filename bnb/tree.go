package bnb

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hess-solver/hess/bnb/internal/domain"
	"github.com/hess-solver/hess/internal/deadline"
	"github.com/hess-solver/hess/internal/workers"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// TreeSettings adjusts a Tree. The zero value works.
type TreeSettings struct {
	// Threads is the number of nodes solved at once. With 0 or 1, the tree starts no goroutine.
	Threads int
	// Basis is where the root's relaxation starts from.
	Basis *simplex.Basis
	// Reliability is how often both sides of a key are solved on trial before its pseudocosts are
	// trusted: 0 means 4, and a negative number never.
	Reliability int
	// Pseudocosts are those of an earlier tree with the same keys. They are copied.
	Pseudocosts *Pseudocosts
	// MemoryLimit is the number of bytes of open nodes past which the search goes depth-first, and so
	// stops growing: 0 means 512 MiB.
	MemoryLimit int
	// LP is passed to the simplex.
	LP simplex.Settings
}

// Tree is a branch-and-bound search over a linear relaxation, with a Brancher to say which points are
// acceptable. It ignores integer marks and logical constraints, and has no presolve and no cuts. The search can be suspended and
// resumed, and the same calls give the same results unless a context ends one of them.
//
// A Tree is not safe for concurrent use, but separate trees are independent.
type Tree struct {
	problem  *milp.Problem
	settings TreeSettings
	workers  []*worker
	pool     *workers.Pool // made for the first round of several workers

	// Inside the tree, objectives are multiplied by sign, so that lower is better.
	sign      float64
	best      solution
	cutoff    float64 // the lowest that was set
	precision precision
	large     bool // by the cuts' measure
	certified bool // no relaxation's answer counts without a certificate

	dealt []*treeNode // scratch for balance
}

type solution struct {
	x         []float64
	objective float64
	original  []float64 // x with presolve undone, where there was any
}

// NewTree returns a search whose only node is all of p, not yet solved. It calls newBrancher once for
// each thread. The problem must not change while the tree is in use.
func NewTree(p *milp.Problem, newBrancher func() Brancher, s TreeSettings) (*Tree, error) {
	if newBrancher == nil {
		return nil, fmt.Errorf("%w: a tree needs a brancher", ErrSettings)
	}
	if err := validateResources(s.Threads, s.MemoryLimit); err != nil {
		return nil, err
	}
	lp, err := simplex.New(p, s.LP)
	if err != nil {
		return nil, err
	}
	if s.Basis != nil {
		if err := lp.SetBasis(s.Basis); err != nil {
			return nil, err
		}
	}
	t := emptyTree(p, s)
	for k := range max(s.Threads, 1) {
		if k > 0 {
			lp = lp.Clone()
		}
		t.addWorker(lp, domain.New(p.ColLower, p.ColUpper)).brancher = newBrancher()
	}
	return t, nil
}

// emptyTree returns a tree that has no workers yet.
func emptyTree(p *milp.Problem, s TreeSettings) *Tree {
	s.Reliability, s.MemoryLimit = cmp.Or(s.Reliability, defaultReliability), cmp.Or(s.MemoryLimit, defaultMemoryLimit)
	return &Tree{problem: p, settings: s, sign: p.Sense.Sign(), best: solution{objective: infinity}, cutoff: infinity, precision: precision{least: 1, atZero: 1}}
}

// addWorker adds a thread, which still needs a brancher. The first one is given the root.
func (t *Tree) addWorker(lp *simplex.Solver, box *domain.Domain) *worker {
	w := &worker{
		tree: t, box: box, path: path{box: box}, lp: relaxation{solver: lp, sign: t.sign}, open: openNodes{othersBound: infinity},
		incumbent: incumbent{limit: infinity}, failures: failures{bound: infinity}, costs: t.settings.Pseudocosts.clone(),
	}
	if w.node.w = w; t.certified {
		w.lp.proof = newProof(t.problem)
	}
	if len(t.workers) == 0 {
		w.open.plunge = []*treeNode{{Bound: -infinity}}
	}
	t.workers = append(t.workers, w)
	w.adopt(t.best)
	return w
}

// Grow solves up to the given number of further nodes. It returns
//
//   - NodeLimit, TimeLimit or Interrupted if open nodes remain, and Grow may be called again;
//   - Optimal if Best is proven, Cutoff if no point beats the cut-off, or Infeasible;
//   - Unbounded if the root's relaxation is.
//
// If the search ends, but without proof because some relaxations could not be solved, the error wraps
// simplex.ErrNumerical. Bound and Best are valid in every case.
func (t *Tree) Grow(ctx context.Context, nodes int) (milp.Status, error) {
	target := t.Nodes() + min(nodes, math.MaxInt-t.Nodes())
	for t.open() > 0 {
		switch {
		case deadline.Passed(ctx):
			return deadline.Status(ctx), nil
		case t.Nodes() >= target:
			return milp.NodeLimit, nil
		}
		t.round(ctx, target-t.Nodes())
	}
	return t.outcome()
}

func (t *Tree) outcome() (milp.Status, error) {
	limit, _ := t.limits(t.best.objective)
	failed := slices.IndexFunc(t.workers, func(w *worker) bool { return w.failures.bound < limit })
	switch {
	case t.unbounded():
		return milp.Unbounded, nil
	case failed >= 0:
		return milp.Unsolved, fmt.Errorf("a node that could hold a better point was not solved: %w", cmp.Or(t.workers[failed].failures.cause, simplex.ErrNumerical))
	case t.best.x != nil && t.best.objective <= t.cutoff:
		return milp.Optimal, nil
	case t.cutoff < infinity:
		return milp.Cutoff, nil
	}
	return milp.Infeasible, nil
}

func (t *Tree) unbounded() bool {
	return slices.ContainsFunc(t.workers, func(w *worker) bool { return w.failures.unbounded })
}

// limits returns the bound at which a node is dropped, given the best objective, and what that proves
// of the points in it.
func (t *Tree) limits(best float64) (limit, proven float64) {
	limit, proven = t.precision.limits(best)
	return min(limit, t.cutoff), min(proven, t.cutoff)
}

// Bound returns an objective that no acceptable point beats. Nodes that were cut off or could not be
// solved count too, so it never passes the cut-off.
func (t *Tree) Bound() float64 {
	bound := infinity
	for _, w := range t.workers {
		bound = min(bound, w.open.bound(), w.failures.bound)
	}
	_, proven := t.limits(t.best.objective)
	return t.sign * min(t.precision.roundUp(bound), proven)
}

// Best returns the best acceptable point found, if there is one. The tree never changes x afterwards.
func (t *Tree) Best() (x []float64, objective float64, ok bool) {
	return t.best.x, t.sign * t.best.objective, t.best.x != nil
}

// SetCutoff drops every node, now and later, that cannot beat objective. A cut-off that is looser than
// an earlier one has no effect.
func (t *Tree) SetCutoff(objective float64) {
	if cutoff := t.sign * objective; cutoff < t.cutoff {
		t.cutoff = cutoff
		t.merge()
	}
}

// Nodes returns the number of nodes solved so far.
func (t *Tree) Nodes() int { return t.sum(func(w *worker) int { return w.nodes }) }

// Iterations returns the number of simplex pivots so far.
func (t *Tree) Iterations() int { return t.sum(func(w *worker) int { return w.lp.pivots }) }

// Pseudocosts returns a copy of what the tree has learnt, for TreeSettings.
func (t *Tree) Pseudocosts() *Pseudocosts { return t.workers[0].costs.clone() }

func (t *Tree) open() int { return t.sum(func(w *worker) int { return w.open.len() }) }

func (t *Tree) sum(count func(*worker) int) (total int) {
	for _, w := range t.workers {
		total += count(w)
	}
	return total
}

// merge shares what the workers have found, always in the same order.
func (t *Tree) merge() {
	for _, w := range t.workers {
		if w.best.objective < t.best.objective {
			t.best = w.best
		}
		for _, other := range t.workers {
			if other != w {
				for _, o := range w.unshared {
					other.costs.record(o)
				}
			}
		}
		w.unshared = w.unshared[:0]
	}
	for _, w := range t.workers {
		w.adopt(t.best)
	}
}
