package station

import "github.com/hess-solver/hess/simplex"

const (
	// negligible is the coefficient below which a corner's coordinate is rounding residue.
	negligible = 1e-11
	// leastWeight is the weight below which a corner takes no part in a blend.
	leastWeight = 1e-9
	// acceptance is the number of geometric tolerances by which a blend may miss the real answer.
	acceptance = 4
	// improvement is the least rise in the objective that is worth moving a period to another piece.
	improvement = 1e-7
	// shortfallPenalty prices a missed saving floor while a plan is being repaired. A floor that is worth
	// more than this per unit lies within rounding of the largest possible saving.
	shortfallPenalty = 1e4
	// allowedShortfall is by how much rounding may make a plan miss the floor.
	allowedShortfall = 1e-9
)

// LPSettings suit a Relaxation. They are tighter than usual because gaps go down to 1e-7.
func LPSettings() simplex.Settings {
	return simplex.Settings{PrimalTolerance: 1e-9, DualTolerance: 1e-8}
}
