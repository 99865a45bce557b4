package study

import (
	"context"

	"github.com/hess-solver/hess/hessmodel"
)

// RunReplay plans c's station on its typical days, and runs it through every day of its calendar.
func RunReplay(ctx context.Context, c *hessmodel.Case, s Settings) (*Replay, error) {
	r, header, err := start(KindReplay, c, s, loopGap)
	if err != nil {
		return nil, err
	}
	if len(c.Calendar) == 0 {
		return nil, invalid("profiles: a replay needs a calendar series, with a date in its time column, " +
			"and this case has only typical days")
	}
	result := &Replay{Header: header, Count: len(c.Calendar), Days: []ReplayedDay{}}
	err = r.finish(ctx, &result.Header, result.solve(ctx, r, c))
	if err != nil && !noPlan(err) {
		return nil, err
	}
	result.tally()
	return result, err
}

func (p *Replay) solve(ctx context.Context, r *run, c *hessmodel.Case) error {
	station, err := r.build(ctx, withService(c, c.Service), p.YearDays, &p.Station)
	if err != nil {
		return err
	}
	days := calendarDays(c, p.YearDays)
	p.Days, err = each(ctx, r, len(days), func(ctx context.Context, i int) (*ReplayedDay, error) {
		result, err := station.day(ctx, days[i])
		if err != nil {
			return nil, err
		}
		return &ReplayedDay{Index: i, Date: days[i].Name, DayResult: result}, nil
	})
	return err
}

func (p *Replay) tally() {
	days := make([]DayResult, len(p.Days))
	for i, day := range p.Days {
		days[i] = day.DayResult
	}
	p.Station.tally(days, p.YearDays)
	p.Replayed = p.Station.Year
	plan := p.Station.Plan
	if plan.Operator != nil {
		group := plan.Microgrids
		p.Planned = &Totals{plan.Operator.Profit, group.Cost, group.StandaloneCost, group.Saving}
	}
	p.Warnings = append(append([]string{}, plan.Warnings...), p.Station.warnings(days, "days")...)
}
