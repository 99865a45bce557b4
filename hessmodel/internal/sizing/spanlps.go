package sizing

import (
	"github.com/hess-solver/hess/hessmodel/internal/station"
	"github.com/hess-solver/hess/simplex"
)

// spanLPs holds each span's relaxation for one box, and its last basis. A relaxation is nil until it is needed, and
// after it was released. Its basis still fits it once it is built again.
type spanLPs struct {
	box         *box
	relaxations []*station.Relaxation
	bases       []*simplex.Basis
}

func newSpanLPs(b *box) *spanLPs {
	n := len(b.warm.spans)
	return &spanLPs{box: b, relaxations: make([]*station.Relaxation, n), bases: make([]*simplex.Basis, n)}
}

// build makes sure that span k has its relaxation, and a basis if the warm start describes one.
func (l *spanLPs) build(k int) error {
	b, span := l.box, l.box.warm.spans[k]
	if l.relaxations[k] == nil {
		if l.relaxations[k] = b.problem.SpanRelaxation(span, b.Box); l.relaxations[k] == nil {
			return errEmpty
		}
	}
	if l.bases[k] == nil && b.warm.bases != nil {
		l.bases[k] = l.relaxations[k].Basis(b.warm.bases[span.Day])
	}
	return nil
}

// saveBases describes the bases in the box's warm start.
func (l *spanLPs) saveBases() {
	b := l.box
	b.warm.bases = make([][]station.PeriodBasis, len(b.problem.Days))
	for d, day := range b.problem.Days {
		b.warm.bases[d] = make([]station.PeriodBasis, len(day.Periods))
	}
	for k, r := range l.relaxations {
		r.Describe(l.bases[k], b.warm.bases[b.warm.spans[k].Day])
	}
}

func (l *spanLPs) columns() int {
	sum := 0
	for _, r := range l.relaxations {
		if r != nil {
			sum += len(r.LP.Cost)
		}
	}
	return sum
}

func (l *spanLPs) release() { clear(l.relaxations) }
