package hessmodel

import "github.com/hess-solver/hess/hessmodel/profile"

// Service is what the station offers.
type Service string

// The services.
const (
	NoStation Service = "none"     // the microgrids stand alone
	Electric  Service = "electric" // a battery and the bus
	Hybrid    Service = "hybrid"   // an electrolyser and a hydrogen tank too
)

// Curtailment says whether microgrids that trade with the station may spill wind and sun.
type Curtailment string

// The curtailment rules.
const (
	CurtailmentAllowed   Curtailment = "allowed"
	CurtailmentForbidden Curtailment = "forbidden"
)

// Trades says whether the operator dictates the traded volumes.
type Trades string

// The trading rules.
const (
	Contracted Trades = "contracted" // the microgrids must follow the station's schedule
	Voluntary  Trades = "voluntary"  // the operator may schedule only what they would take in full
)

// Case is a planning problem. Start from [NewCase] or [Load]: the zero Case is not valid.
// Power is in kW and energy in kWh; hydrogen is counted by its energy.
type Case struct {
	Name, Currency string

	Service     Service
	Curtailment Curtailment
	Trades      Trades
	// MinSaving is the share of their stand-alone cost that the microgrids must save. Nil sets no floor.
	MinSaving *float64

	RenewableScale float64 // multiplies every PV and wind series when the case is planned
	DiscountRate   float64 // 0 writes investments off in a straight line
	Uncertainty    Uncertainty

	Prices     Prices
	Gas        Gas
	Station    Station
	Microgrids []Microgrid

	// Days are the typical days that are planned.
	Days []profile.Day
	// Calendar holds every day of the series that Days were drawn from, or nil if there was none.
	Calendar []profile.Day
	// Warnings, from reading the case, are repeated in its plans.
	Warnings []string
}

// Uncertainty shapes the random days of a Monte Carlo study.
type Uncertainty struct {
	Demand, PV, Wind, Hydrogen float64 // relative standard deviations
	Extremes                   float64 // the share of days that are extreme
}

// Prices are per kWh.
type Prices struct {
	Bands []Band // they cover the day exactly once

	Grid, StationSells, StationBuys, ElectrolyserBuys, ServiceFee Tariff
	HydrogenToMicrogrids, HydrogenToMarket, HydrogenFromMarket    Tariff
}

// Band names some hours of the day.
type Band struct {
	Name  string
	Spans []Span
}

// Span runs between two times of day, in hours after midnight. It passes midnight unless From < To.
type Span struct{ From, To float64 }

// Tariff is one price for the whole day or, where ByBand is not nil, a price for each band's name.
type Tariff struct {
	Flat   float64
	ByBand map[string]float64
}

// Gas fuels the turbines and the boilers.
type Gas struct{ PricePerM3, KWhPerM3 float64 }

// Station is what the operator may build.
type Station struct {
	AgeYears     float64 // at the start of the modelled year, for fade
	Battery      Battery
	Electrolyser Electrolyser
	Tank         Tank
	Trucking     Trucking
}

// Battery has Hours kWh for each kW. Its levels are shares of the capacity.
type Battery struct {
	MinKW, MaxKW                           float64
	CostPerKW, CostPerKWh, UpkeepPerKWYear float64
	LifeYears, Hours                       float64
	ChargeEfficiency, DischargeEfficiency  float64
	MinLevel, MaxLevel                     float64
	FadePerYear                            float64 // share of the capacity
}

// Electrolyser turns power into hydrogen.
type Electrolyser struct {
	MinKW, MaxKW               float64
	CostPerKW, UpkeepPerKWYear float64
	LifeYears, Efficiency      float64
	FadePerYear                float64 // share of the efficiency
}

// Tank has Hours kWh for each kW of electrolyser. Its levels are shares of the capacity.
type Tank struct {
	CostPerKWh, UpkeepPerKWhYear float64
	LifeYears, Hours             float64
	DischargeEfficiency          float64
	MinLevel, MaxLevel           float64
	MaxDeliveryKW                float64
}

// Trucking is the cost of taking hydrogen to a microgrid.
type Trucking struct{ CostPerKg, CostPerKgKm, KWhPerKg float64 }

// Microgrid is one of the station's customers. Start from [NewMicrogrid].
type Microgrid struct {
	Name       string
	DistanceKm float64

	GridMaxKW, StationMaxKW, ElectrolyserMaxKW, HydrogenMaxKW float64
	WasteHeatEfficiency                                       float64

	Turbine                            Turbine
	Boiler, Exchanger                  Heater
	AbsorptionChiller, ElectricChiller Chiller
}

// Turbine burns gas for power, and gives HeatRatio kW of waste heat for each kW.
type Turbine struct{ MinKW, MaxKW, Efficiency, HeatRatio float64 }

// Heater is a gas boiler or a waste-heat exchanger. Its limits are on the heat that it gives.
type Heater struct{ MinKW, MaxKW, Efficiency float64 }

// Chiller gives cooling. An absorption chiller's limits are on the cooling that it gives, and an
// electric chiller's on the power that it draws.
type Chiller struct{ MinKW, MaxKW, COP float64 }
