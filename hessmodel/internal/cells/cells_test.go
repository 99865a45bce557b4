package cells

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/hess-solver/hess/hessmodel/internal/geom"
	"github.com/hess-solver/hess/hessmodel/internal/model"
)

// randomFollower draws prices from a short list, so that ties are common.
func randomFollower(rng *rand.Rand) *model.Follower {
	pick := func(values ...float64) float64 { return values[rng.IntN(len(values))] }
	some := func(most float64) float64 { return pick(0, 1, 1, 1) * most * rng.Float64() }
	hybrid, curtails := pick(0, 1, 1), pick(0, 1)
	sites := make([]model.Site, 1+rng.IntN(4))
	for g := range sites {
		s := model.Site{
			Load: some(2), Cool: some(1), Heat: some(1), Renewable: some(4), RecoveredHeat: pick(0, 1.176, 1.176),
			TurbineEfficiency: pick(0.3, 0.4), BoilerEfficiency: 0.9, ExchangerEfficiency: 0.9, AbsorptionCOP: 1.2, ElectricCOP: pick(3, 4),
		}
		link := pick(0, 0.9, 4, 4)
		s.Upper = [model.Flows]float64{pick(0.8, 3), 4, 4, 4, 4, pick(2, 4), link, link, hybrid * pick(1, 4), curtails * s.Renewable}
		s.Lower[model.Turbine] = pick(0, 0, 0, 0.05)
		sites[g] = s
	}
	buys, fee := pick(0.2, 0.42, 0.95), pick(0, 0.05)
	return model.NewFollower(sites, model.Rates{
		Grid: pick(-0.1, 0.37, 0.82, 1.36), StationBuys: buys, StationSells: buys + pick(-2*fee, 0.2, 0.35),
		ElectrolyserBuys: buys + pick(-0.1, 0, 0.11), ServiceFee: fee,
	}, 0.35)
}

// answer returns the cost and payoff at a point, and whether the operator may schedule it.
func answer(t *testing.T, f *model.Follower, at geom.Point, voluntary bool) (cost, payoff float64, allowed bool) {
	t.Helper()
	x, err := f.Answer(t.Context(), model.Units{Power: 1, Price: 1}, at.X, at.Y)
	if errors.Is(err, model.ErrNoAnswer) {
		return 0, 0, false
	} else if err != nil {
		t.Fatal(err)
	}
	cost, payoff = floats.Dot(f.LP.Cost, x), floats.Dot(f.Payoff, x)
	if !voluntary {
		return cost, payoff, true
	}
	r, err := model.NewResponder(f)
	if err == nil {
		err = r.LeastCost(t.Context(), model.UpTo(at.X), model.UpTo(at.Y))
	}
	if err != nil {
		t.Fatal(err)
	}
	return cost, payoff, cost <= r.Last.Objective()+1e-8
}

func TestCellsAgreeWithTheLP(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	inside := 0
	for trial := range 400 {
		f, voluntary := randomFollower(rng), trial%3 == 0
		limits := Limits{Charge: 8, Discharge: 8, Intake: 6}
		if trial%7 == 0 {
			limits.Charge, limits.Discharge = 0, 0
		}
		m, err := Build(t.Context(), f, limits, voluntary)
		if err != nil {
			t.Fatalf("trial %d: %v", trial, err)
		}
		for k := range 30 {
			at := geom.Point{X: limits.Charge * (rng.Float64() - 0.5), Y: 3 * rng.Float64()}
			switch k % 4 {
			case 0, 1:
				at.Y = 0
			case 2:
				at.X *= float64(rng.IntN(2))
			}
			cost, payoff, allowed := answer(t, f, at, voluntary)
			i := slices.IndexFunc(m.Cells, func(c Cell) bool { return c.Shape.Distance(at) < 1e-8 })
			if allowed != (i >= 0) {
				t.Fatalf("trial %d: %v is allowed: %v, but lies in cell %d", trial, at, allowed, i)
			}
			if !allowed {
				continue
			}
			inside++
			if c := m.Cells[i]; math.Abs(c.Cost.At(at)-cost) > 1e-7 || math.Abs(c.Payoff.At(at)-payoff) > 1e-7 {
				t.Fatalf("trial %d at %v: the cell gives %v and %v, the LP %v and %v", trial, at, c.Cost.At(at), c.Payoff.At(at), cost, payoff)
			}
		}
	}
	if inside < 2000 {
		t.Fatalf("only %d points lay in a cell", inside)
	}
}

func TestPiecesAreSafeAndCover(t *testing.T) {
	rng := rand.New(rand.NewPCG(7, 8))
	for trial := range 400 {
		f, voluntary, withCost := randomFollower(rng), trial%3 == 0, trial%2 == 0
		m, err := Build(t.Context(), f, Limits{8, 8, 8}, voluntary)
		if err != nil {
			t.Fatalf("trial %d: %v", trial, err)
		}
		limits := Limits{float64(rng.IntN(5)), float64(rng.IntN(5)), float64(rng.IntN(5))}
		pieces := m.Pieces(limits, withCost)
		for _, piece := range pieces {
			a, b, share := piece.Corners[rng.IntN(len(piece.Corners))], piece.Corners[rng.IntN(len(piece.Corners))], rng.Float64()
			at := a.Towards(b, share).Point
			cost, payoff, allowed := answer(t, f, at, voluntary)
			if !allowed || a.X*b.X < -1e-8 || math.Abs(piece.Payoff(at)-payoff) > 1e-7 ||
				a.Payoff+share*(b.Payoff-a.Payoff) > payoff+1e-7 || withCost && a.Cost+share*(b.Cost-a.Cost) < cost-1e-7 {
				t.Fatalf("trial %d: a blend of %v and %v is not safe: allowed %v, cost %v, payoff %v", trial, a, b, allowed, cost, payoff)
			}
		}
		for _, cell := range m.Cells {
			for _, at := range limits.clip(cell.Shape) {
				if !slices.ContainsFunc(pieces, func(p Piece) bool { return p.Shape.Distance(at) < 1e-7 }) {
					t.Fatalf("trial %d: no piece holds %v", trial, at)
				}
			}
		}
	}
}

func TestCacheTellsFollowersApart(t *testing.T) {
	f := randomFollower(rand.New(rand.NewPCG(9, 10)))
	var cache Cache
	build := func(f *model.Follower, limits Limits, voluntary bool) *Map {
		m, err := cache.Build(t.Context(), f, limits, voluntary)
		if err != nil {
			t.Fatal(err)
		}
		return m
	}
	limits := Limits{1, 1, 1}
	first := build(f, limits, false)
	if build(f.In(model.Units{Power: 1, Price: 1}), limits, false) != first {
		t.Error("an equal follower missed the cache")
	}
	if build(f, limits, true) == first || build(f, Limits{1, 1, 2}, false) == first ||
		build(f.In(model.Units{Power: 2, Price: 1}), limits, false) == first || build(f.In(model.Units{Power: 1, Price: 2}), limits, false) == first {
		t.Error("a different problem hit the cache")
	}
}
