package geom

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestClipCollapses(t *testing.T) {
	square := Polygon{{0, 0}, {2, 0}, {2, 2}, {0, 2}}
	for _, test := range []struct {
		name  string
		shape Polygon
		half  Affine
		want  Polygon
	}{
		{"half", square, Affine{Point{-1, 0}, 1}, Polygon{{0, 0}, {1, 0}, {1, 2}, {0, 2}}},
		{"edge", square, Affine{Point{1, 0}, -2}, Polygon{{2, 0}, {2, 2}}},
		{"corner", square, Affine{Point{1, 1}, -4}, Polygon{{2, 2}}},
		{"nothing", square, Affine{Point{1, 1}, -5}, nil},
		{"segment", Polygon{{-1, 0}, {2, 0}}, Affine{Point{3, 0}, 0}, Polygon{{0, 0}, {2, 0}}},
		{"end of a segment", Polygon{{-1, 0}, {0, 0}}, Affine{Point{1, 0}, 0}, Polygon{{0, 0}}},
	} {
		got := test.shape.Clip(test.half)
		if len(got) != len(test.want) || slices.ContainsFunc(test.want, func(p Point) bool { return !slices.Contains(got, p) }) {
			t.Errorf("%s: got %v, want %v", test.name, got, test.want)
		}
	}
}

func TestHullAndClipAgreeWithMembership(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	point := func() Point { return Point{float64(rng.IntN(7) - 3), float64(rng.IntN(7) - 3)} }
	for trial := range 3000 {
		points := make([]Point, 1+rng.IntN(6))
		for i := range points {
			points[i] = point()
		}
		hull, half := Hull(points), Affine{point(), float64(rng.IntN(5) - 2)}
		clipped := hull.Clip(half)
		for _, p := range points {
			if hull.Distance(p) > 1e-12 {
				t.Fatalf("trial %d: the hull %v misses %v", trial, hull, p)
			}
		}
		for range 20 {
			p := point()
			if want, got := hull.Distance(p) < 1e-9 && half.At(p) >= 0, clipped.Distance(p) < 1e-9; got != want {
				t.Fatalf("trial %d: %v clipped by %v is %v; holds %v: %v, want %v", trial, hull, half, clipped, p, got, want)
			}
		}
	}
}

func TestDistance(t *testing.T) {
	triangle := Polygon{{0, 0}, {4, 0}, {0, 4}}
	for p, want := range map[Point]float64{{1, 1}: 0, {2, -3}: 3, {7, -4}: 5, {3, 3}: math.Sqrt2} {
		if got := triangle.Distance(p); math.Abs(got-want) > 1e-12 {
			t.Errorf("distance of %v is %v, want %v", p, got, want)
		}
	}
}
