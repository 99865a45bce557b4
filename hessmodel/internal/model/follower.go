package model

import (
	"cmp"
	"math"
	"slices"

	"github.com/hess-solver/hess/milp"
)

// Flow is one of a microgrid's variables.
type Flow int

// A microgrid's flows, in column order. The columns of Export follow all microgrids' others, and are left out unless one
// of them may export.
const (
	Turbine Flow = iota
	Boiler
	Exchanger
	AbsorptionChiller
	ElectricChiller
	Grid
	Buy
	Sell
	SellToElectrolyser
	Curtailed
	Export

	Flows = int(Export) + 1 // how many there are
)

// String returns the flow's name in a plan.
func (f Flow) String() string {
	return [...]string{
		"turbine", "boiler", "exchanger", "absorption_chiller", "electric_chiller",
		"grid", "buy", "sell", "sell_to_electrolyser", "curtailed", "export",
	}[f]
}

// alwaysFlows is how many flows have a column in every follower: all but Export.
const alwaysFlows = int(Export)

// Column returns the follower's column for a flow of microgrid g. For Export, see [Follower.Column].
func (f Flow) Column(g int) int { return g*alwaysFlows + int(f) }

// Balance is one of a microgrid's equations.
type Balance int

// A microgrid's balances, in row order.
const (
	Power Balance = iota
	Cooling
	Heat
	WasteHeat

	Balances = int(WasteHeat) + 1 // how many there are
)

func (b Balance) String() string { return [...]string{"power", "cooling", "heat", "waste_heat"}[b] }

// Row returns the follower's row for a balance of microgrid g.
func (b Balance) Row(g int) int { return g*Balances + int(b) }

// Site is one microgrid in one period.
type Site struct {
	Load, Cool, Heat, Renewable float64
	Lower, Upper                [Flows]float64

	TurbineEfficiency, BoilerEfficiency, ExchangerEfficiency float64
	AbsorptionCOP, ElectricCOP                               float64
	RecoveredHeat                                            float64 // per kW of turbine power

	// Rates, if set, are its own, in place of the common ones.
	Rates *Rates
}

// Follower is the one description of the microgrids' problem in a period. The cells, the KKT rows, the
// joint LP, the stand-alone cost and the verifier are all derived from it.
type Follower struct {
	// LP minimises the group's cost per hour, hydrogen left out. Every row is an equation and every bound
	// is finite. The right-hand sides of BusRow and ElectrolyserRow are the leader's to set; here they are 0.
	LP *milp.Problem
	// Payoff is what each kW of a column brings the operator per hour.
	Payoff []float64
}

// NewFollower writes the problem of some microgrids, which buy gas at a price per kWh.
func NewFollower(sites []Site, common Rates, gas float64) *Follower {
	rows, cols := len(sites)*Balances+2, len(sites)*Flows
	byColumn := func() []float64 { return make([]float64, 0, cols) }
	const mostPerColumn = 2
	lp := &milp.Problem{
		Cost: byColumn(), ColLower: byColumn(), ColUpper: byColumn(), RowLower: make([]float64, rows),
		A: &milp.Matrix{
			Rows: rows, Start: make([]int, 1, cols+1), Index: make([]int, 0, mostPerColumn*cols), Value: make([]float64, 0, mostPerColumn*cols),
		},
	}
	f := &Follower{LP: lp, Payoff: byColumn()}
	type entry struct {
		row   int
		value float64
	}
	exports := slices.ContainsFunc(sites, func(s Site) bool { return s.Upper[Export] > 0 })
	columnsOf := func(s *Site) func(Flow, float64, float64, ...entry) {
		return func(flow Flow, cost, payoff float64, entries ...entry) {
			for _, e := range entries {
				if e.value != 0 {
					lp.A.Index, lp.A.Value = append(lp.A.Index, e.row), append(lp.A.Value, e.value)
				}
			}
			lp.A.Start = append(lp.A.Start, len(lp.A.Index))
			lp.ColLower, lp.ColUpper = append(lp.ColLower, s.Lower[flow]), append(lp.ColUpper, s.Upper[flow])
			lp.Cost, f.Payoff = append(lp.Cost, cost+payoff), append(f.Payoff, payoff)
		}
	}
	for g, s := range sites {
		column, r := columnsOf(&s), cmp.Or(s.Rates, &common)
		power, cooling, heat, waste := Power.Row(g), Cooling.Row(g), Heat.Row(g), WasteHeat.Row(g)
		column(Turbine, gas/s.TurbineEfficiency, 0, entry{power, 1}, entry{waste, -s.RecoveredHeat})
		column(Boiler, gas/s.BoilerEfficiency, 0, entry{heat, 1})
		column(Exchanger, 0, 0, entry{heat, 1}, entry{waste, 1 / s.ExchangerEfficiency})
		column(AbsorptionChiller, 0, 0, entry{cooling, 1}, entry{waste, 1 / s.AbsorptionCOP})
		column(ElectricChiller, 0, 0, entry{power, -1}, entry{cooling, s.ElectricCOP})
		column(Grid, r.Grid, 0, entry{power, 1})
		column(Buy, r.Wheeling, r.StationSells+r.ServiceFee, entry{power, 1}, entry{f.BusRow(), -1})
		column(Sell, 0, r.ServiceFee-r.StationBuys, entry{power, -1}, entry{f.BusRow(), 1})
		column(SellToElectrolyser, 0, r.ServiceFee-r.ElectrolyserBuys, entry{power, -1}, entry{f.ElectrolyserRow(), 1})
		column(Curtailed, 0, 0, entry{power, -1})
		lp.RowLower[power], lp.RowLower[cooling], lp.RowLower[heat] = s.Load-s.Renewable, s.Cool, s.Heat
	}
	for g := 0; exports && g < len(sites); g++ {
		columnsOf(&sites[g])(Export, -cmp.Or(sites[g].Rates, &common).Export, 0, entry{Power.Row(g), -1})
	}
	lp.RowUpper = append(lp.RowUpper, lp.RowLower...)
	return f
}

