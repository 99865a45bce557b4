package presolve

// Non-zero cancellation: an equation is subtracted from a row that holds a multiple of all its terms.

import "math"

// cancelNonZeros is for mixed problems only. In an LP the equation could be basic while the other row has
// a dual, and the restored basis would not be optimal.
func (m *model) cancelNonZeros() {
	if !m.mixed {
		return
	}
	limit, equation := m.searchLimit(), make([]float64, len(m.cols))
	for i := range int32(len(m.rows)) {
		if m.done() || m.work > limit {
			return
		}
		if entries := m.a.Rows[i]; len(entries) > 1 && m.rows[i].bound.isPoint() {
			for _, e := range entries {
				equation[e.Index] = e.Value
			}
			m.cancelWith(i, equation, limit)
			for _, e := range entries {
				equation[e.Index] = 0
			}
		}
	}
}

// cancelWith subtracts equation i, given also as a dense vector, from the rows that contain a multiple of it.
func (m *model) cancelWith(i int32, equation []float64, limit int) {
	entries := m.a.Rows[i]
	rarest := entries[0]
	for _, e := range entries {
		if len(m.a.Cols[e.Index]) < len(m.a.Cols[rarest.Index]) {
			rarest = e
		}
	}
	targets := m.a.Cols[rarest.Index]
	for n := len(targets) - 1; n >= 0 && m.work <= limit; n-- { // backwards, as cancelling moves the last entry into the gap
		k, factor := targets[n].Index, targets[n].Value/rarest.Value
		if k == i || len(m.a.Rows[k]) < len(entries) || math.Abs(factor) > 1/leastPivot {
			continue
		}
		shared := 0
		for _, e := range m.a.Rows[k] {
			if equal(e.Value, factor*equation[e.Index]) {
				shared++
			}
		}
		if m.spend(len(m.a.Rows[k])); shared < len(entries) {
			continue
		}
		for _, e := range entries {
			m.addEntry(k, e.Index, -factor*e.Value)
		}
		m.shiftRow(k, -factor*m.rows[i].bound[lower])
		m.changes++
	}
}
