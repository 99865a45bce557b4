package diagnose

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/hess-solver/hess/internal/words"
	"github.com/hess-solver/hess/internal/workers"
)

const (
	// mostCauses are told in full. The rest are counted.
	mostCauses = 5
	// mostPlaces are named for one cause, after the worst.
	mostPlaces = 2
)

// finding is one fault in one period or day.
type finding struct {
	// subject is the same for findings that are one fault at different times.
	subject subject
	place   string
	size    float64
	atLeast bool // the size is only a lower bound
	// need is the electrolyser, in kW, that would mend a fault of the kind hydrogenSize.
	need float64
	// text tells the fault in full, and advice says what would mend it.
	text, advice string
}

func (f finding) amount(unit func(float64) string) string {
	if f.atLeast {
		return "at least " + unit(f.size)
	}
	return unit(f.size)
}

type subject struct {
	kind      kind
	microgrid int // or group
}

// group stands for all microgrids together.
const group = -1

// kind is a sort of fault.
type kind int

const (
	heatExcess kind = iota
	coolingExcess
	wasteHeatShortage
	wasteHeatExcess
	powerExcess
	heatShortage
	coolingShortage
	powerShortage

	hydrogenLink
	hydrogenDelivery
	surplusLink
	surplusSize

	// The kinds from here on are found for whole days, and measured in kWh.
	hydrogenSize
	hydrogenSupply
	surplusStorage
	surplusEnergy
)

// summarise tells the worst finding of each subject, worst first, and counts the others.
func summarise(findings []finding) []string {
	slices.SortStableFunc(findings, func(a, b finding) int {
		// Rounding noise must not reorder faults of one size, which are then told in order of time.
		return cmp.Compare(float32(b.size), float32(a.size))
	})
	var subjects []subject
	bySubject := map[subject][]finding{}
	for _, f := range findings {
		if bySubject[f.subject] == nil {
			subjects = append(subjects, f.subject)
		}
		bySubject[f.subject] = append(bySubject[f.subject], f)
	}
	var causes []string
	for _, s := range subjects[:min(len(subjects), mostCauses)] {
		worst, others := bySubject[s][0], bySubject[s][1:]
		causes = append(causes, worst.text+elsewhere(others)+" "+worst.advice)
	}
	if more := len(subjects) - mostCauses; more > 0 {
		causes = append(causes, fmt.Sprintf("This list leaves out %s.", words.Plural(more, "smaller fault")))
	}
	return causes
}

func elsewhere(others []finding) string {
	if len(others) == 0 {
		return ""
	}
	preposition, noun, unit := "in", "other period", kW
	if others[0].subject.kind >= hydrogenSize {
		preposition, noun, unit = "on", "other day", kWh
	}
	var places []string
	for _, f := range others[:min(len(others), mostPlaces)] {
		places = append(places, fmt.Sprintf("%s (%s)", f.place, f.amount(unit)))
	}
	lead := ":"
	if len(others) > mostPlaces {
		lead = ", of which the worst are"
	}
	return fmt.Sprintf(" The same happens %s %s%s %s.", preposition, words.Plural(len(others), noun), lead, words.List(places))
}

// eachPeriod gathers the findings of all periods, in order of time.
func (c *Case) eachPeriod(check func(d, t int) ([]finding, error)) ([]finding, error) {
	return c.eachDay(func(d int) (findings []finding, err error) {
		for t := range c.Days[d].Periods {
			found, err := check(d, t)
			if err != nil {
				return findings, err
			}
			findings = append(findings, found...)
		}
		return findings, nil
	})
}

// eachDay gathers the findings of all days, in order. After an error it returns those made until then.
func (c *Case) eachDay(check func(d int) ([]finding, error)) ([]finding, error) {
	byDay := make([][]finding, len(c.Days))
	err := workers.New(c.Threads).Each(len(c.Days), func(d int) (err error) {
		byDay[d], err = check(d)
		return err
	})
	return slices.Concat(byDay...), err
}

// summarisePartial is summarise for a check that may have been cut short.
func summarisePartial(findings []finding, err error) ([]string, error) {
	causes := summarise(findings)
	if err != nil && len(causes) > 0 {
		causes = append(causes, "Not every day was checked, so there may be more and larger faults.")
	}
	return causes, err
}
