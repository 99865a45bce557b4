package presolve

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/mat"

	"github.com/hess-solver/hess/milp"
)

// generator draws small problems that are full of what presolve looks for. Their rows are laid close
// around one point, so most are feasible and many are degenerate.
type generator struct {
	*rand.Rand
	p     *milp.Problem
	point []float64
	rows  [][]float64
}

// randomProblem returns the same problem for the same seed. integers is the share of integer columns.
func randomProblem(seed uint64, integers float64) *milp.Problem {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 1))}
	g.p = &milp.Problem{Sense: milp.Sense(g.IntN(2)), Offset: g.small()}
	cols := 2 + g.IntN(9)
	for range cols {
		g.addColumn(g.Float64() < integers)
	}
	twin, of, ratio := g.IntN(3*cols), g.IntN(cols), g.pick(1, 1, -1, 2, -0.5)
	if twin < cols && g.IntN(2) == 0 {
		g.p.Cost[twin] = ratio * g.p.Cost[of]
	}
	for range 1 + g.IntN(8) {
		row := g.coefficients()
		if twin < cols && twin != of {
			row[twin] = ratio * row[of]
		}
		g.addRow(row)
	}
	g.p.A = milp.MatrixOf(mat.NewDense(len(g.rows), cols, slices.Concat(g.rows...)))
	return g.p
}

func (g *generator) pick(values ...float64) float64 { return values[g.IntN(len(values))] }
func (g *generator) small() float64                 { return g.pick(-3, -2, -1, -1, 1, 1, 1, 2, 3, 5, 0.5, -1.3) }

func (g *generator) addColumn(integer bool) {
	inf := math.Inf(1)
	v := g.pick(0, 0, 1, 2, -1, 0.5, 1.7)
	lo, up := v-g.pick(0, 0, 0, 1, 2.5, 10, inf), v+g.pick(0, 1, 1, 4, 10, inf, inf)
	if integer {
		v, lo, up = g.pick(0, 0, 1), 0, 1
		if g.IntN(4) == 0 {
			lo, up = v-g.pick(0, 1, 2), v+g.pick(0, 2, 3.5, 3, inf)
		}
	}
	p := g.p
	p.Cost, p.Integer = append(p.Cost, g.pick(0, 1, 1, 1)*g.small()), append(p.Integer, integer)
	p.ColLower, p.ColUpper, g.point = append(p.ColLower, lo), append(p.ColUpper, up), append(g.point, v)
}

func (g *generator) coefficients() []float64 {
	row := make([]float64, len(g.point))
	kind := g.IntN(8)
	if kind < 2 && len(g.rows) > 0 { // parallel to an earlier row, or containing it
		scale := g.small()
		for j, a := range g.rows[g.IntN(len(g.rows))] {
			row[j] = scale * a
		}
		if kind == 0 {
			row[g.IntN(len(row))] += g.small()
		}
		return row
	}
	for range 1 + g.IntN(4) {
		j := g.IntN(len(row))
		switch {
		case kind < 4:
			row[j] = g.pick(1, 1, 1, -1)
		case kind == 4 && g.p.Integer[j]:
			row[j] = g.pick(-1000, -20, 20, 1000)
		default:
			row[j] = g.small()
		}
	}
	return row
}

func (g *generator) addRow(row []float64) {
	v := mat.Dot(mat.NewVecDense(len(row), row), mat.NewVecDense(len(row), g.point))
	if g.IntN(25) == 0 {
		v += g.small()
	}
	lo, up := v-g.pick(0, 0, 1, 1, 2.5), v+g.pick(0, 0, 1, 1, 2.5)
	switch g.IntN(7) {
	case 0, 1:
		lo, up = v, v
	case 2, 3:
		lo = math.Inf(-1)
	case 4, 5:
		up = math.Inf(1)
	}
	g.rows, g.p.RowLower, g.p.RowUpper = append(g.rows, row), append(g.p.RowLower, lo), append(g.p.RowUpper, up)
}

// randomPacking returns binaries under many short packing and partitioning rows.
func randomPacking(seed uint64) *milp.Problem {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 2))}
	var b milp.Builder
	var objective []milp.Term
	flipped := make([]bool, 4+g.IntN(7))
	for j := range flipped {
		objective, flipped[j] = append(objective, b.Binary("").Times(g.small())), g.IntN(4) == 0
	}
	for range 3 + g.IntN(14) {
		var terms []milp.Term
		limit := 1.0
		for _, j := range g.Perm(len(flipped))[:2+g.IntN(2)] {
			if flipped[j] != (g.IntN(10) == 0) {
				terms, limit = append(terms, milp.Var(j).Times(-1)), limit-1
			} else {
				terms = append(terms, milp.Var(j).Times(1))
			}
		}
		b.Between("", limit-g.pick(0, 5, 5, 5, 5, 5, 5, 5), limit, terms...)
	}
	b.Maximize(objective...)
	p, err := b.Problem()
	if err != nil {
		panic(err)
	}
	return p
}

// rescaled returns p in other units for its rows and continuous columns. The optimum stays the same.
func rescaled(p *milp.Problem, seed uint64) *milp.Problem {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 3))}
	q := p.Clone()
	factor := func() float64 { return g.pick(1, 1, 0.03, 7, 110, 3000) }
	rowScale := make([]float64, len(q.RowLower))
	for i := range rowScale {
		rowScale[i] = factor()
		q.RowLower[i] *= rowScale[i]
		q.RowUpper[i] *= rowScale[i]
	}
	for j := range q.Cost {
		scale := 1.0
		if !q.IsInteger(j) {
			scale = 1 / factor()
		}
		q.Cost[j] *= scale
		q.ColLower[j] /= scale
		q.ColUpper[j] /= scale
		index, value := q.A.Column(j)
		for k, i := range index {
			value[k] *= scale * rowScale[i]
		}
	}
	return q
}
