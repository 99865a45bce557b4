package presolve

// Probing sets a binary to 0 and to 1, and propagates each. If one value fails, the binary takes the other.
// What both imply holds anyway. A column that both fix is a function of the binary. And a row that one
// value makes redundant can have the binary's coefficient tightened.
//
// If x = 0 gives y in [l₀, u₀] and x = 1 gives [l₁, u₁], then min(l₀, l₁) ≤ y ≤ max(u₀, u₁); and if both are points,
// y = l₀ + (l₁ − l₀)·x (Savelsbergh, "Preprocessing and probing techniques for mixed integer programming
// problems", 1994).

import (
	"cmp"
	"math"
	"slices"

	"github.com/hess-solver/hess/presolve/internal/reduced"
)

// maxConflicts is how many implications of one probe are kept for clique merging. A probe with more
// has its reason in long rows, which are cliques already.
const maxConflicts = 64

// outcome is what one value of the probed binary implies.
type outcome struct {
	bounds []columnBounds
	spare  []rowSlack
}

type columnBounds struct {
	col   int32
	bound interval
}

// rowSlack is how far a row that holds the binary stays from its one bound.
type rowSlack struct {
	row   int32
	slack float64
}

type savedRow struct {
	row      int32
	activity [2]reduced.ActivityBound
}

// prober changes the model's own bounds and activities, and puts them back after each probe.
type prober struct {
	*reducer
	// reach is the most that one column can move each row. With more slack than that a row implies nothing.
	reach []float64
	queue reduced.Queue

	oldBounds          []columnBounds
	oldRows            []savedRow
	colSaved, rowSaved []bool

	outcomes  [2]outcome
	place     []int32 // 1 + a column's index in outcomes[lower].bounds
	conflicts []conflict
}

// probe tries the binaries, those in the most rows first, and returns the conflicts that it saw.
func (m *reducer) probe() []conflict {
	p := &prober{
		reducer: m, reach: make([]float64, len(m.Rows)), queue: reduced.NewQueue(len(m.Rows)),
		colSaved: make([]bool, len(m.Cols)), rowSaved: make([]bool, len(m.Rows)), place: make([]int32, len(m.Cols)),
	}
	var binaries []int32
	for j := range int32(len(m.Cols)) {
		if m.Cols[j].IsBinary() {
			binaries = append(binaries, j)
		}
		for _, e := range m.A.Cols[j] {
			if reach := math.Abs(e.Value) * m.Cols[j].Bound.Width(); reach > p.reach[e.Index] {
				p.reach[e.Index] = reach
			}
		}
	}
	slices.SortStableFunc(binaries, func(j, k int32) int { return cmp.Compare(len(m.A.Cols[k]), len(m.A.Cols[j])) })
	limit := m.Work + baseProbe + probePerNonZero*m.A.NonZeros
	for _, j := range binaries {
		if m.Done() || m.Work > limit {
			break
		}
		if before := m.Changes; m.Cols[j].IsBinary() {
			p.probeColumn(j)
			limit += probeReward * min(m.Changes-before, maxConflicts)
		}
	}
	return p.conflicts
}

func (p *prober) probeColumn(j int32) {
	for _, s := range [2]side{upper, lower} {
		if !p.try(j, s) {
			// If the other value fails too, propagation or the solver will find that.
			p.Tighten(j, s, float64(s.Other()))
			return
		}
	}
	for _, s := range reduced.Sides {
		p.noteConflicts(j, s)
		p.tightenBySlack(j, s)
	}
	p.useCommonBounds(j)
}

// try reports whether binary j may be at side s, and if so fills in that outcome.
func (p *prober) try(j int32, s side) bool {
	p.assume(j, s.Other(), float64(s))
	feasible, limit := true, p.Work+baseProbe
	for len(p.queue.Waiting) > 0 {
		p.queue.Drain(func(i int32) { feasible = feasible && (p.Stopped || p.Work > limit || p.propagateRow(i)) })
	}
	o := &p.outcomes[s]
	o.bounds, o.spare = o.bounds[:0], o.spare[:0]
	for _, e := range p.A.Cols[j] {
		r := &p.Rows[e.Index]
		if rowSide, found := r.OnlySide(); found {
			if slack := -r.Excess(rowSide); slack > reduced.LeastStrengthening*r.Largest+reduced.Feasibility*r.Size(rowSide.Other()) {
				o.spare = append(o.spare, rowSlack{e.Index, slack})
			}
		}
	}
	for _, old := range p.oldBounds {
		if old.col != j {
			o.bounds = append(o.bounds, columnBounds{old.col, p.Cols[old.col].Bound})
		}
		p.Cols[old.col].Bound, p.colSaved[old.col] = old.bound, false
	}
	for _, old := range p.oldRows {
		p.Rows[old.row].Activity, p.rowSaved[old.row] = old.activity, false
	}
	p.oldBounds, p.oldRows = p.oldBounds[:0], p.oldRows[:0]
	return feasible
}

