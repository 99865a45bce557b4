package simplex

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	"github.com/hess-solver/hess/milp"
)

// verdict is how a step or a pass of either method ended.
type verdict int8

const (
	proceed  verdict = iota // nothing is decided; after a pass, the basis must be judged afresh
	finished                // a pass has no pivot left to make
	decided                 // the solver's outcome is set
	failed                  // rounding errors have won
)

// run is what lasts for one call of Solve.
type run struct {
	ctx         context.Context //nolint:containedctx // only for the length of the call
	firstPivot  int
	steps       int // pivots and attempts at one
	repairs     int
	postponed   int     // risky pivots passed over since the last pivot
	stalled     int     // degenerate pivots in a row
	phaseOne    bool    // the working bounds are those of the dual phase 1
	objective   float64 // the working objective, followed only under a cut-off
	cutoff      float64 // in terms of the inner objective
	hiddenMerit float64 // if positive, infeasible rows up to about this merit may be missing from the suspects
	round       int     // of optimise
	nextCutoff  int     // the pivot from which the cut-off is tested again
}

// Solve solves the problem as it now stands, from the present basis. A deadline of ctx gives
// milp.TimeLimit and its cancellation milp.Interrupted; after those or milp.IterationLimit, another
// call goes on. An error wraps ErrNumerical, or milp.ErrInvalid if a malformed value was set.
func (s *Solver) Solve(ctx context.Context) (milp.Status, error) {
	s.run = run{ctx: ctx, firstPivot: s.pivots}
	s.outcome, s.views.known, s.views.ray = milp.Unsolved, 0, s.views.ray[:0]
	err := s.solve()
	s.run.ctx = nil
	return s.outcome, err
}

func (s *Solver) solve() error {
	if s.retuned {
		s.setTolerances()
		s.primalKnown, s.dualFeasible = false, false
	}
	if !s.costsLoaded {
		if err := s.checkCosts(); err != nil {
			return err
		}
		s.scaleCosts()
		s.loadCosts()
	}
	s.run.cutoff = (s.cutoff - s.offset) * s.costScale
	if s.applyBounds(); len(s.changed.list) > 0 {
		err := s.checkRefused()
		if err == nil {
			s.outcome = milp.Infeasible
		}
		return err
	}
	if s.cold && !s.factored && s.hasLogicalBasis() {
		s.crash()
	}
	result := s.optimise()
	if result == failed {
		s.factors.Strict = true
		result = s.startAgain()
	}
	s.factors.Strict = false
	if s.outcome == milp.Unbounded && !s.pointIsSound() {
		result = s.findSoundPoint()
	}
	s.mending = s.mending && s.stoppedShort()
	if result == failed {
		s.resetBasis()
		return fmt.Errorf("%w after %d pivots", ErrNumerical, s.pivots-s.run.firstPivot)
	}
	if s.boundsMoved {
		s.loadBounds()
	}
	return nil
}

// startAgain is optimise from the basis of all logicals.
func (s *Solver) startAgain() verdict {
	s.resetBasis()
	s.loadCosts()
	s.applyBounds()
	s.cold, s.mending, s.run.repairs, s.run.steps, s.run.postponed, s.run.phaseOne = true, false, 0, 0, 0, false
	return s.optimise()
}

// stoppedShort reports whether a limit ended the last solve.
func (p *progress) stoppedShort() bool {
	return p.outcome == milp.IterationLimit || p.outcome == milp.TimeLimit || p.outcome == milp.Interrupted
}

// optimise alternates the two methods until the basis is optimal for the given costs and bounds.
// Each keeps its own kind of feasibility by moving costs or bounds, and the other mends what is
// wrong once they are moved back. One pass is the rule.
func (s *Solver) optimise() verdict {
	if s.contextDone() || !s.complete() {
		return decided
	}
	for round := range maxRounds {
		s.run.round = round
		if round >= patientRounds {
			s.widenTolerances()
		}
		if result := s.pass(); result == decided || result == failed {
			return result
		}
		if s.mending = true; round == 0 && s.pivots-s.run.firstPivot > longSolve {
			s.sharpenTolerances()
		}
		if s.boundsMoved {
			s.loadBounds()
		}
		if s.costsMoved {
			s.loadCosts()
		}
		if !s.complete() {
			return decided
		}
		if result := s.confirmOptimal(); result != proceed {
			return result
		}
	}
	return failed
}

// pass runs the method that suits the basis.
func (s *Solver) pass() verdict {
	first, cold := !s.mending, s.cold
	s.cold = false
	if s.primalFeasible() {
		if s.checkDualFeasible() {
			return finished
		}
		if !first || s.settings.Method == Primal || s.settings.Method == Auto && !cold {
			return s.primal()
		}
	}
	return s.dual(first, cold)
}

// complete computes whatever is not known of the basis. It fails only if the context is done.
func (s *Solver) complete() bool {
	if !s.factored && !s.factorise(s.run.ctx) {
		s.contextDone()
		return false
	}
	if !s.dualKnown {
		s.computeDual()
		s.polished = false
	}
	if !s.primalKnown {
		s.computePrimal()
		s.polished = false
	}
	return true
}

// renew factorises the basis and computes its values afresh. It fails only if the context is done.
func (s *Solver) renew() bool {
	s.factored, s.primalKnown, s.dualKnown = false, false, false
	return s.complete()
}

