package bnb

// Orbital branching: package symmetry has the mathematics. No row or bound is added to the problem, so starts, heuristics and
// cuts see all its solutions.

import (
	"context"

	"github.com/hess-solver/hess/bnb/internal/symmetry"
)

// findSymmetry looks for the symmetries of a stage that needs a tree. A neighbourhood's fixings leave few, and a certified
// search does without.
func (s *stage) findSymmetry(ctx context.Context) {
	if r := s.run; !r.nested && !r.certified && !r.settings.NoPresolve && s.next == nil && s.tree.open() > 0 && !r.withinGap() {
		s.symmetry = symmetry.Find(ctx, s.problem, s.byRow)
	}
}

// widenSplits makes each split of an integer bound the columns that are interchangeable with it too. X is the node's point.
func (b *integerBrancher) widenSplits(x []float64) {
	if b.orbits == nil {
		if b.orbits = b.stage.symmetry.Orbits(b.w.box.Lower, b.w.box.Upper); b.orbits == nil {
			return
		}
	}
	b.orbits.Reset()
	for k := range b.splits {
		split := &b.splits[k]
		others, anyOrder := b.orbits.Of(split.Key)
		if len(others) == 0 {
			continue
		}
		for side, changes := range split.Sides {
			start, change := len(b.changes), changes[0]
			b.changes = append(b.changes, change)
			for _, change.Col = range others {
				if above := anyOrder && x[change.Col] > x[split.Key]+integrality; above == (side == 1) {
					b.changes = append(b.changes, change)
				}
			}
			split.Sides[side] = b.changes[start:]
		}
	}
}
