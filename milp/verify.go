package milp

import (
	"errors"
	"fmt"
	"math"
)

// ErrViolated is wrapped by the error that Verify returns for a point that breaks a constraint.
var ErrViolated = errors.New("constraint violated")

const (
	// defaultTolerance is the feasibility tolerance that most solvers report to.
	defaultTolerance = 1e-6
	// roundingShare of a row's Σ|a·x| is allowed on top of the tolerance: a sum of large terms that
	// cancel cannot be computed, let alone solved for, more closely.
	roundingShare = 1e-12
)

// Verify checks x against every bound, row and integer mark of p, and returns an error that names the
// first one broken. A bound b may be missed by tolerance·max(1, |b|); a tolerance of 0 means 1e-6.
//
// Integer columns are rounded before the rows are checked, so a value of 1e-7 cannot open a Big-M row.
func Verify(p *Problem, x []float64, tolerance float64) error {
	if err := p.Validate(); err != nil {
		return err
	}
	rows, cols := p.Dims()
	if len(x) != cols {
		return fmt.Errorf("%w: the point has %d values, but the problem has %d columns", ErrViolated, len(x), cols)
	}
	if tolerance == 0 {
		tolerance = defaultTolerance
	}
	within := func(v, lower, upper, extra float64) bool {
		return finite(v) && v >= lower-tolerance*max(1, math.Abs(lower))-extra && v <= upper+tolerance*max(1, math.Abs(upper))+extra
	}
	activity, size := make([]float64, rows), make([]float64, rows)
	for j, v := range x {
		if p.IsInteger(j) {
			if math.Abs(v-math.Round(v)) > tolerance {
				return fmt.Errorf("%w: column %s is %v, which is not an integer", ErrViolated, p.ColName(j), v)
			}
			v = math.Round(v)
		}
		if !within(v, p.ColLower[j], p.ColUpper[j], 0) {
			return fmt.Errorf("%w: column %s is %v, outside [%v, %v]", ErrViolated, p.ColName(j), v, p.ColLower[j], p.ColUpper[j])
		}
		index, value := p.A.Column(j)
		for k, i := range index {
			activity[i] += value[k] * v
			size[i] += math.Abs(value[k] * v)
		}
	}
	for i, v := range activity {
		if !within(v, p.RowLower[i], p.RowUpper[i], roundingShare*size[i]) {
			return fmt.Errorf("%w: row %s is %v, outside [%v, %v]", ErrViolated, p.RowName(i), v, p.RowLower[i], p.RowUpper[i])
		}
	}
	return nil
}
