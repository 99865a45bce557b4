package cells

// Pieces, by a binary space partition of the domain. The domain is cut at X = 0, and then along the line of one
// convex kink of the payoff after another, until no part has one inside. Every part is convex, with a concave
// payoff and a convex cost. So for any weights w ≥ 0 on its corners that sum to 1, by Jensen's inequality,
//
//	Σ w_c·payoff(v_c) ≤ payoff(Σ w_c·v_c)   and   Σ w_c·cost(v_c) ≥ cost(Σ w_c·v_c).

import (
	"cmp"
	"math"
	"slices"

	"github.com/hess-solver/hess/hessmodel/internal/geom"
)

// Corner is a point with its cost and payoff.
type Corner struct {
	geom.Point
	Cost, Payoff float64
}

// Piece is a convex union of cells, on one side of X = 0, on which the payoff is concave. Any blend of its
// corners can be scheduled, and neither overstates the payoff nor understates the cost.
type Piece struct {
	Shape   geom.Polygon
	Corners []Corner // the inner ones too
	Edges   [][2]int // the cells' sides, as pairs of corners
	payoffs []geom.Affine
}

// Payoff returns the payoff at a point of the piece.
func (p *Piece) Payoff(at geom.Point) float64 {
	least := math.Inf(1)
	for _, plane := range p.payoffs {
		least = min(least, plane.At(at))
	}
	return least
}

// Discharges reports whether the piece lies where the battery gives power.
func (p *Piece) Discharges() bool {
	negative, _ := p.Shape.Sides(charging())
	return negative
}

// DeductWear takes the battery's wear, a price on each unit that it gives, from the payoff.
func (p *Piece) DeductWear(wear float64) {
	if wear == 0 || !p.Discharges() {
		return
	}
	for i := range p.Corners {
		p.Corners[i].Payoff += wear * p.Corners[i].X
	}
	for i := range p.payoffs {
		p.payoffs[i].Slope.X += wear
	}
}

// Pieces covers the cells within some limits by a few pieces. Those that discharge come first, and
// neighbours in the list are neighbours in the plane where possible. Without withCost, the corners at
// which only the cost bends are left out, and so is the cost.
func (m *Map) Pieces(limits Limits, withCost bool) []Piece {
	if m.voluntary {
		return m.voluntaryPieces(limits, withCost)
	}
	domain := limits.clip(m.domain)
	if domain.Dimension() < 0 {
		return nil
	}
	whole := part{shape: domain, cells: m.Cells, kinks: m.kinks}.within(limits.clip)
	var pieces []Piece
	if negative, positive := domain.Sides(charging()); negative && positive {
		pieces = whole.half(charging().Negated()).appendPieces(pieces, withCost)
		whole = whole.half(charging())
	}
	return whole.appendPieces(pieces, withCost)
}

// voluntaryPieces makes each cell a piece, since their union need not be convex.
func (m *Map) voluntaryPieces(limits Limits, withCost bool) []Piece {
	var cells []Cell
	for _, cell := range m.Cells {
		if cell.Shape = limits.clip(cell.Shape); len(cell.Shape) > 0 {
			cells = append(cells, cell)
		}
	}
	var pieces []Piece
	for _, cell := range withoutCovered(cells) {
		pieces = append(pieces, part{shape: cell.Shape, cells: []Cell{cell}}.piece(withCost))
	}
	slices.SortStableFunc(pieces, func(a, b Piece) int {
		if a.Discharges() != b.Discharges() {
			if a.Discharges() {
				return -1
			}
			return 1
		}
		p, q := a.Shape.Centre(), b.Shape.Centre()
		return cmp.Compare(p.X+p.Y, q.X+q.Y)
	})
	return pieces
}

// part is a convex part of the domain, with the cells and kinks inside it.
type part struct {
	shape geom.Polygon
	cells []Cell
	kinks []kink
}

func (p part) half(h geom.Affine) part {
	return p.within(func(g geom.Polygon) geom.Polygon { return g.Clip(h) })
}

func (p part) within(clip func(geom.Polygon) geom.Polygon) part {
	inner := part{shape: clip(p.shape), cells: make([]Cell, 0, len(p.cells))}
	for _, cell := range p.cells {
		if cell.Shape = clip(cell.Shape); cell.Shape.Dimension() >= inner.shape.Dimension() {
			inner.cells = append(inner.cells, cell)
		}
	}
	for _, k := range p.kinks {
		k.border = clip(k.border)
		if negative, positive := inner.shape.Sides(k.line); negative && positive && len(k.border) > 0 &&
			k.border.Dimension() >= inner.shape.Dimension()-1 {
			inner.kinks = append(inner.kinks, k)
		}
	}
	return inner
}

