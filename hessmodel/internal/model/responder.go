package model

// The optimistic answer of a bi-level problem, as a lexicographic LP: first the least cost c·x, then the best
// payoff p·x among its minimisers. By complementary slackness, for the reduced costs d of any optimal basis, those
// minimisers are the feasible x with x_j = l_j where d_j > 0, and x_j = u_j where d_j < 0.

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// ErrNoAnswer says that the microgrids cannot balance at the volumes asked for.
var ErrNoAnswer = errors.New("the microgrids cannot balance")

// These hold in the case's Units.
const (
	// The operator's payoff jumps where two of the microgrids' options cost the same, so their LP is
	// solved far more tightly than usual.
	primalTolerance = 1e-9
	dualTolerance   = 1e-10
	// tie is the reduced cost below which an option counts as equally cheap.
	tie = 1e-9
	// acceptance is a reward that settles such a tie in favour of a trade, and leastRefusal the volume below which
	// one is declined only by rounding.
	acceptance   = 100 * tie
	leastRefusal = 1e-6

	// Volumes on the edge of what is feasible may miss it by rounding. They are given a margin that
	// starts at firstMargin and grows by marginGrowth, up to lastMargin.
	firstMargin  = 4e-9
	marginGrowth = 16
	lastMargin   = 1e-4
)

// Volume is a range for one of the leader's two volumes.
type Volume struct{ Lower, Upper float64 }

// Exactly is the range that holds v alone.
func Exactly(v float64) Volume { return Volume{v, v} }

// UpTo is the range between 0 and v, on either side of 0.
func UpTo(v float64) Volume { return Volume{min(v, 0), max(v, 0)} }

// Responder finds the microgrids' answer in two steps: their least cost, and then, among the answers with
// that cost, the best payoff for the operator. It is not safe for concurrent use.
type Responder struct {
	*Follower // in Units
	// Last holds the solution of the last step. Both steps minimise: the second's objective is minus the payoff.
	Last       *simplex.Solver
	restricted bool
}

// NewResponder prepares to answer for f, which must be counted in the case's Units.
func NewResponder(f *Follower) (*Responder, error) {
	solver, err := f.Solver(f.LP.Cost)
	if err != nil {
		return nil, err
	}
	return &Responder{Follower: f, Last: solver}, nil
}

// Solver returns a solver for the follower's constraints under any objective.
func (f *Follower) Solver(cost []float64) (*simplex.Solver, error) {
	lp := *f.LP
	lp.Cost = cost
	return simplex.New(&lp, simplex.Settings{PrimalTolerance: primalTolerance, DualTolerance: dualTolerance, NoScaling: true})
}

// SolveWithin solves with the leader's volumes kept in two ranges, and no margin.
func (f *Follower) SolveWithin(ctx context.Context, s *simplex.Solver, net, intake Volume) error {
	s.SetRowBounds(f.BusRow(), net.Lower, net.Upper)
	s.SetRowBounds(f.ElectrolyserRow(), intake.Lower, intake.Upper)
	status, err := s.Solve(ctx)
	switch {
	case err != nil:
		return err
	case status == milp.Optimal:
		return nil
	case status == milp.Infeasible:
		return ErrNoAnswer
	case ctx.Err() != nil:
		return ctx.Err()
	case status == milp.TimeLimit:
		return context.DeadlineExceeded
	}
	return fmt.Errorf("the microgrids' LP ended %v", status)
}

func (r *Responder) solveNear(ctx context.Context, net, intake Volume) error {
	err := r.SolveWithin(ctx, r.Last, net, intake)
	size := 1 + max(-net.Lower, net.Upper, intake.Upper)/unitsPerPeak
	for margin := firstMargin; margin < lastMargin && errors.Is(err, ErrNoAnswer); margin *= marginGrowth {
		m := margin * size
		err = r.SolveWithin(ctx, r.Last, Volume{net.Lower - m, net.Upper + m}, Volume{intake.Lower - m, intake.Upper + m})
	}
	return err
}

// LeastCost solves the first step.
func (r *Responder) LeastCost(ctx context.Context, net, intake Volume) error {
	if r.restricted {
		for j, cost := range r.LP.Cost {
			r.Last.SetCost(j, cost)
			r.Last.SetColBounds(j, r.LP.ColLower[j], r.LP.ColUpper[j])
		}
		r.restricted = false
	}
	return r.solveNear(ctx, net, intake)
}

