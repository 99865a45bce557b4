package simplex

// Dual steepest-edge pricing (Forrest and Goldfarb, "Steepest-edge simplex algorithms for linear programming",
// 1992). Row i has the weight w_i = ‖B⁻ᵀe_i‖², and the row with the largest infeasibility²/w_i leaves. After a
// pivot in row r, with α = B⁻¹a_q and τ = B⁻¹B⁻ᵀe_r,
//
//	w_i ← w_i − 2·(α_i/α_r)·τ_i + (α_i/α_r)²·w_r  for i ≠ r,  and  w_r ← w_r/α_r².

import (
	"math"
	"slices"

	"github.com/hess-solver/hess/internal/sparse"
)

const (
	// shortList is the number of infeasible rows that are kept listed in a large, sparse problem.
	shortList = 100
	// nearBest is the share of the best merit that puts a row on that list.
	nearBest = 0.25
)

// steepestEdge keeps the weights, each of which follows the recurrence or is unknown. They are stored in
// primalValues.basics, because CHUZR reads a value and its weight together.
type steepestEdge struct {
	// If hiddenMerit is positive, infeasible rows up to about this merit may be missing from the list.
	// It is 0 outside the dual iterations.
	hiddenMerit float64

	lp     *scaledLP
	basis  *basisState
	primal *primalValues
	pivot  *pivotVectors
}

// chooseRow is CHUZR. It returns the position whose infeasibility is largest for the length of its dual edge,
// or -1 if all are feasible.
//
// Where a pivot touches few rows, looking at all the infeasible ones would cost more than the pivot.
// So most are taken off the list, until a pivot touches them or the rest have fallen to their level.
func (se *steepestEdge) chooseRow() int {
	best, merit := se.bestListed()
	if merit < se.hiddenMerit && se.hiddenMerit > 0 {
		se.restoreList()
		best, merit = se.bestListed()
	}
	if count := float64(len(se.primal.infeasible)); count > 4*shortList && count > 20*se.pivot.column.Density*float64(se.lp.m) {
		se.shortenList(nearBest * merit)
	}
	return best
}

// bestListed finds the best of the listed rows, and drops those that have become feasible.
func (se *steepestEdge) bestListed() (best int, merit float64) {
	best, merit = -1, -1
	basics, infeasible, n := se.primal.basics, se.primal.infeasible, 0
	listed := se.primal.listed[:len(basics)]
	for _, position := range infeasible {
		b := &basics[position]
		gap := b.gap()
		if !(gap*math.Abs(gap) <= merit*b.weight) && gap > 0 {
			weight := b.weight
			if math.IsNaN(weight) {
				weight = se.primal.guessedWeight()
			}
			if !(gap*gap <= merit*weight) {
				best, merit = int(position), gap*gap/weight
			}
		}
		stays := sparse.Count(gap > 0)
		infeasible[n], listed[position] = position, uint8(stays)
		n += stays
	}
	se.primal.infeasible = infeasible[:n]
	return best, merit
}

func (se *steepestEdge) shortenList(merit float64) {
	kept := se.primal.infeasible[:0]
	for _, position := range se.primal.infeasible {
		if b := &se.primal.basics[position]; len(kept) < shortList && b.gap()*b.gap() >= merit*b.weight {
			kept = append(kept, position)
		} else {
			se.primal.listed[position] = 0
		}
	}
	se.primal.infeasible, se.hiddenMerit = kept, max(se.hiddenMerit, merit, math.SmallestNonzeroFloat64)
}

func (se *steepestEdge) restoreList() {
	if se.hiddenMerit == 0 {
		return
	}
	for position := range se.primal.basics {
		se.primal.listIfInfeasible(position)
	}
	se.hiddenMerit = 0
}

// unknownWeight stays unknown under every update, and fails every comparison.
func unknownWeight() float64 { return math.NaN() }

// guessedWeight stands in for an unknown weight until its row is chosen, when BTRAN gives the true one. Computing it
// for every infeasible row would cost more than the pivots, and again after each Restore.
func (pv *primalValues) guessedWeight() float64 { return max(pv.usualWeight, 1) }

// confirmWeight replaces a weight with the exact one, which BTRAN has just given. It reports whether
// the weight by which the row was chosen was near enough.
func (se *steepestEdge) confirmWeight(position int) bool {
	const understated = 0.25
	b := &se.primal.basics[position]
	assumed := b.weight
	b.weight = se.pivot.rho.SquaredNorm()
	if math.IsNaN(assumed) {
		assumed = se.primal.guessedWeight()
		se.primal.usualWeight = assumed * math.Sqrt(math.Sqrt(b.weight/assumed))
	}
	return !(assumed < understated*b.weight)
}

// update brings the steepest-edge weights up to the basis after the pivot in column. It needs
// tau = B⁻¹·rho wherever column has another entry than the pivot.
func (se *steepestEdge) update(position int) {
	column := se.pivot.column.Value
	basics, tau := se.primal.basics[:len(column)], se.pivot.tau.Value[:len(column)]
	pivot := column[position]
	weight, cross := basics[position].weight/(pivot*pivot), -2/pivot
	for _, i := range se.pivot.column.Index {
		a := column[i]
		w := basics[i].weight + a*(a*weight+cross*tau[i])
		if w < minWeight {
			w = minWeight
		}
		basics[i].weight = w
	}
	basics[position].weight = max(weight, minWeight)
}

func (se *steepestEdge) byVariable() []float64 {
	weights := slices.Repeat([]float64{unknownWeight()}, se.lp.n+se.lp.m)
	for position, j := range se.basis.head {
		if j >= 0 {
			weights[j] = se.primal.basics[position].weight
		}
	}
	return weights
}
