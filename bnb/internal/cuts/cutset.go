package cuts

// Cut-set inequalities for fixed-charge networks (the mixed dicuts of Ortega and Wolsey, "A branch-and-cut algorithm
// for the single-commodity, uncapacitated, fixed-charge network flow problem", 2003). If a set of nodes has the net
// demand d > 0, its inflows x, which need their binaries z to be 1, meet
//
//	Σ_{some inflows} d·z + Σ_{the others} x ≥ d.
//
// The sets are minimum cuts around one node with a demand, where an arc's capacity is its term in that sum. The
// inequality is derived from the sum of the set's rows, so it holds whatever the network is taken to be.

import (
	"context"
	"math"
)

// maximumNesting is the number of disjoint cuts that one round seeks around one node.
const maximumNesting = 10

// inflow is a term a·x of a row, measured from the value at which x carries nothing.
type inflow struct {
	origin float64
	most   float64 // 0 if it can only flow out
	gate   literal // that must be true for any inflow, or -1
	floor  float64 // the bound at which the term is least
}

func (s *Separator) inflow(j int, a float64) inflow {
	lower, upper := s.bounds(j)
	f := inflow{origin: min(max(0, lower), upper), gate: -1, floor: lower}
	f.most = a * (upper - f.origin)
	b := s.nearest[j][1]
	if a < 0 {
		f.most, f.floor, b = a*(lower-f.origin), upper, s.nearest[j][0]
	}
	switch {
	case b.slope == 0:
	case a*(b.constant-f.origin) <= 0:
		f.gate, f.most = literal(2*b.binary+1), min(f.most, a*(b.at1()-f.origin))
	case a*(b.at1()-f.origin) <= 0:
		f.gate, f.most = literal(2*b.binary), min(f.most, a*(b.constant-f.origin))
	}
	return f
}

// term returns what the inflow a·x_j counts for against a demand, and whether its gate stands for it. A gate does
// wherever there is one, or if mixed only where it counts for less than the flow.
func (s *Separator) term(f inflow, j int, a, demand float64, mixed bool) (value float64, gated bool) {
	if f.most <= 0 {
		return 0, false
	}
	value = a * (s.value[j] - f.floor)
	if f.gate >= 0 {
		if opened := min(f.most, demand) * f.gate.truth(s.value); !mixed || opened <= value+feasibility {
			return opened, true
		}
	}
	return value, false
}

// cutSearch is a maximum flow into one node, by shortest augmenting paths that are sought backwards from it.
type cutSearch struct {
	*Separator
	direction float64 // -1 reverses every arc, and makes supplies of demands
	demand    float64
	mixed     bool

	flow     accumulator // by column, into its first end; then by row, from its supply
	widened  accumulator // the columns of earlier cuts, which count as wide open
	reached  []int       // the nodes from which more can flow
	by       []augmentation
	seen     []bool
	supplies []float64 // by row; a demand is negative
	work     int
}

// augmentation is a step towards the sink: through a variable of cutSearch.flow into a node.
type augmentation struct {
	variable, node int
	room           float64
}

func (s *Separator) cutSetCuts(ctx context.Context) {
	if s.network == nil {
		s.network = s.findNetwork()
	}
	n := s.network
	if !s.hasFractionalGate() {
		return
	}
	c := cutSearch{Separator: s, by: make([]augmentation, len(n.scale)), seen: make([]bool, len(n.scale)), supplies: make([]float64, len(n.scale))}
	c.flow.resize(len(s.value))
	c.widened.resize(len(s.p.Cost))
	for _, c.direction = range [2]float64{1, -1} {
		for _, i := range n.nodes {
			c.supplies[i] = c.supply(i)
		}
		c.work = s.roundWork() / 8
		for range n.nodes {
			if c.work < 0 || ctx.Err() != nil {
				break
			}
			s.nextSink = (s.nextSink + 1) % len(n.nodes)
			if sink := n.nodes[s.nextSink]; c.supplies[sink] < -feasibility && !c.cutsAround(sink, false) {
				c.cutsAround(sink, true)
			}
		}
	}
}

func (s *Separator) hasFractionalGate() bool {
	for j, ends := range s.network.ends {
		if b := s.nearest[j][1]; ends[1] != outside && b.slope != 0 && s.value[b.binary] > feasibility && s.value[b.binary] < 1-feasibility {
			return true
		}
	}
	return false
}

