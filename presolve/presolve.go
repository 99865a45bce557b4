package presolve

import (
	"context"
	"fmt"
	"math"

	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/presolve/internal/reduced"
)

// Settings tunes Run. The zero value applies every reduction.
type Settings struct {
	// Cheap leaves out probing and the other searches, for problems that are solved many times or not to the end.
	Cheap bool
}

// family is a set of groups of reductions. Tests switch them on one at a time.
type family uint32

const (
	simpleRows family = 1 << iota
	dualFixing
	singletonColumns
	doubletons
	freeColumns
	parallelRows
	parallelColumns
	dualBounds
	dominatedColumns
	propagation
	coefficients
	divisors
	impliedIntegers
	probing
	cliques
	cancellation
	switchedColumns
	parity

	allFamilies = ^family(0)
	searches    = dominatedColumns | probing | cliques | cancellation | parity
)

// Limits on the reductions. Work is counted in visits to non-zeros, which keeps the result independent of the clock.
const (
	// maxRounds limits the repeats of a group of passes, and leastProgress is the share of the problem
	// that a round must change to earn the next.
	maxRounds     = 10
	leastProgress = 0.005
	// probePerNonZero and baseProbe are the work that probing may do without a result; each result earns
	// it probeReward more.
	probePerNonZero = 4
	baseProbe       = 1_000_000
	probeReward     = 20_000
	// cliqueReward is the work that each row removed earns the search for cliques.
	cliqueReward = 1000
	// maxFill is the number of non-zeros that one substitution may add.
	maxFill = 8
	// longRow is the length above which a row is too dear to read, or to substitute, once for each link of a chain.
	longRow = 200
)

// Nearly every line of a reduction uses these.
type (
	entry    = reduced.Entry
	side     = reduced.Side
	interval = reduced.Interval
)

const lower, upper = reduced.Lower, reduced.Upper

// reducer applies families of reductions to a model. Each family is a file of its methods.
type reducer struct {
	*reduced.Model
	families family
	// boundContinuous lets propagation tighten continuous columns. It starts off because finite bounds
	// hide dual reductions.
	boundContinuous bool
}

// Run reduces p, which it does not change. The result depends only on p and s, unless ctx ends first:
// then Run returns the reductions made so far, which are valid. The only error is a malformed problem.
func Run(ctx context.Context, p *milp.Problem, s Settings) (*Reduction, error) {
	if s.Cheap {
		return run(ctx, p, allFamilies&^searches)
	}
	return run(ctx, p, allFamilies)
}

func run(ctx context.Context, p *milp.Problem, families family) (*Reduction, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if rows, cols := p.Dims(); max(rows, cols) > math.MaxInt32/2 {
		return nil, fmt.Errorf("%w: %d rows and %d columns are more than presolve can index", milp.ErrInvalid, rows, cols)
	}
	m := newReducer(ctx, p, families)
	m.reduce()
	if !m.Infeasible {
		// Data near the limits of float64 can overflow on the way. The solver then gets it as it came.
		if r := m.reduction(p); r.Problem.Validate() == nil {
			return r, nil
		}
	}
	r := unreduced(p)
	r.Infeasible = m.Infeasible
	return r, nil
}

func newReducer(ctx context.Context, p *milp.Problem, families family) *reducer {
	return &reducer{Model: reduced.NewModel(ctx, p), families: families}
}

// reduce runs the families, those first that destroy the least of what the others look for.
func (m *reducer) reduce() {
	m.processQueues()
	m.repeat(m.structuralRound)
	if m.Mixed {
		m.boundContinuous = true
		m.QueueAll()
		m.processQueues()
		m.repeat(m.integerRound)
	}
	m.repeat(func() {
		before := m.Changes
		m.pass(cancellation, m.cancelNonZeros)
		m.pass(singletonColumns, m.removeSlacks)
		if m.Changes > before {
			m.structuralRound()
		}
	})
	if m.Mixed && m.uses(propagation) {
		m.dropFarBounds()
	}
}

