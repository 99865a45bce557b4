// Package lu factorises a simplex basis B, solves with it, and follows its changes.
//
// After k column replacements, Rₖ…R₁ L⁻¹ B = U up to permutations. L and the first U come from
// singleton passes and Markowitz pivoting (Suhl and Suhl, 1990); each R is the row operation of a
// Forrest–Tomlin update (1972).
//
// The factors are indexed by slot: a pivot's place in the elimination order. An update retires one
// slot and opens a new one at the end. A retired slot's entries stay where they are, and its inverse
// pivot of 0 discards whatever reaches it. So the factors only grow, which makes them cheap to copy,
// and a sparse solve finds its next pivot in a bit set instead of by a graph search.
package lu

import "github.com/hess-solver/hess/internal/sparse"

const (
	// tiny is the size under which a computed value is taken for cancellation and dropped.
	tiny = 1e-14
	// minPivot is the size under which a column counts as dependent on the others.
	minPivot = 1e-11
	// defaultThreshold is the least ratio of a pivot to its column's largest entry: a
	// compromise between fill and growth.
	defaultThreshold = 0.05
	// strictThreshold replaces it once the factors have proved inaccurate.
	strictThreshold = 0.7
	// denseResult is the predicted density from which visiting every slot beats tracking non-zeros.
	denseResult = 0.25
	// denseKernel is the density from which the rest of the kernel is eliminated as a dense matrix.
	denseKernel = 0.5
)

// Factors is a factorised basis with its updates, without work space. The zero value is empty.
type Factors struct {
	rows int
	// origin identifies the factorisation, so that a copy can skip the parts that it already has.
	origin origin
	// units is the number of leading slots that hold a column with one entry.
	units                int
	slotOfRow, rowOfSlot []int32
	l, lRows, uRows      triangle
	lMask                bitSet // the slots whose column of L is not empty
	factorWork           int    // the work that factorising took, in units of one entry of a solve

	// The rest changes with each update.
	u                    triangle  // without the pivots; updates append their spikes
	inverse              []float64 // 1/pivot, or 0 for a retired slot
	slotOfPos, posOfSlot []int32
	etas                 sparse.Matrix // the row operations R
	retired              []int32       // the slot that each of them closed
	firstLink, nextLink  []int32       // chains of the spikes' entries by rows, ended by -1
	updateWork           int           // the work that updates have added to solves so far
}

type origin struct {
	lu     *LU
	serial int
}

// CopyFrom makes f equal to g.
func (f *Factors) CopyFrom(g *Factors) {
	if f.origin == g.origin && g.origin.lu != nil {
		base := g.u.Start[g.rows]
		f.u.Start = append(f.u.Start[:g.rows], g.u.Start[g.rows:]...)
		f.u.Entries = append(f.u.Entries[:base], g.u.Entries[base:]...)
	} else {
		f.rows, f.origin, f.units, f.factorWork = g.rows, g.origin, g.units, g.factorWork
		sparse.Copy(&f.slotOfRow, g.slotOfRow)
		sparse.Copy(&f.rowOfSlot, g.rowOfSlot)
		sparse.Copy((*[]uint64)(&f.lMask), g.lMask)
		f.l.copyFrom(&g.l)
		f.lRows.copyFrom(&g.lRows)
		f.uRows.copyFrom(&g.uRows)
		f.u.copyFrom(&g.u)
	}
	sparse.Copy(&f.inverse, g.inverse)
	sparse.Copy(&f.slotOfPos, g.slotOfPos)
	sparse.Copy(&f.posOfSlot, g.posOfSlot)
	sparse.Copy(&f.retired, g.retired)
	sparse.Copy(&f.nextLink, g.nextLink)
	sparse.Copy(&f.firstLink, g.firstLink)
	f.etas.CopyFrom(&g.etas)
	f.updateWork = g.updateWork
}

// LU is Factors with the work space to compute and use them. It must not be copied.
type LU struct {
	Factors
	// Strict asks for stabler pivots, at the price of more fill.
	Strict bool

	serial        int
	work          []float64 // by slot; zero between calls
	second        []float64 // the same for the second of a pair of solves, but not zero
	ones          []float64 // the inverse of L's diagonal
	marks         bitSet    // the slots of work that may be non-zero; empty between calls
	spike, eta    []sparse.Entry
	singletonPass singletonPass
	kernel        kernel
}

