package timeline

import (
	"iter"
	"math"
	"slices"
)

// Differences turns a meter's running total into what each interval added. With end, a total is read at the end of
// its row's interval, and otherwise at the start. A total that falls to less than half was reset to zero,
// unless the meter was only out. Those totals are overwritten.
func (g *Grid) Differences(totals []float64, end bool) []float64 {
	g.dropOutages(totals)
	added := slices.Repeat([]float64{math.NaN()}, len(totals))
	for early, late := range g.successive() {
		row := early
		if end {
			row = late
		}
		if added[row] = totals[late] - totals[early]; totals[late] < totals[early]/2 {
			added[row] = totals[late]
		}
	}
	return added
}

// successive yields the pairs of rows whose intervals follow each other. The hour that is repeated when the clocks go
// back is run through twice, so its rows are paired by their order in the table.
func (g *Grid) successive() iter.Seq2[int, int] {
	return func(yield func(early, late int) bool) {
		newestFirst := g.order[0] > g.order[len(g.order)-1]
		var before, rows []int // of two times in turn
		for from, to := 0, 0; from < len(g.order); from = to {
			for to < len(g.order) && g.start[g.order[to]] == g.start[g.order[from]] {
				to++
			}
			before, rows = rows, before[:0]
			if rows = append(rows, g.order[from:to]...); newestFirst {
				slices.Reverse(rows)
			}
			if from == 0 || g.start[rows[0]] != g.start[before[0]]+g.minutes[before[0]] {
				continue
			}
			early, late := before, rows
			if len(early) != len(late) {
				early, late = early[len(early)-1:], late[:1]
			}
			for k := range early {
				if !yield(early[k], late[k]) {
					return
				}
			}
		}
	}
}

// dropOutages marks as missing the zeros after which a running total carries on where it had stopped. Taken for a
// reset, they would put the meter's whole past into one interval. A total that one interval could have added, as
// on a counter that restarts each day, proves nothing.
func (g *Grid) dropOutages(totals []float64) {
	ordered, largestRise := g.InOrder(totals), 0.0
	for i := 1; i < len(ordered); i++ {
		if ordered[i-1] > 0 {
			largestRise = max(largestRise, ordered[i]-ordered[i-1])
		}
	}
	var zeros []int
	before := 0.0
	for _, row := range g.order {
		switch total := totals[row]; {
		case total == 0:
			zeros = append(zeros, row)
		case total > 0:
			for i := 0; i < len(zeros) && total >= before && before > largestRise; i++ {
				totals[zeros[i]] = math.NaN()
			}
			before, zeros = total, zeros[:0]
		}
	}
}
