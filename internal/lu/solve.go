package lu

// FTRAN: B⁻¹v = U⁻¹·Rₖ…R₁·L⁻¹v. Each triangle is applied by columns, so a zero in the vector skips its column, and
// a sparse result costs only the entries that it reaches (Hall and McKinnon, "Hyper-sparsity in the revised simplex
// method and how to exploit it", 2005).

import (
	"math"
	"math/bits"

	"github.com/hess-solver/hess/internal/sparse"
)

// Solve is FTRAN: it replaces v, indexed by row, with B⁻¹v, indexed by position.
func (f *LU) Solve(v *sparse.Vector) { f.solve(v, false) }

// SolveColumn is Solve for a column that may enter the basis: it keeps what Update needs.
func (f *LU) SolveColumn(v *sparse.Vector) { f.solve(v, true) }

func (f *LU) solve(v *sparse.Vector, keep bool) {
	dense := f.isDense(v.Density, len(v.Index))
	f.take(v, f.slotOfRow, dense)
	v.Clear()
	f.solveL(dense)
	if keep {
		f.spike = f.pack(f.spike, dense)
	}
	if dense {
		f.denseU()
		f.gather(v, f.slotOfPos, f.inverse)
	} else {
		f.sparseU(v)
	}
	f.noteDensity(v)
}

// SolveAt sets dst to B⁻¹v at the given positions. Its other elements are right or 0.
func (f *LU) SolveAt(v *sparse.Vector, positions []int32, dst *sparse.Vector) {
	dense := f.isDense(dst.Density, max(len(v.Index), len(positions)))
	f.take(v, f.slotOfRow, dense)
	dst.Clear()
	f.solveL(dense)
	if dense {
		f.denseU()
		f.gatherAt(dst, f.work, positions)
		f.clearWork()
	} else {
		f.sparseU(dst)
	}
	f.noteDensity(dst)
}

// gatherAt copies the result of a dense solve, at some positions, to dst, which is zero.
func (f *LU) gatherAt(dst *sparse.Vector, work []float64, positions []int32) {
	inverse, value := f.inverse, dst.Value[:len(f.slotOfPos)]
	work = work[:len(inverse)]
	for _, p := range positions {
		s := f.slotOfPos[p]
		value[p] = work[s] * inverse[s]
	}
	dst.Index = append(dst.Index, positions...)
}

// isDense predicts a result's kind from that of earlier ones, and a count of non-zeros.
func (f *LU) isDense(density float64, count int) bool {
	return density > denseResult || float64(count) > denseResult*float64(f.rows)
}

// take copies v into the work space.
func (f *LU) take(v *sparse.Vector, slotOf []int32, dense bool) {
	work, marks, value := f.work, f.marks, v.Value[:len(slotOf)]
	if dense {
		for _, i := range v.Index {
			work[slotOf[i]] = value[i]
		}
		return
	}
	for _, i := range v.Index {
		s := slotOf[i]
		work[s] = value[i]
		marks.add(s)
	}
}

func (f *LU) clearWork() {
	clear(f.work[:len(f.inverse)])
	clear(f.marks)
}

// solveL applies L⁻¹ and the updates' row operations to the work space.
func (f *LU) solveL(dense bool) {
	if dense {
		f.l.sweepUp(f.work, f.ones)
	} else {
		f.sparseL()
	}
	f.applyEtas()
}

func (f *LU) noteDensity(v *sparse.Vector) {
	const memory = 0.9
	v.Density = memory*v.Density + (1-memory)*float64(len(v.Index))/float64(f.rows+1)
}

func (f *LU) sparseL() {
	work, marks := f.work, f.marks
	for w := 0; w < len(f.lMask); w++ {
		if marks.startsEmptyBlock(w) {
			w += blockWords - 1
			continue
		}
		mask := f.lMask[w]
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

func (f *LU) denseU() {
	inverse := f.inverse
	work := f.work[:len(inverse)]
	for s := len(inverse) - 1; s >= f.rows; s-- {
		if x := work[s] * inverse[s]; math.Abs(x) > tiny {
			sparse.AddScaled(work, -x, f.u.Column(s))
		}
	}
	f.u.sweepDown(work, inverse, f.rows)
}

// gather moves the work space, times inverse, to v.
func (f *LU) gather(v *sparse.Vector, slotOf []int32, inverse []float64) {
	v.Index = v.Index[:gatherValues(v.Value, v.Index[:cap(v.Index)], slotOf, f.work, inverse)]
	f.clearWork()
}

func gatherValues(value []float64, index, slotOf []int32, work, inverse []float64) (count int) {
	work, value = work[:len(inverse)], value[:len(slotOf)]
	for i, s := range slotOf {
		x := math.Float64bits(work[s] * inverse[s])
		mask := significant(x)
		value[i], index[count] = math.Float64frombits(x&uint64(mask)), int32(i)
		count -= int(mask)
	}
	return count
}

// significant is -1 if the number with these bits is above tiny in size, else 0. It has no branch.
func significant(x uint64) int64 {
	const sign = 1 << 63
	return int64(math.Float64bits(tiny)-x&^sign) >> 63
}

func (f *LU) sparseU(v *sparse.Vector) {
	work, marks, inverse := f.work, f.marks, f.inverse
	value, index, n := v.Value, v.Index[:cap(v.Index)], 0
	for w := words(len(inverse)) - 1; w >= 0; w-- {
		if first := w - (blockWords - 1); marks.startsEmptyBlock(first) {
			w = first
			continue
		}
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

// pack lists the work space's non-zeros in dst. Unless it is dense, they are all marked.
func (f *LU) pack(dst []sparse.Entry, dense bool) []sparse.Entry {
	dst, n := dst[:cap(dst)], 0
	work := f.work[:len(f.inverse)]
	if dense {
		for s, x := range work {
			dst[n].Index, dst[n].Value = int32(s), x
			n -= int(significant(math.Float64bits(x)))
		}
		return dst[:n]
	}
	for w, marks := 0, f.marks; w < words(len(work)); w++ {
		if marks.startsEmptyBlock(w) {
			w += blockWords - 1
			continue
		}
		for rest := marks[w]; rest != 0; rest &= rest - 1 {
			s := w<<6 | bits.TrailingZeros64(rest)
			dst[n].Index, dst[n].Value = int32(s), work[s]
			n -= int(significant(math.Float64bits(work[s])))
		}
	}
	return dst[:n]
}
