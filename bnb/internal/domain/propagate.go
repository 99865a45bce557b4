package domain

// Activity-based bound propagation. Every row is kept as Σ a·x ≤ limit (a two-sided row as two), with
// its least activity over the box. A column may then move no further from the bound that gives the least
// activity than slack/|a|, where slack = limit − least activity.

import (
	"math"
	"slices"

	"github.com/hess-solver/hess/milp"
)

// entry is a coefficient with its column, in a row, or with its row, in a watch list.
type entry struct {
	index int32
	coef  float64
}

// gauge is what every bound change reads of a row. It only decides when the row is looked at:
// deductions come from a fresh sum, so its rounding errors cannot cut a point off.
type gauge struct {
	slack     float64 // limit − the finite part of the least activity
	reach     float64 // the largest |a|·range: with more slack than this, nothing follows
	unbounded int32   // terms whose least value is −∞
	queued    bool
}

type row struct {
	entries []entry
	limit   float64
}

type propagator struct {
	integer []bool
	rows    []row
	gauges  []gauge
	watches [][]entry // by Bound.slot: the rows whose least activity uses that bound
	queue   []int32
	offset  float64
	work    int
}

// objectiveRow is the row Cost·x ≤ cut-off.
const objectiveRow = 0

// For returns p's box, which propagates p's rows. The problem must be a minimisation with integer marks,
// and byRow its transposed matrix.
func For(p *milp.Problem, byRow *milp.Matrix) *Domain {
	d := New(p.ColLower, p.ColUpper)
	d.integer, d.offset = p.Integer, p.Offset
	d.watches = make([][]entry, 2*len(p.Cost))
	var objective []entry
	for j, c := range p.Cost {
		if c != 0 {
			objective = append(objective, entry{int32(j), c})
		}
	}
	d.rows = append(d.rows, row{objective, math.MaxFloat64})
	for i, lower := range p.RowLower {
		index, value := byRow.Column(i)
		if upper := p.RowUpper[i]; !infinite(upper) {
			d.rows = append(d.rows, newRow(index, value, 1, upper))
		}
		if !infinite(lower) {
			d.rows = append(d.rows, newRow(index, value, -1, lower))
		}
	}
	d.allocateWatches()
	for r := range d.rows {
		d.watch(int32(r))
	}
	return d
}

func newRow(index []int, value []float64, sign, limit float64) row {
	entries := make([]entry, len(index))
	for k, j := range index {
		entries[k] = entry{int32(j), sign * value[k]}
	}
	return row{entries, sign * limit}
}

// slot returns the side of the entry's column that gives its least value.
func (e entry) slot() int32 { return Bound{Col: e.index, Upper: e.coef < 0}.slot() }

// allocateWatches carves all watch lists from one array.
func (d *Domain) allocateWatches() {
	counts, total := make([]int32, len(d.watches)), 0
	for _, r := range d.rows {
		total += len(r.entries)
		for _, e := range r.entries {
			counts[e.slot()]++
		}
	}
	store := make([]entry, total)
	for s, n := range counts {
		d.watches[s], store = store[:0:n], store[n:]
	}
}

// watch starts to follow row r. Its reach is taken from the current box, which must be the widest.
func (d *Domain) watch(r int32) {
	g := gauge{}
	for _, e := range d.rows[r].entries {
		d.watches[e.slot()] = append(d.watches[e.slot()], entry{r, e.coef})
		g.reach = max(g.reach, math.Abs(e.coef)*(d.Upper[e.index]-d.Lower[e.index]))
	}
	d.gauges = append(d.gauges, g)
	d.measure(r)
	d.consider(r)
}

// SetCutoff makes objective ≤ cutoff a row to propagate.
func (d *Domain) SetCutoff(cutoff float64) {
	if d.watches == nil || infinite(cutoff) {
		return
	}
	d.rows[objectiveRow].limit = cutoff - d.offset
	d.measure(objectiveRow)
}

// Work returns the number of matrix entries visited so far.
func (d *Domain) Work() int { return d.work }

func (d *Domain) shiftActivities(b Bound, before float64, tighter bool) {
	watches, gauges := d.watches[b.slot()], d.gauges
	d.work += len(watches)
	shift, unbounded := b.Value-before, int32(0)
	if infinite(before) {
		shift, unbounded = b.Value, -1
	} else if infinite(b.Value) {
		shift, unbounded = -before, 1
	}
	for _, w := range watches {
		g := &gauges[w.index]
		g.slack -= w.coef * shift
		g.unbounded += unbounded
		if tighter && g.promising() {
			g.queued = true
			d.queue = append(d.queue, w.index)
		}
	}
}

