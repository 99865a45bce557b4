package sizing

// Tolerances, in the station's units, in which a period's payoff is near 1.
const (
	// roundoff is the difference that rounding alone explains.
	roundoff = 1e-9
	// sameValue is the difference below which two schedules are taken for one.
	sameValue = 1e-6
	// floorTolerance is the relative amount by which the least cost must miss the floor to prove a box empty.
	floorTolerance = 1e-9
	// roundingRoom of the gap's floor, and a hundred times that of the gap, is kept back from the cutoff.
	roundingRoom = 1e-6
)

// The search. None of the constants from here on can change a bound's validity, only the time to reach it.
const (
	// A round takes half of the open boxes, within these limits. More keep more threads busy; fewer
	// stay closer to best-first.
	fewestBoxes = 3
	mostBoxes   = 16
	// A round polishes one candidate, and another for each polishShare boxes, which keeps that to about a
	// fifth of the work. keptCandidates wait for later rounds.
	polishShare    = 8
	keptCandidates = 16
	// columnBudget bounds the LP columns and nodes that waiting boxes hold, at some 600 bytes each.
	columnBudget = 120_000
	// keptPeriods bounds the periods whose solvers are kept from one sweep to the next, at some 30 kB each.
	keptPeriods = 4000
	// treeBytes of open nodes make one tree go depth-first.
	treeBytes = 16 << 20
	// maxFailures is how many numerical failures of a box and its ancestors end the attempts.
	maxFailures = 6
)

// Widths of boxes. smallSize keeps a box around sizes of 0 from being wide for ever.
const (
	smallSize  = 0.1
	largeWidth = 0.25  // above this, halving gains more than branching
	smallWidth = 0.03  // below this, it gains little
	leastWidth = 0.001 // below this, nothing

	// A wide box whose bound is farAbove gaps over the cutoff may be halved without its relaxation.
	farAbove = 2

	// A box is cut at farFactor times its relaxation's sizes if that is before its middle, but not before
	// nearestCut of its side.
	farFactor  = 1.5
	nearestCut = 1.0 / 16
)

// The linear relaxation.
const (
	// The floor's price may move by firstPenalty in the root box's first sweep, and by firstRadius of itself and
	// firstPenalty in any other's. That radius doubles whenever it binds. At a price of lastPenalty, the floor is
	// checked for being out of reach.
	firstPenalty = 0.5
	firstRadius  = 0.05
	lastPenalty  = 1e3
	// A sweep lies inOutShare of the way from one model's proposal to the other's solution, as long as the last one left
	// less than leastProgress of the gap between them.
	inOutShare    = 0.5
	leastProgress = 0.95
	// The relaxation is solved to relaxAccuracy of the distance to the cutoff, or to firstAccuracy of itself without one.
	relaxAccuracy = 0.05
	firstAccuracy = 0.0005
	maxSweeps     = 200
)

// Spans.
const (
	// leastJump is the change in the value of a stored unit, as a price, at which a day is cut. At a smaller one, the
	// payoff's kinks often make the two sides want different levels.
	leastJump = 0.15
	// sameLevel is the share of a store within which two spans agree on its level.
	sameLevel = 0.01
)

// Branching. Nodes are counted per span.
const (
	// fewPeriods in all make one tree for all days small enough.
	fewPeriods = 24
	// reliability turns strong branching off: it takes more pivots than it saves in trees as small as these.
	reliability = -1
	// A step adds half of the nodes so far, within these limits.
	firstNodes = 10
	mostNodes  = 100
	// Reviews come at firstReview nodes, and then at reviewGrowth times the last.
	firstReview  = 30
	reviewGrowth = 3
	// Trees go on while they seem to need fewer nodes than nodeBudget, or than nodeBudgetFactor times those so
	// far, and while their primal bound leaves leastRoom of the gap under the cutoff.
	nodeBudget       = 1000.0
	nodeBudgetFactor = 4.0
	leastRoom        = 0.2
)

// The level method, for the prices of the spans' trees.
const (
	maxRestarts = 5
	levelRounds = 10
	// A trial goes for levelShare of the decrease that the known schedules predict, and moves the floor's
	// price by maxCostStep of itself and firstPenalty at most, or twice that after a move of more than heldShare of it.
	levelShare  = 0.5
	maxCostStep = 0.12
	heldShare   = 0.6
	// restartGain of the gap must be gained to pay for a restart.
	restartGain = 0.15
	// Each span polishes its polishedSchedules best at a trial, and saves its savedSchedules best.
	polishedSchedules = 2
	savedSchedules    = 2
)

// Plans at fixed sizes.
const (
	// manyPeriods in all make one LP for all days too slow.
	manyPeriods = 2000
	// A day's tree gets fixedSizeNodes, or up to mostFixedSizeNodes while it has no schedule.
	fixedSizeNodes     = 8
	mostFixedSizeNodes = 2000
	// fixedSizeAttempts limits how often the days are solved again, at a price for the floor nearer to the right one.
	fixedSizeAttempts = 4
	// They are solved again if the right price is more than priceReach away, as a step like those of priceSteps.
	priceReach = 0.1
	// sameSizes is the relative distance within which sizes are tried again only for a candidate that promises more.
	sameSizes = 0.03
)

// priceSteps are the changes of the floor's price, as shares of itself and firstPenalty, at which a day is polished.
var priceSteps = [...]float64{0, -0.03, -0.1, -0.25, 0.03, 0.1, 0.25}
