package bnb

// Adaptive large neighbourhood search (Ropke and Pisinger, 2006; Hendel, 2022). Several methods look for a better
// solution beside the tree. A search earns a reward between 0 and 1 by the share of the gap that it closes, and
// wastes (1 − reward) of its work. The method that has wasted least goes next. All waste is paid from a credit,
// which grows with the tree's work, and faster while the recent rewards are high.

import (
	"cmp"
	"context"
	"math"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/hess-solver/hess/bnb/internal/heuristic"
	"github.com/hess-solver/hess/internal/deadline"
)

// method is a way to search beside the tree. Those below heuristic.Orders fix integers in that order.
type method int

const (
	enclosing = method(heuristic.Orders) + iota // RENS
	windows
	jumping
	partitioning
	methods
)

const (
	// The credit grows by leastRate of the tree's work, and by rewardRate times the recent rewards. As the tree reaches
	// longWork it gets lateRate more, and up to stalledRate while branching does nothing for the bound.
	leastRate, rewardRate, longWork, lateRate, stalledRate = 0.04, 2, 5e9, 0.08, 0.8
	// Before shortWork, rewards count for as little as a quarter: the tree is likely to end soon by itself.
	shortWork = 1e9
	// If neither cuts nor branching have moved the bound at all, the late rates give way to flatRate, in full from shortWork.
	// That ends after flatFailures searches in a row, since the best solution may be optimal and only a tree can prove it.
	flatRate, flatFailures = 3, 150
	// firstReward stands for the recent rewards before there are any, and each search has the weight newReward in them.
	firstReward, newReward = 0.05, 0.15
	// Closing fullGain of the gap earns the whole reward, and any better solution leastReward.
	fullGain, leastReward = 0.1, 0.3
	// Closing freshStart of it leaves so little that the recent rewards say nothing of the next.
	freshStart = 0.9
	// Where the search by entropy applies, it is by far the likeliest to succeed, and gets so many turns for one of the others.
	partitioningTurns = 8
	// growth is the factor by which a neighbourhood grows after an easy search, and shrinks after one that ran out of work.
	// The other neighbourhoods of integers follow by sharedEase of that.
	growth, sharedEase = 1.4, 0.2
)

// schedule keeps account of a run's searches beside the tree.
type schedule struct {
	searches int
	failures int // since the last success
	credit   float64
	credited int     // the tree's work that has earned credit so far
	rootWork int     // the part of that before the present tree's first node
	surprise float64 // the recent rewards, less firstReward
	records  [methods]record
}

type record struct {
	wasted float64
	// widened is how many times more a search was too easy than too hard.
	widened float64
}

// scale is the factor by which the method's neighbourhoods have grown.
func (r *record) scale() float64 { return math.Pow(growth, r.widened) }

// search is one use of a method. Its function runs beside others, and touches nothing that they share.
type search struct {
	method method
	run    func(context.Context) finding
}

// finding is how a search ended.
type finding struct {
	x            []float64 // a point of the stage's problem, or nil
	rough        bool      // its continuous columns may be far from their best
	ease         float64   // from −1, if it ran out of work, to 1, if it needed little
	pivots, work int
}

// due adds the credit for the tree's work so far, and reports whether there is any. Stalled is between 0 and 1.
func (c *schedule) due(work int, stalled float64, flat bool) bool {
	late := (lateRate + stalledRate*stalled) * min(float64(work-c.rootWork)/longWork, 1)
	if flat && c.failures < flatFailures {
		late = flatRate * min(float64(work)/shortWork, 1)
	}
	rewarded := rewardRate * (firstReward + c.surprise) * min(0.25+float64(work)/shortWork, 1)
	c.credit += (leastRate + rewarded + late) * float64(work-c.credited)
	c.credited = work
	return c.credit > 0
}

// settle books a search. Those that ran at once share the credit that they use.
func (c *schedule) settle(m method, f finding, reward float64, atOnce int) {
	r, wasted := &c.records[m], (1-reward)*float64(f.work)
	if c.credit -= wasted / float64(atOnce); m == partitioning {
		wasted /= partitioningTurns
	}
	r.wasted += wasted
	if m < jumping || reward > 0 {
		c.surprise += newReward * (reward - firstReward - c.surprise)
	}
	if c.failures++; reward > 0 {
		c.failures, f.ease = 0, max(f.ease, 0)/2
	}
	r.widen(m, f.ease)
	for other := range windows {
		if m < windows && other != m {
			c.records[other].widen(other, sharedEase*f.ease)
		}
	}
}

