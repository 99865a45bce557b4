// Package certificate checks what a solver claims, on the problem as it was given and without a factorisation:
// that a point is feasible (primal.go), that duals bound the objective or prove a point optimal (dual.go), and
// that a ray proves a problem infeasible or unbounded (ray.go).
//
// Every sum is compensated, and every error is measured against the terms of its own sum. What passes is thus
// exact for a problem whose numbers each differ from the given ones by a small share, the componentwise backward
// error of Oettli and Prager (1964). So no check depends on the units of a row, a column or the objective.
package certificate

import (
	"fmt"
	"math"
	"slices"

	"github.com/hess-solver/hess/internal/compensated"
	"github.com/hess-solver/hess/milp"
)

// ClaimError says why a claim is not certified.
type ClaimError struct {
	// Primal is set if the point may be to blame, and Dual if the duals may be.
	Primal, Dual bool

	p        *milp.Problem
	row, col int // the one that is not -1 is to blame
	what     string
	size     float64
}

func (f *ClaimError) Error() string {
	if f.row >= 0 {
		return fmt.Sprintf("row %s %s %.3g", f.p.RowName(f.row), f.what, f.size)
	}
	return fmt.Sprintf("column %s %s %.3g", f.p.ColName(f.col), f.what, f.size)
}

// rowSum is a row's activity, with the size of its terms.
type rowSum struct {
	activity compensated.Sum
	variable float64 // Σ|a·x| over the columns that are neither integers nor fixed
	inexact  float64 // Σ|a·x| over the other terms, unless they are whole numbers
	open     bool    // it has a column of the first kind
}

func rowSums(p *milp.Problem, x []float64) []rowSum {
	rows := make([]rowSum, len(p.RowLower))
	for j, v := range x {
		index, value := p.A.Column(j)
		constant := p.IsInteger(j) || p.ColLower[j] == p.ColUpper[j]
		credit := 1.0
		if p.IsInteger(j) && math.Abs(v) > farBound {
			credit = farBound / math.Abs(v) // far enough out, the rounding of 0.3 would meet any row
		}
		for k, i := range index {
			r := &rows[i]
			if r.open = r.open || !constant; v == 0 {
				continue
			}
			if r.activity.AddProduct(value[k], v); constant {
				r.inexact += inexact(value[k], v) * credit
			} else {
				r.variable += math.Abs(value[k] * v)
			}
		}
	}
	return rows
}

// residues returns for each row what a limit that should be 0 may be off by, which is at most residue.
func residues(p *milp.Problem) []float64 {
	var limits Span
	for _, list := range [...][]float64{p.RowLower, p.RowUpper, p.ColLower, p.ColUpper} {
		for k := 0; k < len(list) && limits.Most < 1; k++ {
			limits.Add(list[k])
		}
	}
	unit := residue * min(1, limits.Most)
	sizes := slices.Repeat([]float64{unit}, len(p.RowLower))
	for k, i := range p.A.Index {
		if size := unit * math.Abs(p.A.Value[k]); size < sizes[i] && size > 0 {
			sizes[i] = size
		}
	}
	return sizes
}

// Activities returns A·x.
func Activities(p *milp.Problem, x []float64) []compensated.Sum {
	sums := make([]compensated.Sum, len(p.RowLower))
	for j, v := range x {
		index, value := p.A.Column(j)
		for k := 0; k < len(index) && v != 0; k++ {
			sums[index[k]].AddProduct(value[k], v)
		}
	}
	return sums
}

// inexact returns |a·b|, or 0 if both are whole numbers, which binary holds exactly.
func inexact(a, b float64) float64 {
	if isWhole(a) && isWhole(b) {
		return 0
	}
	return math.Abs(a * b)
}

func isWhole(v float64) bool { return math.Abs(v) < 1<<53 && v == float64(int64(v)) }

// allowance returns by how much the row may miss the given limit, and whether its residue comes on top. An M on an
// integer adds only the rounding of its decimal digits.
func (r *rowSum) allowance(limit float64, precision Precision) (allowed float64, andResidue bool) {
	constants := r.inexact + inexact(limit, 1)
	if !r.open {
		return 4*roundoff*constants + min(writtenShare*constants, writtenCap), true
	}
	allowed = 4*roundoff*constants + sumShare*r.variable
	if precision != Strict {
		allowed += min(precision.rowShare*r.variable, rowCap)
	}
	return allowed, precision != Strict
}

// rowCheck decides which misses are allowed. The residues take a pass over the matrix, and seldom decide, so it
// finds them only then.
type rowCheck struct {
	p        *milp.Problem
	residues []float64
}

func (c *rowCheck) allows(i int, r *rowSum, miss, limit float64, precision Precision) bool {
	allowed, andResidue := r.allowance(limit, precision)
	if andResidue && miss > allowed && miss <= allowed+residue {
		if c.residues == nil {
			c.residues = residues(c.p)
		}
		allowed += c.residues[i]
	}
	return miss <= allowed
}

// miss returns how far the row is outside the limits, and the limit that it is nearer to.
func (r *rowSum) miss(lower, upper float64) (miss, limit float64) {
	if below := -r.activity.Minus(lower); !(below <= 0) {
		return below, lower
	}
	return max(r.activity.Minus(upper), 0), upper
}