// Restrict confines the second step to the cheapest answers, given the reduced costs of any optimal basis
// of the first.
func (r *Responder) Restrict(reducedCosts []float64) {
	for j, d := range reducedCosts {
		lower, upper := r.LP.ColLower[j], r.LP.ColUpper[j]
		if d > tie {
			upper = lower
		} else if d < -tie {
			lower = upper
		}
		r.Last.SetColBounds(j, lower, upper)
		if !r.restricted {
			r.Last.SetCost(j, -r.Payoff[j])
		}
	}
	r.restricted = true
}

// BestPayoff solves the second step. Restrict must come first.
func (r *Responder) BestPayoff(ctx context.Context, net, intake float64) error {
	return r.solveNear(ctx, Exactly(net), Exactly(intake))
}

// Answer returns the microgrids' flows in kW, by column, when the station takes the given kW.
func (f *Follower) Answer(ctx context.Context, u Units, net, intake float64) ([]float64, error) {
	r, err := NewResponder(f.In(u))
	if err != nil {
		return nil, err
	}
	if err := r.LeastCost(ctx, Exactly(net/u.Power), Exactly(intake/u.Power)); err != nil {
		return nil, err
	}
	r.Restrict(slices.Clone(r.Last.ReducedCosts()))
	if err := r.BestPayoff(ctx, net/u.Power, intake/u.Power); err != nil {
		return nil, err
	}
	x := make([]float64, len(f.Payoff))
	for j, v := range r.Last.X() {
		x[j] = max(f.LP.ColLower[j], min(Snap(v)*u.Power, f.LP.ColUpper[j]))
	}
	// A round trip is in the answer only where it is free, so netting it changes no cost.
	f.NetTrades(x)
	return x, nil
}

// NetTrades takes out of a follower's flows what a microgrid buys from the bus and sells to it at once, and what
// it imports and exports at once.
func (f *Follower) NetTrades(x []float64) {
	net := func(in, out int) {
		both := min(x[in], x[out])
		x[in], x[out] = x[in]-both, x[out]-both
	}
	for g := range f.Microgrids() {
		net(Buy.Column(g), Sell.Column(g))
		if export, found := f.Column(Export, g); found {
			net(Grid.Column(g), export)
		}
	}
}

// Refused returns how many of the kW that the station schedules the microgrids would decline if they could.
// They take whatever costs them nothing.
func (f *Follower) Refused(ctx context.Context, u Units, net, intake float64) (float64, error) {
	if net == 0 && intake == 0 {
		return 0, nil
	}
	offered, sign := f.In(u), math.Copysign(1, net)
	for g := range f.Microgrids() {
		offered.LP.Cost[Sell.Column(g)] -= sign * acceptance
		offered.LP.Cost[Buy.Column(g)] += sign * acceptance
		offered.LP.Cost[SellToElectrolyser.Column(g)] -= acceptance
	}
	r, err := NewResponder(offered)
	if err != nil {
		return 0, err
	}
	if err := r.LeastCost(ctx, UpTo(net/u.Power), UpTo(intake/u.Power)); err != nil {
		return 0, err
	}
	taken := r.Last.RowActivity()
	left := (math.Abs(net)+intake)/u.Power - sign*taken[f.BusRow()] - taken[f.ElectrolyserRow()]
	if left < leastRefusal {
		return 0, nil
	}
	return left * u.Power, nil
}

// BatteryReach returns the range of the battery's intake that the microgrids can balance. Its ends are the
// tightest Big-Ms that a period allows.
func (f *Follower) BatteryReach(ctx context.Context) (Volume, error) {
	var ends [2]float64
	for i, sign := range []float64{1, -1} {
		cost := make([]float64, len(f.Payoff))
		for g := range f.Microgrids() {
			cost[Sell.Column(g)], cost[Buy.Column(g)] = sign, -sign
		}
		s, err := f.Solver(cost)
		if err != nil {
			return Volume{}, err
		}
		anything := Volume{Lower: math.Inf(-1), Upper: math.Inf(1)}
		if err := f.SolveWithin(ctx, s, anything, anything); err != nil {
			return Volume{}, err
		}
		ends[i] = Snap(sign * s.Objective())
	}
	return Volume{Lower: min(ends[0], 0), Upper: max(ends[1], 0)}, nil
}

// Snap returns 0 for a value, in Units, that differs from it only by rounding.
func Snap(v float64) float64 {
	if math.Abs(v) < primalTolerance/10 {
		return 0
	}
	return v
}
