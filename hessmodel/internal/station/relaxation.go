package station

// The disaggregated convex combination model of a piecewise linear function, without its binaries. Corner c of
// piece k, at the volumes v_kc, gets a weight w_kc ≥ 0, and in each period
//
//	Σ w_kc = 1,   (n, H) = Σ w_kc·v_kc,   payoff = Σ w_kc·payoff(v_kc),   cost = Σ w_kc·cost(v_kc).
//
// Such a blend is exact once one piece holds all the weight. The other rows are the stores' balances and limits.
//
// A corner at which a device runs at the power p needs a size of at least max(p, l), for the box's least size l. So
//
//	l + Σ w_kc·max(p_kc − l, 0) ≤ size,
//
// which is exact too, because the pieces have corners wherever p passes l. Limiting only the blend's power would let
// every period run at the box's largest size for part of its time, at the cost of the least.
//
// The battery's variable is its level after the period's discharge and before its charge. Keeping that
// above 0, and its sum with both flows below the capacity, needs no more rows than bounding the level, and
// stops a blend from charging and discharging at once near either limit.
//
// Vielma, Ahmed and Nemhauser, "Mixed-integer models for nonseparable piecewise-linear optimization",
// Operations Research 58 (2010).

import (
	"math"
	"slices"

	"github.com/hess-solver/hess/hessmodel/internal/cells"
	"github.com/hess-solver/hess/hessmodel/internal/geom"
	"github.com/hess-solver/hess/milp"
)

// Relaxation is the linear relaxation of a span, or of all days, for a box of sizes. Its first two columns are the
// sizes. It does not change once built, so any number of solvers may share it.
type Relaxation struct {
	problem *Problem
	box     Box
	span    Span // zero for all days
	LP      *milp.Problem
	periods []period
	// gain and cost are what a column adds to the objective and to the microgrids' cost.
	gain, cost []float64
	floorRow   int
	enter      [2]int // the columns of the stores' levels before a part of a day
}

// period locates one period in a Relaxation. An absent row is −1.
type period struct {
	day, t int
	hours  float64 // times the day's share
	pieces []cells.Piece
	// first holds the first column of each piece, and the one after the last.
	first []int
	// charging is the first piece that does not discharge.
	charging int
	// idles says in which pieces the station can stand still.
	idles []bool

	lowLevel, tankLevel, sale                          int // columns
	sum, power, intake                                 int // rows
	batteryBalance, batteryRoom, tankBalance, tankRoom int
}

func (s *period) hasPiece(such func(k int) bool) bool {
	for k := range s.pieces {
		if such(k) {
			return true
		}
	}
	return false
}

// SpanRelaxation returns the relaxation of one span, without the saving floor. Its sizes cost nothing until
// they are priced. It returns nil if a period has no piece in the box.
func (p *Problem) SpanRelaxation(span Span, box Box) *Relaxation {
	g := &Relaxation{problem: p, box: box, span: span, LP: newBuilder().Problem, floorRow: -1}
	if !g.addRows(span) {
		return nil
	}
	g.addColumns()
	return g
}

// JointRelaxation returns the relaxation of all days, or nil if a period has no piece in the box.
func (p *Problem) JointRelaxation(box Box) *Relaxation {
	g := &Relaxation{problem: p, box: box, LP: newBuilder().Problem}
	for _, day := range p.WholeDays() {
		if !g.addRows(day) {
			return nil
		}
	}
	g.floorRow = builder{g.LP}.addRow(p.HasFloor(), math.Inf(-1), p.Budget)
	g.addColumns()
	g.LP.Offset = p.Constant
	g.LP.Cost[Battery], g.LP.Cost[Electrolyser] = -p.SizeCost[Battery], -p.SizeCost[Electrolyser]
	return g
}

// isPart reports whether the Relaxation holds less than a day.
func (g *Relaxation) isPart() bool { return g.span.Periods > 0 && !g.problem.isWhole(g.span) }

// addRows reports whether each of the span's periods has a piece.
func (g *Relaxation) addRows(span Span) bool {
	p, m, box := g.problem, builder{g.LP}, g.box
	day, battery := &p.Days[span.Day], box.Upper[Battery] > 0
	for k := range span.Periods {
		t := p.PeriodOf(span, k)
		pieces := p.pieces(span.Day, t, box)
		if len(pieces) == 0 {
			return false
		}
		var passes [2]bool // a device's power can pass its least size
		idles := make([]bool, len(pieces))
		for k, piece := range pieces {
			idles[k] = piece.Shape.Distance(geom.Point{}) <= acceptance*geom.Point{}.Tolerance()
			for _, at := range piece.Shape {
				for device, excess := range box.beyondLeast(at) {
					passes[device] = passes[device] || excess > 0 && box.Side(device) > 0
				}
			}
		}
		drawn := day.Hours * day.Periods[t].Hydrogen / p.Units.Power / p.TankEfficiency
		charging := slices.IndexFunc(pieces, func(piece cells.Piece) bool { return !piece.Discharges() })
		if charging < 0 {
			charging = len(pieces)
		}
		g.periods = append(g.periods, period{
			day: span.Day, t: t, hours: day.Hours * p.Share(span.Day), pieces: pieces, charging: charging, idles: idles,
			sum:            m.addRow(true, 1, 1),
			power:          m.addRow(passes[Battery], math.Inf(-1), -box.Lower[Battery]),
			intake:         m.addRow(passes[Electrolyser], math.Inf(-1), -box.Lower[Electrolyser]),
			batteryBalance: m.addRow(battery, 0, 0),
			batteryRoom:    m.addRow(battery, math.Inf(-1), 0),
			tankBalance:    m.addRow(p.hasTank, -drawn, -drawn),
			tankRoom:       m.addRow(box.Side(Electrolyser) > 0, math.Inf(-1), 0),
		})
	}
	return true
}

