package main

import (
	"context"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"

	"github.com/hess-solver/hess/internal/formats"
	"github.com/hess-solver/hess/internal/problemset"
)

// peer is another solver's command line, and how it states a proven optimum.
type peer struct {
	title, program, source string
	version                []string
	args                   func(j job, path string) []string
	optimum                *regexp.Regexp
	objective, bound       *regexp.Regexp // at the end of a search; nil if they are not read
	// rewritten peers get the model as Hess writes it: GLPK reads an objective's constant with the opposite sign,
	// and HiGHS no gzip. They run in the scratch folder, where they may leave a log.
	rewritten bool
}

func peers() map[string]peer {
	seconds := func(j job) string { return fmt.Sprint(math.Ceil(j.limit.Seconds())) }
	return map[string]peer{
		"highs": highs("choose"),
		"scip": {
			title: "SCIP", program: "scip", source: "conda-forge's scip", version: []string{"--version"},
			args: func(j job, path string) []string {
				return []string{"-c", fmt.Sprintf("set limits time %v set limits gap %v read %q optimize quit", j.limit.Seconds(), j.gap, path)}
			},
			optimum:   regexp.MustCompile(`(?s)SCIP Status +: [^\n]*\[(?:optimal solution found|gap limit reached)\].*Primal Bound +: (\S+)`),
			objective: regexp.MustCompile(`(?m)^Primal Bound +: (\S+)`), bound: regexp.MustCompile(`(?m)^Dual Bound +: (\S+)`),
		},
		"clp": {
			title: "CLP", program: "clp", source: "Debian's coinor-clp", version: []string{"-quit"},
			args:    func(j job, path string) []string { return []string{path, "-seconds", seconds(j), "-dualsimplex"} },
			optimum: regexp.MustCompile(`(?m)^Optimal objective (\S+)`),
		},
		"cbc": {
			title: "CBC", program: "cbc", source: "Debian's coinor-cbc", version: []string{"-quit"},
			args: func(j job, path string) []string {
				return []string{path, "-timeMode", "elapsed", "-seconds", seconds(j), "-ratioGap", fmt.Sprint(j.gap), "-solve"}
			},
			optimum: regexp.MustCompile(`Result - Optimal solution found.*\s+Objective value: +(\S+)`),
		},
		"glpk": {
			title: "GLPK", program: "glpsol", source: "Debian's glpk-utils", version: []string{"--version"}, rewritten: true,
			args: func(j job, path string) []string {
				return []string{"--freemps", path, "--tmlim", seconds(j), "--mipgap", fmt.Sprint(j.gap)}
			},
			optimum: regexp.MustCompile(`(?:obj|mip) = +(\S+).*\n(?:OPTIMAL LP SOLUTION FOUND\nTime|INTEGER OPTIMAL|RELATIVE MIP GAP)`),
		},
	}
}

// highs is HiGHS with one of its methods for LPs. Its command line takes no gap, so it proves defaultGap.
func highs(method string) peer {
	return peer{
		title: "HiGHS", program: "highs", source: "conda-forge's highs", version: []string{"--version"}, rewritten: true,
		args: func(j job, path string) []string {
			return []string{path, "--solver", method, "--threads", "1", "--time_limit", fmt.Sprint(j.limit.Seconds())}
		},
		optimum:   regexp.MustCompile(`(?s)(?:Model status +:|\n  Status) +Optimal\n.*(?:Objective value +:|Primal bound) +(\S+)`),
		objective: regexp.MustCompile(`(?m)^  Primal bound +(\S+)`), bound: regexp.MustCompile(`(?m)^  Dual bound +(\S+)`),
	}
}

func (c *comparison) solveWithPeer(ctx context.Context, p peer, j job) (outcome, error) {
	path, dir := j.Path, ""
	if p.rewritten {
		path, dir = filepath.Join(c.scratch, j.Name+".mps"), c.scratch
		if err := rewrite(j.Instance, path); err != nil {
			return outcome{}, err
		}
	}
	result, err := executeIn(ctx, dir, j.limit+grace, p.program, p.args(j, path)...)
	return p.outcome(j, result), err
}

func (p peer) outcome(j job, result process) outcome {
	o := j.judge(result, findNumber(p.optimum, result.stdout))
	if p.objective != nil && p.objective.Match(result.stdout) {
		o.ending = &ending{findNumber(p.objective, result.stdout), findNumber(p.bound, result.stdout)}
	}
	return o
}

// findNumber returns the finite number that the pattern's group matches, or NaN.
func findNumber(pattern *regexp.Regexp, text []byte) float64 {
	const infinite = 1e20 // as SCIP writes it
	if match := pattern.FindSubmatch(text); match != nil {
		if v, err := strconv.ParseFloat(string(match[1]), 64); err == nil && math.Abs(v) < infinite {
			return v
		}
	}
	return math.NaN()
}

func rewrite(in problemset.Instance, path string) error {
	if _, err := os.Stat(path); err == nil { // files are written whole, so it is complete
		return nil
	}
	p, err := in.Load()
	if err != nil {
		return err
	}
	return formats.WriteFile(path, p)
}
