package cuts

// Combinatorial Benders cuts (Codato and Fischetti, 2006) from pairs of rows. Let binaries switch columns: x_j = 0 unless
// z_j = 1. If two rows contradict each other once the columns in which they differ are 0, then
//
//	Σ z_j ≥ 1  over those columns,
//
// however large the Ms that hide this from the relaxation. In a choice of features or sensors, it says that two cases must be
// told apart. The pairs are found by switching off what the relaxation barely uses, and hashing what is left of each row.

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/hess-solver/hess/internal/sparse"
)

const (
	// A round makes up to opposedTries choices of what is off, and ends after mostVainChoices in a row that give no cut.
	opposedTries, mostVainChoices = 20, 3
	// mostCompared limits the rows on one side that a row's best partner is sought among.
	mostCompared = 200
)

// opposition finds such pairs.
type opposition struct {
	*Separator
	switchOf []int // by column: its binary, or -1
	sides    []rowSide
	random   *rand.Rand
	fruitful bool
}

// rowSide is the inequality weight·(a·x) ≥ least of a row, scaled so that the first column that is on has the coefficient ±1.
type rowSide struct {
	row           int
	weight, least float64
	hash          uint64 // of the columns that are on, with that coefficient taken as 1
	rising        bool   // it is 1
}

// findSwitches returns the search for opposed rows, or nil if no column has a switch.
func (s *Separator) findSwitches() *opposition {
	o := &opposition{Separator: s, switchOf: slices.Repeat([]int{-1}, len(s.p.Cost)), random: rand.New(rand.NewPCG(1, 5))}
	closedBy := [2][]int{slices.Clone(o.switchOf), slices.Clone(o.switchOf)} // the binary whose 0 keeps a column from falling, and rising
	for _, r := range s.rows {
		for k := 0; k < 2 && len(r.Index) == 2; k++ {
			j, z := r.Index[k], r.Index[1-k]
			if !s.binary(z) || s.binary(j) || r.Value[k] == 0 {
				continue
			}
			lower, upper := r.Lower/r.Value[k], r.Upper/r.Value[k]
			if min(lower, upper) >= 0 {
				closedBy[0][j] = z
			}
			if max(lower, upper) <= 0 {
				closedBy[1][j] = z
			}
		}
	}
	for j := range o.switchOf {
		if z := max(closedBy[0][j], closedBy[1][j]); (closedBy[0][j] == z || s.box.Lower[j] >= 0) && (closedBy[1][j] == z || s.box.Upper[j] <= 0) {
			o.switchOf[j] = z
		}
	}
	if !slices.ContainsFunc(o.switchOf, func(z int) bool { return z >= 0 }) {
		return nil
	}
	return o
}

// opposedRowCuts gives up for good if its first round finds nothing.
func (s *Separator) opposedRowCuts(ctx context.Context) {
	o := s.opposition
	if o == nil {
		return
	}
	for try, vain := 0, 0; try < opposedTries && vain < mostVainChoices && ctx.Err() == nil; try++ {
		known := len(s.waiting)
		o.hashSides()
		for rest := o.sides; len(rest) > 0; {
			alike := 1
			for alike < len(rest) && rest[alike].hash == rest[0].hash {
				alike++
			}
			o.cutFromAlike(rest[:alike])
			rest = rest[alike:]
		}
		if vain++; len(s.waiting) > known {
			vain, o.fruitful = 0, true
		}
	}
	if !o.fruitful {
		s.opposition = nil
	}
}

// hashSides switches each binary on with the chance of its value, and sorts the rows' sides by what is then left of them.
func (o *opposition) hashSides() {
	on := make([]bool, len(o.switchOf))
	for z := range on {
		on[z] = o.binary(z) && o.random.Float64() < o.value[z] || o.box.Lower[z] > 0
	}
	o.sides = o.sides[:0]
	for i, r := range o.rows[:len(o.p.RowLower)] {
		first, hash, off := 0.0, uint64(0), false
		for k, j := range r.Index {
			if z := o.switchOf[j]; z >= 0 && !on[z] {
				off = true
			} else if r.Value[k] != 0 && !o.box.Fixed(j) {
				first = cmp.Or(first, r.Value[k])
				hash = mixed(hash, j, r.Value[k]/first)
			}
		}
		if !off || first == 0 || len(r.Index) <= 2 {
			continue
		}
		weight := 1 / math.Abs(first)
		for _, side := range [...]rowSide{{i, weight, weight * r.Lower, hash, first > 0}, {i, -weight, -weight * r.Upper, hash, first < 0}} {
			if !math.IsInf(side.least, 0) {
				o.sides = append(o.sides, side)
			}
		}
	}
	slices.SortFunc(o.sides, func(a, b rowSide) int {
		return cmp.Or(cmp.Compare(a.hash, b.hash), sparse.Count(a.rising)-sparse.Count(b.rising), a.row-b.row)
	})
}

// cutFromAlike looks among sides with one hash for a falling and a rising one that differ little, by improving each in turn.
func (o *opposition) cutFromAlike(alike []rowSide) {
	split := slices.IndexFunc(alike, func(side rowSide) bool { return side.rising })
	if split <= 0 {
		return
	}
	falling, rising := alike[:split], alike[split:]
	first := falling[o.random.IntN(split)]
	second := o.bestPartner(first, rising)
	first = o.bestPartner(second, falling)
	second = o.bestPartner(first, rising)
	if o.switchesOf(first, second) < math.Inf(1) {
		known := len(o.waiting)
		if o.offer(-1); len(o.waiting) > known {
			o.waiting[known].lasting = true
		}
	}
}

func (o *opposition) bestPartner(side rowSide, others []rowSide) rowSide {
	best, least := others[0], math.Inf(1)
	for n, k := 0, o.random.IntN(len(others)); n < min(len(others), mostCompared); n, k = n+1, (k+1)%len(others) {
		if size := o.switchesOf(side, others[k]); size < least {
			best, least = others[k], size
		}
	}
	return best
}

// switchesOf builds the left side, −Σ z, of the cut that two sides give. It returns the value of Σ z, and a little for each
// binary, or infinity if they do not contradict each other.
func (o *opposition) switchesOf(a, b rowSide) (size float64) {
	const perBinary = 0.02
	o.sum.clear()
	o.expanded.clear()
	for _, side := range [...]rowSide{a, b} {
		for k, j := range o.rows[side.row].Index {
			o.sum.add(j, side.weight*o.rows[side.row].Value[k])
		}
	}
	shortfall := a.least + b.least
	doubt := o.sum.dropNoise(o.reach) + feasibility*(math.Abs(a.weight)+math.Abs(b.weight)+math.Abs(a.least)+math.Abs(b.least))
	for _, j := range o.sum.index {
		switch c, z := o.sum.value[j], o.switchOf[j]; {
		case z < 0:
			shortfall -= max(c*o.box.Lower[j], c*o.box.Upper[j])
		case o.expanded.value[z] == 0 && (c > 0 && o.box.Upper[j] > 0 || c < 0 && o.box.Lower[j] < 0):
			o.expanded.add(z, -1)
			size += o.value[z] + perBinary
		}
	}
	if !(shortfall > doubt) {
		return math.Inf(1)
	}
	return size
}
