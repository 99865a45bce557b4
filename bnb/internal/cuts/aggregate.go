package cuts

// Row aggregation (Marchand and Wolsey, "Aggregation and mixed integer rounding to solve MIPs", 2001). A continuous
// column far from its bounds weakens every cut from its row, so it is eliminated with another row that holds it, and so
// on along a short path. In a large
// problem a path may also start from a cut. Rounding that again is what lets the cuts on one hour's demand see the ramps
// and reserves that earlier ones have brought in.

import (
	"context"
	"math"
	"slices"
)

const (
	// maximumPath is the number of rows in one sum.
	maximumPath = 6
	// longestEliminated is the number of entries past which a column, such as a capacity, takes too long to find a row for.
	longestEliminated = 200
)

func (s *Separator) aggregationCuts(ctx context.Context) {
	rows := len(s.p.RowLower)
	if s.Large() {
		rows = len(s.rows)
	}
	// Each round starts where the last one ran out of work.
	for work, n := s.roundWork(), 0; n < rows && work >= 0 && ctx.Err() == nil; n++ {
		if s.nextRow = (s.nextRow + 1) % rows; s.mayTighten(s.nextRow) {
			work -= s.aggregateFrom(s.nextRow)
		}
	}
}

// aggregateFrom follows one path until it gives a cut, and returns the work.
func (s *Separator) aggregateFrom(start int) (work int) {
	path := append(make([]int, 0, maximumPath), start)
	s.sum.clear()
	s.addRow(start, 1)
	s.doubt = s.sum.dropNoise(s.reach)
	for {
		work += 10 * len(s.sum.index)
		found := false
		for _, sign := range [2]float64{1, -1} {
			found = s.cutsFromSum(sign) || found
			found = s.flowCuts(sign) || found
		}
		if found || len(path) == maximumPath {
			return work
		}
		i, weight := s.eliminator(path)
		if i < 0 {
			return work
		}
		s.addRow(i, weight)
		s.doubt += s.sum.dropNoise(s.reach)
		path = append(path, i)
	}
}

// mayTighten reports whether row i is nearly tight, or is a knapsack: a cover can remove a point that
// leaves its row some slack.
func (s *Separator) mayTighten(i int) bool {
	r := &s.rows[i]
	largest, integers := 0.0, true
	for k, j := range r.Index {
		largest, integers = max(largest, math.Abs(r.Value[k])), integers && s.p.Integer[j]
	}
	if integers {
		return s.slack(i) < largest
	}
	return s.slack(i) <= feasibility*max(1, largest)
}

func (s *Separator) slack(i int) float64 {
	activity := s.value[len(s.p.Cost)+i]
	return min(activity-s.rows[i].Lower, s.rows[i].Upper-activity)
}

// eliminator returns a row that is not on the path, and its weight, to remove from the sum the continuous
// column that is furthest from its bounds. It returns -1 if there is none.
func (s *Separator) eliminator(path []int) (row int, weight float64) {
	row = -1
	furthest := feasibility
	for _, j := range s.sum.index {
		if j >= len(s.p.Cost) || s.p.Integer[j] || s.p.A.Start[j+1]-s.p.A.Start[j] > longestEliminated {
			continue
		}
		if distance := s.boundDistance(j); distance > furthest {
			if i, a := s.tightRow(j, path); i >= 0 {
				row, weight, furthest = i, -s.sum.value[j]/a, distance
			}
		}
	}
	return row, weight
}

func (s *Separator) boundDistance(j int) float64 {
	distance := min(s.value[j]-s.box.Lower[j], s.box.Upper[j]-s.value[j])
	for _, b := range s.nearest[j] {
		if b.slope != 0 {
			distance = min(distance, math.Abs(s.value[j]-b.at(s.value)))
		}
	}
	return distance
}

// tightRow returns the shortest tight row of column j that is not on the path, and j's coefficient in it.
func (s *Separator) tightRow(j int, path []int) (row int, coef float64) {
	row = -1
	index, value := s.p.A.Column(j)
	for k, i := range index {
		ratio := math.Abs(s.sum.value[j] / value[k])
		usable := s.slack(i) <= feasibility && ratio < maximumRange && ratio > 1/maximumRange && !slices.Contains(path, i)
		if usable && (row < 0 || len(s.rows[i].Index) < len(s.rows[row].Index)) {
			row, coef = i, value[k]
		}
	}
	return row, coef
}
