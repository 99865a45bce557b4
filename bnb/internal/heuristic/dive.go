package heuristic

// Diving (Berthold, "Primal heuristics for mixed integer programs", 2006): bound a fractional column by ⌊x⌋ or
// ⌈x⌉, propagate, solve the relaxation again, and repeat. It follows one path of a tree, chosen for feasibility. Where
// hundreds of columns are fractional, one step bounds many that have no row in common.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/hess-solver/hess/bnb/internal/domain"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// Rule says which column a dive rounds next, and which way.
type Rule int

// The rules, in the order in which they are worth trying.
const (
	Pseudocost   Rule = iota // the column whose one side is much cheaper than the other
	VectorLength             // against the objective, at the least cost for each row that the column is in
	Coefficient              // the way that can break the fewest rows
	Guided                   // towards the best point known
	Upward                   // up, the column that is nearest to it
	Fractional               // the column that is nearest to a whole number
	Longest                  // the column that is in the most rows, and rather up than down
	Rules                    // the number of rules
)

const (
	// A step rounds one in batchShare of the fractional columns beyond the first fewFractional.
	batchShare, fewFractional = 8, 24
	// A step is dear if it loses dearFactor times as much for each rounding as those before it, and dearShare of the
	// objective on top. That share grows by the factor dearGrowth while the budget is used up.
	dearFactor, dearShare, dearGrowth = 3, 5e-4, 1e4
	// Below smallProblem entries the tree soon mends a dear step, so the share is larger.
	smallProblem, smallDearShare = 20_000, 0.1
	// A dive is long from so many decisions. At a dead end it then takes back those among the nearestColumns.
	longDive, nearestColumns = 100, 100
)

// Budget limits a dive: it ends when either is used up. Work is in the units of simplex.Solver.Work.
type Budget struct {
	Pivots int
	Work   float64
}

// rounding is a bound that a dive may impose.
type rounding struct {
	bound   domain.Bound
	penalty float64
}

// dive is one path, from the box as it was at mark.
type dive struct {
	*Finder
	lp        *simplex.Solver
	mark      int
	decisions []domain.Bound

	budget, end Budget // the latter as the relaxation counts
	releases    int
}

// Dive rounds a few columns at a time and solves again, until the point is whole or the budget is used up.
// Where a step fails or is dear, it takes fewer columns, and then tries the other side of one. Guide may be nil.
func (f *Finder) Dive(ctx context.Context, rule Rule, guide []float64, budget Budget) bool {
	lp := f.host.LP()
	d := dive{Finder: f, lp: lp, mark: f.box.Mark(), budget: budget, end: Budget{lp.Iterations() + budget.Pivots, lp.Work() + budget.Work}}
	defer f.box.Undo(d.mark)
	first, most, share := lp.Objective(), len(f.integers), dearShare
	if len(f.p.A.Index) < smallProblem {
		share = smallDearShare
	}
	var objective float64
	var long bool
	for {
		x := f.Reconcile(lp.X())
		fractional := f.Fractional(x)
		if len(fractional) == 0 {
			return f.host.Offer(x)
		}
		if objective, long = lp.Objective(), len(d.decisions) >= longDive; long {
			f.reached = append(f.reached[:0], x...)
		}
		dear := func(roundings int) float64 {
			usual := (objective - first) / float64(len(d.decisions)+1)
			return objective + max(share*math.Pow(dearGrowth, d.used())*math.Abs(objective), integrality) + dearFactor*usual*float64(roundings)
		}
		batch := f.pick(rule, x, fractional, guide, min(most, max(1, (len(fractional)-fewFractional)/batchShare)))
		most = min(2*most, len(f.integers))
		for len(batch) > 1 && !d.step(ctx, batch, dear(len(batch))) {
			batch = batch[:(len(batch)+3)/4]
			most = len(batch)
		}
		if len(batch) == 1 && !d.stepEitherWay(ctx, batch[0], dear(1)) && !(2*objective-first < f.host.Limit() && d.release(ctx, batch[0].bound)) {
			break
		}
	}
	// A long dive has done too much to be thrown away, if it has room left for as much loss again.
	return long && 2*objective-first < f.host.Limit() && f.Round(ctx, f.reached, 0.3, budget.Pivots/2)
}

// used returns the share of the budget that is gone.
func (d *dive) used() float64 {
	return 1 - min(float64(d.end.Pivots-d.lp.Iterations())/float64(d.budget.Pivots), (d.end.Work-d.lp.Work())/d.budget.Work)
}

// solve reports whether the relaxation has an optimum below limit, and the budget sufficed to find it.
func (d *dive) solve(ctx context.Context, limit float64) bool {
	const betweenLooks = 500
	status := milp.IterationLimit
	for status == milp.IterationLimit && d.used() < 1 {
		status = d.host.Solve(ctx, limit, min(betweenLooks, d.end.Pivots-d.lp.Iterations()))
		// Each solve is charged a pivot, so that steps which need none cannot go on for ever.
		d.end.Pivots, d.end.Work = d.end.Pivots-1, d.end.Work-float64(4*len(d.p.A.Index))
	}
	return status == milp.Optimal
}

