// Package mps reads and writes linear and mixed-integer programmes in free and fixed MPS.
//
// Solvers disagree on parts of the format. [Read] settles them as follows, with a warning:
//
//   - PuLP's comment "*SENSE:Maximize" sets the sense, unless there is an OBJSENSE section.
//   - A maximisation that lp_solve or Gurobi stored negated, with a comment that says so, is restored,
//     unless there is an OBJSENSE section.
//   - A right-hand side on the objective row is minus the constant; GLPK's and lp_solve's header comments
//     bring their own rules.
//   - An integer column between markers is binary if BOUNDS never mentions it, except under lp_solve's
//     header. With only a lower bound it has no upper limit.
//   - A negative upper bound on a column with no lower bound makes that lower bound -Inf, except under
//     lp_solve's header.
//   - Only the first N row (or the one that OBJNAME names) and the first RHS, RANGES and BOUNDS set count.
//   - Repeated coefficients add up.
//
// Bounds and right-hand sides of 1e20 or more are infinite. Indicators, special ordered sets of types 1
// and 2, and semi-continuous columns are read and written. Quadratic and piecewise-linear terms, cones,
// general constraints and multiple objectives give milp.ErrUnsupported.
//
// Reading takes linear time and memory. All functions may be called concurrently.
package mps
