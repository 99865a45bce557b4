// Package modelio reads and writes model files in the format that their names call for.
package modelio

import (
	"os"

	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/milp/mps"
)

// ReadFile reads a model.
func ReadFile(path string) (*milp.Problem, []milp.Warning, error) {
	f, err := os.Open(path)
	if err != nil {
		return nil, nil, err
	}
	defer f.Close()
	return mps.Read(f)
}
