package simplex

import (
	"math"

	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex/internal/sparse"
)

// state is a basis with its primal and dual values, in scaled units.
type state struct {
	progress

	// By variable. The working bounds and costs differ from the given ones while they are perturbed.
	lower, upper, cost []float64
	status             []VarStatus
	x                  []float64 // 0 if basic
	move               []float64 // the direction in which an active variable may go: 1 or -1
	d                  []float64 // the reduced cost, kept for active variables only
	position           []int32   // of a basic variable

	// By position in the basis, or by row.
	head   []int32 // the basic variable; -1 until a repair fills the gap
	basics []basic
	y      []float64
	// suspects lists every position that is infeasible, and some that no longer are.
	suspects  []int32
	isSuspect []uint8
}

// basic is what the loops over a column need to know of one basic variable.
type basic struct {
	x              float64
	floor, ceiling float64 // the bounds, widened by the tolerance
	weight         float64 // the squared norm of this row of B⁻¹; NaN until it is needed
}

// progress says what is known about a state.
type progress struct {
	outcome milp.Status
	// factored: the factors are of this basis. primalKnown and dualKnown: so are the values.
	factored, primalKnown, dualKnown bool
	costsLoaded                      bool    // cost derives from the present given costs
	costsMoved, boundsMoved          bool    // by perturbation, shifting or phase 1
	dualFeasible                     bool    // false if it is not known
	polished                         bool    // the values are as accurate as they can be made
	anyFree                          bool    // some nonbasic variable may be free
	cold                             bool    // no solve has used this basis
	mending                          bool    // a pass has finished, and later ones mend what it left
	costScale                        float64 // the inner objective per unit of the given one; negative when maximising
	random                           uint64
}

func (t *state) resize(rows, variables int) {
	for _, v := range []*[]float64{&t.lower, &t.upper, &t.cost, &t.x, &t.move, &t.d} {
		*v = sparse.Zeroed(*v, variables)
	}
	t.position = sparse.Zeroed(t.position, variables)
	t.head, t.basics, t.y = sparse.Zeroed(t.head, rows), sparse.Zeroed(t.basics, rows), sparse.Zeroed(t.y, rows)
	t.suspects, t.isSuspect = sparse.Resized(t.suspects, rows+1)[:0], sparse.Zeroed(t.isSuspect, rows)
}

// nextRandom returns a number in [0, 1) from a linear congruential generator. Its state is part of
// a snapshot, so that what follows a Restore does not depend on what came before.
func (t *state) nextRandom() float64 {
	t.random = t.random*6364136223846793005 + 1442695040888963407
	return float64(t.random>>11) / (1 << 53)
}

// setNonbasic puts variable j at the bound asked for, or at the other one if that is infinite.
func (s *Solver) setNonbasic(j int, status VarStatus) {
	lower, upper := s.lower[j], s.upper[j]
	switch hasLower := lower > math.Inf(-1); {
	case upper < math.Inf(1) && (status == AtUpper || !hasLower):
		s.status[j], s.x[j], s.move[j] = AtUpper, upper, -1
	case hasLower:
		s.status[j], s.x[j], s.move[j] = AtLower, lower, 1
	default:
		s.status[j], s.x[j], s.move[j], s.anyFree = Free, 0, 1, true
	}
	s.journal.touched.add(j)
	s.byRow.SetActive(j, lower < upper)
}

// setBasic puts variable j at a position of the basis. Its value is left to the caller.
func (s *Solver) setBasic(j, position int) {
	s.status[j], s.x[j], s.position[j], s.head[position] = Basic, 0, int32(position), int32(j)
	s.journal.touched.add(j)
	s.byRow.SetActive(j, false)
}

// value returns the value of any variable.
func (t *state) value(j int) float64 {
	if t.status[j] == Basic {
		return t.basics[t.position[j]].x
	}
	return t.x[j]
}
