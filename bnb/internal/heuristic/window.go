package heuristic

// Fix-and-optimise (Helber and Sahling, 2010). A window is a set of columns that are few rows away from one another:
// in a model over time, some consecutive hours. All other columns are fixed at a solution, the continuous ones too, so
// a window's problem is small however large the model is.
//
// Windows open where the solution is dear. If a relaxation has the optimum x*, duals y and reduced costs d, then
//
//	c·x − c·x* = Σ d_j·(x_j − x*_j) + Σ y_i·a_i·(x − x*),
//
// and no term is negative for a feasible x. A centre is drawn with the probability of its term.

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hess-solver/hess/milp"
)

// Sweep improves one solution, window by window.
type Sweep struct {
	// X is the solution.
	X []float64

	p       *milp.Problem
	byRow   *milp.Matrix
	random  *rand.Rand
	excess  []float64 // by column: its term, and its share of its rows' terms; less where windows have been
	columns []int     // of the open window
}

// Relaxed is a relaxation's optimum. Duals may go on past the problem's rows.
type Relaxed struct{ X, Duals, ReducedCosts []float64 }

// NewSweep returns a sweep over a copy of x, a solution of p.
func NewSweep(p *milp.Problem, byRow *milp.Matrix, x []float64, optimum Relaxed, seed uint64) *Sweep {
	s := &Sweep{X: slices.Clone(x), p: p, byRow: byRow, random: rand.New(rand.NewPCG(seed, 3)), excess: make([]float64, len(x))}
	for j := range x {
		s.excess[j] = max(optimum.ReducedCosts[j]*(x[j]-optimum.X[j]), 0)
	}
	for i, y := range optimum.Duals[:len(p.RowLower)] {
		if y == 0 {
			continue
		}
		index, value := byRow.Column(i)
		term := 0.0
		for k, j := range index {
			term += y * value[k] * (x[j] - optimum.X[j])
		}
		for _, j := range index {
			s.excess[j] += max(term, 0) / float64(len(index))
		}
	}
	return s
}

// Open returns the problem of a window of about size columns, or nil if the solution is nowhere dear. Its objective
// at X is 0.
func (s *Sweep) Open(size int) *milp.Problem {
	const revisit = 0.02
	longest := max(size/16, 8)
	for j := range s.excess {
		if s.p.A.Start[j+1]-s.p.A.Start[j] > longest {
			s.excess[j] = 0
		}
	}
	draw := s.random.Float64() * floats.Sum(s.excess)
	centre := slices.IndexFunc(s.excess, func(e float64) bool {
		draw -= e
		return draw < 0
	})
	if centre < 0 {
		return nil
	}
	s.columns = ball(s.p.A, s.byRow, centre, size, longest)
	for _, j := range s.columns[:(2*len(s.columns)+2)/3] {
		s.excess[j] *= revisit
	}
	return s.problem()
}

// problem returns the window's columns and their rows. The limits are widened where X has used up a tolerance.
func (s *Sweep) problem() *milp.Problem {
	p, q := s.p, &milp.Problem{A: &milp.Matrix{Start: []int{0}}}
	place := slices.Repeat([]int{-1}, len(p.RowLower))
	var rows []int
	for _, j := range s.columns {
		index, _ := p.A.Column(j)
		for _, i := range index {
			if place[i] < 0 {
				place[i], rows = 0, append(rows, i)
			}
		}
	}
	slices.Sort(rows)
	for k, i := range rows {
		place[i] = k
	}
	inside := make([]float64, len(rows))
	for _, j := range s.columns {
		index, value := p.A.Column(j)
		for k, i := range index {
			q.A.Index, inside[place[i]] = append(q.A.Index, place[i]), inside[place[i]]+value[k]*s.X[j]
		}
		q.A.Value, q.A.Start = append(q.A.Value, value...), append(q.A.Start, len(q.A.Index))
		q.Cost, q.Integer, q.Offset = append(q.Cost, p.Cost[j]), append(q.Integer, p.Integer[j]), q.Offset-p.Cost[j]*s.X[j]
		q.ColLower, q.ColUpper = append(q.ColLower, min(p.ColLower[j], s.X[j])), append(q.ColUpper, max(p.ColUpper[j], s.X[j]))
	}
	q.A.Rows = len(rows)
	for k, i := range rows {
		index, value := s.byRow.Column(i)
		activity := 0.0
		for n, j := range index {
			activity += value[n] * s.X[j]
		}
		lower, upper := inside[k]+min(p.RowLower[i]-activity, 0), inside[k]+max(p.RowUpper[i]-activity, 0)
		if p.RowLower[i] == p.RowUpper[i] {
			lower, upper = inside[k], inside[k]
		}
		q.RowLower, q.RowUpper = append(q.RowLower, lower), append(q.RowUpper, upper)
	}
	return q
}

// Take puts a solution of the open window's problem into X.
func (s *Sweep) Take(x []float64) {
	for k, j := range s.columns {
		s.X[j] = x[k]
	}
}
