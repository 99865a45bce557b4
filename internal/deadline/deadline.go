// Package deadline says whether, and how, a context has ended a solve.
package deadline

import (
	"context"
	"errors"
	"time"

	"github.com/hess-solver/hess/milp"
)

// Err is ctx.Err, but reads the clock too, as the simplex does. A context's timer may fire late, and on a platform
// without preemption, such as wasm, not at all while it is computing.
func Err(ctx context.Context) error {
	err := ctx.Err()
	if end, ok := ctx.Deadline(); err == nil && ok && time.Until(end) <= 0 {
		return context.DeadlineExceeded
	}
	return err
}

// Passed reports whether Err is not nil.
func Passed(ctx context.Context) bool { return Err(ctx) != nil }

// Status returns the status of a solve whose deadline has passed.
func Status(ctx context.Context) milp.Status {
	if errors.Is(ctx.Err(), context.Canceled) {
		return milp.Interrupted
	}
	return milp.TimeLimit
}
