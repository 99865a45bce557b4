package simplex

import (
	"math"

	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex/internal/ratio"
)

// dual runs the dual simplex method until the basis is primal feasible. It keeps the basis dual
// feasible for the working costs, which it moves where it must.
func (s *Solver) dual(first, cold bool) verdict {
	s.variables = ratio.Variables{Move: s.move, Reduced: s.d, Lower: s.lower, Upper: s.upper, Tolerance: s.dualTol}
	if first && s.settings.Method == Primal && !s.costsMoved {
		clear(s.cost)
		s.costsMoved = true
		s.computeDual()
		s.perturbCosts()
	}
	left := s.makeDualFeasible(false)
	if cold {
		s.perturbCosts()
	}
	// A few infeasibilities are cheaper to shift away, and to leave to the primal method.
	if left > 0 && first && (cold || left > 10+s.m/20) {
		if result := s.dualPhaseOne(); result == decided {
			return result
		}
	}
	if left > 0 {
		s.makeDualFeasible(true)
	}
	return s.dualPivots()
}

// dualPhaseOne minimises the dual infeasibility.
func (s *Solver) dualPhaseOne() verdict {
	s.loadPhaseOneBounds()
	if s.dualPivots() == decided {
		return decided
	}
	s.loadBounds()
	if !s.complete() {
		return decided
	}
	return proceed
}

func (s *Solver) dualPivots() verdict {
	defer s.revealSuspects()
	s.run.stalled = 0
	s.followObjective()
	for {
		if s.factors.Worn(s.refactorOverhead()) && !s.renewDual() {
			return decided
		}
		if s.run.objective >= s.run.cutoff && s.reachedCutoff() {
			return decided
		}
		position := s.chooseRow()
		if position < 0 {
			return finished
		}
		if result := s.checkLimits(); result != proceed {
			return result
		}
		if result := s.dualPivot(position); result != proceed {
			return result
		}
	}
}

// renewDual is renew, and mends the dual infeasibilities that the fresh values reveal.
func (s *Solver) renewDual() bool {
	if !s.renew() {
		return false
	}
	s.makeDualFeasible(true)
	s.followObjective()
	return true
}

func (s *Solver) followObjective() {
	s.run.objective = math.Inf(-1)
	if s.run.cutoff < math.Inf(1) && !s.run.phaseOne {
		s.run.objective = s.workingObjective()
	}
}

// reachedCutoff tests the working objective's claim against a bound that is free of perturbation.
func (s *Solver) reachedCutoff() bool {
	if s.pivots < s.run.nextCutoff || s.run.phaseOne {
		return false
	}
	if s.dualBound() >= s.run.cutoff {
		s.outcome = milp.Cutoff
		return true
	}
	s.views.known = 0
	s.run.nextCutoff = s.pivots + 5 + (s.pivots-s.run.firstPivot)/8
	return false
}

// departure is a basic variable on its way to the bound that it breaks.
type departure struct {
	position int
	bound    VarStatus
	target   float64
	sign     float64 // 1 if it is above its upper bound, else -1
}

func (t *state) departureAt(position int) departure {
	j := t.head[position]
	if b := &t.basics[position]; b.x > b.ceiling {
		return departure{position, AtUpper, t.upper[j], 1}
	}
	return departure{position, AtLower, t.lower[j], -1}
}

// dualPivot tries to take the variable at a position out of the basis.
func (s *Solver) dualPivot(position int) verdict {
	if !s.solveRow(position) {
		return proceed
	}
	out := s.departureAt(position)
	s.byRow.Product(&s.rho, &s.row)
	entering := s.chooseEntering(out, s.run.usualPivot(), s.primalTol[s.head[position]])
	if entering < 0 {
		var result verdict
		if entering, result = s.resolveBlockedRow(out); entering < 0 {
			return result
		}
	}
	s.loadColumn(entering)
	s.factors.SolveColumnAnd(&s.column, &s.rho, &s.tau)
	if quality := s.judgePivot(s.column.Value[position], s.row.Value[entering]); quality != sound {
		return s.refuseRow(position, quality)
	}
	s.updateWeights(position)
	s.takeDualStep(entering, out)
	if s.run.stalled > stallPivots {
		s.perturbCosts()
		s.followObjective()
	}
	return proceed
}

// solveRow sets rho to a row of B⁻¹, which also gives that row's true weight. It reports whether
// the weight by which the row was chosen was near enough.
func (s *Solver) solveRow(position int) bool {
	const understated = 0.25
	s.factors.SolveRow(position, &s.rho)
	b := &s.basics[position]
	assumed := b.weight
	b.weight = s.rho.SquaredNorm()
	return !(assumed < understated*b.weight)
}

// chooseEntering returns -1 if all the variables together leave more than margin of the infeasibility.
func (s *Solver) chooseEntering(out departure, minPivot, margin float64) int {
	if s.anyFree {
		for _, j := range s.row.Index {
			if s.status[j] == Free {
				s.move[j] = math.Copysign(1, out.sign*s.row.Value[j])
			}
		}
	}
	slope := math.Abs(s.basics[out.position].x - out.target)
	return s.ratio.Choose(&s.variables, s.row.Index, s.row.Value, out.sign, slope, margin, minPivot)
}

func (s *Solver) refuseRow(position int, quality pivotQuality) verdict {
	const deterrent = 1e8
	s.row.Clear()
	if quality == risky {
		s.basics[position].weight *= deterrent
		if s.run.postponed > 10*maxPostponed {
			return failed
		}
	} else if !s.renewDual() {
		return decided
	}
	return proceed
}

// takeDualStep makes the flips and the pivot that the ratio test chose.
func (s *Solver) takeDualStep(entering int, out departure) {
	for _, j := range s.ratio.Flips {
		s.run.objective += s.d[j] * s.flip(int(j))
	}
	s.applyMoves()
	// A reduced cost of the wrong sign would take the step backwards, so it becomes 0.
	slack, tolerance := s.move[entering]*s.d[entering], s.dualTol[entering]
	if slack < -negligibleShift*tolerance {
		s.shiftCost(entering, -s.d[entering])
	} else if slack < 0 {
		s.d[entering] = 0
	}
	if s.run.stalled++; slack > tolerance {
		s.run.stalled = 0
	}
	step := (s.basics[out.position].x - out.target) / s.column.Value[out.position]
	s.run.objective += step * s.d[entering]
	s.stepPrimal(step, &s.column)
	s.exchange(entering, out.position, s.x[entering]+step, out.bound)
}