// supply returns the most by which node i's outflows may exceed its inflows.
func (c *cutSearch) supply(i int) float64 {
	r, scale := &c.rows[i], c.direction*c.network.scale[i]
	supply := -min(scale*r.Lower, scale*r.Upper)
	for k, j := range r.Index {
		supply += scale * r.Value[k] * c.inflow(j, 1).origin
	}
	return supply
}

// cutsAround offers cuts between the supplies and the sink, from the nearest outwards, and reports whether it found any.
func (c *cutSearch) cutsAround(sink int, mixed bool) (found bool) {
	c.demand, c.mixed = -c.supplies[sink], mixed
	c.flow.clear()
	c.widened.clear()
	for lacking, cuts := c.demand, 0; lacking > minimumFraction*c.demand && cuts < maximumNesting && c.work > 0; {
		if source := c.findPath(sink); source.room > 0 {
			lacking -= c.augment(source, sink, lacking)
			continue
		}
		c.sum.clear()
		for _, i := range c.reached {
			c.addRow(i, c.direction*c.network.scale[i])
		}
		c.doubt = c.sum.dropNoise(c.reach)
		c.work -= 10 * len(c.sum.index)
		if !c.offerCutSet(mixed) {
			break
		}
		for _, j := range c.sum.index {
			if j < len(c.p.Cost) && c.sum.value[j] > 0 {
				c.widened.add(j, 1)
			}
		}
		found, cuts = true, cuts+1
	}
	return found
}

// findPath returns the first step of a path to the sink. If there is none, its room is 0 and reached is a minimum cut.
func (c *cutSearch) findPath(sink int) augmentation {
	n, least := c.network, feasibility*c.demand
	for _, i := range c.reached {
		c.seen[i] = false
	}
	c.reached, c.seen[sink] = append(c.reached[:0], sink), true
	for next := 0; next < len(c.reached); next++ {
		i := c.reached[next]
		if v := len(c.p.Cost) + i; c.supplies[i]-c.flow.value[v] > least {
			return augmentation{v, i, c.supplies[i] - c.flow.value[v]}
		}
		r := &c.rows[i]
		c.work -= len(r.Index)
		for k, j := range r.Index {
			from := n.across(j, i)
			if from != outside && c.seen[from] {
				continue
			}
			step := augmentation{j, i, c.capacity(j, c.direction*n.scale[i]*r.Value[k]) - c.towards(j, i)*c.flow.value[j]}
			if step.room <= least {
				continue
			}
			if from == outside {
				return step
			}
			c.reached, c.seen[from], c.by[from] = append(c.reached, from), true, step
		}
	}
	return augmentation{}
}

func (c *cutSearch) capacity(j int, a float64) float64 {
	f := c.inflow(j, a)
	if f.most > 0 && c.widened.value[j] > 0 {
		return c.demand
	}
	value, _ := c.term(f, j, a, c.demand, c.mixed)
	return value
}

// towards returns the sign that a flow into node i has in variable v.
func (c *cutSearch) towards(v, i int) float64 {
	if v < len(c.p.Cost) && c.network.ends[v][0] != i {
		return -1
	}
	return 1
}

// augment sends what it can, up to most, along the path that starts with source, and returns how much.
func (c *cutSearch) augment(source augmentation, sink int, most float64) float64 {
	most = min(most, source.room)
	for i := source.node; i != sink; i = c.by[i].node {
		most = min(most, c.by[i].room)
	}
	for step := source; ; step = c.by[step.node] {
		if c.flow.add(step.variable, c.towards(step.variable, step.node)*most); step.node == sink {
			return most
		}
	}
}

// offerCutSet offers the inequality for the sum, whose positive terms are the inflows.
func (s *Separator) offerCutSet(mixed bool) bool {
	demand := -s.doubt
	for _, v := range s.sum.index {
		if a := s.sum.value[v]; v < len(s.p.Cost) {
			demand -= a * s.inflow(v, a).origin
		} else {
			lower, upper := s.bounds(v)
			demand -= max(a*lower, a*upper)
		}
	}
	if !(demand > feasibility) {
		return false
	}
	s.expanded.clear()
	limit := -demand
	for _, j := range s.sum.index {
		if j >= len(s.p.Cost) {
			continue
		}
		a := s.sum.value[j]
		f := s.inflow(j, a)
		switch _, gated := s.term(f, j, a, demand, mixed); {
		case f.most <= 0:
		case gated:
			limit += s.addLiteral(f.gate, -min(f.most, demand))
		default:
			s.expanded.add(j, -a)
			limit -= a * f.floor
		}
	}
	return !math.IsInf(limit, 0) && s.offer(limit)
}