func (g *gauge) promising() bool { return g.slack < g.reach && !g.queued && g.unbounded <= 1 }

func (d *Domain) consider(r int32) {
	if g := &d.gauges[r]; g.promising() {
		g.queued = true
		d.queue = append(d.queue, r)
	}
}

func (d *Domain) clearQueue() {
	for _, r := range d.queue {
		d.gauges[r].queued = false
	}
	d.queue = d.queue[:0]
}

// Propagate tightens the box by what the rows imply, and reports whether a feasible point may be left.
func (d *Domain) Propagate() bool {
	if d.watches == nil {
		return !d.Empty()
	}
	// Columns without bounds can push each other outwards for ever, so the visits are limited.
	visits := 10*len(d.rows) + 100
	for k := 0; k < len(d.queue) && k < visits && !d.Empty(); k++ {
		r := d.queue[k]
		d.gauges[r].queued = false
		d.propagateRow(r)
	}
	d.clearQueue()
	return !d.Empty()
}

// measure renews row r's gauge. It returns the size of the terms, and the largest |a|·range in the box.
func (d *Domain) measure(r int32) (size, reach float64) {
	least, unbounded := 0.0, int32(0)
	lower, upper := d.Lower, d.Upper
	for _, e := range d.rows[r].entries {
		low, high := e.coef*lower[e.index], e.coef*upper[e.index]
		if e.coef < 0 {
			low, high = high, low
		}
		if high-low > reach {
			reach = high - low
		}
		if infinite(low) {
			unbounded++
		} else {
			least += low
			size += math.Abs(low)
		}
	}
	d.work += len(d.rows[r].entries)
	d.gauges[r].slack, d.gauges[r].unbounded = d.rows[r].limit-least, unbounded
	return size, reach
}

func (d *Domain) propagateRow(r int32) {
	if d.rows[r].limit == math.MaxFloat64 {
		return
	}
	size, reach := d.measure(r)
	g := d.gauges[r]
	slack := g.slack + roundingShare*size
	if g.unbounded == 0 && slack < -feasibility*max(1, math.Abs(d.rows[r].limit)) {
		d.markEmpty()
		return
	}
	if g.unbounded > 1 || slack >= reach {
		return
	}
	if g.unbounded == 0 {
		slack = max(slack, 0)
	}
	for _, e := range d.rows[r].entries {
		from, to := d.Lower[e.index], d.Upper[e.index]
		if e.coef < 0 {
			from, to = to, from
		}
		switch {
		case infinite(from):
			d.derive(e, slack/e.coef)
		case g.unbounded == 0 && e.coef*(to-from) > slack:
			d.derive(e, from+slack/e.coef)
		}
	}
}

// derive imposes the bound that a row gives its entry e, if the step is worth taking.
func (d *Domain) derive(e entry, value float64) {
	j, sign := e.index, 1.0
	lower, upper := d.Lower[j], d.Upper[j]
	if e.coef < 0 { // mirror the column, so that the bound is an upper one
		sign, value, lower, upper = -1, -value, -upper, -lower
	}
	if d.integer[j] {
		value = math.Floor(value + feasibility/min(1, math.Abs(e.coef)))
	}
	value = max(value, lower)
	if value >= upper || math.Abs(value) > hugeBound {
		return
	}
	width := upper - lower
	if infinite(width) {
		width = max(math.Abs(value), 1)
	}
	least := max(worthwhileShare*width, 1000*feasibility)
	if upper-value >= least || d.integer[j] && width <= narrowRange {
		d.Tighten(Bound{j, e.coef > 0, sign * value})
	}
}

// Restrict returns p with the box's bounds on its integer columns. It shares the rest with p.
func (d *Domain) Restrict(p *milp.Problem) *milp.Problem {
	q := *p
	q.ColLower, q.ColUpper = slices.Clone(p.ColLower), slices.Clone(p.ColUpper)
	for j, integer := range p.Integer {
		if integer {
			q.ColLower[j], q.ColUpper[j] = d.Lower[j], d.Upper[j]
		}
	}
	return &q
}
