package hessmodel

import (
	"encoding/json"
	"math"
	"strings"
	"testing"
)

func TestVerifyRejectsTampering(t *testing.T) {
	c := loadExample(t, "small/saving")
	saved, err := json.Marshal(mustSolve(t, c, Settings{}))
	if err != nil {
		t.Fatal(err)
	}
	for want, tamper := range map[string]func(p *Plan){
		"":                    func(*Plan) {},
		"operator.profit is":  func(p *Plan) { p.Operator.Profit += 100 },
		"profit_bound":        func(p *Plan) { p.Operator.ProfitBound = p.Operator.Profit - 1 },
		"operator.gap":        func(p *Plan) { p.Operator.ProfitBound *= 2 },
		"terms.trucking":      func(p *Plan) { p.Operator.Terms.Trucking = 0 },
		"payback_years":       func(p *Plan) { p.Operator.PaybackYears = nil },
		"mg2's cost":          func(p *Plan) { p.Microgrids.Each[1].Cost *= 0.9 },
		"absorption":          func(p *Plan) { p.Microgrids.Absorption = new(0.5) },
		"battery_kwh":         func(p *Plan) { p.Capacity.BatteryKWh++ },
		"by its balance":      func(p *Plan) { p.Days[0].Periods[2].TankLevel++ },
		"lesser of charge":    func(p *Plan) { p.Days[0].Periods[0].Charge++; p.Days[0].Periods[0].Discharge++ },
		"market_sale":         func(p *Plan) { p.Days[0].Periods[0].MarketSale = 49 },
		"mg1's power balance": func(p *Plan) { p.Days[0].Periods[1].Microgrids[0].Grid++ },
		"mg1's turbine is":    func(p *Plan) { p.Days[0].Periods[1].Microgrids[0].Turbine = math.NaN() },
		"mg2's hydrogen":      func(p *Plan) { p.Days[0].Periods[1].Microgrids[1].Hydrogen = 0 },
		"with 5 periods":      func(p *Plan) { p.Days[0].Periods = p.Days[0].Periods[1:] },
		"not the case's":      func(p *Plan) { p.Days[0].Periods[3].Microgrids = nil },
		"the weight":          func(p *Plan) { p.Days[0].Weight++ },
		"lacks":               func(p *Plan) { p.Capacity = nil },
		"schema":              func(p *Plan) { p.Schema++ },
		"electrolyser_kw":     func(p *Plan) { p.Service = Electric },
		// Every balance still holds here, but the microgrid pays for power that it then spills.
		"best answer": func(p *Plan) {
			p.Days[0].Periods[2].Microgrids[0].Grid += 10
			p.Days[0].Periods[2].Microgrids[0].Curtailed += 10
		},
	} {
		var plan Plan
		if err := json.Unmarshal(saved, &plan); err != nil {
			t.Fatal(err)
		}
		tamper(&plan)
		faults, err := Verify(t.Context(), c, &plan)
		if all := strings.Join(faults, "\n"); err != nil || !strings.Contains(all, want) || (want == "") != (len(faults) == 0) {
			t.Errorf("want a fault with %q, got %q and the error %v", want, faults, err)
		}
	}
}

func TestVerifyHoldsAPlanToTheContract(t *testing.T) {
	plan := mustSolve(t, loadExample(t, "small/saving"), Settings{})
	for set, want := range map[string]string{"min_saving=0.2": "min_saving", "trades=voluntary": "best answer"} {
		faults, err := Verify(t.Context(), loadExample(t, "small/saving", set), plan)
		if err != nil || !strings.Contains(strings.Join(faults, "\n"), want) {
			t.Errorf("%s: want a fault with %q, got %q and the error %v", set, want, faults, err)
		}
	}
}
