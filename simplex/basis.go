package simplex

import (
	"fmt"
	"math"

	"github.com/hess-solver/hess/internal/sparse"
	"github.com/hess-solver/hess/milp"
)

// VarStatus says where a column's value or a row's activity stands.
type VarStatus uint8

// A variable whose bounds are equal may have either AtLower or AtUpper.
const (
	AtLower VarStatus = iota // nonbasic, at its lower bound
	AtUpper                  // nonbasic, at its upper bound
	Basic                    // in the basis
	Free                     // nonbasic, without bounds, at 0
)

// Basis gives each column's and row's status. As many are Basic as there are rows.
type Basis struct{ Cols, Rows []VarStatus }

func (b *Basis) of(j int) VarStatus {
	if j < len(b.Cols) {
		return b.Cols[j]
	}
	return b.Rows[j-len(b.Cols)]
}

// basisState divides the variables into basic and nonbasic ones. Variable j is Basic exactly if
// head[position[j]] is j, and a nonbasic one rests on the working bound that its status names.
type basisState struct {
	// By variable.
	status   []VarStatus
	x        []float64 // 0 if basic
	move     []float64 // the direction in which an active variable may go: 1 or -1
	position []int32   // of a basic variable

	head    []int32 // the basic variable at each position; -1 until a repair fills the gap
	anyFree bool    // some nonbasic variable may be free

	// byRow's active variables are those that can enter the basis: nonbasic and not fixed.
	byRow   sparse.RowView
	journal journal

	lp     *scaledLP
	bounds *workingBounds
}

// setNonbasic puts variable j at the bound asked for, or at the other one if that is infinite.
func (bs *basisState) setNonbasic(j int, status VarStatus) {
	lower, upper := bs.bounds.lower[j], bs.bounds.upper[j]
	switch hasLower := lower > math.Inf(-1); {
	case upper < math.Inf(1) && (status == AtUpper || !hasLower):
		bs.status[j], bs.x[j], bs.move[j] = AtUpper, upper, -1
	case hasLower:
		bs.status[j], bs.x[j], bs.move[j] = AtLower, lower, 1
	default:
		bs.status[j], bs.x[j], bs.move[j], bs.anyFree = Free, 0, 1, true
	}
	bs.journal.touched.add(j)
	bs.byRow.SetActive(j, lower < upper)
}

// setBasic puts variable j at a position of the basis. Its value is left to the caller.
func (bs *basisState) setBasic(j, position int) {
	bs.status[j], bs.x[j], bs.position[j], bs.head[position] = Basic, 0, int32(position), int32(j)
	bs.journal.touched.add(j)
	bs.byRow.SetActive(j, false)
}

// isLogical reports whether each position still holds its own row's logical.
func (bs *basisState) isLogical() bool {
	for i, j := range bs.head {
		if int(j) != bs.lp.n+i {
			return false
		}
	}
	return true
}

// Basis copies the present basis to dst, in dst's own memory if that fits.
func (s *Solver) Basis(dst *Basis) {
	sparse.Copy(&dst.Cols, s.basis.status[:s.lp.n])
	sparse.Copy(&dst.Rows, s.basis.status[s.lp.n:])
}

// SetBasis makes the next solve start from b. It fails only if b has the wrong lengths or an unknown
// status: a singular basis, a wrong number of basic variables and a status at an infinite bound are repaired.
func (s *Solver) SetBasis(b *Basis) error {
	if err := s.lp.checkBasis(b); err != nil {
		return err
	}
	if s.progress.stoppedShort() && s.costs.moved {
		s.costs.loaded = false // the perturbation suited the old basis, and would lead away from an optimal one
	}
	s.progress.outcome, s.results.known = milp.Unsolved, 0
	s.progress.cold, s.primal.known, s.dual.feasible, s.primal.verified = false, false, false, false
	for position, j := range s.basis.head {
		if j < 0 || b.of(int(j)) != Basic {
			s.basis.head[position], s.factors.valid, s.dual.known = -1, false, false
			if j >= 0 {
				s.basis.setNonbasic(int(j), b.of(int(j)))
			}
		}
	}
	s.applyBounds()
	gap := s.takeStatuses(b.Cols, 0, 0)
	s.takeStatuses(b.Rows, s.lp.n, gap)
	return nil
}

func (p *scaledLP) checkBasis(b *Basis) error {
	if b == nil {
		b = &Basis{}
	}
	if len(b.Cols) != p.n || len(b.Rows) != p.m {
		return fmt.Errorf("simplex: a basis of %d rows and %d columns, for a problem of %d and %d", len(b.Rows), len(b.Cols), p.m, p.n)
	}
	var all VarStatus
	for _, statuses := range [][]VarStatus{b.Cols, b.Rows} {
		for _, status := range statuses {
			all |= status
		}
	}
	if all > Free {
		return fmt.Errorf("simplex: the basis has a status above Free (%d)", Free)
	}
	return nil
}

// takeStatuses sets the statuses of the variables from first on. Those that become basic fill the
// gaps in the basis from position gap on, as long as there are any. It returns where it stopped.
func (s *Solver) takeStatuses(statuses []VarStatus, first, gap int) int {
	present := s.basis.status[first:][:len(statuses)]
	for k, status := range statuses {
		if status == present[k] {
			continue
		}
		for status == Basic && gap < s.lp.m && s.basis.head[gap] >= 0 {
			gap++
		}
		if status == Basic && gap < s.lp.m {
			s.basis.setBasic(first+k, gap)
			s.primal.basics[gap].weight = unknownWeight()
		} else {
			s.basis.setNonbasic(first+k, status)
		}
	}
	return gap
}

// resetBasis sets the basis of all logicals. Each column starts at its smaller bound, since a huge
// one would cost digits.
func (s *Solver) resetBasis() {
	for j := range s.lp.n {
		if s.basis.status[j] = AtLower; -s.lp.givenLower[j] > s.lp.givenUpper[j] {
			s.basis.status[j] = AtUpper
		}
	}
	sparse.Fill(s.basis.status[s.lp.n:], Basic)
	s.layOut(nil)
}

// BasicVariable returns the variable at a position of the basis, which has one position for each row:
// j for column j, or the number of columns plus i for row i's activity.
func (s *Solver) BasicVariable(position int) int {
	s.needFactors()
	return int(s.basis.head[position])
}

// BasisInverseRow stores in dst, which has one element for each row, a row of the inverse of the
// basis matrix, whose columns are those of [A −I]. So (dstᵀA)·x − dst·activity = 0 is the row of the
// tableau in which BasicVariable(position) has the coefficient 1, and every other basic variable 0.
func (s *Solver) BasisInverseRow(position int, dst []float64) {
	s.needFactors()
	s.pivot.btran(position)
	clear(dst[:s.lp.m])
	unit := s.lp.unit[s.basis.head[position]]
	for _, i := range s.pivot.rho.Index {
		dst[i] = unit * s.pivot.rho.Value[i] * s.lp.perUnit[s.lp.n+int(i)]
	}
}
