// Package cuts strengthens the relaxation of a mixed-integer programme with cutting planes.
//
// Gomory cuts (gomory.go) and aggregated rows (aggregate.go) supply valid equations. Each is rewritten as
// a mixed knapsack (knapsack.go), from which a mixed-integer rounding (mir.go), a lifted cover (cover.go)
// or a lifted flow cover (flowcover.go) is made. Probing supplies implied-bound cuts (implied.go) and
// clique cuts (clique.go). Small LPs supply lift-and-project cuts (liftproject.go), and minimum cuts in a
// network (network.go) supply cut sets (cutset.go). Pairs of rows that contradict each other supply covers of
// their binaries (opposed.go). The pool (pool.go) decides which of them the relaxation holds.
package cuts

import (
	"context"
	"math"
	"slices"

	"github.com/hess-solver/hess/bnb/internal/domain"
	"github.com/hess-solver/hess/internal/certificate"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

const (
	// feasibility is the distance from a bound, or from a whole number, that counts as none.
	feasibility = 1e-6
	// roundoff is the error allowed for in a sum, as a share of the size of its terms. Inequalities are
	// loosened by that much, which matters once a Big-M has cancelled.
	roundoff = 1e-15
	// negligible is the most that a term may be able to contribute, and still be left out of a sum.
	negligible = 1e-10
	// unboundedReach stands in for the size of a column that lacks a bound.
	unboundedReach = 100
	// minimumEfficacy is the least distance by which a cut must remove the point to be worth a row.
	minimumEfficacy = 1e-4
	// maximumRange is the largest ratio between a cut's coefficients that the simplex handles safely.
	maximumRange = 1e6
	// minimumFraction keeps a rounded right-hand side away from whole numbers, where the rounding would
	// magnify its errors.
	minimumFraction = 0.01
	// hugeSide is the size of a scaled right-hand side past which its fraction cannot be trusted.
	hugeSide = 1e8
)

// Separator adds cuts to a relaxation, and takes them out again when they have stopped binding.
// Every cut holds for all integer points in the box.
type Separator struct {
	p   *milp.Problem
	box *domain.Domain
	lp  *simplex.Solver

	// The variables of an equation are the columns, and after them the activities of rows.
	rows  []row     // the problem's, then the cuts in the relaxation
	value []float64 // at the relaxation's optimum
	reach []float64 // the largest size that each is expected to have
	// openReach is that size for a column that lacks a bound, as its rows suggest it.
	openReach []float64

	pool
	implications
	network    *network
	opposition *opposition
	// Families that run out of work go on from here in the next round.
	nextRow, nextSink, nextSplit int

	sum      accumulator // the equation being built
	doubt    float64     // by how much rounding errors may have put it off
	expanded accumulator // the cut being built
	knapsack knapsack
}

type row struct {
	simplex.Row
	integral bool // its activity is a whole number at every integer point
}

// New returns a separator for lp, which holds the minimisation p. ByRow is p's transposed matrix.
// Separating may tighten box.
func New(p *milp.Problem, byRow *milp.Matrix, box *domain.Domain, lp *simplex.Solver) *Separator {
	s := &Separator{p: p, box: box, lp: lp}
	for i := range p.RowLower {
		index, value := byRow.Column(i)
		s.appendRow(simplex.Row{Index: index, Value: value, Lower: p.RowLower[i], Upper: p.RowUpper[i]})
	}
	s.guessOpenReach()
	s.known = map[uint64]float64{}
	s.findVariableBounds()
	s.opposition = s.findSwitches()
	return s
}

// guessOpenReach supposes that a column stays small, unless a row has numbers beside which it could grow very
// large: a coefficient that is negligible for the one is not for the other.
func (s *Separator) guessOpenReach() {
	s.openReach = slices.Repeat([]float64{unboundedReach}, len(s.p.Cost))
	for _, r := range s.rows {
		var span certificate.Span
		span.Add(r.Lower, r.Upper)
		span.Add(r.Value...)
		for k, j := range r.Index {
			if size := math.Abs(r.Value[k]); size > 0 && span.Most > maximumRange*size {
				s.openReach[j] = max(s.openReach[j], span.Most/size)
			}
		}
	}
}

func (s *Separator) appendRow(r simplex.Row) {
	integral := true
	for k, j := range r.Index {
		integral = integral && s.p.Integer[j] && r.Value[k] == math.Round(r.Value[k])
	}
	s.rows = append(s.rows, row{r, integral})
}

// Large reports whether the problem's nodes are dear enough for the dearer cuts to pay. In a smaller one, tableau rows and
// the tree do as well in much less time.
func (s *Separator) Large() bool {
	const leastRows = 1200
	return len(s.p.RowLower) >= leastRows
}

// Round looks for cuts that remove the relaxation's optimum, and returns how many it added.
func (s *Separator) Round(ctx context.Context) int {
	if s.readOptimum(ctx); s.box.Empty() {
		return 0
	}
	s.impliedBoundCuts()
	s.cliqueCuts()
	s.cutSetCuts(ctx)
	s.opposedRowCuts(ctx)
	s.liftAndProjectCuts(ctx)
	s.gomoryCuts(ctx)
	s.aggregationCuts(ctx)
	chosen := s.choose()
	s.removeAged(maximumAge)
	s.activate(chosen)
	return len(chosen)
}

// readOptimum prepares a round.
func (s *Separator) readOptimum(ctx context.Context) {
	s.value = append(append(s.value[:0], s.lp.X()...), s.lp.RowActivity()...)
	s.measureReach()
	s.sum.resize(len(s.value))
	s.expanded.resize(len(s.p.Cost))
	s.probe(ctx)
	s.findNearestBounds()
}

func (s *Separator) measureReach() {
	s.reach = s.reach[:0]
	for j := range s.p.Cost {
		reach := max(-s.box.Lower[j], s.box.Upper[j], 1)
		if reach > 1/roundoff {
			reach = max(s.openReach[j], 10*math.Abs(s.value[j]))
		}
		s.reach = append(s.reach, reach)
	}
	for _, r := range s.rows {
		reach := 0.0
		for k, j := range r.Index {
			reach += math.Abs(r.Value[k]) * s.reach[j]
		}
		s.reach = append(s.reach, min(reach, max(-r.Lower, r.Upper)))
	}
}

// Problem returns p with the cuts that the relaxation holds as further rows.
func (s *Separator) Problem() *milp.Problem {
	q := *s.p
	q.RowLower, q.RowUpper, q.RowNames = nil, nil, nil
	byRow := &milp.Matrix{Rows: len(q.Cost), Start: []int{0}}
	for _, r := range s.rows {
		q.RowLower, q.RowUpper = append(q.RowLower, r.Lower), append(q.RowUpper, r.Upper)
		byRow.Index, byRow.Value = append(byRow.Index, r.Index...), append(byRow.Value, r.Value...)
		byRow.Start = append(byRow.Start, len(byRow.Index))
	}
	q.A = byRow.Transposed()
	return &q
}

// bounds returns the range of a column or of a row's activity.
func (s *Separator) bounds(v int) (lower, upper float64) {
	if i := v - len(s.p.Cost); i >= 0 {
		r := &s.rows[i]
		if r.integral {
			return math.Ceil(r.Lower - feasibility), math.Floor(r.Upper + feasibility)
		}
		return r.Lower, r.Upper
	}
	return s.box.Lower[v], s.box.Upper[v]
}

func (s *Separator) integer(v int) bool {
	if i := v - len(s.p.Cost); i >= 0 {
		return s.rows[i].integral
	}
	return s.p.Integer[v]
}

func (s *Separator) binary(j int) bool {
	return s.p.Integer[j] && s.box.Lower[j] == 0 && s.box.Upper[j] == 1
}

// addRow adds weight·(a·x − activity) of row i to the equation, whose right-hand side stays 0.
func (s *Separator) addRow(i int, weight float64) {
	r := &s.rows[i]
	for k, j := range r.Index {
		s.sum.add(j, weight*r.Value[k])
	}
	s.sum.add(len(s.p.Cost)+i, -weight)
}

func fraction(v float64) float64 { return v - math.Floor(v) }
