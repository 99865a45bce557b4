package simplex

import (
	"fmt"
	"math"

	"github.com/hess-solver/hess/milp"
)

// SetColBounds changes column j's bounds. Bounds that cross make the problem infeasible, and those
// that milp.Problem.Validate would refuse make the next solve fail.
func (s *Solver) SetColBounds(j int, lower, upper float64) {
	s.givenLower[:s.n][j], s.givenUpper[j] = lower, upper
	s.changed.add(j)
}

// SetRowBounds is SetColBounds for row i.
func (s *Solver) SetRowBounds(i int, lower, upper float64) {
	s.givenLower[s.n:][i], s.givenUpper[s.n+i] = lower, upper
	s.changed.add(s.n + i)
}

// ColBounds returns column j's bounds.
func (s *Solver) ColBounds(j int) (lower, upper float64) {
	return s.givenLower[:s.n][j], s.givenUpper[j]
}

// RowBounds returns row i's bounds.
func (s *Solver) RowBounds(i int) (lower, upper float64) {
	return s.givenLower[s.n:][i], s.givenUpper[s.n+i]
}

// Dims returns the present number of rows and columns.
func (s *Solver) Dims() (rows, cols int) { return s.m, s.n }

// SetCost changes column j's cost. One that is not finite makes the next solve fail.
func (s *Solver) SetCost(j int, cost float64) {
	if s.givenCost[j] != cost {
		s.givenCost[j], s.costsLoaded = cost, false
		s.costEdition++
	}
}

// SetCutoff makes a solve end with milp.Cutoff once it has proved that no point is better than the
// objective. The worst objective, +Inf when minimising and -Inf when maximising, sets none.
func (s *Solver) SetCutoff(objective float64) { s.cutoff = objective }

// SetIterationLimit sets the most pivots in each solve. 0 means no limit.
func (s *Solver) SetIterationLimit(pivots int) { s.settings.IterationLimit = pivots }

// applyBounds makes the changed bounds the working ones, and keeps up the values that are known.
// Bounds that cross or are malformed stay in the list.
func (s *Solver) applyBounds() {
	s.moves.Clear()
	kept := s.changed.list[:0]
	for _, j := range s.changed.list {
		lower, upper := s.givenLower[j], s.givenUpper[j]
		if !(lower-upper <= s.settings.PrimalTolerance) {
			kept = append(kept, j)
			continue
		}
		s.changed.has[j] = false
		if lower, upper = s.scaledBounds(int(j)); lower != s.lower[j] || upper != s.upper[j] {
			s.applyBound(int(j), lower, upper)
		}
	}
	s.changed.list = kept
	s.applyMoves()
}

func (s *Solver) applyBound(j int, lower, upper float64) {
	s.lower[j], s.upper[j], s.polished = lower, upper, false
	if s.status[j] == Basic {
		s.journal.touched.add(j)
		if s.primalKnown {
			s.watch(int(s.position[j]))
		}
		return
	}
	old, status := s.x[j], s.status[j]
	if s.primalKnown && old == upper && old != lower {
		status = AtUpper
	} else if s.primalKnown && old == lower {
		status = AtLower
	}
	priced := s.dualKnown && lower < upper
	if priced {
		if !s.byRow.IsActive(j) {
			s.d[j] = s.reducedCost(j)
		}
		status = s.cheaperBound(j, status)
	}
	s.setNonbasic(j, status)
	if priced && s.dualInfeasibility(j) > s.dualTol[j] {
		s.dualFeasible = false
	}
	if s.primalKnown && s.x[j] != old {
		s.moves.AddScaled(s.x[j]-old, s.a.Column(j))
	}
}

// cheaperBound returns the bound that active variable j's reduced cost calls for, or tie.
func (s *Solver) cheaperBound(j int, tie VarStatus) VarStatus {
	switch {
	case s.d[j] > s.dualTol[j]:
		return AtLower
	case s.d[j] < -s.dualTol[j]:
		return AtUpper
	}
	return tie
}

// checkRefused reports the first malformed one of the bounds that applyBounds left.
func (s *Solver) checkRefused() error {
	for _, j := range s.changed.list {
		if lower, upper := s.givenLower[j], s.givenUpper[j]; !(lower < math.Inf(1) && upper > math.Inf(-1)) {
			kind, index := "column", int(j)
			if index >= s.n {
				kind, index = "row", index-s.n
			}
			return fmt.Errorf("%w: %s %d has the bounds [%v, %v]", milp.ErrInvalid, kind, index, lower, upper)
		}
	}
	return nil
}

func (s *Solver) checkCosts() error {
	for j, c := range s.givenCost {
		if !(math.Abs(c) < math.Inf(1)) {
			return fmt.Errorf("%w: column %d has the cost %v", milp.ErrInvalid, j, c)
		}
	}
	return nil
}
