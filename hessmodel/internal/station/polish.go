package station

// Polishing is a local search over the choice of pieces. With one piece fixed in each period, the relaxation is
// an LP whose every solution is a schedule. A period whose volumes also lie in another piece k can move there at
// no loss, and may gain only if max_c d_kc > 0, for the reduced costs d_kc of that piece's corners.

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/hess-solver/hess/hessmodel/internal/geom"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// maxMoves bounds the rounds of moving periods to neighbouring pieces.
const maxMoves = 12

// Polisher turns volumes into acceptable solutions of a Relaxation. It keeps one LP in which each period has a
// single piece open, so that every solution is a schedule with its own best sizes.
type Polisher struct {
	*Relaxation
	solver    *simplex.Solver
	open      []int // by period, the one piece whose columns the solver has not fixed at 0
	shortfall int   // the column by which the saving floor may be missed, or −1
}

// NewPolisher starts from a basis of the Relaxation, unless that is nil.
func (g *Relaxation) NewPolisher(basis *simplex.Basis) (*Polisher, error) {
	o := &Polisher{Relaxation: g, open: make([]int, len(g.periods)), shortfall: -1}
	lp := g.LP.Clone()
	for _, s := range g.periods {
		clear(lp.ColUpper[s.first[1]:s.first[len(s.pieces)]])
	}
	if g.floorRow >= 0 {
		o.shortfall = len(lp.Cost)
		lp.Cost, lp.ColLower, lp.ColUpper = append(lp.Cost, -shortfallPenalty), append(lp.ColLower, 0), append(lp.ColUpper, math.Inf(1))
		lp.A.Index, lp.A.Value = append(lp.A.Index, g.floorRow), append(lp.A.Value, -1)
		lp.A.Start = append(lp.A.Start, len(lp.A.Index))
	}
	var err error
	if o.solver, err = simplex.New(lp, LPSettings()); err == nil && basis != nil {
		err = o.solver.SetBasis(basis)
	}
	return o, err
}

// SetPrices changes the objective of a span's Polisher.
func (o *Polisher) SetPrices(at Prices) {
	for j, c := range o.Priced(at) {
		o.solver.SetCost(j, c)
	}
}

// Pivots returns the work done so far.
func (o *Polisher) Pivots() int { return o.solver.Iterations() }

// Polish opens the piece nearest to each period's volumes and solves. Then it moves periods that lie on a
// border to a neighbouring piece, for as long as that pays. It returns the solution if it is above toBeat.
func (o *Polisher) Polish(ctx context.Context, volumes []geom.Point, toBeat float64) ([]float64, error) {
	for i, at := range volumes {
		piece, _ := o.periods[i].nearest(at, nil)
		o.reopen(i, piece)
	}
	var best []float64
	previous := math.Inf(-1)
	for range maxMoves {
		status, err := o.solver.Solve(ctx)
		if err != nil && !errors.Is(err, simplex.ErrNumerical) {
			return nil, err
		}
		if status != milp.Optimal {
			break // the volumes are only a guess, so nothing is lost with them
		}
		x, objective := o.solver.X(), o.solver.Objective()
		if objective > toBeat && (o.shortfall < 0 || x[o.shortfall] <= allowedShortfall) {
			best, toBeat = append(best[:0], x...), objective
		}
		// Gains shrink from round to round, so a plan that is many of them behind will not catch up.
		if gained := objective - previous; gained <= improvement || objective+4*gained < toBeat || !o.move() {
			break
		}
		previous = objective
	}
	return best, nil
}

func (o *Polisher) reopen(i, piece int) {
	if s, was := &o.periods[i], o.open[i]; was != piece {
		for j := s.first[was]; j < s.first[was+1]; j++ {
			o.solver.SetColBounds(j, 0, 0)
		}
		for j := s.first[piece]; j < s.first[piece+1]; j++ {
			o.solver.SetColBounds(j, 0, 1)
		}
		o.open[i] = piece
	}
}

// move reopens each period in the piece with the best reduced cost among those that hold its volumes. The
// solution stays feasible, so the objective cannot fall.
func (o *Polisher) move() bool {
	x, reducedCosts := o.solver.X(), o.solver.ReducedCosts()
	next := slices.Clone(o.open)
	for i := range o.periods {
		s := &o.periods[i]
		best := func(k int) float64 { return slices.Max(reducedCosts[s.first[k]:s.first[k+1]]) }
		at, most := s.blend(x, nil).at, best(next[i])+improvement
		for k := range s.pieces {
			if gain := best(k); gain > most && s.pieces[k].Shape.Distance(at) <= acceptance*at.Tolerance() {
				next[i], most = k, gain
			}
		}
	}
	moved := !slices.Equal(next, o.open)
	for i, piece := range next {
		o.reopen(i, piece)
	}
	return moved
}
