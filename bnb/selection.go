package bnb

import (
	"container/heap"
	"math"
	"slices"
)

// Node selection: best first, with plunging (Achterberg, "Constraint Integer Programming", 2007, chapter 6). The
// node with the best bound z starts a plunge, which goes on through children and siblings while their bound
// stays below z + share·(cut-off − z). Those need no new factorisation, and lead to solutions.

// openNodes is a worker's share of the open nodes. Each is either in the queue or in the plunge.
type openNodes struct {
	queue  nodeQueue
	plunge []*treeNode // the deepest last

	plunges     int     // begun since the nodes were last dealt out
	plungeStart int     // the number of nodes when the present one began
	othersBound float64 // the whole tree's bound when the round began
}

func (o *openNodes) len() int { return o.queue.Len() + len(o.plunge) }

// bound returns the best of the nodes' bounds.
func (o *openNodes) bound() float64 {
	bound := o.queue.Bound()
	for _, s := range o.plunge {
		bound = min(bound, s.Bound)
	}
	return bound
}

// enqueue moves the plunge's shallowest nodes to the queue.
func (o *openNodes) enqueue(count int) {
	for _, s := range o.plunge[:count] {
		o.queue.Push(s)
	}
	o.plunge = slices.Delete(o.plunge, 0, count)
}

func (o *openNodes) prunePlunge(limit float64) {
	o.plunge = slices.DeleteFunc(o.plunge, func(s *treeNode) bool { return s.Bound >= limit })
}

// selectNode goes on with the plunge while its bound stays good, and otherwise starts one from the best node.
func (w *worker) selectNode() *treeNode {
	o := &w.open
	if last := len(o.plunge) - 1; last >= 0 {
		if s := o.plunge[last]; w.continuesPlunge(s) {
			o.plunge[last], o.plunge = nil, o.plunge[:last]
			return s
		}
		o.enqueue(len(o.plunge))
	}
	o.plunges, o.plungeStart = o.plunges+1, w.nodes
	return o.queue.Pop()
}

func (w *worker) continuesPlunge(s *treeNode) bool {
	o := &w.open
	switch {
	case o.queue.Bytes() > w.tree.settings.MemoryLimit/len(w.tree.workers):
		return true
	case s.Depth%depthBand == 0:
		return false
	case w.limit == infinity:
		// With no solution to measure by, follow children, but limit the backtracking.
		return int(s.Depth) == w.path.len() || w.nodes%16 != 0
	}
	// A jump costs a factorisation and finds no solutions, so in a large tree every plunge gets some nodes.
	// The longer the best solution has stood, the likelier it is that they must be solved anyway.
	if w.nodes-o.plungeStart < min(w.nodes/500, 20)+(w.nodes-w.improvedAt)/10000 {
		return true
	}
	best := min(o.queue.Bound(), o.plunge[0].Bound, o.othersBound)
	return s.Bound <= best+w.plungeShare()*(w.limit-best)
}

// plungeShare is smaller where a large problem's nodes take many pivots: the factorisation that a jump needs then counts for little.
func (w *worker) plungeShare() float64 {
	const manyPivots = 100
	if w.tree.large && w.lp.pivots > manyPivots*w.nodes {
		return 0.25
	}
	return 0.5
}

// nodeQueue holds open nodes, the best bound first.
type nodeQueue struct {
	nodes nodeHeap
	bytes int
}

type queued struct {
	bound float64
	node  *treeNode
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

// Len returns the number of nodes.
func (q *nodeQueue) Len() int { return len(q.nodes) }

// Bytes estimates the memory that the nodes hold.
func (q *nodeQueue) Bytes() int { return q.bytes }

// Push adds a node.
func (q *nodeQueue) Push(s *treeNode) {
	q.nodes = append(q.nodes, queued{s.Bound, s})
	heap.Push(&q.nodes, nil)
	q.bytes += s.bytes()
}

// Pop removes the best node and returns it.
func (q *nodeQueue) Pop() *treeNode {
	s := q.nodes[0].node
	heap.Pop(&q.nodes)
	q.bytes -= s.bytes()
	return s
}

// Bound returns the best bound in the queue.
func (q *nodeQueue) Bound() float64 {
	if len(q.nodes) == 0 {
		return math.Inf(1)
	}
	return q.nodes[0].bound
}

// Prune drops the nodes whose bound is at or above limit.
func (q *nodeQueue) Prune(limit float64) {
	q.nodes = slices.DeleteFunc(q.nodes, func(e queued) bool {
		if e.bound >= limit {
			q.bytes -= e.node.bytes()
		}
		return e.bound >= limit
	})
	heap.Init(&q.nodes)
}
