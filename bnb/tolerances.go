package bnb

import (
	"math"

	"github.com/hess-solver/hess/milp"
)

const (
	// integrality is how far from a whole number a relaxation's value may be and still be rounded. The
	// rounded point is checked, so this costs no accuracy.
	integrality = 1e-6
	// objectiveTolerance is the relative improvement that is too small to search for: the relaxations
	// are not solved more exactly.
	objectiveTolerance = 1e-9
	// stepTolerance covers the error in a bound before it is rounded up to the objective's next step.
	stepTolerance = 1e-5
	// leakTolerance is the relative amount by which rounding a point's integers may worsen its objective
	// while it still counts as the optimum of its node.
	leakTolerance = 1e-7
	// reducedCostTolerance is the simplex's dual tolerance: a smaller reduced cost may have the wrong sign.
	reducedCostTolerance = 1e-7
	// finestDualTolerance is the least that rounding errors let that tolerance be.
	finestDualTolerance = 1e-12
	// minimumDistance keeps a split that barely moves the point from producing a huge pseudocost.
	minimumDistance = 1e-6
)

const (
	defaultReliability = 4
	defaultMemoryLimit = 512 << 20
	// closeRelative is the number of levels that the search may back up without loading a basis.
	closeRelative = 4
	// maximumRounds is how often a node is tightened and solved again before its child counts as a new
	// node. Unbounded integers could otherwise keep one node going past any node limit.
	maximumRounds = 100
	// lookahead is the number of splits in a row that strong branching may try without finding a better one.
	lookahead = 8
)

// dualTolerance returns the simplex's tolerance on reduced costs for p. It stays well under the least cost, and
// under the dual that this cost gives a row, since a cheap column may have a long way to go.
func dualTolerance(p *milp.Problem) float64 {
	const share = 1e-3
	tolerance := reducedCostTolerance
	for j, cost := range p.Cost {
		if cost == 0 || p.Integer[j] {
			continue
		}
		_, value := p.A.Column(j)
		largest := 1.0
		for _, a := range value {
			largest = max(largest, math.Abs(a))
		}
		tolerance = min(tolerance, share*math.Abs(cost)/largest)
	}
	return max(tolerance, finestDualTolerance)
}
