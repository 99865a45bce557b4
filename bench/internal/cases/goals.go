// Package cases holds the planning work that the benchmarks time.
package cases

import (
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/hess-solver/hess/hessmodel"
)

// Goal is a case, the gap to prove, and the speed that the project aims for on two cores.
type Goal struct {
	Name     string
	Set      []string // keys to override, as for --set
	Gap      float64
	Time     time.Duration // 0 for the default time limit
	MemoryMB float64       // 0 for no target
	// Another implementation, or an earlier release, found a plan that earns earned, and proved that none beats unbeaten.
	earned, unbeaten float64
}

// Boulder is the one case that is not among the examples.
const Boulder = "boulder"

// Goals lists the quickest first.
func Goals() []Goal {
	return []Goal{
		{Boulder, nil, 0.005, 2 * time.Second, 300, 3312090.81, 3313500.27},
		{"three-parks/electric-paper", nil, 0.001, 10 * time.Second, 0, 5969951.05, 5975918.63},
		{"three-parks/hybrid", nil, 0.01, time.Second, 300, 3489405.29, 3492894.66},
		{"three-parks/hybrid", nil, 0.001, time.Second, 300, 3489405.29, 3492894.66},
		{"scale/ten-grids", nil, 0.01, 0, 1000, 16763114.77, 16898120.86},
		{"scale/thirty-grids", nil, 0.01, 0, 1000, 41687978.59, 41722296.92},
		{"three-parks/hybrid-paper", nil, 0.01, 2 * time.Second, 0, 6758689, 6826269},
		{"three-parks/hybrid-paper", nil, 0.005, 20 * time.Second, 0, 6758689, 6826269},
		{"scale/forty-days", nil, 0.01, 0, 1000, 4236488.11, 4327933.23},
		{Boulder, []string{"typical_days=all"}, 0.01, 30 * time.Second, 1000, 5117760, 5176783},
	}
}

// Path returns the case file, given the top of the module and the folder of public data.
func (g Goal) Path(root, shared string) string {
	if g.Name == Boulder {
		return filepath.Join(shared, "cases", Boulder, "case.yaml")
	}
	return filepath.Join(root, "examples", filepath.FromSlash(g.Name)+".yaml")
}

// Percent returns the gap as a percentage.
func (g Goal) Percent() string { return fmt.Sprintf("%g%%", 100*g.Gap) }

// Case returns the name with the overrides.
func (g Goal) Case() string { return strings.Join(append([]string{g.Name}, g.Set...), " ") }

func (g Goal) String() string { return g.Case() + " to " + g.Percent() }

// Check reports a plan that contradicts what is known of the case.
func (g Goal) Check(plan *hessmodel.Plan) error {
	const slack = 1e-6 // the known figures come from LPs solved to about this
	switch o := plan.Operator; {
	case plan.Status == hessmodel.Infeasible:
		return fmt.Errorf("%s is called infeasible", g.Name)
	case o != nil && (o.Profit > g.unbeaten*(1+slack) || o.ProfitBound < g.earned*(1-slack)):
		return fmt.Errorf("%s has the profit %.2f and the bound %.2f, but its optimum is between %.2f and %.2f",
			g.Name, o.Profit, o.ProfitBound, g.earned, g.unbeaten)
	}
	return nil
}
