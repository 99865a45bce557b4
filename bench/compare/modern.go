package main

import (
	"context"
	"fmt"
	"path/filepath"
	"slices"
	"time"

	"github.com/hess-solver/hess/internal/problemset"
)

const (
	// defaultGap is the gap at which HiGHS and Hess stop unless they are told otherwise.
	defaultGap = 1e-4
	// modellersGap is what those who solve energy models commonly ask for.
	modellersGap = 0.01
)

// besidePeers races Hess, HiGHS and SCIP on the problems of a folder with an answers.tsv, and notes the targets that the
// two sets share. It returns nil if no problem is selected.
func (c *comparison) besidePeers(ctx context.Context, set string, limit time.Duration, proven int, share float64) (*race, error) {
	const short, mostTimes = 10, 5
	problems, err := c.selectedOf(problemset.Answers(filepath.Join(c.shared, "solver", set)))
	if err != nil || len(problems) == 0 {
		return nil, err
	}
	r := &race{problems: problems, solvers: c.lineUp("highs", "scip"), shift: milpShift}
	if err := c.runRace(ctx, fmt.Sprintf("The set %s, to a gap of %g", set, defaultGap), r, job{limit: limit, gap: defaultGap, threads: 1}); err != nil {
		return nil, err
	}
	c.countTarget(r, fmt.Sprintf("%s: proven in %v", set, limit), proven, func(o outcome) bool { return o.verdict == solved })
	if len(r.solvers) == 1 {
		return r, nil
	}
	better := r.betterPeer()
	ratio := r.mean(0) / r.meanOf(better)
	c.target(set+": time over the better peer's", fmt.Sprintf("at most %v", share), ratio <= share, "%.2f", ratio)
	if worst, name := r.worst(better, short); name != "" {
		c.target(fmt.Sprintf("%s: a problem that a peer proves in %d s", set, short), fmt.Sprintf("at most %d times its time, shifted", mostTimes),
			worst <= mostTimes, "the worst, %s, %.1f times", name, worst)
	}
	return r, nil
}

// betterPeer returns the fastest outcome on each problem among the solvers other than Hess.
func (r *race) betterPeer() []outcome {
	best := slices.Clone(r.outcomes[1])
	for _, theirs := range r.outcomes[2:] {
		for p, o := range theirs {
			if o.seconds < best[p].seconds {
				best[p] = o
			}
		}
	}
	return best
}

// countTarget notes on how many problems something holds for Hess, and for each peer.
func (c *comparison) countTarget(r *race, work string, least int, holds func(outcome) bool) {
	ours := r.countIf(0, holds)
	measured := fmt.Sprintf("%d of %d", ours, len(r.problems))
	for s := 1; s < len(r.solvers); s++ {
		measured += fmt.Sprintf("; %s %d", r.solvers[s].title, r.countIf(s, holds))
	}
	c.target(work, fmt.Sprintf("at least %d", least), ours >= least, "%s", measured)
}

func (c *comparison) energy(ctx context.Context, limit time.Duration) error {
	r, err := c.besidePeers(ctx, "energy", limit, 8, 0.5)
	if r != nil {
		c.countTarget(r, "energy: within 1%", 12, func(o outcome) bool { return o.within(modellersGap) })
		c.countTarget(r, "energy: with a solution", 15, outcome.hasSolution)
	}
	return err
}

func (c *comparison) modern(ctx context.Context, limit time.Duration) error {
	_, err := c.besidePeers(ctx, "modern", limit, 20, 0.6)
	return err
}
