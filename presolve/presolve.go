package presolve

import (
	"context"
	"fmt"
	"math"

	"github.com/hess-solver/hess/milp"
)

// Settings tunes Run. The zero value applies every reduction.
type Settings struct {
	// Cheap leaves out probing and the other searches, for problems that are solved many times or not to the end.
	Cheap bool
}

// family is a set of groups of reductions. Tests switch them on one at a time.
type family uint16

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

	allFamilies = ^family(0)
	searches    = dominatedColumns | probing | cliques | cancellation
)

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
	m := newModel(ctx, p, families)
	m.reduce()
	if !m.infeasible {
		// Data near the limits of float64 can overflow on the way. The solver then gets it as it came.
		if r := m.reduction(p); r.Problem.Validate() == nil {
			return r, nil
		}
	}
	r := unreduced(p)
	r.Infeasible = m.infeasible
	return r, nil
}

// reduce runs the families, those first that destroy the least of what the others look for.
func (m *model) reduce() {
	m.settle()
	m.repeat(m.structuralRound)
	if m.mixed {
		m.boundContinuous = true
		m.queueAll()
		m.settle()
		m.repeat(m.integerRound)
	}
	m.repeat(func() {
		before := m.changes
		m.pass(cancellation, m.cancelNonZeros)
		m.pass(singletonColumns, m.removeSlacks)
		if m.changes > before {
			m.structuralRound()
		}
	})
	if m.mixed && m.uses(propagation) {
		m.dropFarBounds()
	}
}

func (m *model) structuralRound() {
	m.pass(parallelColumns, m.mergeParallelColumns)
	m.pass(parallelRows, m.mergeParallelRows)
	m.pass(dualBounds, m.fixByDualBounds)
	m.pass(freeColumns, m.substituteFreeColumns)
}

func (m *model) integerRound() {
	before := m.changes
	m.pass(impliedIntegers, m.markImpliedIntegers)
	m.pass(dominatedColumns, m.fixDominatedColumns)
	var found []conflict
	m.pass(probing, func() { found = m.probe() })
	m.pass(cliques, func() { m.mergeCliques(found) })
	if m.changes > before {
		m.structuralRound()
	}
}

// repeat runs round for as long as it pays.
func (m *model) repeat(round func()) {
	for range maxRounds {
		before := m.changes
		round()
		if m.done() || float64(m.changes-before) <= leastProgress*float64(len(m.rows)+len(m.cols)) {
			return
		}
	}
}

// pass runs one family over the whole problem, and then follows up what it changed.
func (m *model) pass(f family, apply func()) {
	if m.uses(f) && !m.done() {
		apply()
		m.settle()
	}
}

func (m *model) uses(f family) bool { return m.families&f != 0 }

// settle applies the reductions that look at one row or one column, until none is queued.
func (m *model) settle() {
	for !m.done() {
		switch {
		case len(m.rowQueue.waiting)+len(m.colQueue.waiting) > 0:
			m.colQueue.drain(m.visitColumn)
			m.rowQueue.drain(m.visitOrDeferRow)
		case len(m.longRowQueue.waiting) > 0:
			m.longRowQueue.drain(m.visitRow)
		default:
			return
		}
	}
}

// visitOrDeferRow lets a long row wait for the end of a chain of reductions, each of which may touch it.
func (m *model) visitOrDeferRow(i int32) {
	if len(m.a.Rows[i]) > longRow {
		m.longRowQueue.push(i)
	} else {
		m.visitRow(i)
	}
}

func (m *model) visitColumn(j int32) {
	c := &m.cols[j]
	if c.gone || m.done() {
		return
	}
	m.spend(1)
	if c.bound.isPoint() {
		m.fix(j, lower)
		return
	}
	if m.uses(dualFixing) {
		m.fixUnlocked(j)
	}
	if m.uses(singletonColumns) && len(m.a.Cols[j]) == 1 {
		m.substituteSingleton(j)
	}
}

func (m *model) visitRow(i int32) {
	r := &m.rows[i]
	if r.gone || m.done() {
		return
	}
	m.spend(len(m.a.Rows[i]))
	shape := m.survey(i)
	if !m.isSatisfiable(i) {
		return
	}
	if m.uses(simpleRows) {
		m.removeSimpleRow(i, shape)
	}
	for _, step := range [...]struct {
		family  family
		applies bool
		apply   func(*model, int32)
	}{
		{divisors, shape.continuous == 0, (*model).divideRow},
		{doubletons, len(m.a.Rows[i]) == 2, (*model).substituteDoubleton},
		{propagation, m.mixed, (*model).propagate},
		{coefficients, shape.continuous < len(m.a.Rows[i]), (*model).tightenCoefficients},
	} {
		// A step that changes the row queues it again, and the later steps wait for that visit.
		if step.applies && m.uses(step.family) && !r.gone && !m.done() && !m.rowQueue.holds[i] {
			step.apply(m, i)
		}
	}
}
