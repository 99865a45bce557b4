package cuts

// Clique cuts (Atamtürk, Nemhauser and Savelsbergh, "Conflict graphs in solving integer programming problems",
// 2000). Of a set of literals that exclude each other in pairs, at most one is true. Heavy cliques
// are grown greedily among the fractional literals, and then extended by literals that are false at the
// relaxation's point, which makes the cut stronger elsewhere.

import (
	"cmp"
	"math/bits"
	"slices"
)

const (
	// maximumLiterals limits the conflict graph, whose size is its square.
	maximumLiterals = 2000
	// maximumExtension is the number of false literals that one clique may gain.
	maximumExtension = 50
)

// conflictGraph joins the fractional literals, the truest first, that exclude each other.
type conflictGraph struct {
	literals   []literal
	neighbours [][]uint64
}

func (s *Separator) conflictGraph() conflictGraph {
	var g conflictGraph
	for j := range s.p.Cost {
		if s.value[j] > feasibility && s.value[j] < 1-feasibility && s.binary(j) {
			g.literals = append(g.literals, literal(2*j), literal(2*j+1))
		}
	}
	slices.SortStableFunc(g.literals, func(a, b literal) int { return cmp.Compare(b.truth(s.value), a.truth(s.value)) })
	g.literals = g.literals[:min(len(g.literals), maximumLiterals)]
	place := make([]int32, 2*len(s.p.Cost)) // 1 + the index in literals
	for k, l := range g.literals {
		place[l] = int32(k + 1)
		g.neighbours = append(g.neighbours, make([]uint64, (len(g.literals)+63)/64))
	}
	for a, l := range g.literals {
		for _, other := range s.excludes[l] {
			if b := int(place[other]) - 1; b >= 0 {
				g.neighbours[a][b/64] |= 1 << (b % 64)
				g.neighbours[b][a/64] |= 1 << (a % 64)
			}
		}
	}
	return g
}

// grow returns a maximal clique that holds the literal at seed.
func (g conflictGraph) grow(seed int) (members []int) {
	members = append(members, seed)
	open := slices.Clone(g.neighbours[seed])
	for word := range open {
		for open[word] != 0 {
			next := 64*word + bits.TrailingZeros64(open[word])
			members = append(members, next)
			for w := word; w < len(open); w++ {
				open[w] &= g.neighbours[next][w]
			}
		}
	}
	return members
}

func (s *Separator) cliqueCuts() {
	const minimumViolation = 0.02
	g := s.conflictGraph()
	used := make([]bool, len(g.literals))
	var votes []int32
	for seed := range g.literals {
		if used[seed] {
			continue
		}
		members := g.grow(seed)
		clique, weight := make([]literal, len(members)), 0.0
		for k, m := range members {
			clique[k] = g.literals[m]
			weight += clique[k].truth(s.value)
		}
		if weight < 1+minimumViolation {
			continue
		}
		for _, m := range members {
			used[m] = true
		}
		if votes == nil {
			votes = make([]int32, 2*len(s.p.Cost))
		}
		s.offerClique(s.extend(clique, votes))
	}
}

// extend adds literals that every member excludes, the cheapest first. Votes is scratch, and all 0.
func (s *Separator) extend(clique []literal, votes []int32) []literal {
	vote := func(l literal, count int32) {
		for _, other := range s.excluded(l) {
			votes[other] += count
		}
	}
	for _, l := range clique {
		vote(l, 1)
	}
	var open []literal
	for _, l := range s.excludes[clique[0]] {
		if int(votes[l]) == len(clique) {
			open = append(open, l)
		}
	}
	for _, l := range clique {
		vote(l, -1)
	}
	costs := s.lp.ReducedCosts()
	slices.SortStableFunc(open, func(a, b literal) int { return cmp.Compare(costs[a.column()], costs[b.column()]) })
	for added := 0; len(open) > 0 && added < maximumExtension; added++ {
		next := open[0]
		clique = append(clique, next)
		vote(next, 1)
		open = slices.DeleteFunc(open[1:], func(l literal) bool { return votes[l] == 0 })
		vote(next, -1)
	}
	return clique
}

func (s *Separator) offerClique(clique []literal) {
	s.expanded.clear()
	limit := 1.0
	for _, l := range clique {
		limit += s.addLiteral(l, 1)
	}
	s.offer(limit)
}
