package domain

// Activity-based bound propagation (Brearley, Mitra and Williams, 1975).
// Every row is kept as Σ a·x ≤ limit (a two-sided row as two), with
// its least activity over the box. A column may then move no further from the bound that gives the least
// activity than slack/|a|, where slack = limit − least activity.

import (
	"cmp"
	"math"
	"slices"

	"github.com/hess-solver/hess/milp"
)

// entry is a coefficient with its column, in a row, or with its row, in a watch list.
type entry struct {
	index int32
	span  float32 // in a row, |coef|·range over the widest box: with more slack, the column is free to move
	coef  float64
}

// activity is what every bound change reads of a row. It only decides when the row is looked at:
// deductions come from a fresh sum, so its rounding errors cannot cut a point off.
type activity struct {
	slack     float64 // limit − the finite part of the least activity
	reach     float64 // the largest |a|·range: with more slack than this, nothing follows
	unbounded int32   // terms whose least value is −∞
	queued    bool
}

type row struct {
	entries []entry // by falling span
	limit   float64
	used    int // when it last implied something, in work
}

type propagator struct {
	integer    []bool
	rows       []row
	activities []activity
	watches    [][]entry // by Bound.slot: the rows whose least activity uses that bound
	queue      []int32
	offset     float64
	work       int
}

const (
	noRow = -1
	// longRow is the length above which PropagateBriefly passes over a row.
	longRow = 1000
	// objectiveRow is the row Cost·x ≤ cut-off.
	objectiveRow = 0
)

// For returns p's box, which propagates p's rows and implications. The problem must be a minimisation with integer
// marks, and byRow its transposed matrix.
func For(p *milp.Problem, byRow *milp.Matrix) *Domain {
	d := New(p.ColLower, p.ColUpper)
	d.integer, d.offset = p.Integer, p.Offset
	d.watches = make([][]entry, 2*len(p.Cost))
	d.latest = slices.Repeat([]int32{-1}, len(d.watches))
	columns := make([]int, len(p.Cost))
	for j := range columns {
		columns[j] = j
	}
	d.rows = append(d.rows, d.newRow(columns, p.Cost, 1, math.MaxFloat64))
	for i, lower := range p.RowLower {
		index, value := byRow.Column(i)
		if upper := p.RowUpper[i]; !infinite(upper) {
			d.rows = append(d.rows, d.newRow(index, value, 1, upper))
		}
		if !infinite(lower) {
			d.rows = append(d.rows, d.newRow(index, value, -1, lower))
		}
	}
	d.given, d.room = len(d.rows), learntEntries+len(p.A.Index)
	d.allocateWatches()
	for r := range d.rows {
		d.watch(int32(r))
	}
	d.addImplications(p)
	return d
}

func (d *Domain) newRow(index []int, value []float64, sign, limit float64) row {
	entries := make([]entry, 0, len(index))
	for k, j := range index {
		if value[k] != 0 {
			entries = append(entries, entry{int32(j), float32(math.Abs(value[k]) * (d.Upper[j] - d.Lower[j])), sign * value[k]})
		}
	}
	sortBySpan(entries)
	return row{entries: entries, limit: sign * limit}
}

