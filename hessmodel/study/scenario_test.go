package study

import (
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/gonum/stat"

	"github.com/hess-solver/hess/hessmodel"
)

func TestFactorsHaveMeanOneAndTheGivenDeviation(t *testing.T) {
	const count = 40000
	c := small("aged", "uncertainty.extremes=0")
	c.Days[0].Weight, c.Days[1].Weight = 73, 292
	s := newSampler(c, 365, 7)
	var demand, pv, wind, hydrogen, day []float64
	for i := range count {
		d := s.draw(i)
		demand, pv, wind = append(demand, d.factors.Demand), append(pv, d.factors.PV), append(wind, d.factors.Wind)
		hydrogen, day = append(hydrogen, d.factors.Hydrogen), append(day, float64(d.day))
	}
	u := c.Uncertainty
	for want, factors := range map[float64][]float64{u.Demand: demand, u.PV: pv, u.Wind: wind, u.Hydrogen: hydrogen} {
		mean, deviation := stat.MeanStdDev(factors, nil)
		near(t, "the mean", mean, 1, 4*want/math.Sqrt(count))
		near(t, "the deviation", deviation, want, 0.02*want)
	}
	near(t, "the share of the heavier day", stat.Mean(day, nil), 0.8, 0.01)
	near(t, "the correlation of wind and sun", stat.Correlation(pv, wind, nil), 0, 0.02)
	near(t, "the correlation of neighbours", stat.Correlation(wind[1:], wind[:count-1], nil), 0, 0.02)
}

// A published seed must keep its scenarios in every release.
func TestSeedsKeepTheirScenarios(t *testing.T) {
	c := small("aged")
	near(t, "the wind factor of seed 1, scenario 3", newSampler(c, 365, 1).draw(3).factors.Wind, 0.9667719581, 1e-9)
	if newSampler(c, 365, 1).draw(3) == newSampler(c, 365, 2).draw(3) {
		t.Error("the seed makes no difference")
	}
}

func TestExtremesTakeTurns(t *testing.T) {
	c := withCalendar(small("hybrid", "uncertainty.extremes=0.29"),
		unchanged, Factors{1, 1, 3, 1}, Factors{1, 0.5, 0.5, 1}, Factors{1.2, 1, 1, 1}, Factors{1, 2, 1, 1})
	s := newSampler(c, 365, 1)
	var extremes []draw
	for i := range 100 {
		if d := s.draw(i); d.extreme != "" {
			extremes = append(extremes, d)
		}
	}
	if len(extremes) != 29 {
		t.Fatalf("%d of 100 days are extreme, want 29", len(extremes))
	}
	want := []draw{{3, HighestDemand, unchanged}, {1, MostWind, unchanged}, {4, MostSun, unchanged}}
	dark := extremes[3]
	if !slices.Equal(extremes[:3], want) || extremes[4] != want[0] || dark.day != 2 || dark.extreme != DarkCalm {
		t.Errorf("the turns are %v", extremes[:5])
	}
	if f := dark.factors; f.PV != f.Wind || f.PV < 0.1 || f.PV > 0.2 {
		t.Errorf("a day with half the usual wind and sun is dimmed by %v", f)
	}
}

func TestTypicalDaysNeedAFactorToBeExtreme(t *testing.T) {
	s := newSampler(small("hybrid", "uncertainty.extremes=1"), 365, 1)
	variance := math.Log(1 + 0.4*0.4)
	near(t, "the windiest day's factor", s.draw(1).factors.Wind, math.Exp(2.326348*math.Sqrt(variance)-variance/2), 1e-5)
	near(t, "the dark day's factor", s.draw(3).factors.PV, 0.05, 1e-12)
}

func TestWithoutUncertaintyAScenarioIsItsTypicalDay(t *testing.T) {
	c := small("aged")
	c.Uncertainty = hessmodel.Uncertainty{}
	s := newSampler(c, 365, 1)
	for i := range 20 {
		d := s.draw(i)
		day := s.day(d)
		if diff := cmp.Diff(c.Days[d.day], day.Day); diff != "" {
			t.Fatal(diff)
		}
		near(t, "the age", day.age, 4+float64(d.day)*c.Days[0].Weight/365, 1e-12)
	}
}
