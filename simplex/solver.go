package simplex

import (
	"fmt"
	"math"
	"slices"

	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex/internal/lu"
	"github.com/hess-solver/hess/simplex/internal/ratio"
	"github.com/hess-solver/hess/simplex/internal/sparse"
)

// Solver is a linear programme with a basis, from which each solve starts.
//
// Inside, the problem is to minimise cost·x subject to [A −I]·x = 0 and bounds on x. Its variables
// are the n columns and then the m rows' activities, called logicals, each scaled by a power of two.
type Solver struct {
	model
	state
	settings Settings
	cutoff   float64
	pivots   int

	factors lu.LU
	// byRow's active variables are those that can enter the basis: nonbasic and not fixed.
	byRow sparse.RowView
	// primalTol and dualTol are each variable's tolerances: the stricter of the scaled and the given.
	primalTol, dualTol []float64
	retuned            bool // the last solve changed some of them

	changed variableSet // those whose given bounds may differ from the working ones
	journal journal

	work
	run   run
	views views
}

// model is the problem as given, with the caller's changes.
type model struct {
	m, n                   int
	a                      *sparse.Matrix // scaled [A −I]; never changed in place, so clones share it
	unit, perUnit          []float64      // a variable's given value is unit times its scaled one; shared like a
	givenLower, givenUpper []float64
	givenCost              []float64 // by column
	costEdition            int       // counts the changes of givenCost
	sign, offset           float64
}

// work is scratch space, of no meaning between pivots.
type work struct {
	column, rho, tau, moves, spare sparse.Vector // of length m
	row                            sparse.Vector // of length n+m
	ratio                          ratio.Test
	variables                      ratio.Variables
	devex                          devex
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
	s.model = model{
		m: m, n: n, sign: p.Sense.Sign(), offset: p.Offset, givenCost: slices.Clone(p.Cost),
		givenLower: slices.Concat(p.ColLower, p.RowLower), givenUpper: slices.Concat(p.ColUpper, p.RowUpper),
	}
	s.loadMatrix(p.A, !settings.NoScaling)
	s.status = make([]VarStatus, n+m)
	s.cold, s.costScale = true, s.sign
	s.resetBasis()
	return s, nil
}

func checkSize(entries int) error {
	if entries > math.MaxInt32/2 {
		return fmt.Errorf("%w: %d rows, columns and entries are more than the simplex can index", milp.ErrInvalid, entries)
	}
	return nil
}

func (p *model) loadMatrix(a *milp.Matrix, scale bool) {
	p.a = p.emptyMatrix(len(a.Index) + p.m)
	for j := range p.n {
		index, value := a.Column(j)
		for k, i := range index {
			if value[k] != 0 {
				p.a.Add(int32(i), value[k])
			}
		}
		p.a.Close()
	}
	p.unit = make([]float64, p.n+p.m)
	sparse.Fill(p.unit, 1)
	if scale {
		rows := p.unit[p.n:]
		sparse.Scale(p.a, rows, p.unit[:p.n])
		for i, factor := range rows {
			rows[i] = 1 / factor
		}
	}
	p.addLogicals()
}

// addLogicals completes a matrix of n columns, and the inverses of the units.
func (p *model) addLogicals() {
	for i := range p.m {
		p.a.Add(int32(i), -1)
		p.a.Close()
	}
	p.perUnit = make([]float64, len(p.unit))
	for j, unit := range p.unit {
		p.perUnit[j] = 1 / unit
	}
}

// scaledBounds returns variable j's given bounds in scaled units. Bounds that cross meet at the lower one.
func (p *model) scaledBounds(j int) (lower, upper float64) {
	lower, upper = p.givenLower[j], p.givenUpper[j]
	if upper < lower {
		upper = lower
	}
	if lower <= -infiniteBound && lower < upper {
		lower = math.Inf(-1)
	}
	if upper >= infiniteBound && lower < upper {
		upper = math.Inf(1)
	}
	return lower * p.perUnit[j], upper * p.perUnit[j]
}

// layOut builds everything that depends on the matrix's shape from the model and the statuses.
// weights gives the basic variables' steepest-edge weights, by variable; nil means 1.
func (s *Solver) layOut(weights []float64) {
	s.allocate()
	s.resize(s.m, s.n+s.m)
	s.factored, s.primalKnown, s.dualKnown, s.costsLoaded, s.boundsMoved = false, false, false, false, false
	s.outcome = milp.Unsolved
	for j := range s.status {
		s.lower[j], s.upper[j] = s.scaledBounds(j)
		if !(s.givenLower[j] < s.givenUpper[j]) {
			s.changed.add(j) // the next solve must see if they cross
		}
	}
	position := 0
	for j, status := range s.status {
		if status != Basic || position == s.m {
			s.setNonbasic(j, status)
			continue
		}
		s.head[position], s.position[j], s.basics[position].weight = int32(j), int32(position), 1
		if weights != nil {
			s.basics[position].weight = weights[j]
		}
		position++
	}
	sparse.Fill(s.head[position:], -1)
}

func (s *Solver) allocate() {
	total := s.n + s.m
	s.factors.Init(s.m)
	s.byRow.Init(s.a, s.m)
	for _, v := range []*sparse.Vector{&s.column, &s.rho, &s.tau, &s.moves, &s.spare} {
		v.Init(s.m)
	}
	s.row.Init(total)
	s.changed.init(total)
	s.journal.touched.init(total)
	s.journal.since = stamp{}
	s.primalTol, s.dualTol = sparse.Resized(s.primalTol, total), sparse.Resized(s.dualTol, total)
	s.setTolerances()
	s.views.known = 0
}

// setTolerances makes each tolerance hold both in the scaled problem and in the given one.
func (s *Solver) setTolerances() {
	primal, dual := s.settings.PrimalTolerance, s.settings.DualTolerance
	for j, unit := range s.unit {
		s.primalTol[j] = max(primal*min(1, s.perUnit[j]), finestTolerance)
		s.dualTol[j] = max(dual*min(1, unit), finestTolerance)
	}
	s.retuned = false
}
