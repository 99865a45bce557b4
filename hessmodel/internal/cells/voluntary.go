package cells

import (
	"context"
	"slices"

	"github.com/hess-solver/hess/hessmodel/internal/geom"
	"github.com/hess-solver/hess/hessmodel/internal/model"
)

// wanted returns the faces of some shapes (themselves, their edges or their corners) that the microgrids
// would take in full. The cost has the same slopes all over the inside of a face, so its centre decides.
func (b *builder) wanted(ctx context.Context, shapes []geom.Polygon, cost geom.Affine) ([]geom.Polygon, error) {
	var kept []geom.Polygon
	for _, shape := range shapes {
		faces := []geom.Polygon{shape}
		if shape.Dimension() == 2 {
			faces = append(faces, shape.Edges()...)
		}
		for i := range shape {
			faces = append(faces, shape[i:i+1])
		}
		for _, face := range faces {
			if slices.ContainsFunc(kept, func(k geom.Polygon) bool { return covers(k, face) }) {
				continue
			}
			p := face.Centre()
			if err := b.LeastCost(ctx, model.UpTo(p.X), model.UpTo(p.Y)); err != nil {
				return nil, err
			}
			if !exceeds(-b.Last.Objective(), cost.Negated(), p) {
				kept = append(kept, face)
			}
		}
	}
	return kept, nil
}

func covers(outer, inner geom.Polygon) bool {
	return !slices.ContainsFunc(inner, func(p geom.Point) bool { return outer.Distance(p) > p.Tolerance() })
}

// withoutCovered drops the cells that are only an edge or a corner of another.
func withoutCovered(cells []Cell) []Cell {
	slices.SortStableFunc(cells, func(a, b Cell) int { return b.Shape.Dimension() - a.Shape.Dimension() })
	var kept []Cell
	for _, cell := range cells {
		if !slices.ContainsFunc(kept, func(k Cell) bool { return covers(k.Shape, cell.Shape) }) {
			kept = append(kept, cell)
		}
	}
	return kept
}
