package joint

// A demand charge is a column p for the peak, at its cost per kW, and a row  import_t ≤ p  for each of its periods.
// Without a station nothing else ties periods together, so the stand-alone cost is one LP for each month.

import (
	"context"
	"fmt"
	"math"

	"github.com/hess-solver/hess"
	"github.com/hess-solver/hess/hessmodel/internal/model"
	"github.com/hess-solver/hess/internal/deadline"
	"github.com/hess-solver/hess/internal/workers"
	"github.com/hess-solver/hess/milp"
)

// addPeaks adds the demand charges of month k, whose periods are among days.
func (m *lp) addPeaks(k int, days [][]*period) {
	count := map[int]int{} // by microgrid
	for _, peak := range m.in.Months[k].Peaks {
		if peak.Cost == 0 {
			continue
		}
		g := peak.Microgrid
		count[g]++
		what := fmt.Sprintf("peak%d", count[g])
		highest := m.Continuous(m.ownName(&period{name: fmt.Sprintf("m%d.", k+1)}, g, what), 0, math.Inf(1))
		m.objective = append(m.objective, highest.Times(peak.Cost*m.Power/m.money()))
		for _, at := range peak.Periods {
			p := days[at.Day][at.Period]
			m.AtMost(m.ownName(p, g, what), 0, p.flows[model.Grid.Column(g)].Times(1), highest.Times(-1))
		}
	}
}

// Alone returns the microgrids' cheapest flows without a station, demand charges included: in kW, by day, period and
// the follower's column. The error is model.ErrNoAnswer if they cannot balance.
func Alone(ctx context.Context, in *model.Instance, threads int) ([][][]float64, error) {
	flows := make([][][]float64, len(in.Days))
	err := workers.New(threads).Each(len(in.Months), func(k int) error {
		m, days := &lp{in: in, scale: solverScale(in)}, make([][]*period, len(in.Days))
		for _, d := range in.Months[k].Days {
			day := &in.Days[d]
			for _, source := range day.Periods {
				none := func() milp.Var { return m.Continuous("", 0, 0) }
				p := &period{Trades: model.Trades{Charge: none(), Discharge: none(), Intake: none()}, follower: source.Alone.In(m.Units)}
				m.addFollower(p, day.Weight*day.Hours/m.hours)
				days[d] = append(days[d], p)
			}
		}
		m.addPeaks(k, days)
		m.Minimize(m.objective...)
		problem, err := m.Problem()
		if err != nil {
			return fmt.Errorf("writing the stand-alone LP: %w", err)
		}
		r, err := hess.Solve(ctx, problem, hess.Settings{})
		switch {
		case err != nil:
			return err
		case r.Status == milp.Infeasible:
			return model.ErrNoAnswer
		case r.Status != milp.Optimal && deadline.Passed(ctx):
			return deadline.Err(ctx)
		case r.Status != milp.Optimal:
			return fmt.Errorf("the stand-alone LP ended %v", r.Status)
		}
		for _, d := range in.Months[k].Days {
			for _, p := range days[d] {
				x := m.eachKW(problem, r.X, p.flows)
				p.follower.NetTrades(x)
				flows[d] = append(flows[d], x)
			}
		}
		return nil
	})
	return flows, err
}
