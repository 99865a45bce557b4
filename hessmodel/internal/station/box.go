package station

import (
	"math"

	"github.com/hess-solver/hess/hessmodel/internal/geom"
)

// The devices that have a size.
const (
	Battery = iota
	Electrolyser
)

// Sizes holds a number for each device.
type Sizes [2]float64

// Dot returns the inner product.
func (s Sizes) Dot(t Sizes) float64 { return s[0]*t[0] + s[1]*t[1] }

// Plus returns s + factor·t.
func (s Sizes) Plus(factor float64, t Sizes) Sizes {
	return Sizes{s[0] + factor*t[0], s[1] + factor*t[1]}
}

// Box is a range of sizes.
type Box struct{ Lower, Upper Sizes }

// Side returns the length of a device's range.
func (b Box) Side(device int) float64 { return b.Upper[device] - b.Lower[device] }

// Nearest returns the sizes in the box that are closest to some.
func (b Box) Nearest(sizes Sizes) Sizes {
	for i, size := range sizes {
		sizes[i] = max(b.Lower[i], min(size, b.Upper[i]))
	}
	return sizes
}

// Holds reports whether some sizes lie in the box.
func (b Box) Holds(sizes Sizes) bool { return b.Nearest(sizes) == sizes }

// beyondLeast returns by how much each device's power, at some volumes, exceeds its least size.
func (b Box) beyondLeast(at geom.Point) Sizes {
	return Sizes{max(math.Abs(at.X)-b.Lower[Battery], 0), max(at.Y-b.Lower[Electrolyser], 0)}
}
