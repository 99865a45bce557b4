// Package symmetry finds permutations of a problem's columns that leave it as it is, and says which columns are still
// interchangeable within the bounds of a node.
//
// The problem is read as a coloured graph (graph.go), whose automorphisms are sought (search.go) by colour refinement
// (partition.go). Orbits (orbits.go) serves the tree search. Integers that are only nearly symmetric get a column that
// counts them (counts.go).
package symmetry

// The graph has a vertex for each column and each row, and an edge for each coefficient (Salvagnin, "A dominance
// procedure for integer programming", 2005; Margot, "Symmetry in integer linear programming", 2010).

import (
	"math"

	"github.com/hess-solver/hess/milp"
)

// graph numbers the columns first, and the rows after them.
type graph struct {
	p     *milp.Problem
	byRow *milp.Matrix
	work  int
}

// colour is all that tells vertices apart, except their edges.
type colour struct {
	lower, upper, cost float64
	row, integer       bool
}

func (g *graph) size() int { return len(g.p.Cost) + len(g.p.RowLower) }

func (g *graph) colour(v int32) colour {
	p := g.p
	if i := int(v) - len(p.Cost); i >= 0 {
		return colour{lower: p.RowLower[i], upper: p.RowUpper[i], row: true}
	}
	return colour{lower: p.ColLower[v], upper: p.ColUpper[v], cost: p.Cost[v], integer: p.Integer[v]}
}

func (g *graph) integer(v int32) bool { return int(v) < len(g.p.Cost) && g.p.Integer[v] }

// edges returns v's neighbours, which are first + index, and the coefficients.
func (g *graph) edges(v int32) (first int, index []int, value []float64) {
	if i := int(v) - len(g.p.Cost); i >= 0 {
		index, value = g.byRow.Column(i)
	} else {
		first = len(g.p.Cost)
		index, value = g.p.A.Column(int(v))
	}
	g.work += 1 + len(index)
	return first, index, value
}

// keeps reports whether the permutation image, which moves only the given vertices, keeps every colour and every edge
// exactly. Hashes have no part in this. Scratch has an element for each vertex, and is 0 throughout.
func (g *graph) keeps(image, moved []int32, scratch []float64) bool {
	for _, v := range moved {
		first, index, value := g.edges(v)
		_, to, toValue := g.edges(image[v])
		if g.colour(v) != g.colour(image[v]) || len(index) != len(to) {
			return false
		}
		for k, u := range to {
			scratch[first+u] = toValue[k]
		}
		same := true
		for k, u := range index {
			same = same && scratch[image[first+u]] == value[k]
		}
		for _, u := range to {
			scratch[first+u] = 0
		}
		if !same {
			return false
		}
	}
	return true
}

// hash mixes a number into h.
func hash(h uint64, v float64) uint64 {
	h = (h ^ math.Float64bits(v+0)) + 0x9E3779B97F4A7C15 // + 0 turns -0 into 0
	h = (h ^ h>>32) * 0xD6E8FEB86659FD93
	h = (h ^ h>>32) * 0xD6E8FEB86659FD93
	return h ^ h>>32
}

func (c colour) hash() uint64 {
	kind := uint64(0)
	if c.row {
		kind = 1
	} else if c.integer {
		kind = 2
	}
	return hash(hash(hash(kind, c.lower), c.upper), c.cost)
}
