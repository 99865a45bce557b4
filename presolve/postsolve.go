package presolve

import "math"

// record undoes one reduction: it turns an optimum of the problem after it into one of the problem before.
type record interface{ undo(p *point) }

// recordDual keeps a record that only duals need.
func (m *model) recordDual(r record) {
	if !m.mixed {
		m.undo = append(m.undo, dualOnly{r})
	}
}

type dualOnly struct{ record }

func (d dualOnly) undo(p *point) {
	if p.hasDuals() {
		d.record.undo(p)
	}
}

// status is the place of a column or a row in a basis. Where both bounds are equal, it names the one that
// suits the sign of the multiplier, so that a record can tell which bound binds.
type status uint8

const (
	basic status = iota
	atLower
	atUpper
	atZero // free, and not basic
)

func at(s side) status { return atLower + status(s) }

// pressed returns the bound that a multiplier of this sign belongs to.
func pressed(multiplier float64) status { return at(lower.times(multiplier)) }

// side returns the bound on which a column or row rests, if it does.
func (s status) side() (bound side, rests bool) {
	return side(s - atLower), s == atLower || s == atUpper
}

// point is a solution of the minimisation, by original index. Only x is set unless duals are restored.
type point struct {
	x                    []float64
	integer              []bool
	dual, reducedCost    []float64
	colStatus, rowStatus []status
}

func (p *point) hasDuals() bool         { return p.dual != nil }
func (p *point) isInteger(j int32) bool { return p.integer != nil && p.integer[j] }

// priceOut changes the dual of row i, which has the given entries, until pivot's column has no reduced
// cost, and makes that column basic.
func (p *point) priceOut(i int32, entries []entry, pivot entry) {
	step := p.reducedCost[pivot.Index] / pivot.Value
	p.dual[i] += step
	for _, e := range entries {
		p.reducedCost[e.Index] -= step * e.Value
	}
	p.reducedCost[pivot.Index], p.colStatus[pivot.Index] = 0, basic
}

func dot(entries []entry, values []float64) float64 {
	sum := 0.0
	for _, e := range entries {
		sum += e.Value * values[e.Index]
	}
	return sum
}

// part is a variable's share of a solution.
type part struct {
	value  float64
	status status
}

// split finds u within a and v within b that make u + ratio·v = sum. At most one is basic, and only if sum is.
func split(sum part, a, b interval, ratio float64) (u, v part) {
	if s, rests := sum.status.side(); rests {
		return part{a[s], at(s)}, part{b[s.times(ratio)], at(s.times(ratio))}
	}
	// v starts where it is smallest, so that little cancels, and moves only if u cannot make up the rest.
	v = part{0, atZero}
	for _, s := range sides {
		if b.has(s) && (v.status == atZero || math.Abs(b[s]) < math.Abs(v.value)) {
			v = part{b[s], at(s)}
		}
	}
	u = part{sum.value - ratio*v.value, sum.status}
	for _, s := range sides {
		if s.beyond(u.value, a[s]) >= 0 { // a tie too, so that what is fixed is never basic
			return part{a[s], at(s)}, part{b.clamp((sum.value - a[s]) / ratio), sum.status}
		}
	}
	return u, v
}
