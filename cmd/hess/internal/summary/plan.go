// Package summary words the planner's results for a terminal, on one screen where it can.
package summary

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/hess-solver/hess/cmd/hess/internal/terminal"
	"github.com/hess-solver/hess/hessmodel"
	"github.com/hess-solver/hess/internal/words"
)

// listedMicrogrids keeps a plan on one screen.
const listedMicrogrids = 6

// Plan returns the summary of a plan, or says why there is none.
func Plan(p *hessmodel.Plan) string {
	var page page
	page.title(p.Name)
	page.line("%s: %s (%s).", serviceName(p.Service)+manner(p), ending(p), duration(p.Seconds))
	page.causes(p)
	if p.Operator == nil {
		return page.String()
	}
	days := 0.0
	for _, day := range p.Days {
		days += day.Weight
	}
	unit := moneyUnit(p.Currency, days)
	if p.Service == hessmodel.NoStation {
		page.alone(p.Microgrids, unit)
	} else {
		page.profit(p, unit)
		page.openGap(p, unit)
		page.devices(p)
		page.returns(p, unit)
		page.settlement(p, unit)
	}
	page.renewables(p.Microgrids)
	return page.String()
}

// manner completes the name of a service.
func manner(p *hessmodel.Plan) string {
	if p.Planning == hessmodel.Joint && p.Service != hessmodel.NoStation {
		return ", planned jointly"
	}
	return ""
}

func (page *page) profit(p *hessmodel.Plan, unit string) {
	page.line("")
	if p.Gain == nil || p.GainBound == nil {
		page.line("Operator's profit: %s %s; no plan beats %s.", terminal.Amount(p.Operator.Profit), unit, terminal.Amount(p.Operator.ProfitBound))
		page.durations("", p)
		return
	}
	page.line("Gain of all parties: %s %s; no plan beats %s.", terminal.Amount(*p.Gain), unit, terminal.Amount(*p.GainBound))
	verb, amount := "paying", -p.Operator.Payment
	if amount < 0 {
		verb, amount = "receiving", -amount
	}
	page.line("Operator's profit: %s, after %s %s in settlement.", terminal.Amount(p.Operator.Profit), verb, terminal.Amount(amount))
}

// manyDays is where the number of days, more than anything else, makes a leader's search slow.
const manyDays = 40

// openGap says what a search that was stopped may have left, and how to get a proof.
func (page *page) openGap(p *hessmodel.Plan, unit string) {
	worth, relative := p.Operator.ProfitBound-p.Operator.Profit, p.Operator.Gap
	if p.Gain != nil && p.GainBound != nil {
		if worth = *p.GainBound - *p.Gain; *p.Gain != 0 {
			relative = max(relative, worth/math.Abs(*p.Gain))
		}
	}
	if p.Status == hessmodel.Optimal || worth <= 0 || relative <= 0 {
		return
	}
	remedy := "A longer --time-limit"
	if p.Status == hessmodel.Interrupted {
		remedy = "A run to the end"
	}
	switch {
	case p.Method == hessmodel.KKT:
		remedy += ", or --method cells,"
	case len(p.Days) > manyDays:
		remedy += ", or fewer typical_days,"
	}
	page.line("The open gap could be worth up to %s %s. %s may close it; --gap %s accepts a plan this close.",
		terminal.Amount(worth), unit, remedy, roundedUp(relative))
}

// roundedUp writes a positive number with two significant digits, and no less than it is.
func roundedUp(v float64) string {
	decimals := max(1-int(math.Floor(math.Log10(v))), 0)
	scale := math.Pow10(decimals)
	return strconv.FormatFloat(math.Ceil(v*scale)/scale, 'f', decimals, 64)
}

// ending says how far the search got.
func ending(p *hessmodel.Plan) string {
	switch {
	case p.Status == hessmodel.Infeasible:
		return "infeasible"
	case p.Operator == nil && p.Status == hessmodel.Interrupted:
		return "interrupted before any plan"
	case p.Operator == nil:
		return "no plan within the time limit"
	case p.Status == hessmodel.Optimal:
		return "optimal, proven to a gap of " + gap(p.Operator.Gap)
	case p.Status == hessmodel.Interrupted:
		return "interrupted; the best plan so far has a gap of " + gap(p.Operator.Gap)
	}
	return "the best plan at the time limit, with a gap of " + gap(p.Operator.Gap)
}

