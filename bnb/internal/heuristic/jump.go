package heuristic

// Feasibility jump (Luteberget and Sartor, 2023), a local search that needs no relaxation. It minimises the weighted
// violation Σ w_i·max(0, L_i − a_i·x, a_i·x − U_i) by moving one column at a time. The moves that it rates are those
// that just satisfy one of a few violated rows (Lin, Zou and Cai, "An efficient local search solver for mixed integer
// programming", 2024). Where none helps, the weights of all violated rows grow. Once there is a solution,
// "the objective is lower" is one more row.

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/hess-solver/hess/milp"
)

const (
	// sampledRows violated rows are looked at in each step, and sampledMoves columns of each.
	sampledRows, sampledMoves = 3, 24
	// jumpTolerance is the violation that counts as none, for each unit of a row's activity from 1 on.
	jumpTolerance = 1e-11
	// entryWork is what reading one entry of the matrix costs, in the host's units.
	entryWork = 4
)

// Jumper is the state of the search, which can be resumed.
type Jumper struct {
	p      *milp.Problem
	byRow  *milp.Matrix
	random *rand.Rand

	x        []float64
	rows     []weightedRow // the last is the objective
	violated []int32
	costly   []int // the columns that have a cost
	costs    []float64
	last     int // the column that moved last
	work     int
}

type weightedRow struct {
	activity, lower, upper float64
	weight, unit           float64 // the weight grows in steps of unit, 1 over the row's mean coefficient
	place                  int32   // in violated, or -1
}

func (r *weightedRow) violation(activity float64) float64 {
	if activity > r.upper {
		return activity - r.upper
	}
	if activity < r.lower {
		return r.lower - activity
	}
	return 0
}

// NewJumper returns a search of the minimisation p, from the point within its bounds that is nearest to start, or to
// 0 if start is nil. It ignores logical constraints.
func NewJumper(p *milp.Problem, byRow *milp.Matrix, start []float64) *Jumper {
	m := len(p.RowLower)
	s := &Jumper{p: p, byRow: byRow, random: rand.New(rand.NewPCG(1, 2)), x: make([]float64, len(p.Cost)), rows: make([]weightedRow, m+1), last: -1}
	copy(s.x, start)
	for j, c := range p.Cost {
		if p.Integer[j] {
			s.x[j] = math.Round(s.x[j])
		}
		if s.x[j] = min(max(s.x[j], p.ColLower[j]), p.ColUpper[j]); c != 0 {
			s.costly, s.costs = append(s.costly, j), append(s.costs, c)
		}
	}
	for i := range s.rows {
		r := &s.rows[i]
		r.lower, r.upper, r.place = math.Inf(-1), math.Inf(1), -1
		if i < m {
			r.lower, r.upper = p.RowLower[i], p.RowUpper[i]
		}
		index, value := s.entries(i)
		size := 0.0
		for k, j := range index {
			r.activity, size = r.activity+value[k]*s.x[j], size+math.Abs(value[k])
		}
		r.unit = float64(len(index)) / max(size, jumpTolerance)
		r.weight = r.unit
		s.shift(i, 0)
	}
	s.work = entryWork * (len(p.A.Index) + m)
	return s
}

func (s *Jumper) entries(i int) (index []int, value []float64) {
	if i == len(s.p.RowLower) {
		return s.costly, s.costs
	}
	return s.byRow.Column(i)
}

// Work returns the work done so far.
func (s *Jumper) Work() int { return s.work }

// Repair returns the first feasible point that it reaches within the given work, or nil. It is valid until the next call.
func (s *Jumper) Repair(ctx context.Context, work int) []float64 {
	const betweenPolls = 256
	for steps, end := 0, s.work+work; len(s.violated) > 0; steps++ {
		if s.work >= end || steps%betweenPolls == 0 && ctx.Err() != nil {
			return nil
		}
		s.step()
	}
	return s.x
}

// Search returns the best point that it finds with an objective below limit, or nil. It ends once it has done the
// given work without finding one, or twice that in all.
func (s *Jumper) Search(ctx context.Context, limit float64, work int) (best []float64) {
	const leastGain = 1e-3
	objective, end := len(s.rows)-1, s.work+2*work
	for r := &s.rows[objective]; s.work < end; limit = s.p.Offset + r.activity - max(leastGain*math.Abs(r.activity), integrality) {
		r.upper = limit - s.p.Offset
		if s.shift(objective, 0); s.Repair(ctx, min(work, end-s.work)) == nil {
			break
		}
		s.descend()
		if best, s.work = append(best[:0], s.x...), s.work+len(s.x); len(s.costly) == 0 {
			break
		}
	}
	return best
}

