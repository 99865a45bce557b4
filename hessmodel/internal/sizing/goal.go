package sizing

import (
	"math"

	"github.com/hess-solver/hess/hessmodel/internal/station"
)

// goal is what a box must reach. It stays fixed during a round, which keeps the search deterministic.
type goal struct {
	target float64          // a box whose bound is at most this is closed; −Inf without a plan
	slack  float64          // the part of the target that is the gap
	days   []*station.Point // the best plan's volumes
}

// accuracy is how closely a relaxation with some bound is worth solving.
func (g goal) accuracy(bound float64) float64 {
	if math.IsInf(g.target, -1) {
		return max(firstAccuracy*math.Abs(bound), residue)
	}
	return max(relaxAccuracy*(bound-g.target), relaxAccuracy*g.slack/2, residue)
}

func (g goal) withoutTarget() goal {
	g.target = math.Inf(-1)
	return g
}

func (s *search) goal() goal {
	if s.best == nil {
		return goal{target: math.Inf(-1)}
	}
	floor := s.GapFloor / s.problem.Money
	slack := s.Gap * max(math.Abs(s.best.Profit), floor)
	// The plan's figures are computed again from the microgrids' LP, so leave room for rounding.
	slack = max(slack/2, slack-roundingRoom*(100*slack+floor))
	return goal{target: s.best.Objective + slack, slack: slack, days: daysOf(s.problem, s.best.Point.Volumes)}
}
