// Package problemset lists and loads the test problems that a folder's optima.tsv or answers.tsv describes.
package problemset

import (
	"cmp"
	"fmt"
	"math"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/hess-solver/hess/internal/formats"
	"github.com/hess-solver/hess/milp"
)

// Tolerance is the relative difference within which an objective counts as the listed one.
const Tolerance = 1e-6

// Instance is one test problem and its known answer.
type Instance struct {
	Name    string // "afiro"
	Set     string // "netlib", "miplib3" or "conventions"
	Tier    string // "quick" or "hard"
	Path    string
	Status  milp.Status // Optimal, Infeasible or Unbounded
	Optimum float64     // constant included; NaN unless Status is Optimal and the value is known
	// Lower and Upper enclose the optimum. Both are Optimum where that is known.
	Lower, Upper float64
}

// List returns the instances of dir/optima.tsv that are in the set and the tier. An empty string selects all.
func List(dir, set, tier string) ([]Instance, error) {
	list, err := read(dir, "optima.tsv")
	if err != nil {
		return nil, err
	}
	list = slices.DeleteFunc(list, func(in Instance) bool { return set != "" && in.Set != set || tier != "" && in.Tier != tier })
	if len(list) == 0 {
		return nil, fmt.Errorf("%s lists no problem of set %q and tier %q", filepath.Join(dir, "optima.tsv"), set, tier)
	}
	return list, nil
}

// Answers returns the instances of dir/answers.tsv.
func Answers(dir string) ([]Instance, error) { return read(dir, "answers.tsv") }

// read parses an index. Its header names the columns: file, either optimum or lower and upper, and perhaps tier.
func read(dir, name string) (list []Instance, err error) {
	index := filepath.Join(dir, name)
	text, err := os.ReadFile(index)
	if err != nil {
		return nil, err
	}
	lines := strings.Split(strings.TrimSpace(string(text)), "\n")
	for k, line := range lines[1:] {
		in, err := parseLine(dir, strings.Fields(lines[0]), strings.Fields(line))
		if err != nil {
			return nil, fmt.Errorf("%s:%d: %w", index, k+2, err)
		}
		list = append(list, in)
	}
	return list, nil
}

func parseLine(dir string, header, fields []string) (Instance, error) {
	if len(fields) != len(header) {
		return Instance{}, fmt.Errorf("want the columns %v, got %v", header, fields)
	}
	field := func(column string) string {
		if k := slices.Index(header, column); k >= 0 {
			return fields[k]
		}
		return ""
	}
	file, optimum, nan := field("file"), field("optimum"), math.NaN()
	name, _, _ := strings.Cut(path.Base(file), ".")
	in := Instance{Name: name, Set: path.Dir(file), Tier: field("tier"), Path: filepath.Join(dir, file), Optimum: nan, Lower: nan, Upper: nan}
	switch optimum {
	case "infeasible":
		in.Status = milp.Infeasible
	case "unbounded":
		in.Status = milp.Unbounded
	default:
		lower, err1 := strconv.ParseFloat(cmp.Or(optimum, field("lower")), 64)
		upper, err2 := strconv.ParseFloat(cmp.Or(optimum, field("upper")), 64)
		if in.Status, in.Lower, in.Upper = milp.Optimal, lower, upper; lower == upper {
			in.Optimum = lower
		}
		return in, cmp.Or(err1, err2)
	}
	return in, nil
}

// Load reads the instance's file.
func (in Instance) Load() (*milp.Problem, error) {
	p, _, err := formats.ReadFile(in.Path)
	return p, err
}

// Matches reports whether objective is the optimum, to Tolerance.
func (in Instance) Matches(objective float64) bool {
	return math.Abs(objective-in.Optimum) <= in.Slack()
}

// Slack is Tolerance in the objective's units.
func (in Instance) Slack() float64 { return slack(in.Optimum) }

func slack(objective float64) float64 { return Tolerance * max(1, math.Abs(objective)) }

// Below reports whether the value is less than the optimum can be, by more than Tolerance.
func (in Instance) Below(value float64) bool { return value < in.Lower-slack(in.Lower) }

// Above reports whether the value is more than the optimum can be, by more than Tolerance.
func (in Instance) Above(value float64) bool { return value > in.Upper+slack(in.Upper) }
