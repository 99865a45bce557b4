package cuts

// Lift-and-project cuts (Balas, Ceria and Cornuéjols, 1993), by the membership LP of Bonami ("On optimizing over
// lift-and-project closures", 2012). Let an integer z have the fraction f at the point x. Then x lies between points
// x + d/f and x − d/(1 − f) of the relaxation on the two sides of z if d_z = f·(1 − f), and every column and activity has
//
//	−min(f·(x − l), (1 − f)·(u − x)) ≤ d ≤ min(f·(u − x), (1 − f)·(x − l)).
//
// If the greatest d_z falls short, the duals weigh the rows into an equation whose Gomory cut removes x. Only the
// short rows near z take part. That keeps the LP small and the cut sparse, and finds what is missing from the
// description of one part of a model, such as a generator's ramps.

import (
	"context"
	"math"

	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

const (
	// nearRows is the size of a membership LP, and longestNear the length of its longest row.
	nearRows, longestNear = 60, 30
	// rowsPerTry keeps the time of a round's LPs near that of the relaxation's pivots.
	rowsPerTry = 25
	// mostVainTries in a row end a round.
	mostVainTries = 30
)

// membership builds the LPs of one round. A column on a bound has d = 0, and is left out.
type membership struct {
	*Separator
	rowsOf [][]int32 // by column that is off its bounds: its short rows

	f     float64
	near  []int // the LP's rows
	place []int // by column: 1 + its index in the LP
	cols  []int
	met   []bool // by row
	queue []nearRow
}

// nearRow is a row with its distance from the integer: the lengths of the rows on the way add up.
type nearRow struct{ row, distance int32 }

func (s *Separator) liftAndProjectCuts(ctx context.Context) {
	if s.Large() {
		s.splitNearRows(ctx, len(s.p.RowLower)/rowsPerTry)
	}
}

// splitNearRows tries up to the given number of fractional integers, from where the last round stopped.
func (s *Separator) splitNearRows(ctx context.Context, tries int) {
	cols := len(s.p.Cost)
	m := membership{Separator: s, rowsOf: make([][]int32, cols), place: make([]int, cols), met: make([]bool, len(s.rows))}
	for i, r := range s.rows {
		for _, j := range r.Index {
			if len(r.Index) <= longestNear && s.inside(j) {
				m.rowsOf[j] = append(m.rowsOf[j], int32(i))
			}
		}
	}
	for n, vain := 0, 0; n < cols && tries > 0 && vain < mostVainTries; n++ {
		s.nextSplit = (s.nextSplit + 1) % cols
		z := s.nextSplit
		if m.f = fraction(s.value[z]); !s.p.Integer[z] || m.f < minimumFraction || m.f > 1-minimumFraction {
			continue
		}
		if tries, vain = tries-1, vain+1; ctx.Err() != nil {
			return
		}
		if m.separate(ctx, z) {
			vain = 0
		}
	}
}

func (s *Separator) inside(j int) bool {
	return s.value[j] > s.box.Lower[j]+feasibility && s.value[j] < s.box.Upper[j]-feasibility
}

// steps returns the range of d for a column or an activity.
func (m *membership) steps(v int) (lower, upper float64) {
	lower, upper = m.bounds(v)
	below, above := max(m.value[v]-lower, 0), max(upper-m.value[v], 0)
	if min(below, above) <= feasibility {
		return 0, 0
	}
	return -min(m.f*below, (1-m.f)*above), min(m.f*above, (1-m.f)*below)
}

// gather finds the rows nearest to column z, and their columns.
func (m *membership) gather(z int) {
	var met []int32
	visit := func(j int, distance int32) {
		m.cols = append(m.cols, j)
		m.place[j] = len(m.cols)
		if len(m.rowsOf[j]) > nearRows && j != z { // it is near to everything
			return
		}
		for _, i := range m.rowsOf[j][:min(len(m.rowsOf[j]), 2*nearRows)] {
			if !m.met[i] {
				m.met[i], met = true, append(met, i)
				m.queue = append(m.queue, nearRow{i, distance + int32(len(m.rows[i].Index))})
			}
		}
	}
	for _, j := range m.cols {
		m.place[j] = 0
	}
	m.near, m.cols, m.queue = m.near[:0], m.cols[:0], m.queue[:0]
	for visit(z, 0); len(m.queue) > 0 && len(m.near) < nearRows; {
		next := m.takeNearest()
		if !m.mayBind(int(next.row)) {
			continue
		}
		m.near = append(m.near, int(next.row))
		for _, j := range m.rows[next.row].Index {
			if m.place[j] == 0 && m.rowsOf[j] != nil {
				visit(j, next.distance)
			}
		}
	}
	for _, i := range met {
		m.met[i] = false
	}
}

func (m *membership) takeNearest() nearRow {
	best, last := 0, len(m.queue)-1
	for k, r := range m.queue {
		if r.distance < m.queue[best].distance {
			best = k
		}
	}
	nearest := m.queue[best]
	m.queue[best], m.queue = m.queue[last], m.queue[:last]
	return nearest
}

// mayBind reports whether the ranges of row i's columns let its d leave its own.
func (m *membership) mayBind(i int) bool {
	r := &m.rows[i]
	least, most := 0.0, 0.0
	for k, j := range r.Index {
		if m.rowsOf[j] != nil {
			lower, upper := m.steps(j)
			least, most = least+min(r.Value[k]*lower, r.Value[k]*upper), most+max(r.Value[k]*lower, r.Value[k]*upper)
		}
	}
	lower, upper := m.steps(len(m.p.Cost) + i)
	return least < lower-feasibility || most > upper+feasibility
}

func (m *membership) problem() *milp.Problem {
	p := &milp.Problem{Cost: make([]float64, len(m.cols))}
	p.Cost[0] = -1
	for _, j := range m.cols {
		lower, upper := m.steps(j)
		p.ColLower, p.ColUpper = append(p.ColLower, lower), append(p.ColUpper, upper)
	}
	byRow := &milp.Matrix{Rows: len(m.cols), Start: []int{0}}
	for _, i := range m.near {
		lower, upper := m.steps(len(m.p.Cost) + i)
		p.RowLower, p.RowUpper = append(p.RowLower, lower), append(p.RowUpper, upper)
		for k, j := range m.rows[i].Index {
			if m.place[j] > 0 {
				byRow.Index, byRow.Value = append(byRow.Index, m.place[j]-1), append(byRow.Value, m.rows[i].Value[k])
			}
		}
		byRow.Start = append(byRow.Start, len(byRow.Index))
	}
	p.A = byRow.Transposed()
	return p
}

// separate offers the cut for the integer z, and reports whether there is one.
func (m *membership) separate(ctx context.Context, z int) bool {
	if m.gather(z); len(m.near) == 0 {
		return false
	}
	lp, err := simplex.New(m.problem(), simplex.Settings{})
	if err != nil {
		return false
	}
	if status, err := lp.Solve(ctx); err != nil || status != milp.Optimal || -lp.Objective() > (1-minimumFraction)*m.f*(1-m.f) {
		return false
	}
	m.sum.clear()
	for k, y := range lp.Duals() {
		if y != 0 {
			m.addRow(m.near[k], -y)
		}
	}
	m.doubt = m.sum.dropNoise(m.reach)
	if !m.toSplitKnapsack() {
		return false
	}
	k := &m.knapsack
	k.best.efficacy = 0
	if f := fraction(k.capacity); f > minimumFraction && f < 1-minimumFraction && math.Abs(k.capacity) < hugeSide {
		k.round(1)
	}
	return k.best.efficacy > 0 && m.offer(m.expand())
}

// toSplitKnapsack measures each variable of the sum from the bound that limits its d.
func (m *membership) toSplitKnapsack() bool {
	k := &m.knapsack
	k.integers, k.continuous, k.capacity = k.integers[:0], k.continuous[:0], m.doubt
	for _, v := range m.sum.index {
		a, share := m.sum.value[v], m.f
		if a > 0 {
			share = 1 - m.f
		}
		lower, upper := m.bounds(v)
		it := item{variable: v, direction: 1, origin: lower, width: upper - lower}
		if (1-share)*(m.value[v]-lower) > share*(upper-m.value[v]) {
			it.direction, it.origin = -1, upper
		}
		if math.IsInf(it.origin, 0) {
			return false
		}
		it.weight, it.value = it.direction*a, it.direction*(m.value[v]-it.origin)
		switch k.capacity -= a * it.origin; {
		case it.width == 0:
		case m.integer(v):
			k.integers = append(k.integers, it)
		case it.weight < 0:
			k.continuous = append(k.continuous, it)
		}
	}
	return true
}
