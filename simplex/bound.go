package simplex

import (
	"math"

	"github.com/hess-solver/hess/simplex/internal/sparse"
)

// dualBound returns a lower bound on the inner objective under the given costs, or -Inf. For any
// duals y, the least of (cost − yᵀ[A −I])·x within the bounds is one.
func (s *Solver) dualBound() float64 {
	if s.views.learn(knownBound) {
		s.views.bound = s.lagrangian()
	}
	return s.views.bound
}

// toleratedGain is what the reduced costs of the wrong sign could still add to the objective: 0 or less.
//
// Over a long way, even a reduced cost within tolerance can gain much. If one can gain more than
// worthwhile, its tolerance is cut so that it will enter, and pursued is set.
func (s *Solver) toleratedGain(worthwhile float64) (gain float64, pursued bool) {
	d := s.d
	move := s.move[:len(d)]
	for _, j := range s.byRow.Active() {
		if move[j]*d[j] >= 0 && (!s.anyFree || s.status[j] != Free) {
			continue
		}
		gain += s.leastTerm(int(j), d[j], s.x[j]) - d[j]*s.x[j]
		way, size := s.upper[j]-s.lower[j], math.Abs(d[j])
		if math.IsInf(way, 1) {
			way = math.Abs(s.x[j])
		}
		if size*way > worthwhile && s.run.round < patientRounds && size > leastPursued+s.dualRounding(int(j)) {
			s.dualTol[j], s.retuned, s.dualFeasible, pursued = size/2, true, false, true
		}
	}
	return gain, pursued
}

func (s *Solver) lagrangian() float64 {
	y, kept := s.givenDuals()
	sum := 0.0
	for position, j := range s.head {
		sum += s.leastTerm(int(j), s.givenReducedCost(int(j), y), s.basics[position].x)
	}
	if kept {
		for j, x := range s.x {
			if x == 0 {
				continue
			}
			if s.byRow.IsActive(j) {
				sum += s.d[j] * x
			} else {
				sum += s.reducedCost(j) * x
			}
		}
		gain, _ := s.toleratedGain(math.Inf(1))
		return sum + gain
	}
	for j, x := range s.x {
		if s.status[j] != Basic && (x != 0 || s.byRow.IsActive(j)) {
			sum += s.leastTerm(j, s.givenReducedCost(j, y), x)
		}
	}
	return sum
}

// leastTerm returns the least of d times variable j within its bounds; x is its present value.
func (s *Solver) leastTerm(j int, d, x float64) float64 {
	bound := s.lower[j]
	if d < 0 {
		bound = s.upper[j]
	}
	if math.Abs(bound-x) > farBound && (math.Abs(d) <= s.dualTol[j] || math.Abs(d) <= s.dualRounding(j)) {
		return d * x
	}
	return d * bound
}

// givenDuals returns the basis's duals under the given costs, and whether they are the kept ones.
// Otherwise they last until spare is used again.
func (s *Solver) givenDuals() (y []float64, kept bool) {
	if s.dualKnown && !s.costsMoved {
		return s.y, true
	}
	v := &s.spare
	v.Clear()
	for position, j := range s.head {
		v.Value[position] = s.scaledCost(int(j))
	}
	v.Reindex()
	s.factors.SolveTransposed(v)
	return v.Value, false
}

func (s *Solver) givenReducedCost(j int, y []float64) float64 {
	return s.scaledCost(j) - sparse.Dot(s.a.Column(j), y)
}
