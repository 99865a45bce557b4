package study

import "testing"

func TestWilson(t *testing.T) {
	// From scipy.stats.binomtest(hits, trials).proportion_ci(method="wilson").
	for _, c := range []struct {
		hits, trials int
		low, high    float64
	}{{943, 1000, 0.926863, 0.955747}, {0, 20, 0.000000, 0.161125}, {5, 5, 0.565518, 1.000000}} {
		got := wilson(c.hits, c.trials)
		near(t, "the low end", got.Low, c.low, 1e-6)
		near(t, "the high end", got.High, c.high, 1e-6)
	}
}

func TestPercentiles(t *testing.T) {
	var values []float64
	for i := 100; i > 0; i-- {
		values = append(values, float64(i))
	}
	if got, want := *percentiles(values), (Percentiles{50.5, 1, 5, 25, 50, 75, 95, 100}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestOutcome(t *testing.T) {
	const noise = 1e-4
	electric := DayResult{Profit: new(100.0), Cost: new(900.0), StandaloneCost: new(1000.0)}
	for _, c := range []struct {
		profit, cost float64
		want         Outcome
	}{
		{1, -1, WinWin}, {1, noise, WinWin}, {-noise, -1, WinWin}, {1, 1, OperatorOnly}, {-1, -1, MicrogridsOnly},
		{-1, 1, BothWorse}, {-1, -noise, OneWorse}, {0, 1, OneWorse}, {noise, -noise, NoChange},
	} {
		if got := outcome(electric, DayResult{Profit: new(100 + c.profit), Cost: new(900 + c.cost)}); got != c.want {
			t.Errorf("profit %+g and cost %+g is %s, want %s", c.profit, c.cost, got, c.want)
		}
	}
}
