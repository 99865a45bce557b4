package reduced

// Tolerances. Those on a row's activity shrink with the row when all its coefficients are below 1.
const (
	// Feasibility is the violation that milp.Verify accepts. Only a larger one proves infeasibility.
	Feasibility = 1e-6
	// BoundTolerance is how far a solver may leave a continuous column's bound. A large coefficient turns
	// that into activity, so it is allowed for before a row is called infeasible.
	BoundTolerance = 1e-9
	// AcceptedViolation is the violation that rounding a bound to an integer may cause, or that a row may be left
	// with. It is half of Feasibility, so that 0.3333333·x ≥ 1 means x ≥ 3, and the point still verifies.
	AcceptedViolation = Feasibility / 2
	// Negligible is the violation, or the slack, that a reduction may neglect. It is far enough below
	// Feasibility for hundreds of such errors to add up.
	Negligible = 1e-9
	// derivedError is the largest relative rounding error of a bound that is derived from a row.
	derivedError = 1e-7

	// Roundoff bounds the error of a short sum as a share of its terms: about ten units in the last place.
	Roundoff = 2e-15
	// Drift bounds the relative error of data that has been through many reductions. Numbers that agree
	// this closely are equal, and a difference this small is 0.
	Drift = 1e-12

	// StablePivot is the least ratio of a pivot to the largest entry of its row or of its column, as in
	// an LU factorisation with threshold pivoting.
	StablePivot = 1e-2
	// LeastPivot is the least ratio of a pivot to the largest entry of its row. Errors in the row's
	// other columns reach the eliminated one multiplied by its inverse.
	LeastPivot = 1e-3
	// DualMargin is the share of its terms by which a derived bound on a dual is widened, to cover rounding.
	DualMargin = 1e-9

	// HugeBound is where a finite bound stops being useful: sums with it keep too few digits.
	HugeBound = 1e9
	// FarBound is where an implied bound starts to harm the simplex: a column may rest on it with a reduced
	// cost that is within the tolerance, and yet adds up to a wrong objective over that distance.
	FarBound = 1e7
	// LeastShrink is the share of its range that a new bound must cut off, unless the range is a small
	// integer. It stops propagation from creeping towards a limit.
	LeastShrink = 0.05
	// LeastRange keeps propagation from making a continuous range so narrow that a solver would take
	// it for a point.
	LeastRange = 1e-4
	// LeastStrengthening is the smallest change, or result, for which a coefficient is rewritten.
	LeastStrengthening = 1e-4
	// LeastRemainder is the least share of a coefficient that probing leaves. Less would be rounding error in good part.
	LeastRemainder = 1e-6
)

// Work limits, in visits to non-zeros. They keep the result independent of the clock.
const (
	// workPerNonZero and baseWork limit the whole run.
	workPerNonZero = 1000
	baseWork       = 50_000_000
	// searchPerNonZero and baseSearch limit one search for pairs of columns, cliques or cancellations.
	searchPerNonZero = 10
	baseSearch       = 500_000
	// pollInterval is the work between two looks at the context: well under a millisecond.
	pollInterval = 20_000
)
