package study_test

import (
	"context"
	"fmt"
	"log"

	"github.com/hess-solver/hess/hessmodel"
	"github.com/hess-solver/hess/hessmodel/study"
)

func ExampleRunSweep() {
	c, err := hessmodel.Load("../../examples/small/saving.yaml")
	if err != nil {
		log.Fatal(err)
	}
	floors := []study.Value{"0", "0.1", "0.9"}
	frontier, err := study.RunSweep(context.Background(), c, "min_saving", floors, study.Settings{Gap: 0.001})
	if err != nil {
		log.Fatal(err)
	}
	for _, point := range frontier.Points {
		if operator := point.Plan.Operator; operator != nil {
			fmt.Printf("%s: %.1f million\n", point.Value, operator.Profit/1e6)
		} else {
			fmt.Printf("%s: %s\n", point.Value, point.Plan.Status)
		}
	}
	// Output:
	// 0: 2.3 million
	// 0.1: 2.1 million
	// 0.9: infeasible
}
