package sizing

const (
	residue        = 1e-9
	floorTolerance = 1e-9

	firstPenalty     = 0.5
	penaltyGrowth    = 4
	lastPenalty      = 1e3
	maxPricingRounds = 200
	maxFailures      = 6

	narrow      = 0.001
	smallSize   = 0.1
	fewPeriods  = 24
	manyPeriods = 12
	treeBytes   = 16 << 20
)

var (
	liveColumns       = 200_000
	wide              = 0.25
	slim              = 0.04
	reliability       = 1
	firstNodes        = 10
	mostNodes         = 100
	wideReview        = 10
	firstReview       = 30
	reviewGrowth      = 3
	patience          = 300.0
	hopeless          = 10.0
	leastRoom         = 0.2
	allotPower        = 1.0
	inheritedSeeds    = 2
	maxRestarts       = 3
	retuneRounds      = 6
	retuneShare       = 0.7
	worthRetuning     = 0.15
	polishedSchedules = 2
	fewestBoxes       = 2
	mostBoxes         = 16
	firstAccuracy     = 0.0005
	relaxAccuracy     = 0.05

	nodesPerPass    = 4.0
	pathTolerance   = 0.02
	firstRadius     = 0.02
	maxDescents     = 40
	worthDescending = 0.02
	intakeShare     = 0.4
	retuneShrink    = 3.0
	worthTuning     = 16.0
	leastErrorShare = 0.2

	leastGain      = 1.0
	leastGainShare = 0.15
	costReach      = 0.06
	lastRadius     = 0.3
	polishShare    = 8
	keptProposals  = 16
	farFactor      = 1.5
	debug          = false
	debugf         = func(string, ...any) {}
)
