package report

import (
	"github.com/hess-solver/hess/hessmodel"
	"github.com/hess-solver/hess/hessmodel/report/internal/chart"
	"github.com/hess-solver/hess/hessmodel/report/internal/page"
	"github.com/hess-solver/hess/internal/words"
)

// cashFlow appends the operator's money over the project's years.
func (v moneyFormat) cashFlow(b *page.Body, operator *hessmodel.OperatorResult) {
	flow := operator.CashFlow
	last := len(flow.Years) - 1
	rate := "at a discount rate of " + words.Amount(100*flow.DiscountRate) + "%"
	payback := page.Tile{Label: "Discounted payback", Value: words.None, Detail: "not within " + words.Plural(last, "year")}
	if flow.DiscountedPaybackYears != nil {
		payback = page.Tile{Label: payback.Label, Value: years(*flow.DiscountedPaybackYears), Unit: "years", Detail: rate}
	}
	tiles := []page.Tile{
		v.tile("Net present value", flow.NetPresentValue, "over "+words.Plural(last, "year")+", "+rate),
		{Label: "Internal rate of return", Value: words.Percent(orNaN(flow.InternalRateOfReturn)), Detail: "in today's prices, before tax"},
		payback,
	}
	if h := operator.Hydrogen; h != nil && h.CostPerKg != nil {
		tiles = append(tiles, page.Tile{Label: "Cost of hydrogen", Value: words.Number(*h.CostPerKg, 2), Unit: v.currency + " per kg",
			Detail: "capital, upkeep and power; " + words.Quantity(h.Kg, "kg") + " " + v.span()})
	}
	b.Tiles(tiles...)

	plain, discounted := chart.Line{Symbol: cumulativeSymbol, Dotted: last <= mostDottedYears}, chart.Line{Symbol: discountedSymbol}
	t := &page.Table{Head: []string{"Year", "Investment", "Margin", "Upkeep", "Book value", "Net", "Added up", "Discounted, added up"}}
	var extent chart.Range
	for _, y := range flow.Years {
		plain.Points = append(plain.Points, chart.Point{X: float64(y.Year), Y: y.Cumulative})
		discounted.Points = append(discounted.Points, chart.Point{X: float64(y.Year), Y: y.CumulativeDiscounted})
		extent.Add(y.Cumulative, y.CumulativeDiscounted)
		t.Add(words.Count(y.Year), v.figure(-y.Investment), v.figure(y.Margin), v.figure(-y.Upkeep), v.figure(y.BookValue),
			v.figure(y.Net), v.figure(y.Cumulative), v.figure(y.CumulativeDiscounted))
	}
	marks := []chart.Mark{plain}
	if flow.DiscountRate > 0 {
		marks = append(marks, discounted)
	}
	const title = "The operator's cumulative cash flow"
	b.Gallery(single(title, &chart.Chart{
		Label: title, X: chart.Range{Max: float64(last)}.Axis("year"), Y: extent.UnitAxis("", v.currency), Height: curveHeight, Marks: marks,
	}))
	b.Note("Every year earns the planned year's margin, after settlement. Each device is bought again at the end of its life, " +
		"and the last year is credited with what is left of their book value.")
	b.Fold("The cash flow by year, "+v.currency, false).Table(t)
}

const mostDottedYears = 40