// step makes the best of the sampled moves. If that is no gain, it first raises the weights of the violated rows.
func (s *Jumper) step() {
	var sample [sampledRows]int
	col, to, gain := -1, 0.0, math.Inf(-1)
	rows := sample[:min(sampledRows, len(s.violated))]
	for n := range rows {
		if rows[n] = int(s.violated[n]); len(s.violated) > sampledRows {
			rows[n] = int(s.violated[s.random.IntN(len(s.violated))])
		}
		r := &s.rows[rows[n]]
		shortfall := min(max(r.activity, r.lower), r.upper) - r.activity
		index, value := s.entries(rows[n])
		s.work += 10 * entryWork
		if len(index) == 0 {
			continue
		}
		for seen, rated, k := 0, 0, s.random.IntN(len(index)); seen < min(len(index), 8*sampledMoves) && rated < sampledMoves; seen, k = seen+1, k+1 {
			if k == len(index) {
				k = 0
			}
			j := index[k]
			s.work += entryWork
			if target := s.target(j, shortfall/value[k]); target != s.x[j] && value[k] != 0 && j != s.last {
				rated++
				if g := s.gain(j, target-s.x[j]); g > gain {
					col, to, gain = j, target, g
				}
			}
		}
	}
	if gain <= integrality {
		for _, i := range s.violated {
			s.rows[i].weight += s.rows[i].unit
		}
		s.work += len(s.violated)
	}
	if s.last = col; col >= 0 {
		s.move(col, to)
	}
}

// target returns the value of column j after a move by at least delta, or as far as its bounds allow.
func (s *Jumper) target(j int, delta float64) float64 {
	if s.p.Integer[j] {
		delta = math.Copysign(math.Ceil(math.Abs(delta)*(1-jumpTolerance)), delta)
	}
	target := s.x[j] + delta
	if target < s.p.ColLower[j] {
		return s.p.ColLower[j]
	}
	if target > s.p.ColUpper[j] {
		return s.p.ColUpper[j]
	}
	return target
}

// gain returns by how much moving column j lowers the weighted violation.
func (s *Jumper) gain(j int, delta float64) float64 {
	r := &s.rows[len(s.rows)-1]
	gain := r.weight * (r.violation(r.activity) - r.violation(r.activity+s.p.Cost[j]*delta))
	index, value := s.p.A.Column(j)
	for k, i := range index {
		r := &s.rows[i]
		gain += r.weight * (r.violation(r.activity) - r.violation(r.activity+value[k]*delta))
	}
	s.work += entryWork * (len(index) + 2)
	return gain
}

func (s *Jumper) move(j int, to float64) {
	delta := to - s.x[j]
	s.x[j] = to
	index, value := s.p.A.Column(j)
	for k, i := range index {
		s.shift(i, value[k]*delta)
	}
	s.shift(len(s.rows)-1, s.p.Cost[j]*delta)
	s.work += 2 * entryWork * len(index)
}

// shift adds to row i's activity, and keeps the list of violated rows.
func (s *Jumper) shift(i int, amount float64) {
	r := &s.rows[i]
	r.activity += amount
	switch violated := !(r.violation(r.activity) <= jumpTolerance*max(1, math.Abs(r.activity))); {
	case violated && r.place < 0:
		r.place, s.violated = int32(len(s.violated)), append(s.violated, int32(i))
	case !violated && r.place >= 0:
		last := s.violated[len(s.violated)-1]
		s.violated[r.place], s.rows[last].place = last, r.place
		s.violated, r.place = s.violated[:len(s.violated)-1], -1
	}
}

// descend moves each column of a feasible point down its cost, as far as the rows allow.
func (s *Jumper) descend() {
	for n, j := range s.costly {
		direction := -math.Copysign(1, s.costs[n])
		room := s.x[j] - s.p.ColLower[j]
		if direction > 0 {
			room = s.p.ColUpper[j] - s.x[j]
		}
		index, value := s.p.A.Column(j)
		for k := 0; k < len(index) && room > 0; k++ {
			if r, a := &s.rows[index[k]], direction*value[k]; a > 0 {
				room = min(room, (r.upper-r.activity)/a)
			} else if a < 0 {
				room = min(room, (r.lower-r.activity)/a)
			}
			s.work += entryWork
		}
		if s.work += entryWork; s.p.Integer[j] {
			room = math.Floor(room)
		}
		if room > 0 && !math.IsInf(room, 0) {
			s.move(j, s.x[j]+direction*room)
		}
	}
}
