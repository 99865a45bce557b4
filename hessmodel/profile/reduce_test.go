package profile

import (
	"slices"
	"testing"
	"time"
)

func TestReduceKeepsTheSeasonsWithOrWithoutYears(t *testing.T) {
	type season struct {
		name         string
		weight, load float64
	}
	// Each day's load is the number of its month.
	want := []season{
		{"Mar-May", 92, (3*31 + 4*30 + 5*31) / 92.0}, {"Jun-Aug", 92, (6*30 + 7*31 + 8*31) / 92.0},
		{"Sep-Nov", 91, (9*30 + 10*31 + 11*30) / 91.0}, {"Dec-Feb", 90, (12*31 + 1*31 + 2*28) / 90.0},
	}
	for _, layout := range []string{time.DateOnly, "01-02"} {
		var calendar []Day
		for date := on(2025, time.January, 1); date.Year() == 2025; date = date.AddDate(0, 0, 1) {
			calendar = append(calendar, Day{Name: date.Format(layout), Weight: 1, Microgrids: []Microgrid{{Load: []float64{float64(date.Month())}}}})
		}
		var got []season
		for _, day := range Reduce(calendar, 4, nil) {
			got = append(got, season{day.Name, day.Weight, day.Microgrids[0].Load[0]})
		}
		if !slices.Equal(got, want) {
			t.Errorf("days named as %s give %v, want %v", layout, got, want)
		}
	}
}
