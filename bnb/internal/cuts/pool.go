package cuts

// Cut selection (Achterberg, "Constraint Integer Programming", 2007, section 8.9). A cut a·x ≤ b has the efficacy
// (a·x* − b) / ‖a‖ at the point x*. The best are taken in turn, unless the cosine of their angle to one already
// taken is too large.

import (
	"cmp"
	"math"
	"slices"

	"github.com/hess-solver/hess/simplex"
)

const (
	// maximumAge is the number of rounds for which a cut may be slack before it leaves the relaxation.
	maximumAge = 2
	// poolAge is the number of rounds for which an unused cut is kept in case it is violated later.
	poolAge = 5
	// maximumCosine is how parallel two cuts of one round may be.
	maximumCosine = 0.7
	// rowWeight is the number of matrix entries that slow a pivot as much as one more row does.
	rowWeight = 4
)

// cut is Σ Value·x ≤ Upper.
type cut struct {
	simplex.Row
	norm    float64
	hash    uint64
	age     int
	score   float64
	lasting bool // the tree is likely to need it, so it stays although it is slack
}

type pool struct {
	waiting, active []*cut
	known           map[uint64]float64 // the right-hand side of each cut held, by the hash of its left
}

// Count returns the number of cuts in the relaxation.
func (s *Separator) Count() int { return len(s.active) }

// offer tidies the cut expanded·x ≤ limit, and puts it in the pool if it is safe, sparse and violated.
func (s *Separator) offer(limit float64) bool {
	e := &s.expanded
	if doubt := e.dropNoise(s.reach); doubt > negligible || !e.whole() {
		limit += doubt
	}
	limit = s.tighten(s.dropSmall(limit, 0))
	limit = s.dropSmall(limit, e.largest()/maximumRange)
	if len(e.index) == 0 || len(e.index) > s.maximumLength() || !(math.Abs(limit) < hugeSide*e.largest()) {
		return false
	}
	activity, squares := 0.0, 0.0
	for _, j := range e.index {
		activity += e.value[j] * s.value[j]
		squares += e.value[j] * e.value[j]
	}
	if activity-limit < minimumEfficacy*math.Sqrt(squares) {
		return false
	}
	_, exponent := math.Frexp(e.largest())
	scale := math.Ldexp(1, 1-exponent) // a power of two, which loses nothing
	if e.whole() && e.largest() < 1000 {
		scale = 1
	}
	slices.Sort(e.index)
	c := &cut{Row: simplex.Row{Index: slices.Clone(e.index), Value: make([]float64, len(e.index)), Lower: math.Inf(-1), Upper: scale * limit}}
	c.norm = scale * math.Sqrt(squares)
	for k, j := range c.Index {
		c.Value[k] = scale * e.value[j]
		c.hash = mixed(c.hash, j, c.Value[k]/c.norm)
	}
	if side, ok := s.known[c.hash]; !ok || c.Upper/c.norm < side-feasibility {
		s.known[c.hash] = c.Upper / c.norm
		s.waiting = append(s.waiting, c)
	}
	return true
}

// mixed returns the hash of a row after one more entry.
func mixed(hash uint64, column int, value float64) uint64 {
	hash = (hash ^ uint64(column)<<32 ^ uint64(math.Float32bits(float32(value)))) * 0x9E3779B97F4A7C15
	return hash ^ hash>>29
}

// maximumLength limits a cut's density: every later pivot pays for it.
func (s *Separator) maximumLength() int { return 100 + len(s.p.Cost)/6 }

// dropSmall moves fixed columns and coefficients below least to the right-hand side, and returns that. It is
// infinite if a column lacks the bound for this.
func (s *Separator) dropSmall(limit, least float64) float64 {
	e := &s.expanded
	e.index = slices.DeleteFunc(e.index, func(j int) bool {
		a := e.value[j]
		if math.Abs(a) >= least && !s.box.Fixed(j) {
			return false
		}
		limit -= min(a*s.box.Lower[j], a*s.box.Upper[j])
		e.value[j], e.size[j] = 0, 0
		return true
	})
	return limit
}

// tighten shrinks the integer coefficients that are larger than the most by which the cut can be violated.
func (s *Separator) tighten(limit float64) float64 {
	e := &s.expanded
	excess := -limit
	for _, j := range e.index {
		excess += max(e.value[j]*s.box.Lower[j], e.value[j]*s.box.Upper[j])
	}
	if !(excess > feasibility) {
		return limit
	}
	for _, j := range e.index {
		if a := e.value[j]; s.p.Integer[j] && a > excess {
			limit -= (a - excess) * s.box.Upper[j]
			e.value[j] = excess
		} else if s.p.Integer[j] && -a > excess {
			limit -= (a + excess) * s.box.Lower[j]
			e.value[j] = -excess
		}
	}
	return limit
}

