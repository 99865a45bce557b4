package hessmodel

import (
	"testing"
	"time"
)

const barterCase = `
defaults: usd-2025
planning: joint
service: electric
sharing: shapley
clean: false
station: {battery: {max_kw: 0}}
prices:
  bands: {summer: ["Jul-Sep Mon-Fri"], spring: ["Oct-Jun Mon-Fri"], weekend: rest}
  holidays: [2025-07-04]
  grid: {summer: 0.3, spring: 0.2, weekend: 0.1}
microgrids: [{name: roof}, {name: office}, {name: club}]
`

// The roof has 100 kW to spare, which the office can use on working days and the club on the others. Neither gains
// without the roof, so each one's Shapley value is half of its bill, and the roof's is the other halves.
func TestShapleyValuesFollowDatedBands(t *testing.T) {
	works := func(at time.Time) bool {
		return at.Weekday() != time.Saturday && at.Weekday() != time.Sunday && at.Format("01-02") != "07-04"
	}
	profiles := func(first string, days int) string {
		return hourly(first, days, "roof.load,roof.pv,office.load,club.load", func(at time.Time) string {
			return map[bool]string{true: "0,100,100,0", false: "0,100,0,100"}[works(at)]
		})
	}
	// June 2025 has 21 working days and July 22. Between 25 June and 8 July there are 4 and 5.
	const perDay, demand = 2400, `prices.demand_per_kw_month={"Jul-Sep Mon-Fri": 17}`
	office, club := perDay*(21*0.2+22*0.3), perDay*18*0.1
	// Typical days pay for 12/365 of a month on each day, and here for half of their months.
	withDemand := office + 100*17*61*12/365.0/2
	for _, c := range []struct {
		name, first  string
		days         int
		overrides    []string
		inMemory     bool
		typicalDays  int
		office, club float64
	}{
		{"a short calendar", "2025-06-25", 14, []string{"typical_days=all"}, false, 0, perDay * (4*0.2 + 5*0.3), perDay * 5 * 0.1},
		{"a long calendar", "2025-06-01", 61, []string{"typical_days=all"}, false, coalitionDays, office, club},
		{"typical days", "2025-06-01", 61, []string{"typical_days=3"}, false, 0, office, club},
		{"a seasonal demand charge", "2025-06-01", 61, []string{"typical_days=all", demand}, false, coalitionDays, withDemand, club},
		{"the same, built in memory", "2025-06-01", 61, []string{"typical_days=all", demand}, true, coalitionDays, withDemand, club},
	} {
		t.Run(c.name, func(t *testing.T) {
			given := loadWith(t, barterCase, profiles(c.first, c.days), c.overrides...)
			if c.inMemory {
				given.Reading, given.Calendar = nil, nil
			}
			plan := mustSolve(t, given, Settings{})
			if plan.Shapley == nil || plan.Shapley.TypicalDays > c.typicalDays || (plan.Shapley.TypicalDays == 0) != (c.typicalDays == 0) {
				t.Fatalf("the values were found by %+v, want up to %d typical days", plan.Shapley, c.typicalDays)
			}
			for g, want := range []float64{0.5, c.office / (c.office + c.club) / 2, c.club / (c.office + c.club) / 2} {
				m := plan.Microgrids.Each[g]
				wantNear(t, m.Name+"'s share", *m.Share, want, 1e-7)
			}
		})
	}
}
