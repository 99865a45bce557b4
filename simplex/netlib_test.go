package simplex_test

import (
	"math"
	"os"
	"testing"

	"github.com/hess-solver/hess/internal/problemset"
	"github.com/hess-solver/hess/internal/testenv"
	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// The smaller Netlib problems without presolve: as they are, maximised, and cut off below their optimum.
func TestNetlibAndItsVariants(t *testing.T) {
	const largestFile = 40 << 10
	problems, err := problemset.List(testenv.Shared(t, "solver"), "netlib", "")
	must(t, err)
	for k, instance := range problems {
		info, err := os.Stat(instance.Path)
		must(t, err)
		if info.Size() > largestFile || testing.Short() && k%8 != 0 {
			continue
		}
		t.Run(instance.Name, func(t *testing.T) {
			p, err := instance.Load()
			must(t, err)
			for _, method := range []simplex.Method{simplex.Dual, simplex.Primal} {
				r := solveOnce(t, p, simplex.Settings{Method: method})
				if certifyOptimal(t, p, r); !instance.Matches(r.Objective) {
					t.Errorf("method %d: got %v, want %v", method, r.Objective, instance.Optimum)
				}
			}

			cut := simplex.Row{Value: p.Cost, Lower: -inf, Upper: instance.Optimum - p.Offset - 1e-4*(1+math.Abs(instance.Optimum))}
			for j := range p.Cost {
				cut.Index = append(cut.Index, j)
			}
			s := newSolver(t, p, simplex.Settings{})
			must(t, s.AddRows([]simplex.Row{cut}))
			if status := solve(t, s); status != milp.Infeasible || s.Ray() == nil {
				t.Errorf("cut off below its optimum, it is %v", status)
			}

			p.Sense = milp.Maximize
			certify(t, p, solveOnce(t, p, simplex.Settings{}))
		})
	}
}
