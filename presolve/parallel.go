package presolve

// Parallel rows and columns, found by hashing. Two such rows become one. Of two such columns the cheaper
// may drive the other to a bound, and two of equal cost become one.

import (
	"cmp"
	"math"
	"slices"
)

// multiple is a row or column that is scale times the first of its class.
type multiple struct {
	index int32
	scale float64
}

// parallelClasses calls visit with each set of two or more parallel lines, which cross width others.
// visit may remove lines of the set that it is given.
func (m *model) parallelClasses(lines [][]entry, width int, visit func([]multiple)) {
	// A key is the high bits of a line's hash, then its index, so that plain sorting groups the lines.
	keys := make([]uint64, 0, len(lines))
	for i, line := range lines {
		if len(line) > 0 {
			keys = append(keys, hashLine(line)&^math.MaxUint32|uint64(i))
		}
	}
	m.spend(m.a.NonZeros)
	slices.Sort(keys)
	first := make([]float64, width)
	var class []multiple
	for from, to := 0, 0; from < len(keys) && !m.done(); from = to {
		for to < len(keys) && keys[to]>>32 == keys[from]>>32 {
			to++
		}
		if to-from < 2 {
			continue
		}
		if class = m.multiplesOfFirst(class[:0], lines, keys[from:to], first); len(class) > 1 {
			visit(class)
		}
	}
}

// multiplesOfFirst appends those of the keys' lines that are parallel to the first. first is scratch, 0 throughout.
func (m *model) multiplesOfFirst(class []multiple, lines [][]entry, keys []uint64, first []float64) []multiple {
	pattern := lines[uint32(keys[0])]
	for _, e := range pattern {
		first[e.Index] = e.Value
	}
	for _, key := range keys {
		line := lines[uint32(key)]
		m.spend(len(line))
		scale := line[0].Value / first[line[0].Index]
		differs := func(e entry) bool { return !equal(e.Value, scale*first[e.Index]) }
		if len(line) == len(pattern) && !slices.ContainsFunc(line, differs) {
			class = append(class, multiple{int32(uint32(key)), scale})
		}
	}
	for _, e := range pattern {
		first[e.Index] = 0
	}
	return class
}

// hashLine depends neither on the order of the entries nor, but for rare roundings, on their scale.
func hashLine(line []entry) uint64 {
	lead := line[0]
	for _, e := range line {
		if e.Index < lead.Index {
			lead = e
		}
	}
	var hash uint64
	for _, e := range line {
		hash += mix(uint64(e.Index)<<32 | uint64(math.Float32bits(float32(e.Value/lead.Value))))
	}
	return hash
}

// mix is the finaliser of SplitMix64.
func mix(v uint64) uint64 {
	v = (v ^ v>>30) * 0xbf58476d1ce4e5b9
	v = (v ^ v>>27) * 0x94d049bb133111eb
	return v ^ v>>31
}

func (m *model) mergeParallelRows() {
	m.parallelClasses(m.a.Rows, len(m.cols), func(class []multiple) {
		// The largest row stays, so that its tolerance covers the others.
		kept := slices.MaxFunc(class, func(a, b multiple) int { return cmp.Compare(math.Abs(a.scale), math.Abs(b.scale)) })
		for _, other := range class {
			if other != kept && !m.done() {
				m.mergeRows(kept.index, other.index, other.scale/kept.scale)
			}
		}
	})
}

// mergeRows removes row out, which is scale times row kept.
func (m *model) mergeRows(kept, out int32, scale float64) {
	r := &m.rows[kept]
	merged, from := r.bound, m.rows[out].bound.times(1/scale)
	size := max(r.boundSize, m.rows[out].boundSize/math.Abs(scale))
	record := &mergedRow{kept: kept, out: out, scale: scale}
	for _, s := range sides {
		if s.beyond(merged[s], from[s]) > 0 {
			merged[s], record.tightened[s] = from[s], true
		}
	}
	if overlap := merged.width(); overlap < -negligible*r.unit {
		m.infeasible = -overlap*math.Abs(scale) > feasibility+boundPlay*size
		return
	} else if overlap < 0 || equal(merged[lower], merged[upper]) {
		merged[lower] = merged[upper]
	}
	m.removeRow(out)
	m.setRowBounds(kept, merged)
	r.boundSize = size
	m.recordDual(record)
}