func (m *reducer) structuralRound() {
	m.pass(parallelColumns, m.mergeParallelColumns)
	m.pass(parallelRows, m.mergeParallelRows)
	m.pass(dualBounds, m.fixByDualBounds)
	m.pass(freeColumns, m.substituteFreeColumns)
}

func (m *reducer) integerRound() {
	before := m.Changes
	m.pass(impliedIntegers, m.markImpliedIntegers)
	m.pass(switchedColumns, m.substituteSwitchedColumns)
	m.pass(parity, m.reduceByParity)
	m.pass(dominatedColumns, m.fixDominatedColumns)
	var found []conflict
	m.pass(probing, func() { found = m.probe() })
	m.pass(cliques, func() { m.mergeCliques(found) })
	if m.Changes > before {
		m.structuralRound()
	}
}

// repeat runs round for as long as it pays.
func (m *reducer) repeat(round func()) {
	for range maxRounds {
		before := m.Changes
		round()
		if m.Done() || float64(m.Changes-before) <= leastProgress*float64(len(m.Rows)+len(m.Cols)) {
			return
		}
	}
}

// pass runs one family over the whole problem, and then follows up what it changed.
func (m *reducer) pass(f family, apply func()) {
	if m.uses(f) && !m.Done() {
		apply()
		m.processQueues()
	}
}

func (m *reducer) uses(f family) bool { return m.families&f != 0 }

// processQueues applies the reductions that look at one row or one column, until none is queued.
func (m *reducer) processQueues() {
	for !m.Done() {
		switch {
		case len(m.RowQueue.Waiting)+len(m.ColQueue.Waiting) > 0:
			m.ColQueue.Drain(m.visitColumn)
			m.RowQueue.Drain(m.visitOrDeferRow)
		case len(m.LongRowQueue.Waiting) > 0:
			m.LongRowQueue.Drain(m.visitRow)
		default:
			return
		}
	}
}

// visitOrDeferRow lets a long row wait for the end of a chain of reductions, each of which may touch it.
func (m *reducer) visitOrDeferRow(i int32) {
	if len(m.A.Rows[i]) > longRow {
		m.LongRowQueue.Push(i)
	} else {
		m.visitRow(i)
	}
}

func (m *reducer) visitColumn(j int32) {
	c := &m.Cols[j]
	if c.Removed || m.Done() {
		return
	}
	m.AddWork(1)
	if c.Bound.IsPoint() {
		m.fix(j, lower)
		return
	}
	if m.uses(dualFixing) && !c.Protected {
		m.fixUnlocked(j)
	}
	if m.uses(singletonColumns) && len(m.A.Cols[j]) == 1 {
		m.substituteSingleton(j)
	}
}

func (m *reducer) visitRow(i int32) {
	r := &m.Rows[i]
	if r.Removed || m.Done() {
		return
	}
	m.AddWork(len(m.A.Rows[i]))
	shape := m.scanRow(i)
	if !m.isSatisfiable(i) {
		return
	}
	if m.uses(simpleRows) {
		m.removeSimpleRow(i, shape)
	}
	for _, step := range [...]struct {
		family  family
		applies bool
		apply   func(*reducer, int32)
	}{
		{divisors, shape.continuous == 0, (*reducer).divideRow},
		{doubletons, len(m.A.Rows[i]) == 2, (*reducer).substituteDoubleton},
		{propagation, m.Mixed, (*reducer).propagate},
		{coefficients, shape.continuous < len(m.A.Rows[i]), (*reducer).tightenCoefficients},
	} {
		// A step that changes the row queues it again, and the later steps wait for that visit.
		if step.applies && m.uses(step.family) && !r.Removed && !m.Done() && !m.RowQueue.Holds[i] {
			step.apply(m, i)
		}
	}
}
