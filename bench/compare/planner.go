package main

import (
	"context"
	"encoding/json"
	"fmt"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hess-solver/hess/bench/internal/cases"
	"github.com/hess-solver/hess/hessmodel"
)

const (
	// plannerThreads is the number of cores that the targets are stated for.
	plannerThreads = 2
	// about is how far past "about 10 s" a time may be, and still meet it.
	about = 1.25
)

// planRun is one run of hess plan.
type planRun struct {
	process
	hessmodel.Plan
}

func (r planRun) proven() bool { return r.Status == hessmodel.Optimal }

func (r planRun) String() string {
	if r.Operator == nil {
		return fmt.Sprintf("no plan in %s s", figure(r.seconds))
	}
	return fmt.Sprintf("%.2f%% in %s s, %.0f MB", 100*r.Operator.Gap, figure(r.seconds), r.peakMB)
}

func (c *comparison) plan(ctx context.Context, goal cases.Goal, limit time.Duration, threads int) (r planRun, err error) {
	forgetPeak()
	args := []string{"plan", goal.Path(".", c.shared), "--json", "--gap", fmt.Sprint(goal.Gap), "--time-limit", limit.String(), "--threads", strconv.Itoa(threads)}
	for _, set := range goal.Set {
		args = append(args, "--set", set)
	}
	r.process, err = execute(ctx, limit+grace, c.hess, args...)
	if err != nil {
		return r, err
	}
	if err := json.Unmarshal(r.stdout, &r.Plan); err != nil {
		c.faults = append(c.faults, fmt.Sprintf("%s (no result: %s)", goal.Name, r.stderr))
	} else if err := goal.Check(&r.Plan); err != nil {
		c.faults = append(c.faults, err.Error())
	}
	fmt.Fprintf(c.log, "%v, threads %d: %v\n", goal, threads, r)
	return r, nil
}

func (c *comparison) planner(ctx context.Context, limit time.Duration) error {
	each := table{{"case", "gap asked", "status", "profit", "bound", "gap, time and peak memory", "nodes", "pivots"}}
	for _, goal := range cases.Goals() {
		if !c.selected(goal.Name) {
			continue
		}
		r, err := c.plan(ctx, goal, limit, plannerThreads)
		if err != nil {
			return err
		}
		profit, bound := "", ""
		if r.Operator != nil {
			profit, bound = fmt.Sprintf("%.0f", r.Operator.Profit), fmt.Sprintf("%.0f", r.Operator.ProfitBound)
		}
		each.add(goal.Case(), goal.Percent(), string(r.Status), profit, bound, r.String(), strconv.Itoa(r.Nodes), strconv.Itoa(r.Pivots))
		wanted, inTime := goal.Percent()+" within the default time limit", true
		if goal.Time > 0 {
			wanted, inTime = fmt.Sprintf("%s in about %v", goal.Percent(), goal.Time), r.seconds <= about*goal.Time.Seconds()
		}
		if goal.MemoryMB > 0 {
			wanted += fmt.Sprintf(", under %.0f MB", goal.MemoryMB)
		}
		c.target(goal.Case(), wanted, r.proven() && inTime && (goal.MemoryMB == 0 || r.peakMB < goal.MemoryMB), "%v", r)
	}
	c.heading("Planner", "Whole process, %d threads, limit %v.", plannerThreads, limit)
	fmt.Fprintln(c.out, each)
	return c.fleets(ctx, limit)
}

// fleets runs the ordinary cases. Each run ends at its target's time, if that is before the limit.
func (c *comparison) fleets(ctx context.Context, limit time.Duration) error {
	rows := table{{"cases", "gap asked", "proven", "median, s", "most, s", "most, MB", "seconds of each"}}
	if !c.selected("fleet") {
		return nil
	}
	for _, fleet := range cases.Fleets() {
		var seconds []float64
		var each []string
		proven, mostMB, first := 0, 0.0, fleet.Goals[0]
		for _, goal := range fleet.Goals {
			r, err := c.plan(ctx, goal, min(limit, goal.Time), plannerThreads)
			if err != nil {
				return err
			}
			if r.proven() {
				proven++
			}
			seconds, each, mostMB = append(seconds, r.seconds), append(each, figure(r.seconds)), max(mostMB, r.peakMB)
		}
		slices.Sort(seconds)
		n := len(seconds)
		median, count := (seconds[(n-1)/2]+seconds[n/2])/2, fmt.Sprintf("%d of %d", proven, n)
		rows.add(fleet.Name, first.Percent(), count, figure(median), figure(seconds[n-1]), fmt.Sprintf("%.0f", mostMB), strings.Join(each, ", "))
		wanted := fmt.Sprintf("%s within %v for %d of %d", first.Percent(), first.Time, fleet.Least, n)
		c.target(fleet.Name, wanted, proven >= fleet.Least, "%s, in at most %s s", count, figure(seconds[n-1]))
		if fleet.Median > 0 {
			c.target(fleet.Name, fmt.Sprint("a median of about ", fleet.Median), median <= about*fleet.Median.Seconds(), "%s s", figure(median))
		}
	}
	fmt.Fprintln(c.out, rows)
	return nil
}

// studies times the commands that loop over the planner, and the reading of a large series.
func (c *comparison) studies(ctx context.Context, limit time.Duration) error {
	year, err := cases.WriteMeterYear(c.scratch, 30)
	if err != nil {
		return err
	}
	for _, s := range []struct {
		name, work string
		goal       time.Duration
		args       []string
	}{
		{"cluster", "a synthetic year of 15-minute data for 30 microgrids: read, clean, cluster", 3 * time.Second,
			[]string{year, "-o", filepath.Join(c.scratch, "days.csv")}},
		{"replay", "replay of Boulder's year", 30 * time.Second, []string{filepath.Join(c.shared, "cases", "boulder", "case.yaml"), "--threads", "2"}},
		{"montecarlo", "1,000 scenarios of three-parks/hybrid", 2 * time.Minute,
			[]string{filepath.Join("examples", "three-parks", "hybrid.yaml"), "--scenarios", "1000", "--seed", "1", "--threads", "2"}},
	} {
		if !c.selected(s.name) {
			continue
		}
		forgetPeak()
		p, err := execute(ctx, limit, c.hess, append([]string{s.name}, s.args...)...)
		switch wanted := fmt.Sprint("about ", s.goal); {
		case err != nil:
			return err
		case p.killed:
			c.target(s.work, wanted, false, "not finished in %v", limit)
		case p.failed:
			c.faults = append(c.faults, fmt.Sprintf("%s (%s)", s.name, p.stderr))
		default:
			c.target(s.work, wanted, p.seconds <= about*s.goal.Seconds(), "%s s, %.0f MB", figure(p.seconds), p.peakMB)
		}
		fmt.Fprintf(c.log, "%s: %s s\n", s.name, figure(p.seconds))
	}
	return nil
}
