package hessmodel

import (
	"context"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"sync"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/hess-solver/hess/hessmodel/internal/joint"
	"github.com/hess-solver/hess/hessmodel/profile"
	"github.com/hess-solver/hess/internal/deadline"
	"github.com/hess-solver/hess/internal/workers"
)

// Coalitions are valued on coalitionDays typical days in place of a calendar of more than longestCoalitionCalendar.
const coalitionDays, longestCoalitionCalendar = 12, 31

// division returns the plan's rule of sharing. Where Shapley values are cut short, it and the plan's Sharing are equal.
func (p *planner) division(ctx context.Context) (division, error) {
	rule := division{Sharing: p.plan.Sharing, shares: equalShares(p.alone.each)}
	if rule.Sharing != SharingShapley || p.Service == NoStation || len(p.Microgrids) == 1 {
		return rule, nil
	}
	values, standardErrors, err := p.shapleyValues(ctx)
	if errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded) {
		p.warn("the Shapley values were cut short, so the saving is divided as under sharing: equal")
		p.plan.Sharing, rule.Sharing = SharingEqual, SharingEqual
		return rule, nil
	} else if err != nil {
		return rule, err
	}
	// A member can always stay idle, so only rounding or a gap makes a value negative.
	for g := range values {
		values[g] = max(values[g], 0)
	}
	if whole := floats.Sum(values); whole > moneyTolerance*gapFloor(p.in, p.alone) {
		floats.Scale(1/whole, standardErrors)
		rule.shares, rule.errors = proportions(values), standardErrors
	}
	return rule, nil
}

func (p *planner) shapleyValues(ctx context.Context) (values, standardErrors []float64, err error) {
	all, alone, method := p.given.jointly(), p.alone, new(ShapleyMethod)
	all.Curtailment, all.Station.Battery.MinKW, all.Station.Electrolyser.MinKW = CurtailmentAllowed, 0, 0
	if all.Consecutive && len(all.Days) > longestCoalitionCalendar {
		if days := profile.Reduce(all.Days, coalitionDays, all.kindOfDate()); days != nil {
			all.Calendar, all.Days, all.Consecutive, method.TypicalDays = all.Days, days, false, len(days)
			if alone, err = all.standalone(ctx, all.instance(p.settings.Threads), p.settings.Threads); err != nil {
				return nil, nil, err
			}
		}
	}
	game := joint.NewGame(p.kinds())
	worth, advance := make([]float64, len(game.Coalitions)), p.countCoalitions(len(game.Coalitions))
	err = workers.New(p.settings.Threads).Each(len(worth), func(i int) (err error) {
		i = len(worth) - 1 - i // the large ones tend to come last, and would leave the other threads waiting
		worth[i], err = p.worth(ctx, all, alone, game.Coalitions[i])
		advance()
		return err
	})
	if err != nil {
		return nil, nil, err
	}
	method.Coalitions, method.Orders, p.plan.Shapley = len(worth), game.Orders(), method
	values, standardErrors = game.Values(worth)
	return values, standardErrors, nil
}

// countCoalitions returns a function to call after each, from any goroutine.
func (p *planner) countCoalitions(total int) func() {
	var mutex sync.Mutex
	progress := Progress{Task: ValuingCoalitions, Total: total, Profit: math.Inf(-1), Bound: math.Inf(1), Gap: math.Inf(1)}
	return func() {
		mutex.Lock()
		defer mutex.Unlock()
		if progress.Done++; p.settings.Progress != nil {
			progress.Elapsed = time.Since(p.start)
			p.settings.Progress(progress)
		}
	}
}

// worth returns the gain of the joint plan that some microgrids of a case could make without the others.
func (p *planner) worth(ctx context.Context, all *Case, alone *ledger, members []int) (float64, error) {
	ctx, cancel := p.settings.limit(ctx)
	defer cancel()
	s := joint.Settings{Tolerance: p.gainTolerance, GainOnly: true}
	for _, g := range members {
		s.StandaloneCost += alone.each[g]
	}
	found, err := joint.Solve(ctx, all.coalition(members).instance(1), s)
	switch {
	case err != nil:
		return 0, fmt.Errorf("a coalition's plan: %w", err)
	case deadline.Passed(ctx):
		return 0, deadline.Err(ctx)
	}
	return max(found.Gain, 0), nil
}

// coalition returns a copy of the case, sharing its series, with only some of the microgrids.
func (c *Case) coalition(members []int) *Case {
	part := *c
	part.Microgrids, part.Days = pick(c.Microgrids, members), slices.Clone(c.Days)
	for d, day := range c.Days {
		part.Days[d].Microgrids = pick(day.Microgrids, members)
	}
	return &part
}

func pick[T any](all []T, indices []int) []T {
	picked := make([]T, len(indices))
	for k, i := range indices {
		picked[k] = all[i]
	}
	return picked
}

// kinds returns, for each microgrid, the first that differs from it only by name.
func (c *Case) kinds() []int {
	twins := func(g, h int) bool {
		a, b := c.Microgrids[g], c.Microgrids[h]
		a.Name = b.Name
		return reflect.DeepEqual(a, b) && !slices.ContainsFunc(c.Days, func(day profile.Day) bool {
			return !reflect.DeepEqual(day.Microgrids[g], day.Microgrids[h])
		})
	}
	kinds := make([]int, len(c.Microgrids))
	for g := range kinds {
		for kinds[g] < g && !twins(g, kinds[g]) {
			kinds[g]++
		}
	}
	return kinds
}
