// Package dispatch draws a plan's schedule: the station's flows and levels, and each microgrid's balances.
package dispatch

import (
	"github.com/hess-solver/hess/hessmodel"
	"github.com/hess-solver/hess/hessmodel/profile"
)

// Site is one microgrid in one period: its flows in the plan, and its series in the case. All are in kW.
type Site struct {
	hessmodel.Flows
	Load, Cool, Heat, PV, Wind float64
}

// Matches reports whether the plan has the case's days, periods and microgrids, as [SiteAt] needs.
func Matches(c *hessmodel.Case, p *hessmodel.Plan) bool {
	if c == nil || len(c.Days) != len(p.Days) {
		return false
	}
	for d, day := range p.Days {
		if len(day.Periods) == 0 || len(day.Periods) != c.Days[d].Periods() {
			return false
		}
		for _, period := range day.Periods {
			if len(period.Microgrids) != len(c.Microgrids) || len(period.Microgrids) != len(c.Days[d].Microgrids) {
				return false
			}
		}
	}
	return true
}

// SiteAt returns microgrid g in period t of day d.
func SiteAt(c *hessmodel.Case, p *hessmodel.Plan, d, t, g int) Site {
	return site(&c.Days[d].Microgrids[g], t, c.RenewableScale, p.Days[d].Periods[t].Microgrids[g])
}

func site(series *profile.Microgrid, t int, renewableScale float64, flows hessmodel.Flows) Site {
	at := func(values []float64) float64 {
		if t < len(values) {
			return values[t]
		}
		return 0
	}
	return Site{
		Flows: flows, Load: at(series.Load), Cool: at(series.Cool), Heat: at(series.Heat),
		PV: renewableScale * at(series.PV), Wind: renewableScale * at(series.Wind),
	}
}
