package symmetry

// Counts of similar integers. Generators of one type that differ in their costs or their place are no symmetry. Yet a split
// of one only moves its fraction to the next, at little loss. A column for their sum,
//
//	n = x_1 + … + x_k,
//
// lets one split say how many of them are on, and gives the cuts the same to work on. It is valid for any set of integers.
// Similar are those that colour refinement leaves together when it sees no costs, and only the rows that hold an integer.

import (
	"slices"

	"github.com/hess-solver/hess/milp"
)

const (
	// A pair gains too little from a count, and a large set's equation is too dense.
	leastCounted, mostCounted = 3, 50
	// widestCounted is the largest range of an integer that still stands for a number of things.
	widestCounted = 100
)

// Similar returns disjoint sets of integers that are worth counting. It leaves out those that an equation counts already,
// and those that seem to be symmetric outright, which orbital branching serves without a further row.
func Similar(p *milp.Problem) (sets [][]int) {
	if !slices.Contains(p.Integer, true) {
		return nil
	}
	loose := refined(withIntegerRows(p))
	var strict *partition
	for j, integer := range p.Integer {
		members := loose.members(loose.cell[j])
		if !integer || members[0] != int32(j) || len(members) < leastCounted || len(members) > mostCounted {
			continue
		}
		// Only a collision of hashes could bring a row or a continuous column here.
		unlike := func(v int32) bool { return !loose.integer(v) }
		if !(p.ColUpper[j]-p.ColLower[j] <= widestCounted) || slices.ContainsFunc(members, unlike) {
			continue
		}
		if strict == nil {
			strict = refined(p)
		}
		if int(strict.size[strict.cell[j]]) < len(members) {
			set := make([]int, len(members))
			for k, v := range members {
				set[k] = int(v)
			}
			slices.Sort(set)
			sets = append(sets, set)
		}
	}
	return Uncounted(p, sets)
}

func refined(p *milp.Problem) *partition {
	g := &graph{p: p, byRow: p.A.Transposed()}
	return newPartition(g, g.workLimit())
}

// Uncounted filters, in place, disjoint sets of integers to those that are large enough, and that no equation counts
// already: one that holds the set, and at most one more column.
func Uncounted(p *milp.Problem, sets [][]int) [][]int {
	lengths, shared := make([]int, len(p.RowLower)), make([]int, len(p.RowLower))
	for _, i := range p.A.Index {
		lengths[i]++
	}
	return slices.DeleteFunc(sets, func(set []int) (counted bool) {
		for _, step := range [2]int{1, -1} {
			for _, j := range set {
				rows, _ := p.A.Column(j)
				for _, i := range rows {
					shared[i] += step
					counted = counted || shared[i] == len(set) && lengths[i] <= len(set)+1 && p.RowLower[i] == p.RowUpper[i]
				}
			}
		}
		return counted || len(set) < leastCounted
	})
}

// withIntegerRows returns p without its costs, and with the rows emptied that hold no integer.
func withIntegerRows(p *milp.Problem) *milp.Problem {
	q, kept := *p, make([]bool, len(p.RowLower))
	for j, integer := range p.Integer {
		index, _ := p.A.Column(j)
		for _, i := range index {
			kept[i] = kept[i] || integer
		}
	}
	q.Cost, q.A = make([]float64, len(p.Cost)), &milp.Matrix{Rows: p.A.Rows, Start: []int{0}}
	for j := range p.Cost {
		index, value := p.A.Column(j)
		for k, i := range index {
			if kept[i] {
				q.A.Index, q.A.Value = append(q.A.Index, i), append(q.A.Value, value[k])
			}
		}
		q.A.Start = append(q.A.Start, len(q.A.Index))
	}
	return &q
}

// WithCounts returns p with a further integer column and an equation for each set.
func WithCounts(p *milp.Problem, sets [][]int) *milp.Problem {
	q := p.Clone()
	q.ColNames, q.RowNames = nil, nil
	byRow := p.A.Transposed()
	for _, set := range sets {
		lower, upper := 0.0, 0.0
		for _, j := range set {
			lower, upper = lower+p.ColLower[j], upper+p.ColUpper[j]
			byRow.Index, byRow.Value = append(byRow.Index, j), append(byRow.Value, 1)
		}
		byRow.Index, byRow.Value = append(byRow.Index, byRow.Rows), append(byRow.Value, -1)
		byRow.Rows, byRow.Start = byRow.Rows+1, append(byRow.Start, len(byRow.Index))
		q.Cost, q.Integer = append(q.Cost, 0), append(q.Integer, true)
		q.ColLower, q.ColUpper = append(q.ColLower, lower), append(q.ColUpper, upper)
		q.RowLower, q.RowUpper = append(q.RowLower, 0), append(q.RowUpper, 0)
	}
	q.A = byRow.Transposed()
	return q
}
