package hessmodel

// A demand charge of r per kW and month costs r·n·(the highest import in its periods), where n is the number of
// monthly bills that those periods' days stand for. For the days of a calendar month, n = Σ weights / its length.
// Typical days have one peak between them, with n = 12·Σ weights/365, less the share of the months in which the charge
// never holds.

import (
	"cmp"
	"math/bits"
	"slices"
	"time"

	"github.com/hess-solver/hess/hessmodel/internal/model"
)

const (
	demandKey = "demand_per_kw_month"
	anyHour   = "any"
)

// HasDemandCharge reports whether a microgrid pays for its peak, which ties the days of a month together.
func (c *Case) HasDemandCharge() bool { return c.demandChargeKey() != "" }

// demandChargeKey returns the key of the first demand charge that a microgrid pays, or "".
func (c *Case) demandChargeKey() string {
	for g := range c.Microgrids {
		if charges, _, key := c.demandOf(&c.Microgrids[g]); slices.ContainsFunc(charges, DemandCharge.costs) {
			return key + "." + demandKey
		}
	}
	return ""
}

func (d DemandCharge) costs() bool   { return d.PerKWMonth != 0 }
func (d DemandCharge) anyHour() bool { return d.Spans == nil && d.Name == anyHour }

// demandOf returns a microgrid's demand charges, the bands that they name, and the key of the prices that they are among.
func (c *Case) demandOf(m *Microgrid) (charges []DemandCharge, bands []Band, key string) {
	if m.Prices != nil && m.Prices.Demand != nil {
		return m.Prices.Demand, c.bandsOf(m), m.pricesKey()
	}
	return c.Prices.Demand, c.Prices.Bands, "prices"
}

func (d DemandCharge) touches(i interval, bands []Band) bool {
	switch {
	case d.anyHour():
		return true
	case d.Spans != nil:
		return i.hoursIn(d.Spans) > bandSlack
	}
	return slices.ContainsFunc(bands, func(b Band) bool { return b.Name == d.Name && i.hoursInBand(b, bands) > bandSlack })
}

// billsByMonth reports whether the planned days are days of the calendar, and not typical ones.
func (c *Case) billsByMonth() bool {
	for d := range c.Days {
		if _, ok := parseDate(c.Days[d].Name); !ok {
			return false
		}
	}
	return c.Consecutive || len(c.Days) == 1
}

// months divides the days among the bills, and gives each the peaks of every microgrid. The first of those is
// always that of any hour, whether it is charged or not.
func (c *Case) months() []model.Month {
	var months []model.Month
	var bills []float64
	byMonth, index := c.billsByMonth(), map[string]int{}
	for d, day := range c.Days {
		name, length := "", float64(daysPerYear)/monthsPerYear
		if byMonth {
			name, length = calendarMonth(day.Name)
		}
		if _, ok := index[name]; !ok {
			index[name], months, bills = len(months), append(months, model.Month{Name: name}), append(bills, 0)
		}
		k := index[name]
		months[k].Days, bills[k] = append(months[k].Days, d), bills[k]+day.Weight/length
	}
	for k := range months {
		c.addPeaks(&months[k], bills[k])
	}
	return months
}

// calendarMonth returns the name of a date's month, and its length in days.
func calendarMonth(name string) (month string, length float64) {
	const commonYear = 2001 // stands in where the series has none
	date, _ := parseDate(name)
	year, month := date.Year(), date.Format("2006-01")
	if year == 0 {
		year, month = commonYear, date.Format("01")
	}
	return month, float64(time.Date(year, date.Month()+1, 0, 0, 0, 0, 0, time.UTC).Day())
}

func (c *Case) addPeaks(month *model.Month, bills float64) {
	var all []model.PeriodIndex
	var intervals []interval
	for _, d := range month.Days {
		for t := range c.Days[d].Periods() {
			all, intervals = append(all, model.PeriodIndex{Day: d, Period: t}), append(intervals, c.Prices.interval(&c.Days[d], t))
		}
	}
	for g := range c.Microgrids {
		charges, bands, _ := c.demandOf(&c.Microgrids[g])
		first := len(month.Peaks)
		month.Peaks = append(month.Peaks, model.Peak{Microgrid: g, Name: anyHour, Periods: all})
		for _, charge := range charges {
			peak := model.Peak{Microgrid: g, Name: charge.Name, Cost: charge.PerKWMonth * bills}
			if charge.anyHour() {
				month.Peaks[first].Cost += peak.Cost
				continue
			}
			for k, i := range intervals {
				if charge.costs() && charge.touches(i, bands) {
					peak.Periods = append(peak.Periods, all[k])
				}
			}
			if peak.Periods == nil {
				continue
			}
			if month.Name == "" {
				peak.Cost *= c.shareOfMonths(charge, bands)
			}
			month.Peaks = append(month.Peaks, peak)
		}
	}
}

// shareOfMonths returns in how many of the series' months a charge holds at some time.
func (c *Case) shareOfMonths(charge DemandCharge, bands []Band) float64 {
	present, charged := c.monthsOfSeries(), uint16(0)
	for d := range dayTypes() {
		if charge.touches(interval{d, 0, hoursPerDay}, bands) {
			charged |= 1 << d.month
		}
	}
	return float64(bits.OnesCount16(charged&present)) / float64(bits.OnesCount16(present))
}

// monthsOfSeries returns the months of the calendar that the typical days stand for, or all if that is not known.
func (c *Case) monthsOfSeries() (months uint16) {
	add := func(name string) {
		if date, ok := parseDate(name); ok {
			months |= 1 << date.Month()
		}
	}
	for d := range c.Calendar {
		add(c.Calendar[d].Name)
	}
	if months == 0 && c.Reading != nil { // a study drops the calendar
		for _, day := range c.Reading.Days {
			for _, name := range day.Members {
				add(name)
			}
		}
	}
	return cmp.Or(months, allMonths)
}
