package sizing

// Spatial branch and bound, best bound first. The boxes cover all sizes, and each has a bound on the plans in
// it. With z the incumbent's objective, a box is pruned once
//
//	bound ≤ cutoff = z + the absolute gap,
//
// and otherwise its bound is lowered or it is divided. The search advances in rounds whose content does not
// depend on the number of threads, so neither does the plan.
//
// Carøe and Schultz, "Dual decomposition in stochastic integer programming", Operations Research Letters 24
// (1999), with days for scenarios and the sizes for the first stage.

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/hess-solver/hess/internal/deadline"
)

// search is one call of Solve. During a round each task has its own part of the state: a box, or the
// heuristics with the incumbent. All else changes only between rounds.
type search struct {
	decomposition
	progress func(Result)

	frontier   frontier
	memory     memoryBudget
	incumbent  incumbent
	heuristics heuristics
	rounds     int
	work       work
}

func newSearch(days decomposition, settings Settings) *search {
	s := &search{
		decomposition: days, progress: settings.Progress, frontier: emptyFrontier(),
		incumbent:  incumbent{gap: settings.Gap, gapFloor: settings.GapFloor / days.problem.Money},
		heuristics: heuristics{decomposition: days},
		work:       work{pivots: days.problem.Pivots},
	}
	root := newBox(days, days.problem.Whole)
	root.bounder = linearBound{root}
	s.frontier.push(root)
	return s
}

func (s *search) run(ctx context.Context) error {
	for len(s.frontier.open) > 0 || len(s.heuristics.candidates) > 0 && s.frontier.closed > s.incumbent.target().cutoff {
		if err := s.round(ctx); errors.Is(err, errEmpty) {
			s.frontier = emptyFrontier()
			return nil
		} else if err != nil {
			return err
		}
		if s.progress != nil {
			s.progress(s.result())
		}
	}
	return nil
}

// round advances the boxes with the best bounds by a step each, and meanwhile polishes the last round's candidates.
func (s *search) round(ctx context.Context) error {
	if s.incumbent.plan == nil {
		if err := s.heuristics.polish(ctx, keptCandidates, &s.incumbent); err != nil {
			return err
		}
	}
	target := s.incumbent.target()
	most := mostBoxes
	if s.problem.Periods() > manyPeriods {
		most = 1 // its days keep the threads busy, and its LPs take much memory
	}
	chosen := s.frontier.take(target.cutoff, most)
	s.rounds++
	err := s.pool.Each(1+len(chosen), func(i int) error {
		switch {
		case i > 0:
			return chosen[i-1].advance(ctx, target)
		case s.rounds == 1:
			return s.heuristics.prepare()
		}
		return s.heuristics.polish(ctx, 1+len(chosen)/polishShare, &s.incumbent)
	})
	for _, b := range chosen {
		s.incumbent.offer(b.out.plan)
	}
	cutoff := s.incumbent.target().cutoff
	for _, b := range chosen {
		s.collect(b, cutoff)
	}
	s.memory.enforce(cutoff)
	return cmp.Or(err, deadline.Err(ctx))
}

func (s *search) record(out outcome) {
	s.work.add(out.work)
	s.heuristics.candidates = append(s.heuristics.candidates, out.candidates...)
}

// collect takes a box's outcome, and returns the box or its parts to the frontier.
func (s *search) collect(b *box, cutoff float64) {
	out := b.out
	b.out = outcome{}
	s.record(out)
	remaining := []*box{b}
	if out.parts != nil && b.bound > cutoff {
		remaining, b.bounder = out.parts, nil
	}
	for _, b := range remaining {
		if out.stalled || b.bound <= cutoff {
			s.frontier.close(b)
			b.bounder = nil
			continue
		}
		s.frontier.push(b)
		s.memory.track(b)
	}
}

func (s *search) result() Result {
	r := Result{Objective: math.Inf(-1), Profit: math.Inf(-1), Nodes: s.work.nodes + s.heuristics.work.nodes, Pivots: s.work.pivots + s.heuristics.work.pivots}
	money := s.problem.Money
	if best := s.incumbent.plan; best != nil {
		r.Schedule, r.Objective, r.Profit = best.Schedule, best.Objective*money, best.Profit*money
	}
	r.Bound = max(s.frontier.bound()*money, r.Objective)
	return r
}
