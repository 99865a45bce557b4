package bnb

import (
	"context"
	"math"
	"slices"

	"github.com/hess-solver/hess/bnb/internal/domain"
	"github.com/hess-solver/hess/bnb/internal/heuristic"
	"github.com/hess-solver/hess/bnb/internal/lattice"
	"github.com/hess-solver/hess/bnb/internal/symmetry"
	"github.com/hess-solver/hess/internal/deadline"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// stage is the search of one presolved form of a run's problem. It ends with a restart when so many
// integers are fixed for good that presolving again will pay.
type stage struct {
	run        *run
	problem    *milp.Problem
	reductions []reduction  // from the run's problem to this one
	costs      *Pseudocosts // from the stage before
	number     int
	next       *stage

	byRow    *milp.Matrix
	lpRows   *milp.Matrix // byRow with the cuts
	tree     *Tree
	root     *worker          // the first, which also does the work at the root
	brancher *integerBrancher // the first worker's
	cuts     int
	symmetry *symmetry.Group // nil if none is known

	optima      []optimum // of the root's relaxation, before and after cuts
	firstDuals  []float64 // of the first of them
	jumper      *heuristic.Jumper
	partitioner *heuristic.Partitioner // nil unless the problem suits it
}

// solve searches the stage's problem to its end, to a limit, or until s.next is set.
func (s *stage) solve(ctx context.Context) (milp.Status, error) {
	s.byRow = s.problem.A.Transposed()
	if err := s.buildTree(ctx); err != nil {
		return milp.Unsolved, err
	}
	defer s.finish()
	if s.hasUnboundedIntegers() && lattice.Refutes(ctx, s.problem, s.byRow) {
		s.closeRoot()
	} else {
		s.solveRoot(ctx)
	}
	s.publish()
	s.findSymmetry(ctx)
	return s.grow(ctx)
}

func (s *stage) grow(ctx context.Context) (milp.Status, error) {
	// Dropping the nodes within the gap saves work, but gives away the bound that they have. A small tree
	// only stops at the gap, and so often proves more than was asked.
	const smallTree = 200
	t := s.tree
	s.lpRows = t.problem.A.Transposed()
	if !t.certified && !t.problem.HasLogical() && len(s.optima) > 0 && t.open() > 0 && s.next == nil {
		s.root.lp.lazy = newLazyRows(t.problem, s.lpRows, s.root.lp.solver)
	}
	for fixedAt := t.best.objective; t.open() > 0 && s.next == nil && !t.unbounded(); s.publish() {
		nodes := math.MaxInt
		if limit := s.run.settings.NodeLimit; limit > 0 {
			nodes = limit - s.run.nodes - t.Nodes()
		}
		switch {
		case s.run.withinGap():
			return milp.Optimal, nil
		case deadline.Passed(ctx):
			return deadline.Status(ctx), nil
		case nodes <= 0, s.run.workLimit > 0 && s.run.work+t.sum((*worker).work) >= s.run.workLimit:
			return milp.NodeLimit, nil
		case t.Nodes() > smallTree:
			t.precision.gap = s.run.gap()
		}
		s.addWorkers(ctx)
		t.round(ctx, nodes)
		s.publish()
		s.searchBesideTree(ctx)
		if t.best.objective < fixedAt && t.open() > 0 {
			fixedAt = t.best.objective
			s.fixGlobally()
			s.considerRestart()
		}
	}
	return t.outcome()
}

func (s *stage) buildTree(ctx context.Context) error {
	settings := simplex.Settings{DualTolerance: dualTolerance(s.problem)}
	lp, err := simplex.New(s.problem, settings)
	if err != nil {
		return err
	}
	r := s.run
	s.tree = emptyTree(s.problem, TreeSettings{MemoryLimit: r.settings.MemoryLimit, Pseudocosts: s.costs, LP: settings})
	if r.nested {
		s.tree.settings.Reliability = 1
	}
	s.tree.precision = precision{step: lattice.ObjectiveStep(s.problem), origin: s.problem.Offset, least: r.resolution, atZero: 1}
	if s.tree.certified = r.certified; r.certified {
		s.tree.precision.atZero = r.resolution
	}
	s.tree.best = r.best
	s.tree.best.x = s.project(r.best.original)
	s.root = s.tree.addWorker(lp, domain.For(s.problem, s.byRow))
	s.root.lp.first = s.solveFirst
	s.brancher = newIntegerBrancher(ctx, s, s.root)
	return nil
}

// addWorkers gives further threads a copy of the root.
func (s *stage) addWorkers(ctx context.Context) {
	first := s.root
	// A worker is added only when there is a node for it.
	for len(s.tree.workers) < min(s.run.settings.Threads, s.tree.open()) && ctx.Err() == nil {
		first.path.leave(0)
		first.box.Flush(first.lp.solver)
		s.tree.settings.Pseudocosts = first.costs
		box := domain.For(s.problem, s.byRow)
		box.ShowAll = first.box.ShowAll
		for _, b := range first.box.Changes(0) {
			box.Tighten(b)
		}
		w := s.tree.addWorker(first.lp.solver.Clone(), box)
		w.lp.lazy = first.lp.lazy.clone()
		newIntegerBrancher(ctx, s, w)
	}
}

func (s *stage) hasUnboundedIntegers() bool {
	return slices.ContainsFunc(s.brancher.finder.Integers(), func(j int) bool { return lattice.IsWide(s.problem, j) })
}

// closeRoot ends a search that is found to need no tree.
func (s *stage) closeRoot() { s.root.open.plunge = nil }

// publish passes the tree's solution and bound to the run, and from there to the user.
func (s *stage) publish() {
	r, t := s.run, s.tree
	t.merge()
	r.best, r.bound = t.best, max(r.bound, min(t.Bound(), r.dropped))
	if r.reporter != nil {
		r.reporter.report(r.best, r.bound, Progress{
			Nodes: r.nodes + t.Nodes(), Open: t.open(), Iterations: r.pivots + t.Iterations(), Cuts: s.cuts,
		})
	}
}

func (s *stage) finish() {
	s.publish()
	r, t := s.run, s.tree
	for _, w := range t.workers {
		if w.failures.rayStart != nil {
			r.rayStart = w.failures.rayStart
		}
	}
	_, proven := t.limits(t.best.objective)
	r.dropped = min(r.dropped, proven)
	r.nodes, r.pivots, r.work = r.nodes+t.Nodes(), r.pivots+t.Iterations(), r.work+t.sum((*worker).work)
}
