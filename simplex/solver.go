package simplex

import (
	"math"
	"slices"

	"github.com/hess-solver/hess/internal/sparse"
	"github.com/hess-solver/hess/milp"
)

// Solver is a linear programme with a basis, from which each solve starts.
//
// Inside, the problem is to minimise cost·x subject to [A −I]·x = 0 and bounds on x. Its variables
// are the n columns and then the m rows' activities, called logicals, each scaled by a power of two.
type Solver struct {
	settings Settings
	cutoff   float64
	pivots   int

	lp  scaledLP
	tol tolerances
	state
	factors factorisation

	dse   steepestEdge
	devex devex
	ratio boundFlipping
	pivot pivotVectors
	spare sparse.Vector // scratch, of length m

	run     run
	monitor monitor
	results results
}

// state is the part of a Solver that a Snapshot saves, with the factors. It is in scaled units.
type state struct {
	bounds   workingBounds
	costs    workingCosts
	basis    basisState
	primal   primalValues
	dual     dualValues
	progress progress
	random   generator
}

// New returns a solver for p, at the basis of all logicals. It copies what it needs, and never changes p.
func New(p *milp.Problem, settings Settings) (*Solver, error) {
	settings, err := settings.withDefaults()
	if err != nil {
		return nil, err
	}
	if err := p.Validate(); err != nil {
		return nil, err
	}
	m, n := p.Dims()
	if err := checkSize(len(p.A.Index) + m + n); err != nil {
		return nil, err
	}
	s := &Solver{settings: settings, cutoff: p.Sense.Sign() * math.Inf(1)}
	s.lp = scaledLP{
		m: m, n: n, sign: p.Sense.Sign(), offset: p.Offset, scaled: !settings.NoScaling, givenCost: slices.Clone(p.Cost),
		givenLower: slices.Concat(p.ColLower, p.RowLower), givenUpper: slices.Concat(p.ColUpper, p.RowUpper),
	}
	s.lp.loadMatrix(p.A)
	s.basis.status = make([]VarStatus, n+m)
	s.progress.cold, s.costs.scale = true, s.lp.sign
	s.resetBasis()
	return s, nil
}

// layOut builds everything that depends on the matrix's shape from the problem and the statuses.
// weights gives the basic variables' steepest-edge weights, by variable; nil means 1.
func (s *Solver) layOut(weights []float64) {
	s.allocate()
	s.resize(s.lp.m, s.lp.n+s.lp.m)
	s.factors.valid, s.primal.known, s.dual.known, s.costs.loaded, s.bounds.moved = false, false, false, false, false
	s.progress.outcome = milp.Unsolved
	for j := range s.basis.status {
		s.bounds.lower[j], s.bounds.upper[j] = s.lp.scaledBounds(j)
		if !(s.lp.givenLower[j] < s.lp.givenUpper[j]) {
			s.bounds.changed.add(j) // the next solve must see if they cross
		}
	}
	position := 0
	for j, status := range s.basis.status {
		if status != Basic || position == s.lp.m {
			s.basis.setNonbasic(j, status)
			continue
		}
		s.basis.head[position], s.basis.position[j], s.primal.basics[position].weight = int32(j), int32(position), 1
		if weights != nil {
			s.primal.basics[position].weight = weights[j]
		}
		position++
	}
	sparse.Fill(s.basis.head[position:], -1)
}

func (s *Solver) allocate() {
	total := s.lp.n + s.lp.m
	s.link()
	s.factors.Init(s.lp.m)
	s.basis.byRow.Init(s.lp.a, s.lp.m)
	for _, v := range []*sparse.Vector{&s.pivot.column, &s.pivot.rho, &s.pivot.tau, &s.primal.moves, &s.spare} {
		v.Init(s.lp.m)
	}
	s.pivot.row.Init(total)
	s.bounds.changed.init(total)
	s.basis.journal.touched.init(total)
	s.basis.journal.since = stamp{}
	s.tol.givenPrimal, s.tol.givenDual = s.settings.PrimalTolerance, s.settings.DualTolerance
	s.tol.primal, s.tol.dual = sparse.Resized(s.tol.primal, total), sparse.Resized(s.tol.dual, total)
	s.tol.reset()
	s.results.known = 0
}

// link points each part at the others that it uses. A Snapshot's parts are only stored, and have no links.
func (s *Solver) link() {
	s.tol.lp = &s.lp
	s.bounds.lp = &s.lp
	s.costs.lp = &s.lp
	s.basis.lp, s.basis.bounds = &s.lp, &s.bounds
	s.primal.lp, s.primal.tol, s.primal.bounds, s.primal.costs = &s.lp, &s.tol, &s.bounds, &s.costs
	s.primal.basis, s.primal.factors, s.primal.spare = &s.basis, &s.factors, &s.spare
	s.dual.lp, s.dual.tol, s.dual.bounds = &s.lp, &s.tol, &s.bounds
	s.dual.costs, s.dual.basis, s.dual.primal = &s.costs, &s.basis, &s.primal
	s.dual.pivot, s.dual.factors, s.dual.spare = &s.pivot, &s.factors, &s.spare
	s.pivot.lp, s.pivot.basis, s.pivot.factors = &s.lp, &s.basis, &s.factors
	s.dse.lp, s.dse.basis, s.dse.primal = &s.lp, &s.basis, &s.primal
	s.dse.pivot = &s.pivot
	s.devex.lp, s.devex.tol, s.devex.basis = &s.lp, &s.tol, &s.basis
	s.devex.primal, s.devex.dual, s.devex.pivot = &s.primal, &s.dual, &s.pivot
}

func (s *state) resize(rows, variables int) {
	for _, v := range []*[]float64{&s.bounds.lower, &s.bounds.upper, &s.costs.value, &s.basis.x, &s.basis.move, &s.dual.d} {
		*v = sparse.Zeroed(*v, variables)
	}
	s.basis.position = sparse.Zeroed(s.basis.position, variables)
	s.basis.head, s.primal.basics, s.dual.y = sparse.Zeroed(s.basis.head, rows), sparse.Zeroed(s.primal.basics, rows), sparse.Zeroed(s.dual.y, rows)
	s.primal.infeasible, s.primal.listed = sparse.Resized(s.primal.infeasible, rows+1)[:0], sparse.Zeroed(s.primal.listed, rows)
}
