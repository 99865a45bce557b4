// Package geom handles convex sets in the plane that may have collapsed to a segment or a point.
// Its tolerance suits coordinates that are mostly near 1.
package geom

import (
	"cmp"
	"math"
	"slices"
)

// resolution is the relative distance below which two points are the same. It lies above the rounding
// error of intersecting two lines, and far below any flow that matters.
const resolution = 1e-9

// Point is a point or a direction.
type Point struct{ X, Y float64 }

// Sub returns p − q.
func (p Point) Sub(q Point) Point { return Point{p.X - q.X, p.Y - q.Y} }

// Dot returns the inner product.
func (p Point) Dot(q Point) float64 { return p.X*q.X + p.Y*q.Y }

// Length returns the distance from the origin.
func (p Point) Length() float64 { return math.Sqrt(p.Dot(p)) }

// Towards returns the point at a share of the way from p to q.
func (p Point) Towards(q Point, share float64) Point {
	return Point{p.X + share*(q.X-p.X), p.Y + share*(q.Y-p.Y)}
}

// Tolerance is the distance within which another point counts as p.
func (p Point) Tolerance() float64 { return resolution * (8 + math.Abs(p.X) + math.Abs(p.Y)) }

// Near reports whether q counts as p.
func (p Point) Near(q Point) bool {
	tolerance := p.Tolerance()
	return math.Abs(p.X-q.X) <= tolerance && math.Abs(p.Y-q.Y) <= tolerance
}

// Affine is the function Slope·p + Offset. As a line it is the set where that is 0, and as a half-plane
// the set where it is at least 0.
type Affine struct {
	Slope  Point
	Offset float64
}

// Through returns the function with a slope that takes a value at p.
func Through(p Point, value float64, slope Point) Affine { return Affine{slope, value - slope.Dot(p)} }

// LeftOf returns the signed distance from the line through p and q, positive on its left.
func LeftOf(p, q Point) Affine {
	d := q.Sub(p)
	length := d.Length()
	return Through(p, 0, Point{-d.Y / length, d.X / length})
}

// At returns the value at p.
func (a Affine) At(p Point) float64 { return a.Slope.Dot(p) + a.Offset }

// Sub returns a − b.
func (a Affine) Sub(b Affine) Affine { return Affine{a.Slope.Sub(b.Slope), a.Offset - b.Offset} }

// Negated returns −a.
func (a Affine) Negated() Affine { return Affine{}.Sub(a) }

// Polygon is a convex set, given by its corners counter-clockwise. With two corners it is a segment, with
// one a point, and with none it is empty. Polygons are never changed in place.
type Polygon []Point

// Dimension is 2 for a proper polygon, 1 for a segment, 0 for a point and −1 for the empty set.
func (g Polygon) Dimension() int { return min(len(g), 3) - 1 }

// Centre returns the mean of the corners, which lies in the relative interior.
func (g Polygon) Centre() Point {
	var sum Point
	for _, p := range g {
		sum.X += p.X
		sum.Y += p.Y
	}
	return Point{sum.X / float64(len(g)), sum.Y / float64(len(g))}
}

// Edges returns the sides of a proper polygon, and a segment as its own only side.
func (g Polygon) Edges() []Polygon {
	if len(g) < 2 {
		return nil
	}
	if len(g) == 2 {
		return []Polygon{g}
	}
	edges := make([]Polygon, len(g))
	for i, p := range g {
		edges[i] = Polygon{p, g[(i+1)%len(g)]}
	}
	return edges
}

// Sides reports whether g reaches beyond the tolerance to the negative and to the positive side of a line.
func (g Polygon) Sides(line Affine) (negative, positive bool) {
	norm := line.Slope.Length()
	for _, p := range g {
		v, tolerance := line.At(p), norm*p.Tolerance()
		negative, positive = negative || v < -tolerance, positive || v > tolerance
	}
	return negative, positive
}

// Clip returns the part of g in a half-plane.
func (g Polygon) Clip(half Affine) Polygon {
	if outside, _ := g.Sides(half); !outside {
		return g
	}
	norm := half.Slope.Length()
	value := func(p Point) float64 {
		if v := half.At(p); math.Abs(v) > norm*p.Tolerance() {
			return v
		}
		return 0
	}
	kept := make(Polygon, 0, len(g)+1)
	for i, p := range g {
		q := g[(i+1)%len(g)]
		vp, vq := value(p), value(q)
		if vp >= 0 {
			kept = append(kept, p)
		}
		if vp*vq < 0 {
			kept = append(kept, crossing(p, q, vp, vq, half))
		}
	}
	return kept.simplified()
}

// crossing is exact in the coordinate that an axis-parallel line fixes, so that a cut at 0 gives 0.
func crossing(p, q Point, vp, vq float64, line Affine) Point {
	if math.Abs(vq) < math.Abs(vp) { // start from the nearer end, which rounds less
		p, q, vp, vq = q, p, vq, vp
	}
	at := p.Towards(q, vp/(vp-vq))
	if line.Slope.Y == 0 {
		at.X = 0 - line.Offset/line.Slope.X
	} else if line.Slope.X == 0 {
		at.Y = 0 - line.Offset/line.Slope.Y
	}
	return at
}

// simplified drops, in place, the corners that lie on the segment between their neighbours.
func (g Polygon) simplified() Polygon {
	for i := 0; i < len(g) && len(g) > 1; {
		before, after := g[(i+len(g)-1)%len(g)], g[(i+1)%len(g)]
		if g[i].Sub(nearestOnSegment(before, after, g[i])).Length() <= g[i].Tolerance() {
			g, i = slices.Delete(g, i, i+1), 0
		} else {
			i++
		}
	}
	return g
}

func nearestOnSegment(a, b, p Point) Point {
	d := b.Sub(a)
	squared := d.Dot(d)
	if squared == 0 {
		return a
	}
	return a.Towards(b, max(0, min(p.Sub(a).Dot(d)/squared, 1)))
}

// Distance returns how far p lies outside g.
func (g Polygon) Distance(p Point) float64 {
	inside := len(g) > 2
	for i := 0; inside && i < len(g); i++ {
		inside = turn(g[i], g[(i+1)%len(g)], p) >= 0
	}
	if inside {
		return 0
	}
	least := math.Inf(1)
	for i, a := range g {
		d := p.Sub(nearestOnSegment(a, g[(i+1)%len(g)], p))
		least = min(least, d.Dot(d))
	}
	return math.Sqrt(least)
}

// turn is positive where a, b, c turn left.
func turn(a, b, c Point) float64 { return (b.X-a.X)*(c.Y-a.Y) - (b.Y-a.Y)*(c.X-a.X) }

// Hull returns the convex hull, by Andrew's monotone chain.
func Hull(points []Point) Polygon {
	sorted := slices.Clone(points)
	slices.SortFunc(sorted, func(p, q Point) int {
		if p.X != q.X {
			return cmp.Compare(p.X, q.X)
		}
		return cmp.Compare(p.Y, q.Y)
	})
	if len(sorted) < 2 {
		return sorted
	}
	hull := make(Polygon, 0, len(sorted)+1)
	for range 2 {
		start := len(hull)
		for _, p := range sorted {
			for len(hull) >= start+2 && turn(hull[len(hull)-2], hull[len(hull)-1], p) <= 0 {
				hull = hull[:len(hull)-1]
			}
			hull = append(hull, p)
		}
		hull = hull[:len(hull)-1]
		slices.Reverse(sorted)
	}
	return hull.simplified()
}
