package report

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/hess-solver/hess/hessmodel"
	"github.com/hess-solver/hess/hessmodel/report/internal/page"
	"github.com/hess-solver/hess/hessmodel/study"
	"github.com/hess-solver/hess/internal/words"
)

// This file describes the deal: who pays whom, and on what terms.

// settledCost also holds for a plan that was saved before there was settlement.
func settledCost(m hessmodel.MicrogridResult) float64 { return m.Cost - m.Payment }

func settledSaving(m hessmodel.MicrogridResult) float64 {
	if m.Payment == 0 {
		return orNaN(m.Saving)
	}
	return orNaN(m.SettledSaving)
}

// parties appends what each party pays, gets and saves.
func (v moneyFormat) parties(b *page.Body, p *hessmodel.Plan) {
	t := &page.Table{Head: []string{v.unit(), "Pays on its own", "Pays as traded", "Gets in settlement", "Pays in the end", "Saves", "Saving"}}
	add := func(party string, alone, settled, payment, saving float64) *page.Row {
		if alone <= 0 {
			saving = math.NaN()
		}
		return t.Add(party, v.figure(alone), v.figure(settled+payment), v.figure(payment), v.figure(settled), v.figure(alone-settled), words.Percent(saving))
	}
	group, operator := p.Microgrids, p.Operator
	for _, m := range group.Each {
		add(words.Name(m.Name), m.StandaloneCost, settledCost(m), m.Payment, settledSaving(m))
	}
	if len(group.Each) > 1 {
		add("The microgrids", group.StandaloneCost, group.Cost, group.Terms.Settlement, orNaN(group.Saving)).Total = true
	}
	add("The operator", 0, -operator.Profit, operator.Payment, 0)
	outside := group.Cost - operator.Profit
	add("All parties", group.StandaloneCost, outside, 0, 1-outside/group.StandaloneCost).Total = true
	b.Table(t)
	b.Text(v.sharingRule(p))
	b.Text(v.losers(p))
	b.Text(refusal(p))
	b.Note("A sum below zero is one that goes the other way: what the operator saves is its profit, after capital and upkeep. " + tieNote(p))
}

func (v moneyFormat) sharingRule(p *hessmodel.Plan) string {
	var rule []string
	if p.Planning == hessmodel.Joint {
		rule = append(rule, fmt.Sprintf("The posted prices only move money among the parties, so a yearly payment brings the operator to its agreed part of the gain of %s.",
			v.income(gain(p))))
	}
	switch {
	case len(p.Microgrids.Each) == 1:
	case p.Sharing == hessmodel.SharingEqual:
		rule = append(rule, "The microgrids divide their saving by what each would pay on its own, so all save the same percentage.")
	case p.Sharing == hessmodel.SharingShapley:
		rule = append(rule, "The microgrids divide their saving by their Shapley values: what each adds to the gain, on average over the orders in which they could have joined.")
		rule = append(rule, shapleyMethod(p)...)
	case p.Planning == hessmodel.Joint:
		rule = append(rule, "Each microgrid keeps its cost as traded, and bears that payment in proportion to what it would pay on its own.")
	default:
		rule = append(rule, "There is no settlement: each microgrid keeps its cost as traded.")
	}
	return strings.Join(rule, " ")
}

func shapleyMethod(p *hessmodel.Plan) (sentences []string) {
	var shares []string
	for _, m := range p.Microgrids.Each {
		share := words.Name(m.Name) + " " + words.Percent(orNaN(m.Share))
		if m.ShareError != nil {
			share += " ± " + words.Percent(*m.ShareError)
		}
		shares = append(shares, share)
	}
	sentences = append(sentences, "The shares are "+words.Few(shares, listed)+".")
	if s := p.Shapley; s != nil && s.Orders > 0 {
		sentences = append(sentences, fmt.Sprintf("They are sampled from %s, and given with their standard errors.", words.Plural(s.Orders, "order")))
	}
	if s := p.Shapley; s != nil && s.TypicalDays > 0 {
		sentences = append(sentences, fmt.Sprintf("The coalitions are valued on %s, not on the whole calendar.", words.Plural(s.TypicalDays, "typical day")))
	}
	return sentences
}

