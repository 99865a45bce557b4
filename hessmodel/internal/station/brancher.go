package station

// Branching. The counts of counts.go come first. Once they are whole, a period's pieces are divided in two: a schedule
// uses one piece, so either side's weight must be 0. Where a blend is partly idle, the pieces in which the station can
// stand still go to one side, or both children would hold that choice. Otherwise the list of pieces is cut, like a
// special ordered set.
//
// Reduced-cost fixing closes piece k where z + max_c d_kc is below the cutoff, for a node's objective z and the
// reduced costs d_kc of the piece's corners.
//
// Beale and Tomlin, "Special facilities in a general mathematical programming system for non-convex problems
// using ordered sets of variables" (1970).

import (
	"cmp"
	"math"
	"slices"

	"github.com/hess-solver/hess/bnb"
)

const (
	// candidates is how many of the most violated periods the tree chooses from.
	candidates = 8
	// roundingInterval is the number of nodes between attempts to round a node's point.
	roundingInterval = 10
	// leastIdle is the weight that the idle pieces, and the others, must have for a split between them.
	leastIdle = 1e-3
)

// brancher splits counts, and periods' pieces. It is the planner's counterpart of branching on the
// KKT model's binaries, a whole group at a time.
type brancher struct {
	*Branching
	weights    []float64
	violations []violation
	splits     []bnb.Split
	changes    []bnb.Change
}

// violation is a period whose blend the microgrids would not give.
type violation struct {
	period int
	cut    int     // the first piece of the upper side
	below  float64 // the weight of the lower side
	idle   float64 // that of the pieces in which the station can stand still
	size   float64 // roughly, by how much the blend overstates the objective
}

// NewBrancher returns a Brancher for one worker.
func (g *Branching) NewBrancher() bnb.Brancher {
	most := 0
	for _, s := range g.periods {
		most = max(most, len(s.pieces))
	}
	return &brancher{Branching: g, weights: make([]float64, most)}
}

// Branch implements bnb.Brancher.
func (b *brancher) Branch(node *bnb.Node) []bnb.Split {
	x := node.X()
	b.violations, b.splits, b.changes = b.violations[:0], b.splits[:0], b.changes[:0]
	for i := range b.periods {
		if v, found := b.violationOf(i, x); found {
			b.violations = append(b.violations, v)
		}
	}
	if len(b.violations) == 0 {
		return nil
	}
	if !node.Trial() {
		if node.Number()%roundingInterval == 1 {
			b.round(node)
		}
		b.closeByReducedCost(node)
	}
	for i := range b.counts {
		if split, found := b.countSplit(node, &b.counts[i]); found {
			split.Key = splitKinds*len(b.periods) + i
			b.splits = append(b.splits, split)
		}
	}
	if len(b.splits) > 0 {
		return b.splits
	}
	slices.SortStableFunc(b.violations, func(u, v violation) int { return cmp.Compare(v.size, u.size) })
	for _, v := range b.violations[:min(len(b.violations), candidates)] {
		b.splits = append(b.splits, b.periodSplit(node, v))
	}
	return b.splits
}

// The kinds of split of a period, each with its own pseudocosts.
const (
	byIdling = iota
	byDirection
	byPlace
	splitKinds
)

func (b *brancher) periodSplit(node *bnb.Node, v violation) bnb.Split {
	s := &b.periods[v.period]
	kind, weight, first := byPlace, v.below, func(k int) bool { return k < v.cut }
	if min(v.idle, 1-v.idle) > leastIdle {
		kind, weight, first = byIdling, v.idle, func(k int) bool { return s.idles[k] }
	} else if v.cut == s.charging {
		kind = byDirection
	}
	return bnb.Split{
		Key:      splitKinds*v.period + kind,
		Sides:    [2][]bnb.Change{b.close(node, s, func(k int) bool { return !first(k) }), b.close(node, s, first)},
		Distance: [2]float64{1 - weight, weight},
	}
}

func (b *brancher) violationOf(i int, x []float64) (violation, bool) {
	s := &b.periods[i]
	if len(s.pieces) == 1 {
		return violation{}, false
	}
	blend := s.blend(x, b.weights)
	if blend.lowest == blend.highest {
		return violation{}, false
	}
	piece, distance := s.nearest(blend.at, nil)
	overstated := b.problem.ProfitWeight * max(0, blend.payoff-s.pieces[piece].Payoff(blend.at))
	wasted, tolerance := min(blend.charge, blend.discharge), acceptance*blend.at.Tolerance()
	if max(overstated, wasted, distance) <= tolerance {
		return violation{}, false
	}
	lost := wasted * (1 - b.problem.ChargeEfficiency*b.problem.DischargeEfficiency)
	v := violation{period: i, cut: s.charging, size: s.hours * (overstated + distance + lost)}
	if wasted <= tolerance || v.cut <= blend.lowest || v.cut > blend.highest {
		v.cut = b.cutBeside(piece, blend)
	}
	for k, w := range b.weights[:len(s.pieces)] {
		if k < v.cut {
			v.below += w
		}
		if s.idles[k] {
			v.idle += w
		}
	}
	return v, true
}

// cutBeside cuts next to the piece that holds the blend, on the side that leaves the weights more even.
// Both sides keep some weight, or a child would repeat its parent.
func (b *brancher) cutBeside(piece int, blend blend) int {
	piece = max(blend.lowest, min(piece, blend.highest))
	below := 0.0
	for _, w := range b.weights[:piece] {
		below += w
	}
	if piece == blend.lowest || piece < blend.highest && math.Abs(below+b.weights[piece]-0.5) < math.Abs(below-0.5) {
		return piece + 1
	}
	return piece
}

// close returns the changes that set the open weights of some pieces to 0.
func (b *brancher) close(node *bnb.Node, s *period, closes func(piece int) bool) []bnb.Change {
	start := len(b.changes)
	for k := range s.pieces {
		if !s.isOpen(node, k) || !closes(k) {
			continue
		}
		for j := s.first[k]; j < s.first[k+1]; j++ {
			b.changes = append(b.changes, bnb.Change{Col: j})
		}
	}
	return b.changes[start:len(b.changes):len(b.changes)]
}

// round tries each period in the open piece nearest to its blend.
func (b *brancher) round(node *bnb.Node) {
	for i := range b.periods {
		s := &b.periods[i]
		piece, _ := s.nearest(s.blend(node.X(), nil).at, func(k int) bool { return s.isOpen(node, k) })
		b.close(node, s, func(k int) bool { return k != piece })
	}
	node.Try(b.changes)
	b.changes = b.changes[:0]
}

// closeByReducedCost closes the pieces that cannot beat the cut-off. A schedule puts all of a period's weight
// on one piece, and so loses at least that piece's best reduced cost.
func (b *brancher) closeByReducedCost(node *bnb.Node) {
	room := node.Objective() - node.Cutoff()
	if math.IsInf(room, 1) {
		return
	}
	reducedCosts := node.ReducedCosts()
	for i := range b.periods {
		s := &b.periods[i]
		b.close(node, s, func(k int) bool { return slices.Max(reducedCosts[s.first[k]:s.first[k+1]]) < -room-improvement })
	}
	node.Tighten(b.changes)
	b.changes = b.changes[:0]
}

func (s *period) isOpen(node *bnb.Node, piece int) bool {
	_, upper := node.Bounds(s.first[piece])
	return upper > 0
}
