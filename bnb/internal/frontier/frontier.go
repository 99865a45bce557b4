// Package frontier stores the open nodes of a tree search compactly, and orders them.
package frontier

import (
	"container/heap"
	"math"
	"slices"
	"unsafe"

	"github.com/hess-solver/hess/bnb/internal/domain"
	"github.com/hess-solver/hess/simplex"
)

// DepthBand is the depth that one dive may add before shallower nodes have their turn. A branch over
// unbounded integers may have no end, and must not starve the others.
const DepthBand = 2000

// Node holds only the bounds in which it differs from its parent. Once it has children it never changes
// again, so threads can share it.
type Node struct {
	Parent *Node
	Bounds []domain.Bound
	Basis  PackedBasis // the parent's optimal basis; dropped once the node is solved
	Bound  float64     // no point in it is better

	// What the pseudocosts learn from, with Distance 0 if strong branching has told them already.
	ParentObjective float64
	Distance        float32
	Key             int32
	Side            int8

	Depth int32
}

// bytes estimates the memory that an open node holds, with its share of its ancestors.
func (s *Node) bytes() int {
	bounds := len(s.Bounds)
	if s.Parent != nil {
		bounds += 2 * len(s.Parent.Bounds)
	}
	return 3*int(unsafe.Sizeof(*s)) + bounds*int(unsafe.Sizeof(domain.Bound{})) + len(s.Basis)
}

// PackedBasis holds two bits for each column and row.
type PackedBasis []byte

// Pack returns b in packed form.
func Pack(b *simplex.Basis) PackedBasis {
	split := (len(b.Cols) + 3) / 4
	packed := make(PackedBasis, split+(len(b.Rows)+3)/4)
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

// Unpack fills b, which has the right lengths.
func (p PackedBasis) Unpack(b *simplex.Basis) {
	for _, statuses := range [][]simplex.VarStatus{b.Cols, b.Rows} {
		for k := range statuses {
			statuses[k] = simplex.VarStatus(p[k>>2] >> (2 * (k & 3)) & 3)
		}
		p = p[(len(statuses)+3)/4:]
	}
}

// Queue holds open nodes, the best bound first.
type Queue struct {
	nodes nodeHeap
	bytes int
}

type queued struct {
	bound float64
	node  *Node
}

type nodeHeap []queued

func (h nodeHeap) Len() int      { return len(h) }
func (h nodeHeap) Swap(a, b int) { h[a], h[b] = h[b], h[a] }

// Less breaks ties in favour of depth, which finds solutions, but only within a band.
func (h nodeHeap) Less(a, b int) bool {
	if h[a].bound != h[b].bound {
		return h[a].bound < h[b].bound
	}
	first, second := h[a].node.Depth, h[b].node.Depth
	if first/DepthBand != second/DepthBand {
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

// Len returns the number of nodes.
func (q *Queue) Len() int { return len(q.nodes) }

// Bytes estimates the memory that the nodes hold.
func (q *Queue) Bytes() int { return q.bytes }

// Push adds a node.
func (q *Queue) Push(s *Node) {
	q.nodes = append(q.nodes, queued{s.Bound, s})
	heap.Push(&q.nodes, nil)
	q.bytes += s.bytes()
}

// Pop removes the best node and returns it.
func (q *Queue) Pop() *Node {
	s := q.nodes[0].node
	heap.Pop(&q.nodes)
	q.bytes -= s.bytes()
	return s
}

// Bound returns the best bound in the queue.
func (q *Queue) Bound() float64 {
	if len(q.nodes) == 0 {
		return math.Inf(1)
	}
	return q.nodes[0].bound
}

// Prune drops the nodes whose bound is at or above limit.
func (q *Queue) Prune(limit float64) {
	q.nodes = slices.DeleteFunc(q.nodes, func(e queued) bool {
		if e.bound >= limit {
			q.bytes -= e.node.bytes()
		}
		return e.bound >= limit
	})
	heap.Init(&q.nodes)
}
