package heuristic

// A depth-first search for a first solution of a partitioning problem, guided by estimates of how many solutions each
// choice leaves (Pesant, Quimper and Zanarini, "Counting-based search", 2012). The estimate is the point of greatest
// entropy H = −Σ x·ln x on the rows "exactly one of these", where "at most one" gets a slack. For any λ,
//
//	x_j = exp(−1 + Σ_{i ∋ j} λ_i)  gives  g = Σ x_j − Σ λ_i ≥ max H,
//
// and scaling one row after another to the sum 1 lowers g to that maximum (Darroch and Ratcliff, 1972). An integer point
// has H = 0, so g < 0 is a dead end. That finds most of what a relaxation would, in a small part of the time.

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hess-solver/hess/bnb/internal/domain"
	"github.com/hess-solver/hess/internal/sparse"
	"github.com/hess-solver/hess/milp"
)

const (
	// Scaling ends after mostSweeps, or one that lowers g by under leastDescent of it.
	mostSweeps, leastDescent = 100, 2e-3
	// After settlingSweeps, it counts as a dead end if sweepsAhead more like the last would take g below −1.
	settlingSweeps, sweepsAhead = 4, 10
	// The search starts afresh after betweenRestarts nodes, and its choices differ by up to choiceNoise of the estimates.
	betweenRestarts, choiceNoise = 1000, 0.2
)

// Partitioner is the state of the search, which can be resumed.
type Partitioner struct {
	p      *milp.Problem
	box    *domain.Domain // propagates all rows
	rows   []choiceRow
	random *rand.Rand

	scale []float64 // by row: exp(λ)
	path  []choice
	root  int // the box's mark before any choice
	nodes int
	work  int
	// exhausted is set once a search has ended without a solution. Dead ends are then no longer guessed.
	exhausted bool

	// The open rows at a node, and their free columns. A slack's index follows the problem's columns.
	open    []int
	start   []int
	members []int32
	x       []float64
}

// choiceRow allows one of its binaries to be 1, and demands it unless it has a slack.
type choiceRow struct {
	columns []int
	slack   bool
}

// choice is a column that was set to 1, with what is needed to set it to 0 instead.
type choice struct {
	column, mark int
	scale        []float64
}

// NewPartitioner returns a search of p, or nil unless most rows choose among binaries, and each integer is in one that must choose.
func NewPartitioner(p *milp.Problem, byRow *milp.Matrix) *Partitioner {
	s := &Partitioner{p: p, random: rand.New(rand.NewPCG(1, 4))}
	uncovered := slices.Clone(p.Integer)
	for i, upper := range p.RowUpper {
		index, value := byRow.Column(i)
		if upper != 1 || slices.ContainsFunc(value, func(a float64) bool { return a != 1 }) ||
			slices.ContainsFunc(index, func(j int) bool { return !p.Integer[j] || p.ColLower[j] < 0 }) {
			continue
		}
		row := choiceRow{index, p.RowLower[i] <= 0}
		for _, j := range index {
			uncovered[j] = uncovered[j] && row.slack
		}
		s.rows = append(s.rows, row)
	}
	if 2*len(s.rows) <= len(p.RowUpper) || slices.Contains(uncovered, true) {
		return nil
	}
	s.box, s.scale, s.x = domain.For(p, byRow), make([]float64, len(s.rows)), make([]float64, len(p.Cost)+len(s.rows))
	s.box.Propagate()
	s.root = s.box.Mark()
	return s
}

// Work returns the work done so far.
func (s *Partitioner) Work() int { return s.work + entryWork*s.box.Work() }

// Search returns the first point that it reaches within the given work, or nil. Only its integers have a meaning.
func (s *Partitioner) Search(ctx context.Context, work int) []float64 {
	for end := s.Work() + work; s.Work() < end && ctx.Err() == nil; s.nodes++ {
		if s.work += len(s.x); s.nodes%betweenRestarts == 0 {
			s.restart()
		}
		if !s.box.Propagate() || !s.estimate() {
			s.backtrack()
			continue
		}
		if len(s.open) == 0 {
			x := slices.Clone(s.box.Lower)
			for j, integer := range s.p.Integer {
				if !integer {
					x[j] = min(max(0, s.box.Lower[j]), s.box.Upper[j])
				}
			}
			s.backtrack()
			return x
		}
		j := s.likeliest()
		s.path = append(s.path, choice{j, s.box.Mark(), slices.Clone(s.scale)})
		s.box.Fix(j, 1)
	}
	return nil
}

func (s *Partitioner) restart() {
	s.box.Undo(s.root)
	s.path = s.path[:0]
	sparse.Fill(s.scale, 1)
}

func (s *Partitioner) backtrack() {
	if len(s.path) == 0 {
		s.exhausted = true
		s.restart()
		return
	}
	last := s.path[len(s.path)-1]
	s.path, s.scale = s.path[:len(s.path)-1], last.scale
	s.box.Undo(last.mark)
	s.box.Fix(last.column, 0)
}

// gather lists the open rows, and computes x from their scales.
func (s *Partitioner) gather() {
	s.open, s.start, s.members = s.open[:0], append(s.start[:0], 0), s.members[:0]
	clear(s.x)
	for i, row := range s.rows {
		first := len(s.members)
		for _, j := range row.columns {
			if !s.box.Fixed(j) {
				s.members = append(s.members, int32(j))
			}
		}
		if s.work += 2 * len(row.columns); len(s.members) == first {
			continue
		}
		if row.slack {
			s.members = append(s.members, int32(len(s.p.Cost)+i))
		}
		for _, j := range s.members[first:] {
			s.x[j] = cmp.Or(s.x[j], 1/math.E) * s.scale[i]
		}
		s.open, s.start = append(s.open, i), append(s.start, len(s.members))
	}
}

// estimate scales the open rows, and reports whether they may still have a solution.
func (s *Partitioner) estimate() bool {
	s.gather()
	before := math.Inf(1)
	for sweep := 0; sweep < mostSweeps && len(s.open) > 0; sweep++ {
		lambdas := s.sweep(sweep > 0)
		g := floats.Sum(s.x) - lambdas
		if !(g >= -integrality) || !s.exhausted && sweep >= settlingSweeps && g-sweepsAhead*(before-g) < -1 {
			return false
		}
		if before-g < leastDescent*g {
			break
		}
		before = g
	}
	return true
}

// sweep scales each open row once, and returns Σ λ. Overshooting by half speeds it up.
func (s *Partitioner) sweep(overshoot bool) (lambdas float64) {
	const rowWork, far = 20, 1e100
	x, product := s.x, 1.0
	for k, i := range s.open {
		members, sum := s.members[s.start[k]:s.start[k+1]], 0.0
		for _, j := range members {
			sum += x[j]
		}
		if overshoot {
			sum *= math.Sqrt(sum)
		}
		factor := 1 / sum
		for _, j := range members {
			x[j] *= factor
		}
		s.scale[i] *= factor
		if product *= s.scale[i]; product > far || product < 1/far {
			lambdas, product = lambdas+math.Log(product), 1
		}
	}
	s.work += len(s.members) + rowWork*len(s.open) + len(x)/8
	return lambdas + math.Log(product)
}

func (s *Partitioner) likeliest() (column int) {
	most := -1.0
	for j, integer := range s.p.Integer {
		if integer && !s.box.Fixed(j) {
			if v := s.x[j] * (1 + choiceNoise*s.random.Float64()); v > most {
				column, most = j, v
			}
		}
	}
	return column
}
