package hessmodel

// Schema is the version of the JSON documents that this release writes.
const Schema = 1

// Status says how planning ended.
type Status string

// The ways in which planning can end.
const (
	Optimal     Status = "optimal" // proven to the gap that was asked for
	TimeLimit   Status = "time_limit"
	Interrupted Status = "interrupted"
	Infeasible  Status = "infeasible"
)

// Plan is a station's sizes and schedule, and what each side gains. Money is summed over the case's days
// by their weights, shares are fractions, and a figure that does not exist is nil.
type Plan struct {
	Schema   int     `json:"schema"`
	Name     string  `json:"name"`
	Currency string  `json:"currency"`
	Service  Service `json:"service"`
	Method   Method  `json:"method"`
	Seconds  float64 `json:"seconds"`
	Status   Status  `json:"status"`
	Nodes    int     `json:"nodes"`
	Pivots   int     `json:"iterations"`

	// Operator, Capacity and Microgrids are nil where no schedule was found.
	Operator   *OperatorResult `json:"operator"`
	Capacity   *Capacity       `json:"capacity"`
	Microgrids *GroupResult    `json:"microgrids"`
	Days       []DayPlan       `json:"days"`

	Warnings []string `json:"warnings"`
	// Causes say why an infeasible case has no plan.
	Causes []string `json:"causes,omitempty"`
}

// OperatorResult is the operator's side of a plan.
type OperatorResult struct {
	Profit float64 `json:"profit"`
	// ProfitBound is a profit that no plan beats.
	ProfitBound float64 `json:"profit_bound"`
	// Gap is (ProfitBound − Profit)/max(|Profit|, 0.1% of the stand-alone cost).
	Gap          float64        `json:"gap"`
	Investment   float64        `json:"investment"`
	PaybackYears *float64       `json:"payback_years"`
	Devices      []DeviceResult `json:"devices"`
	Terms        OperatorTerms  `json:"terms"`
}

// DeviceResult is the investment in the battery, the electrolyser or the tank.
type DeviceResult struct {
	Name         string   `json:"name"`
	Investment   float64  `json:"investment"`
	PaybackYears *float64 `json:"payback_years"`
}

// OperatorTerms make up the profit: the first four are revenues, and the rest are costs.
type OperatorTerms struct {
	PowerSold            float64 `json:"power_sold"`
	ServiceFees          float64 `json:"service_fees"`
	HydrogenToMicrogrids float64 `json:"hydrogen_to_microgrids"`
	HydrogenToMarket     float64 `json:"hydrogen_to_market"`

	PowerBought       float64 `json:"power_bought"`
	ElectrolyserPower float64 `json:"electrolyser_power"`
	Trucking          float64 `json:"trucking"`
	Capital           float64 `json:"capital"`
	Upkeep            float64 `json:"upkeep"`
}

// Capacity holds the station's sizes.
type Capacity struct {
	BatteryKW      float64 `json:"battery_kw"`
	BatteryKWh     float64 `json:"battery_kwh"`
	ElectrolyserKW float64 `json:"electrolyser_kw"`
	TankKWh        float64 `json:"tank_kwh"`
}

// GroupResult is the microgrids' side of a plan.
type GroupResult struct {
	Cost           float64  `json:"cost"`
	StandaloneCost float64  `json:"standalone_cost"`
	Saving         *float64 `json:"saving"`
	// Absorption is the share of wind and sun that is used, and Penetration their share of the electric load.
	Absorption  *float64   `json:"absorption"`
	Penetration *float64   `json:"penetration"`
	Terms       GroupTerms `json:"terms"`
	// Each is one of several equally cheap splits wherever two microgrids could make the same trade.
	Each []MicrogridResult `json:"each"`
}

// GroupTerms make up the microgrids' cost: the first five are costs, and the last two are revenues.
type GroupTerms struct {
	Grid        float64 `json:"grid"`
	Gas         float64 `json:"gas"`
	Hydrogen    float64 `json:"hydrogen"`
	PowerBought float64 `json:"power_bought"`
	ServiceFees float64 `json:"service_fees"`

	PowerSold         float64 `json:"power_sold"`
	ElectrolyserPower float64 `json:"electrolyser_power"`
}

// MicrogridResult is one microgrid's cost with and without the station.
type MicrogridResult struct {
	Name           string   `json:"name"`
	Cost           float64  `json:"cost"`
	StandaloneCost float64  `json:"standalone_cost"`
	Saving         *float64 `json:"saving"`
}

// DayPlan is the schedule of one day.
type DayPlan struct {
	Name    string       `json:"name"`
	Weight  float64      `json:"weight"`
	Periods []PeriodPlan `json:"periods"`
}

// PeriodPlan holds one period's flows in kW, and the levels at its end in kWh.
type PeriodPlan struct {
	Time           string  `json:"time"` // when it starts, as HH:MM
	Charge         float64 `json:"charge"`
	Discharge      float64 `json:"discharge"`
	BatteryLevel   float64 `json:"battery_level"`
	ElectrolyserIn float64 `json:"electrolyser_in"`
	TankLevel      float64 `json:"tank_level"`
	MarketSale     float64 `json:"market_sale"`
	Microgrids     []Flows `json:"microgrids"`
}

// Flows are one microgrid's flows in one period, in kW.
type Flows struct {
	Name               string  `json:"name"`
	Turbine            float64 `json:"turbine"`
	Boiler             float64 `json:"boiler"`
	Exchanger          float64 `json:"exchanger"`
	AbsorptionChiller  float64 `json:"absorption_chiller"`
	ElectricChiller    float64 `json:"electric_chiller"`
	Grid               float64 `json:"grid"`
	Buy                float64 `json:"buy"`
	Sell               float64 `json:"sell"`
	SellToElectrolyser float64 `json:"sell_to_electrolyser"`
	Curtailed          float64 `json:"curtailed"`
	Hydrogen           float64 `json:"hydrogen"`
}
