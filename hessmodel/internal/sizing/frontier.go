package sizing

import (
	"cmp"
	"container/heap"
	"math"
	"slices"
)

// frontier holds the leaves of the search. Between rounds, every plan either has its sizes in an open box or
// has an objective of at most closed.
type frontier struct {
	open   boxHeap
	closed float64
}

func emptyFrontier() frontier { return frontier{closed: math.Inf(-1)} }

func (f *frontier) push(b *box) { heap.Push(&f.open, b) }

// close keeps only the bound of a box that is not in the heap.
func (f *frontier) close(b *box) { f.closed = max(f.closed, b.bound) }

// take removes the boxes for a round, and prunes those at or below a cutoff on the way.
func (f *frontier) take(cutoff float64, most int) []*box {
	var chosen []*box
	for count := min(max(fewestBoxes, len(f.open)/2), most); len(chosen) < count && len(f.open) > 0; {
		if b := heap.Pop(&f.open).(*box); b.bound > cutoff {
			chosen = append(chosen, b)
		} else {
			f.close(b)
		}
	}
	return chosen
}

// bound is an objective that no plan beats.
func (f *frontier) bound() float64 {
	if len(f.open) == 0 {
		return f.closed
	}
	return max(f.closed, f.open[0].bound)
}

// boxHeap has the best bound first.
type boxHeap []*box

func (q boxHeap) Len() int           { return len(q) }
func (q boxHeap) Less(i, j int) bool { return q[i].bound > q[j].bound }
func (q boxHeap) Swap(i, j int)      { q[i], q[j] = q[j], q[i] }
func (q *boxHeap) Push(b any)        { *q = append(*q, b.(*box)) }

func (q *boxHeap) Pop() any {
	last := len(*q) - 1
	b := (*q)[last]
	(*q)[last], *q = nil, (*q)[:last]
	return b
}

// memoryBudget lists, once each, the open boxes that hold LPs or trees. After enforce they hold at most
// columnBudget columns in all, or else only the fewestBoxes best hold any.
type memoryBudget struct{ holders []*box }

func (m *memoryBudget) track(b *box) {
	if b.bounder.columns() > 0 && !slices.Contains(m.holders, b) {
		m.holders = append(m.holders, b)
	}
}

// enforce releases the memory of the boxes that will be pruned, and of those that must wait longest.
func (m *memoryBudget) enforce(cutoff float64) {
	m.holders = slices.DeleteFunc(m.holders, func(b *box) bool { return b.bounder == nil || b.bounder.columns() == 0 })
	slices.SortStableFunc(m.holders, func(a, b *box) int { return cmp.Compare(b.bound, a.bound) })
	columns := 0
	for i, b := range m.holders {
		if columns += b.bounder.columns(); b.bound <= cutoff || columns > columnBudget && i >= fewestBoxes {
			b.bounder.release()
		}
	}
}
