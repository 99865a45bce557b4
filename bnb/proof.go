package bnb

import (
	"math"

	"github.com/hess-solver/hess/milp"
)

// prover turns a dead end into a row that the box can learn from.
type prover struct {
	deadEnds int // that were analysed
	skipped  int // since the last of them
	coefs    []float64
}

// explain learns from a dead end. While what is learnt finds little use, it passes over most of them.
func (b *integerBrancher) explain(status milp.Status) {
	const trialPeriod, rarest = 100, 50
	w := b.w
	if len(w.path) < 2 {
		return
	}
	if b.skipped++; b.skipped < rarest && b.skipped*(w.box.Uses+trialPeriod) < b.deadEnds {
		return
	}
	b.deadEnds, b.skipped = b.deadEnds+1, 0
	root := w.path[1].mark
	switch {
	case w.box.Empty():
		w.box.LearnFromEmpty(root)
	case status == milp.Cutoff:
		b.prove(root, w.lp.Duals(), 1)
	default:
		b.prove(root, w.lp.Ray(), 0)
	}
}

// prove sums up costWeight·(objective ≤ limit) and the rows with the multipliers −y. The sum is valid
// for any y, so nothing rests on the simplex's accuracy.
func (b *integerBrancher) prove(root int, y []float64, costWeight float64) {
	p := b.w.tree.problem
	if len(y) != len(p.RowLower) {
		return
	}
	limit, size := 0.0, 0.0
	if costWeight > 0 {
		limit = b.w.limit - p.Offset
	}
	b.coefs = append(b.coefs[:0], p.Cost...)
	if costWeight == 0 {
		clear(b.coefs)
	}
	for i, weight := range y {
		side := p.RowLower[i]
		if weight < 0 {
			side = p.RowUpper[i]
		}
		if weight == 0 || math.IsInf(side, 0) {
			continue
		}
		limit, size = limit-weight*side, size+math.Abs(weight*side)
		index, value := b.stage.lpRows.Column(i)
		for k, j := range index {
			term := weight * value[k]
			if b.coefs[j] -= term; math.Abs(b.coefs[j]) < cancellation*math.Abs(term) {
				b.coefs[j] = 0
			}
		}
	}
	b.w.box.LearnFromProof(root, b.coefs, limit+cancellation*size)
}
