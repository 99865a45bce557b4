package lu

// BTRAN: B⁻ᵀv = L⁻ᵀ·R₁ᵀ…Rₖᵀ·U⁻ᵀv. It uses the triangles' copies by rows, so that zeros save work as they do in FTRAN.

import (
	"math"
	"math/bits"

	"gonum.org/v1/gonum/floats"

	"github.com/hess-solver/hess/internal/sparse"
)

// SolveTransposed is BTRAN: it replaces v, indexed by position, with B⁻ᵀv, indexed by row.
func (f *LU) SolveTransposed(v *sparse.Vector) { f.solveTransposed(v, false) }

// SolveRow sets v to the row of B⁻¹ at a position, and keeps what Update needs to replace its column.
func (f *LU) SolveRow(position int, v *sparse.Vector) {
	v.SetUnit(position)
	f.solveTransposed(v, true)
}

func (f *LU) solveTransposed(v *sparse.Vector, keep bool) {
	dense := f.isDense(v.Density, len(v.Index))
	f.take(v, f.slotOfPos, dense)
	v.Clear()
	if dense {
		f.denseUT()
	} else {
		f.sparseUT()
	}
	if keep {
		f.eta = f.pack(f.eta, dense)
	}
	f.applyEtasTransposed(dense)
	if dense {
		f.lRows.sweepDown(f.work, f.ones, f.rows)
		f.gather(v, f.slotOfRow, f.ones)
	} else {
		f.sparseLT(v)
	}
	f.noteDensity(v)
}

func (f *LU) denseUT() {
	work, inverse := f.work, f.inverse
	f.uRows.sweepUp(work, inverse)
	floats.Mul(work[:f.rows], inverse[:f.rows])
	for s := f.rows; s < len(inverse); s++ {
		if inverse[s] != 0 {
			work[s] = (work[s] - sparse.Dot(f.u.Column(s), work)) * inverse[s]
		}
	}
}

func (f *LU) sparseUT() {
	f.linkSpikes()
	work, marks, inverse, spikes := f.work, f.marks, f.inverse, f.u.Entries[f.u.Start[f.rows]:]
	for w := 0; w < words(len(inverse)); w++ {
		if marks.startsEmptyBlock(w) {
			w += blockWords - 1
			continue
		}
		for rest := marks[w]; rest != 0; {
			b := bits.TrailingZeros64(rest) & 63
			s := w<<6 | b
			if x := work[s] * inverse[s]; math.Abs(x) > tiny {
				work[s] = x
				if s < f.rows {
					eliminate(work, marks, x, f.uRows.Column(s))
				}
				for k := f.firstLink[s]; k >= 0; k = f.nextLink[k] {
					work[spikes[k].Column] -= x * spikes[k].Value
					marks.add(spikes[k].Column)
				}
			} else {
				work[s] = 0
			}
			rest = marks[w] & (^uint64(1) << b)
		}
	}
}

func (f *LU) applyEtasTransposed(dense bool) {
	work, marks := f.work, f.marks
	for k := len(f.retired) - 1; k >= 0; k-- {
		x := work[f.rows+k]
		if work[f.rows+k] = 0; math.Abs(x) <= tiny {
			continue
		}
		if work[f.retired[k]] = x; dense {
			sparse.AddScaled(work, x, f.etas.Column(k))
		} else {
			marks.add(f.retired[k])
			eliminate(work, marks, -x, f.etas.Column(k))
		}
	}
}

func (f *LU) sparseLT(v *sparse.Vector) {
	work, marks := f.work, f.marks
	value, index, n := v.Value, v.Index[:cap(v.Index)], 0
	for w := words(len(f.inverse)) - 1; w >= 0; w-- {
		if first := w - (blockWords - 1); marks.startsEmptyBlock(first) {
			w = first
			continue
		}
		for marks[w] != 0 {
			b := (bits.Len64(marks[w]) - 1) & 63
			marks[w] &^= 1 << b
			s := w<<6 | b
			x := work[s]
			work[s] = 0
			if math.Abs(x) > tiny {
				i := f.rowOfSlot[s]
				value[i], index[n] = x, i
				n++
				eliminate(work, marks, x, f.lRows.Column(s))
			}
		}
	}
	v.Index = index[:n]
}
