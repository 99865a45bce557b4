package diagnose

// An elastic LP for each period: every balance gets slacks s ≥ 0 with A·x ± s = b, so that it is always feasible.
// The slacks are minimised lexicographically, rank by rank, and those that stay positive are the faults.

import (
	"context"
	"fmt"
	"slices"

	"github.com/hess-solver/hess/hessmodel/internal/model"
)

// imbalance is a way in which one of a microgrid's balances can fail.
type imbalance struct {
	kind    kind
	balance model.Balance
	sign    float64 // of its slack
}

// imbalanceRanks lists them from the least natural to the most. One fault can be told in several ways: a
// grid link that is too weak is a lack of power, or of the cooling that the power would have made. So each
// rank is made as small as it can be, with the later ones still free.
func imbalanceRanks() [][]imbalance {
	return [][]imbalance{
		{{heatExcess, model.Heat, -1}, {coolingExcess, model.Cooling, -1}},
		// That row counts heat that is used as positive, so its signs are the other way round.
		{{wasteHeatShortage, model.WasteHeat, -1}},
		{{wasteHeatExcess, model.WasteHeat, 1}},
		{{powerExcess, model.Power, -1}},
		{{heatShortage, model.Heat, 1}, {coolingShortage, model.Cooling, 1}},
		{{powerShortage, model.Power, 1}},
	}
}

func (c *Case) imbalances(ctx context.Context) ([]string, error) {
	return summarisePartial(c.eachPeriod(func(d, t int) ([]finding, error) {
		alone := c.Days[d].Periods[t].Alone
		x, err := leastImbalances(ctx, alone.In(c.Units))
		if err != nil {
			return nil, err
		}
		var findings []finding
		slacks := x[len(alone.Payoff):]
		for i, way := range slices.Concat(imbalanceRanks()...) {
			for g := range c.Microgrids {
				if size := slacks[i*len(c.Microgrids)+g]; size > periodNoise {
					at := site{Follower: alone, g: g, turbine: x[model.Turbine.Column(g)] * c.Units.Power}
					findings = append(findings, c.imbalance(way.kind, at, c.period(d, t), size*c.Units.Power))
				}
			}
		}
		return findings, nil
	}))
}

// leastImbalances returns the flows, and after them the slack of each imbalance for each microgrid.
func leastImbalances(ctx context.Context, f *model.Follower) ([]float64, error) {
	var slacks []slack
	for _, way := range slices.Concat(imbalanceRanks()...) {
		for g := range f.Microgrids() {
			slacks = append(slacks, slack{way.balance.Row(g), way.sign})
		}
	}
	s, err := withSlacks(f, slacks)
	if err != nil {
		return nil, err
	}
	first := len(f.Payoff)
	for _, rank := range imbalanceRanks() {
		end := first + len(rank)*f.Microgrids()
		for j := first; j < end; j++ {
			s.SetCost(j, 1)
		}
		if err := optimise(ctx, s); err != nil {
			return nil, err
		}
		// The costs stay, so the margin for rounding is not used up by the next rank for nothing.
		for i, least := range slices.Clone(s.X()[first:end]) {
			s.SetColBounds(first+i, 0, max(least, 0)*(1+periodNoise))
		}
		first = end
	}
	if err := optimise(ctx, s); err != nil {
		return nil, err
	}
	return s.X(), nil
}

// site is one microgrid in a period's problem, in kW.
type site struct {
	*model.Follower
	g       int
	turbine float64 // what it gives where the faults are least
}

func (s site) lower(f model.Flow) float64 { return s.At(s.LP.ColLower, f, s.g) }
func (s site) upper(f model.Flow) float64 { return s.At(s.LP.ColUpper, f, s.g) }

func (s site) demand(b model.Balance) float64 {
	demand := s.LP.RowLower[b.Row(s.g)]
	if b == model.Power {
		demand += s.upper(model.Curtailed) // the row holds the load less wind and sun, all of which may be curtailed
	}
	return demand
}

// heldBack explains a turbine that is below its limit while power is short.
func (s site) heldBack(noise float64) string {
	switch {
	case s.turbine >= s.upper(model.Turbine)-noise:
		return ""
	case s.turbine <= noise:
		return " Its turbine cannot run then, since nothing can use its waste heat."
	}
	return fmt.Sprintf(" Its turbine can give only %s then, since all its waste heat must be used.", kW(s.turbine))
}

func (c *Case) imbalance(k kind, s site, place string, size float64) finding {
	f := finding{subject: subject{k, s.g}, place: place, size: size}
	say := func(format string, args ...any) { f.text = c.microgrid(s.g) + " " + fmt.Sprintf(format, args...) }
	short := func(b model.Balance) {
		say("cannot meet its %s demand on %s: it is %s short, of %s.", b, place, kW(size), kW(s.demand(b)))
	}
	excess := func(b model.Balance) {
		say("has too much %s on %s: its minimum loads give %s more than its demand of %s.", b, place, kW(size), kW(s.demand(b)))
	}
	switch k {
	case heatExcess:
		excess(model.Heat)
		f.advice = "Lower its boiler.min_kw or exchanger.min_kw."
	case coolingExcess:
		excess(model.Cooling)
		f.advice = "Lower its electric_chiller.min_kw or absorption_chiller.min_kw."
	case powerExcess:
		export := "it cannot export"
		f.advice = "Lower its turbine.min_kw, or the min_kw of a device that runs on the turbine's waste heat."
		if most := s.upper(model.Export); most > 0 {
			export, f.advice = "it may export only "+kW(most), f.advice+" Or raise its export_max_kw."
		}
		say("has too much power on %s: its minimum loads give %s more than it can use, and %s.", place, kW(size), export)
	case wasteHeatExcess:
		say("has too much waste heat on %s: at its minimum load of %s, the turbine gives %s more than heating and cooling can use.",
			place, kW(s.lower(model.Turbine)), kW(size))
		f.advice = "Lower its turbine.min_kw."
	case wasteHeatShortage:
		say("has too little waste heat on %s: the minimum loads of its exchanger and absorption chiller need %s more than the turbine can give.",
			place, kW(size))
		f.advice = "Lower its exchanger.min_kw or absorption_chiller.min_kw."
	case heatShortage:
		short(model.Heat)
		f.advice = "Raise its boiler.max_kw, or check the series."
	case coolingShortage:
		short(model.Cooling)
		f.advice = "Raise its electric_chiller.max_kw, or check the series."
	default:
		short(model.Power)
		f.advice = "Raise its grid_max_kw, or check the series."
		f.text += s.heldBack(periodNoise * c.Units.Power)
	}
	return f
}
