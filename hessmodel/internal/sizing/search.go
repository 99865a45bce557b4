// Package sizing searches for the best sizes of the station, best bound first over boxes of sizes.
package sizing

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/hess-solver/hess/hessmodel/internal/cells"
	"github.com/hess-solver/hess/hessmodel/internal/geom"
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

	open      []*box
	closed    float64 // the best bound of the boxes that are no longer open
	best      *station.Plan
	proposals [][]geom.Point
	work      work
	boxes     int
}

// goal is what a box must reach. It stays fixed during a round, which keeps the search deterministic.
type goal struct {
	target float64 // a box whose bound is at most this is closed; −Inf without a plan
	slack  float64 // the part of the target that is the gap
}

// accuracy is how closely a relaxation with some bound is worth solving.
func (g goal) accuracy(bound float64) float64 {
	if math.IsInf(g.target, -1) {
		return 1e-3 * math.Abs(bound)
	}
	return max(relaxAccuracy*(bound-g.target), 0.02*g.slack, residue)
}

func (s *search) goal() goal {
	if s.best == nil {
		return goal{target: math.Inf(-1)}
	}
	floor := s.GapFloor / s.problem.Money
	slack := s.Gap * max(math.Abs(s.best.Profit), floor)
	// The plan's figures are computed again from the microgrids' LP, so leave room for rounding.
	slack = max(slack/2, 0.9999*slack-1e-6*floor)
	return goal{target: s.best.Objective + slack, slack: slack}
}

func (s *search) run(ctx context.Context, in *model.Instance) (err error) {
	if s.problem, err = station.New(ctx, in, s.Objective, s.pool, s.Cache); err != nil {
		return err
	}
	s.work.pivots = s.problem.Pivots
	if s.polisher, err = s.problem.NewPolisher(); err != nil {
		return err
	}
	s.closed = math.Inf(-1)
	if s.polisher == nil {
		return nil
	}
	root := &box{Box: s.problem.Whole, problem: s.problem, pool: s.pool, bound: math.Inf(1)}
	root.prices = balanced(s.problem, make([]station.Prices, len(in.Days)))
	s.open = []*box{root}
	for len(s.open) > 0 {
		if err := s.round(ctx); err != nil {
			return err
		}
		if s.Progress != nil {
			s.Progress(s.result())
		}
	}
	debugf("boxes %d polish pivots %d cell pivots %d", s.boxes, s.polisher.Pivots(), s.problem.Pivots)
	return nil
}

// round advances the boxes with the best bounds by a step each, and polishes the last round's proposals.
func (s *search) round(ctx context.Context) error {
	if s.best == nil {
		if err := s.polish(ctx); err != nil {
			return err
		}
		s.prune()
	}
	goal, chosen := s.goal(), s.choose()
	err := s.pool.Each(1+len(chosen), func(i int) error {
		if i == 0 {
			return s.polish(ctx)
		}
		return chosen[i-1].advance(ctx, goal)
	})
	for _, b := range chosen {
		s.collect(b)
	}
	s.prune()
	return cmp.Or(err, ctx.Err())
}

func (s *search) choose() []*box {
	slices.SortStableFunc(s.open, func(a, b *box) int { return cmp.Compare(b.bound, a.bound) })
	live := 0
	for _, b := range s.open {
		for _, day := range b.days {
			live += len(day.program.LP.Cost)
		}
	}
	var chosen []*box
	for _, b := range s.open {
		// Past the memory budget, finish the boxes under way before starting others.
		if len(chosen) < boxesPerRound && (live < liveColumns || b.days != nil) {
			chosen = append(chosen, b)
		}
	}
	return chosen
}

func (s *search) collect(b *box) {
	s.work.nodes += b.work.nodes
	s.work.pivots += b.work.pivots
	s.proposals = append(s.proposals, b.proposals...)
	s.offer(b.plan)
	if debug && (b.prover == nil || b.fate != stays || b.bound <= s.goal().target) {
		u, m := s.problem.Units.Power, s.problem.Money
		n := 0
		if t, ok := b.prover.(*dayTrees); ok {
			n = t.nodes
		}
		debugf("P %.0f-%.0f G %.0f-%.0f bound %.0f target %.0f nu %.3f rounds %d nodes %d pivots %d fate %d %T", b.Lower[0]*u, b.Upper[0]*u, b.Lower[1]*u, b.Upper[1]*u, b.bound*m, s.goal().target*m, b.prices[0].Cost, b.rounds, n, b.work.pivots, b.fate, b.prover)
	}
	b.work, b.proposals, b.plan = work{}, nil, nil
	if b.fate == halves {
		halves := b.halve()
		s.open[slices.Index(s.open, b)] = halves[0]
		s.open = append(s.open, halves[1])
		s.boxes += 2
	}
}

func (s *search) prune() {
	target := s.goal().target
	s.open = slices.DeleteFunc(s.open, func(b *box) bool {
		if b.bound > target && b.fate != stuck {
			return false
		}
		s.closed = max(s.closed, b.bound)
		return true
	})
}

func (s *search) polish(ctx context.Context) error {
	for _, volumes := range s.proposals {
		toBeat := math.Inf(-1)
		if s.best != nil {
			toBeat = s.best.Objective
		}
		plan, err := s.polisher.Polish(ctx, volumes, toBeat)
		if err != nil {
			return err
		}
		s.offer(plan)
	}
	s.proposals = nil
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
	if s.polisher == nil {
		return r
	}
	r.Pivots += s.polisher.Pivots()
	for _, b := range s.open {
		r.Bound = max(r.Bound, b.bound)
	}
	money := s.problem.Money
	if s.best != nil {
		r.Schedule, r.Objective, r.Profit = s.best.Schedule, s.best.Objective*money, s.best.Profit*money
	}
	r.Bound = max(r.Bound*money, r.Objective)
	return r
}
