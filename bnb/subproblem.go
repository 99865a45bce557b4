package bnb

import (
	"container/heap"
	"slices"
	"unsafe"

	"github.com/hess-solver/hess/bnb/internal/domain"
	"github.com/hess-solver/hess/simplex"
)

// subproblem is a node as it is stored: only the bounds in which it differs from its parent. Once it has
// children it never changes again, so threads can share it.
type subproblem struct {
	parent *subproblem
	bounds []domain.Bound
	basis  packedBasis // the parent's optimal basis; dropped once the node is solved
	bound  float64     // no point in it is better

	// What the pseudocosts learn from, with distance 0 if strong branching has told them already.
	parentObjective float64
	distance        float32
	key             int32
	side            int8

	depth int32
}

// bytes estimates the memory that an open node holds, with its share of its ancestors.
func (s *subproblem) bytes() int {
	bounds := len(s.bounds)
	if s.parent != nil {
		bounds += 2 * len(s.parent.bounds)
	}
	return 3*int(unsafe.Sizeof(*s)) + bounds*int(unsafe.Sizeof(domain.Bound{})) + len(s.basis)
}

// packedBasis holds two bits for each column and row.
type packedBasis []byte

func pack(b *simplex.Basis) packedBasis {
	split := (len(b.Cols) + 3) / 4
	packed := make(packedBasis, split+(len(b.Rows)+3)/4)
	packStatuses(packed[:split], b.Cols)
	packStatuses(packed[split:], b.Rows)
	return packed
}

func packStatuses(dst []byte, statuses []simplex.VarStatus) {
	k := 0
	for ; len(statuses) >= 4; k, statuses = k+1, statuses[4:] {
		dst[k] = byte(statuses[0]) | byte(statuses[1])<<2 | byte(statuses[2])<<4 | byte(statuses[3])<<6
	}
	for i, s := range statuses {
		dst[k] |= byte(s) << (2 * i)
	}
}

// unpack fills b, which has the right lengths.
func (p packedBasis) unpack(b *simplex.Basis) {
	for _, statuses := range [][]simplex.VarStatus{b.Cols, b.Rows} {
		for k := range statuses {
			statuses[k] = simplex.VarStatus(p[k>>2] >> (2 * (k & 3)) & 3)
		}
		p = p[(len(statuses)+3)/4:]
	}
}

// queue holds open nodes, the best bound first.
type queue struct {
	nodes nodeHeap
	bytes int
}

type queued struct {
	bound float64
	node  *subproblem
}

type nodeHeap []queued

func (h nodeHeap) Len() int      { return len(h) }
func (h nodeHeap) Swap(a, b int) { h[a], h[b] = h[b], h[a] }

// Less breaks ties in favour of depth, which finds solutions, but only within a band of depths: a branch
// over unbounded integers may have no end, and must not starve the others.
func (h nodeHeap) Less(a, b int) bool {
	if h[a].bound != h[b].bound {
		return h[a].bound < h[b].bound
	}
	first, second := h[a].node.depth, h[b].node.depth
	if first/depthBand != second/depthBand {
		return first < second
	}
	return first > second
}

// Push is part of heap.Interface. The queue appends by itself, which saves an allocation.
func (h *nodeHeap) Push(any) {}

// Pop is part of heap.Interface.
func (h *nodeHeap) Pop() any {
	last := len(*h) - 1
	node := (*h)[last].node
	(*h)[last], *h = queued{}, (*h)[:last]
	return node
}

func (q *queue) push(s *subproblem) {
	q.nodes = append(q.nodes, queued{s.bound, s})
	heap.Push(&q.nodes, nil)
	q.bytes += s.bytes()
}

func (q *queue) pop() *subproblem {
	s := q.nodes[0].node
	heap.Pop(&q.nodes)
	q.bytes -= s.bytes()
	return s
}

// bound returns the best bound in the queue.
func (q *queue) bound() float64 {
	if len(q.nodes) == 0 {
		return infinity
	}
	return q.nodes[0].bound
}

// prune drops the nodes whose bound is at or above limit.
func (q *queue) prune(limit float64) {
	q.nodes = slices.DeleteFunc(q.nodes, func(e queued) bool {
		if e.bound >= limit {
			q.bytes -= e.node.bytes()
		}
		return e.bound >= limit
	})
	heap.Init(&q.nodes)
}
