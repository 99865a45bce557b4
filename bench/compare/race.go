package main

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"sync"

	"github.com/hess-solver/hess/internal/problemset"
)

// The shifts keep the smallest problems from ruling a geometric mean.
const (
	lpShift   = 0.1
	milpShift = 1.0
)

// race holds the outcomes of several solvers, Hess first, on one set of problems.
type race struct {
	problems []problemset.Instance
	solvers  []solver
	outcomes [][]outcome // by solver, then by problem
	shift    float64
}

// lineUp returns Hess and those of the named peers that -peers allows.
func (c *comparison) lineUp(names ...string) []solver {
	solvers := []solver{{"Hess", c.solveWithHess}}
	for _, name := range names {
		if p := peers()[name]; slices.Contains(c.peers, name) {
			solvers = append(solvers, solver{p.title, func(ctx context.Context, j job) (outcome, error) { return c.solveWithPeer(ctx, p, j) }})
		}
	}
	return solvers
}

// runRace fills in r's outcomes, and prints them.
func (c *comparison) runRace(ctx context.Context, title string, r *race, terms job) error {
	jobs := c.jobs
	if terms.threads > 1 {
		jobs = 1
	}
	for range r.solvers {
		r.outcomes = append(r.outcomes, make([]outcome, len(r.problems)))
	}
	var logging sync.Mutex
	err := inParallel(ctx, jobs, len(r.problems)*len(r.solvers), func(ctx context.Context, k int) (err error) {
		s, p, j := k%len(r.solvers), k/len(r.solvers), terms
		j.Instance = r.problems[p]
		if r.outcomes[s][p], err = fastest(ctx, r.solvers[s], j); err == nil {
			logging.Lock()
			defer logging.Unlock()
			fmt.Fprintf(c.log, "%s: %s %v\n", j.Name, r.solvers[s].title, r.outcomes[s][p])
		}
		return err
	})
	if err != nil {
		return err
	}
	c.noteFaults(r.problems, r.outcomes[0])
	c.heading(title, "Whole-process seconds, limit %v. Threads: Hess %d, each peer 1. Runs at once: %d. An unsolved problem counts as the limit.",
		terms.limit, terms.threads, jobs)
	c.printRace(r)
	return nil
}

func (c *comparison) noteFaults(problems []problemset.Instance, ours []outcome) {
	for p, o := range ours {
		if o.verdict == wrong || o.verdict == failed {
			c.faults = append(c.faults, fmt.Sprintf("%s (%s)", problems[p].Name, o.verdict))
		}
	}
}

func (c *comparison) printRace(r *race) {
	summary := table{{"solver", "solved", "wrong", fmt.Sprintf("geometric mean, shifted by %v s", r.shift), "Hess's time over it"}}
	each := table{{"problem"}}
	for s, solver := range r.solvers {
		summary.add(solver.title, fmt.Sprintf("%d of %d", r.count(s, solved), len(r.problems)), strconv.Itoa(r.count(s, wrong)),
			figure(r.mean(s)), figure(r.mean(0)/r.mean(s)))
		each[0] = append(each[0], solver.title)
	}
	for p, in := range r.problems {
		row := []string{in.Name}
		for s := range r.solvers {
			row = append(row, r.outcomes[s][p].String())
		}
		each.add(row...)
	}
	fmt.Fprintf(c.out, "%v\n<details><summary>Each problem</summary>\n\n%v\n</details>\n\n", summary, each)
}

func (r *race) count(s int, v verdict) int {
	return r.countIf(s, func(o outcome) bool { return o.verdict == v })
}

func (r *race) countIf(s int, holds func(outcome) bool) (n int) {
	for _, o := range r.outcomes[s] {
		if holds(o) {
			n++
		}
	}
	return n
}

func (r *race) mean(s int) float64 { return r.meanOf(r.outcomes[s]) }

// worst returns Hess's largest shifted ratio to the other times, among those that are at most the given seconds.
func (r *race) worst(theirs []outcome, seconds float64) (worst float64, name string) {
	for p, ours := range r.outcomes[0] {
		if ratio := (ours.seconds + r.shift) / (theirs[p].seconds + r.shift); ratio > worst && theirs[p].verdict == solved && theirs[p].seconds <= seconds {
			worst, name = ratio, r.problems[p].Name
		}
	}
	return worst, name
}

func (r *race) meanOf(outcomes []outcome) float64 {
	var seconds []float64
	for _, o := range outcomes {
		seconds = append(seconds, o.seconds)
	}
	return shiftedMean(seconds, r.shift)
}

func (r *race) index(title string) int {
	return slices.IndexFunc(r.solvers, func(s solver) bool { return s.title == title })
}

func shiftedMean(values []float64, shift float64) float64 {
	sum := 0.0
	for _, v := range values {
		sum += math.Log(v + shift)
	}
	return math.Exp(sum/float64(len(values))) - shift
}
