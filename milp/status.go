package milp

// Status says how a solve ended.
type Status int8

// The ways in which a solve can end.
const (
	Unsolved       Status = iota // no solve has ended, or it ended with an error
	Optimal                      // the bound proves the solution, to the gap that was asked for
	Infeasible                   // no point meets the constraints
	Unbounded                    // there are feasible points with ever better objectives
	Cutoff                       // no feasible point is better than the cut-off
	TimeLimit                    // the time limit or the context's deadline passed
	Interrupted                  // the context was cancelled
	NodeLimit                    // the node limit was reached
	IterationLimit               // the pivot limit was reached
)

var statusNames = [...]string{
	"unsolved", "optimal", "infeasible", "unbounded", "cutoff", "time_limit", "interrupted", "node_limit", "iteration_limit",
}

// String returns the name that JSON results use, such as "time_limit".
func (s Status) String() string {
	if s < 0 || int(s) >= len(statusNames) {
		return "unknown"
	}
	return statusNames[s]
}