func sortBySpan(entries []entry) {
	slices.SortFunc(entries, func(a, b entry) int { return cmp.Or(cmp.Compare(b.span, a.span), int(a.index-b.index)) })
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

// watch starts to follow row r.
func (d *Domain) watch(r int32) {
	g := activity{}
	for _, e := range d.rows[r].entries {
		d.watches[e.slot()] = append(d.watches[e.slot()], entry{index: r, coef: e.coef})
		g.reach = max(g.reach, float64(e.span))
	}
	d.activities = append(d.activities, g)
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
	watches, activities := d.watches[b.slot()], d.activities
	d.work += len(watches)
	shift, unbounded := b.Value-before, int32(0)
	if infinite(before) {
		shift, unbounded = b.Value, -1
	} else if infinite(b.Value) {
		shift, unbounded = -before, 1
	}
	for _, w := range watches {
		g := &activities[w.index]
		g.slack -= w.coef * shift
		g.unbounded += unbounded
		if tighter && g.mayTighten() {
			g.queued = true
			d.queue = append(d.queue, w.index)
		}
	}
}

func (g *activity) mayTighten() bool { return g.slack < g.reach && !g.queued && g.unbounded <= 1 }

func (d *Domain) consider(r int32) {
	if g := &d.activities[r]; g.mayTighten() {
		g.queued = true
		d.queue = append(d.queue, r)
	}
}

func (d *Domain) clearQueue() {
	for _, r := range d.queue {
		d.activities[r].queued = false
	}
	d.queue = d.queue[:0]
}

// Propagate tightens the box by what the rows imply, and reports whether a feasible point may be left.
func (d *Domain) Propagate() bool { return d.propagate(0) }

// PropagateBriefly is Propagate for a caller who makes many small steps. It passes over the rows that are too long to
// be read in each, as the objective often is.
func (d *Domain) PropagateBriefly() bool { return d.propagate(longRow) }

// propagate passes over the rows that are longer than longest, unless that is 0 or they have little slack.
func (d *Domain) propagate(longest int) bool {
	if d.watches == nil {
		return !d.Empty()
	}
	// These rows may imply more although none of their columns has changed.
	d.consider(objectiveRow)
	for r := max(d.given, len(d.rows)-freshRows); r < len(d.rows); r++ {
		d.consider(int32(r))
	}
	// Columns without bounds can push each other outwards for ever, so the visits are limited.
	visits := 10*len(d.rows) + 100
	for k := 0; k < len(d.queue) && k < visits && !d.Empty(); k++ {
		r := d.queue[k]
		d.activities[r].queued = false
		if longest == 0 || len(d.rows[r].entries) <= longest || d.activities[r].slack < 1 && d.activities[r].unbounded == 0 {
			d.propagateRow(r)
		}
	}
	d.clearQueue()
	return !d.Empty()
}

// measure renews row r's activity, and returns the size of the terms.
func (d *Domain) measure(r int32) (size float64) {
	least, unbounded := 0.0, int32(0)
	for _, e := range d.rows[r].entries {
		bounds := d.Lower
		if e.coef < 0 {
			bounds = d.Upper
		}
		if low := e.coef * bounds[e.index]; infinite(low) {
			unbounded++
		} else {
			least += low
			size += math.Abs(low)
		}
	}
	d.work += len(d.rows[r].entries)
	d.activities[r].slack, d.activities[r].unbounded = d.rows[r].limit-least, unbounded
	return size
}

// binds reports whether, by its activity, row r is broken or keeps some column from crossing its range.
func (d *Domain) binds(r int32) bool {
	slack, entries := d.activities[r].slack, d.rows[r].entries
	if slack < -feasibility || d.activities[r].unbounded > 0 {
		return true
	}
	slack = max(slack, 0)
	for k, e := range entries {
		if float64(e.span) <= slack {
			d.work += k
			return false
		}
		if math.Abs(e.coef)*(d.Upper[e.index]-d.Lower[e.index]) > slack {
			return true
		}
	}
	d.work += len(entries)
	return false
}

func (d *Domain) propagateRow(r int32) {
	if d.rows[r].limit == math.MaxFloat64 || !d.binds(r) {
		return
	}
	size := d.measure(r)
	g := d.activities[r]
	slack, mark := g.slack+roundingShare*size, len(d.trail)
	switch {
	case g.unbounded == 0 && slack < -margin(d.rows[r].limit):
		d.markEmpty(r)
	case g.unbounded == 0:
		d.narrowColumns(r, max(slack, 0))
	case g.unbounded == 1:
		d.boundLastColumn(r, slack)
	}
	if int(r) >= d.given && len(d.trail) > mark {
		d.rows[r].used = d.work
		d.Uses++
	}
}

// margin is the violation that a row with this limit may have.
func margin(limit float64) float64 { return feasibility * max(1, math.Abs(limit)) }

// ends returns the bound that gives the entry its least value, and the other one.
func (d *Domain) ends(e entry) (from, to float64) {
	if e.coef < 0 {
		return d.Upper[e.index], d.Lower[e.index]
	}
	return d.Lower[e.index], d.Upper[e.index]
}

func (d *Domain) narrowColumns(r int32, slack float64) {
	for _, e := range d.rows[r].entries {
		if float64(e.span) <= slack {
			return
		}
		if from, to := d.ends(e); e.coef*(to-from) > slack {
			d.derive(r, e, from+slack/e.coef)
		}
	}
}

// boundLastColumn bounds the one column of row r that makes its least activity infinite.
func (d *Domain) boundLastColumn(r int32, slack float64) {
	for _, e := range d.rows[r].entries {
		if from, _ := d.ends(e); infinite(from) {
			d.derive(r, e, slack/e.coef)
			return
		}
	}
}

// derive imposes the bound that row r gives its entry e, if the step is worth taking.
func (d *Domain) derive(r int32, e entry, value float64) {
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
		d.tighten(Bound{j, e.coef > 0, sign * value}, r)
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
