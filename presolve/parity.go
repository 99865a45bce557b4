package presolve

// Reasoning modulo 2. An equation with whole coefficients on integers still holds modulo 2, where its even terms vanish:
//
//	Σ_{a_j odd} x_j ≡ b.
//
// Gauss–Jordan elimination over GF(2) combines these congruences. One that is left as 0 ≡ 1 refutes the problem, one
// with a single column gives that column's parity, and one with two binaries makes them equal or opposite.

import (
	"math"
	"math/bits"
	"slices"

	"github.com/hess-solver/hess/presolve/internal/reduced"
)

// maxParityWords limits the size of the system, in words of 64 bits.
const maxParityWords = 1 << 18

// congruence says whether the sum of a set of columns is odd.
type congruence struct {
	columns []uint64 // a bit for each
	odd     bool
}

func (m *reducer) reduceByParity() {
	system, columns := m.congruences()
	limit := m.SearchLimit()
	for k := range system {
		pivot := &system[k]
		word := slices.IndexFunc(pivot.columns, func(w uint64) bool { return w != 0 })
		if word < 0 {
			continue
		}
		bit, added := pivot.columns[word]&-pivot.columns[word], 0
		for n := range system {
			if c := &system[n]; n != k && c.columns[word]&bit != 0 {
				c.add(pivot, word)
				added++
			}
		}
		// A word takes far less time than a non-zero does elsewhere.
		if m.AddWork((len(system) + added*(len(pivot.columns)-word)) / 8); m.Done() || m.Work > limit {
			break
		}
	}
	for _, c := range system {
		if members, few := c.members(columns); few && !m.Done() {
			m.useCongruence(members, c.odd)
		}
	}
}

// congruences returns the equations in integers modulo 2, and the column that each bit stands for.
func (m *reducer) congruences() (system []congruence, columns []int32) {
	var rows []int32
	place := make([]int, len(m.Cols)) // 1 + the index in columns
	inexact := func(e entry) bool { return !m.Cols[e.Index].Integer || !isWhole(e.Value) }
	for i, entries := range m.A.Rows {
		r := &m.Rows[i]
		if len(entries) == 0 || !r.Bound.IsPoint() || !isWhole(r.Bound[lower]) || r.BoundSize > reduced.HugeBound || slices.ContainsFunc(entries, inexact) {
			continue
		}
		if m.AddWork(len(entries)); (len(rows)+1)*((len(columns)+len(entries))/64+1) > maxParityWords {
			break
		}
		rows = append(rows, int32(i))
		for _, e := range entries {
			if isOdd(e.Value) && place[e.Index] == 0 {
				columns = append(columns, e.Index)
				place[e.Index] = len(columns)
			}
		}
	}
	for _, i := range rows {
		c := congruence{make([]uint64, len(columns)/64+1), isOdd(m.Rows[i].Bound[lower])}
		for _, e := range m.A.Rows[i] {
			if k := place[e.Index] - 1; isOdd(e.Value) {
				c.columns[k/64] |= 1 << (k % 64)
			}
		}
		system = append(system, c)
	}
	return system, columns
}

func isWhole(v float64) bool { return v == math.Trunc(v) && math.Abs(v) < reduced.HugeBound }
func isOdd(v float64) bool   { return int64(v)&1 == 1 }

// add adds a congruence that has no column before the given word.
func (c *congruence) add(other *congruence, word int) {
	to := c.columns[word:]
	for w, v := range other.columns[word:] {
		to[w] ^= v
	}
	c.odd = c.odd != other.odd
}

// members returns the congruence's columns, if there are at most two.
func (c *congruence) members(columns []int32) (members []int32, few bool) {
	for w, v := range c.columns {
		for ; v != 0; v &= v - 1 {
			if len(members) == 2 {
				return nil, false
			}
			members = append(members, columns[64*w+bits.TrailingZeros64(v)])
		}
	}
	return members, true
}

// useCongruence applies what follows if the sum of up to two columns is odd, or else even.
func (m *reducer) useCongruence(members []int32, odd bool) {
	switch len(members) {
	case 0:
		m.Infeasible = odd
	case 1:
		c := &m.Cols[members[0]]
		for _, s := range reduced.Sides {
			if !c.Removed && isWhole(c.Bound[s]) && isOdd(c.Bound[s]) != odd && !m.Infeasible {
				m.Infeasible = !m.Tighten(members[0], s, c.Bound[s]-s.Sign()) && c.Bound.IsPoint()
			}
		}
	default:
		out, kept := members[0], members[1]
		if !m.Cols[out].IsBinary() || !m.Cols[kept].IsBinary() || m.Cols[out].Protected {
			return
		}
		if odd {
			m.eliminate(out, 1, 1, []entry{{Index: kept, Value: 1}})
		} else {
			m.eliminate(out, 1, 0, []entry{{Index: kept, Value: -1}})
		}
	}
}
