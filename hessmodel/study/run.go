package study

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"errors"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/hess-solver/hess/hessmodel"
	"github.com/hess-solver/hess/internal/release"
)

// run is what the solves of one study share.
type run struct {
	Settings
	started time.Time
	cache   *hessmodel.Cache
	mutex   sync.Mutex // orders the calls of Progress
}

// start checks a study's input, and returns its run and the header of its result.
func start(kind Kind, c *hessmodel.Case, s Settings, defaultGap float64) (*run, Header, error) {
	if err := s.validate(); err != nil {
		return nil, Header{}, err
	}
	if err := c.Validate(); err != nil {
		return nil, Header{}, err
	}
	r := &run{Settings: s.withDefaults(defaultGap), started: time.Now(), cache: new(hessmodel.Cache)}
	h := Header{
		Schema: hessmodel.Schema, Kind: kind, Name: c.Name, Currency: c.Currency, Status: Complete,
		Version: release.Version(), Gap: r.Gap, Keys: c.Keys(), Reading: c.Reading, Warnings: []string{},
	}
	for _, day := range c.Days {
		h.YearDays += day.Weight
	}
	if s.Shard != (Shard{}) {
		h.Shard = &s.Shard
	}
	return r, h, errors.Join(addToFingerprint(&h, r.Method), addToFingerprint(&h, content(c)))
}

// content returns c without what only says where it came from, which may differ between machines.
func content(c *hessmodel.Case) hessmodel.Case {
	bare := *c
	bare.Reading, bare.Warnings = nil, nil
	return bare
}

func addToFingerprint[T any](h *Header, input T) error {
	hash := sha256.New()
	hash.Write([]byte(h.Fingerprint))
	err := json.NewEncoder(hash).Encode(input)
	h.Fingerprint = hex.EncodeToString(hash.Sum(nil))
	return err
}

// finish closes the header of a run that ended with err, and returns the error that goes with the result.
func (r *run) finish(ctx context.Context, h *Header, err error) error {
	h.Seconds = time.Since(r.started).Seconds()
	switch {
	case err == nil:
	case ctx.Err() != nil && (errors.Is(err, ctx.Err()) || errors.Is(err, hessmodel.ErrNoPlan)):
		h.Status = Interrupted
		return nil
	case errors.Is(err, hessmodel.ErrInfeasible):
		h.Status = Infeasible
	case errors.Is(err, hessmodel.ErrNoPlan):
		h.Status = TimeLimit
	}
	return err
}

// noPlan reports whether err is an answer about the case, and not a failure.
func noPlan(err error) bool {
	return errors.Is(err, hessmodel.ErrInfeasible) || errors.Is(err, hessmodel.ErrNoPlan)
}

// solver returns the settings for one solve. The planner's path, and so its plan within the gap, depends on
// its threads. So each solve gets one, and a study runs many solves at once.
func (r *run) solver() hessmodel.Settings {
	return hessmodel.Settings{Method: r.Method, Gap: r.Gap, TimeLimit: r.TimeLimit, Threads: 1, Cache: r.cache}
}

// plan sizes the station for c, and reports on the search.
func (r *run) plan(ctx context.Context, c *hessmodel.Case, s hessmodel.Settings) (*hessmodel.Plan, error) {
	if r.Progress != nil {
		s.Progress = func(search hessmodel.Progress) {
			r.report(Progress{Stage: Planning, Service: c.Service, Search: search})
		}
	}
	return hessmodel.Solve(ctx, c, s)
}

func (r *run) report(p Progress) {
	if r.Progress != nil {
		r.mutex.Lock()
		defer r.mutex.Unlock()
		r.Progress(p)
	}
}

// each solves the shard's share of count items in parallel, and returns those that were done, in order.
// Only as many are under way as there are threads.
func each[T any](ctx context.Context, r *run, count int, solve func(context.Context, int) (*T, error)) ([]T, error) {
	items := r.Shard.items(count)
	results := make([]*T, len(items))
	var counting sync.Mutex
	done := 0
	r.report(Progress{Stage: Running, Total: len(items)})
	err := inParallel(ctx, r.Threads, len(items), func(ctx context.Context, k int) (err error) {
		if results[k], err = solve(ctx, items[k]); err != nil {
			return err
		}
		counting.Lock()
		defer counting.Unlock()
		done++
		r.report(Progress{Stage: Running, Done: done, Total: len(items)})
		return nil
	})
	kept := make([]T, 0, done)
	for _, result := range results {
		if result != nil {
			kept = append(kept, *result)
		}
	}
	return kept, err
}

// inParallel calls do for 0 to count−1. It returns nil only if every call was made and succeeded.
func inParallel(ctx context.Context, threads, count int, do func(context.Context, int) error) error {
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(threads)
	for i := range count {
		if err := ctx.Err(); err != nil {
			return cmp.Or(group.Wait(), err)
		}
		group.Go(func() error { return do(ctx, i) })
	}
	return group.Wait()
}

// withService returns a copy of c, sharing its data, that offers another service.
func withService(c *hessmodel.Case, service hessmodel.Service) *hessmodel.Case {
	other := *c
	other.Service, other.Calendar = service, nil
	return &other
}

// gatherWarnings lists the plans' warnings, each once. One that only some plans have starts with their labels.
func gatherWarnings(plans []*hessmodel.Plan, label func(int) string) []string {
	warnings := []string{}
	labels := map[string][]string{}
	speakers := 0
	for i, plan := range plans {
		if plan == nil || plan.Operator == nil && len(plan.Warnings) == 0 {
			continue
		}
		speakers++
		for _, warning := range plan.Warnings {
			if labels[warning] == nil {
				warnings = append(warnings, warning)
			}
			labels[warning] = append(labels[warning], label(i))
		}
	}
	for i, warning := range warnings {
		if len(labels[warning]) < speakers {
			warnings[i] = strings.Join(slices.Compact(labels[warning]), ", ") + ": " + warning
		}
	}
	return warnings
}
