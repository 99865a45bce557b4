package bnb

import (
	"context"
	"slices"

	"github.com/hess-solver/hess/milp"
	"github.com/hess-solver/hess/simplex"
)

// relaxation is a worker's LP. What it reports is about the last solve, as for a minimisation. In a certified
// search that is what has been proven, and otherwise what the simplex says.
type relaxation struct {
	solver *simplex.Solver
	sign   float64
	proof  *proof    // nil unless the search is certified
	lazy   *lazyRows // nil if the simplex holds all rows
	// first, if not nil, stands in for the simplex in the next solve, which starts from scratch.
	first func(context.Context, *simplex.Solver) (milp.Status, error)

	pivots, solves int
	work           int // of the pivots

	snapshot simplex.Snapshot
	saved    packedBasis   // the snapshot's, since lazy rows may outdate that
	basis    simplex.Basis // scratch
}

// optimum is a solved relaxation: its bound, its point, and the reduced costs that prove the bound.
type optimum struct {
	objective       float64
	x, reducedCosts []float64
}

// solve ends with Cutoff once the bound reaches limit. A numerical failure gives Unsolved.
func (r *relaxation) solve(ctx context.Context, limit float64, pivots int) milp.Status {
	end := r.pivots + pivots
	status := r.solveHeld(ctx, limit, pivots)
	for r.lazy != nil && r.lazy.extend(r.solver, status) {
		if pivots > 0 {
			pivots = max(end-r.pivots, 1)
		}
		status = r.solveHeld(ctx, limit, pivots)
	}
	return status
}

// solveHeld is solve without the rows that the simplex lacks, so only its bound is of use.
func (r *relaxation) solveHeld(ctx context.Context, limit float64, pivots int) milp.Status {
	r.solver.SetCutoff(r.sign * limit)
	r.solver.SetIterationLimit(pivots)
	before, worked := r.solver.Iterations(), r.solver.Work()
	status, err := r.run(ctx)
	r.pivots += r.solver.Iterations() - before
	r.work += int(r.solver.Work() - worked)
	r.solves++
	if err != nil {
		status = milp.Unsolved
	}
	if r.proof != nil {
		status = r.proof.check(ctx, r.solver, status, limit)
	}
	if status == milp.Optimal && r.bound() >= limit {
		return milp.Cutoff
	}
	return status
}

func (r *relaxation) run(ctx context.Context) (milp.Status, error) {
	if first := r.first; first != nil {
		r.first = nil
		return first(ctx, r.solver)
	}
	return r.solver.Solve(ctx)
}

func (r *relaxation) bound() float64 {
	if r.proof != nil {
		return r.proof.objective
	}
	return r.sign * r.solver.Bound()
}

// objective returns that of the point.
func (r *relaxation) objective() float64 {
	if r.proof != nil {
		return r.proof.pointObjective
	}
	return r.sign * r.solver.Objective()
}

func (r *relaxation) point() []float64 {
	if r.proof != nil {
		return r.proof.x
	}
	return r.solver.X()
}

func (r *relaxation) optimum() optimum {
	if r.proof != nil {
		return r.proof.optimum
	}
	return optimum{r.bound(), r.solver.X(), r.solver.ReducedCosts()}
}

func (r *relaxation) save() {
	if r.solver.Save(&r.snapshot); r.lazy != nil {
		r.saved = r.packedBasis()
	}
}

func (r *relaxation) restore() {
	if r.solver.Restore(&r.snapshot) != nil && r.lazy != nil {
		r.setBasis(r.saved)
	}
}

func (r *relaxation) readBasis() {
	if r.lazy != nil {
		r.lazy.readBasis(r.solver, &r.basis)
	} else {
		r.solver.Basis(&r.basis)
	}
}

func (r *relaxation) packedBasis() packedBasis {
	r.readBasis()
	return packBasis(&r.basis)
}

// setBasis cannot fail, as b came from this problem; and any other basis would do as a start.
func (r *relaxation) setBasis(b packedBasis) {
	if r.basis.Cols == nil {
		r.readBasis()
	}
	b.unpack(&r.basis)
	r.solves += 2 // for the factorisation
	if r.lazy != nil {
		_ = r.lazy.setBasis(r.solver, &r.basis)
	} else {
		_ = r.solver.SetBasis(&r.basis)
	}
}

// rebuild replaces a simplex that has failed by a new one for p, with the same bounds.
func (r *relaxation) rebuild(p milp.Problem, settings simplex.Settings) error {
	p.ColLower, p.ColUpper = slices.Clone(p.ColLower), slices.Clone(p.ColUpper)
	for j := range p.Cost {
		p.ColLower[j], p.ColUpper[j] = r.solver.ColBounds(j)
	}
	solver, err := simplex.New(&p, settings)
	if err == nil {
		r.solver, r.snapshot, r.lazy = solver, simplex.Snapshot{}, nil
	}
	return err
}
