package symmetry

// The search for automorphisms, after Darga, Sakallah and Markov ("Faster symmetry discovery using sparsity of
// symmetries", 2008). To map v to w, one partition individualises v and another w. The vertices that the two then put
// in different cells are paired off, and all others stay in place. If that is no automorphism, a further pair is
// individualised. Nothing is tried twice, so some symmetries are missed; but each that is returned has been verified.
//
// Once v has been tried against its whole cell, it is fixed in both partitions, and the next cell has its turn. For
// interchangeable blocks this gives every exchange of two.

import (
	"cmp"
	"context"
	"slices"

	"github.com/hess-solver/hess/milp"
)

// Work is counted in visits to edges. The search has a share for each vertex and edge, and each permutation earns it more.
const (
	baseWork, workPerEdge = 200_000, 40
	rewardPerEdge         = 3
	mostWork              = 200_000_000
	// mostMoves limits the size of all permutations together, since every node reads them.
	mostMoves = 200_000
	// mostFailures is the number of vain tries after which the rest of a cell is passed over.
	mostFailures = 8
)

func (g *graph) workLimit() int {
	return min(baseWork+workPerEdge*(g.size()+len(g.p.A.Index)), mostWork)
}

// move says that a permutation takes one integer column to another.
type move struct{ from, to int32 }

// Group is a set of permutations of a problem's columns. Each keeps its costs, bounds, integer marks and rows.
type Group struct {
	permutations [][]move
	moving       map[int32][]step // by column
}

// step is a permutation, and where it takes some column.
type step struct{ permutation, to int32 }

type search struct {
	*graph
	left, right  *partition
	limit, moves int
	group        *Group

	image   []int32 // the identity between tries
	scratch []float64
}

// Find returns symmetries of p that move integers, or nil if it finds none. ByRow is p's transposed matrix. The result
// depends only on p, unless the context ends.
func Find(ctx context.Context, p *milp.Problem, byRow *milp.Matrix) *Group {
	if p.HasLogical() || !slices.Contains(p.Integer, true) {
		return nil
	}
	g := &graph{p: p, byRow: byRow}
	s := &search{graph: g, limit: g.workLimit(), group: &Group{moving: map[int32][]step{}}}
	s.left = newPartition(g, s.limit)
	for v := range int32(len(p.Cost)) {
		if s.work >= s.limit || s.moves > mostMoves || ctx.Err() != nil {
			break
		}
		if p.Integer[v] && s.left.size[s.left.cell[v]] > 1 {
			s.searchCell(v)
		}
	}
	if len(s.group.permutations) == 0 {
		return nil
	}
	return s.group
}

// searchCell tries to map v to each other member of its cell, and then fixes it.
func (s *search) searchCell(v int32) {
	if s.right == nil {
		s.right, s.scratch = s.left.clone(), make([]float64, s.size())
		s.image = make([]int32, s.size())
		for u := range s.image {
			s.image[u] = int32(u)
		}
	}
	others := slices.Clone(s.left.members(s.left.cell[v]))
	s.left.sortByCell(others)
	mark, failures := len(s.left.trail), 0
	s.left.individualise(v, s.limit)
	fixed := len(s.left.trail)
	for _, w := range others {
		if w == v || failures > mostFailures || s.work >= s.limit || s.moves > mostMoves {
			continue
		}
		if s.right.individualise(w, s.limit); !s.complete(mark) {
			failures++
		}
		s.left.undo(fixed)
		s.right.undo(mark)
	}
	s.right.individualise(v, s.limit)
}

// complete looks for an automorphism that takes the left partition to the right. They were equal at mark.
func (s *search) complete(mark int) bool {
	for s.work < s.limit && slices.Equal(s.left.trail[mark:], s.right.trail[mark:]) {
		from := s.displaced(mark)
		to := slices.Clone(from)
		s.left.sortByCell(from)
		s.right.sortByCell(to)
		if s.record(from, to) {
			return true
		}
		k := slices.IndexFunc(from, func(v int32) bool { return s.left.size[s.left.cell[v]] > 1 })
		if k < 0 {
			return false
		}
		s.left.individualise(from[k], s.limit)
		s.right.individualise(to[k], s.limit)
	}
	return false
}

// displaced returns the vertices whose cells differ between the partitions.
func (s *search) displaced(mark int) (vertices []int32) {
	for _, p := range [2]*partition{s.left, s.right} {
		for _, cell := range p.trail[mark:] {
			s.work += int(p.size[cell])
			for _, v := range p.members(cell) {
				if s.left.cell[v] != s.right.cell[v] {
					vertices = append(vertices, v)
				}
			}
		}
	}
	slices.Sort(vertices)
	return slices.Compact(vertices)
}

func (p *partition) sortByCell(vertices []int32) {
	p.work += 4 * len(vertices)
	slices.SortFunc(vertices, func(a, b int32) int { return cmp.Or(int(p.cell[a]-p.cell[b]), int(a-b)) })
}

// record keeps the permutation that takes each from[k] to to[k], and reports whether it is an automorphism.
func (s *search) record(from, to []int32) bool {
	for k, v := range from {
		s.image[v] = to[k]
	}
	kept := s.keeps(s.image, from, s.scratch)
	var moves []move
	for k, v := range from {
		if s.image[v] = v; kept && s.integer(v) && v != to[k] {
			moves = append(moves, move{v, to[k]})
		}
	}
	if len(moves) == 0 {
		return false
	}
	g := s.group
	for _, m := range moves {
		g.moving[m.from] = append(g.moving[m.from], step{int32(len(g.permutations)), m.to})
	}
	g.permutations, s.moves = append(g.permutations, moves), s.moves+len(moves)
	s.limit = min(s.limit+rewardPerEdge*(s.size()+len(s.p.A.Index)), mostWork)
	return true
}