func (r *record) widen(m method, by float64) {
	const narrowest, widest = -12, 8
	r.widened = min(max(r.widened+by, narrowest), widest)
	if m != windows {
		r.widened = min(r.widened, math.Log(mostFreeShare/firstFreeShare)/math.Log(growth))
	}
}

// searchBesideTree searches for as long as there is credit.
func (s *stage) searchBesideTree(ctx context.Context) {
	r, t := s.run, s.tree
	if r.nested || r.settings.NoHeuristics || len(s.optima) == 0 {
		return
	}
	if t.Nodes() == 0 {
		r.schedule.rootWork = r.work + s.root.work()
	}
	for r.schedule.due(r.work+s.root.work(), s.stalled(), s.flat()) && t.open() > 0 && !r.withinGap() && !deadline.Passed(ctx) {
		s.root.path.leave(0)
		if s.searchOnce(ctx) {
			if s.fixGlobally(); s.restartDue() || s.root.box.Empty() {
				break
			}
		}
	}
}

// stalled is 1 while the bound is the root's, and falls to 0 as branching closes a fifth of the gap. It is less for a
// tree that is too young to judge, and without a solution.
func (s *stage) stalled() float64 {
	const closedShare, youngTree, unknown = 0.2, 300, 0.2
	root := s.optima[len(s.optima)-1].objective
	gap := s.root.best.objective - root
	if gap == infinity {
		return unknown
	}
	age := min(unknown+float64(s.tree.Nodes())/youngTree, 1)
	return age * (1 - min(max((s.run.bound-root)/(closedShare*max(gap, integrality)), 0), 1))
}

// flat reports whether the bound is still the first relaxation's, so that only solutions make progress, and a
// search is at hand that may find them.
func (s *stage) flat() bool {
	return (s.root.best.x != nil && s.tree.Nodes() > 1 || s.root.best.x == nil && s.partitioner != nil) && s.root.noWorse(s.run.bound, s.run.relaxed)
}

// searchOnce gives each thread one of the methods that have wasted least.
func (s *stage) searchOnce(ctx context.Context) (found bool) {
	c := &s.run.schedule
	usable := s.usableMethods()
	slices.SortStableFunc(usable, func(a, b method) int { return cmp.Compare(c.records[a].wasted, c.records[b].wasted) })
	searches := make([]search, min(max(s.run.settings.Threads, 1), len(usable)))
	for k := range searches {
		c.searches++
		searches[k] = search{usable[k], s.prepare(ctx, usable[k])}
	}
	s.brancher.wantSample = true
	findings := make([]finding, len(searches))
	var group errgroup.Group
	for k := range searches {
		group.Go(func() error {
			findings[k] = searches[k].run(ctx)
			return nil
		})
	}
	_ = group.Wait()
	for k, f := range findings {
		before, reward, closed := s.root.best.objective, 0.0, 0.0
		if s.offer(f) {
			found, reward = true, 1
			if gap := before - s.run.bound; gap < infinity {
				closed = (before - s.root.best.objective) / gap
				reward = min(max(closed/fullGain, leastReward), 1)
			}
		}
		s.run.pivots += f.pivots
		if c.settle(searches[k].method, f, reward, len(searches)); closed > freshStart {
			c.surprise = 0
		}
	}
	return found
}

// usableMethods lists those that suit the problem and what is known of it, the cheapest first.
func (s *stage) usableMethods() (usable []method) {
	solved, plain := s.root.best.x != nil, !s.problem.HasLogical()
	switch {
	case !solved && s.partitioner != nil:
		usable = append(usable, partitioning)
	case plain && !solved:
		usable = append(usable, jumping)
	case plain && len(s.problem.Cost) >= 4*firstWindow:
		usable = append(usable, windows)
	}
	for order := range heuristic.Orders {
		if solved || order == heuristic.Chosen {
			usable = append(usable, method(order))
		}
	}
	return append(usable, enclosing)
}

func (s *stage) prepare(ctx context.Context, m method) func(context.Context) finding {
	switch scale := s.run.schedule.records[m].scale(); m {
	case windows:
		return s.prepareSweep(ctx, scale)
	case enclosing:
		return s.prepareNeighbourhood(heuristic.Dearest, scale, nil)
	case partitioning:
		return s.preparePartitioning()
	case jumping:
		return s.prepareJump()
	default:
		return s.prepareNeighbourhood(heuristic.Order(m), scale, s.root.best.x)
	}
}
