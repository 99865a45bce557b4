package bnb

import (
	"context"
	"slices"

	"github.com/hess-solver/hess/bnb/internal/lattice"
	"github.com/hess-solver/hess/bnb/internal/logical"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/presolve"
)

// reduction leads from one form of a problem to the next.
type reduction interface {
	// Columns returns the earlier index of each column, or -1 for one that is new.
	Columns() []int
	// Primal turns a point of the later form into one of the earlier.
	Primal(x []float64) []float64
}

// extension is the reduction that appends columns.
type extension struct{ before, after int }

func (e extension) Columns() []int {
	columns := slices.Repeat([]int{-1}, e.after)
	for j := range e.before {
		columns[j] = j
	}
	return columns
}

func (e extension) Primal(x []float64) []float64 { return x[:e.before] }

// reduce presolves the stage's problem, and reports whether it may have a solution.
func (s *stage) reduce(ctx context.Context) (possible bool, err error) {
	if !s.run.certified {
		s.problem = withoutFarBounds(s.problem)
	}
	// Presolve may find the bounds that make rows of further implications, and then has more to work on.
	const mostRounds = 3
	s.problem = s.linearised()
	for round := 0; !s.run.settings.NoPresolve && round < mostRounds; round++ {
		reduction, err := presolve.Run(ctx, s.problem, presolve.Settings{Cheap: s.run.nested})
		if err != nil || reduction.Infeasible {
			return false, err
		}
		if reduction.Problem.Integer == nil {
			reduction.Problem.Integer = make([]bool, len(reduction.Problem.Cost))
		}
		s.apply(reduction, reduction.Problem)
		if s.problem = s.linearised(); s.problem == reduction.Problem {
			break
		}
	}
	if extended := lattice.WithActivities(s.problem); extended != s.problem {
		s.apply(extension{len(s.problem.Cost), len(extended.Cost)}, extended)
	}
	if r := s.run; !r.nested && !r.certified && !r.settings.NoPresolve {
		s.addCounts()
	}
	return true, nil
}

// linearised returns the stage's problem with rows for the implications that have them. A certified search keeps to
// the untouched problem.
func (s *stage) linearised() *milp.Problem {
	if s.run.certified {
		return s.problem
	}
	return logical.Linearised(s.problem)
}

func (s *stage) apply(r reduction, result *milp.Problem) {
	s.problem, s.reductions, s.costs = result, append(s.reductions, r), s.costs.selected(r.Columns())
}

// withoutFarBounds relaxes the bounds at which an integer would leave its rows too few digits. Nearly always they
// stand for infinity. If not, no solution passes the check on the untouched problem, and the audit takes over.
func withoutFarBounds(p *milp.Problem) *milp.Problem {
	const far = 1e9
	q := *p
	q.ColLower, q.ColUpper = slices.Clone(p.ColLower), slices.Clone(p.ColUpper)
	for j := range p.Cost {
		if lattice.IsWide(p, j) && p.ColLower[j] < -far {
			q.ColLower[j] = -infinity
		}
		if lattice.IsWide(p, j) && p.ColUpper[j] > far {
			q.ColUpper[j] = infinity
		}
	}
	return &q
}

// lift returns the point of the run's problem that x stands for.
func (s *stage) lift(x []float64) []float64 {
	x = slices.Clone(x)
	for _, reduction := range slices.Backward(s.reductions) {
		x = reduction.Primal(x)
	}
	return x
}

// project returns what is left of a point of the run's problem in the stage's columns. It may not be
// feasible there, so it serves only as a guide.
func (s *stage) project(x []float64) []float64 {
	if x == nil {
		return nil
	}
	for _, reduction := range s.reductions {
		columns := reduction.Columns()
		kept := make([]float64, len(columns))
		for k, j := range columns {
			if j >= 0 {
				kept[k] = x[j]
			}
		}
		if c, ok := reduction.(counting); ok {
			c.fill(kept)
		}
		x = kept
	}
	return x
}
