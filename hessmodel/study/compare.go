package study

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/hess-solver/hess/hessmodel"
	"github.com/hess-solver/hess/internal/deadline"
)

// Compare plans c with no station, with the electric service and with the hybrid one, whatever its own
// service is. The last two are also planned the other way, jointly or by a leader. Each plan is the one that
// [hessmodel.Solve] gives with the same settings. There is no station to study only if neither of the last two has
// a plan. A comparison has no shards.
func Compare(ctx context.Context, c *hessmodel.Case, s Settings) (*Comparison, error) {
	if s.Shard != (Shard{}) {
		return nil, invalid("a comparison cannot be cut into shards")
	}
	r, header, err := start(KindCompare, c, s, compareGap)
	if err != nil {
		return nil, err
	}
	result := &Comparison{Header: header, Differences: []Difference{}, Leading: []PriceOfLeading{}}
	solver := r.solver(1)
	solver.Threads = r.Threads
	for _, service := range []hessmodel.Service{hessmodel.NoStation, hessmodel.Electric, hessmodel.Hybrid} {
		plan, err := r.plan(ctx, withService(c, service), solver)
		if err != nil && !noPlan(err) {
			return nil, fmt.Errorf("service %s: %w", service, err)
		}
		result.Plans = append(result.Plans, plan)
	}
	others, refusal := plannedOtherwise(c)
	if c.Planning != hessmodel.Joint {
		solver.Method = hessmodel.Cells // a joint plan has no KKT model
	}
	result.Alternatives = []*hessmodel.Plan{}
	for _, other := range others {
		plan, err := r.plan(ctx, other, solver)
		if err != nil && !noPlan(err) {
			return nil, fmt.Errorf("service %s, planned the other way: %w", other.Service, err)
		}
		result.Alternatives = append(result.Alternatives, plan)
	}
	if result.tally(); refusal != nil {
		result.Warnings = append(result.Warnings, "the other kind of planning is not shown: "+refusal.Error())
	}
	return result, r.finish(ctx, &result.Header, cmp.Or(deadline.Err(ctx), result.lacksStation()))
}

// plannedOtherwise returns c's electric and hybrid case under the other kind of planning, or why that kind cannot
// hold them, as a leader cannot a demand charge. That does not make them infeasible.
func plannedOtherwise(c *hessmodel.Case) (others []*hessmodel.Case, refusal error) {
	for _, service := range []hessmodel.Service{hessmodel.Electric, hessmodel.Hybrid} {
		other := withService(c, service)
		if other.Planning == hessmodel.Joint {
			other.Planning, other.OperatorShare = hessmodel.Leader, 0
		} else {
			other.Planning, other.Trades = hessmodel.Joint, hessmodel.Contracted
		}
		if err := other.Validate(); err != nil {
			return nil, err
		}
		others = append(others, other)
	}
	return others, nil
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
	for i, other := range c.Alternatives {
		own := c.Plans[i+1]
		for _, warning := range other.Warnings {
			if !slices.ContainsFunc(c.Plans, func(p *hessmodel.Plan) bool { return slices.Contains(p.Warnings, warning) }) {
				c.Warnings = append(c.Warnings, fmt.Sprintf("%s, under planning: %s: %s", other.Service, other.Planning, warning))
			}
		}
		if leader, joint := own, other; own.Gain != nil && other.Gain != nil {
			if own.Planning == hessmodel.Joint {
				leader, joint = other, own
			}
			c.Leading = append(c.Leading, priceOfLeading(leader, joint))
		}
	}
}

func priceOfLeading(leader, joint *hessmodel.Plan) PriceOfLeading {
	p := PriceOfLeading{Service: leader.Service, LeaderGain: *leader.Gain, JointGain: *joint.Gain, Amount: *joint.Gain - *leader.Gain}
	if p.JointGain > sameMoney*math.Abs(joint.Microgrids.StandaloneCost) {
		p.Share = new(p.Amount / p.JointGain)
	}
	return p
}

// ByPlanning returns the electric and the hybrid plan of each kind of planning, or nil for a result without
// Alternatives.
func (c *Comparison) ByPlanning() (leader, joint []*hessmodel.Plan) {
	if len(c.Plans) != 3 || len(c.Alternatives) != 2 || slices.Contains(slices.Concat(c.Plans, c.Alternatives), nil) {
		return nil, nil
	}
	if c.Alternatives[0].Planning == hessmodel.Joint {
		return c.Plans[1:], c.Alternatives
	}
	return c.Alternatives, c.Plans[1:]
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
