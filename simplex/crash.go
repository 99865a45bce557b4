package simplex

import "math"

// crash replaces logicals of equations, which must all leave the basis anyway, with columns that keep
// it triangular (after Bixby, 1992). It takes free columns first, and then short ones without
// a cost, which leave the duals as they are.
func (s *Solver) crash() {
	const longest = 6 // longer columns are ranked alike
	rank := func(j int) int {
		switch {
		case math.IsInf(s.lower[j], -1) && math.IsInf(s.upper[j], 1):
			return 0
		case s.lower[j] < s.upper[j] && s.givenCost[j] == 0:
			return min(len(s.a.Column(j)), longest)
		}
		return -1
	}
	var byRank [longest + 1][]int32
	for j := range s.n {
		if r := rank(j); r >= 0 {
			byRank[r] = append(byRank[r], int32(j))
		}
	}
	touched := make([]bool, s.m)
	for _, columns := range byRank {
		for _, j := range columns {
			s.crashColumn(int(j), touched)
		}
	}
}

// crashColumn makes column j basic if it has a sound pivot in an equation that no earlier one touches.
func (s *Solver) crashColumn(j int, touched []bool) {
	const soundShare = 0.3 // of the column's largest entry
	column, row, pivot, largest := s.a.Column(j), -1, 0.0, 0.0
	for _, e := range column {
		size, logical := math.Abs(e.Value), s.n+int(e.Index)
		if largest = max(largest, size); size > pivot && !touched[e.Index] && s.lower[logical] == s.upper[logical] {
			row, pivot = int(e.Index), size
		}
	}
	if pivot < max(soundShare*largest, riskyPivot) {
		return
	}
	for _, e := range column {
		touched[e.Index], s.basics[e.Index].weight = true, unknownWeight()
	}
	s.setNonbasic(s.n+row, AtLower)
	s.setBasic(j, row)
}

// hasLogicalBasis reports whether each position still holds its own row's logical.
func (s *Solver) hasLogicalBasis() bool {
	for i, j := range s.head {
		if int(j) != s.n+i {
			return false
		}
	}
	return true
}
