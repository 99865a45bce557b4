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
	liveColumns = 1_500_000
)

var (
	wide            = 0.25
	reliability     = 2
	firstNodes      = 10
	mostNodes       = 200
	wideNodes       = 10
	patience        = 100
	hopeless        = 3.0
	boxesPerRound   = 2
	pathTolerance   = 0.02
	firstRadius     = 0.02
	maxDescents     = 40
	worthDescending = 0.05
	intakeShare     = 0.15
	forcePaths      = 0.0
	relaxAccuracy   = 0.05
	debug           = false
	debugf          = func(string, ...any) {}
)
