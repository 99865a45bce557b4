package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"
)

// twoYears measures how the time and the memory of each whole-year LP grow when the case has a second year.
func (c *comparison) twoYears(ctx context.Context, limit time.Duration) error {
	const most = 2.5
	rows := table{{"problem", "one year, s", "two years, s", "one year, MB", "two years, MB"}}
	for _, name := range []string{"boulder-year", "boulder-usd"} {
		if !c.selected(name) {
			continue
		}
		longer, err := c.writeTwoYears(name)
		if err != nil {
			return err
		}
		var runs [2]largeLP
		for k, from := range []string{c.jointCase(name), longer} {
			path := filepath.Join(c.scratch, fmt.Sprintf("%s-%d.mps", name, k+1))
			if err := c.writeJoint(ctx, from, path); err != nil {
				return err
			}
			if runs[k], err = c.solveLarge(ctx, path, limit); err != nil {
				return err
			}
		}
		one, two := runs[0], runs[1]
		rows.add(name, figure(one.seconds), figure(two.seconds), fmt.Sprintf("%.0f", one.peakMB), fmt.Sprintf("%.0f", two.peakMB))
		met := two.seconds < limit.Seconds() && two.seconds <= most*one.seconds && two.peakMB <= most*one.peakMB
		c.target(name+", two years against one", "at most 2.5 times the time and the memory", met,
			"%.2f and %.2f times", two.seconds/one.seconds, two.peakMB/one.peakMB)
	}
	if len(rows) > 1 {
		c.heading("Two years against one", "Whole process, with crossover, limit %v, on one thread. The second year is synthetic.", limit)
		fmt.Fprintln(c.out, rows)
	}
	return nil
}

// writeTwoYears writes a copy of a case on Boulder's year that has a second year, and returns its path.
func (c *comparison) writeTwoYears(name string) (string, error) {
	settings, err1 := os.ReadFile(c.jointCase(name))
	year, err2 := os.ReadFile(filepath.Join(c.shared, "cases", "boulder", "year.csv"))
	if err := cmp.Or(err1, err2); err != nil {
		return "", err
	}
	both, err := withSecondYear(string(year))
	if err != nil {
		return "", err
	}
	path := filepath.Join(c.scratch, name+"-2.yaml")
	settings = regexp.MustCompile(`(?m)^profiles:.*`).ReplaceAll(settings, []byte("profiles: two-years.csv"))
	return path, errors.Join(os.WriteFile(path, settings, 0o666), os.WriteFile(filepath.Join(c.scratch, "two-years.csv"), both, 0o666))
}

// withSecondYear repeats a table of hourly series a year later. Each value changes by up to 6%, so that the
// LP does not have two equal halves.
func withSecondYear(year string) ([]byte, error) {
	const layout, noise = "2006-01-02 15:04", 0.06
	lines := strings.Split(strings.TrimSpace(year), "\n")
	both := []byte(strings.Join(lines, "\n"))
	random := rand.New(rand.NewPCG(1, 1))
	for _, line := range lines[1:] {
		cells := strings.Split(strings.TrimSpace(line), ",")
		hour, err := time.Parse(layout, cells[0])
		if err != nil {
			return nil, err
		}
		both = hour.AddDate(1, 0, 0).AppendFormat(append(both, '\n'), layout)
		for _, cell := range cells[1:] {
			v, err := strconv.ParseFloat(cell, 64)
			if err != nil {
				return nil, err
			}
			both = strconv.AppendFloat(append(both, ','), v*(1+noise*(2*random.Float64()-1)), 'f', 1, 64)
		}
	}
	return append(both, '\n'), nil
}
