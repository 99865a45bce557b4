package report

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"github.com/hess-solver/hess/hessmodel/profile"
	"github.com/hess-solver/hess/hessmodel/report/internal/page"
	"github.com/hess-solver/hess/internal/words"
)

const (
	// openRows is the longest table of series that is shown unfolded.
	openRows = 32
	// listed is the most dates or names that a sentence gives.
	listed = 12
)

// Data appends how the series were read and repaired, and how well the typical days keep them.
// The Reading must not be nil.
func (s inputs) Data(b *page.Body) {
	r := s.Reading
	b.Text(readingOverview(r))
	if len(r.DroppedDays) > 0 {
		b.Text(fmt.Sprintf("Gaps too long to fill left out %s: %s.", words.Plural(len(r.DroppedDays), "day"), words.Few(r.DroppedDays, listed)))
	}
	if r.CalendarDays > 0 {
		describeRepairs(b, r)
	}
	describeSources(b, r)
	figures := b
	if len(r.Series) > openRows {
		figures = b.Fold("The energy and the peak of each series", false)
	}
	figures.Table(seriesTable(r))
	if r.CalendarDays > 0 {
		figures.Note("The last three columns set the typical days against the real ones. The duration error is the root mean square " +
			"distance between the two duration curves, as a share of the peak.")
	}
	if scale := s.value("renewable_scale"); scale != "1" {
		figures.Note("Wind and sun are shown as they were read, before the case scales them.")
	}
}

func readingOverview(r *profile.Reading) string {
	var files, days []string
	for _, s := range r.Series {
		if name := seriesFile(s); !slices.Contains(files, name) {
			files = append(files, name)
		}
	}
	for _, d := range r.Days {
		days = append(days, fmt.Sprintf("%s (%s)", words.Name(d.Name), words.Amount(d.Weight)))
	}
	source := fmt.Sprintf("The data is %s series from %s", words.Count(len(r.Series)), words.Few(files, listed))
	if r.PeriodMinutes > 0 {
		source += ", in periods of " + words.Quantity(r.PeriodMinutes, "minutes")
	}
	if r.CalendarDays > 0 && len(r.Days) == r.CalendarDays && r.Days[0].Name == r.Days[0].Date {
		return fmt.Sprintf("%s. Each of its %s is planned.", source, words.Plural(r.CalendarDays, "real day"))
	}
	how := "It came as "
	if r.CalendarDays > 0 {
		how = "Its " + words.Plural(r.CalendarDays, "real day") + " gave "
	}
	return fmt.Sprintf("%s. %s%s, each weighted by the days that it stands for: %s.", source, how, words.Plural(len(r.Days), "typical day"), words.Few(days, listed/2))
}

// seriesFile leaves out the folders, which mean nothing to a client.
func seriesFile(s profile.SeriesReading) string { return words.Name(filepath.Base(s.File)) }

func describeRepairs(b *page.Body, r *profile.Reading) {
	kinds := []profile.RepairKind{profile.Gap, profile.Sentinel, profile.Impossible, profile.Spike}
	t := &page.Table{Head: []string{"Series", "Gaps", "Error codes", "Impossible", "Spikes", "Of these, not filled"}}
	total := 0
	for _, s := range r.Series {
		if len(s.Repairs) == 0 {
			continue
		}
		counts, unfilled := map[profile.RepairKind]int{}, 0
		for _, repair := range s.Repairs {
			counts[repair.Kind]++
			if repair.Now == nil {
				unfilled++
			}
		}
		counts[profile.Gap] += counts[profile.ClockChange]
		row := t.Add(words.Name(s.Name))
		for _, kind := range kinds {
			row.Cells = append(row.Cells, words.Count(counts[kind]))
		}
		row.Cells, total = append(row.Cells, words.Count(unfilled)), total+len(s.Repairs)
	}
	if total == 0 {
		b.Text("No value was repaired.")
		return
	}
	b.Text(fmt.Sprintf("Cleaning found fault with %s. The table repairs.csv lists each one.", words.Plural(total, "value")))
	if len(t.Rows) > openRows {
		b = b.Fold("The repairs to each series", false)
	}
	b.Table(t)
}

func seriesTable(r *profile.Reading) *page.Table {
	t := &page.Table{Head: []string{"Series", "MWh a year", "Mean, kW", "Peak, kW"}}
	if r.CalendarDays > 0 {
		t.Head = append(t.Head, "Energy kept", "Peak kept", "Duration error")
	}
	for _, s := range r.Series {
		name, energy := words.Name(s.Name), math.NaN()
		if s.YearlyKWh != nil {
			energy = *s.YearlyKWh / 1000
		} else {
			name += " (price per kWh)"
		}
		row := t.Add(name, words.Amount(energy), words.Amount(s.Mean), words.Amount(s.Peak))
		switch f := s.Fit; {
		case r.CalendarDays == 0:
		case f == nil:
			row.Cells = append(row.Cells, words.None, words.None, words.None)
		default:
			row.Cells = append(row.Cells, words.Percent(f.Energy), words.Percent(f.Peak), words.Percent(f.DurationError))
		}
	}
	return t
}

// describeSources says where each series was found. Series that were read alike from one file share a line.
func describeSources(b *page.Body, r *profile.Reading) {
	var ways []string
	names := map[string][]string{}
	for _, s := range r.Series {
		way := howRead(s)
		if names[way] == nil {
			ways = append(ways, way)
		}
		names[way] = append(names[way], words.Name(s.Name))
	}
	var lines []string
	for _, way := range ways {
		subject := words.Few(names[way], listed)
		if len(ways) == 1 && len(r.Series) > 1 {
			subject = "Every series"
		}
		lines = append(lines, subject+" came from "+way)
	}
	if len(lines) > openRows {
		b = b.Fold("How each series was read", false)
	}
	b.List(lines)
}

func howRead(s profile.SeriesReading) string {
	text := seriesFile(s)
	if s.Column != "" && s.Column != s.Name {
		text += ", column “" + words.Name(s.Column) + "”"
	}
	if s.Unit != "" {
		text += ", in " + s.Unit
	}
	if s.Scale != 1 {
		text += ", times " + words.Significant(s.Scale, 6)
	}
	text += ": " + words.Plural(s.Rows, "row")
	if s.StepMinutes > 0 {
		text += " of " + words.Quantity(s.StepMinutes, "minutes")
	}
	if s.From != "" {
		text += ", from " + s.From + " to " + s.To
	}
	for _, note := range s.Notes {
		text += "; " + note
	}
	return text + "."
}
