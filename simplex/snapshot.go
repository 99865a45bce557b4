package simplex

import (
	"errors"
	"slices"

	"github.com/hess-solver/hess/internal/lu"
	"github.com/hess-solver/hess/internal/sparse"
)

// Snapshot is a solver's basis with its factorisation, values and pricing weights. The zero value
// is empty, and a Snapshot that is used again allocates nothing. It must not be copied.
type Snapshot struct {
	saved       state
	factors     lu.Factors
	factored    bool
	matrix      *sparse.Matrix
	stamp       stamp
	costEdition int
}

// stamp identifies one call of Save.
type stamp struct {
	solver *Solver
	serial int
}

// journal lists the variables whose bounds or status may differ from those in one snapshot, so that
// going back and forth between the two costs little.
type journal struct {
	since   stamp // zero if there is no such snapshot
	saves   int
	touched variableSet
}

// variableSet is a set of variables that can be listed.
type variableSet struct {
	list []int32
	has  []bool
}

func (v *variableSet) init(size int) {
	v.list, v.has = sparse.Resized(v.list, size)[:0], sparse.Zeroed(v.has, size)
}

func (v *variableSet) add(j int) {
	if !v.has[j] {
		v.has[j], v.list = true, append(v.list, int32(j))
	}
}

func (v *variableSet) clear() {
	for _, j := range v.list {
		v.has[j] = false
	}
	v.list = v.list[:0]
}

// covers reports whether the journal has all the differences from a snapshot, and they are few.
func (l *journal) covers(snapshot *Snapshot) bool {
	return l.since == snapshot.stamp && l.since.solver != nil && 4*len(l.touched.list) < len(l.touched.has)
}

// Save copies the solver's state to dst. Bounds, costs and limits are no part of it.
func (s *Solver) Save(dst *Snapshot) {
	if s.basis.journal.covers(dst) {
		dst.saved.copySome(&s.state, s.basis.journal.touched.list)
	} else {
		dst.saved.copyAll(&s.state)
	}
	if dst.factored = s.factors.valid; dst.factored {
		dst.factors.CopyFrom(&s.factors.Factors)
	}
	s.basis.journal.saves++
	dst.stamp, dst.matrix, dst.costEdition = stamp{s, s.basis.journal.saves}, s.lp.a, s.lp.costEdition
	s.basis.journal.since = dst.stamp
	s.basis.journal.touched.clear()
}

// Restore returns to a saved state, without factorising. The present bounds and costs stay, and may
// be changed back before or after. It fails unless the snapshot is of this solver or a clone, with
// no rows or columns added or deleted since.
func (s *Solver) Restore(src *Snapshot) error {
	if src.matrix != s.lp.a {
		return errors.New("simplex: the snapshot is empty, or of other rows, other columns or another problem")
	}
	if s.basis.journal.covers(src) {
		s.copySome(&src.saved, s.basis.journal.touched.list)
		for _, j := range s.basis.journal.touched.list {
			s.basis.reconcile(int(j))
		}
	} else {
		s.adopt(&src.saved)
	}
	if s.factors.valid = src.factored; s.factors.valid {
		s.factors.CopyFrom(&src.factors)
	}
	if src.stamp.solver != s || src.costEdition != s.lp.costEdition {
		s.costs.loaded = false
	}
	s.basis.journal.since, s.results.known, s.results.ray = src.stamp, 0, s.results.ray[:0]
	s.basis.journal.touched.clear()
	return nil
}

// Clone returns an independent solver in the same state. It only reads s.
func (s *Solver) Clone() *Solver {
	c := &Solver{lp: s.lp, settings: s.settings, cutoff: s.cutoff, pivots: s.pivots}
	c.lp.givenLower, c.lp.givenUpper, c.lp.givenCost = slices.Clone(s.lp.givenLower), slices.Clone(s.lp.givenUpper), slices.Clone(s.lp.givenCost)
	c.allocate()
	c.adopt(&s.state)
	if c.factors.valid = s.factors.valid; c.factors.valid {
		c.factors.CopyFrom(&s.factors.Factors)
	}
	c.results.ray = slices.Clone(s.results.ray)
	return c
}

func (s *Solver) adopt(saved *state) {
	s.copyAll(saved)
	for j := range s.basis.status {
		s.basis.reconcile(j)
	}
}

// reconcile brings what is no part of the state into line with it, for variable j.
func (bs *basisState) reconcile(j int) {
	lower, upper := bs.bounds.lower[j], bs.bounds.upper[j]
	bs.byRow.SetActive(j, bs.status[j] != Basic && lower < upper)
	if lower != bs.lp.givenLower[j]*bs.lp.perUnit[j] || upper != bs.lp.givenUpper[j]*bs.lp.perUnit[j] {
		bs.bounds.changed.add(j)
	}
}

func (t *state) copyAll(u *state) {
	sparse.Copy(&t.bounds.lower, u.bounds.lower)
	sparse.Copy(&t.bounds.upper, u.bounds.upper)
	sparse.Copy(&t.basis.status, u.basis.status)
	sparse.Copy(&t.basis.x, u.basis.x)
	sparse.Copy(&t.basis.move, u.basis.move)
	sparse.Copy(&t.basis.position, u.basis.position)
	t.copySome(u, nil)
}

// copySome copies a state whose bounds and statuses differ from t's only for some variables.
func (t *state) copySome(u *state, variables []int32) {
	to, from := &t.basis, &u.basis
	for _, j := range variables {
		t.bounds.lower[j], t.bounds.upper[j], to.status[j] = u.bounds.lower[j], u.bounds.upper[j], from.status[j]
		to.x[j], to.move[j], to.position[j] = from.x[j], from.move[j], from.position[j]
	}
	sparse.Copy(&to.head, from.head)
	to.anyFree, t.bounds.moved, t.progress, t.random = from.anyFree, u.bounds.moved, u.progress, u.random
	t.costs.copyFrom(&u.costs)
	t.primal.copyFrom(&u.primal)
	t.dual.copyFrom(&u.dual)
}

func (wc *workingCosts) copyFrom(u *workingCosts) {
	sparse.Copy(&wc.value, u.value)
	wc.scale, wc.loaded, wc.moved = u.scale, u.loaded, u.moved
}

func (pv *primalValues) copyFrom(u *primalValues) {
	sparse.Copy(&pv.basics, u.basics)
	sparse.Copy(&pv.listed, u.listed)
	pv.infeasible = sparse.Resized(pv.infeasible, len(u.basics)+1) // the room that update counts on
	sparse.Copy(&pv.infeasible, u.infeasible)
	pv.known, pv.verified, pv.usualWeight = u.known, u.verified, u.usualWeight
}

func (dv *dualValues) copyFrom(u *dualValues) {
	sparse.Copy(&dv.y, u.y)
	sparse.Copy(&dv.d, u.d)
	dv.known, dv.feasible, dv.verified = u.known, u.feasible, u.verified
}
