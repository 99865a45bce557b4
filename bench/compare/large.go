package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/hess-solver/hess"
	"github.com/hess-solver/hess/internal/problemset"
)

// largeLP is a run of Hess on an LP whose optimum no list has. Its answer is certified, and is what the others must match.
type largeLP struct {
	job
	process
}

func (c *comparison) solveLarge(ctx context.Context, path string, limit time.Duration, flags ...string) (largeLP, error) {
	name, _, _ := strings.Cut(filepath.Base(path), ".")
	args := append([]string{"solve", path, "--json", "--relax", "--threads", "1", "--time-limit", limit.String()}, flags...)
	p, err := execute(ctx, limit+grace, c.hess, args...)
	result := struct {
		Status    string
		Objective float64
	}{Objective: math.NaN()}
	if _ = json.Unmarshal(p.stdout, &result); result.Status != hess.Optimal.String() { // no document, no claim
		p.seconds = limit.Seconds()
	}
	fmt.Fprintf(c.log, "%s %v: Hess %s in %s s\n", name, flags, result.Status, figure(p.seconds))
	in := problemset.Instance{Name: name, Path: path, Optimum: result.Objective, Lower: result.Objective, Upper: result.Objective}
	return largeLP{job{Instance: in, limit: limit, threads: 1}, p}, err
}

// largeFiles writes the LPs that are measured beside HiGHS: two whole years, and two relaxations.
func (c *comparison) largeFiles(ctx context.Context) (paths []string, err error) {
	for _, name := range []string{"boulder-year", "boulder-usd", "genx-1", "genx-6"} {
		if !c.selected(name) {
			continue
		}
		path := filepath.Join(c.scratch, name+".mps")
		if paths = append(paths, path); strings.HasPrefix(name, "genx") {
			err = writeRelaxation(filepath.Join(c.shared, "solver", "energy", name+".mps.gz"), path)
		} else {
			err = c.writeJoint(ctx, c.jointCase(name), path)
		}
		if err != nil {
			return nil, err
		}
	}
	return paths, nil
}

func (c *comparison) jointCase(name string) string {
	return filepath.Join(c.shared, "cases", "joint", name+".yaml")
}

// writeJoint writes a case's joint LP as the independent checker formulates it.
func (c *comparison) writeJoint(ctx context.Context, from, to string) error {
	p, err := execute(ctx, time.Hour, "/usr/bin/python3", filepath.Join(c.shared, "tools", "joint.py"), from, "--mps", to)
	if err == nil && p.failed {
		err = fmt.Errorf("writing the LP of %s: %s", from, p.stderr)
	}
	return err
}

func writeRelaxation(from, to string) error {
	p, _, err := hess.ReadFile(from)
	if err != nil {
		return err
	}
	return hess.WriteFile(to, p.Relaxation())
}

// large runs Hess beside the faster of HiGHS's two methods.
func (c *comparison) large(ctx context.Context, limit time.Duration) error {
	const share, mostMB = 0.3, 1500
	paths, err := c.largeFiles(ctx)
	if err != nil || len(paths) == 0 {
		return err
	}
	rows := table{{"problem", "Hess", "MB", "HiGHS's simplex", "HiGHS's interior point", "Hess's time over the faster"}}
	for _, path := range paths {
		ours, err := c.solveLarge(ctx, path, limit)
		if err != nil {
			return err
		}
		theirs := []outcome{{verdict: notTried}, {verdict: notTried}}
		if slices.Contains(c.peers, "highs") {
			err = inParallel(ctx, c.jobs, len(theirs), func(ctx context.Context, k int) (err error) {
				theirs[k], err = c.solveWithPeer(ctx, highs([]string{"simplex", "ipm"}[k]), ours.job)
				return err
			})
		}
		if err != nil {
			return err
		}
		if theirs[0].verdict == wrong || theirs[1].verdict == wrong {
			c.faults = append(c.faults, ours.Name+" (HiGHS finds another optimum)")
		}
		ratio := "-"
		if faster := min(theirs[0].seconds, theirs[1].seconds); faster > 0 {
			ratio = figure(ours.seconds / faster)
			c.target(ours.Name, "at most 0.3 times HiGHS, in under 1.5 GB", ours.seconds <= share*faster && ours.peakMB < mostMB, "%s times; %.0f MB", ratio, ours.peakMB)
		}
		rows.add(ours.Name, figure(ours.seconds), fmt.Sprintf("%.0f", ours.peakMB), theirs[0].String(), theirs[1].String(), ratio)
	}
	c.heading("Large LPs", "Whole-process seconds, with crossover, limit %v. One thread each. An unsolved problem counts as the limit.", limit)
	fmt.Fprintln(c.out, rows)
	return nil
}

// relaxations shows what the automatic choice of method gains or loses on each energy model.
func (c *comparison) relaxations(ctx context.Context, limit time.Duration) error {
	paths, err := filepath.Glob(filepath.Join(c.shared, "solver", "energy", "*.mps.gz"))
	methods := []string{"auto", "dual", "barrier"}
	rows := table{append([]string{"relaxation of"}, methods...)}
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), ".mps.gz")
		if !c.selected(name) {
			continue
		}
		row, optimum := []string{name}, math.NaN()
		for _, method := range methods {
			run, err := c.solveLarge(ctx, path, limit, "--lp", method)
			if err != nil {
				return err
			}
			if math.Abs(run.Optimum-optimum) > run.Slack() {
				c.faults = append(c.faults, name+" (the methods disagree)")
			}
			if !math.IsNaN(run.Optimum) {
				optimum = run.Optimum
			}
			row = append(row, run.judge(run.process, run.Optimum).String())
		}
		rows.add(row...)
	}
	if len(rows) > 1 {
		c.heading("Energy models without their integers", "Whole-process seconds for each --lp, limit %v, on one thread.", limit)
		fmt.Fprintln(c.out, rows)
	}
	return err
}
