package dispatch

import (
	"fmt"
	"slices"

	"github.com/hess-solver/hess/hessmodel/report/internal/chart"
	"github.com/hess-solver/hess/hessmodel/report/internal/ink"
	"github.com/hess-solver/hess/hessmodel/report/internal/page"
	"github.com/hess-solver/hess/internal/words"
)

type siteFlow struct {
	ink   chart.Ink
	value func(s *Site, g int) float64
}

// balance is a chart of what supplies a demand, and of what else the supply goes to.
type balance struct {
	title          string
	height         int
	supply, others []siteFlow
	demand         func(s *Site, g int) float64 // nil for the trades
}

func power() balance {
	trade := trades()
	return balance{
		title: "Power", height: tall, demand: func(s *Site, _ int) float64 { return s.Load },
		supply: append([]siteFlow{
			{ink.Wind, func(s *Site, _ int) float64 { return s.Wind }},
			{ink.Solar, func(s *Site, _ int) float64 { return s.PV }},
			{ink.Turbine, func(s *Site, _ int) float64 { return s.Turbine }},
			{ink.Grid, func(s *Site, _ int) float64 { return s.Grid }},
		}, trade.supply...),
		others: slices.Concat(
			[]siteFlow{{ink.ElectricChiller, func(s *Site, _ int) float64 { return s.ElectricChiller }}},
			trade.others,
			[]siteFlow{{ink.Curtailed, func(s *Site, _ int) float64 { return s.Curtailed }}},
		),
	}
}

func heat() balance {
	return balance{
		title: "Heat", height: medium, demand: func(s *Site, _ int) float64 { return s.Heat },
		supply: []siteFlow{
			{ink.Exchanger, func(s *Site, _ int) float64 { return s.Exchanger }},
			{ink.Boiler, func(s *Site, _ int) float64 { return s.Boiler }},
		},
	}
}

// cooling counts the electric chiller by the cooling that it gives, where a plan has the power that it draws.
func (dr Drawing) cooling() balance {
	return balance{
		title: "Cooling", height: medium, demand: func(s *Site, _ int) float64 { return s.Cool },
		supply: []siteFlow{
			{ink.AbsorptionChiller, func(s *Site, _ int) float64 { return s.AbsorptionChiller }},
			{ink.ElectricChiller, func(s *Site, g int) float64 {
				return s.ElectricChiller * dr.Case.Microgrids[g].ElectricChiller.COP
			}},
		},
	}
}

func trades() balance {
	return balance{
		title: "Trades of power with the station", height: medium,
		supply: []siteFlow{{ink.Buy, func(s *Site, _ int) float64 { return s.Buy }}},
		others: []siteFlow{
			{ink.Sell, func(s *Site, _ int) float64 { return s.Sell }},
			{ink.Electrolysis, func(s *Site, _ int) float64 { return s.SellToElectrolyser }},
		},
	}
}

// Microgrids appends the power balance of the group, and each microgrid's balances and trades.
func (dr Drawing) Microgrids(b *page.Body) {
	b.Text("Supply is drawn above zero, and the line is the demand. Power beyond the demand goes to the uses drawn below zero. " +
		"The days of one row share a scale.")
	count := len(dr.Case.Microgrids)
	cost := count * (hoursPerDay + dr.Case.Days[0].Periods()) / 2
	days := dr.heaviest(b, max(siteDays*hoursPerDay/cost, 1), "flows.csv")
	if count > 1 {
		addFolded(b, dr.balance(power(), "all microgrids", days, 0, count))
	}
	drawn, open := min(count, siteDays), count*len(days) <= openSiteDays || count == 1
	if !open {
		b.Heading("Each microgrid's balances and trades")
	}
	for g, m := range dr.Case.Microgrids[:drawn] {
		fold := b.Fold("Microgrid "+words.Name(m.Name), open)
		var galleries []*page.Gallery
		for _, kind := range []balance{power(), heat(), dr.cooling(), trades()} {
			galleries = append(galleries, dr.balance(kind, m.Name, days, g, g+1))
		}
		addFolded(fold, galleries...)
	}
	if drawn < count {
		b.Note(fmt.Sprintf("The other %s are in the table flows.csv.", words.Plural(count-drawn, "microgrid")))
	}
}

// balance draws the sums over the microgrids from first up to end. It returns nil if nothing flows.
func (dr Drawing) balance(kind balance, owner string, days []int, first, end int) *page.Gallery {
	g := dr.gallery(kind.title+", "+words.Name(owner), days)
	var extent chart.Range
	visible := false
	for i, d := range days {
		sum := func(flows ...siteFlow) []chart.Series { return dr.sums(flows, d, first, end) }
		stack := chart.Stack{Up: sum(kind.supply...), Down: sum(kind.others...)}
		visible = stack.Extend(&extent) || visible
		c := &chart.Chart{Label: g.Title + ", " + dr.Plan.Days[d].Name, X: chart.Hours(), Height: kind.height, Marks: []chart.Mark{stack}}
		if kind.demand != nil {
			c.Marks = append(c.Marks, chart.Steps{Series: sum(siteFlow{ink.Demand, kind.demand})[0], Halo: kind.others != nil})
		}
		g.Figures[i].Charts, g.Order = []*chart.Chart{c}, stack.Order()
	}
	if !visible {
		return nil
	}
	axis := extent.Axis("kW")
	if kind.height < tall {
		axis = axis.Thinned()
	}
	for _, f := range g.Figures {
		f.Charts[0].Y = axis
	}
	return g
}

func (dr Drawing) sums(flows []siteFlow, d, first, end int) []chart.Series {
	periods := len(dr.Plan.Days[d].Periods)
	series := make([]chart.Series, len(flows))
	for i, f := range flows {
		series[i] = chart.Series{Ink: f.ink, Values: make([]float64, periods)}
	}
	for t := range periods {
		for g := first; g < end; g++ {
			s := SiteAt(dr.Case, dr.Plan, d, t, g)
			for i, f := range flows {
				series[i].Values[t] += f.value(&s, g)
			}
		}
	}
	return series
}
