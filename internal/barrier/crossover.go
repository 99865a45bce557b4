package barrier

// Crossover turns a complementary pair, x and the reduced costs d, into an optimal basis (Megiddo, 1991; Bixby and
// Saltzman, 1994; Schork and Gondzio, 2020). A basis is optimal once each basic variable has d = 0 and each nonbasic one
// lies at a bound. Pushes achieve that one variable at a time, with at most one pivot each, and keep the pair feasible
// and complementary throughout.

import (
	"context"
	"math"
	"slices"

	"github.com/hess-solver/hess/internal/deadline"
	"github.com/hess-solver/hess/internal/lu"
	"github.com/hess-solver/hess/internal/sparse"
	"github.com/hess-solver/hess/simplex"
)

// Pushes counts the work of a crossover.
type Pushes struct{ Dual, Primal, Pivots int }

// crossover is the state of the pushes.
type crossover struct {
	*model
	byRow sparse.Matrix
	x, d  []float64
	// position is a variable's place in the basis, or −1, and head is the reverse.
	position, head   []int32
	factors          lu.LU
	column, rho, row sparse.Vector
	blockers         []blocker
	repaired         bool // the basis has lost dependent columns
	Pushes
}

// Crossover returns a basis of the problem that is optimal but for the point's errors and those of rounding. The simplex
// must confirm it, and mends what is wrong. The only error is ctx's.
func (p *Point) Crossover(ctx context.Context) (*simplex.Basis, Pushes, error) {
	c := newCrossover(p)
	err := deadline.Err(ctx)
	if err == nil {
		err = c.chooseBasis(ctx)
	}
	for round := 0; err == nil && (round == 0 || c.repaired) && round < mostRounds; round++ {
		c.repaired = false
		superbasics := c.dualSuperbasics()
		c.Dual += len(superbasics)
		if err = c.pushAll(ctx, superbasics, c.pushDual); err == nil {
			err = c.pushAllPrimal(ctx)
		}
	}
	if err != nil {
		return nil, c.Pushes, err
	}
	return c.basis(), c.Pushes, nil
}

func newCrossover(p *Point) *crossover {
	m := p.model
	c := &crossover{model: m, x: slices.Clone(p.x), d: slices.Clone(m.cost), position: make([]int32, len(p.x))}
	c.byRow.Transpose(&m.a, m.rows)
	addTransposedProduct(c.d, -1, &m.a, p.y)
	for j, d := range c.d {
		c.setReducedCost(int32(j), d)
	}
	c.factors.Init(m.rows)
	c.column.Init(m.rows)
	c.rho.Init(m.rows)
	c.row.Init(len(p.x))
	return c
}

// setReducedCost sets d[j] to the nearest value that is complementary to x[j].
func (c *crossover) setReducedCost(j int32, d float64) {
	if d > 0 && c.x[j] > c.lower[j] || d < 0 && c.x[j] < c.upper[j] {
		d = 0
	}
	c.d[j] = d
}

// room is the distance from x[j] to the nearer bound.
func (c *crossover) room(j int32) float64 { return min(c.x[j]-c.lower[j], c.upper[j]-c.x[j]) }

// chooseBasis takes independent variables from between their bounds, those with the most room first, and completes
// them with logicals. The few densest columns would slow the choice, and are left to the pushes.
func (c *crossover) chooseBasis(ctx context.Context) (err error) {
	var candidates []int32
	longest := max(denseColumn, int(math.Sqrt(float64(len(c.a.Entries)))))
	for j := range int32(len(c.x)) {
		if c.position[j] = -1; c.room(j) > 0 && len(c.a.Column(int(j))) <= longest {
			candidates = append(candidates, j)
		}
	}
	c.sortByRoom(candidates)
	if c.head, err = independentColumns(ctx, &c.a, c.rows, candidates); err != nil {
		return err
	}
	for i, j := range c.head {
		if j < 0 {
			j = int32(c.cols + i)
		}
		c.head[i], c.position[j] = j, int32(i)
	}
	return c.refactorise(ctx)
}

// sortByRoom sorts by the room's binary exponent alone, so that neighbours mostly stay together.
func (c *crossover) sortByRoom(variables []int32) {
	keys := make([]uint64, len(variables))
	for k, j := range variables {
		keys[k] = math.Float64bits(c.room(j))>>52<<32 | uint64(j)
	}
	slices.Sort(keys)
	for k, key := range keys {
		variables[k] = int32(uint32(key))
	}
}

func (c *crossover) refactorise(ctx context.Context) error {
	repairs, err := c.factors.Factorise(ctx, &c.a, c.head)
	for _, r := range repairs {
		c.position[c.head[r.Position]], c.repaired = -1, true
	}
	for _, r := range repairs {
		logical := int32(c.cols) + r.Row
		c.head[r.Position], c.position[logical] = logical, r.Position
	}
	return err
}

// pushAllPrimal first makes the pushes that need no pivot. They are the most, and their solves then have no updates to pass.
func (c *crossover) pushAllPrimal(ctx context.Context) error {
	if c.factors.Updates() > 0 {
		if err := c.refactorise(ctx); err != nil {
			return err
		}
	}
	superbasics := c.primalSuperbasics()
	c.Primal += len(superbasics)
	if err := c.pushAll(ctx, superbasics, c.pushUnblocked); err != nil {
		return err
	}
	return c.pushAll(ctx, c.primalSuperbasics(), c.pushPrimal)
}

// pushAll pushes each variable. A push fails, and changes nothing, if its pivot is inaccurate. It is tried again with
// fresh factors, and then left to the simplex.
func (c *crossover) pushAll(ctx context.Context, variables []int32, push func(int32) bool) error {
	for k, j := range variables {
		if k%clockPushes == 0 && deadline.Passed(ctx) {
			return deadline.Err(ctx)
		}
		ok := push(j)
		if c.factors.Updates() > 0 && (!ok || c.factors.ShouldRefactorise(10*c.rows)) {
			if err := c.refactorise(ctx); err != nil {
				return err
			}
			if !ok {
				push(j)
			}
		}
	}
	return nil
}

// exchange makes entering basic at a position, unless the pivot by column and the one by row differ. The last solves
// must have been of its column and of the position's row.
func (c *crossover) exchange(entering, position int32) bool {
	pivot := c.column.Value[position]
	if byRow := sparse.Dot(c.a.Column(int(entering)), c.rho.Value); !(math.Abs(pivot-byRow) < pivotMismatch*math.Abs(pivot)) {
		return false
	}
	c.factors.Update(int(position), pivot)
	c.position[c.head[position]] = -1
	c.head[position], c.position[entering] = entering, position
	c.Pivots++
	return true
}

func (c *crossover) solveColumn(j int32) {
	c.column.Clear()
	c.column.AddScaled(1, c.a.Column(int(j)))
	c.factors.SolveColumn(&c.column)
}

// rest returns the status that variable j has, or is pushed to, if it is nonbasic.
func (c *crossover) rest(j int32) (status simplex.VarStatus, value float64) {
	switch {
	case c.isFree(int(j)):
		return simplex.Free, 0
	case c.upper[j]-c.x[j] < c.x[j]-c.lower[j]:
		return simplex.AtUpper, c.upper[j]
	default:
		return simplex.AtLower, c.lower[j]
	}
}

func (c *crossover) basis() *simplex.Basis {
	status := make([]simplex.VarStatus, len(c.x))
	for j, position := range c.position {
		if status[j] = simplex.Basic; position < 0 {
			status[j], _ = c.rest(int32(j))
		}
	}
	return c.split(status)
}
