package sizing

import (
	"cmp"
	"container/heap"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/hess-solver/hess/hessmodel/internal/model"
	"github.com/hess-solver/hess/hessmodel/internal/station"
	"github.com/hess-solver/hess/internal/deadline"
	"github.com/hess-solver/hess/internal/workers"
)

type search struct {
	Settings
	pool     *workers.Pool
	problem  *station.Problem
	polisher *station.Polisher
	origin   heritage // the first box's

	open      queue
	live      []*box  // the open boxes that hold trees
	closed    float64 // the best bound of the boxes that are no longer open
	best      *station.Plan
	proposals []proposal
	leads     leads
	rounds    int
	work      work
}

func (s *search) run(ctx context.Context, in *model.Instance) (err error) {
	if s.problem, err = station.New(ctx, in, s.Objective, s.pool, s.Cache); err != nil {
		return err
	}
	s.work.pivots = s.problem.Pivots
	s.closed = math.Inf(-1)
	s.origin = heritage{
		problem: s.problem, pool: s.pool, gains: station.Sizes{math.Inf(1), math.Inf(1)},
		prices: balanced(s.problem, make([]station.Prices, len(in.Days))),
	}
	root := &box{Box: s.problem.Whole, heritage: s.origin, bound: math.Inf(1)}
	root.prover = newRelaxation(root)
	s.open = queue{root}
	for len(s.open) > 0 || len(s.proposals) > 0 && s.closed > s.goal().target {
		if err := s.round(ctx); errors.Is(err, errEmpty) {
			s.open, s.closed = nil, math.Inf(-1)
			return nil
		} else if err != nil {
			return err
		}
		if s.Progress != nil {
			s.Progress(s.result())
		}
	}
	return nil
}

// round advances the boxes with the best bounds by a step each, and meanwhile polishes the last round's proposals.
func (s *search) round(ctx context.Context) error {
	if s.best == nil {
		if err := s.polish(ctx, keptProposals); err != nil {
			return err
		}
	}
	goal := s.goal()
	chosen := s.choose(goal)
	var lead *station.Plan
	if s.rounds++; s.rounds >= firstScout && s.rounds%scoutInterval == 0 && len(chosen) > 0 {
		lead = s.leads.take()
	}
	var scouted outcome
	err := s.pool.Each(2+len(chosen), func(i int) (err error) {
		switch {
		case i >= 2:
			err = chosen[i-2].advance(ctx, goal)
		case i == 1 && s.rounds == 1:
			err = s.preparePolisher()
		case i == 1:
			err = s.polish(ctx, 1+len(chosen)/polishShare)
		case lead != nil:
			scouted, err = scout(ctx, s.origin, lead, goal)
		}
		return err
	})
	s.record(scouted)
	for _, b := range chosen {
		s.offer(b.plan)
	}
	goal = s.goal()
	for _, b := range chosen {
		s.collect(b, goal)
	}
	s.tidy(goal)
	return cmp.Or(err, deadline.Err(ctx))
}

// preparePolisher returns errEmpty if a period has no piece at any sizes.
func (s *search) preparePolisher() (err error) {
	whole := s.problem.JointProgram(s.problem.Whole)
	if whole == nil {
		return errEmpty
	}
	s.polisher, err = whole.NewPolisher(nil)
	return err
}

// choose takes the boxes for a round. Their number does not depend on the threads, so neither does the result.
func (s *search) choose(goal goal) []*box {
	var chosen []*box
	for count := max(fewestBoxes, min(len(s.open)/2, mostBoxes)); len(chosen) < count && len(s.open) > 0; {
		if b := heap.Pop(&s.open).(*box); b.bound > goal.target {
			chosen = append(chosen, b)
		} else {
			s.closed = max(s.closed, b.bound)
		}
	}
	return chosen
}

func (s *search) record(done outcome) {
	s.work.nodes += done.work.nodes
	s.work.pivots += done.work.pivots
	s.proposals = append(s.proposals, done.proposals...)
}

func (s *search) collect(b *box, goal goal) {
	done := b.outcome
	b.outcome = outcome{}
	s.record(done)
	remaining := []*box{b}
	if done.parts != nil && b.bound > goal.target {
		remaining, b.prover = done.parts, nil
	}
	for _, b := range remaining {
		if done.stuck || b.bound <= goal.target {
			s.closed, b.prover = max(s.closed, b.bound), nil
			continue
		}
		heap.Push(&s.open, b)
		if b.prover.columns() > 0 && !slices.Contains(s.live, b) {
			s.live = append(s.live, b)
		}
	}
}

// tidy keeps the trees within their memory budget, by forgetting those of the boxes that must wait longest.
func (s *search) tidy(goal goal) {
	s.live = slices.DeleteFunc(s.live, func(b *box) bool { return b.prover == nil || b.prover.columns() == 0 })
	slices.SortStableFunc(s.live, func(a, b *box) int { return cmp.Compare(b.bound, a.bound) })
	columns := 0
	for i, b := range s.live {
		if columns += b.prover.columns(); b.bound <= goal.target || columns > liveColumns && i >= fewestBoxes {
			b.prover.forget()
		}
	}
}

// polish tries the most promising proposals, and keeps some of the others for later.
func (s *search) polish(ctx context.Context, count int) error {
	slices.SortStableFunc(s.proposals, func(a, b proposal) int { return cmp.Compare(b.promise, a.promise) })
	now := s.proposals[:min(count, len(s.proposals))]
	s.proposals = s.proposals[len(now):min(len(now)+keptProposals, len(s.proposals))]
	for _, p := range now {
		x, err := s.polisher.Polish(ctx, p.volumes, s.leads.threshold())
		if err != nil {
			return err
		}
		if x != nil {
			plan := s.polisher.Plan(x)
			s.offer(plan)
			s.leads.add(plan)
		}
	}
	return nil
}

func (s *search) offer(plan *station.Plan) {
	if plan != nil && (s.best == nil || plan.Objective > s.best.Objective) {
		s.best = plan
	}
}

func (s *search) result() Result {
	r := Result{Objective: math.Inf(-1), Profit: math.Inf(-1), Bound: s.closed, Nodes: s.work.nodes, Pivots: s.work.pivots}
	if len(s.open) > 0 {
		r.Bound = max(r.Bound, s.open[0].bound)
	}
	if s.polisher != nil {
		r.Pivots += s.polisher.Pivots()
	}
	if s.problem == nil {
		return r
	}
	money := s.problem.Money
	if s.best != nil {
		r.Schedule, r.Objective, r.Profit = s.best.Schedule, s.best.Objective*money, s.best.Profit*money
	}
	r.Bound = max(r.Bound*money, r.Objective)
	return r
}

// queue is a heap of boxes, the best bound first.
type queue []*box

func (q queue) Len() int           { return len(q) }
func (q queue) Less(i, j int) bool { return q[i].bound > q[j].bound }
func (q queue) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *queue) Push(b any)        { *q = append(*q, b.(*box)) }

func (q *queue) Pop() any {
	last := len(*q) - 1
	b := (*q)[last]
	(*q)[last], *q = nil, (*q)[:last]
	return b
}