// step imposes the first rounding, and those of the others that propagation allows, and solves the relaxation.
func (d *dive) step(ctx context.Context, batch []rounding, limit float64) bool {
	mark, made := d.box.Mark(), len(d.decisions)
	for k, r := range batch {
		if d.impose(r.bound) {
			d.decisions = append(d.decisions, r.bound)
		} else if k == 0 {
			return false
		}
	}
	if d.solve(ctx, limit) {
		return true
	}
	d.box.Undo(mark)
	d.decisions = d.decisions[:made]
	return false
}

// stepEitherWay imposes r or, if that fails or the objective passes dear, the better of r and its opposite.
func (d *dive) stepEitherWay(ctx context.Context, r rounding, dear float64) bool {
	mark, made, other := d.box.Mark(), len(d.decisions), []rounding{{bound: opposite(r.bound)}}
	if !d.step(ctx, []rounding{r}, math.Inf(1)) {
		return d.step(ctx, other, math.Inf(1))
	}
	objective := d.lp.Objective()
	if objective <= dear {
		return true
	}
	d.lp.Save(&d.snapshot)
	d.box.Undo(mark)
	if d.decisions = d.decisions[:made]; d.step(ctx, other, objective) {
		return true
	}
	_ = d.lp.Restore(&d.snapshot) // it fails only if the host has added rows, and then the present basis will do
	return d.step(ctx, []rounding{r}, math.Inf(1))
}

// release leaves a long dive's dead end at b. Its cause is likely to be near, so the decisions there are taken back.
func (d *dive) release(ctx context.Context, b domain.Bound) bool {
	if len(d.decisions) < longDive || d.used() >= 1 {
		return false
	}
	d.releases++
	near := make([]bool, len(d.p.Cost))
	for _, j := range ball(d.p.A, d.byRow, int(b.Col), nearestColumns*d.releases, nearestColumns) {
		near[j] = true
	}
	kept := []rounding{{bound: b}}
	for _, decision := range d.decisions {
		if !near[decision.Col] {
			kept = append(kept, rounding{bound: decision})
		}
	}
	d.box.Undo(d.mark)
	d.decisions, d.end.Work = d.decisions[:0], d.end.Work-float64(20*len(d.p.A.Index))
	return d.step(ctx, kept, math.Inf(1))
}

func opposite(b domain.Bound) domain.Bound {
	if b.Upper {
		return domain.AtLeast(int(b.Col), b.Value+1)
	}
	return domain.AtMost(int(b.Col), b.Value-1)
}

// pick returns up to size roundings, the best first. No two of their columns have a row in common.
func (f *Finder) pick(rule Rule, x []float64, fractional []int, guide []float64, size int) []rounding {
	all := f.roundings[:0]
	for _, j := range fractional {
		penalty, up := f.rate(rule, j, x[j], guide)
		// A column that can always be rounded can wait until the end.
		if rule != VectorLength && rule != Upward && (f.locks[j][0] == 0 || f.locks[j][1] == 0) {
			penalty += 1e6
		}
		r := rounding{domain.AtMost(j, math.Floor(x[j])), penalty}
		if up {
			r.bound = opposite(r.bound)
		}
		all = append(all, r)
	}
	f.roundings = all
	byPenalty := func(a, b rounding) int { return cmp.Compare(a.penalty, b.penalty) }
	if size == 1 {
		return append(all[:0], slices.MinFunc(all, byPenalty))
	}
	slices.SortStableFunc(all, byPenalty)
	taken := make([]bool, len(f.p.RowLower))
	return slices.DeleteFunc(all[:size], func(r rounding) bool {
		rows, _ := f.p.A.Column(int(r.bound.Col))
		if slices.ContainsFunc(rows, func(i int) bool { return taken[i] }) {
			return true
		}
		for _, i := range rows {
			taken[i] = true
		}
		return false
	})
}

// rate returns the rule's penalty for rounding column j from value, and the direction.
func (f *Finder) rate(rule Rule, j int, value float64, guide []float64) (penalty float64, up bool) {
	part := value - math.Floor(value)
	distance := func(up bool) float64 {
		if up {
			return 1 - part
		}
		return part
	}
	switch {
	case rule == Pseudocost:
		downGain, upGain := f.host.UnitGains(j)
		downGain, upGain = downGain*part+integrality, upGain*(1-part)+integrality
		if up = part > 0.7 || part > 0.3 && upGain < downGain; up {
			return upGain / downGain / math.Sqrt(part), up
		}
		return downGain / upGain / math.Sqrt(1-part), up
	case rule == VectorLength:
		up = f.p.Cost[j] >= 0
		return distance(up) * (math.Abs(f.p.Cost[j]) + integrality) / float64(f.p.A.Start[j+1]-f.p.A.Start[j]+1), up
	case rule == Coefficient:
		down, upward := f.locks[j][0], f.locks[j][1]
		up = upward < down || upward == down && part > 0.5
		return float64(min(down, upward)) + distance(up), up
	case rule == Guided && guide != nil:
		up = guide[j] > value
	case rule == Longest:
		up = part > 0.3
		return (0.1 + distance(up)) / float64(f.p.A.Start[j+1]-f.p.A.Start[j]+1), up
	case rule == Upward:
		up = true
	default:
		up = part > 0.5
	}
	return distance(up), up
}