// choose takes from the pool the deepest cuts that are not too parallel to each other.
func (s *Separator) choose() (chosen []*cut) {
	for _, c := range s.waiting {
		c.score = s.score(c)
		c.age++
	}
	slices.SortStableFunc(s.waiting, func(a, b *cut) int { return cmp.Compare(b.score, a.score) })
	rows, entries := min(100+len(s.p.RowLower)/4, 5000), 2000+len(s.p.A.Index)/2
	taken := directions{columns: map[int][]component{}}
	s.waiting = slices.DeleteFunc(s.waiting, func(c *cut) bool {
		if len(chosen) < rows && entries > 0 && (c.lasting || c.score > 0 && taken.add(c)) {
			chosen, entries = append(chosen, c), entries-len(c.Index)
			return true
		}
		if c.age > poolAge {
			delete(s.known, c.hash)
		}
		return c.age > poolAge
	})
	return chosen
}

// score is the distance by which c removes the point, within the columns that are off their bounds, less
// a discount for length. It is 0 for a cut that is not violated.
func (s *Separator) score(c *cut) float64 {
	violation, squares := -c.Upper, 0.0
	for k, j := range c.Index {
		a := c.Value[k]
		violation += a * s.value[j]
		if a > 0 && s.value[j] > s.box.Lower[j]+feasibility || a < 0 && s.value[j] < s.box.Upper[j]-feasibility {
			squares += a * a
		}
	}
	if violation < minimumEfficacy*c.norm {
		return 0
	}
	return violation / math.Sqrt((squares+c.norm*c.norm)*math.Sqrt(float64(len(c.Index))))
}

// directions holds the cuts of one round by column, scaled to length 1.
type directions struct {
	columns  map[int][]component
	count    int
	products accumulator
}

type component struct {
	cut   int
	value float64
}

// add takes c, unless it is too parallel to a cut that is there already.
func (d *directions) add(c *cut) bool {
	d.products.resize(d.count)
	for k, j := range c.Index {
		for _, other := range d.columns[j] {
			d.products.add(other.cut, other.value*c.Value[k])
		}
	}
	if slices.ContainsFunc(d.products.index, func(k int) bool { return d.products.value[k] > maximumCosine*c.norm }) {
		return false
	}
	for k, j := range c.Index {
		d.columns[j] = append(d.columns[j], component{d.count, c.Value[k] / c.norm})
	}
	d.count++
	return true
}

func (s *Separator) activate(chosen []*cut) {
	if len(chosen) == 0 {
		return
	}
	rows := make([]simplex.Row, len(chosen))
	for k, c := range chosen {
		rows[k], c.age = c.Row, 0
		s.appendRow(c.Row)
	}
	s.active = append(s.active, chosen...)
	_ = s.lp.AddRows(rows) // offer lets only well-formed rows through
}

// DropSlack takes out of the solved relaxation every cut that its optimum does not rest on.
func (s *Separator) DropSlack() { s.removeAged(0) }

// removeAged ages the cuts whose slack is basic, and returns those older than limit to the pool.
func (s *Separator) removeAged(limit int) {
	var basis simplex.Basis
	s.lp.Basis(&basis)
	for k, c := range s.active {
		if c.age++; basis.Rows[len(s.p.RowLower)+k] != simplex.Basic {
			c.age = 0
		}
	}
	s.waiting = append(s.waiting, s.remove(func(c *cut) bool { return c.age > limit && !c.lasting })...)
}

// remove takes the unwanted cuts out of the relaxation, and returns them.
func (s *Separator) remove(unwanted func(*cut) bool) (removed []*cut) {
	first, drop := len(s.p.RowLower), make([]bool, len(s.rows))
	kept := 0
	for k, c := range s.active {
		if drop[first+k] = unwanted(c); drop[first+k] {
			c.age, removed = 0, append(removed, c)
			continue
		}
		s.active[kept], s.rows[first+kept] = c, s.rows[first+k]
		kept++
	}
	s.active, s.rows = s.active[:kept], s.rows[:first+kept]
	_ = s.lp.DeleteRows(drop) // there is one mark for each row
	return removed
}

// DropCostly takes out the cuts that slow every pivot by more than their part in the bound is worth: all of
// them, or else the longer ones. Loss solves the relaxation, and returns the share of the gap that has
// opened again. Closed is the share that all of them have closed: if that is much, a large problem is spared the trial.
func (s *Separator) DropCostly(closed float64, loss func() float64) {
	const leastSaving, fairLoss = 0.1, 0.25
	lengths := make([]int, len(s.active))
	for k, c := range s.active {
		lengths[k] = len(c.Index)
	}
	slices.Sort(lengths)
	total := s.weight(func(*cut) bool { return true }) + len(s.p.A.Index) + rowWeight*len(s.p.RowLower) + len(s.p.Cost)
	for _, quarter := range [...]int{0, 2, 3} {
		long := func(c *cut) bool { return len(c.Index) >= lengths[quarter*len(lengths)/4] }
		saving := float64(s.weight(long)) / float64(total)
		if saving < leastSaving || saving < closed && s.Large() {
			return
		}
		removed := s.remove(long)
		if loss() < fairLoss*saving {
			return
		}
		s.activate(removed)
	}
}

// weight estimates what some of the relaxation's cuts add to the cost of a pivot, in matrix entries.
func (s *Separator) weight(counted func(*cut) bool) (entries int) {
	for _, c := range s.active {
		if counted(c) {
			entries += len(c.Index) + rowWeight
		}
	}
	return entries
}
