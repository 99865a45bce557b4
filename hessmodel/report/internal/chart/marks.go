package chart

import (
	"fmt"
	"html"
	"math"
	"slices"
	"strings"
)

// Series holds one value for each of the equal periods into which it divides the X axis.
type Series struct {
	Symbol Symbol
	Values []float64
}

// negligible is the size below which a value is a solver's noise, and earns no place in a legend.
const negligible = 1e-4

func (s Series) visible() bool {
	return slices.ContainsFunc(s.Values, func(v float64) bool { return math.Abs(v) > negligible })
}

// Stack piles series of amounts on top of each other: Up above zero, and Down below it.
type Stack struct{ Up, Down []Series }

// Extend widens r to hold the stack, and reports whether there is anything to see.
func (s Stack) Extend(r *Range) bool {
	layers := append(pile(s.Up, 1), pile(s.Down, -1)...)
	for _, layer := range layers {
		r.Add(layer.Values...)
	}
	return len(layers) > 0
}

// pile returns the running totals of the visible series, times sign.
func pile(series []Series, sign float64) []Series {
	var layers []Series
	var below []float64
	for _, s := range series {
		if !s.visible() {
			continue
		}
		top := make([]float64, len(s.Values))
		copy(top, below)
		for i, v := range s.Values {
			top[i] += sign * v
		}
		layers, below = append(layers, Series{s.Symbol, top}), top
	}
	return layers
}

// draw paints each running total down to zero, the tallest first. That needs half the outline of a band, and
// leaves no seams between bands.
func (s Stack) draw(c *canvas) {
	for _, layers := range [][]Series{pile(s.Up, 1), pile(s.Down, -1)} {
		for _, layer := range slices.Backward(layers) {
			zero := c.gridY(0)
			c.path(layer.Symbol, Fill, fmt.Sprintf("M0 %d%sV%dZ", zero, c.stairs(layer.Values, zero), zero))
		}
	}
}

func (s Stack) symbols() []Symbol {
	var all []Symbol
	for _, series := range slices.Concat(s.Up, s.Down) {
		if series.visible() {
			all = append(all, series.Symbol)
		}
	}
	return all
}

// Order returns the symbols of all series, visible or not, in the order for a legend.
func (s Stack) Order() []Symbol {
	var all []Symbol
	for _, series := range slices.Concat(s.Up, s.Down) {
		all = append(all, series.Symbol)
	}
	return all
}

// stairs outlines values from the left edge, where the pen is at height y, to the right edge.
func (c *canvas) stairs(values []float64, y int) string {
	var b strings.Builder
	for i, v := range values {
		if !finite(v) {
			v = 0
		}
		if next := c.gridY(v); next != y {
			if i > 0 {
				fmt.Fprintf(&b, "H%d", (gridWidth*i+len(values)/2)/len(values))
			}
			fmt.Fprintf(&b, "V%d", next)
			y = next
		}
	}
	fmt.Fprintf(&b, "H%d", gridWidth)
	return b.String()
}

// Steps draws a series as a line that is level within each period.
type Steps struct {
	Series
	Halo bool // edges it in white, to stand out from dark fills
}

func (s Steps) draw(c *canvas) {
	if !s.visible() {
		return
	}
	y := c.gridY(s.Values[0])
	outline := fmt.Sprintf("M0 %d%s", y, c.stairs(s.Values, y))
	if s.Halo {
		fmt.Fprintf(&c.stretched, `<path class="halo" d="%s"/>`, outline)
	}
	c.path(s.Symbol, s.Symbol.Style, outline)
}

func (s Steps) symbols() []Symbol {
	if !s.visible() {
		return nil
	}
	return []Symbol{s.Symbol}
}

// Point is a place on a chart. One with a coordinate that is not finite is a gap.
type Point struct{ X, Y float64 }

func (p Point) exists() bool { return finite(p.X) && finite(p.Y) }

// Line joins points in order, and breaks at gaps.
type Line struct {
	Symbol Symbol
	Points []Point
	Dotted bool // marks each point too
	Shaded bool // tints the area down to zero; for a line without gaps
}

