package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"regexp"
	"runtime"
	"strconv"
	"strings"
)

// table is a header and its rows.
type table [][]string

func (t *table) add(cells ...string) { *t = append(*t, cells) }

func (t table) String() string {
	var b strings.Builder
	for k, row := range t {
		fmt.Fprintf(&b, "| %s |\n", strings.Join(row, " | "))
		if k == 0 {
			fmt.Fprintf(&b, "|%s\n", strings.Repeat(" --- |", len(row)))
		}
	}
	return b.String()
}

// figure gives a positive number to three digits, with no exponent.
func figure(v float64) string {
	const mostDecimals = 4
	return strconv.FormatFloat(v, 'f', int(min(max(2-math.Floor(math.Log10(v)), 0), mostDecimals)), 64)
}

func (c *comparison) heading(title, format string, args ...any) {
	fmt.Fprintf(c.out, "### %s\n\n%s\n\n", title, fmt.Sprintf(format, args...))
}

// target is one row of the closing table.
type target struct {
	work, wanted, measured string
	met                    bool
}

func (c *comparison) target(work, wanted string, met bool, format string, args ...any) {
	c.targets = append(c.targets, target{work, wanted, fmt.Sprintf(format, args...), met})
}

func (c *comparison) printTargets() {
	rows := table{{"work", "target", "measured", "met"}}
	for _, t := range c.targets {
		rows.add(t.work, t.wanted, t.measured, map[bool]string{true: "yes", false: "**no**"}[t.met])
	}
	scope := ""
	if len(c.only) > 0 {
		scope = " Only these were run: " + strings.Join(c.only, ", ") + "."
	}
	c.heading("Targets", "A time of \"about\" so much is met up to %v times that.%s", about, scope)
	fmt.Fprint(c.out, rows)
}

func (c *comparison) printMachine(ctx context.Context) {
	processor := runtime.GOARCH
	info, _ := os.ReadFile("/proc/cpuinfo") // only Linux has it
	if match := regexp.MustCompile(`model name\s*: (.*\S)`).FindSubmatch(info); match != nil {
		processor = string(match[1])
	}
	versions := []string{runtime.Version()}
	for _, name := range c.peers {
		p := peers()[name]
		result, _ := execute(ctx, grace, p.program, p.version...) // a missing version is no reason to stop
		versions = append(versions, fmt.Sprintf("%s %s", p.title, regexp.MustCompile(`\d+(\.\d+)+`).Find(result.stdout)))
	}
	c.heading("Machine", "%s, %d cores, %s/%s. %s.", processor, runtime.NumCPU(), runtime.GOOS, runtime.GOARCH, strings.Join(versions, ", "))
}
