package cuts

import (
	"math"
	"slices"
)

// accumulator is a sparse vector under construction.
type accumulator struct {
	index []int
	value []float64
	size  []float64 // Σ|terms| of each entry; 0 if it is not listed
}

func (a *accumulator) resize(n int) {
	a.clear()
	if missing := n - len(a.value); missing > 0 {
		a.value = append(a.value, make([]float64, missing)...)
		a.size = append(a.size, make([]float64, missing)...)
	}
}

func (a *accumulator) add(j int, v float64) {
	if a.size[j] == 0 && v != 0 {
		a.index = append(a.index, j)
	}
	a.value[j] += v
	a.size[j] += math.Abs(v)
}

func (a *accumulator) clear() {
	for _, j := range a.index {
		a.value[j], a.size[j] = 0, 0
	}
	a.index = a.index[:0]
}

func (a *accumulator) largest() (size float64) {
	for _, j := range a.index {
		if v := math.Abs(a.value[j]); v > size {
			size = v
		}
	}
	return size
}

func (a *accumulator) whole() bool {
	return !slices.ContainsFunc(a.index, func(j int) bool { return a.value[j] != math.Floor(a.value[j]) })
}

// dropNoise removes the entries that are only rounding errors, given how large each variable can be.
// It returns by how much the vector's product with a point may now be off.
func (a *accumulator) dropNoise(reach []float64) (doubt float64) {
	kept := a.index[:0]
	for _, j := range a.index {
		v := math.Abs(a.value[j])
		doubt += roundoff * a.size[j] * reach[j]
		if v*reach[j] > negligible && v > 10*roundoff*a.size[j] {
			kept = append(kept, j)
			continue
		}
		doubt += v * reach[j]
		a.value[j], a.size[j] = 0, 0
	}
	a.index = kept
	return doubt
}
