package sizing

// Tolerances, in the station's units, in which a period's payoff is near 1.
const (
	// residue is the difference that rounding alone explains.
	residue = 1e-9
	// sameValue is the difference below which two schedules are taken for one.
	sameValue = 1e-6
	// floorTolerance is the relative amount by which the least cost must miss the floor to prove a box empty.
	floorTolerance = 1e-9
	// roundingRoom of the gap's floor, and a hundred times that of the gap, is kept back from the target.
	roundingRoom = 1e-6
)

// The search. None of the constants from here on can change a bound's validity, only the time to reach it.
const (
	// A round takes half of the open boxes, within these limits. More keep more threads busy; fewer
	// stay closer to best-first.
	fewestBoxes = 3
	mostBoxes   = 16
	// A round polishes one proposal, and another for each polishShare boxes, which keeps that to about a
	// fifth of the work. keptProposals wait for later rounds.
	polishShare   = 8
	keptProposals = 16
	// liveColumns bounds the LP columns and nodes that waiting boxes hold, at some 600 bytes each.
	liveColumns = 120_000
	// treeBytes of open nodes make one tree go depth-first.
	treeBytes = 16 << 20
	// maxFailures is how many numerical failures in a line of boxes end the attempts.
	maxFailures = 6
)

// Scouting. It starts only in a long search, and then takes about a fifth of the work.
const (
	firstScout    = 60 // rounds
	scoutInterval = 10
	scoutNodes    = 30 // per day, twice
	keptLeads     = 16
	// sameSizes is the relative distance within which two leads count as one.
	sameSizes = 0.002
)

// Widths of boxes. smallSize keeps a box around sizes of 0 from being wide for ever.
const (
	smallSize = 0.1
	wide      = 0.25  // above this, halving gains more than branching
	slim      = 0.1   // below this, it gains little
	narrow    = 0.001 // below this, nothing
	tiny      = 1e-5  // the same for the dynamic programme, whose error is of the first order

	// A box is cut at farFactor times its relaxation's sizes if that is before its middle, but not before
	// nearestCut of its side.
	farFactor  = 1.5
	nearestCut = 1.0 / 16
)

// The relaxation.
const (
	// The floor's price may rise by firstPenalty at first. Its cap grows until it reaches lastPenalty, at
	// which the floor is suspected of being out of reach.
	firstPenalty  = 0.5
	penaltyGrowth = 4
	lastPenalty   = 1e3
	// It is solved to relaxAccuracy of the distance to the target, or to firstAccuracy of itself without one.
	relaxAccuracy    = 0.05
	firstAccuracy    = 0.0005
	maxPricingRounds = 200
)

// Branching. Nodes are counted per day.
const (
	// fewPeriods in all make one tree for all days small enough.
	fewPeriods = 24
	// reliability is the strong branchings per period. Inherited pseudocosts make more a waste.
	reliability = 1
	// A step adds half of the nodes so far, within these limits.
	firstNodes = 10
	mostNodes  = 100
	// Reviews come at firstReview nodes, or wideReview in a wide box, and then at reviewGrowth times the last.
	wideReview   = 10
	firstReview  = 30
	reviewGrowth = 3
	// A forest goes on while it seems to need fewer nodes than patience, or than hopeless times those so far,
	// and while its schedules leave leastRoom of the gap under the target.
	patience  = 300.0
	hopeless  = 10.0
	leastRoom = 0.2
)

// Retuning the prices of the days' trees.
const (
	maxRestarts  = 3
	retuneRounds = 6
	// A trial goes for retuneShare of the decrease that the known schedules promise, and moves the floor's
	// price by costReach of itself and firstPenalty at most.
	retuneShare = 0.7
	costReach   = 0.06
	// worthRetuning of the gap must be gained to pay for a restart.
	worthRetuning = 0.15
	// Each day polishes its polishedSchedules best at a trial, and hands down its inheritedSeeds best.
	polishedSchedules = 2
	inheritedSeeds    = 2
)

// The dynamic programme.
const (
	// A day of fewer than manyPeriods has too few patterns to stall a tree.
	manyPeriods = 12
	// It takes a box only if it gains leastGainShare of what the bound must fall, and if, aiming at
	// roomShare of that gain, its boxes cost less than a forest's nodes. A box costs about eight nodes a
	// day, but a forest's trend flatters it, so nodesPerPass is lower.
	leastGainShare = 0.15
	roomShare      = 1.0 / 8
	nodesPerPass   = 2.0
	commitment     = 30.0 // times the nodes so far, at most
	// pricedShare of the priced device's cost is typically lost on the box's side for it.
	pricedShare = 0.4
	// pathTolerance of the gap may be given away to keep the programme's functions short.
	pathTolerance = 0.02
	// The multipliers are tuned again once a box has shrunk by retuneShrink, if it still needs worthTuning parts.
	retuneShrink = 3.0
	worthTuning  = 16.0
	// A box returns to the trees once its sides explain less than leastExcessShare of what keeps it open.
	leastExcessShare = 0.2

	// The trust region's radius is a price. A step counts if it keeps fairStep of its promise, and doubles the
	// radius at goodStep. The descent ends at a promise below worthDescending of the room under the target.
	firstRadius     = 0.02
	lastRadius      = 0.3
	fairStep        = 0.05
	goodStep        = 0.6
	worthDescending = 0.02
	maxDescents     = 40
)
