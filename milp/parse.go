package milp

import (
	"errors"
	"fmt"
)

var (
	// ErrUnsupported is wrapped by a ParseError for a model that is not linear or mixed-integer linear.
	ErrUnsupported = errors.New("not supported")
	// ErrTooLarge is wrapped by a ParseError for a file beyond the readers' limits.
	ErrTooLarge = errors.New("too large")
)

// ParseError is a fault in a model file, as packages mps and lpfile report it.
type ParseError struct {
	Line int // from 1; 0 if the fault is in no one line
	Err  error
}

func (e *ParseError) Error() string {
	if e.Line == 0 {
		return e.Err.Error()
	}
	return fmt.Sprintf("line %d: %v", e.Line, e.Err)
}

func (e *ParseError) Unwrap() error { return e.Err }

// Warning marks a place in a model file that other solvers may read differently.
type Warning struct {
	Line    int // from 1
	Message string
}

func (w Warning) String() string { return fmt.Sprintf("line %d: %s", w.Line, w.Message) }
