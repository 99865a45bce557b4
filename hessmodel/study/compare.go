package study

import (
	"cmp"
	"context"
	"fmt"
	"math"

	"github.com/hess-solver/hess/hessmodel"
	"github.com/hess-solver/hess/internal/deadline"
)

// Compare plans c with no station, with the electric service and with the hybrid one, whatever its own
// service is. Each plan is the one that [hessmodel.Solve] gives with the same settings. There is no
// station to study only if neither of the last two has a plan. A comparison has no shards.
func Compare(ctx context.Context, c *hessmodel.Case, s Settings) (*Comparison, error) {
	if s.Shard != (Shard{}) {
		return nil, invalid("a comparison cannot be cut into shards")
	}
	r, header, err := start(KindCompare, c, s, compareGap)
	if err != nil {
		return nil, err
	}
	result := &Comparison{Header: header, Differences: []Difference{}}
	solver := r.solver(1)
	solver.Threads = r.Threads
	for _, service := range []hessmodel.Service{hessmodel.NoStation, hessmodel.Electric, hessmodel.Hybrid} {
		plan, err := r.plan(ctx, withService(c, service), solver)
		if err != nil && !noPlan(err) {
			return nil, fmt.Errorf("service %s: %w", service, err)
		}
		result.Plans = append(result.Plans, plan)
	}
	result.tally()
	return result, r.finish(ctx, &result.Header, cmp.Or(deadline.Err(ctx), result.lacksStation()))
}

func (c *Comparison) lacksStation() error {
	electric, hybrid := c.Plans[1], c.Plans[2]
	switch {
	case electric.Operator != nil || hybrid.Operator != nil:
		return nil
	case electric.Status == hessmodel.Infeasible && hybrid.Status == hessmodel.Infeasible:
		return hessmodel.ErrInfeasible
	}
	return hessmodel.ErrNoPlan
}

func (c *Comparison) tally() {
	for i, plan := range c.Plans {
		for _, against := range c.Plans[:i] {
			if plan.Operator != nil && against.Operator != nil {
				c.Differences = append(c.Differences, difference(plan, against))
			}
		}
	}
	c.Warnings = gatherWarnings(c.Plans, "", func(i int) string { return string(c.Plans[i].Service) })
}

func difference(plan, against *hessmodel.Plan) Difference {
	a, b := plan.Operator, against.Operator
	d := Difference{
		Service: plan.Service, Against: against.Service,
		Profit:       *change(&a.Profit, &b.Profit),
		Cost:         *change(&plan.Microgrids.Cost, &against.Microgrids.Cost),
		Investment:   *change(&a.Investment, &b.Investment),
		Absorption:   change(plan.Microgrids.Absorption, against.Microgrids.Absorption),
		PaybackYears: change(a.PaybackYears, b.PaybackYears),
	}
	gaps := a.ProfitBound - a.Profit + b.ProfitBound - b.Profit + sameMoney*math.Abs(plan.Microgrids.StandaloneCost)
	d.Profit.WithinGaps = math.Abs(d.Profit.Amount) <= gaps
	d.Cost.WithinGaps = math.Abs(d.Cost.Amount) <= gaps
	return d
}

func change(figure, against *float64) *Change {
	if figure == nil || against == nil {
		return nil
	}
	c := &Change{Amount: *figure - *against}
	if *against != 0 {
		c.Share = new(c.Amount / math.Abs(*against))
	}
	return c
}
