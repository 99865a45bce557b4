package cuts

// The network within a problem (Bixby and Fourer, "Finding embedded network rows in linear programs", 1988). Rows are
// its nodes if they can be scaled so that each column is in at most two of them, and cancels in their sum. A column
// in just one is an arc from or to the outside.

import (
	"math"
	"slices"
)

const outside = -1

type network struct {
	nodes []int     // the rows that belong to it
	scale []float64 // by row, or 0
	ends  [][2]int  // by column: the nodes that hold it, or outside
}

// across returns the other end of column j from node i.
func (n *network) across(j, i int) int { return n.ends[j][0] + n.ends[j][1] - i }

// findNetwork takes rows greedily: first the equations, and then the other rows that have no integers.
func (s *Separator) findNetwork() *network {
	n := &network{scale: make([]float64, len(s.p.RowLower)), ends: slices.Repeat([][2]int{{outside, outside}}, len(s.p.Cost))}
	first := make([]float64, len(s.p.Cost)) // each column's scaled coefficient at its first end
	tried := make([]bool, len(n.scale))
	for _, equations := range [2]bool{true, false} {
		try := func(i int) {
			if r := &s.rows[i]; !tried[i] && (r.Lower == r.Upper) == equations {
				if tried[i] = true; s.balancesFlows(r) {
					n.admit(i, r, first)
				}
			}
		}
		// Neighbours go first, so that their scales agree.
		next := 0
		for seed := range n.scale {
			for try(seed); next < len(n.nodes); next++ {
				for _, j := range s.rows[n.nodes[next]].Index {
					rows, _ := s.p.A.Column(j)
					for _, i := range rows {
						try(i)
					}
				}
			}
		}
	}
	return n
}

func (s *Separator) balancesFlows(r *row) bool {
	integers := 0
	for _, j := range r.Index {
		if s.p.Integer[j] {
			integers++
		}
	}
	return integers == 0 || r.Lower == r.Upper && slices.ContainsFunc(r.Index, func(j int) bool { return !s.binary(j) })
}

// admit makes a node of row i, if one scale cancels all the columns that it shares with other nodes.
func (n *network) admit(i int, r *row, first []float64) {
	scale := 0.0
	for k, j := range r.Index {
		if n.ends[j][1] != outside || r.Value[k] == 0 {
			return
		}
		if needed := -first[j] / r.Value[k]; scale == 0 {
			scale = needed
		} else if needed != 0 && math.Abs(needed-scale) > negligible*math.Abs(scale) {
			return
		}
	}
	if scale == 0 {
		scale = 1
	}
	if size := math.Abs(scale); size > maximumRange || size < 1/maximumRange {
		return
	}
	n.nodes, n.scale[i] = append(n.nodes, i), scale
	for k, j := range r.Index {
		if n.ends[j][0] == outside {
			n.ends[j][0], first[j] = i, scale*r.Value[k]
		} else {
			n.ends[j][1] = i
		}
	}
}
