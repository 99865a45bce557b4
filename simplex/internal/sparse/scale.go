package sparse

import "math"

const (
	// wellScaled is the factor from 1 within which all entries lie in a matrix that is left alone.
	wellScaled = 5
	// geometricPasses is enough: later passes barely narrow the entries' range.
	geometricPasses = 4
	// maxScale bounds a factor, so that one stray entry cannot distort bounds and costs without limit.
	maxScale = 1 << 24
)

// Scale multiplies a's rows and columns by powers of two that bring its entries near 1, and stores
// the factors in row and col. Powers of two lose no digit, so the scaled problem is the same problem.
//
// Passes that divide by the geometric mean of the extreme entries narrow the range; a last one
// brings each column's largest entry to 1.
func Scale(a *Matrix, row, col []float64) {
	Fill(row, 1)
	Fill(col, 1)
	if isWellScaled(a) {
		return
	}
	extremes := make([]span, len(row))
	for range geometricPasses {
		Fill(extremes, emptySpan())
		for j, c := range col {
			for _, e := range a.Column(j) {
				extremes[e.Index].include(math.Abs(e.Value) * c)
			}
		}
		for i, s := range extremes {
			row[i] = s.centring()
		}
		for j := range col {
			col[j] = spanOf(a.Column(j), row).centring()
		}
	}
	for i, r := range row {
		row[i] = powerOfTwo(r)
	}
	for j := range col {
		column := a.Column(j)
		col[j] = Equilibrating(column, row)
		for k, e := range column {
			column[k].Value *= row[e.Index] * col[j]
		}
	}
}

// Equilibrating returns the power of two that brings the largest entry, times its factor, near 1.
func Equilibrating(entries []Entry, factors []float64) float64 {
	if s := spanOf(entries, factors); s.high > 0 {
		return powerOfTwo(1 / s.high)
	}
	return 1
}

// Fill sets every element of s to v.
func Fill[T any](s []T, v T) {
	for i := range s {
		s[i] = v
	}
}

func isWellScaled(a *Matrix) bool {
	for _, e := range a.Entries {
		if v := math.Abs(e.Value); v > wellScaled || v*wellScaled < 1 {
			return false
		}
	}
	return true
}

// span is the range of some magnitudes.
type span struct{ low, high float64 }

func emptySpan() span { return span{low: math.Inf(1)} }

func spanOf(entries []Entry, factors []float64) span {
	s := emptySpan()
	for _, e := range entries {
		s.include(math.Abs(e.Value) * factors[e.Index])
	}
	return s
}

func (s *span) include(v float64) { s.low, s.high = min(s.low, v), max(s.high, v) }

// centring returns the factor that puts 1 in the span's geometric middle.
func (s span) centring() float64 {
	if s.high == 0 {
		return 1
	}
	return min(max(1/math.Sqrt(s.low*s.high), 1.0/maxScale), maxScale)
}

// powerOfTwo rounds v on a logarithmic scale, by clearing the mantissa of v·√2.
func powerOfTwo(v float64) float64 {
	const mantissa = 1<<52 - 1
	v = min(max(v, 1.0/maxScale), maxScale)
	return math.Float64frombits(math.Float64bits(v*math.Sqrt2) &^ mantissa)
}
