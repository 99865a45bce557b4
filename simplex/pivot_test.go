package simplex

import (
	"slices"
	"testing"
)

func TestOnlyASparseSolveLeavesOutTheSmallEntriesOfRho(t *testing.T) {
	const rows = 1000
	var p pivotVectors
	p.rho.Init(rows)
	var large []int32
	for i := range int32(200) {
		if p.rho.Index, p.rho.Value[i] = append(p.rho.Index, i), 0.01; i%4 == 0 {
			large, p.rho.Value[i] = append(large, i), -1
		}
	}
	if got := p.largePartOfRho().Index; !slices.Equal(got, large) || len(p.rho.Index) != 200 {
		t.Errorf("listed %v of %d entries, want every fourth of 200", got, len(p.rho.Index))
	}
	if p.column.Density = 0.5; len(p.largePartOfRho().Index) != 200 {
		t.Error("a dense solve gains nothing from a shorter list")
	}
}