type mergedRow struct {
	kept, out int32
	scale     float64
	tightened [2]bool
}

// undo hands the dual to the removed row if the binding side was that row's.
func (r *mergedRow) undo(p *point) {
	if s, rests := p.rowStatus[r.kept].side(); rests && r.tightened[s] {
		p.dual[r.out], p.rowStatus[r.out] = p.dual[r.kept]/r.scale, at(s.times(r.scale))
		p.dual[r.kept], p.rowStatus[r.kept] = 0, basic
	}
}

func (m *model) mergeParallelColumns() {
	m.parallelClasses(m.a.Cols, len(m.rows), func(class []multiple) {
		slices.SortStableFunc(class, func(a, b multiple) int { return cmp.Compare(m.unitCost(a), m.unitCost(b)) })
		m.displaceParallel(class, upper)
		slices.Reverse(class)
		m.displaceParallel(class, lower)
		class = slices.DeleteFunc(class, func(c multiple) bool { return m.cols[c.index].gone })
		for kept, k := 0, 1; k < len(class); k++ {
			if !equal(m.unitCost(class[kept]), m.unitCost(class[k])) || !m.mergeColumns(class[kept], class[k]) {
				kept = k
			}
		}
	})
}

func (m *model) unitCost(c multiple) float64 { return m.cols[c.index].cost / c.scale }

// displaceParallel takes a class in which each column is a better way than the later ones to move
// Σ scale·x towards s. The first that can move without end sends the later ones the other way.
func (m *model) displaceParallel(class []multiple, s side) {
	first := slices.IndexFunc(class, func(c multiple) bool { return m.canAbsorb(c.index, s.times(c.scale)) })
	if first < 0 {
		return
	}
	best := class[first]
	for _, c := range class[first+1:] {
		makesUp := !m.cols[best.index].integer || m.cols[c.index].integer && integral(c.scale/best.scale)
		if makesUp && !m.cols[c.index].gone {
			m.tryFix(c.index, s.other().times(c.scale))
		}
	}
}

// canAbsorb reports whether column j's own bound never stops a move towards s that keeps the rows.
// In an LP an implied bound will not do: it could still take a reduced cost, which would spoil the duals.
func (m *model) canAbsorb(j int32, s side) bool {
	return !m.cols[j].gone && (!m.cols[j].bound.has(s) || m.mixed && m.isImplied(j, s))
}

// mergeColumns lets column kept stand for itself plus a multiple of column out, if it can take exactly those values.
func (m *model) mergeColumns(kept, out multiple) bool {
	a, b, ratio := &m.cols[kept.index], &m.cols[out.index], out.scale/kept.scale
	if size := math.Abs(ratio); a.integer != b.integer || a.integer && size != 1 || min(size, 1/size) < leastPivot ||
		max(a.bound.magnitude(), b.bound.magnitude()) >= hugeBound {
		return false
	}
	m.undo = append(m.undo, &mergedColumn{kept.index, out.index, ratio, a.bound, b.bound})
	m.removeColumn(out.index)
	for s, v := range a.bound.plus(b.bound.times(ratio)) {
		m.setBound(kept.index, side(s), v)
	}
	return true
}

type mergedColumn struct {
	kept, out           int32
	ratio               float64
	keptBound, outBound interval
}

func (c *mergedColumn) undo(p *point) {
	sum := part{value: p.x[c.kept], status: basic}
	if p.hasDuals() {
		sum.status = p.colStatus[c.kept]
	}
	kept, out := split(sum, c.keptBound, c.outBound, c.ratio)
	if p.x[c.kept], p.x[c.out] = kept.value, out.value; p.hasDuals() {
		p.colStatus[c.kept], p.colStatus[c.out] = kept.status, out.status
		p.reducedCost[c.out] = c.ratio * p.reducedCost[c.kept]
	}
}
