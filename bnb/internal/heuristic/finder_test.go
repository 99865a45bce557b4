package heuristic

import (
	"context"
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/hess-solver/hess/bnb/internal/domain"
	"github.com/hess-solver/hess/internal/judge"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// host counts the points offered that are not feasible.
type host struct {
	p      *milp.Problem
	lp     *simplex.Solver
	box    *domain.Domain
	best   []float64
	faults int

	solves, completions int
	unlimited           bool // a completion may take any number of pivots
}

func (h *host) LP() *simplex.Solver { return h.lp }

func (*host) UnitGains(int) (down, up float64) { return 1, 2 }

func (*host) Limit() float64 { return math.Inf(1) }

func (h *host) Solve(ctx context.Context, limit float64, pivots int) milp.Status {
	h.solves++
	h.box.Flush(h.lp)
	h.lp.SetIterationLimit(pivots)
	h.lp.SetCutoff(limit)
	status, _ := h.lp.Solve(ctx)
	return status
}

func (h *host) Complete(ctx context.Context, _ []float64, pivots int) bool {
	if h.completions++; h.unlimited {
		pivots = 0
	}
	return h.Solve(ctx, math.Inf(1), pivots) == milp.Optimal && h.Offer(h.lp.X())
}

// solved returns a Finder for p, and its host with the relaxation solved. It reports whether there is a fractional optimum.
func solved(t *testing.T, p *milp.Problem, seed uint64) (*Finder, *host, bool) {
	t.Helper()
	lp, err := simplex.New(p, simplex.Settings{})
	if err != nil {
		t.Fatal(err)
	}
	byRow := p.A.Transposed()
	h := &host{p: p, lp: lp, box: domain.For(p, byRow)}
	f := New(p, byRow, h.box, h, seed)
	return f, h, h.box.Propagate() && h.Solve(t.Context(), math.Inf(1), 0) == milp.Optimal && len(f.Fractional(lp.X())) > 0
}

func (h *host) Offer(x []float64) bool {
	if milp.Verify(h.p, x, 0) != nil {
		h.faults++
		return false
	}
	h.best = slices.Clone(x)
	return true
}

// eachFractional calls try on sample problems whose relaxations have been solved to a fractional optimum,
// and returns the share on which it succeeded.
func eachFractional(t *testing.T, try func(*Finder, *host) bool) float64 {
	t.Helper()
	tried, succeeded := 0, 0
	for seed := range uint64(200) {
		f, h, fractional := solved(t, judge.Small(seed), seed)
		if !fractional {
			continue
		}
		mark := h.box.Mark()
		if tried++; try(f, h) {
			succeeded++
		}
		if h.faults > 0 || h.box.Mark() != mark {
			t.Fatalf("seed %d: %d infeasible points, and %d changes left in the box", seed, h.faults, h.box.Mark()-mark)
		}
	}
	return float64(succeeded) / float64(tried)
}

func TestHeuristicsFindFeasiblePoints(t *testing.T) {
	ctx := t.Context()
	heuristics := map[string]func(*Finder, *host) bool{
		"safe rounding": func(f *Finder, h *host) bool {
			return f.RoundSafely(h.lp.X(), f.Fractional(h.lp.X()), h.lp.Objective(), math.Inf(1))
		},
		"rounding": func(f *Finder, h *host) bool { return f.Round(ctx, h.lp.X(), 0.5, 100) },
		"pump":     func(f *Finder, _ *host) bool { return f.Pump(ctx, 1000) },
	}
	for rule := range Rules {
		heuristics[fmt.Sprint("dive ", rule)] = func(f *Finder, h *host) bool { return f.Dive(ctx, rule, h.p.ColUpper, Budget{1000, 1e9}) }
	}
	for name, try := range heuristics {
		if share := eachFractional(t, try); share < 0.5 {
			t.Errorf("%s succeeded on only %.0f%%", name, 100*share)
		}
	}
}

func TestNeighbourhoodsAreSmallerAndHoldTheBestPoint(t *testing.T) {
	for order := range Orders {
		share := eachFractional(t, func(f *Finder, h *host) bool {
			n := Neighbourhood{Order: order, Share: 0.6, X: slices.Clone(h.lp.X()), ReducedCosts: slices.Clone(h.lp.ReducedCosts())}
			if !f.Pump(t.Context(), 1000) {
				return false
			}
			for _, v := range h.best {
				n.Best = append(n.Best, math.Round(v))
			}
			part := f.Restrict(n)
			if part != nil && milp.Verify(part, h.best, 0) != nil {
				t.Errorf("order %d left out %v", order, h.best)
			}
			return part != nil && (!slices.Equal(part.ColLower, h.box.Lower) || !slices.Equal(part.ColUpper, h.box.Upper))
		})
		if share < 0.7 {
			t.Errorf("order %d gave a neighbourhood on only %.0f%%", order, 100*share)
		}
	}
}

func TestRoundingFromTheUpperBoundsSwitchesAllOn(t *testing.T) {
	var b milp.Builder
	first, second, far := b.Binary(""), b.Binary(""), b.Integer("", 0, 1e6)
	b.AtLeast("", 0.5, first.Times(1), second.Times(1), far.Times(0.1))
	b.Minimize(first.Times(1), second.Times(2), far.Times(1))
	p, err := b.Problem()
	if err != nil {
		t.Fatal(err)
	}
	f, h, _ := solved(t, p, 1)
	if !f.Round(t.Context(), f.AtBounds(h.lp.X(), h.box.Upper), 0.5, 100) || !slices.Equal(h.best, []float64{1, 1, 0}) {
		t.Errorf("got %v, want both binaries on and the wide integer left alone", h.best)
	}
}