// appendPieces cuts along kinks until none is left.
func (p part) appendPieces(pieces []Piece, withCost bool) []Piece {
	if len(p.cells) == 0 {
		return pieces
	}
	if len(p.kinks) == 0 {
		return append(pieces, p.piece(withCost))
	}
	line := p.splittingLine()
	p.kinks = slices.DeleteFunc(slices.Clone(p.kinks), func(k kink) bool { return k.on(line) })
	if line.Slope.X+line.Slope.Y < 0 {
		line = line.Negated()
	}
	return p.half(line).appendPieces(p.half(line.Negated()).appendPieces(pieces, withCost), withCost)
}

// splittingLine returns the line along which the payoff bends most, which tends to give the fewest pieces.
func (p part) splittingLine() geom.Affine {
	var best geom.Affine
	most := -1.0
	for _, k := range p.kinks {
		sum := 0.0
		for _, other := range p.kinks {
			if other.on(k.line) {
				sum += other.weight()
			}
		}
		if sum > most {
			best, most = k.line, sum
		}
	}
	return best
}

func (k kink) on(line geom.Affine) bool {
	negative, positive := k.border.Sides(line)
	return k.line == line || !negative && !positive
}

func (p part) piece(withCost bool) Piece {
	piece := Piece{Shape: p.shape}
	var flats [][]geom.Point // the corners under each of the payoff's planes
	for _, cell := range p.cells {
		i := slices.IndexFunc(piece.payoffs, func(plane geom.Affine) bool {
			return plane.Sub(cell.Payoff).Slope.Length() <= sameSlope
		})
		if i < 0 {
			i, piece.payoffs, flats = len(flats), append(piece.payoffs, cell.Payoff), append(flats, nil)
		}
		if withCost {
			piece.addCorners(cell)
		} else {
			flats[i] = append(flats[i], cell.Shape...)
		}
	}
	for i, points := range flats {
		piece.addCorners(Cell{Shape: geom.Hull(points), Payoff: piece.payoffs[i]})
	}
	return piece
}

func (p *Piece) addCorners(cell Cell) {
	first, previous := -1, -1
	for _, at := range cell.Shape {
		j := slices.IndexFunc(p.Corners, func(c Corner) bool { return at.Near(c.Point) })
		if j < 0 {
			j, p.Corners = len(p.Corners), append(p.Corners, Corner{Point: at, Cost: cell.Cost.At(at), Payoff: cell.Payoff.At(at)})
		}
		if previous < 0 {
			first = j
		} else {
			p.addEdge(previous, j)
		}
		previous = j
	}
	p.addEdge(previous, first)
}

func (p *Piece) addEdge(i, j int) {
	if edge := [2]int{min(i, j), max(i, j)}; i != j && !slices.Contains(p.Edges, edge) {
		p.Edges = append(p.Edges, edge)
	}
}

// Towards returns the blend at a share of the way from c to d.
func (c Corner) Towards(d Corner, share float64) Corner {
	return Corner{c.Point.Towards(d.Point, share), c.Cost + share*(d.Cost-c.Cost), c.Payoff + share*(d.Payoff-c.Payoff)}
}

// Divide adds corners and edges along a line, so that a function that bends only there is linear on each of its cells.
func (p *Piece) Divide(line geom.Affine) {
	if negative, positive := p.Shape.Sides(line); !negative || !positive {
		return
	}
	heights := make([]float64, len(p.Corners))
	var border []int // the corners on the line
	for i, c := range p.Corners {
		if heights[i] = line.At(c.Point); math.Abs(heights[i]) <= line.Slope.Length()*c.Tolerance() {
			heights[i], border = 0, append(border, i)
		}
	}
	for k, edge := range p.Edges {
		if i, j := edge[0], edge[1]; heights[i]*heights[j] < 0 {
			crossing := len(p.Corners)
			p.Corners = append(p.Corners, p.Corners[i].Towards(p.Corners[j], heights[i]/(heights[i]-heights[j])))
			p.Edges[k][1], border = crossing, append(border, crossing)
			p.Edges = append(p.Edges, [2]int{j, crossing})
		}
	}
	along := geom.Point{X: line.Slope.Y, Y: -line.Slope.X}
	slices.SortFunc(border, func(i, j int) int { return cmp.Compare(p.Corners[i].Dot(along), p.Corners[j].Dot(along)) })
	for k := 1; k < len(border); k++ {
		p.addEdge(border[k-1], border[k])
	}
}