func (l Line) draw(c *canvas) {
	var b strings.Builder
	command := 'M'
	for _, p := range l.Points {
		if !p.exists() {
			command = 'M'
			continue
		}
		fmt.Fprintf(&b, "%c%d %d", command, c.gridX(p.X), c.gridY(p.Y))
		command = 'L'
	}
	if b.Len() == 0 {
		return
	}
	if l.Shaded {
		fmt.Fprintf(&c.stretched, `<path class="tint" fill="%s" d="%sV%dH%dZ"/>`,
			html.EscapeString(l.Symbol.Colour), &b, c.gridY(0), c.gridX(l.Points[0].X))
	}
	c.path(l.Symbol, l.Symbol.Style, b.String())
	if l.Dotted {
		Dots{Symbol: l.Symbol, Points: l.Points}.draw(c)
	}
}

func (l Line) symbols() []Symbol { return Dots{Symbol: l.Symbol, Points: l.Points}.symbols() }

// Dots marks points. Those that would hide each other are drawn once, which bounds the size of a chart.
type Dots struct {
	Symbol Symbol
	Points []Point
	Cloud  bool // small and translucent, for many
}

// dotSpacing is the distance on the grid within which two dots look like one.
const dotSpacing = 4

func (d Dots) draw(c *canvas) {
	class, radius := "dots", 3.5
	if d.Cloud {
		class, radius = "cloud", 2.5
	}
	fmt.Fprintf(&c.placed, `<g class="%s" fill="%s"><title>%s</title>`,
		class, html.EscapeString(d.Symbol.Colour), html.EscapeString(d.Symbol.Name))
	drawn := map[[2]int]bool{}
	for _, p := range d.Points {
		if !p.exists() {
			continue
		}
		if spot := [2]int{c.gridX(p.X) / (2 * dotSpacing), c.gridY(p.Y) / dotSpacing}; !drawn[spot] {
			drawn[spot] = true
			fmt.Fprintf(&c.placed, `<circle cx="%s" cy="%s" r="%g"/>`, c.percentX(p.X), c.percentY(p.Y), radius)
		}
	}
	c.placed.WriteString(`</g>`)
}

func (d Dots) symbols() []Symbol {
	if !slices.ContainsFunc(d.Points, Point.exists) {
		return nil
	}
	return []Symbol{d.Symbol}
}

// Gaps marks the places along the X axis that have no value, each with a broken line.
type Gaps struct {
	Symbol Symbol
	At     []float64
}

func (g Gaps) draw(c *canvas) {
	var b strings.Builder
	for _, x := range g.At {
		fmt.Fprintf(&b, "M%d 0V%d", c.gridX(x), gridHeight)
	}
	if b.Len() > 0 {
		c.path(g.Symbol, g.Symbol.Style, b.String())
	}
}

func (g Gaps) symbols() []Symbol {
	if len(g.At) == 0 {
		return nil
	}
	return []Symbol{g.Symbol}
}

// Quadrants divides a chart at the origin, and writes a note in each corner.
type Quadrants struct{ TopLeft, TopRight, BottomLeft, BottomRight string }

func (q Quadrants) draw(c *canvas) {
	fmt.Fprintf(&c.stretched, `<path class="zero" d="M%d 0V%d"/>`, c.gridX(0), gridHeight)
	for _, corner := range []struct{ place, text string }{
		{`x="6" y="15"`, q.TopLeft},
		{`x="100%" dx="-6" y="15" text-anchor="end"`, q.TopRight},
		{`x="6" y="100%" dy="-7"`, q.BottomLeft},
		{`x="100%" dx="-6" y="100%" dy="-7" text-anchor="end"`, q.BottomRight},
	} {
		fmt.Fprintf(&c.placed, `<text class="corner" %s>%s</text>`, corner.place, html.EscapeString(corner.text))
	}
}

func (Quadrants) symbols() []Symbol { return nil }
