package lu

import (
	"math"
	"math/bits"

	"github.com/hess-solver/hess/simplex/internal/sparse"
)

// Solve replaces v, indexed by row, with B⁻¹v, indexed by position.
func (f *LU) Solve(v *sparse.Vector) { f.solve(v, false) }

// SolveColumn is Solve for a column that may enter the basis: it keeps what Update needs.
func (f *LU) SolveColumn(v *sparse.Vector) { f.solve(v, true) }

func (f *LU) solve(v *sparse.Vector, keep bool) {
	if f.take(v, f.slotOfRow) {
		f.l.sweepUp(f.work, f.ones)
		f.applyEtas()
		if keep {
			f.spike = f.packAll(f.spike)
		}
		f.denseU(v)
	} else {
		f.sparseL()
		f.applyEtas()
		if keep {
			f.spike = f.packMarked(f.spike)
		}
		f.sparseU(v)
	}
	f.noteDensity(v)
}

// take moves v into the work space, and reports whether the result is likely to be dense.
func (f *LU) take(v *sparse.Vector, slotOf []int32) (dense bool) {
	work, marks, value := f.work, f.marks, v.Value
	if v.Density > denseResult || float64(len(v.Index)) > denseResult*float64(f.rows) {
		for _, i := range v.Index {
			work[slotOf[i]], value[i] = value[i], 0
		}
		return true
	}
	for _, i := range v.Index {
		s := slotOf[i]
		work[s], value[i] = value[i], 0
		marks.add(s)
	}
	return false
}

func (f *LU) noteDensity(v *sparse.Vector) {
	const memory = 0.9
	v.Density = memory*v.Density + (1-memory)*float64(len(v.Index))/float64(f.rows+1)
}

func (f *LU) sparseL() {
	work, marks := f.work, f.marks
	for w, mask := range f.lMask {
		for rest := marks[w] & mask; rest != 0; {
			b := bits.TrailingZeros64(rest) & 63
			if x := work[w<<6|b]; math.Abs(x) > tiny {
				eliminate(work, marks, x, f.l.Column(w<<6|b))
			}
			rest = marks[w] & mask & (^uint64(1) << b)
		}
	}
}

// eliminate subtracts x times the entries from work, and marks their slots.
func eliminate(work []float64, marks bitSet, x float64, entries []sparse.Entry) {
	for _, e := range entries {
		work[e.Index] -= x * e.Value
		marks.add(e.Index)
	}
}

func (f *LU) applyEtas() {
	work := f.work
	for k, old := range f.retired {
		x := work[old] + sparse.Dot(f.etas.Column(k), work)
		work[old] = 0
		if math.Abs(x) > tiny {
			work[f.rows+k] = x
			f.marks.add(int32(f.rows + k))
		}
	}
}

func (f *LU) denseU(v *sparse.Vector) {
	inverse := f.inverse
	work := f.work[:len(inverse)]
	for s := len(inverse) - 1; s >= f.rows; s-- {
		if x := work[s] * inverse[s]; math.Abs(x) > tiny {
			sparse.AddScaled(work, -x, f.u.Column(s))
		}
	}
	f.u.sweepDown(work, inverse, f.rows)
	f.gather(v, f.slotOfPos, inverse)
}

// gather moves the work space, times inverse, to v.
func (f *LU) gather(v *sparse.Vector, slotOf []int32, inverse []float64) {
	work, value, index, n := f.work[:len(inverse)], v.Value[:len(slotOf)], v.Index[:cap(v.Index)], 0
	for i, s := range slotOf {
		x := work[s] * inverse[s]
		keep := sparse.Count(math.Abs(x) > tiny)
		value[i], index[n] = math.Float64frombits(math.Float64bits(x)&-uint64(keep)), int32(i)
		n += keep
	}
	clear(work)
	clear(f.marks)
	v.Index = index[:n]
}

func (f *LU) sparseU(v *sparse.Vector) {
	work, marks, inverse := f.work, f.marks, f.inverse
	value, index, n := v.Value, v.Index[:cap(v.Index)], 0
	for w := words(len(inverse)) - 1; w >= 0; w-- {
		for marks[w] != 0 {
			b := (bits.Len64(marks[w]) - 1) & 63
			marks[w] &^= 1 << b
			s := w<<6 | b
			x := work[s] * inverse[s]
			work[s] = 0
			if math.Abs(x) > tiny {
				p := f.posOfSlot[s]
				value[p], index[n] = x, p
				n++
				if s >= f.units {
					eliminate(work, marks, x, f.u.Column(s))
				}
			}
		}
	}
	v.Index = index[:n]
}

// packAll lists the work space's non-zeros in dst.
func (f *LU) packAll(dst []sparse.Entry) []sparse.Entry {
	dst, n := dst[:cap(dst)], 0
	for s, x := range f.work[:len(f.inverse)] {
		dst[n] = sparse.Entry{Index: int32(s), Value: x}
		n += sparse.Count(math.Abs(x) > tiny)
	}
	return dst[:n]
}

// packMarked is packAll where all non-zeros are marked.
func (f *LU) packMarked(dst []sparse.Entry) []sparse.Entry {
	dst, n := dst[:cap(dst)], 0
	for w, rest := range f.marks {
		for ; rest != 0; rest &= rest - 1 {
			s := w<<6 | bits.TrailingZeros64(rest)
			x := f.work[s]
			dst[n] = sparse.Entry{Index: int32(s), Value: x}
			n += sparse.Count(math.Abs(x) > tiny)
		}
	}
	return dst[:n]
}
