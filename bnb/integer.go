package bnb

import (
	"context"
	"math"
	"slices"

	"github.com/hess-solver/hess/bnb/internal/heuristic"
	"github.com/hess-solver/hess/bnb/internal/symmetry"
	"github.com/hess-solver/hess/internal/linear"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// integerBrancher is the Brancher of Solve. It splits on fractional integers, with the column as the key.
// It also fixes columns by reduced cost, hosts the heuristics, and checks every solution on the run's
// own problem.
type integerBrancher struct {
	ctx       context.Context // the run's, for the heuristics that Branch starts
	stage     *stage
	w         *worker
	finder    *heuristic.Finder
	thread    int
	completer linear.Completer // for the stage's problem

	splits  []Split
	changes []Change
	orbits  *symmetry.Orbits

	dives, goodDives, divePivots int
	wastedPivots                 [heuristic.Rules]int // the pivots of each rule's failed dives

	deadEnds, skipped int // those that were analysed, and those passed over since the last

	wantSample bool
	sample     []float64 // a node's optimum, for a neighbourhood
}

func newIntegerBrancher(ctx context.Context, s *stage, w *worker) *integerBrancher {
	b := &integerBrancher{ctx: ctx, stage: s, w: w, thread: len(s.tree.workers) - 1}
	if b.thread == len(s.run.completers) {
		s.run.completers = append(s.run.completers, linear.Completer{})
	}
	b.finder = heuristic.New(s.problem, s.byRow, w.box, b, uint64(len(s.tree.workers)))
	b.wastedPivots[b.thread%len(b.wastedPivots)] = -1 // each thread starts with a different rule
	w.brancher = b
	return b
}

// Branch returns a split for each fractional column.
func (b *integerBrancher) Branch(node *Node) []Split {
	b.splits, b.changes = b.splits[:0], b.changes[:0]
	fractional := b.roundOptimum()
	if len(fractional) == 0 {
		node.verdict = b.settle()
		return b.splits
	}
	if node.verdict = b.fixByReducedCost(); node.verdict != acceptable {
		return nil
	}
	x := b.finder.Reconcile(b.w.lp.point())
	for _, j := range fractional {
		b.addSplit(j, math.Floor(x[j]), x[j])
	}
	b.widenSplits(x)
	if b.wantSample {
		b.sample, b.wantSample = slices.Clone(x), false
	}
	b.diveIfDue()
	return b.splits
}

// addSplit adds the split of column j between below and below+1.
func (b *integerBrancher) addSplit(j int, below, value float64) {
	k := len(b.changes)
	b.changes = append(b.changes, Change{j, -infinity, below}, Change{j, below + 1, infinity})
	b.splits = append(b.splits, Split{
		Key: j, Sides: [2][]Change{b.changes[k : k+1], b.changes[k+1 : k+2]},
		Distance: [2]float64{max(value-below, 0), max(below+1-value, 0)},
	})
}

// firstSide dives upwards, which decides more, unless the best solution lies the other way.
func (b *integerBrancher) firstSide(split *Split) int {
	j, below := split.Key, split.Sides[0][0].Upper
	if best := b.w.best.x; best != nil && best[j] <= below && split.Distance[0] < 0.5 {
		return 0
	}
	if math.IsInf(b.w.box.Upper[j], 0) && below >= 0 && b.w.nodes%2 == 1 {
		return 0 // always going up could go on for ever
	}
	return 1
}

// roundOptimum offers what plain rounding makes of the relaxation's optimum, and returns its fractional
// columns.
func (b *integerBrancher) roundOptimum() []int {
	w := b.w
	x := b.finder.Reconcile(w.lp.point())
	fractional := b.finder.Fractional(x)
	if len(fractional) == 0 {
		b.Offer(x)
	} else if !b.stage.run.settings.NoHeuristics {
		b.finder.RoundSafely(x, fractional, w.lp.solver.Objective(), w.limit)
	}
	return fractional
}

// analyseConflict learns from a dead end. While what is learnt finds little use, it passes over most of them.
func (b *integerBrancher) analyseConflict(status milp.Status) {
	const trialPeriod, rarest = 100, 50
	w := b.w
	if w.path.len() < 2 || w.lp.proof != nil && !w.box.Empty() {
		return
	}
	if b.skipped++; b.skipped < rarest && b.skipped*(w.box.Uses+trialPeriod) < b.deadEnds {
		return
	}
	b.deadEnds, b.skipped = b.deadEnds+1, 0
	root := w.path.levels[1].mark
	switch {
	case w.box.Empty():
		w.box.LearnFromEmpty(root)
	case status == milp.Cutoff:
		w.box.LearnFromDuals(root, w.tree.problem, b.stage.lpRows, w.lp.lazy.byProblemRow(w.lp.solver.Duals()), w.limit)
	default:
		w.box.LearnFromDuals(root, w.tree.problem, b.stage.lpRows, w.lp.lazy.byProblemRow(w.lp.solver.Ray()), infinity)
	}
}

// diveIfDue runs the diving rule that has wasted least, while dives have had less than their share of the pivots. The
// share shrinks as they fail.
func (b *integerBrancher) diveIfDue() {
	const interval, leastPivots = 5, 100
	w := b.w
	if b.stage.run.settings.NoHeuristics || w.nodes%interval != interval-1 {
		return
	}
	share := 0.02 + 0.3*float64(b.goodDives+1)/float64(b.dives+2)
	if optima := b.stage.optima; len(optima) > 0 && w.lp.bound() <= w.tree.precision.roundUp(optima[len(optima)-1].objective)+integrality {
		share += 0.3 // branching has not moved the bound, so what is lacking is probably a solution
	}
	allowed := int(share*float64(w.lp.pivots-b.divePivots)) - b.divePivots
	if allowed < leastPivots {
		return
	}
	rule, before := heuristic.Rule(slices.Index(b.wastedPivots[:], slices.Min(b.wastedPivots[:]))), w.lp.pivots+w.lp.solves
	found := b.runHeuristic(func() bool {
		return b.finder.Dive(b.ctx, rule, w.best.x, heuristic.Budget{Pivots: 4*allowed + 10*leastPivots, Work: float64(b.stage.diveWork())})
	})
	spent := w.lp.pivots + w.lp.solves - before
	b.dives, b.divePivots = b.dives+1, b.divePivots+spent
	if found {
		b.goodDives++
	} else {
		b.wastedPivots[rule] += spent + 1
	}
}

// runHeuristic runs a heuristic, and then puts the relaxation back as it was.
func (b *integerBrancher) runHeuristic(find func() bool) bool {
	w := b.w
	w.lp.save()
	defer w.rewind(w.box.Mark())
	return find()
}

// LP is part of heuristic.Host.
func (b *integerBrancher) LP() *simplex.Solver { return b.w.lp.solver }

// Solve is part of heuristic.Host.
func (b *integerBrancher) Solve(ctx context.Context, limit float64, pivots int) milp.Status {
	return b.w.solveBelow(ctx, limit, pivots)
}

// Complete is part of heuristic.Host. Where the simplex is slow, presolve and the barrier do better from scratch.
func (b *integerBrancher) Complete(ctx context.Context, x []float64, pivots int) bool {
	if b.stage.run.effort.BarrierIterations == 0 {
		return b.w.solve(ctx, pivots) == milp.Optimal && b.Offer(b.w.lp.solver.X())
	}
	b.w.lp.work += completionWork * len(b.stage.problem.A.Index)
	return b.offerIntegers(x)
}

// Limit is part of heuristic.Host.
func (b *integerBrancher) Limit() float64 { return b.w.limit }

// UnitGains is part of heuristic.Host.
func (b *integerBrancher) UnitGains(col int) (down, up float64) {
	sides := b.w.costs.of(col)
	return b.w.costs.unitGain(sides[0]), b.w.costs.unitGain(sides[1])
}
