package presolve

// Probing sets a binary to 0 and to 1, and propagates each. If one value fails, the binary takes the other.
// What both imply holds anyway. A column that both fix is a function of the binary. And a row that one
// value makes redundant can have the binary's coefficient tightened.

import (
	"cmp"
	"math"
	"slices"
)

// maxConflicts is how many implications of one probe are kept for clique merging. A probe with more
// has its reason in long rows, which are cliques already.
const maxConflicts = 64

// outcome is what one value of the probed binary implies.
type outcome struct {
	bounds []columnBounds
	spare  []spareRoom
}

type columnBounds struct {
	col   int32
	bound interval
}

// spareRoom is how far a row that holds the binary stays from its one bound.
type spareRoom struct {
	row  int32
	room float64
}

type savedRow struct {
	row      int32
	activity [2]extreme
}

// prober changes the model's own bounds and activities, and puts them back after each probe.
type prober struct {
	*model
	// reach is the most that one column can move each row. With more room than that a row implies nothing.
	reach []float64
	queue queue

	oldBounds          []columnBounds
	oldRows            []savedRow
	colSaved, rowSaved []bool

	outcomes  [2]outcome
	place     []int32 // 1 + a column's index in outcomes[lower].bounds
	conflicts []conflict
}

// probe tries the binaries, those in the most rows first, and returns the conflicts that it saw.
func (m *model) probe() []conflict {
	p := &prober{
		model: m, reach: make([]float64, len(m.rows)), queue: newQueue(len(m.rows)),
		colSaved: make([]bool, len(m.cols)), rowSaved: make([]bool, len(m.rows)), place: make([]int32, len(m.cols)),
	}
	var binaries []int32
	for j := range int32(len(m.cols)) {
		if m.cols[j].isBinary() {
			binaries = append(binaries, j)
		}
		for _, e := range m.a.Cols[j] {
			if reach := math.Abs(e.Value) * m.cols[j].bound.width(); reach > p.reach[e.Index] {
				p.reach[e.Index] = reach
			}
		}
	}
	slices.SortStableFunc(binaries, func(j, k int32) int { return cmp.Compare(len(m.a.Cols[k]), len(m.a.Cols[j])) })
	limit := m.work + baseProbe + probePerNonZero*m.a.NonZeros
	for _, j := range binaries {
		if m.done() || m.work > limit {
			break
		}
		if before := m.changes; m.cols[j].isBinary() {
			p.probeColumn(j)
			limit += probeReward * min(m.changes-before, maxConflicts)
		}
	}
	return p.conflicts
}

func (p *prober) probeColumn(j int32) {
	for _, s := range [2]side{upper, lower} {
		if !p.try(j, s) {
			// If the other value fails too, propagation or the solver will find that.
			p.tighten(j, s, float64(s.other()))
			return
		}
	}
	for _, s := range sides {
		p.noteConflicts(j, s)
		p.useSpareRoom(j, s)
	}
	p.useCommonBounds(j)
}

// try reports whether binary j may be at side s, and if so fills in that outcome.
func (p *prober) try(j int32, s side) bool {
	p.assume(j, s.other(), float64(s))
	feasible, limit := true, p.work+baseProbe
	for len(p.queue.waiting) > 0 {
		p.queue.drain(func(i int32) { feasible = feasible && (p.stopped || p.work > limit || p.follow(i)) })
	}
	o := &p.outcomes[s]
	o.bounds, o.spare = o.bounds[:0], o.spare[:0]
	for _, e := range p.a.Cols[j] {
		r := &p.rows[e.Index]
		if rowSide, found := r.onlySide(); found {
			if room := -r.excess(rowSide); room > leastStrengthening*r.largest+feasibility*r.size(rowSide.other()) {
				o.spare = append(o.spare, spareRoom{e.Index, room})
			}
		}
	}
	for _, old := range p.oldBounds {
		if old.col != j {
			o.bounds = append(o.bounds, columnBounds{old.col, p.cols[old.col].bound})
		}
		p.cols[old.col].bound, p.colSaved[old.col] = old.bound, false
	}
	for _, old := range p.oldRows {
		p.rows[old.row].activity, p.rowSaved[old.row] = old.activity, false
	}
	p.oldBounds, p.oldRows = p.oldBounds[:0], p.oldRows[:0]
	return feasible
}

// assume tightens a bound until the end of the probe.
func (p *prober) assume(j int32, s side, v float64) {
	c := &p.cols[j]
	if !p.colSaved[j] {
		p.colSaved[j], p.oldBounds = true, append(p.oldBounds, columnBounds{j, c.bound})
	}
	for _, e := range p.a.Cols[j] {
		i := e.Index
		r := &p.rows[i]
		if !p.rowSaved[i] {
			p.rowSaved[i], p.oldRows = true, append(p.oldRows, savedRow{i, r.activity})
		}
		r.move(e.Value, s, c.bound[s], v)
		if pressed := s.other().times(e.Value); r.finiteRoom(pressed) < p.reach[i] {
			p.queue.push(i)
		}
	}
	c.bound[s] = v
	p.spend(2 * len(p.a.Cols[j]))
}

// follow propagates row i, and reports false if it cannot be met.
func (p *prober) follow(i int32) bool {
	r := &p.rows[i]
	for _, s := range sides {
		if r.activity[s.other()].infinite > 1 || r.finiteRoom(s) >= p.reach[i] {
			continue
		}
		p.spend(len(p.a.Rows[i]))
		if violation := -r.room(s); violation > negligible*r.unit+roundoff*r.size(s) {
			return violation <= p.excusable(i, s)
		}
		for _, e := range p.a.Rows[i] {
			if c := &p.cols[e.Index]; !c.bound.isPoint() {
				if v, found := r.derive(s, e.Value, c); found {
					p.assume(e.Index, s.times(e.Value), v)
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
		if p.cols[b.col].isBinary() {
			p.conflicts = append(p.conflicts, conflict{literalOf(j, s), literalOf(b.col, side(b.bound[lower]).other())})
		}
	}
}

// useSpareRoom moves each row's bound in by its spare room while binary j is at side s.
func (p *prober) useSpareRoom(j int32, s side) {
	for _, spare := range p.outcomes[s].spare {
		rowSide, _ := p.rows[spare.row].onlySide()
		step := rowSide.sign() * spare.room
		p.addEntry(spare.row, j, s.sign()*step)
		if s == lower {
			p.shiftRow(spare.row, -step)
		}
		p.changes++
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
	if step := on[lower] - off[lower]; off.isPoint() && on.isPoint() && math.Abs(step) >= leastRange {
		p.eliminate(k, 1, off[lower], []entry{{Index: j, Value: -step}})
		return
	}
	for s, v := range (interval{min(off[lower], on[lower]), max(off[upper], on[upper])}) {
		if p.cols[k].gainsFrom(side(s), v) {
			p.tighten(k, side(s), v)
		}
	}
}
