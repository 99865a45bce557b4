package hessmodel_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hess-solver/hess/hessmodel"
	"github.com/hess-solver/hess/hessmodel/profile"
)

// A case can be built in memory. This one is synthetic: a site with more wind at night than it can use.
func ExampleSolve() {
	c := hessmodel.NewCase()
	c.Service, c.MinSaving = hessmodel.Electric, new(0.05)
	c.Microgrids = []hessmodel.Microgrid{hessmodel.NewMicrogrid("farm")}
	c.Days = []profile.Day{{
		Name: "every day", Weight: 365,
		Microgrids: []profile.Microgrid{{
			Load: []float64{400, 400, 900, 900, 900, 500},
			Wind: []float64{900, 800, 200, 100, 100, 600},
		}},
	}}
	plan, err := hessmodel.Solve(context.Background(), c, hessmodel.Settings{Gap: 1e-6})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%s: a battery of %.0f kW earns %.0f %s a year\n", plan.Status, plan.Capacity.BatteryKW, plan.Operator.Profit, plan.Currency)
	// Output: optimal: a battery of 1579 kW earns 393645 CNY a year
}
