// Package presolve makes a linear or mixed-integer programme smaller and tighter before it is solved, and
// carries the solution back.
//
// [Run] returns a [Reduction]. Its Problem is infeasible, unbounded or has an optimum exactly when the
// original is or has, and the two optima are equal. Other points of the original, even optimal ones, may
// have no counterpart. [Reduction.Primal] restores a point, and [Reduction.Dual] an LP's duals and basis too.
//
// Packages hess and bnb call Run themselves, so only those who drive package simplex directly need this package.
//
// The work is limited to a multiple of the number of non-zeros. Calls share no state.
package presolve
