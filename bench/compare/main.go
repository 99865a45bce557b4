// Compare runs Hess beside CLP, CBC, GLPK, HiGHS, SCIP and gonum, checks every answer, and prints the results and
// the project's speed targets as Markdown. Run it from the top of the module, on a quiet machine:
//
//	go run ./bench/compare -parts netlib,quick
//
// It exits with 1 if Hess gives a wrong answer. A missed target is reported, and is no failure.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// part is one group of measurements.
type part struct {
	name  string
	limit time.Duration // for each run
	run   func(c *comparison, ctx context.Context, limit time.Duration) error
}

func allParts() []part {
	return []part{
		{"netlib", time.Minute, (*comparison).netlib},
		{"gonum", time.Minute, (*comparison).gonum},
		{"large", 200 * time.Second, (*comparison).large},
		{"years", 200 * time.Second, (*comparison).twoYears},
		{"relaxations", time.Minute, (*comparison).relaxations},
		{"quick", time.Minute, (*comparison).quick},
		{"hard", 2 * time.Minute, (*comparison).hard},
		{"energy", time.Minute, (*comparison).energy},
		{"modern", 30 * time.Second, (*comparison).modern},
		{"planner", 2 * time.Minute, (*comparison).planner},
		{"threads", time.Minute, (*comparison).twoThreads},
		{"studies", 5 * time.Minute, (*comparison).studies},
	}
}

type options struct {
	parts         []part
	peers, only   []string
	shared, hess  string
	jobs, threads int
	gap           float64
}

// comparison is one run of the command.
type comparison struct {
	options
	out, log io.Writer
	scratch  string

	targets []target
	faults  []string           // Hess's wrong answers
	trees   map[string]outcome // Hess's MIPLIB runs so far, by name
}

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "compare:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, out, log io.Writer) error {
	if len(args) == 3 && args[0] == childCommand {
		return runChild(ctx, args[1], args[2], out)
	}
	o, err := parseOptions(args, log)
	if err != nil {
		return err
	}
	c := &comparison{options: o, out: out, log: log, trees: map[string]outcome{}}
	if c.scratch, err = os.MkdirTemp("", "hess-compare"); err != nil {
		return err
	}
	defer func() { _ = os.RemoveAll(c.scratch) }()
	if err := c.prepare(ctx); err != nil {
		return err
	}
	c.printMachine(ctx)
	for _, p := range c.parts {
		if err = p.run(c, ctx, p.limit); err != nil {
			break
		}
	}
	c.printTargets()
	if len(c.faults) > 0 {
		err = errors.Join(err, fmt.Errorf("wrong answers or failures from Hess: %s", strings.Join(c.faults, "; ")))
	}
	return err
}

func parseOptions(args []string, log io.Writer) (o options, err error) {
	var defaults []string
	for _, p := range allParts() {
		defaults = append(defaults, p.name)
	}
	flags := flag.NewFlagSet("compare", flag.ContinueOnError)
	flags.SetOutput(log)
	parts := flags.String("parts", strings.Join(defaults, ","), "the parts to run, each with an optional time limit for its runs, as in hard=30s")
	peers := flags.String("peers", "clp,cbc,glpk,highs,scip", "the solvers to run beside Hess")
	only := flags.String("only", "", "run only these problems and cases, as in afiro,p0033,three-parks/hybrid")
	flags.StringVar(&o.shared, "shared", "../shared", "the folder that holds solver/optima.tsv and cases/boulder")
	flags.StringVar(&o.hess, "hess", "", "the hess program to measure (default: build ./cmd/hess)")
	flags.IntVar(&o.jobs, "jobs", 1, "how many one-thread runs go at once")
	flags.IntVar(&o.threads, "threads", 1, "Hess's threads on MIPLIB 3; the peers always have one")
	flags.Float64Var(&o.gap, "gap", 1e-6, "the relative gap that every solver must prove on MIPLIB 3")
	if err := flags.Parse(args); err != nil {
		return o, err
	}
	if flags.NArg() > 0 || o.jobs < 1 || o.threads < 1 {
		return o, errors.New("only flags are taken, and -jobs and -threads are at least 1")
	}
	o.peers, o.only = splitList(*peers), splitList(*only)
	for _, item := range splitList(*parts) {
		name, limit, limited := strings.Cut(item, "=")
		k := slices.Index(defaults, name)
		if k < 0 {
			return o, fmt.Errorf("-parts: %q is not one of %v", name, defaults)
		}
		p := allParts()[k]
		if limited {
			if p.limit, err = time.ParseDuration(limit); err != nil || p.limit <= 0 {
				return o, fmt.Errorf("-parts: %q is not a time such as 30s", limit)
			}
		}
		o.parts = append(o.parts, p)
	}
	return o, nil
}

func splitList(list string) []string {
	return strings.FieldsFunc(list, func(r rune) bool { return r == ',' })
}

// selected reports whether -only lets the problem or case run.
func (c *comparison) selected(name string) bool {
	return len(c.only) == 0 || slices.Contains(c.only, name)
}

// prepare finds the peers and builds Hess.
func (c *comparison) prepare(ctx context.Context) error {
	for _, name := range c.peers {
		p, known := peers()[name]
		if !known {
			return fmt.Errorf("-peers: %q is not clp, cbc, glpk, highs or scip", name)
		}
		if _, err := exec.LookPath(p.program); err != nil {
			return fmt.Errorf("install %s, or leave %s out of -peers: %w", p.source, name, err)
		}
	}
	if c.hess != "" {
		return nil
	}
	c.hess = filepath.Join(c.scratch, "hess")
	build := exec.CommandContext(ctx, "go", "build", "-o", c.hess, "./cmd/hess")
	build.Env, build.Stderr = append(os.Environ(), "CGO_ENABLED=0"), c.log
	return build.Run()
}
