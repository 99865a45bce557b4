package solution

import (
	"fmt"
	"io"
	"math"
	"strconv"
	"time"

	"github.com/hess-solver/hess"
	"github.com/hess-solver/hess/cmd/hess/internal/terminal"
)

// ProgressTable prints a search's progress: each better solution, marked with a star, and a line now and then.
type ProgressTable struct {
	Out io.Writer

	lines int
	last  hess.Progress // as last printed
}

// Show is a hess.Settings.Progress function.
func (t *ProgressTable) Show(p hess.Progress) {
	if p.Barrier.Iteration > 0 {
		t.showBarrier(p)
		return
	}
	const layout = "%1s %9s %9s %11s %6s %17s %17s %9s %8s\n"
	// The pause grows with the search, so that an hour's log stays short.
	pause := min(max(p.Elapsed/5, time.Second), 30*time.Second)
	better := !math.IsNaN(p.Objective) && (t.lines == 0 || p.Objective != t.last.Objective)
	if t.lines > 0 && !better && p.Elapsed-t.last.Elapsed < pause {
		return
	}
	if t.lines == 0 {
		fmt.Fprintf(t.Out, layout, "", "Nodes", "Open", "Iterations", "Cuts", "Objective", "Bound", "Gap", "Seconds")
	}
	mark := ""
	if better {
		mark = "*"
	}
	fmt.Fprintf(t.Out, layout, mark, strconv.Itoa(p.Nodes), strconv.Itoa(p.Open), strconv.Itoa(p.Iterations), strconv.Itoa(p.Cuts),
		number(p.Objective), number(p.Bound), percent(p.Gap), terminal.Number(p.Elapsed.Seconds(), 1))
	t.lines, t.last = t.lines+1, p
}

// showBarrier prints an iteration of the barrier. The search's table starts again after it.
func (t *ProgressTable) showBarrier(p hess.Progress) {
	const layout = "%11s %17s %17s %13s %13s %8s\n"
	b := p.Barrier
	if t.lines = 0; b.Iteration == 1 {
		fmt.Fprintf(t.Out, layout, "Barrier", "Primal", "Dual", "Primal error", "Dual error", "Seconds")
	}
	fmt.Fprintf(t.Out, layout, strconv.Itoa(b.Iteration), number(b.PrimalObjective), number(b.DualObjective),
		fmt.Sprintf("%.1e", b.PrimalInfeasibility), fmt.Sprintf("%.1e", b.DualInfeasibility), terminal.Number(p.Elapsed.Seconds(), 1))
}
