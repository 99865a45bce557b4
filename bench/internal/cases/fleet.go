package cases

import (
	"fmt"
	"math"
	"time"
)

// Fleet is a target for all twelve of the ordinary cases in examples/fleet.
type Fleet struct {
	Name  string
	Goals []Goal
	// Least of the goals must be met, and the median time must be about Median unless that is 0.
	Least  int
	Median time.Duration
}

// Fleets lists the quickest first.
func Fleets() []Fleet {
	// The release at commit 5aef368 found the first of each pair, and proved the second.
	known := [][2]float64{
		{6927060.75, 6961600.67}, {8615791.67, 8659367.51}, {6921517.84, 6953339.89}, {4521603.44, 4547022.36},
		{5297270.68, 5323539.73}, {8461438.41, 8503882.16}, {10737143.70, 10790823.95}, {3977305.35, 4004496.00},
		{6466522.30, 6498313.05}, {8697557.10, 8741053.20}, {10577340.48, 10630251.40}, {3935227.96, 3961575.51},
	}
	goals := func(gap float64, limit time.Duration, set ...string) (all []Goal) {
		for i, between := range known {
			if set != nil {
				between = [2]float64{math.Inf(-1), math.Inf(1)}
			}
			all = append(all, Goal{Name: fmt.Sprintf("fleet/%02d", i+1), Set: set, Gap: gap, Time: limit, earned: between[0], unbeaten: between[1]})
		}
		return all
	}
	sites := []string{"prices.wheeling=0.02", "station.battery.wear_per_kwh=0.05", "prices.export=0.25", "microgrids.mg1.export_max_kw=300"}
	return []Fleet{
		{Name: "fleet", Goals: goals(0.005, 10*time.Second), Least: len(known), Median: time.Second},
		{Name: "fleet with wheeling, wear and export", Goals: goals(0.005, 20*time.Second, sites...), Least: len(known)},
		{Name: "fleet", Goals: goals(0.001, time.Minute), Least: 9},
	}
}
