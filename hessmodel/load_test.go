package hessmodel

import (
	"path/filepath"
	"testing"

	"github.com/hess-solver/hess/internal/testenv"
)

func TestEveryExampleLoads(t *testing.T) {
	paths, _ := filepath.Glob(filepath.Join(testenv.Root(t), "examples", "*", "*.yaml"))
	for _, path := range append(paths, testenv.Shared(t, "cases/boulder/case.yaml")) {
		c, err := Load(path, "prices.grid.peak=1.5", "microgrids.0.turbine={max_kw: 5}")
		if err != nil {
			t.Fatal(err)
		}
		t.Log(path, len(c.Days), c.Days[0].Periods(), c.Days[0].Weight, c.Microgrids[0].Turbine, c.Prices.Grid)
	}
}