func (page *page) causes(p *hessmodel.Plan) {
	for _, cause := range p.Causes {
		page.line("  - %s", cause)
	}
}

func (page *page) devices(p *hessmodel.Plan) {
	if p.Capacity.BatteryKW == 0 && p.Capacity.ElectrolyserKW == 0 {
		page.line("The plan builds neither a battery nor an electrolyser.")
		return
	}
	sizes := map[string]string{
		"battery":      terminal.Amount(p.Capacity.BatteryKW) + " kW / " + terminal.Amount(p.Capacity.BatteryKWh) + " kWh",
		"electrolyser": terminal.Amount(p.Capacity.ElectrolyserKW) + " kW",
		"tank":         terminal.Amount(p.Capacity.TankKWh) + " kWh",
	}
	var table terminal.Table
	table.Row("Station", "size", "investment, "+p.Currency, "payback, years")
	for _, d := range p.Operator.Devices {
		if p.Service == hessmodel.Hybrid || d.Name == "battery" {
			table.Row("  "+d.Name, sizes[d.Name], terminal.Amount(d.Investment), devicePayback(p, d))
		}
	}
	table.Row("  in all", "", terminal.Amount(p.Operator.Investment), payback(p.Operator.PaybackYears, p.Operator.Investment))
	page.table(&table)
	if p.Planning == hessmodel.Joint {
		page.line("Each device's payback is at the posted prices, and the total after settlement.")
	}
}

// alone shows the microgrids' costs without a station.
func (page *page) alone(group *hessmodel.GroupResult, unit string) {
	var table terminal.Table
	table.Row("Microgrids, "+unit, "cost")
	for _, m := range group.Each[:min(len(group.Each), listedMicrogrids)] {
		table.Row("  "+m.Name, terminal.Amount(m.Cost))
	}
	if more := len(group.Each) - listedMicrogrids; more > 0 {
		table.Row(fmt.Sprintf("  %d more", more))
	}
	if len(group.Each) > 1 {
		table.Row("  together", terminal.Amount(group.Cost))
	}
	page.table(&table)
}

func (page *page) renewables(group *hessmodel.GroupResult) {
	page.line("")
	if group.Absorption == nil {
		page.line("There is no wind or sun to absorb.")
	} else {
		page.line("Wind and sun: absorption %s, penetration %s of the electric load.", share(group.Absorption), share(group.Penetration))
	}
}

// Search returns one line on the state of a search.
func Search(p hessmodel.Progress) string {
	parts := []string{fmt.Sprintf("%.0f s", p.Elapsed.Seconds()), "no plan yet"}
	switch p.Task {
	case hessmodel.ValuingCoalitions:
		return fmt.Sprintf("%s  Shapley values: %s of %s", parts[0], count(p.Done), words.Plural(p.Total, "coalition"))
	case hessmodel.SolvingJointly:
		if math.IsInf(p.Profit, 0) {
			return parts[0] + "  solving the joint plan"
		}
	case hessmodel.Searching:
	}
	if !math.IsInf(p.Profit, 0) {
		parts[1] = "profit " + terminal.Amount(p.Profit)
	}
	if !math.IsInf(p.Bound, 0) {
		parts = append(parts, "bound "+terminal.Amount(p.Bound))
	}
	if !math.IsInf(p.Gap, 0) {
		parts = append(parts, "gap "+gap(p.Gap))
	}
	return strings.Join(append(parts, words.Plural(p.Nodes, "node")), "  ")
}

// Verdict returns the summary of a plan's verification.
func Verdict(p *hessmodel.Plan, faults []string) string {
	const listed = 20
	var page page
	if len(faults) == 0 {
		checked, unchecked := "It meets every constraint, the microgrids have no cheaper answer, and its figures add up.", "Its bound is"
		if p.Planning == hessmodel.Joint {
			checked = "It meets every constraint, and its gain, its settlement and its other figures add up."
		}
		if p.Shapley != nil {
			unchecked = "Its bound and its Shapley values are"
		}
		page.line("The plan is valid. %s", checked)
		page.line("%s not checked: only planning again can do that.", unchecked)
		return page.String()
	}
	page.line("The plan is not valid for this case. Faults found: %s.", count(len(faults)))
	for _, fault := range faults[:min(listed, len(faults))] {
		page.line("  - %s", fault)
	}
	if len(faults) > listed {
		page.line("  and %s more, which --json lists.", count(len(faults)-listed))
	}
	return page.String()
}
