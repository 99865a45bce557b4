package hessmodel

import "time"

// Method is a way to solve a case. Both reach the same optimum.
type Method string

// The methods.
const (
	Cells Method = "cells" // branches on the linear pieces of the microgrids' answer
	KKT   Method = "kkt"   // solves the Big-M MILP; for small cases
)

// Settings control [Solve]. The zero Settings plans with cells, to a gap of 0.5%, on all cores and
// without a time limit.
type Settings struct {
	Method Method
	// Gap is the relative gap to prove. 0 means 0.005, and values below 1e-7 count as 1e-7.
	Gap       float64
	TimeLimit time.Duration
	Threads   int

	// CostWeight, if positive, makes the objective profit − CostWeight·(the microgrids' cost). The plan's
	// bound then holds for the plans that cost the microgrids no more than it does.
	CostWeight float64

	// SkipDiagnosis leaves out the extra solves that find why a case is infeasible.
	SkipDiagnosis bool

	// Progress, if set, is called now and then during the search, never concurrently.
	Progress func(Progress)
}

// Progress is the state of a search. Profit is -Inf and Gap is +Inf until there is a plan.
type Progress struct {
	Elapsed            time.Duration
	Profit, Bound, Gap float64
	Nodes              int
}
