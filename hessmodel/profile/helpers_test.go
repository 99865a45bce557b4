package profile

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"
)

// writeFiles writes pairs of name and content to a new directory.
func writeFiles(tb testing.TB, pairs ...string) string {
	tb.Helper()
	dir := tb.TempDir()
	for i := 0; i < len(pairs); i += 2 {
		if err := os.WriteFile(filepath.Join(dir, pairs[i]), []byte(pairs[i+1]), 0o600); err != nil {
			tb.Fatal(err)
		}
	}
	return dir
}

func profilesSource(dir, file string) Source {
	return Source{Dir: dir, Profiles: file, Microgrids: []string{"a"}, Clean: true, Clustering: Clustering{TypicalDays: 4}}
}

// exportSource reads e as the load of one microgrid.
func exportSource(dir string, e Export) Source {
	s := profilesSource(dir, "")
	if e.Name = "a.load"; e.Scale == 0 {
		e.Scale = 1
	}
	if e.File == "" {
		e.File = "f"
	}
	s.Series = []Export{e}
	return s
}

func mustRead(tb testing.TB, s Source) *Data {
	tb.Helper()
	data, err := Read(s)
	if err != nil {
		tb.Fatal(err)
	}
	return data
}

// wantRefusal checks that the source is refused with a message that holds every part.
func wantRefusal(t *testing.T, s Source, parts ...string) {
	t.Helper()
	_, err := Read(s)
	if _, ok := errors.AsType[*InputError](err); !ok {
		t.Fatalf("got %v, want an InputError with %q", err, parts)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) {
			t.Errorf("%q lacks %q", err, part)
		}
	}
}

func wantWarning(t *testing.T, data *Data, part string) {
	t.Helper()
	if !strings.Contains(strings.Join(data.Warnings, "\n"), part) {
		t.Errorf("the warnings %q lack %q", data.Warnings, part)
	}
}

func meanLoad(days []Day) float64 {
	sum, total := 0.0, 0.0
	for _, day := range days {
		for _, v := range day.Microgrids[0].Load {
			sum += v * day.Weight / float64(day.Periods())
		}
		total += day.Weight
	}
	return sum / total
}

func on(year int, month time.Month, day int) time.Time {
	return time.Date(year, month, day, 0, 0, 0, 0, time.UTC)
}

// power is the load in kW that the tests' files hold. It tells every hour, day and month from its neighbours.
func power(t time.Time) float64 {
	return 1000.5 + float64(40*t.Hour()+4*t.Day()+100*int(t.Month()))
}

// rows writes a line for each interval of some days.
func rows(from time.Time, days int, step time.Duration, line func(t time.Time, kw float64) string) string {
	var text strings.Builder
	for t := from; t.Before(from.AddDate(0, 0, days)); t = t.Add(step) {
		if l := line(t, power(t)); l != "" {
			text.WriteString(l + "\n")
		}
	}
	return text.String()
}

const iso = "2006-01-02 15:04"

func plain(t time.Time, kw float64) string { return fmt.Sprintf("%s,%g", t.Format(iso), kw) }

// wantPower checks that the calendar is these days of power, hour by hour.
func wantPower(t *testing.T, data *Data, from time.Time, days int) {
	t.Helper()
	if len(data.Calendar) != days {
		t.Fatalf("%d days, want %d; warnings %q", len(data.Calendar), days, data.Warnings)
	}
	for d, day := range data.Calendar {
		date := from.AddDate(0, 0, d)
		if !strings.HasSuffix(date.Format(time.DateOnly), day.Name) {
			t.Fatalf("day %d is %s, want %s", d, day.Name, date.Format(time.DateOnly))
		}
		for i, got := range day.Microgrids[0].Load {
			at := date.Add(time.Duration(i) * 24 * time.Hour / time.Duration(day.Periods()))
			if want := power(at); got < want-1e-6 || got > want+1e-6 {
				t.Fatalf("at %s: %g kW, want %g; notes %q", at.Format(iso), got, want, data.Reading.Series[0].Notes)
			}
		}
	}
}