func (g *Relaxation) addColumns() {
	const entriesPerColumn = 6
	p, m, box := g.problem, builder{g.LP}, g.box
	enterRoom := m.addRow(g.isPart() && box.Side(Electrolyser) > 0, math.Inf(-1), 0)
	var battery, electrolyser []entry
	cols := len(box.Upper) + len(g.enter)
	for _, s := range g.periods {
		battery = append(battery, entry{s.power, -1}, entry{s.batteryRoom, -p.Days[s.day].Battery.Usable})
		electrolyser = append(electrolyser, entry{s.intake, -1}, entry{s.tankRoom, -p.Tank.Usable})
		cols += len(s.columns())
		for _, piece := range s.pieces {
			cols += len(piece.Corners)
		}
	}
	m.reserve(cols, entriesPerColumn*cols)
	g.gain, g.cost = make([]float64, 0, cols), make([]float64, 0, cols)
	g.addColumn(box.Lower[Battery], box.Upper[Battery], 0, 0, battery...)
	g.addColumn(box.Lower[Electrolyser], box.Upper[Electrolyser], 0, 0, append(electrolyser, entry{enterRoom, -p.Tank.Usable})...)
	for i := range g.periods {
		g.addPeriod(&g.periods[i], g.following(i))
	}
	if first := &g.periods[0]; g.isPart() {
		most := p.Capacities(first.day, box.Upper)
		g.enter = [2]int{
			g.addColumn(0, most[Battery], -g.span.Enter[Battery], 0, entry{first.batteryBalance, -1}),
			g.addColumn(0, most[Electrolyser], -g.span.Enter[Electrolyser], 0, entry{first.tankBalance, -1}, entry{enterRoom, 1}),
		}
	}
	g.LP.Cost = slices.Clone(g.gain)
}

// successor is where a period's levels go: into the balances of the next period, or out of the span at some prices.
type successor struct {
	batteryBalance, tankBalance int
	prices                      Sizes
}

// following returns the successor of period i. A whole day's last period is followed by its first.
func (g *Relaxation) following(i int) successor {
	next, s := i+1, &g.periods[i]
	switch {
	case g.isPart() && next == len(g.periods):
		return successor{-1, -1, g.span.Leave}
	case !g.isPart() && s.t+1 == len(g.problem.Days[s.day].Periods):
		next = i - s.t
	}
	return successor{batteryBalance: g.periods[next].batteryBalance, tankBalance: g.periods[next].tankBalance}
}

func (g *Relaxation) addPeriod(s *period, next successor) {
	p, day := g.problem, &g.problem.Days[s.day]
	now, most := &day.Periods[s.t], p.Capacities(s.day, g.box.Upper)
	s.lowLevel = g.addColumn(0, most[Battery], next.prices[Battery], 0,
		entry{s.batteryBalance, 1}, entry{s.batteryRoom, 1}, entry{next.batteryBalance, -1})
	s.tankLevel = g.addColumn(0, most[Electrolyser], next.prices[Electrolyser], 0,
		entry{s.tankBalance, 1}, entry{s.tankRoom, 1}, entry{next.tankBalance, -1})
	s.sale = g.addColumn(0, now.MarketLimit/p.Units.Power, p.ProfitWeight*s.hours*now.Rates.HydrogenToMarket/p.Units.Price, 0,
		entry{s.tankBalance, day.Hours / p.TankEfficiency})
	s.first = make([]int, 0, len(s.pieces)+1)
	for _, piece := range s.pieces {
		s.first = append(s.first, len(g.gain))
		for _, c := range piece.Corners {
			in, out := day.Hours*max(c.X, 0)*p.ChargeEfficiency, day.Hours*max(-c.X, 0)/p.DischargeEfficiency
			excess := g.box.beyondLeast(c.Point)
			g.addColumn(0, 1, s.hours*(p.ProfitWeight*c.Payoff-p.CostWeight*c.Cost)+next.prices[Battery]*in, s.hours*c.Cost,
				entry{s.sum, 1}, entry{s.power, excess[Battery]}, entry{s.intake, excess[Electrolyser]},
				entry{s.batteryBalance, out}, entry{s.batteryRoom, in + out},
				entry{s.tankBalance, -day.Hours * c.Y * day.ElectrolyserEfficiency},
				entry{next.batteryBalance, -in}, entry{g.floorRow, s.hours * c.Cost})
		}
	}
	s.first = append(s.first, len(g.gain))
}

func (g *Relaxation) addColumn(lower, upper, gain, cost float64, entries ...entry) int {
	g.gain, g.cost = append(g.gain, gain), append(g.cost, cost)
	return builder{g.LP}.endColumn(lower, upper, entries...)
}