// Column returns the column for any flow of microgrid g, and reports whether there is one. A flow without one is 0.
func (f *Follower) Column(flow Flow, g int) (int, bool) {
	if flow != Export {
		return flow.Column(g), true
	}
	j := f.Microgrids()*alwaysFlows + g
	return j, j < len(f.Payoff)
}

// At returns the element for a flow of microgrid g among some values by column, or 0 if it has no column.
func (f *Follower) At(values []float64, flow Flow, g int) float64 {
	if j, found := f.Column(flow, g); found {
		return values[j]
	}
	return 0
}

// OutsideCost is what each kW of a column costs per hour beyond the station: the rest only moves among the parties.
func (f *Follower) OutsideCost(column int) float64 { return f.LP.Cost[column] - f.Payoff[column] }

// Microgrids returns how many microgrids there are.
func (f *Follower) Microgrids() int { return len(f.LP.RowLower) / Balances }

// BusRow is the row Σ (sell − buy) = the battery's net intake.
func (f *Follower) BusRow() int { return len(f.LP.RowLower) - 2 }

// ElectrolyserRow is the row Σ sell_to_electrolyser = the electrolyser's intake.
func (f *Follower) ElectrolyserRow() int { return len(f.LP.RowLower) - 1 }

// Trades are a larger model's columns for what the station takes and gives in a period.
type Trades struct{ Charge, Discharge, Intake milp.Var }

// AddTo writes the follower's columns and rows into a larger model, with the station's trades in place of the
// right-hand sides of BusRow and ElectrolyserRow, and returns the columns. It adds nothing to the objective.
func (f *Follower) AddTo(b *milp.Builder, station Trades, columnName, rowName func(int) string) []milp.Var {
	lp := f.LP
	flows, rows := make([]milp.Var, len(lp.Cost)), make([][]milp.Term, len(lp.RowLower))
	for j := range flows {
		flows[j] = b.Continuous(columnName(j), lp.ColLower[j], lp.ColUpper[j])
		index, value := lp.A.Column(j)
		for k, i := range index {
			rows[i] = append(rows[i], flows[j].Times(value[k]))
		}
	}
	rows[f.BusRow()] = append(rows[f.BusRow()], station.Charge.Times(-1), station.Discharge.Times(1))
	rows[f.ElectrolyserRow()] = append(rows[f.ElectrolyserRow()], station.Intake.Times(-1))
	for i, terms := range rows {
		b.Equal(rowName(i), lp.RowLower[i], terms...)
	}
	return flows
}

// Throughput is the magnitude of the flows that the demands call for.
func (f *Follower) Throughput() float64 {
	sum := 0.0
	for _, v := range f.LP.RowLower {
		sum += math.Abs(v)
	}
	return sum
}

// In returns the same problem with power and prices counted in other units.
func (f *Follower) In(u Units) *Follower {
	divided := func(values []float64, unit float64) []float64 {
		out := make([]float64, len(values))
		for i, v := range values {
			out[i] = v / unit
		}
		return out
	}
	lp := f.LP
	return &Follower{
		Payoff: divided(f.Payoff, u.Price),
		LP: &milp.Problem{
			A: lp.A, Cost: divided(lp.Cost, u.Price),
			ColLower: divided(lp.ColLower, u.Power), ColUpper: divided(lp.ColUpper, u.Power),
			RowLower: divided(lp.RowLower, u.Power), RowUpper: divided(lp.RowUpper, u.Power),
		},
	}
}
