// Package sizing searches for the best sizes of the station, best bound first over boxes of sizes.
package sizing

import (
	"cmp"
	"container/heap"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/hess-solver/hess/hessmodel/internal/cells"
	"github.com/hess-solver/hess/hessmodel/internal/cycle"
	"github.com/hess-solver/hess/hessmodel/internal/model"
	"github.com/hess-solver/hess/hessmodel/internal/station"
	"github.com/hess-solver/hess/hessmodel/internal/workers"
)

// Settings control Solve. Money is in the case's currency.
type Settings struct {
	station.Objective
	// The search ends once the bound is within Gap·max(|ProfitWeight·profit|, GapFloor) of the best plan.
	Gap, GapFloor float64
	Threads       int
	Cache         *cells.Cache
	Progress      func(Result)
}

// Result is the state of a search. An infeasible instance ends with no Schedule and a Bound of −Inf.
type Result struct {
	Schedule *model.Schedule // the best so far, or nil
	// Objective is the Schedule's, Profit is the operator's part of it, and no plan beats Bound.
	Objective, Profit, Bound float64
	Nodes, Pivots            int
}

// Solve searches until the gap is proven, nothing can be improved, or ctx is done. None of those is an
// error: the bound says how far it got.
func Solve(ctx context.Context, in *model.Instance, settings Settings) (Result, error) {
	s := &search{Settings: settings, pool: workers.New(settings.Threads), closed: math.Inf(1)}
	err := s.run(ctx, in)
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		err = nil
	}
	return s.result(), err
}

type search struct {
	Settings
	pool     *workers.Pool
	problem  *station.Problem
	polisher *station.Polisher

	open      queue
	live      []*box  // the open boxes that hold trees
	closed    float64 // the best bound of the boxes that are no longer open
	best      *station.Plan
	proposals []proposal
	work      work
	boxes     int
}

// goal is what a box must reach. It stays fixed during a round, which keeps the search deterministic.
type goal struct {
	target float64          // a box whose bound is at most this is closed; −Inf without a plan
	slack  float64          // the part of the target that is the gap
	days   []*station.Point // the best plan's volumes
}

// accuracy is how closely a relaxation with some bound is worth solving.
func (g goal) accuracy(bound float64) float64 {
	if math.IsInf(g.target, -1) {
		return max(firstAccuracy*math.Abs(bound), residue)
	}
	return max(relaxAccuracy*(bound-g.target), relaxAccuracy*g.slack/2, residue)
}

func (g goal) withoutTarget() goal {
	g.target = math.Inf(-1)
	return g
}

func (s *search) goal() goal {
	if s.best == nil {
		return goal{target: math.Inf(-1)}
	}
	floor := s.GapFloor / s.problem.Money
	slack := s.Gap * max(math.Abs(s.best.Profit), floor)
	// The plan's figures are computed again from the microgrids' LP, so leave room for rounding.
	slack = max(slack/2, 0.9999*slack-1e-6*floor)
	g := goal{target: s.best.Objective + slack, slack: slack}
	volumes := s.best.Point.Volumes
	for _, day := range s.problem.Days {
		g.days, volumes = append(g.days, &station.Point{Volumes: volumes[:len(day.Periods)]}), volumes[len(day.Periods):]
	}
	return g
}

