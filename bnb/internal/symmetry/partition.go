package symmetry

// Colour refinement (McKay, "Practical graph isomorphism", 1981). A cell of vertices is split by how they are joined to
// another cell, until no cell splits any. Where the parts go depends on the graph alone, not on its numbering, so two
// partitions that an automorphism relates keep their cells in the same places.

import (
	"cmp"
	"slices"
)

// partition is an ordered partition of the vertices. A cell is named by the place at which it starts.
type partition struct {
	*graph
	order, place []int32 // the vertices cell by cell, and the inverse
	cell         []int32 // by vertex
	size         []int32 // by cell
	trail        []int32 // the cells in the order in which they were split off

	key     []uint64 // by vertex: what it is to be split by, or 0
	touched []int32
}

// newPartition returns the coarsest stable partition that keeps colours apart, unless the work passes limit first.
func newPartition(g *graph, limit int) *partition {
	n := g.size()
	p := &partition{
		graph: g, order: make([]int32, n), place: make([]int32, n), cell: make([]int32, n), size: make([]int32, n), key: make([]uint64, n),
	}
	p.size[0] = int32(n)
	for v := range int32(n) {
		p.order[v], p.place[v] = v, v
		key := g.colour(v).hash()
		_, _, value := g.edges(v)
		for _, a := range value {
			key += hash(0, a)
		}
		p.touch(v, key)
	}
	p.splitTouched()
	p.refine(0, limit)
	return p
}

func (p *partition) clone() *partition {
	return &partition{
		graph: p.graph, order: slices.Clone(p.order), place: slices.Clone(p.place), cell: slices.Clone(p.cell),
		size: slices.Clone(p.size), trail: slices.Clone(p.trail), key: p.key,
	}
}

func (p *partition) members(cell int32) []int32 { return p.order[cell : cell+p.size[cell]] }

// touch adds to v's key. A key is a sum of positive terms that cannot overflow, so it is never 0.
func (p *partition) touch(v int32, key uint64) {
	if p.key[v] == 0 {
		p.touched = append(p.touched, v)
	}
	p.key[v] += key>>24 | 1
}

// individualise gives v a cell of its own, and refines.
func (p *partition) individualise(v int32, limit int) {
	mark := len(p.trail)
	p.touch(v, 0)
	p.splitTouched()
	p.refine(mark, limit)
}

// refine splits by each cell on the trail from next on. What is left of a cell needs no further turn, since the edges into
// it are those into the whole less those into the parts.
func (p *partition) refine(next, limit int) {
	for ; next < len(p.trail) && p.work < limit; next++ {
		for _, v := range p.members(p.trail[next]) {
			first, index, value := p.edges(v)
			for k, u := range index {
				if p.size[p.cell[first+u]] > 1 {
					p.touch(int32(first+u), hash(0, value[k]))
				}
			}
		}
		p.splitTouched()
	}
}

// splitTouched moves the touched vertices to the ends of their cells, and makes a cell of each run of equal keys.
func (p *partition) splitTouched() {
	const sortWork = 8
	p.work += sortWork * len(p.touched)
	slices.SortFunc(p.touched, func(a, b int32) int {
		if p.cell[a] != p.cell[b] {
			return int(p.cell[a] - p.cell[b])
		}
		return cmp.Compare(p.key[a], p.key[b])
	})
	for rest := p.touched; len(rest) > 0; {
		n, cell := 1, p.cell[rest[0]]
		for n < len(rest) && p.key[rest[n]] == p.key[rest[0]] && p.cell[rest[n]] == cell {
			n++
		}
		if int32(n) < p.size[cell] {
			p.splitOff(cell, rest[:n])
		}
		rest = rest[n:]
	}
	for _, v := range p.touched {
		p.key[v] = 0
	}
	p.touched = p.touched[:0]
}

func (p *partition) splitOff(cell int32, part []int32) {
	p.size[cell] -= int32(len(part))
	start := cell + p.size[cell]
	for k, v := range part {
		to := start + int32(k)
		other := p.order[to]
		p.order[p.place[v]], p.place[other] = other, p.place[v]
		p.order[to], p.place[v], p.cell[v] = v, to, start
	}
	p.size[start], p.trail = int32(len(part)), append(p.trail, start)
}

// undo joins again the cells that were split off since the trail had the length mark.
func (p *partition) undo(mark int) {
	for _, start := range slices.Backward(p.trail[mark:]) {
		cell := p.cell[p.order[start-1]]
		for _, v := range p.members(start) {
			p.cell[v] = cell
		}
		p.size[cell] += p.size[start]
	}
	p.trail = p.trail[:mark]
}
