package bnb

// The searches that run beside the tree. All but the two without an LP hand a part of the problem to a nested run, which
// presolves it and searches it for a limited amount of work.

import (
	"context"

	"github.com/hess-solver/hess/bnb/internal/heuristic"
	"github.com/hess-solver/hess/milp"
)

const (
	// firstFreeShare of the integers is what a neighbourhood leaves free at first, and mostFreeShare at most.
	firstFreeShare, mostFreeShare = 0.25, 0.8
	// presolveWork is what a nested run's presolve takes for each entry of its matrix, and leastNestedWork what goes
	// uncounted even in a small run.
	presolveWork, leastNestedWork = 300, 8e6
	// completionWork is what solving for the continuous columns from scratch takes for each entry.
	completionWork = 2000
	// firstWindow is the number of columns that a window has at first.
	firstWindow = 2000
)

// searchWork returns the work that one search may take: enough for a few relaxations, and more as the solve goes on.
func (s *stage) searchWork() int {
	const least, perEntry = 2e7, 20_000
	return min(least, perEntry*(len(s.problem.A.Index)+1)) + s.run.firstWork/2 + (s.run.work+s.root.work())/24
}

// prepareNeighbourhood returns a search between the best solution, if there is one, and a recent relaxation's optimum.
func (s *stage) prepareNeighbourhood(order heuristic.Order, scale float64, best []float64) func(context.Context) finding {
	root := s.optima[len(s.optima)-1]
	n := heuristic.Neighbourhood{Order: order, Share: 1 - firstFreeShare*scale, X: root.x, Best: best, ReducedCosts: root.reducedCosts}
	if s.brancher.sample != nil {
		n.X = s.brancher.sample
	}
	setUp := leastNestedWork + presolveWork*(len(s.problem.A.Index)+len(s.problem.Cost))
	part := s.brancher.finder.Restrict(n)
	if part == nil {
		return func(context.Context) finding { return finding{work: setUp, ease: 1} }
	}
	r := s.nestedRun(part, s.searchWork())
	r.settings.Gap, r.settings.AbsGap = s.run.settings.Gap, s.run.settings.AbsGap
	r.best.objective, r.costs = s.root.best.objective, s.root.costs
	return func(ctx context.Context) finding {
		f := r.search(ctx)
		f.work += setUp
		return f
	}
}

// prepareSweep returns a search of one window after another.
func (s *stage) prepareSweep(ctx context.Context, scale float64) func(context.Context) finding {
	const leastWindows, gapShare, windowWork = 4, 0.03, 15_000
	p, best := s.problem, s.root.best
	start := s.bestInFull(ctx)
	if start == nil {
		return func(context.Context) finding { return finding{work: s.searchWork()} }
	}
	sweep := heuristic.NewSweep(p, s.byRow, start, heuristic.Relaxed{X: s.optima[0].x, Duals: s.firstDuals, ReducedCosts: s.optima[0].reducedCosts}, uint64(s.run.schedule.searches))
	size, work := min(int(firstWindow*scale), len(p.Cost)/2), s.searchWork()
	gap := gapShare * (best.objective - s.run.bound) * float64(size) / float64(len(p.Cost))
	return func(ctx context.Context) (total finding) {
		opened := 0
		for ; total.work < work && opened*size < 2*len(p.Cost) && ctx.Err() == nil; opened++ {
			part := sweep.Open(size)
			if total.work += presolveWork * size; part == nil {
				break
			}
			r := s.nestedRun(part, min(work/leastWindows, windowWork*len(part.A.Index)))
			r.best.objective, r.settings.AbsGap = -gap/100, gap
			f := r.search(ctx)
			if f.x != nil {
				sweep.Take(f.x)
				total.x, total.rough = sweep.X, true
			}
			total.ease, total.pivots, total.work = total.ease+f.ease, total.pivots+f.pivots, total.work+f.work+presolveWork*len(part.A.Index)
		}
		if total.x != nil {
			total.work += completionWork * len(p.A.Index)
		}
		total.ease /= float64(max(opened, 1))
		return total
	}
}

// bestInFull returns the best solution with its continuous columns in the stage's problem, or nil if it has none there.
func (s *stage) bestInFull(ctx context.Context) []float64 {
	p, best := s.problem, s.root.best
	for _, x := range [][]float64{s.project(best.original), best.x} {
		if p.Objective(x) <= best.objective+completionGain*(best.objective-s.run.bound) && milp.Verify(p, x, 0) == nil {
			return x
		}
	}
	completed, _ := s.brancher.completer.Complete(ctx, p, best.x)
	if completed.X != nil {
		s.root.best.x, s.tree.best.x = completed.X, completed.X
	}
	return completed.X
}

// prepareJump returns a search that resumes the local search, which it starts from the root's optimum.
func (s *stage) prepareJump() func(context.Context) finding {
	if s.jumper == nil {
		s.jumper = heuristic.NewJumper(s.problem, s.byRow, s.optima[len(s.optima)-1].x)
	}
	jumper, limit, work := s.jumper, s.root.limit, s.searchWork()
	return func(ctx context.Context) finding {
		before := jumper.Work()
		return finding{x: jumper.Search(ctx, limit, work), rough: true, work: jumper.Work() - before + 1}
	}
}

// preparePartitioning returns a search that resumes the depth-first one.
func (s *stage) preparePartitioning() func(context.Context) finding {
	partitioner, work := s.partitioner, s.searchWork()
	return func(ctx context.Context) finding {
		before := partitioner.Work()
		return finding{x: partitioner.Search(ctx, work), rough: true, work: partitioner.Work() - before}
	}
}

func (s *stage) nestedRun(p *milp.Problem, work int) *run {
	const nodes = 500
	outer := s.run.settings
	r := newRun(p, Settings{NodeLimit: nodes + s.tree.Nodes()/50, NoCuts: outer.NoCuts, NoPresolve: outer.NoPresolve}, s.run.resolution)
	r.nested, r.workLimit = true, work
	return r
}

// search carries a nested run out. However it ends, the run that it works for checks its solution.
func (r *run) search(ctx context.Context) finding {
	status, _ := r.solve(ctx)
	f := finding{x: r.best.original, pivots: r.pivots, work: r.work}
	switch {
	case status != milp.Optimal && status != milp.Infeasible:
		f.ease = -1
	case 3*r.work < r.workLimit:
		f.ease = 1
	default:
		f.ease = 0.3
	}
	return f
}
