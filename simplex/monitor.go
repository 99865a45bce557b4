package simplex

import "math"

// Progress is the state of a long solve.
type Progress struct {
	// Work estimates the time spent since the monitor was set, in units of one multiply-add in a sparse loop.
	// It is the same in every run.
	Work float64
	// Iterations counts the pivots of all solves, and Infeasible the basic variables outside their bounds.
	Iterations, Infeasible int
}

// monitor counts the work of the pivots, for a caller who may want to end a long solve.
type monitor struct {
	stop              func(Progress) bool
	work, since, next float64 // in all; when stop was set; and from then to its next call
}

// SetMonitor makes the solver call stop whenever its work has grown by a tenth. If that returns true, the solve
// ends with milp.IterationLimit. The function must not use the Solver. A nil one removes the monitor.
func (s *Solver) SetMonitor(stop func(Progress) bool) {
	const firstCall = 1e6
	s.monitor = monitor{stop: stop, work: s.monitor.work, since: s.monitor.work, next: firstCall}
}

// Work estimates the time of all pivots so far, in the units of Progress.Work.
func (s *Solver) Work() float64 { return s.monitor.work * s.cacheFactor() }

// cacheFactor says how much longer an operation takes as the vectors outgrow the processor's caches.
func (s *Solver) cacheFactor() float64 {
	return 1.3 * math.Sqrt(math.Sqrt(max(float64(s.lp.m)/1000, 1)))
}

// countPivot adds the work of the pivot whose vectors are at hand. Each non-zero of a solve meets a column of the
// factors, and each of BTRAN a row of the matrix. The weights are fitted to measured times.
func (s *Solver) countPivot() {
	p, rows := &s.pivot, float64(s.lp.m)
	btran, ftran := float64(len(p.rho.Index)), float64(len(p.column.Index))
	s.monitor.work += 1500 + 0.25*rows + 4*float64(len(p.row.Index)) + btran*float64(len(s.lp.a.Entries))/rows +
		(btran+2*ftran)*(6+float64(s.factors.Entries())/rows)
}

// monitorStops calls the monitor if that is due.
func (s *Solver) monitorStops() bool {
	const interval = 1.1
	m := &s.monitor
	if m.stop == nil || m.work-m.since < m.next {
		return false
	}
	m.next = interval * (m.work - m.since)
	now := Progress{Work: (m.work - m.since) * s.cacheFactor(), Iterations: s.pivots}
	for k := range s.primal.basics {
		if s.primal.basics[k].gap() > 0 {
			now.Infeasible++
		}
	}
	return m.stop(now)
}
