package bnb

import (
	"slices"

	"github.com/hess-solver/hess/bnb/internal/symmetry"
)

// Columns that count similar integers: package symmetry says why, and finds the sets.

// counting is the extension by a column for the sum of each set.
type counting struct {
	extension
	sets [][]int
}

// fill gives the new columns of x their values.
func (c counting) fill(x []float64) {
	for n, set := range c.sets {
		for _, j := range set {
			x[c.before+n] += x[j]
		}
	}
}

// addCounts gives each set of similar integers a column for its sum. After a restart, cuts and fixings hide what is
// similar, so the sets are what is left of the first stage's.
func (s *stage) addCounts() {
	var sets [][]int
	if s.number == 0 {
		sets = symmetry.Similar(s.problem)
	} else {
		sets = symmetry.Uncounted(s.problem, s.firstSets())
	}
	if n := len(s.problem.Cost); len(sets) > 0 {
		s.apply(counting{extension{n, n + len(sets)}, sets}, symmetry.WithCounts(s.problem, sets))
	}
}

// firstSets returns the sets that the first stage counted, in the present columns.
func (s *stage) firstSets() [][]int {
	first := slices.IndexFunc(s.reductions, func(r reduction) bool { _, ok := r.(counting); return ok })
	if first < 0 {
		return nil
	}
	c := s.reductions[first].(counting)
	in := make([]int, c.after) // by column: 1 + the index of its set
	for n, set := range c.sets {
		for _, j := range set {
			in[j] = n + 1
		}
	}
	for _, r := range s.reductions[first+1:] {
		columns := r.Columns()
		for k, j := range columns {
			if columns[k] = 0; j >= 0 {
				columns[k] = in[j]
			}
		}
		in = columns
	}
	sets := make([][]int, len(c.sets))
	for j, n := range in {
		if n > 0 && s.problem.Integer[j] {
			sets[n-1] = append(sets[n-1], j)
		}
	}
	return sets
}