func (s *search) run(ctx context.Context, in *model.Instance) (err error) {
	if s.problem, err = station.New(ctx, in, s.Objective, s.pool, s.Cache); err != nil {
		return err
	}
	s.work.pivots = s.problem.Pivots
	whole := s.problem.JointProgram(s.problem.Whole)
	if s.closed = math.Inf(-1); whole == nil {
		return nil
	}
	root := &box{Box: s.problem.Whole, heritage: heritage{problem: s.problem, pool: s.pool}, bound: math.Inf(1)}
	root.prices, root.prover = balanced(s.problem, make([]station.Prices, len(in.Days))), newRelaxation(root)
	s.open = queue{root}
	if s.polisher, err = whole.NewPolisher(nil); err != nil {
		return err
	}
	for len(s.open) > 0 || len(s.proposals) > 0 && s.closed > s.goal().target {
		if err := s.round(ctx); err != nil {
			return err
		}
		if s.Progress != nil {
			s.Progress(s.result())
		}
	}
	debugf("boxes %d polish pivots %d cell pivots %d %v", s.boxes, s.polisher.Pivots(), s.problem.Pivots, cycle.Stats)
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
	err := s.pool.Each(1+len(chosen), func(i int) error {
		if i == 0 {
			return s.polish(ctx, 1+len(chosen)/polishShare)
		}
		return chosen[i-1].advance(ctx, goal)
	})
	for _, b := range chosen {
		s.offer(b.plan)
	}
	goal = s.goal()
	for _, b := range chosen {
		s.collect(b, goal)
	}
	s.tidy(goal)
	return cmp.Or(err, ctx.Err())
}

// choose takes the boxes for a round. Their number does not depend on the threads, so neither does the result.
func (s *search) choose(goal goal) []*box {
	var chosen []*box
	for count := max(fewestBoxes, min(len(s.open)/4, mostBoxes)); len(chosen) < count && len(s.open) > 0; {
		if b := heap.Pop(&s.open).(*box); b.bound > goal.target {
			chosen = append(chosen, b)
		} else {
			s.closed = max(s.closed, b.bound)
		}
	}
	return chosen
}

func (s *search) collect(b *box, goal goal) {
	done := b.outcome
	b.outcome = outcome{}
	s.work.nodes += done.work.nodes
	s.work.pivots += done.work.pivots
	s.proposals = append(s.proposals, done.proposals...)
	if debug {
		u, m := s.problem.Units.Power, s.problem.Money
		n, att := 0, 0.0
		if t, ok := b.prover.(*branching); ok && t.forest != nil {
			n, att = t.trend.nodes(), t.forest.attained()
		}
		if t, ok := b.prover.(*paths); ok {
			att = t.own() - t.error()
		}
		if done.parts != nil || b.bound <= goal.target {
			debugf("P %.0f-%.0f G %.0f-%.0f bound %.0f att %.0f target %.0f nu %.3f nodes %d parts %d %T", b.Lower[0]*u, b.Upper[0]*u, b.Lower[1]*u, b.Upper[1]*u, b.bound*m, att*m, goal.target*m, b.prices[0].Cost, n, len(done.parts), b.prover)
		}
	}
	remaining := []*box{b}
	if done.parts != nil && b.bound > goal.target {
		remaining, b.prover = done.parts, nil
		s.boxes += 2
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
			b.prover.(*branching).forget()
		}
	}
}

// polish tries the most promising proposals, and keeps some of the others for later.
func (s *search) polish(ctx context.Context, count int) error {
	slices.SortStableFunc(s.proposals, func(a, b proposal) int { return cmp.Compare(b.promise, a.promise) })
	now := s.proposals[:min(count, len(s.proposals))]
	s.proposals = s.proposals[len(now):min(len(now)+keptProposals, len(s.proposals))]
	for _, p := range now {
		toBeat := math.Inf(-1)
		if s.best != nil {
			toBeat = s.best.Objective
		}
		x, err := s.polisher.Polish(ctx, p.volumes, toBeat)
		if err != nil {
			return err
		}
		if x != nil {
			s.offer(s.polisher.Plan(x))
		}
	}
	return nil
}

func (s *search) offer(plan *station.Plan) {
	if plan != nil && (s.best == nil || plan.Objective > s.best.Objective) {
		s.best = plan
		debugf("** plan %.0f P %.0f G %.0f", plan.Objective*s.problem.Money, plan.Schedule.Battery, plan.Schedule.Electrolyser)
	}
}

func (s *search) result() Result {
	r := Result{Objective: math.Inf(-1), Profit: math.Inf(-1), Bound: s.closed, Nodes: s.work.nodes, Pivots: s.work.pivots}
	if len(s.open) > 0 {
		r.Bound = max(r.Bound, s.open[0].bound)
	}
	if s.polisher == nil {
		return r
	}
	r.Pivots += s.polisher.Pivots()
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
