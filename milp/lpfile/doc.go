// Package lpfile reads and writes linear and mixed-integer programmes in the CPLEX LP format, and reads
// lp_solve's LP format, which it recognises by its content.
//
// Names may hold operators and blanks, as Gurobi, SCIP and PuLP write them. Whether "a-b" is a name or a
// difference is decided by the file's opening comment, its declarations and its spacing; if they leave
// it open, the file is refused.
//
// Solvers disagree on parts of the CPLEX format. [Read] settles them as follows, with a warning:
//
//   - A constant on a constraint's left moves to its right, and a repeated column's coefficients add up.
//   - GLPK's comment "\* constant term = 7 *\" is the objective's constant.
//   - A negative upper bound leaves the default lower bound of 0, so the model is infeasible.
//   - A binary column keeps any tighter bounds that Bounds gives it.
//
// Bounds and right-hand sides of 1e20 or more are infinite. Lazy constraints and user cuts are ordinary
// rows. Indicators, special ordered sets of types 1 and 2, and semi-continuous columns are read and written.
// Quadratic and piecewise-linear terms, other general constraints and multiple objectives give milp.ErrUnsupported.
//
// Reading takes time and memory that are linear in the file's text. All functions may be called concurrently.
package lpfile
