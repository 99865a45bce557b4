package symmetry

// Orbital branching (Ostrowski, Linderoth, Rossi and Smriglio, 2011). The permutations that keep a node's integer
// bounds map its solutions to each other. So if x_1, …, x_n are an orbit of theirs, it is enough to search
//
//	x_1 ≥ t + 1,  or  x_1, …, x_n ≤ t.
//
// If they can put the orbit in any order, a solution may be taken to have x_1 ≥ … ≥ x_n, and any k gives the split
//
//	x_1, …, x_k ≥ t + 1,  or  x_k, …, x_n ≤ t
//
// (Ostrowski, Anjos and Vannelli, "Modified orbital branching for structured symmetry with an application to unit
// commitment", 2015). Only the node's bounds are read, so it does not matter how they came about.

// Orbits answers for one node at a time. Each thread needs its own.
type Orbits struct {
	group        *Group
	lower, upper []float64

	keeps   []verdict // by permutation
	asked   []int32   // the permutations that have a verdict
	member  []bool    // by column; false between calls
	members []int
	moves   []int32 // by permutation, how many members it moves; 0 between calls
}

type verdict int8

const (
	unknown verdict = iota
	yes
	no
)

// Orbits returns the orbits within the bounds lower and upper, which it goes on reading. It is nil if g is.
func (g *Group) Orbits(lower, upper []float64) *Orbits {
	if g == nil {
		return nil
	}
	n := len(g.permutations)
	return &Orbits{group: g, lower: lower, upper: upper, keeps: make([]verdict, n), moves: make([]int32, n), member: make([]bool, len(lower))}
}

// Reset must be called when the bounds have changed.
func (o *Orbits) Reset() {
	for _, k := range o.asked {
		o.keeps[k] = unknown
	}
	o.asked = o.asked[:0]
}

func (o *Orbits) keepsBounds(k int32) bool {
	if o.keeps[k] == unknown {
		o.keeps[k], o.asked = yes, append(o.asked, k)
		for _, m := range o.group.permutations[k] {
			if o.lower[m.from] != o.lower[m.to] || o.upper[m.from] != o.upper[m.to] {
				o.keeps[k] = no
				break
			}
		}
	}
	return o.keeps[k] == yes
}

// Of returns the other columns in the orbit of the integer j, valid until the next call. It also reports whether they
// and j can be put in any order, as they can if j can change places with each while the rest stay.
func (o *Orbits) Of(j int) (others []int, anyOrder bool) {
	o.members, o.member[j] = append(o.members[:0], j), true
	for next := 0; next < len(o.members); next++ {
		for _, s := range o.group.moving[int32(o.members[next])] {
			if !o.keepsBounds(s.permutation) {
				continue
			}
			if o.moves[s.permutation]++; !o.member[s.to] {
				o.members, o.member[s.to] = append(o.members, int(s.to)), true
			}
		}
	}
	exchanges := 0
	for _, s := range o.group.moving[int32(j)] {
		if o.moves[s.permutation] == 2 && o.member[s.to] {
			exchanges, o.member[s.to] = exchanges+1, false
		}
	}
	for _, m := range o.members {
		o.member[m] = false
		for _, s := range o.group.moving[int32(m)] {
			o.moves[s.permutation] = 0
		}
	}
	return o.members[1:], exchanges == len(o.members)-1
}
