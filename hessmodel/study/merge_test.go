package study

import (
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/hess-solver/hess/hessmodel"
)

func TestMergedShardsEqualTheWholeRun(t *testing.T) {
	timeless := cmp.Options{cmpopts.IgnoreFields(Header{}, "Seconds"), cmpopts.IgnoreFields(hessmodel.Plan{}, "Seconds")}
	for _, study := range studies(withCalendar(small("saving"), mixedWeek...))[1:] {
		whole := reopened(ok(study(t.Context(), Settings{Threads: 3})))
		var parts []Part
		for _, index := range []int{3, 1, 4, 2} { // one of the sweep's is empty
			parts = append(parts, Part{Result: reopened(ok(study(t.Context(), Settings{Threads: index, Shard: Shard{index, 4}})))})
		}
		if diff := cmp.Diff(whole, ok(Merge(parts)), timeless); diff != "" {
			t.Errorf("%s:\n%s", whole.Head().Kind, diff)
		}
	}
}

func TestMergeRefuses(t *testing.T) {
	shard := func(c *hessmodel.Case, index int) *MonteCarlo {
		return ok(RunMonteCarlo(t.Context(), c, 4, 1, Settings{Shard: Shard{index, 2}}))
	}
	first, second := shard(small("hybrid"), 1), shard(small("hybrid"), 2)
	otherData := small("hybrid")
	otherData.Days[0].Microgrids[1].Load[2]++
	for want, spoil := range map[string]func(*MonteCarlo){
		"shard 1/2 is repeated":       func(m *MonteCarlo) { *m = *first },
		"the case, its data":          func(m *MonteCarlo) { *m = *shard(otherData, 2) },
		"different inputs":            func(m *MonteCarlo) { *m = *shard(small("hybrid", "station.tank.hours=5"), 2) },
		"the seeds are 1 and 2":       func(m *MonteCarlo) { m.Seed = 2 },
		"of 4 and 5 scenarios":        func(m *MonteCarlo) { m.Count = 5 },
		"the gaps are":                func(m *MonteCarlo) { m.Gap = 0.02 },
		"is from release":             func(m *MonteCarlo) { m.Version = "v9.0.0" },
		"b is from replay":            func(m *MonteCarlo) { m.Kind = KindReplay },
		"b is unfinished":             func(m *MonteCarlo) { m.Status = Interrupted },
		"b has nothing to merge":      func(m *MonteCarlo) { m.Status = Infeasible },
		"cut in different ways":       func(m *MonteCarlo) { m.Shard.Count = 3 },
		"different hybrid stations":   func(m *MonteCarlo) { m.Hybrid.Plan.Capacity.ElectrolyserKW++ },
		"different electric stations": func(m *MonteCarlo) { m.Electric.CostWeight++ },
		"some results of shard 2/2":   func(m *MonteCarlo) { m.Scenarios = m.Scenarios[:1] },
		"missing or repeated":         func(m *MonteCarlo) { m.Scenarios[1] = m.Scenarios[0] },
		"figures of scenario 1":       func(m *MonteCarlo) { m.Scenarios[0].Hybrid.Cost = nil },
		"a plan is missing":           func(m *MonteCarlo) { m.Hybrid.Plan = nil },
	} {
		spoilt := reopened(second).(*MonteCarlo)
		spoil(spoilt)
		_, err := Merge([]Part{{"a", first}, {"b", spoilt}})
		refused(t, err, want)
	}
	_, err := Merge([]Part{{"b", second}})
	refused(t, err, "missing: 1/2")
	_, err = Merge([]Part{{Name: "a"}})
	refused(t, err, "a holds no result")
	_, err = Merge(nil)
	refused(t, err, "no parts")
}

func TestMergeRefusesSweepsOverOtherValues(t *testing.T) {
	part := func(index int, values ...Value) Part {
		return Part{Result: ok(RunSweep(t.Context(), small("electric"), "renewable_scale", values, Settings{Shard: Shard{index, 2}}))}
	}
	_, err := Merge([]Part{part(1, "0.9", "1"), part(2, "0.8", "1")})
	refused(t, err, "different inputs")
}

// The report sets the plans' microgrids side by side.
func TestMergeRefusesAComparisonOfDifferentMicrogrids(t *testing.T) {
	c := ok(Compare(t.Context(), small("hybrid"), Settings{}))
	c.Plans[2].Microgrids.Each = c.Plans[2].Microgrids.Each[:1]
	_, err := Merge([]Part{{"a", c}})
	refused(t, err, "different numbers of microgrids")
}
