package simplex

// The linear algebra of a pivot in row r and column q, under its usual names:
//
//	BTRAN  ρ = B⁻ᵀe_r      PRICE  row = ρᵀN      FTRAN  column = B⁻¹a_q      FTRAN-DSE  τ = B⁻¹ρ
//
// The pivot is both row[q] and column[r], so their difference measures the error in the factors.

import (
	"math"

	"github.com/hess-solver/hess/internal/sparse"
)

// pivotVectors holds ρ, τ, the pivot row and the pivot column.
// Between iterations row is zero, and the others have no meaning.
type pivotVectors struct {
	column, rho, tau sparse.Vector // of length m
	row              sparse.Vector // of length n+m
	large            []int32       // scratch

	lp      *scaledLP
	basis   *basisState
	factors *factorisation
}

// btran is BTRAN: it sets rho to the row of B⁻¹ at a position.
func (p *pivotVectors) btran(position int) { p.factors.SolveRow(position, &p.rho) }

// price is PRICE: it sets row to the product of rho and the active variables' columns.
func (p *pivotVectors) price() { p.basis.byRow.Product(&p.rho, &p.row) }

// ftran is FTRAN: it sets column to B⁻¹ times variable j's column.
func (p *pivotVectors) ftran(j int) {
	p.loadColumn(j)
	p.factors.SolveColumn(&p.column)
}

// ftranWithTau is ftran and the steepest-edge FTRAN, in one pass through the factors if they are dense.
func (p *pivotVectors) ftranWithTau(j int) {
	p.loadColumn(j)
	rho := p.largePartOfRho()
	p.factors.SolveColumnPair(&p.column, &rho, &p.tau)
}

// largePartOfRho returns ρ with only its larger entries listed, where that shortens a sparse solve. They give a τ that
// is near enough for the weights, each of which is made exact when its row is chosen.
func (p *pivotVectors) largePartOfRho() sparse.Vector {
	const fewEntries, sparseColumn, shareOfMean = 100, 0.2, 0.03
	rho := p.rho
	if len(rho.Index) < fewEntries || p.column.Density > sparseColumn {
		return rho
	}
	least := shareOfMean * rho.SquaredNorm() / float64(len(rho.Index))
	large, n := sparse.Resized(p.large, len(rho.Index)), 0
	for _, i := range rho.Index {
		large[n] = i
		n += sparse.Count(rho.Value[i]*rho.Value[i] >= least)
	}
	p.large, rho.Index = large, large[:n]
	return rho
}

func (p *pivotVectors) loadColumn(j int) {
	p.column.Clear()
	p.column.AddScaled(1, p.lp.a.Column(j))
}

// isRealEntry reports whether a tiny entry of column is more than rounding error, which would not
// come out the same by rows.
func (p *pivotVectors) isRealEntry(position, entering int) bool {
	p.btran(position)
	byColumn, byRow := p.column.Value[position], sparse.Dot(p.lp.a.Column(entering), p.rho.Value)
	return math.Abs(byColumn-byRow) <= rejectedMismatch*math.Abs(byColumn)
}

// pivotCheck says what to do with a pivot.
type pivotCheck int8

const (
	pivotAccepted   pivotCheck = iota
	pivotInaccurate            // refactorise and choose again
	pivotPostponed             // choose another for now
)

// checkPivot is the pivot check: it compares a pivot as computed by column and by row.
func (s *Solver) checkPivot(byColumn, byRow float64) pivotCheck {
	size := math.Abs(byColumn)
	mismatch := math.Abs(byColumn-byRow) / size
	if mismatch <= pivotMismatch && size >= smallPivot {
		return pivotAccepted
	}
	if s.factors.Updates() > 0 && (!(mismatch <= pivotMismatch) || s.run.postponed >= maxPostponed) {
		s.factors.Strict = s.factors.Strict || s.factors.Updates() < 5 && size >= smallPivot
		return pivotInaccurate
	}
	if !(mismatch <= rejectedMismatch) || size < smallPivot && s.run.postponed < maxPostponed {
		s.run.postponed++
		return pivotPostponed
	}
	return pivotAccepted
}

// leavingVariable is a basic variable on its way to the bound that it breaks.
type leavingVariable struct {
	position int
	bound    VarStatus
	target   float64
	sign     float64 // 1 if it is above its upper bound, else -1
}

func (pv *primalValues) leavingAt(position int) leavingVariable {
	j := pv.basis.head[position]
	if b := &pv.basics[position]; b.x > b.ceiling {
		return leavingVariable{position, AtUpper, pv.bounds.upper[j], 1}
	}
	return leavingVariable{position, AtLower, pv.bounds.lower[j], -1}
}

// changeBasis makes a pivot: entering takes the position with the given value, and the variable that
// was there goes to a bound. The duals move so that the entering variable's reduced cost becomes 0.
func (s *Solver) changeBasis(entering, position int, value float64, bound VarStatus) {
	s.countPivot()
	leaving, step := int(s.basis.head[position]), s.dual.d[entering]/s.pivot.row.Value[entering]
	s.dual.update(step)
	s.dual.d[entering], s.dual.d[leaving] = 0, -step
	s.basis.setNonbasic(leaving, bound)
	s.basis.setBasic(entering, position)
	s.primal.basics[position].x = value
	s.primal.readBounds(position)
	s.factors.Update(position, s.pivot.column.Value[position])
	s.pivots++
	s.run.postponed, s.primal.verified = 0, false
}
