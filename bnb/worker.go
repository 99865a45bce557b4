package bnb

import (
	"context"
	"slices"

	"github.com/hess-solver/hess/bnb/internal/domain"
	"github.com/hess-solver/hess/milp"
)

// worker is one thread of a Tree, with its own relaxation and its own share of the open nodes.
type worker struct {
	tree     *Tree
	brancher Brancher
	node     Node // what the brancher is shown

	box  *domain.Domain // the bounds of the last node of path, and what has been derived from them
	path path
	lp   relaxation
	open openNodes

	incumbent
	failures failures

	costs    *Pseudocosts
	unshared []observation // what the other workers have yet to learn
	strong   strongBranching
	nodes    int // that it has finished

	// Scratch, reused from node to node.
	splits splitBuffer
	bounds []domain.Bound
}

// incumbent is the best solution that a worker knows. No open node has a bound of limit or more.
type incumbent struct {
	best       solution
	limit      float64 // it only ever falls
	improvedAt int     // the number of nodes when it last did
}

// failures stands for the nodes that were closed without proof. The tree's bound never passes theirs.
type failures struct {
	bound     float64
	cause     error     // of the last one, if that is known
	unbounded bool      // the root's relaxation is, or a node with implications is proven to be
	rayStart  []float64 // a solution of that node, in the run's columns
}

func (f *failures) add(s *treeNode) { f.bound = min(f.bound, s.Bound) }

// work is a measure of time that is the same in every run.
func (w *worker) work() int {
	work := w.lp.work + (3*w.lp.solves+2*w.nodes)*pivotWork(w.tree.problem) + w.box.Work()
	if w.lp.lazy != nil {
		work += w.lp.lazy.work
	}
	if w.lp.proof != nil {
		work += w.lp.proof.work
	}
	return work
}

func pivotWork(p *milp.Problem) int {
	return 200 + 4*len(p.RowLower) + len(p.Cost)/2 + len(p.A.Index)/8
}

// run solves nodes until it has none left, or has used up the given nodes or work.
func (w *worker) run(ctx context.Context, nodes, work int) {
	firstNode, firstWork := w.nodes, w.work()
	for w.nodes-firstNode < nodes && w.work()-firstWork < work && w.open.len() > 0 && ctx.Err() == nil && !w.failures.unbounded {
		s := w.selectNode()
		w.path.moveTo(s)
		if !w.process(ctx, s) {
			w.path.leave(w.path.len() - 1)
			w.open.plunge = append(w.open.plunge, s)
			w.open.prunePlunge(w.limit)
			return
		}
		w.nodes++
	}
}

// offer records a copy of x if it is the best point so far.
func (w *worker) offer(x []float64, objective float64) {
	if objective < w.best.objective {
		w.adopt(solution{x: slices.Clone(x), objective: objective})
	}
}

// adopt takes the given solution as the best, and prunes the nodes that it or the cut-off rule out.
func (w *worker) adopt(best solution) {
	w.best = best
	if limit, _ := w.tree.limits(best.objective); limit < w.limit {
		w.limit, w.improvedAt = limit, w.nodes
		w.box.SetCutoff(limit)
		w.open.queue.Prune(limit)
		w.open.prunePlunge(limit)
	}
}

// solve solves the relaxation over the box, in at most the given pivots if that is not 0.
func (w *worker) solve(ctx context.Context, pivots int) milp.Status {
	return w.solveBelow(ctx, infinity, pivots)
}

// solveBelow is solve with a further cut-off.
func (w *worker) solveBelow(ctx context.Context, limit float64, pivots int) milp.Status {
	w.box.Flush(w.lp.solver)
	return w.lp.solve(ctx, min(limit, w.limit), pivots)
}

// rewind puts the box back to mark, and the relaxation to where it was saved.
func (w *worker) rewind(mark int) {
	w.box.Undo(mark)
	w.box.Flush(w.lp.solver)
	w.lp.restore()
}

// warmStart starts the relaxation from the basis of the node's parent. That of a close relative is about
// as good, and is factorised already.
func (w *worker) warmStart(s *treeNode) {
	if s.Basis != nil && !w.path.stayedClose() {
		w.box.Flush(w.lp.solver)
		w.lp.setBasis(s.Basis)
	}
}
