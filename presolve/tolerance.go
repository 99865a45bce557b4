package presolve

// Tolerances. Those on a row's activity shrink with the row when all its coefficients are below 1.
const (
	// feasibility is the violation that milp.Verify accepts. Only a larger one proves infeasibility.
	feasibility = 1e-6
	// boundPlay is how far a solver may leave a continuous column's bound. A large coefficient turns
	// that into activity, so it is allowed for before a row is called infeasible.
	boundPlay = 1e-9
	// forgivable is the violation that rounding a bound to an integer may cause, or that a row may be left
	// with. It is half of feasibility, so that 0.3333333·x ≥ 1 means x ≥ 3, and the point still verifies.
	forgivable = feasibility / 2
	// negligible is the violation, or the room, that a reduction may neglect. It is far enough below
	// feasibility for hundreds of such errors to add up.
	negligible = 1e-9
	// derivedError is the largest relative rounding error of a bound that is derived from a row.
	derivedError = 1e-7

	// roundoff bounds the error of a short sum as a share of its terms: about ten units in the last place.
	roundoff = 2e-15
	// drift bounds the relative error of data that has been through many reductions. Numbers that agree
	// this closely are equal, and a difference this small is 0.
	drift = 1e-12

	// stablePivot is the least ratio of a pivot to the largest entry of its row or of its column, as in
	// an LU factorisation with threshold pivoting.
	stablePivot = 1e-2
	// leastPivot is the least ratio of a pivot to the largest entry of its row. Errors in the row's
	// other columns reach the eliminated one multiplied by its inverse.
	leastPivot = 1e-3
	// dualMargin is the share of its terms by which a derived bound on a dual is widened, to cover rounding.
	dualMargin = 1e-9

	// hugeBound is where a finite bound stops being useful: sums with it keep too few digits.
	hugeBound = 1e9
	// farBound is where an implied bound starts to harm the simplex: a column may rest on it with a reduced
	// cost that is within the tolerance, and yet adds up to a wrong objective over that distance.
	farBound = 1e7
	// leastShrink is the share of its range that a new bound must cut off, unless the range is a small
	// integer. It stops propagation from creeping towards a limit.
	leastShrink = 0.05
	// leastRange keeps propagation from making a continuous range so narrow that a solver would take
	// it for a point.
	leastRange = 1e-4
	// leastStrengthening is the smallest change, or result, for which a coefficient is rewritten.
	leastStrengthening = 1e-4
)

// Work limits, in visits to non-zeros. They keep the result independent of the clock.
const (
	// workPerNonZero and baseWork limit the whole run.
	workPerNonZero = 1000
	baseWork       = 50_000_000
	// searchPerNonZero and baseSearch limit one search for pairs of columns, cliques or cancellations.
	searchPerNonZero = 10
	baseSearch       = 500_000
	// probePerNonZero and baseProbe are the work that probing may do without a result; each result earns
	// it probeReward more.
	probePerNonZero = 4
	baseProbe       = 1_000_000
	probeReward     = 20_000
	// cliqueReward is the work that each row removed earns the search for cliques.
	cliqueReward = 1000
	// pollInterval is the work between two looks at the context: well under a millisecond.
	pollInterval = 20_000

	// maxRounds limits the repeats of a group of passes, and leastProgress is the share of the problem
	// that a round must change to earn the next.
	maxRounds     = 10
	leastProgress = 0.005
	// maxFill is the number of non-zeros that one substitution may add.
	maxFill = 8
	// longRow is the length above which a row is too dear to read, or to substitute, once for each link of a chain.
	longRow = 200
)
