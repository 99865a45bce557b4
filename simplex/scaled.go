package simplex

import (
	"fmt"
	"math"
	"slices"

	"github.com/hess-solver/hess/internal/certificate"
	"github.com/hess-solver/hess/internal/sparse"
	"github.com/hess-solver/hess/milp"
)

// scaledLP is the problem as given, with the caller's changes, and its scaled matrix. Every unit is a power
// of two, so scaling loses no digit. No solve leaves it changed.
type scaledLP struct {
	m, n                   int
	a                      *sparse.Matrix // scaled [A −I]; never changed in place, so clones share it
	unit, perUnit          []float64      // a variable's given value is unit times its scaled one; shared like a
	scaled                 bool           // if not, every unit is 1
	givenLower, givenUpper []float64
	givenCost              []float64 // by column
	costEdition            int       // counts the changes of givenCost
	sign, offset           float64
}

func checkSize(entries int) error {
	if entries > math.MaxInt32/2 {
		return fmt.Errorf("%w: %d rows, columns and entries are more than the simplex can index", milp.ErrInvalid, entries)
	}
	return nil
}

func (p *scaledLP) loadMatrix(a *milp.Matrix) {
	p.a = p.emptyMatrix(len(a.Index) + p.m)
	for j := range p.n {
		index, value := a.Column(j)
		for k, i := range index {
			if value[k] != 0 {
				p.a.Add(int32(i), value[k])
			}
		}
		p.a.Close()
	}
	p.unit = make([]float64, p.n+p.m)
	sparse.Fill(p.unit, 1)
	if p.scaled {
		rows := p.unit[p.n:]
		sparse.Scale(p.a, rows, p.unit[:p.n])
		for i, factor := range rows {
			rows[i] = 1 / factor
		}
	}
	p.addLogicals()
}

func (p *scaledLP) emptyMatrix(entries int) *sparse.Matrix {
	return &sparse.Matrix{Start: make([]int32, 1, p.n+p.m+1), Entries: make([]sparse.Entry, 0, entries)}
}

// addLogicals completes a matrix of n columns, and the inverses of the units.
func (p *scaledLP) addLogicals() {
	for i := range p.m {
		p.a.Add(int32(i), -1)
		p.a.Close()
	}
	p.perUnit = make([]float64, len(p.unit))
	for j, unit := range p.unit {
		p.perUnit[j] = 1 / unit
	}
}

// scaledBounds returns variable j's given bounds in scaled units. Bounds that cross meet at the lower one.
func (p *scaledLP) scaledBounds(j int) (lower, upper float64) {
	lower, upper = p.givenLower[j], p.givenUpper[j]
	if upper < lower {
		upper = lower
	}
	lower, upper = certificate.Bounds(lower, upper)
	return lower * p.perUnit[j], upper * p.perUnit[j]
}

func (p *scaledLP) checkCosts() error {
	for j, c := range p.givenCost {
		if !(math.Abs(c) < math.Inf(1)) {
			return fmt.Errorf("%w: column %d has the cost %v", milp.ErrInvalid, j, c)
		}
	}
	return nil
}

// lineCheck checks a list of rows, or of columns, that are to be added.
type lineCheck struct {
	kind, across string // "row" and "column", or the reverse
	lastLine     []int  // for each index, the last line that had it, plus one
}

func newLineCheck(kind, across string, indices int) lineCheck {
	return lineCheck{kind, across, make([]int, indices)}
}

func (c lineCheck) line(number int, index []int, value []float64, lower, upper float64) error {
	fault := func(format string, args ...any) error {
		return fmt.Errorf("%w: added %s %d has %s", milp.ErrInvalid, c.kind, number, fmt.Sprintf(format, args...))
	}
	if len(index) != len(value) {
		return fault("%d indices, but %d values", len(index), len(value))
	}
	if !(lower < math.Inf(1) && upper > math.Inf(-1)) {
		return fault("the bounds [%v, %v]", lower, upper)
	}
	for k, at := range index {
		if at < 0 || at >= len(c.lastLine) || c.lastLine[at] == number+1 {
			return fault("%s %d, which is repeated or does not exist", c.across, at)
		}
		if !(math.Abs(value[k]) < math.Inf(1)) {
			return fault("the coefficient %v in %s %d", value[k], c.across, at)
		}
		c.lastLine[at] = number + 1
	}
	return nil
}

func (p *scaledLP) checkRows(rows []Row) error {
	check, entries := newLineCheck("row", "column", p.n), len(p.a.Entries)+p.n+len(rows)
	for i, row := range rows {
		if err := check.line(i, row.Index, row.Value, row.Lower, row.Upper); err != nil {
			return err
		}
		entries += len(row.Index)
	}
	return checkSize(entries)
}

func (p *scaledLP) appendRows(rows []Row) {
	var added, addedCols sparse.Matrix
	added.Reset()
	p.unit = slices.Clone(p.unit)
	for _, row := range rows {
		p.unit = append(p.unit, 1/p.appendScaled(&added, row))
		p.givenLower, p.givenUpper = append(p.givenLower, row.Lower), append(p.givenUpper, row.Upper)
	}
	addedCols.Transpose(&added, p.n)
	old, first := p.a, int32(p.m)
	p.m += len(rows)
	p.a = p.emptyMatrix(len(old.Entries) + len(added.Entries) + len(rows))
	for j := range p.n {
		p.a.Entries = append(p.a.Entries, old.Column(j)...)
		for _, e := range addedCols.Column(j) {
			p.a.Add(first+e.Index, e.Value)
		}
		p.a.Close()
	}
	p.addLogicals()
}

// appendScaled appends a row to dst as a column, and returns the factor that scaled it.
func (p *scaledLP) appendScaled(dst *sparse.Matrix, row Row) float64 {
	for k, j := range row.Index {
		if row.Value[k] != 0 {
			dst.Add(int32(j), row.Value[k])
		}
	}
	dst.Close()
	entries, factor := dst.Column(dst.Cols()-1), 1.0
	if p.scaled {
		factor = sparse.Equilibrating(entries, p.unit)
	}
	for k, e := range entries {
		entries[k].Value *= factor * p.unit[e.Index]
	}
	return factor
}

func (p *scaledLP) deleteRows(drop []bool) {
	p.unit = withoutRows(slices.Clone(p.unit), drop)
	p.givenLower, p.givenUpper = withoutRows(p.givenLower, drop), withoutRows(p.givenUpper, drop)
	renumbered := make([]int32, p.m)
	p.m = 0
	for i, dropped := range drop {
		renumbered[i] = int32(p.m)
		p.m += sparse.Count(!dropped)
	}
	old := p.a
	p.a = p.emptyMatrix(len(old.Entries))
	for j := range p.n {
		for _, e := range old.Column(j) {
			if !drop[e.Index] {
				p.a.Add(renumbered[e.Index], e.Value)
			}
		}
		p.a.Close()
	}
	p.addLogicals()
}

// withoutRows removes the dropped rows, in place, from a slice by variable.
func withoutRows[T any](byVariable []T, drop []bool) []T {
	cols := len(byVariable) - len(drop)
	kept := byVariable[:cols]
	for i, v := range byVariable[cols:] {
		if !drop[i] {
			kept = append(kept, v)
		}
	}
	return kept
}