// losers names the microgrids that the trades alone leave worse off. It is empty if there are none.
func (v moneyFormat) losers(p *hessmodel.Plan) string {
	var names []string
	for _, m := range p.Microgrids.Each {
		if loss := m.Cost - m.StandaloneCost; loss > 0 && v.figure(loss) != v.figure(0) {
			names = append(names, words.Name(m.Name)+" loses "+v.money(loss))
		}
	}
	if names == nil {
		return ""
	}
	return "Before settlement, " + words.Few(names, listed) + " " + v.span() + " against being on its own."
}

// refusal says how much of a leader's trade is forced. It is empty for any other plan.
func refusal(p *hessmodel.Plan) string {
	switch r := p.Microgrids.Refusal; {
	case r == nil || r.Share == nil:
		return ""
	case r.RefusedKWh == 0:
		return "The microgrids would refuse none of the energy that the station trades with them."
	default:
		return fmt.Sprintf("The microgrids would refuse %s of the energy that the station trades with them if they could: %s of %s.",
			words.Percent(*r.Share), words.Quantity(r.RefusedKWh, "kWh"), words.Quantity(r.TradedKWh, "kWh"))
	}
}

// durations says what a leader's plan is proven for under hours: auto. It is empty for any other plan.
func durations(p *hessmodel.Plan) string {
	if p.Durations == nil {
		return ""
	}
	var parts []string
	if hours := p.Durations.BatteryHours; hours != nil {
		parts = append(parts, words.Significant(*hours, 3)+" hours of battery")
	}
	if hours := p.Durations.TankHours; hours != nil {
		parts = append(parts, words.Significant(*hours, 3)+" hours of tank")
	}
	return "The plan is proven for " + words.List(parts) + ". Durations are taken from the joint plan, or from the paper for a device that it does not build."
}

// planning appends a comparison's joint plans beside its leader's.
func (v moneyFormat) planning(b *page.Body, r *study.Comparison) {
	leader, joint := r.ByPlanning()
	for _, price := range r.Leading {
		b.Text(fmt.Sprintf("Under the %s service all parties together gain %s with the operator leading, and %s with a joint plan. "+
			"The difference, %s, is the price of leading.", price.Service, v.income(price.LeaderGain), v.money(price.JointGain), v.money(price.Amount)))
	}
	t := newSideBySide("", leader[0], joint[0], leader[1], joint[1])
	t.Head = []string{"", "Electric, leader", "Electric, joint", "Hybrid, leader", "Hybrid, joint"}
	t.text("Result", outcome)
	t.row("Operator's profit, "+v.unit(), profit, v.figure)
	t.row("Microgrids' saving, "+v.unit(), func(p *hessmodel.Plan) float64 { return standaloneCost(p) - cost(p) }, v.figure)
	t.row("Gain of all parties, "+v.unit(), gain, v.figure).Total = true
	t.row("Investment, "+v.currency, investment, v.figure)
	t.row("Battery, kW", batteryKW, words.Amount)
	t.row("Battery, kWh", batteryKWh, words.Amount)
	t.row("Electrolyser, kW", electrolyserKW, words.Amount)
	t.row("Tank, kWh", tankKWh, words.Amount)
	t.row("Wind and sun used", absorption, words.Percent)
	b.Table(t.Table)
	for _, p := range slices.DeleteFunc(slices.Clone(r.Alternatives), solved) {
		b.Note(strings.Join(append([]string{fmt.Sprintf("The %s service has no %s plan: %s.", p.Service, p.Planning, whyNoPlan(p))}, p.Causes...), " "))
	}
}
