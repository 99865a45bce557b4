// Package deadline says whether, and how, a context has ended a solve.
package deadline

import (
	"context"
	"errors"
	"time"

	"github.com/hess-solver/hess/milp"
)

// Passed reports whether ctx is done. It reads the clock too, since a timer cannot fire while a platform
// without preemption, such as wasm, is computing.
func Passed(ctx context.Context) bool {
	end, ok := ctx.Deadline()
	return ctx.Err() != nil || ok && time.Until(end) <= 0
}

// Status returns the status of a solve whose deadline has passed.
func Status(ctx context.Context) milp.Status {
	if errors.Is(ctx.Err(), context.Canceled) {
		return milp.Interrupted
	}
	return milp.TimeLimit
}
