// Package barrier solves linear programmes by a primal-dual interior-point method, and crosses over to a basis.
//
// There are three steps, each of which a context can stop:
//
//	analysis, err := barrier.Analyse(ctx, p, pool)             // what it will cost
//	result, err := analysis.Solve(ctx, barrier.Settings{})     // a point, or why there is none
//	basis, pushes, err := result.Point.Crossover(ctx)          // a basis for the simplex to confirm
//
// Nothing here is a proof. The caller certifies a point or a basis on the untouched problem, and leaves a run without
// a point to the simplex. The same problem gives the same result on any number of threads. Its last digits differ
// between processors with and without AVX2. docs/barrier.md describes the method.
package barrier
