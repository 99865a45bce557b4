package main

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"time"

	"github.com/hess-solver/hess/internal/problemset"
)

func (c *comparison) list(set, tier string) ([]problemset.Instance, error) {
	return c.selectedOf(problemset.List(filepath.Join(c.shared, "solver"), set, tier))
}

func (c *comparison) selectedOf(list []problemset.Instance, err error) ([]problemset.Instance, error) {
	return slices.DeleteFunc(list, func(in problemset.Instance) bool { return !c.selected(in.Name) }), err
}

func (c *comparison) netlib(ctx context.Context, limit time.Duration) error {
	problems, err := c.list("netlib", "")
	if err != nil || len(problems) == 0 {
		return err
	}
	r := &race{problems: problems, solvers: c.lineUp("clp", "glpk", "highs"), shift: lpShift}
	if err := c.runRace(ctx, "Netlib", r, job{limit: limit, threads: 1}); err != nil {
		return err
	}
	clp := r.index("CLP")
	if clp < 0 {
		return nil
	}
	worst, name := r.worst(r.outcomes[clp], math.Inf(1))
	ratio := r.mean(0) / r.mean(clp)
	c.target("Netlib", "at most 1.0 times CLP's dual simplex; no problem above 3 times", ratio <= 1 && worst <= 3,
		"%.2f times; the worst, %s, %.1f times (shifted); %d of %d solved", ratio, name, worst, r.count(0, solved), len(problems))
	return nil
}

// miplib runs one tier, and returns CBC's place in the race, or -1 if there is nothing to compare.
func (c *comparison) miplib(ctx context.Context, tier string, limit time.Duration) (r *race, cbc int, err error) {
	problems, err := c.list("miplib3", tier)
	if err != nil || len(problems) == 0 {
		return nil, -1, err
	}
	r = &race{problems: problems, solvers: c.lineUp("cbc", "glpk"), shift: milpShift}
	if err := c.runRace(ctx, fmt.Sprintf("MIPLIB %s, to a gap of %g", tier, c.gap), r, job{limit: limit, gap: c.gap, threads: c.threads}); err != nil {
		return nil, -1, err
	}
	for p, in := range problems {
		c.trees[in.Name] = r.outcomes[0][p]
	}
	return r, r.index("CBC"), nil
}

func (c *comparison) quick(ctx context.Context, limit time.Duration) error {
	r, cbc, err := c.miplib(ctx, "quick", limit)
	if cbc >= 0 {
		ratio := r.mean(0) / r.mean(cbc)
		c.target("MIPLIB quick", "at most 0.7 times CBC", ratio <= 0.7,
			"%.2f times; %d of %d proven in %v; threads: %d", ratio, r.count(0, solved), len(r.problems), limit, c.threads)
	}
	return err
}

func (c *comparison) hard(ctx context.Context, limit time.Duration) error {
	r, cbc, err := c.miplib(ctx, "hard", limit)
	if cbc >= 0 {
		ours, theirs := r.count(0, solved), r.count(cbc, solved)
		c.target("MIPLIB hard", "at least as many proven in 120 s as CBC", ours >= theirs,
			"%d of %d against CBC's %d, in %v; threads: %d", ours, len(r.problems), theirs, limit, c.threads)
	}
	return err
}
