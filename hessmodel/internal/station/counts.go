package station

// Counts to branch on. The periods of a tariff band are nearly alike, so closing pieces in one only moves the blend to
// another, and a tree would try every order of the same choices. What the relaxation really gets wrong is how many
// periods make each choice. So each band has, for each direction of the battery, the count
//
//	N = Σ w_kc   over its periods, and over the pieces k of that direction in which the station cannot stand still,
//
// which is a whole number in any schedule.
//
// A count also limits the use of a size s. Let E be the sum, over the same weights, of a device's power beyond its least
// size l. A schedule has E ≤ N·(s − l), which a blend breaks by running at the largest size for part of every period.
// With columns q_1, q_2, … ≥ 0 that is
//
//	Σ q_i ≤ s − l,   E ≤ Σ i·q_i,
//
// where the branch N ≤ m closes every q_i with i > m.

import (
	"math"
	"slices"

	"github.com/hess-solver/hess/bnb"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

const (
	// A band has at least fewestInBand periods, lasts at most longestBand hours, and ends where the grid's price
	// leaves its first by bandWidth of the two.
	fewestInBand = 3
	longestBand  = 9.0
	bandWidth    = 0.1
	// leastFraction is how far a count must be from a whole number, or E from its limit as a share of the box's side,
	// to be worth a branch.
	leastFraction = 0.05
)

// Branching is a Relaxation with its counts, for a tree. The Relaxation's rows and columns come first in its LP. It does
// not change once built.
type Branching struct {
	*Relaxation
	lp     *milp.Problem
	counts []count
}

// count locates one count in a Branching.
type count struct {
	most        int // the periods that can be in it
	row, column int
	limits      []sizeLimit
}

// sizeLimit is a count's limit on one device's size.
type sizeLimit struct {
	device      int
	sum, excess int // the rows on Σ q and on E
	first       int // the column of q_1
	// E is the sum of some columns times their powers.
	columns []int
	powers  []float64
}

// excessAt returns a solution's E.
func (l *sizeLimit) excessAt(x []float64) (sum float64) {
	for k, j := range l.columns {
		sum += l.powers[k] * x[j]
	}
	return sum
}

// Branching adds the counts.
func (g *Relaxation) Branching() *Branching {
	b := &Branching{Relaxation: g}
	m := newBuilder()
	m.reserve(len(g.gain)+6*len(g.periods), len(g.LP.A.Index)+2*len(g.gain))
	m.RowLower, m.RowUpper, m.Offset = slices.Clone(g.LP.RowLower), slices.Clone(g.LP.RowUpper), g.LP.Offset
	m.A.Rows = g.LP.A.Rows
	added := make([][]entry, len(g.gain)) // by column
	for _, band := range g.bands() {
		for _, discharges := range [...]bool{false, true} {
			b.addCount(m, added, band, discharges)
		}
	}
	for j := range g.gain {
		index, value := g.LP.A.Column(j)
		m.A.Index, m.A.Value = append(m.A.Index, index...), append(m.A.Value, value...)
		m.endColumn(g.LP.ColLower[j], g.LP.ColUpper[j], added[j]...)
	}
	for i := range b.counts {
		c := &b.counts[i]
		c.column = m.endColumn(0, float64(c.most), entry{c.row, -1})
		for k := range c.limits {
			limit := &c.limits[k]
			limit.first = len(m.ColLower)
			for q := range c.most {
				m.endColumn(0, g.box.Side(limit.device), entry{limit.sum, 1}, entry{limit.excess, -float64(q + 1)})
			}
		}
	}
	b.lp = m.Problem
	return b
}

// bands divides the periods into runs of like prices.
func (g *Relaxation) bands() (bands [][]period) {
	price := func(s *period) float64 { return g.problem.Days[s.day].Periods[s.t].Rates.Grid }
	for rest := g.periods; len(rest) > 0; {
		first, n := &rest[0], 1
		for n < len(rest) && rest[n].day == first.day &&
			math.Abs(price(&rest[n])-price(first)) <= bandWidth*(math.Abs(price(&rest[n]))+math.Abs(price(first))) {
			n++
		}
		parts := int(math.Ceil(float64(n) * g.problem.Days[first.day].Hours / longestBand))
		n = min(n, max((n+parts-1)/parts, fewestInBand))
		if n >= fewestInBand {
			bands = append(bands, rest[:n])
		}
		rest = rest[n:]
	}
	return bands
}

// addCount adds a count's rows, and its entries in the Relaxation's columns.
func (b *Branching) addCount(m builder, added [][]entry, band []period, discharges bool) {
	counted := func(s *period, k int) bool { return len(s.pieces) > 1 && k < s.charging == discharges && !s.idles[k] }
	var c count
	for i := range band {
		if s := &band[i]; s.hasPiece(func(k int) bool { return counted(s, k) }) {
			c.most++
		}
	}
	if c.most < 2 {
		return
	}
	c.row = m.addRow(true, 0, 0)
	for device, least := range b.box.Lower {
		if b.box.Side(device) > 0 {
			limit := sizeLimit{device: device, sum: m.addRow(true, math.Inf(-1), -least), excess: m.addRow(true, math.Inf(-1), 0)}
			c.limits, added[device] = append(c.limits, limit), append(added[device], entry{limit.sum, -1})
		}
	}
	for _, s := range band {
		for k, piece := range s.pieces {
			if !counted(&s, k) {
				continue
			}
			for i, corner := range piece.Corners {
				j, excess := s.first[k]+i, b.box.beyondLeast(corner.Point)
				added[j] = append(make([]entry, 0, 1+len(c.limits)), entry{c.row, 1})
				for l := range c.limits {
					if limit := &c.limits[l]; excess[limit.device] > 0 {
						limit.columns, limit.powers = append(limit.columns, j), append(limit.powers, excess[limit.device])
						added[j] = append(added[j], entry{limit.excess, excess[limit.device]})
					}
				}
			}
		}
	}
	b.counts = append(b.counts, c)
}

// With returns the LP with an objective for the Relaxation's columns.
func (b *Branching) With(objective []float64) *milp.Problem {
	lp := *b.lp
	lp.Cost = append(slices.Clip(objective), make([]float64, len(lp.ColLower)-len(objective))...)
	return &lp
}

// Extend turns a basis of the Relaxation into one of the LP with the same solution. It leaves nil as it is.
func (b *Branching) Extend(basis *simplex.Basis) *simplex.Basis {
	if basis == nil {
		return nil
	}
	extended := &simplex.Basis{Cols: make([]simplex.VarStatus, len(b.lp.ColLower)), Rows: make([]simplex.VarStatus, len(b.lp.RowLower))}
	copy(extended.Cols, basis.Cols)
	copy(extended.Rows, basis.Rows)
	for _, c := range b.counts {
		extended.Cols[c.column] = simplex.Basic
		for _, limit := range c.limits {
			extended.Cols[limit.first+c.most-1], extended.Rows[limit.sum], extended.Rows[limit.excess] = simplex.Basic, simplex.AtUpper, simplex.Basic
		}
	}
	return extended
}

// countSplit returns a split on a count that is fractional at a node, or whose limit on a size is broken there.
func (b *brancher) countSplit(node *bnb.Node, c *count) (bnb.Split, bool) {
	x := node.X()
	whole := math.Floor(x[c.column] + leastFraction)
	distance := [2]float64{x[c.column] - whole, whole + 1 - x[c.column]}
	if distance[0] < leastFraction {
		for _, limit := range c.limits {
			broken := limit.excessAt(x) - whole*(x[limit.device]-b.box.Lower[limit.device])
			distance[0] = max(distance[0], broken/b.box.Side(limit.device))
		}
		if distance[0] < leastFraction || int(whole) >= c.most {
			return bnb.Split{}, false
		}
	}
	start := len(b.changes)
	b.changes = append(b.changes, bnb.Change{Col: c.column, Lower: whole + 1, Upper: float64(c.most)}, bnb.Change{Col: c.column, Upper: whole})
	for _, limit := range c.limits {
		for q := int(whole); q < c.most; q++ {
			b.changes = append(b.changes, bnb.Change{Col: limit.first + q})
		}
	}
	changes := slices.Clip(b.changes[start:])
	return bnb.Split{Sides: [2][]bnb.Change{changes[1:], changes[:1]}, Distance: distance}, true
}
