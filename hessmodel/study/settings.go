package study

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"strconv"
	"strings"
	"time"

	"github.com/hess-solver/hess/hessmodel"
)

// Settings control a study. The zero Settings runs all of it with cells, on all cores and without a
// time limit.
type Settings struct {
	Method hessmodel.Method
	// Gap is the relative gap that each solve proves. 0 means 0.005 for Compare, and otherwise 0.01.
	Gap float64
	// TimeLimit is for each solve, not for the study.
	TimeLimit time.Duration
	Threads   int
	Shard     Shard

	// Progress, if set, is called as the study advances, never concurrently.
	Progress func(Progress)
}

// Stage is a part of a study's work.
type Stage int

// The stages, in their order. Compare has only the first, and RunSweep only the last.
const (
	Planning Stage = iota // sizing a station
	Pricing               // turning its floor on the saving into a price
	Running               // solving points, scenarios or days
)

// Progress is the state of a study.
type Progress struct {
	Stage Stage
	// Service is the station that is being planned or priced, and Search the state of its planning.
	Service hessmodel.Service
	Search  hessmodel.Progress
	// Done and Total count this shard's points, scenarios or days while it is Running.
	Done, Total int
}

func (s Settings) withDefaults(gap float64) Settings {
	s.Method = cmp.Or(s.Method, hessmodel.Cells)
	s.Gap = max(cmp.Or(s.Gap, gap), leastGap)
	s.Threads = cmp.Or(s.Threads, runtime.GOMAXPROCS(0))
	return s
}

func (s Settings) validate() error {
	switch {
	case !(s.Gap >= 0) || math.IsInf(s.Gap, 0):
		return invalid("the gap is %g: it must be a fraction of 0 or more", s.Gap)
	case s.Threads < 0:
		return invalid("the number of threads is %d: it cannot be negative", s.Threads)
	case s.Shard != Shard{} && !s.Shard.valid():
		return invalid("there is no shard %v: shards count from 1", s.Shard)
	}
	return nil
}

// invalid returns the error for bad input.
func invalid(format string, args ...any) error {
	return &hessmodel.InputError{Cause: fmt.Sprintf(format, args...)}
}

// ParseShard reads a shard that is written as I/N.
func ParseShard(text string) (Shard, error) {
	index, count, _ := strings.Cut(text, "/")
	i, badIndex := strconv.Atoi(index)
	n, badCount := strconv.Atoi(count)
	if s := (Shard{i, n}); badIndex == nil && badCount == nil && s.valid() {
		return s, nil
	}
	return Shard{}, invalid("%q is not a shard: give I/N with I from 1 to N, such as 2/8", text)
}

// String returns the shard as I/N.
func (s Shard) String() string { return fmt.Sprintf("%d/%d", s.Index, s.Count) }

func (s Shard) valid() bool { return 1 <= s.Index && s.Index <= s.Count && s.Count <= maxShards }

// items returns the shard's share of count items. They are dealt out in turn, since neighbours tend to
// take equally long.
func (s Shard) items(count int) []int {
	var items []int
	for i := max(s.Index-1, 0); i < count; i += max(s.Count, 1) {
		items = append(items, i)
	}
	return items
}
