package simplex

import (
	"fmt"
	"math"
	"slices"

	"github.com/hess-solver/hess/internal/sparse"
	"github.com/hess-solver/hess/milp"
)

// Column is a variable between Lower and Upper, with a cost, and the coefficient Value[k] in row Index[k]. Each row
// may stand in it once.
type Column struct {
	Index              []int
	Value              []float64
	Cost, Lower, Upper float64
}

// AddColumns appends columns, each nonbasic at its bound nearest to 0, so that the next solve goes on from the
// present basis. If a column is malformed, none is added.
func (s *Solver) AddColumns(columns []Column) error {
	if err := s.lp.checkColumns(columns); err != nil || len(columns) == 0 {
		return err
	}
	statuses := make([]VarStatus, len(columns))
	for k, c := range columns {
		if math.Abs(c.Upper) < math.Abs(c.Lower) {
			statuses[k] = AtUpper
		}
	}
	weights := slices.Insert(s.dse.byVariable(), s.lp.n, make([]float64, len(columns))...)
	s.basis.status = slices.Insert(s.basis.status, s.lp.n, statuses...)
	s.lp.appendColumns(columns)
	s.layOut(weights)
	return nil
}

func (p *scaledLP) checkColumns(columns []Column) error {
	check, entries := newLineCheck("column", "row", p.m), len(p.a.Entries)+p.n+len(columns)
	for j, c := range columns {
		if err := check.line(j, c.Index, c.Value, c.Lower, c.Upper); err != nil {
			return err
		}
		if !(math.Abs(c.Cost) < math.Inf(1)) {
			return fmt.Errorf("%w: added column %d has the cost %v", milp.ErrInvalid, j, c.Cost)
		}
		entries += len(c.Index)
	}
	return checkSize(entries)
}

// appendColumns puts the columns before the logicals. The rows keep their units.
func (p *scaledLP) appendColumns(columns []Column) {
	old, n, rowFactors := p.a, p.n, p.perUnit[p.n:]
	p.a = &sparse.Matrix{Start: slices.Clone(old.Start[:n+1]), Entries: slices.Clone(old.Entries[:old.Start[n]])}
	var units, lower, upper []float64
	for j, c := range columns {
		for k, i := range c.Index {
			if c.Value[k] != 0 {
				p.a.Add(int32(i), c.Value[k])
			}
		}
		p.a.Close()
		entries, unit := p.a.Column(n+j), 1.0
		slices.SortFunc(entries, func(a, b sparse.Entry) int { return int(a.Index - b.Index) })
		if p.scaled {
			unit = sparse.Equilibrating(entries, rowFactors)
		}
		for k, e := range entries {
			entries[k].Value *= unit * rowFactors[e.Index]
		}
		units, lower, upper, p.givenCost = append(units, unit), append(lower, c.Lower), append(upper, c.Upper), append(p.givenCost, c.Cost)
	}
	p.unit = slices.Concat(p.unit[:n], units, p.unit[n:])
	p.givenLower, p.givenUpper = slices.Insert(p.givenLower, n, lower...), slices.Insert(p.givenUpper, n, upper...)
	p.n += len(columns)
	p.addLogicals()
}
