package report

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/hess-solver/hess/hessmodel"
	"github.com/hess-solver/hess/internal/words"
)

// contract states the case's rules in words.
func (s inputs) contract() []string {
	export := "cannot export to the grid"
	if slices.ContainsFunc(s.under("microgrids."), func(k hessmodel.KeyValue) bool { return strings.HasSuffix(k.Key, ".export_max_kw") && k.Value != "0" }) {
		export = "may export to the grid up to their limits"
	}
	rules := []string{"The operator chooses the station's sizes and schedule to earn the most. " +
		"The microgrids, as one group, meet their demand at the least cost. They " + export + "."}
	if s.joint() {
		rules[0] = "The station's sizes and every party's schedule are chosen together, to pay the outside world the least. " +
			"The microgrids " + export + ", and buy from the market whatever hydrogen the station does not deliver."
	} else if s.Varied == "planning" {
		rules[0] = "The kind of planning is varied in this study. The microgrids " + export + "."
	}
	if s.value("service") == string(hessmodel.NoStation) {
		rules = []string{"There is no station. The microgrids meet their demand at the least cost. They may curtail wind and sun, and " + export + "."}
	} else {
		rules = append(rules, s.terms()...)
	}
	if s.joint() && s.value("typical_days") == "all" {
		return append(rules, "Prices are fixed, and the whole year's demand and weather are known in advance.")
	}
	return append(rules, "Prices are fixed, and each day's demand and weather are known in advance.")
}

func (s inputs) joint() bool { return s.value("planning") == string(hessmodel.Joint) }

func (s inputs) terms() []string {
	var rules []string
	share, err := strconv.ParseFloat(s.value("operator_share"), 64)
	switch trades := hessmodel.Trades(s.value("trades")); {
	case s.joint() && err == nil:
		rules = append(rules, fmt.Sprintf("The operator keeps %s%% of the gain, unless the group's promised saving takes more.", words.Amount(100*share)))
	case s.joint():
	case trades == hessmodel.Contracted:
		rules = append(rules, "Trades are contracted: the microgrids must follow the station's schedule.")
	case trades == hessmodel.Voluntary:
		rules = append(rules, "Trades are voluntary: the operator may schedule only what the microgrids would choose to take.")
	}
	switch hessmodel.Curtailment(s.value("curtailment")) {
	case hessmodel.CurtailmentAllowed:
		rules = append(rules, "The microgrids may curtail wind and sun.")
	case hessmodel.CurtailmentForbidden:
		rules = append(rules, "With a station, the microgrids may not curtail wind or sun. On their own they may.")
	}
	each := " No such promise is made to each microgrid."
	if sharing := hessmodel.Sharing(s.value("sharing")); sharing == hessmodel.SharingEqual || sharing == hessmodel.SharingShapley {
		each = " Settlement gives each microgrid its share of that."
	}
	switch floor, err := strconv.ParseFloat(s.value("min_saving"), 64); {
	case s.value("min_saving") == "":
	case err != nil:
		rules = append(rules, "The microgrids are promised no saving, and may end up worse off.")
	case floor < 0:
		rules = append(rules, fmt.Sprintf("The group may pay up to %s%% more than it would on its own.", words.Amount(-100*floor)))
	case floor == 0:
		rules = append(rules, "The group must pay no more than it would on its own."+each)
	default:
		rules = append(rules, fmt.Sprintf("The group must save at least %s%% of what it would pay on its own.%s", words.Amount(100*floor), each))
	}
	switch rate, err := strconv.ParseFloat(s.value("discount_rate"), 64); {
	case err != nil:
	case rate == 0:
		rules = append(rules, "Investments are written off evenly over their life, with no discounting.")
	default:
		rules = append(rules, fmt.Sprintf("Investments are charged as annuities over their life, at a discount rate of %s%%.", words.Amount(100*rate)))
	}
	return rules
}
