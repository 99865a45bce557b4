package station

// A basis from one Relaxation for another. Other sizes give a period other corners, but much the same best blend, so
// each corner with a weight hands its status to the nearest new one. The simplex repairs what does not fit.

import (
	"math"
	"slices"

	"github.com/hess-solver/hess/hessmodel/internal/geom"
	"github.com/hess-solver/hess/simplex"
)

// PeriodBasis is one period's part of a basis, in terms that hold for any box and span.
type PeriodBasis struct {
	corners []cornerStatus
	columns [3]simplex.VarStatus
	rows    [7]simplex.VarStatus
}

type cornerStatus struct {
	at     geom.Point
	status simplex.VarStatus
}

func (s *period) columns() [3]int { return [...]int{s.lowLevel, s.tankLevel, s.sale} }

func (s *period) rows() [7]int {
	return [...]int{s.sum, s.power, s.intake, s.batteryBalance, s.batteryRoom, s.tankBalance, s.tankRoom}
}

// Describe writes a basis of a span's Relaxation into its day's list of periods.
func (g *Relaxation) Describe(basis *simplex.Basis, day []PeriodBasis) {
	for i := range g.periods {
		s := &g.periods[i]
		var own PeriodBasis
		for k, j := range s.columns() {
			own.columns[k] = basis.Cols[j]
		}
		for k, row := range s.rows() {
			if own.rows[k] = simplex.Basic; row >= 0 {
				own.rows[k] = basis.Rows[row]
			}
		}
		for k, piece := range s.pieces {
			for j, status := range basis.Cols[s.first[k]:s.first[k+1]] {
				if status != simplex.AtLower {
					own.corners = append(own.corners, cornerStatus{piece.Corners[j].Point, status})
				}
			}
		}
		day[s.t] = own
	}
}

// Basis returns a basis of a span's Relaxation that is like the one described for its day.
func (g *Relaxation) Basis(day []PeriodBasis) *simplex.Basis {
	basis := &simplex.Basis{
		Cols: make([]simplex.VarStatus, len(g.gain)), Rows: slices.Repeat([]simplex.VarStatus{simplex.Basic}, g.LP.A.Rows),
	}
	for i := range g.periods {
		s := &g.periods[i]
		own := &day[s.t]
		for k, j := range s.columns() {
			basis.Cols[j] = own.columns[k]
		}
		for k, row := range s.rows() {
			if row >= 0 {
				basis.Rows[row] = own.rows[k]
			}
		}
		for _, c := range own.corners {
			if j := s.nearestCorner(c.at); basis.Cols[j] != simplex.Basic {
				basis.Cols[j] = c.status
			}
		}
	}
	return basis
}

// nearestCorner returns a column.
func (s *period) nearestCorner(at geom.Point) (column int) {
	least := math.Inf(1)
	for k, piece := range s.pieces {
		for j, c := range piece.Corners {
			if d := c.Sub(at); d.Dot(d) < least {
				least, column = d.Dot(d), s.first[k]+j
			}
		}
	}
	return column
}
