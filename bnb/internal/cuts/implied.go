package cuts

// Implied bounds (Savelsbergh, "Preprocessing and probing techniques for mixed integer programming problems",
// 1994). Probing sets a fractional binary z to 0 or 1 and propagates. If x ≤ u at one value and
// x ≤ U at the other, the line between the two is a variable bound on x, and a cut where it is violated.

import (
	"context"
	"math"

	"github.com/hess-solver/hess/bnb/internal/domain"
)

// variableBound is constant + slope·x[binary]. With slope 0 there is none.
type variableBound struct {
	binary          int
	constant, slope float64
}

func (b variableBound) at(x []float64) float64 { return b.constant + b.slope*x[b.binary] }

// at1 returns the bound where the binary is 1.
func (b variableBound) at1() float64 { return b.constant + b.slope }

// literal is 2·column for "the binary is 0", and 2·column + 1 for "it is 1".
type literal int32

func (l literal) column() int { return int(l >> 1) }

// truth returns how true the literal is at x.
func (l literal) truth(x []float64) float64 {
	if l&1 == 1 {
		return x[l.column()]
	}
	return 1 - x[l.column()]
}

// addLiteral adds coef times the literal to the cut's left side, and returns what that adds to its right.
func (s *Separator) addLiteral(l literal, coef float64) float64 {
	if l&1 == 1 {
		s.expanded.add(l.column(), coef)
		return 0
	}
	s.expanded.add(l.column(), -coef)
	return -coef
}

// implications is what rows of two columns, and probing, say that the binaries imply.
type implications struct {
	variableBounds [][2][]variableBound // by column: lower, upper
	nearest        [][2]variableBound   // of those, the tightest at the relaxation's point
	excludes       map[literal][]literal
	probeWork      int
}

// findVariableBounds reads the rows that hold just a binary and one other column.
func (s *Separator) findVariableBounds() {
	s.variableBounds = make([][2][]variableBound, len(s.p.Cost))
	s.nearest = make([][2]variableBound, len(s.p.Cost))
	s.excludes = map[literal][]literal{}
	s.probeWork = 2_000_000 + 20*len(s.p.A.Index)
	for _, r := range s.rows {
		if len(r.Index) != 2 {
			continue
		}
		for k, j := range r.Index {
			if z, a := r.Index[1-k], r.Value[k]; !s.p.Integer[j] && s.binary(z) {
				s.addVariableBound(j, a > 0, variableBound{z, r.Upper / a, -r.Value[1-k] / a})
				s.addVariableBound(j, a < 0, variableBound{z, r.Lower / a, -r.Value[1-k] / a})
			}
		}
	}
}

func (s *Separator) addVariableBound(j int, upper bool, b variableBound) {
	if math.Abs(b.constant) > hugeSide || math.Abs(b.slope) > hugeSide {
		return
	}
	side := 0
	if upper {
		side = 1
	}
	s.variableBounds[j][side] = append(s.variableBounds[j][side], b)
}

// probe tries both values of every fractional binary that has not been tried before.
func (s *Separator) probe(ctx context.Context) {
	for j := range s.p.Cost {
		if s.value[j] > feasibility && s.value[j] < 1-feasibility && ctx.Err() == nil {
			s.excluded(literal(2 * j))
			s.excluded(literal(2*j + 1))
		}
	}
}

// excluded returns literals that cannot be true together with l, as far as the work allows to find them.
// A literal that can never be true is ruled out in the box.
func (s *Separator) excluded(l literal) []literal {
	list, done := s.excludes[l]
	z, value := l.column(), float64(l&1)
	if done || s.probeWork < 0 || !s.binary(z) || s.box.Empty() {
		return list
	}
	mark, work := s.box.Mark(), s.box.Work()
	s.box.Fix(z, value)
	feasible := s.box.Propagate()
	implied := s.box.Changes(mark)
	s.box.Undo(mark)
	s.probeWork -= s.box.Work() - work
	if !feasible {
		s.box.Fix(z, 1-value)
		s.box.Propagate()
		return nil
	}
	for _, b := range implied {
		switch j := int(b.Col); {
		case j == z:
		case s.binary(j):
			list = append(list, literal(2*j+1-int(b.Value)))
		default:
			s.addImpliedBound(z, value, b)
		}
	}
	s.excludes[l] = list
	return list
}

// addImpliedBound records that b holds where the binary z has the given value.
func (s *Separator) addImpliedBound(z int, value float64, b domain.Bound) {
	otherwise := s.box.Lower[b.Col]
	if b.Upper {
		otherwise = s.box.Upper[b.Col]
	}
	if value == 0 {
		s.addVariableBound(int(b.Col), b.Upper, variableBound{z, b.Value, otherwise - b.Value})
	} else {
		s.addVariableBound(int(b.Col), b.Upper, variableBound{z, otherwise, b.Value - otherwise})
	}
}

// outwards is the direction in which a column leaves its range, by side.
var outwards = [2]float64{-1, 1}

// findNearestBounds finds each column's tightest variable bounds at the relaxation's optimum.
func (s *Separator) findNearestBounds() {
	for j := range s.variableBounds {
		for side, sign := range outwards {
			s.nearest[j][side] = variableBound{}
			least := math.Inf(1)
			for _, b := range s.variableBounds[j][side] {
				if room := sign * (b.at(s.value) - s.value[j]); room < least-feasibility && !s.box.Fixed(b.binary) {
					s.nearest[j][side], least = b, room
				}
			}
		}
	}
}

func (s *Separator) impliedBoundCuts() {
	for j := range s.nearest {
		for side, sign := range outwards {
			if b := s.nearest[j][side]; b.slope != 0 && sign*(s.value[j]-b.at(s.value)) > feasibility {
				s.expanded.clear()
				s.expanded.add(j, sign)
				s.expanded.add(b.binary, -sign*b.slope)
				s.offer(sign * b.constant)
			}
		}
	}
}