// Init prepares for bases with the given number of rows.
func (f *LU) Init(rows int) {
	slots := rows + maxUpdates(rows)
	f.rows, f.origin = rows, origin{}
	f.work, f.marks = sparse.Zeroed(f.work, slots), sparse.Zeroed(f.marks, words(slots)+blockWords)
	f.ones = sparse.Resized(f.ones, rows)
	sparse.Fill(f.ones, 1)
	f.spike, f.eta = sparse.Resized(f.spike, slots+1), sparse.Resized(f.eta, slots+1)
}

// maxUpdates bounds the rounding error that updates can pile up. ShouldRefactorise mostly
// decides long before.
func maxUpdates(rows int) int { return min(100+rows/8, 2000) }

// Updates returns the number of updates since the basis was factorised.
func (f *LU) Updates() int { return len(f.retired) }

// ShouldRefactorise reports whether to factorise afresh before the next update.
// The mean cost of an iteration is
// least when the work that updates have added equals that of starting again: the factorisation's,
// plus the caller's own overhead. Solves skip about half of what the updates hold.
func (f *LU) ShouldRefactorise(overhead int) bool {
	k := len(f.retired)
	return k >= maxUpdates(f.rows) || k*f.updateCost()-f.updateWork > 2*(f.factorWork+overhead)
}

// updateCost is the work that the updates add to an iteration's solves.
func (f *LU) updateCost() int {
	return len(f.u.Entries) - int(f.u.Start[f.rows]) + 2*len(f.etas.Entries) + 8*len(f.retired)
}

// Update is the Forrest–Tomlin update.
// It replaces the column at a position. The last SolveColumn must have been of the new column,
// the last SolveRow of that position, and pivot is the entry that their results share.
func (f *LU) Update(position int, pivot float64) {
	old, slot := f.slotOfPos[position], int32(len(f.inverse))
	oldPivot := 1 / f.inverse[old]
	appendExcept(&f.u.Matrix, f.spike, old, 1)
	appendExcept(&f.etas, f.eta, old, oldPivot)
	f.retired, f.firstLink = append(f.retired, old), append(f.firstLink, -1)
	f.inverse = append(f.inverse, 1/(oldPivot*pivot))
	f.inverse[old] = 0
	f.slotOfPos[position], f.posOfSlot = slot, append(f.posOfSlot, int32(position))
	f.updateWork += f.updateCost()
}

// appendExcept appends factor times the entries as a column, without the one at a slot.
func appendExcept(a *sparse.Matrix, entries []sparse.Entry, slot int32, factor float64) {
	n, column := len(a.Entries), int32(a.Cols())
	all := sparse.Extended(a.Entries, len(entries))
	for _, e := range entries {
		all[n] = sparse.Entry{Index: e.Index, Column: column, Value: factor * e.Value}
		n += sparse.Count(e.Index != slot)
	}
	a.Entries = all[:n]
	a.Close()
}

// linkSpikes chains the spikes' new entries by rows. Only sparse solves need that, and call for it.
func (f *LU) linkSpikes() {
	spikes, first := f.u.Entries[f.u.Start[f.rows]:], f.firstLink
	k := len(f.nextLink)
	next := sparse.Extended(f.nextLink, len(spikes)-k)
	for ; k < len(spikes); k++ {
		row := spikes[k].Index
		next[k], first[row] = first[row], int32(k)
	}
	f.nextLink = next
}

// bitSet is a set of slots.
type bitSet []uint64

func words(slots int) int { return (slots + 63) / 64 }

func (b bitSet) add(slot int32) { b[slot>>6] |= 1 << (slot & 63) }

// blockWords words are tested at once: a sparse solve on a large basis would otherwise mostly scan empty ones.
const blockWords = 8

// startsEmptyBlock reports whether word w is the first of a block without members. The set must hold the whole block.
func (b bitSet) startsEmptyBlock(w int) bool {
	if w&(blockWords-1) != 0 {
		return false
	}
	a := (*[blockWords]uint64)(b[w:])
	return a[0]|a[1]|a[2]|a[3]|a[4]|a[5]|a[6]|a[7] == 0
}

// Entries returns the number of non-zeros in the factors and their updates.
func (f *Factors) Entries() int { return len(f.l.Entries) + len(f.u.Entries) + len(f.etas.Entries) }