// Bounds returns a pair of bounds in which those that stand for infinity are infinite. Two that cross by
// no more than rounding error meet at the lower one.
func Bounds(lower, upper float64) (float64, float64) {
	if upper < lower && lower-upper <= residue*max(1, math.Abs(lower)) {
		upper = lower
	}
	if lower <= -noBound && lower < upper {
		lower = math.Inf(-1)
	}
	if upper >= noBound && lower < upper {
		upper = math.Inf(1)
	}
	return lower, upper
}

// Feasible checks that x is within its bounds, is whole in the integer columns, and meets the rows.
func Feasible(p *milp.Problem, x []float64, precision Precision) *ClaimError {
	_, fault := checkPoint(p, x, precision)
	return fault
}

func checkPoint(p *milp.Problem, x []float64, precision Precision) ([]rowSum, *ClaimError) {
	for j, v := range x {
		if lower, upper := Bounds(p.ColLower[j], p.ColUpper[j]); !(v >= lower && v <= upper) || math.IsInf(v, 0) || p.IsInteger(j) && v != math.Round(v) {
			return nil, &ClaimError{Primal: true, p: p, row: -1, col: j, what: "cannot be", size: v}
		}
	}
	rows, check := rowSums(p, x), rowCheck{p: p}
	for i := range rows {
		lower, upper := Bounds(p.RowLower[i], p.RowUpper[i])
		if miss, limit := rows[i].miss(lower, upper); lower > upper || miss != 0 && !check.allows(i, &rows[i], miss, limit, precision) {
			return nil, &ClaimError{Primal: true, p: p, row: i, col: -1, what: "is missed by", size: max(miss, lower-upper)}
		}
	}
	return rows, nil
}

// Point returns a feasible point that differs from x only by what looks like rounding error.
func Point(p *milp.Problem, x []float64, precision Precision) ([]float64, *ClaimError) {
	x, _, fault := cleanPoint(p, x, precision)
	return x, fault
}

func cleanPoint(p *milp.Problem, x []float64, precision Precision) (clean []float64, rows []rowSum, fault *ClaimError) {
	// Short decimals come first, so that 6 is not returned as 5.999999999999999.
	for _, tidy := range [...]bool{true, false} {
		for clean = range withoutNoise(x) {
			for j, v := range clean {
				if tidy && !isWhole(v) {
					v = shortened(v)
				}
				lower, upper := Bounds(p.ColLower[j], p.ColUpper[j])
				if x[j] == lower || x[j] == upper {
					v = x[j]
				}
				clean[j] = min(max(v, lower), upper) + 0 // adding 0 turns -0 into 0
			}
			if rows, fault = checkPoint(p, clean, precision); fault == nil {
				return clean, rows, nil
			}
		}
	}
	return nil, nil, fault
}

// shortened returns the decimal of a few digits that v is within rounding error of, or else v.
func shortened(v float64) float64 {
	const digits, exactPowers = 9, 22
	_, exponent := math.Frexp(v)
	places := digits - int(float64(exponent)*math.Ln2/math.Ln10)
	if places > exactPowers {
		return v
	}
	power := math.Pow10(max(places, 0))
	if short := math.Round(v*power) / power; math.Abs(short-v) <= sumShare/8*math.Abs(v) {
		return short
	}
	return v
}

// withoutNoise yields versions of v in which the elements below some share of the largest are 0. What should be
// exactly 0 comes out of a linear solve as rounding error, and spoils any sum of which it is the only term. Which
// elements those are is a guess, and each version is checked. They all use the same memory.
func withoutNoise(v []float64) func(yield func([]float64) bool) {
	return func(yield func([]float64) bool) {
		largest := 0.0
		for _, e := range v {
			largest = max(largest, math.Abs(e))
		}
		version, tried := make([]float64, len(v)), make([]int, 0, len(noiseShares))
		for _, share := range noiseShares {
			zeros := 0
			for k, e := range v {
				if version[k] = e; math.Abs(e) <= share*largest {
					version[k], zeros = 0, zeros+1
				}
			}
			if !slices.Contains(tried, zeros) {
				if tried = append(tried, zeros); !yield(version) {
					return
				}
			}
		}
	}
}

// RowErrors returns by how much the rounding of decimals to binary may have moved each row at x, with some to
// spare. Feasible allows more.
func RowErrors(p *milp.Problem, x []float64) []float64 {
	errors, residues := make([]float64, len(p.RowLower)), residues(p)
	for i, r := range rowSums(p, x) {
		lower, upper := Bounds(p.RowLower[i], p.RowUpper[i])
		nearer := lower
		if math.Abs(r.activity.Minus(upper)) < math.Abs(r.activity.Minus(lower)) {
			nearer = upper
		}
		if !math.IsInf(nearer, 0) {
			errors[i] = 3*roundoff*(r.variable+r.inexact+inexact(nearer, 1)) + residues[i]/2
		}
	}
	return errors
}

// Widened returns p with each row's limits moved outwards by its error. A problem that only rounding makes
// infeasible, as with 0.1 + 0.2 = 0.3, is then feasible.
func Widened(p *milp.Problem, errors []float64) *milp.Problem {
	q := *p
	q.RowLower, q.RowUpper = slices.Clone(p.RowLower), slices.Clone(p.RowUpper)
	for i, by := range errors {
		q.RowLower[i] -= by
		q.RowUpper[i] += by
	}
	return &q
}
