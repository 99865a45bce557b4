package main

import (
	"cmp"
	"context"
	"fmt"
	"strconv"
	"time"

	"github.com/hess-solver/hess/bench/internal/cases"
	"github.com/hess-solver/hess/internal/problemset"
)

const (
	largeTree = 10000 // nodes
	// longPlan leaves out the cases that are over before a second thread could help.
	longPlan = 10 * time.Second
)

// twoThreads times each large tree and long plan with one thread and with two, one run at a time.
func (c *comparison) twoThreads(ctx context.Context, limit time.Duration) error {
	each := table{{"problem", "nodes", "one thread, s", "two threads, s", "speed-up"}}
	trees, err := c.treeSpeedUps(ctx, limit, &each)
	if err != nil {
		return err
	}
	plans, err := c.planSpeedUps(ctx, limit, &each)
	if err != nil {
		return err
	}
	c.heading("Two threads against one", "Whole process, limit %v. A problem that one thread does not finish is left out.", limit)
	fmt.Fprintln(c.out, each)
	for _, group := range []struct {
		work   string
		ratios []float64
	}{{"trees of 10,000 nodes or more", trees}, {"the planner", plans}} {
		if len(group.ratios) > 0 {
			mean := shiftedMean(group.ratios, 0)
			c.target("two threads against one, on "+group.work, "at least 1.6 times faster", mean >= 1.6, "%.2f times, over %d", mean, len(group.ratios))
		}
	}
	return nil
}

// treeSpeedUps passes over the problems that an earlier part has shown to be too small or too slow.
func (c *comparison) treeSpeedUps(ctx context.Context, limit time.Duration, each *table) (ratios []float64, err error) {
	problems, err := c.list("miplib3", "")
	if err != nil {
		return nil, err
	}
	suitable := func(o outcome) bool {
		return o.verdict == solved && o.nodes >= largeTree && o.seconds <= limit.Seconds()
	}
	for _, in := range problems {
		if earlier, known := c.trees[in.Name]; known && !suitable(earlier) {
			continue
		}
		one, err := c.solveWithHess(ctx, job{Instance: in, limit: limit, gap: c.gap, threads: 1})
		var two outcome
		if err == nil && suitable(one) {
			two, err = c.solveWithHess(ctx, job{Instance: in, limit: limit, gap: c.gap, threads: 2})
			ratios = append(ratios, one.seconds/two.seconds)
			each.add(in.Name, strconv.Itoa(one.nodes), one.String(), two.String(), figure(one.seconds/two.seconds))
		}
		if err != nil {
			return nil, err
		}
		c.noteFaults([]problemset.Instance{in, in}, []outcome{one, two})
	}
	return ratios, nil
}

func (c *comparison) planSpeedUps(ctx context.Context, limit time.Duration, each *table) (ratios []float64, err error) {
	for _, goal := range cases.Goals() {
		if goal.Time != 0 && goal.Time < longPlan || !c.selected(goal.Name) {
			continue
		}
		one, err1 := c.plan(ctx, goal, limit, 1)
		two, err2 := c.plan(ctx, goal, limit, 2)
		if err := cmp.Or(err1, err2); err != nil {
			return nil, err
		}
		if one.proven() {
			ratios = append(ratios, one.seconds/two.seconds)
			each.add(goal.String(), strconv.Itoa(one.Nodes), figure(one.seconds), figure(two.seconds), figure(one.seconds/two.seconds))
		}
	}
	return ratios, nil
}
