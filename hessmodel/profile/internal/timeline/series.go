package timeline

import (
	"math"
	"slices"
)

// Series is values at equal steps.
type Series struct {
	Start, Step int
	Values      []float64
}

// At returns the time at which a slot starts.
func (s *Series) At(slot int) int { return s.Start + slot*s.Step }

// value returns NaN outside the series.
func (s *Series) value(slot int) float64 {
	if slot < 0 || slot >= len(s.Values) {
		return math.NaN()
	}
	return s.Values[slot]
}

func (s *Series) perDay() int { return minutesPerDay / s.Step }

// Summary returns the mean and the largest of the values that are not missing.
func (s *Series) Summary() (mean, peak float64) {
	count := 0
	for _, v := range s.Values {
		if !math.IsNaN(v) {
			if mean, count = mean+v, count+1; count == 1 || v > peak {
				peak = v
			}
		}
	}
	return mean / float64(max(count, 1)), peak
}

// CompleteDays shifts the series by some minutes, and makes it cover whole days. If it is one year long, the
// hours by which it overhangs fill its other end. Otherwise its first and last days get missing values. The
// result tells where each of the earlier slots went.
func (s *Series) CompleteDays(shift int) (moved func(slot int) int) {
	s.Start += shift
	n := len(s.Values)
	if days := n / s.perDay(); n%s.perDay() == 0 && (days == 365 || days == 366) {
		midnight := minutesPerDay * floorDiv(s.Start+minutesPerDay/2, minutesPerDay)
		turn := floorDiv(midnight-s.Start, s.Step)
		if cut := (turn + n) % n; (s.Start-midnight)%s.Step == 0 {
			s.Start, s.Values = midnight, slices.Concat(s.Values[cut:], s.Values[:cut])
			return func(slot int) int { return (slot - cut + n) % n }
		}
	}
	ceilDiv := func(a, b int) int { return -floorDiv(-a, b) }
	before := ceilDiv(s.Start-minutesPerDay*floorDiv(s.Start, minutesPerDay), s.Step)
	after := ceilDiv(minutesPerDay*ceilDiv(s.At(n), minutesPerDay)-s.At(n), s.Step)
	if before+after > 0 {
		missing := slices.Repeat([]float64{math.NaN()}, max(before, after))
		s.Start, s.Values = s.At(-before), slices.Concat(missing[:before], s.Values, missing[:after])
	}
	return func(slot int) int { return slot + before }
}

// Days returns the first whole day, counted from 1970, and the day after the last.
func (s *Series) Days() (first, end int) {
	return -floorDiv(-s.Start, minutesPerDay), floorDiv(s.At(len(s.Values)), minutesPerDay)
}

// slotsOf returns the slots that overlap the minutes from one time to another.
func (s *Series) slotsOf(from, to int) (first, end int) {
	return (from - s.Start) / s.Step, (to - s.Start + s.Step - 1) / s.Step
}

// Has tells whether the series has every value of a day.
func (s *Series) Has(day int) bool {
	if first, end := s.Days(); day < first || day >= end {
		return false
	}
	first, end := s.slotsOf(day*minutesPerDay, (day+1)*minutesPerDay)
	return !slices.ContainsFunc(s.Values[first:end], math.IsNaN)
}

// Average fills periods with the means over equal parts of a day that the series has.
func (s *Series) Average(day int, periods []float64) {
	length := minutesPerDay / len(periods)
	for t := range periods {
		from := day*minutesPerDay + t*length
		first, end := s.slotsOf(from, from+length)
		if periods[t] = s.Values[first]; end == first+1 {
			continue
		}
		sum := 0.0
		for slot := first; slot < end; slot++ {
			sum += s.Values[slot] * float64(min(s.At(slot+1), from+length)-max(s.At(slot), from))
		}
		periods[t] = sum / float64(length)
	}
}
