package sizing

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/hess-solver/hess/hessmodel/internal/station"
	"github.com/hess-solver/hess/simplex"
)

// leads are good plans, at different sizes, that a scout has yet to improve. The boxes with the best bounds
// are often those whose bounds are loosest, so a long search cannot rely on them alone for plans.
type leads struct {
	waiting []*station.Plan // the best first
	visited []station.Sizes
}

// threshold is the objective that a plan must beat to be a lead.
func (l *leads) threshold() float64 {
	if len(l.waiting) < keptLeads {
		return math.Inf(-1)
	}
	return l.waiting[len(l.waiting)-1].Objective
}

func (l *leads) add(plan *station.Plan) {
	near := func(s station.Sizes) bool {
		at := plan.Point.Sizes
		return math.Abs(s[0]-at[0])+math.Abs(s[1]-at[1]) <= sameSizes*(at[0]+at[1])
	}
	if slices.ContainsFunc(l.visited, near) {
		return
	}
	if i := slices.IndexFunc(l.waiting, func(p *station.Plan) bool { return near(p.Point.Sizes) }); i < 0 {
		l.waiting = append(l.waiting, plan)
	} else if plan.Objective > l.waiting[i].Objective {
		l.waiting[i] = plan
	}
	slices.SortStableFunc(l.waiting, func(a, b *station.Plan) int { return cmp.Compare(b.Objective, a.Objective) })
	l.waiting = l.waiting[:min(len(l.waiting), keptLeads)]
}

// take returns the best lead, or nil.
func (l *leads) take() *station.Plan {
	if len(l.waiting) == 0 {
		return nil
	}
	plan := l.waiting[0]
	l.waiting, l.visited = l.waiting[1:], append(l.visited, plan.Point.Sizes)
	return plan
}

// scout improves a plan at its own sizes, where each day can take the best of its own schedule, the dynamic
// programme's and a short tree's. It proves nothing.
func scout(ctx context.Context, from heritage, lead *station.Plan, goal goal) (outcome, error) {
	b := &box{Box: station.Box{Lower: lead.Point.Sizes, Upper: lead.Point.Sizes}, heritage: from, bound: math.Inf(1)}
	goal = goal.withoutTarget()
	goal.days = daysOf(b.problem, lead.Point.Volumes)
	err := improve(ctx, b, goal)
	if errors.Is(err, errEmpty) || errors.Is(err, simplex.ErrNumerical) {
		err = nil
	}
	return b.outcome, err
}

func improve(ctx context.Context, b *box, goal goal) error {
	relaxed := newRelaxation(b)
	if err := relaxed.step(ctx, goal); err != nil {
		return err
	}
	for exact, size := range b.Upper {
		if size > 0 {
			if _, _, err := probe(ctx, b, exact, b.Upper, goal); err != nil {
				return err
			}
		}
	}
	b.seeds = make([][]*station.Point, len(b.problem.Days))
	for _, p := range b.proposals {
		for d, day := range daysOf(b.problem, p.volumes) {
			b.seeds[d] = append(b.seeds[d], day)
		}
	}
	trees, err := newDayTrees(b, relaxed.programs, relaxed.bases)
	for round := 0; round < 2 && err == nil; round++ {
		b.proposals = nil
		if _, err = trees.grow(ctx, goal, scoutNodes*len(b.seeds)); err == nil {
			_, err = trees.retune(ctx, goal)
		}
	}
	if n := len(b.proposals); n > 0 {
		b.proposals = []proposal{{b.proposals[n-1].volumes, math.Inf(1)}}
	}
	return err
}
