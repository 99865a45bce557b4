package sizing

import (
	"cmp"
	"math"
	"slices"

	"github.com/hess-solver/hess/hessmodel/internal/geom"
	"github.com/hess-solver/hess/hessmodel/internal/station"
)

// volumes holds a schedule's, by day and period.
type volumes [][]geom.Point

// joined puts together the volumes of the spans' points.
func joined(p *station.Problem, spans []station.Span, points []*station.Point) volumes {
	all := make(volumes, len(p.Days))
	for k, span := range spans {
		if all[span.Day] == nil {
			all[span.Day] = make([]geom.Point, len(p.Days[span.Day].Periods))
		}
		for i, at := range points[k].Volumes {
			all[span.Day][p.PeriodOf(span, i)] = at
		}
	}
	return all
}

// in returns the volumes of one span.
func (v volumes) in(span station.Span) []geom.Point {
	day := v[span.Day]
	return slices.Concat(day[span.First:], day[:span.First])[:span.Periods]
}

// schedulePool holds, by span, schedules that fit one box. Its lists only grow.
type schedulePool [][]*station.Point

// best returns a span's best schedule at some prices, and its value; or nil and −Inf.
func (s schedulePool) best(k int, at station.Prices) (best *station.Point, value float64) {
	value = math.Inf(-1)
	for _, point := range s[k] {
		if v := point.Value(at); v > value {
			best, value = point, v
		}
	}
	return best, value
}

// top returns up to n of a span's best schedules that differ in value.
func (s schedulePool) top(k int, at station.Prices, n int) []*station.Point {
	sorted := slices.SortedStableFunc(slices.Values(s[k]), func(a, b *station.Point) int { return cmp.Compare(b.Value(at), a.Value(at)) })
	sorted = slices.CompactFunc(sorted, func(a, b *station.Point) bool { return math.Abs(a.Value(at)-b.Value(at)) < sameValue })
	return sorted[:min(n, len(sorted))]
}

// lagrangian is the Lagrangian over the known schedules alone.
func (s schedulePool) lagrangian(b *box, prices []station.Prices) float64 {
	sum := sharedPart(b.problem, b.Box, prices)
	for k := range s {
		_, v := s.best(k, prices[k])
		sum += v
	}
	return sum
}
