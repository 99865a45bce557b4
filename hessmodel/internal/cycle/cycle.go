// Package cycle runs one store through a cycle of periods, by dynamic programming over its level.
//
// Each period gains a piecewise linear function of the change in level, which need not be concave. The best
// gain as a function of the level reached is then piecewise linear too, and is carried forward whole, so
// nothing is lost to a grid.
package cycle

import (
	"cmp"
	"math"
	"slices"
)

// Levels and changes should be near 1.
const (
	// margin is how far the level may stray from its limits. It gives every schedule a neighbourhood, so that
	// none is lost with a sliver, or by treating changes within sameChange as one.
	margin     = 1e-6
	sameChange = 1e-8
	sliver     = 1e-12
	// noise is the difference in gain that counts as rounding. The bound is raised to cover it.
	noise = 1e-11
)

// Move is a change of level with its gain. ID is the caller's.
type Move struct {
	Change, Gain float64
	ID           int
}

// Choice blends two moves of one option.
type Choice struct {
	From, To int     // their IDs
	Share    float64 // of To
}

// Solver holds a cycle. Its zero value has no periods. It reuses its memory, and is not safe for concurrent use.
type Solver struct {
	periods []period
	run     Run
	reached []function // the best gain by level, before each period of the current pass
	stack   []function
	spare   []function
}

type period struct {
	options [][]Move // each an upper hull
	gain    function
}

// Reset empties the cycle and gives it some periods.
func (s *Solver) Reset(periods int) {
	if len(s.periods) != periods {
		s.periods, s.reached = make([]period, periods), make([]function, periods+1)
	}
	for t := range s.periods {
		p := &s.periods[t]
		p.options, p.gain = p.options[:0], p.gain[:0]
	}
}

// AddOption lets period t take any blend of some moves. It reorders them, and keeps the slice.
func (s *Solver) AddOption(t int, moves []Move) {
	if len(moves) == 0 {
		return
	}
	hull, p := UpperHull(moves), &s.periods[t]
	p.options = append(p.options, hull)
	f := s.buffer()
	if len(hull) == 1 {
		f = append(f, segment{hull[0].Change - sameChange, hull[0].Change + sameChange, hull[0].Gain, 0})
	}
	for i, b := range hull[1:] {
		a := hull[i]
		slope := (b.Gain - a.Gain) / (b.Change - a.Change)
		f = append(f, segment{a.Change, b.Change, a.Gain - slope*a.Change, slope})
	}
	joined := upper(s.buffer(), p.gain, f)
	s.spare, p.gain = append(s.spare, f, p.gain), joined
}

// UpperHull keeps, in place and by rising change, the moves that no blend of the others beats.
func UpperHull(moves []Move) []Move {
	slices.SortFunc(moves, func(a, b Move) int { return cmp.Compare(a.Change, b.Change) })
	hull := moves[:0]
	for _, m := range moves {
		if n := len(hull) - 1; n >= 0 && m.Change-hull[n].Change <= sameChange {
			if m.Gain <= hull[n].Gain {
				continue
			}
			m.Change, hull = hull[n].Change, hull[:n]
		}
		for n := len(hull) - 1; n >= 1; n-- {
			a, b := hull[n-1], hull[n]
			if (b.Gain-a.Gain)*(m.Change-a.Change) > (m.Gain-a.Gain)*(b.Change-a.Change) {
				break
			}
			hull = hull[:n]
		}
		hull = append(hull, m)
	}
	return hull
}

func (s *Solver) buffer() function {
	n := len(s.spare) - 1
	if n < 0 {
		return nil
	}
	f := s.spare[n]
	s.spare = s.spare[:n]
	return f[:0]
}

// Run is a pass through the cycle.
type Run struct {
	Start int // the first period
	// The store begins and ends between Low and High. What it begins with is paid for at Price, and what it
	// ends with is credited at that price, so a wide range relaxes the cycle and a single level keeps it.
	Low, High, Price float64
	Capacity         float64
	Tolerance        float64 // by about how much the bound may exceed the best gain
}

