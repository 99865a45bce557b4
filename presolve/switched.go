package presolve

// Columns that follow a switch (dual substitution; Achterberg and others, "Presolve reductions in mixed integer
// programming", 2020, section 4.4). In Σ a_j·x_j ≤ M·z, let z = 1 make the row redundant, and z = 0 hold x_j at l_j. If
// nothing else keeps x_j from rising, neither its cost nor another row, then some optimum has
//
//	x_j = l_j + (u_j − l_j)·z.
//
// The other rows then hold z itself, and no longer the small part of it that the Big-M asks for.

import (
	"cmp"
	"math"
	"slices"

	"github.com/hess-solver/hess/presolve/internal/reduced"
)

func (m *reducer) substituteSwitchedColumns() {
	for i := range int32(len(m.Rows)) {
		s, found := m.Rows[i].OnlySide()
		if m.Done() {
			return
		}
		if !found || len(m.A.Rows[i]) < 2 {
			continue
		}
		m.AddWork(len(m.A.Rows[i]))
		z := slices.MaxFunc(m.A.Rows[i], m.compareAsSwitches)
		if m.Cols[z.Index].IsBinary() && m.Rows[i].Excess(s) <= math.Abs(z.Value) {
			m.followSwitch(i, s, z)
		}
	}
}

// compareAsSwitches ranks binaries above other columns, and then by the size of their coefficients.
func (m *reducer) compareAsSwitches(a, b entry) int {
	size := func(e entry) float64 {
		if !m.Cols[e.Index].IsBinary() {
			return 0
		}
		return math.Abs(e.Value)
	}
	return cmp.Compare(size(a), size(b))
}

// followSwitch substitutes the columns that follow the binary z, one of whose values makes side s of row i redundant.
// A substitution changes neither that, nor the slack that the other value leaves.
func (m *reducer) followSwitch(i int32, s side, z entry) {
	slack, off := m.Rows[i].Slack(s)-math.Abs(z.Value), s.Times(z.Value)
	doubt := reduced.Roundoff * m.Rows[i].Size(s)
	if slack < 0 || !reduced.Finite(slack) {
		return
	}
	for _, e := range slices.Clone(m.A.Rows[i]) {
		c, to := &m.Cols[e.Index], s.Times(e.Value)
		held := slack == 0 && doubt < reduced.Negligible*math.Abs(e.Value) || c.Integer && slack+doubt < math.Abs(e.Value)/2
		if !held || e.Index == z.Index || c.Protected || to.Sign()*c.Cost > 0 || c.Bound.Magnitude() > reduced.FarBound || c.Bound.Width() < reduced.LeastRange {
			continue
		}
		m.AddWork(len(m.A.Cols[e.Index]))
		if locks, _ := m.Locks(e.Index, to); locks > 1 {
			continue
		}
		var at interval // by the value of z
		at[off], at[off.Other()] = c.Bound[to.Other()], c.Bound[to]
		m.eliminate(e.Index, 1, at[lower], []entry{{Index: z.Index, Value: at[lower] - at[upper]}})
	}
}
