package barrier

// Unless they say otherwise, these apply to the scaled problem, whose entries, bounds and costs are typically near 1.

// Bounds.
const (
	// infiniteBound is where modelling tools' stand-ins for infinity begin, and looseBound where modellers' do. Both are
	// in the problem's units.
	infiniteBound, looseBound = 1e20, 1e8
	// A variable with no bound nearer than farBound is solved for as if it were free.
	farBound = 1e6
)

// The choice of a linear system. Work is in the units of ldl.Symbolic.Work.
const (
	// denseColumn is the most entries of an eliminated column. It keeps the matrix within 20 times the problem's entries.
	denseColumn = 40
	// solveWork is the cost of an iteration's solves for each entry of the factor.
	solveWork = 5
	// Keeping all columns is tried from augmentedWorth of work for each entry of the problem, and nested dissection from
	// dissectionWorth for each entry of the matrix. A try then costs less than ten iterations.
	augmentedWorth, dissectionWorth = 60, 100
	// augmentedShare of the normal equations' work is what the other system must stay under, since it is less stable.
	augmentedShare = 0.7
)

// Regularisation and refinement.
const (
	// primalRegularisation and dualRegularisation are the first ρ and δ. They move by regularisationStep at a time.
	primalRegularisation, dualRegularisation = 1e-12, 1e-10
	leastRegularisation, mostRegularisation  = 1e-14, 1e-7
	regularisationStep                       = 10
	// freeFactor times ρ is a free column's whole diagonal, and so must be larger.
	freeFactor = 1000
	// diagonalShare of a row's diagonal is added to it, which covers the rounding errors in a dependent row.
	diagonalShare = 1e-15
	// residualShare of the present residual may be a direction's error. No error under finestResidual is pursued.
	residualShare, finestResidual = 0.05, 1e-12
	// Refinement ends after mostCorrections, or after one that leaves more than leastGain of the residual.
	mostCorrections, leastGain = 6, 0.7
)

// The steps.
const (
	// The start lies primalStartShift times the mean value inside the bounds, since too near costs more iterations than too
	// far. leastStart serves where the values are 0. A bound beyond farStart times the value gets a smaller multiplier.
	primalStartShift, leastStart, farStart = 10, 0.1, 100
	// The number of centrality correctors allowed grows with the factorisation's share of the work.
	fewestCorrectors, mostCorrectors = 2, 6
	// A corrector is tried if a step is under longStep, and aims at aimFactor times the step plus aimIncrease. Another
	// follows if the steps grew by the factor correctorGain.
	longStep, aimFactor, aimIncrease, correctorGain = 0.9, 1.5, 0.2, 1.02
	// A corrector has misled if it leaves misledShare of the predictor's steps, in their product, or raises μ by mostProductGrowth.
	misledShare, mostProductGrowth = 0.1, 2
	// band is the factor from σμ within which a product needs no correction.
	band = 10
	// A step takes from leastStepShare to mostStepShare of the way to the boundary, and within those limits leaves the
	// blocking pair blockingShare of the mean product.
	leastStepShare, mostStepShare, blockingShare = 0.9, 0.99999, 0.05
)

// Termination. A distance is the largest of the relative residuals and the relative gap.
const (
	// From usefulDistance a crossover beats a cold simplex, and convergedDistance is the usual tolerance. The method goes
	// on while it gains, trying to project each iterate from projectedDistance, until finestDistance.
	usefulDistance, convergedDistance, projectedDistance, finestDistance = 1e-4, 1e-8, 1e-9, 1e-13
	// leastObjective bounds the denominator of the gap, for a problem whose optimum is 0.
	leastObjective = 1e-6
	// Progress is a fall to clearFall of an error that is more than negligibleShare of the distance. The method stalls
	// after stallIterations without any, or mostIterations in all.
	clearFall, negligibleShare      = 0.8, 1e-3
	stallIterations, mostIterations = 15, 300
	// Within nearDistance, only rounding errors hold it up, and nearStallIterations are enough.
	nearDistance, nearStallIterations = 1e-6, 5
	// rayRatio is how many times an objective must exceed what the data explain for the point to be taken for a ray.
	rayRatio = 1e8
)

// The projection onto the optimal face.
const (
	// A column's Θ is faceWeight times its distance from its bounds, kept between leastFaceRoom and 1, so that those with
	// room move most and δ is negligible. fixedWeight holds a column in place.
	faceWeight, leastFaceRoom, fixedWeight = 1e3, 1e-4, 1e-30
	// faceResidual is the accuracy to which it is refined.
	faceResidual = 1e-13
	// A projection with exactMiss has only rounding errors. One with usefulMiss is still better than an iterate; data that
	// were rounded to nine digits often allow no less.
	exactMiss, usefulMiss = 1e-12, 1e-8
)

// Crossover.
const (
	// A column that elimination shrinks below independentShare of its size stays out of the first basis. A pivot there has
	// at least pivotThreshold of its column's largest entry.
	independentShare, pivotThreshold = 1e-3, 0.1
	// leastPivot is the least entry that can block a push, and pushTolerance by how much a push may overshoot for a larger one.
	leastPivot, pushTolerance = 1e-7, 1e-9
	// pivotMismatch is the relative difference between a pivot by row and by column from which it is refused.
	pivotMismatch = 1e-6
	// mostRounds of pushes are made, if repairs of a singular basis keep undoing them.
	mostRounds = 3
)

// The number of rows, of entries and of pushes between two looks at the clock.
const clockRows, clockWork, clockPushes = 1024, 1 << 18, 16