// confirmOptimal decides that the basis is optimal if its values are feasible and meet their
// equations. Values that have drifted are computed again first.
func (s *Solver) confirmOptimal() verdict {
	if !s.primalFeasible() || !s.dualFeasibleToRounding() {
		return proceed
	}
	if !s.polished && (!s.primalResidual(1) || !s.dualResidual()) {
		if s.factors.Updates() > 0 && !s.renew() {
			return decided
		}
		s.refine()
		if math.IsNaN(s.workingObjective()) || !s.primalResidual(checkSlack/residualShare) {
			return failed
		}
		s.polished = true
		return s.confirmOptimal()
	}
	s.polished = true
	objective := s.workingObjective()
	gain, pursued := s.toleratedGain(s.settings.DualTolerance * max(1, math.Abs(objective)))
	if pursued {
		return proceed
	}
	s.outcome, s.views.bound, s.views.known = milp.Optimal, objective+gain, knownBound
	if s.views.bound >= s.run.cutoff {
		s.outcome = milp.Cutoff
	}
	return decided
}

// dualFeasibleToRounding is checkDualFeasible, but takes a reduced cost for 0 if it is all rounding error.
func (s *Solver) dualFeasibleToRounding() bool {
	if s.checkDualFeasible() {
		return true
	}
	for _, j := range s.byRow.Active() {
		if wrong := s.dualInfeasibility(int(j)); wrong > s.dualTol[j] {
			if wrong > s.dualRounding(int(j)) {
				return false
			}
			s.d[j] = 0
		}
	}
	s.dualFeasible = true
	return true
}

// sharpenTolerances makes the rest of a solve stricter about reduced costs. In a large problem, many
// that are each within tolerance can together be worth a visible share of the objective.
func (s *Solver) sharpenTolerances() {
	for j, tolerance := range s.dualTol {
		s.dualTol[j] = max(tolerance*sharpening, finestTolerance)
	}
	s.retuned, s.dualFeasible = true, false
}

// widenTolerances ends an exchange in which each method undoes the other's rounding errors. Only
// what scaling made stricter than the settings gives way in the primal. In the dual, any sharpening ends.
func (s *Solver) widenTolerances() {
	for j := range s.primalTol {
		s.primalTol[j] = max(s.primalTol[j], min(2*s.primalTol[j], s.settings.PrimalTolerance*s.perUnit[j]))
		s.dualTol[j] = 1.5 * max(s.dualTol[j], s.settings.DualTolerance*min(1, s.unit[j]))
	}
	s.retuned = true
	s.computePrimal()
}

// checkLimits is called before each attempt at a pivot.
func (s *Solver) checkLimits() verdict {
	r := &s.run
	if limit := s.settings.IterationLimit; limit > 0 && s.pivots-r.firstPivot >= limit {
		s.outcome = milp.IterationLimit
		return decided
	}
	if r.steps++; s.contextDone() || r.steps%clockPivots == 0 && s.deadlinePassed() {
		return decided
	}
	// No sound run comes near this many steps, so it is one that cycles.
	if r.repairs > maxRepairs || r.steps/200 > 100+s.n+s.m {
		return failed
	}
	return proceed
}

func (s *Solver) contextDone() bool {
	err := s.run.ctx.Err()
	if err == nil {
		return false
	}
	s.outcome = milp.Interrupted
	if errors.Is(err, context.DeadlineExceeded) {
		s.outcome = milp.TimeLimit
	}
	return true
}

// deadlinePassed reads the clock, since without preemption, as on wasm, a context's timer cannot fire.
func (s *Solver) deadlinePassed() bool {
	deadline, ok := s.run.ctx.Deadline()
	if ok = ok && time.Until(deadline) <= 0; ok {
		s.outcome = milp.TimeLimit
	}
	return ok
}

// refactorOverhead is the work of computing all values afresh, in the units of lu.LU.Worn.
func (s *Solver) refactorOverhead() int { return 20*s.m + 2*s.n + len(s.a.Entries) }

// exchange makes a pivot: entering takes the position with the given value, and the variable that
// was there goes to a bound. The duals move so that the entering variable's reduced cost becomes 0.
func (s *Solver) exchange(entering, position int, value float64, bound VarStatus) {
	leaving, step := int(s.head[position]), s.d[entering]/s.row.Value[entering]
	s.stepDual(step)
	s.d[entering], s.d[leaving] = 0, -step
	s.setNonbasic(leaving, bound)
	s.setBasic(entering, position)
	s.basics[position].x = value
	s.watch(position)
	s.factors.Update(position, s.column.Value[position])
	s.pivots++
	s.run.postponed, s.polished = 0, false
}

// solveColumn sets column to B⁻¹ times variable j's column.
func (s *Solver) solveColumn(j int) {
	s.loadColumn(j)
	s.factors.SolveColumn(&s.column)
}

func (s *Solver) loadColumn(j int) {
	s.column.Clear()
	s.column.AddScaled(1, s.a.Column(j))
}

// pivotQuality says what to do with a pivot.
type pivotQuality int8

const (
	sound    pivotQuality = iota
	doubtful              // renew the factors and choose again
	risky                 // choose another for now
)

// judgePivot compares a pivot as computed by column and by row.
func (s *Solver) judgePivot(byColumn, byRow float64) pivotQuality {
	size := math.Abs(byColumn)
	mismatch := math.Abs(byColumn-byRow) / size
	if mismatch <= pivotMismatch && size >= riskyPivot {
		return sound
	}
	if s.factors.Updates() > 0 && (!(mismatch <= pivotMismatch) || s.run.postponed >= maxPostponed) {
		s.factors.Strict = s.factors.Strict || s.factors.Updates() < 5 && size >= riskyPivot
		return doubtful
	}
	if !(mismatch <= uselessPivot) || size < riskyPivot && s.run.postponed < maxPostponed {
		s.run.postponed++
		return risky
	}
	return sound
}
