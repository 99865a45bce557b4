package profile

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/hess-solver/hess/hessmodel/profile/internal/kmeans"
)

// cluster is some calendar days and the typical day that stands for them.
type cluster struct {
	name    string
	members []int
	real    int // the calendar day that stands for them, or -1 for their mean
}

// typicalDays reduces the calendar. The weights sum to 365.
func (c *calendar) typicalDays(how Clustering) ([]Day, []DayReading) {
	clusters := c.clusters(how)
	days, readings := make([]Day, len(clusters)), make([]DayReading, len(clusters))
	for i, cl := range clusters {
		weight := float64(len(cl.members)*daysPerYear) / float64(len(c.dates))
		readings[i] = DayReading{Name: cl.name, Weight: weight}
		for _, d := range cl.members {
			readings[i].Members = append(readings[i].Members, c.dates[d].name)
		}
		source := cl.members
		if cl.real >= 0 {
			source, readings[i].Date = []int{cl.real}, c.dates[cl.real].name
		}
		days[i] = c.newDay(cl.name, weight, func(series int) []float64 { return c.mean(series, source) })
	}
	if how.Representative == Medoid {
		for series, s := range c.slots {
			if s.quantity != price {
				c.keepEnergy(series, clusters, days)
			}
		}
	}
	return days, readings
}

func (c *calendar) clusters(how Clustering) []cluster {
	peak := -1
	if how.PeakDay && len(c.dates) > 1 {
		peak = c.peakDay()
	}
	groups := c.seasons(peak, how.TypicalDays)
	var points [][]float64
	if how.TypicalDays > len(groups) || how.Representative == Medoid {
		points = c.points()
	}
	counts, parts := share(how.TypicalDays, groups), make([][]cluster, len(groups))
	inParallel(len(groups), func(g int) { parts[g] = split(groups[g], counts[g], points) })
	clusters := slices.Concat(parts...)
	for i := range clusters {
		if how.Representative == Medoid {
			clusters[i].real = kmeans.Central(points, clusters[i].members)
		}
	}
	if peak >= 0 {
		clusters = append(clusters, cluster{name: "peak", members: []int{peak}, real: peak})
	}
	return clusters
}

// seasons groups every day but one. The groups are named by their months, which holds in both hemispheres.
// With fewer typical days than seasons, the year is one group, so that no day goes unrepresented.
func (c *calendar) seasons(except, typicalDays int) []cluster {
	seasons := []cluster{{name: "Mar-May"}, {name: "Jun-Aug"}, {name: "Sep-Nov"}, {name: "Dec-Feb"}}
	year := cluster{name: "year"}
	for d, date := range c.dates {
		if d != except {
			season := &seasons[(int(date.month)+9)%12/3]
			season.members, year.members = append(season.members, d), append(year.members, d)
		}
	}
	seasons = slices.DeleteFunc(seasons, func(s cluster) bool { return s.members == nil })
	if typicalDays < len(seasons) {
		return []cluster{year}
	}
	return seasons
}

// share deals the typical days out in turn, to each group that still has days to spare.
func share(typicalDays int, groups []cluster) []int {
	counts := make([]int, len(groups))
	for dealt := true; dealt; {
		dealt = false
		for g, group := range groups {
			if typicalDays > 0 && counts[g] < len(group.members) {
				counts[g], typicalDays, dealt = counts[g]+1, typicalDays-1, true
			}
		}
	}
	return counts
}

func split(group cluster, count int, points [][]float64) []cluster {
	if count == 1 {
		return []cluster{{name: group.name, members: group.members, real: -1}}
	}
	own := make([][]float64, len(group.members))
	for i, d := range group.members {
		own[i] = points[d]
	}
	var clusters []cluster
	for n, members := range kmeans.Cluster(own, count) {
		for i, m := range members {
			members[i] = group.members[m]
		}
		clusters = append(clusters, cluster{name: fmt.Sprintf("%s #%d", group.name, n+1), members: members, real: -1})
	}
	return clusters
}

// points makes each day one vector of all its series, each scaled by its range over the calendar.
func (c *calendar) points() [][]float64 {
	points := make([][]float64, len(c.dates))
	for d := range points {
		points[d] = make([]float64, 0, len(c.values)*c.periods)
	}
	for series, values := range c.values {
		low, high := floats.Min(values), floats.Max(values)
		if low == high {
			continue
		}
		for d := range points {
			for _, v := range c.on(series, d) {
				points[d] = append(points[d], (v-low)/(high-low))
			}
		}
	}
	return points
}

// peakDay returns the day on which the microgrids' summed electric load is highest.
func (c *calendar) peakDay() int {
	total := make([]float64, len(c.dates)*c.periods)
	for series, s := range c.slots {
		if s.isLoad {
			floats.Add(total, c.values[series])
		}
	}
	return floats.MaxIdx(total) / c.periods
}

func (c *calendar) mean(series int, days []int) []float64 {
	mean := make([]float64, c.periods)
	for _, d := range days {
		floats.Add(mean, c.on(series, d))
	}
	for t := range mean {
		mean[t] /= float64(len(days))
	}
	return mean
}

// keepEnergy scales one series of the real days by a common factor, so that it has the calendar's energy.
// No value is raised above the calendar's peak, which the plant may be unable to pass: the other values make up
// for it. If they cannot, because the chosen days are almost empty, the series takes the clusters' means.
func (c *calendar) keepEnergy(series int, clusters []cluster, days []Day) {
	type point struct {
		value *float64
		days  float64
	}
	var free []point
	owed, peak := 0.0, floats.Max(c.values[series])
	for i, cl := range clusters {
		if len(cl.members) == 1 { // it stands only for itself
			continue
		}
		values := *c.slots[series].in(&days[i])
		for t := range values {
			free = append(free, point{&values[t], float64(len(cl.members))})
		}
		for _, d := range cl.members {
			owed += floats.Sum(c.on(series, d))
		}
	}
	slices.SortStableFunc(free, func(a, b point) int { return cmp.Compare(*a.value, *b.value) })
	below := make([]float64, len(free)+1) // the energy of the i smallest values
	for i, p := range free {
		below[i+1] = below[i] + *p.value*p.days
	}
	for n := len(free); n > 0 && below[n] > 0; n-- {
		if factor := owed / below[n]; *free[n-1].value*factor <= peak {
			for _, p := range free {
				*p.value = math.Min(*p.value*factor, peak)
			}
			return
		}
		owed -= peak * free[n-1].days
	}
	for i, cl := range clusters {
		*c.slots[series].in(&days[i]) = c.mean(series, cl.members)
	}
}