// assume tightens a bound until the end of the probe.
func (p *prober) assume(j int32, s side, v float64) {
	c := &p.Cols[j]
	if !p.colSaved[j] {
		p.colSaved[j], p.oldBounds = true, append(p.oldBounds, columnBounds{j, c.Bound})
	}
	for _, e := range p.A.Cols[j] {
		i := e.Index
		r := &p.Rows[i]
		if !p.rowSaved[i] {
			p.rowSaved[i], p.oldRows = true, append(p.oldRows, savedRow{i, r.Activity})
		}
		r.Move(e.Value, s, c.Bound[s], v)
		if tightened := s.Other().Times(e.Value); r.FiniteSlack(tightened) < p.reach[i] {
			p.queue.Push(i)
		}
	}
	c.Bound[s] = v
	p.AddWork(2 * len(p.A.Cols[j]))
}

// propagateRow propagates row i, and reports false if it cannot be met.
func (p *prober) propagateRow(i int32) bool {
	r := &p.Rows[i]
	for _, s := range reduced.Sides {
		if r.Activity[s.Other()].Infinite > 1 || r.FiniteSlack(s) >= p.reach[i] {
			continue
		}
		p.AddWork(len(p.A.Rows[i]))
		if violation := -r.Slack(s); violation > reduced.Negligible*r.Unit+reduced.Roundoff*r.Size(s) {
			return violation <= p.explainedViolation(i, s)
		}
		for _, e := range p.A.Rows[i] {
			if c := &p.Cols[e.Index]; !c.Bound.IsPoint() {
				if v, found := r.Derive(s, e.Value, c); found {
					p.assume(e.Index, s.Times(e.Value), v)
				}
			}
		}
	}
	return true
}

func (p *prober) noteConflicts(j int32, s side) {
	if len(p.outcomes[s].bounds) > maxConflicts {
		return
	}
	for _, b := range p.outcomes[s].bounds {
		if p.Cols[b.col].IsBinary() {
			p.conflicts = append(p.conflicts, conflict{literalOf(j, s), literalOf(b.col, side(b.bound[lower]).Other())})
		}
	}
}

// tightenBySlack moves each row's bound in by its slack while binary j is at side s.
func (p *prober) tightenBySlack(j int32, s side) {
	for _, spare := range p.outcomes[s].spare {
		rowSide, _ := p.Rows[spare.row].OnlySide()
		// Where the slack takes up nearly all of an M, what is left would be rounding error in good part. So
		// some slack stays, which coefficient tightening can remove without that loss.
		slack, old := spare.slack, math.Abs(p.A.At(spare.row, j))
		if left := math.Abs(old - slack); left < reduced.LeastRemainder*old && (left > reduced.Roundoff*old || old > reduced.FarBound*p.Rows[spare.row].Unit) {
			slack -= reduced.LeastRemainder * old
		}
		step := rowSide.Sign() * slack
		p.AddEntry(spare.row, j, s.Sign()*step)
		if s == lower {
			p.ShiftRow(spare.row, -step)
		}
		p.Changes++
	}
}

// useCommonBounds applies what both values of binary j imply.
func (p *prober) useCommonBounds(j int32) {
	off := p.outcomes[lower].bounds
	for n, b := range off {
		p.place[b.col] = int32(n + 1)
	}
	for _, on := range p.outcomes[upper].bounds {
		if n := p.place[on.col]; n > 0 {
			p.join(j, on.col, off[n-1].bound, on.bound)
		}
	}
	for _, b := range off {
		p.place[b.col] = 0
	}
}

// join takes the bounds of column k while binary j is off and on.
func (p *prober) join(j, k int32, off, on interval) {
	if step := on[lower] - off[lower]; off.IsPoint() && on.IsPoint() && math.Abs(step) >= reduced.LeastRange && !p.Cols[k].Protected {
		p.eliminate(k, 1, off[lower], []entry{{Index: j, Value: -step}})
		return
	}
	for s, v := range (interval{min(off[lower], on[lower]), max(off[upper], on[upper])}) {
		if p.Cols[k].GainsFrom(side(s), v) {
			p.Tighten(k, side(s), v)
		}
	}
}