// Pass returns a bound on the gain of a run, or −Inf if it cannot be made.
func (s *Solver) Pass(run Run) float64 {
	n := len(s.periods)
	s.run = run
	s.reached[0] = append(s.reached[0][:0], segment{from: run.Low - margin, to: run.High + margin, slope: -run.Price})
	for k := range n {
		// The level must be able to come down in the periods that are left.
		room := run.High
		for i := k + 1; i < n && room < run.Capacity; i++ {
			if gain := s.periods[(run.Start+i)%n].gain; len(gain) > 0 {
				room += larger(-gain[0].from, 0)
			}
		}
		s.spare = append(s.spare, s.reached[k+1])
		s.reached[k+1] = s.advance(s.reached[k], s.periods[(run.Start+k)%n].gain, min(room, run.Capacity)).smooth(run.Tolerance / float64(n))
	}
	_, best := s.end()
	return best + 100*noise*float64(n)
}

// end returns the best level after the last period, and its gain.
func (s *Solver) end() (level, gain float64) {
	gain = math.Inf(-1)
	for _, seg := range s.reached[len(s.periods)] {
		for _, x := range [2]float64{larger(seg.from, s.run.Low-margin), seg.to} {
			if v := seg.at(x) + s.run.Price*x; v > gain && seg.to >= s.run.Low-margin {
				level, gain = x, v
			}
		}
	}
	return level, gain
}

// advance returns the best gain by level after one more period: the upper envelope of the convolutions of
// every concave run of the two functions. They are merged like the digits of a binary counter.
func (s *Solver) advance(before, gain function, capacity float64) function {
	count := 0
	for f := before; len(f) > 0; {
		runF := f.concaveRun()
		for g := gain; len(g) > 0; {
			runG := g.concaveRun()
			s.stack = append(s.stack, convolve(s.buffer(), f[:runF], g[:runG], -margin, capacity+margin))
			count++
			for carry := count; carry%2 == 0; carry /= 2 {
				s.mergeTop()
			}
			g = g[runG:]
		}
		f = f[runF:]
	}
	if count == 0 {
		return s.buffer()
	}
	for len(s.stack) > 1 {
		s.mergeTop()
	}
	after := s.stack[0]
	s.stack = s.stack[:0]
	return after
}

func (s *Solver) mergeTop() {
	n := len(s.stack) - 2
	f, g := s.stack[n], s.stack[n+1]
	s.stack = append(s.stack[:n], upper(s.buffer(), f, g))
	s.spare = append(s.spare, f, g)
}

// Trace returns, by period, the best choices of the last Pass, which must have found some, and the levels
// at which they begin and end.
func (s *Solver) Trace() (choices []Choice, first, last float64) {
	n := len(s.periods)
	choices = make([]Choice, n)
	last, _ = s.end()
	first = last
	for k := n - 1; k >= 0; k-- {
		t := (s.run.Start + k) % n
		choices[t], first = s.periods[t].stepBack(s.reached[k], first)
	}
	return choices, first, last
}

// stepBack finds the best way to have reached a level, and the level before it.
func (p *period) stepBack(before function, level float64) (choice Choice, previous float64) {
	best := math.Inf(-1)
	for _, hull := range p.options {
		for i := range max(len(hull)-1, 1) {
			a, b := hull[i], hull[min(i+1, len(hull)-1)]
			for _, seg := range before {
				from, to := larger(seg.from, level-b.Change-2*sameChange), smaller(seg.to, level-a.Change+2*sameChange)
				if from > to {
					continue
				}
				for _, x := range [2]float64{from, to} {
					share := 0.0
					if b.Change > a.Change {
						share = larger(0, smaller((level-x-a.Change)/(b.Change-a.Change), 1))
					}
					if gain := seg.at(x) + a.Gain + share*(b.Gain-a.Gain); gain > best {
						best, choice, previous = gain, Choice{a.ID, b.ID, share}, x
					}
				}
			}
		}
	}
	return choice, previous
}
