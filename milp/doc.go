// Package milp describes linear and mixed-integer linear programmes.
//
// A [Problem] holds one in sparse form, a [Builder] assembles it row by row, and [Verify] checks a
// point against it. Package bnb solves it.
package milp
