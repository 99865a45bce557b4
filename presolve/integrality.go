package presolve

// Divisibility. A row of integer columns moves in steps of its coefficients' greatest common divisor, so
// its bounds round to that step. And a continuous column may be an integer in all but name.

import "math"

const (
	// largestScaled limits the coefficients that a row is scaled up to.
	largestScaled = 1e6
	// commonDenominator clears the decimals and small fractions that models usually have.
	commonDenominator = 8 * 9 * 125 * 7
)

// divideRow scales row i, whose columns are integers, to coprime coefficients and rounds its bounds.
func (m *model) divideRow(i int32) {
	r := &m.rows[i]
	step := m.commonStep(i)
	if step == 0 || step < 1 && r.largest > largestScaled*step {
		return
	}
	slack := (forgivable*r.unit + drift*r.boundSize) / step
	if slack > leastShrink {
		return
	}
	b := interval{roundInwards(lower, r.bound[lower]/step, slack), roundInwards(upper, r.bound[upper]/step, slack)}
	if b.width() < 0 {
		m.infeasible = true
		return
	}
	if step != 1 {
		for _, e := range m.a.Rows[i] {
			m.setEntry(i, e.Index, e.Value, math.Round(e.Value/step))
		}
	}
	if step != 1 || b != r.bound {
		r.boundSize = 0 // the row is exact now
		m.setRowBounds(i, b)
	}
}

// commonStep returns the largest number of which all of row i's coefficients are multiples, or 0 if it finds none.
func (m *model) commonStep(i int32) float64 {
	entries := m.a.Rows[i]
	if len(entries) == 0 {
		return 0
	}
	for _, scale := range [...]float64{1, commonDenominator, commonDenominator / m.rows[i].largest} {
		var divisor int64
		for _, e := range entries {
			v := math.Abs(e.Value) * scale
			if !integral(v) {
				divisor = 0
				break
			}
			if divisor != 1 {
				divisor = gcd(divisor, int64(math.Round(v)))
			}
		}
		if divisor > 0 {
			return float64(divisor) / scale
		}
	}
	return 0
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}

// markImpliedIntegers makes integers of the continuous columns that are integral in some optimum anyway.
// That gives rounding, cuts and probing more to work with.
func (m *model) markImpliedIntegers() {
	continuous := make([]int, len(m.rows))
	for i, entries := range m.a.Rows {
		for _, e := range entries {
			if !m.cols[e.Index].integer {
				continuous[i]++
			}
		}
	}
	m.spend(m.a.NonZeros)
	for j := range int32(len(m.cols)) {
		c := &m.cols[j]
		if c.integer || c.gone || m.done() || !m.isImpliedInteger(j, continuous) {
			continue
		}
		b := interval{roundInwards(lower, c.bound[lower], forgivable), roundInwards(upper, c.bound[upper], forgivable)}
		if b.width() < 0 {
			continue
		}
		c.integer = true
		for _, s := range sides {
			m.setBound(j, s, b[s])
		}
		for _, e := range m.a.Cols[j] {
			continuous[e.Index]--
		}
	}
}

// isImpliedInteger reports whether an equation makes column j an integer, or all that can stop it does so at one.
func (m *model) isImpliedInteger(j int32, continuous []int) bool {
	always := m.cols[j].bound.integral()
	for _, e := range m.a.Cols[j] {
		b := m.rows[e.Index].bound
		if !always && !b.isPoint() {
			continue
		}
		stopsAtInteger := continuous[e.Index] == 1 && b.times(1/e.Value).integral() && m.givesInteger(e.Index, j, e.Value, 0)
		if stopsAtInteger && b.isPoint() {
			return true
		}
		always = always && stopsAtInteger
	}
	return always
}
