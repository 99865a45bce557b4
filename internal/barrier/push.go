package barrier

// A dual push takes the reduced cost of the basic variable j to 0. With ρ its row of B⁻¹, moving y by t·d[j]·ρ changes d by
// −t·d[j]·Aᵀρ. If a nonbasic reduced cost would cease to be complementary before t = 1, its variable takes j's place.
//
// A primal push takes the nonbasic variable j to a bound, a way Δ. That changes the basic values by −t·Δ·B⁻¹a_j. If one
// would pass a bound before t = 1, j takes its place.
//
// Both choose the pivot by Harris's two passes (1973), and then cut off what the tolerance let through.

import "math"

// blocker is a variable whose slack, in x or in d, shrinks at the given rate as t grows.
type blocker struct {
	variable    int32
	slack, rate float64
}

// ratioTest returns the step t, and the variable that limits it or −1.
func (c *crossover) ratioTest() (step float64, variable int32) {
	limit := 1.0
	for _, b := range c.blockers {
		if b.slack+pushTolerance < limit*b.rate {
			limit = (b.slack + pushTolerance) / b.rate
		}
	}
	best := blocker{variable: -1}
	for _, b := range c.blockers {
		if limit < 1 && b.slack <= limit*b.rate && b.rate > best.rate {
			best = b
		}
	}
	if best.variable < 0 {
		return 1, -1
	}
	return best.slack / best.rate, best.variable
}

func (c *crossover) dualSuperbasics() (variables []int32) {
	for _, j := range c.head {
		if c.d[j] != 0 {
			variables = append(variables, j)
		}
	}
	return variables
}

func (c *crossover) pushDual(j int32) bool {
	position, way := c.position[j], c.d[j]
	if position < 0 {
		return true
	}
	c.factors.SolveRow(int(position), &c.rho)
	c.row.Clear()
	for _, i := range c.rho.Index {
		c.row.AddScaled(c.rho.Value[i], c.byRow.Column(int(i)))
	}
	c.blockers = c.blockers[:0]
	for _, k := range c.row.Index {
		alpha := c.row.Value[k]
		if math.Abs(alpha) < leastPivot || c.position[k] >= 0 {
			continue
		}
		if fall := way * alpha; fall > 0 && c.x[k] < c.upper[k] || fall < 0 && c.x[k] > c.lower[k] {
			c.blockers = append(c.blockers, blocker{k, math.Abs(c.d[k]), math.Abs(fall)})
		}
	}
	step, entering := c.ratioTest()
	if entering >= 0 {
		if c.solveColumn(entering); !c.exchange(entering, position) {
			return false
		}
		c.d[entering] = 0
	}
	if step > 0 {
		for _, k := range c.row.Index {
			if c.position[k] < 0 && k != j {
				c.setReducedCost(k, c.d[k]-step*way*c.row.Value[k])
			}
		}
	}
	c.d[j] = way * (1 - step)
	return true
}

func (c *crossover) primalSuperbasics() (variables []int32) {
	for j := range int32(len(c.x)) {
		if _, value := c.rest(j); c.position[j] < 0 && c.x[j] != value {
			variables = append(variables, j)
		}
	}
	return variables
}

// pushUnblocked is pushPrimal for a push that needs no pivot, and leaves any other for later.
func (c *crossover) pushUnblocked(j int32) bool { return c.pushToBound(j, false) }

func (c *crossover) pushPrimal(j int32) bool { return c.pushToBound(j, true) }

func (c *crossover) pushToBound(j int32, mayPivot bool) bool {
	_, goal := c.rest(j)
	way := goal - c.x[j]
	if c.position[j] >= 0 {
		return true
	}
	c.solveColumn(j)
	c.blockers = c.blockers[:0]
	for _, position := range c.column.Index {
		alpha, k := c.column.Value[position], c.head[position]
		if math.Abs(alpha) < leastPivot {
			continue
		}
		slack := c.upper[k] - c.x[k]
		if way*alpha > 0 {
			slack = c.x[k] - c.lower[k]
		}
		c.blockers = append(c.blockers, blocker{k, slack, math.Abs(way * alpha)})
	}
	step, leaving := c.ratioTest()
	if leaving < 0 {
		c.moveBasics(way)
		c.x[j] = goal
		return true
	}
	if !mayPivot {
		return true
	}
	position := c.position[leaving]
	if c.factors.SolveRow(int(position), &c.rho); !c.exchange(j, position) {
		return false
	}
	if c.x[leaving] = c.upper[leaving]; way*c.column.Value[position] > 0 {
		c.x[leaving] = c.lower[leaving]
	}
	value := c.x[j] + step*way
	c.moveBasics(step * way)
	c.x[j] = value
	return true
}

// moveBasics follows a move of the variable whose column was solved for.
func (c *crossover) moveBasics(way float64) {
	if way == 0 {
		return
	}
	for _, position := range c.column.Index {
		k := c.head[position]
		c.x[k] = min(max(c.x[k]-way*c.column.Value[position], c.lower[k]), c.upper[k])
	}
}
