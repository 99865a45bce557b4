// Package ink gives everything that a report draws its one name and colour.
//
// Most colours are from Paul Tol's schemes for colour-blind readers. The tests simulate such vision, and
// check that colours which share a chart stay apart.
package ink

import "github.com/hess-solver/hess/hessmodel/report/internal/chart"

func fill(name, colour string) chart.Ink {
	return chart.Ink{Name: name, Colour: colour, Style: chart.Fill}
}
func line(name, colour string) chart.Ink {
	return chart.Ink{Name: name, Colour: colour, Style: chart.Solid}
}
func dash(name, colour string) chart.Ink {
	return chart.Ink{Name: name, Colour: colour, Style: chart.Dashed}
}
func dot(name, colour string) chart.Ink {
	return chart.Ink{Name: name, Colour: colour, Style: chart.Dot}
}

const (
	black  = "#1c2530"
	grey   = "#7a8591"
	blue   = "#1b5e9b"
	orange = "#e08a1e"
	red    = "#cc3311"
)

// The flows of power, heat, cooling and hydrogen.
var (
	Wind            = fill("Wind", "#88ccee")
	Solar           = fill("Solar", "#eed677")
	Turbine         = fill("Gas turbine", "#cc6677")
	Grid            = fill("Grid", "#3d3194")
	Buy             = fill("From the station", "#44aa99")
	Sell            = fill("To the station", "#0d6630")
	Electrolysis    = fill("To the electrolyser", "#aa4499")
	ElectricChiller = fill("Electric chiller", "#a5a529")
	Curtailed       = fill("Curtailed", "#dddddd")

	Boiler            = fill("Gas boiler", "#882255")
	Exchanger         = fill("Turbine's waste heat", "#ee8866")
	AbsorptionChiller = fill("Absorption chiller", "#0077bb")

	Delivered = fill("Hydrogen to the microgrids", "#002b55")
	Marketed  = fill("Hydrogen to the market", "#99ddff")

	// The battery's flows are the sums of the microgrids' trades, so they share their colours.
	Charge    = fill("Charging", Sell.Colour)
	Discharge = fill("Discharging", Buy.Colour)

	Demand = line("Demand", black)
	Level  = line("Level", black)
	Limit  = dash("Capacity when new", grey)
)

// Money that comes in, money that goes out, and what is left.
const (
	Income  = "#6699cc"
	Expense = orange
	Balance = "#1b3f66"
	Neutral = "#aab2bb"
)

// The curves of studies.
var (
	Profit       = line("Operator's profit", blue)
	Bound        = dash("Proven upper bound", grey)
	Cost         = line("With the station", orange)
	Alone        = dash("On their own", black)
	Saving       = line("Microgrids' saving", orange)
	Absorption   = line("Wind and sun used", "#3399bb")
	Investment   = line("Investment", black)
	Payback      = line("Payback", black)
	Battery      = line("Battery", Sell.Colour)
	Electrolyser = line("Electrolyser", Electrolysis.Colour)
	NoPlan       = dash("No plan here", red)

	DailyProfit = fill("Replayed profit", Income)
	DailySaving = fill("Replayed saving", orange)
	Replayed    = line("Replayed", blue)
	Planned     = dash("Planned", black)
	PlannedMean = dash("Planned mean", black)
	LeftOut     = dash("Day left out", red)

	ElectricStation = line("Electric service", Buy.Colour)
	HybridStation   = line("Hybrid service", Boiler.Colour)
	OrdinaryDay     = dot("Ordinary day", blue)
	ExtremeDay      = dot("Extreme day", orange)
)
