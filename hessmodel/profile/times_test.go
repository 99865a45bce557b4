package profile

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"
)

// readUnrepaired reads the text as the load at a site, and fails if a value is out of place or impossible.
func readUnrepaired(t *testing.T, text, site string, e Export) *Data {
	t.Helper()
	s := exportSource(writeFiles(t, "f", text), e)
	s.TimeZone, s.Clean = site, false
	return mustRead(t, s)
}

func TestRunningTotalThroughTheRepeatedHour(t *testing.T) {
	from := on(2025, time.October, 24)
	for _, step := range []time.Duration{5 * time.Minute, quarter, time.Hour} {
		for _, stamp := range []string{"start", "end"} {
			total := 52000.0
			lines := strings.SplitAfter(siteRows(t, "Europe/Berlin", from, 5, step, func(at time.Time, kw float64) string {
				total += kw * step.Hours()
				return plain(at, total-kw*step.Hours())
			})+plain(from.AddDate(0, 0, 5), total)+"\n", "\n")
			for _, order := range []string{"oldest first", "newest first"} {
				t.Run(fmt.Sprint(step, " ", stamp, " ", order), func(t *testing.T) {
					e := Export{Cumulative: new(true), Format: Format{Stamp: stamp}}
					wantPower(t, readUnrepaired(t, "time,kWh\n"+strings.Join(lines, ""), "", e), from, 5)
				})
				slices.Reverse(lines)
			}
		}
	}
}

func TestUnixTimeThatStartsLikeAYear(t *testing.T) {
	for _, year := range []int{2030, 2033, 2035} {
		from := on(year, time.March, 10)
		text := "timestamp,kW\n" + rows(from, 10, time.Hour, func(at time.Time, kw float64) string { return fmt.Sprint(at.Unix(), ",", kw) })
		wantPower(t, readUnrepaired(t, text, "", Export{}), from, 10)
	}
}

func TestYearsOfTwoDigitsInTheirOwnColumn(t *testing.T) {
	from := on(1999, time.December, 29)
	text := "Year,Month,Day,Hour,kW\n" + rows(from, 6, time.Hour, func(at time.Time, kw float64) string { return fmt.Sprint(at.Format("06,1,2,15,"), kw) })
	wantPower(t, readUnrepaired(t, text, "", Export{}), from, 6)
}

func TestAHyphenOpensAnOffset(t *testing.T) {
	from := on(2025, time.January, 6)
	for header, layout := range map[string]string{"time": time.RFC3339, "date,time": "2006-01-02,15:04:05-07:00", "day,time": "2006-01-02,15:04-0700"} {
		text := header + ",kW\n" + siteRows(t, "America/Los_Angeles", from, 4, time.Hour, func(at time.Time, kw float64) string {
			return fmt.Sprint(at.In(zone(t, "America/New_York")).Format(layout), ",", kw)
		})
		wantPower(t, readUnrepaired(t, text, "America/Los_Angeles", Export{}), from, 4)
	}
}

func TestAHyphenOpensTheEndOfASpan(t *testing.T) {
	from := on(2025, time.January, 6)
	for _, c := range []struct{ header, start, end string }{
		{"time to", iso, "15:04"}, {"date,time to", "2006-01-02,15:04", "15:04"}, {"time to", iso, iso}, {"time to", "02.01.2006 15:04", "02.01.2006 15:04"},
	} {
		for _, step := range []time.Duration{time.Hour, 6 * time.Hour} {
			t.Run(fmt.Sprint(c, step), func(t *testing.T) {
				text := c.header + ",kW\n" + rows(from, 3, step, func(at time.Time, kw float64) string {
					return fmt.Sprint(at.Format(c.start), "-", at.Add(step).Format(c.end), ",", kw)
				})
				wantPower(t, readUnrepaired(t, text, "Europe/Berlin", Export{}), from, 3)
			})
		}
	}
}

func TestOffsetsWithAFraction(t *testing.T) {
	from := on(2025, time.January, 6)
	for offset, site := range map[string]string{"+5.5": "Asia/Kolkata", "+5.30": "Asia/Kolkata", "+5.75": "Asia/Kathmandu", "-3.5": "America/St_Johns"} {
		wantPower(t, readUnrepaired(t, "time (UTC"+offset+"),kW\n"+rows(from, 3, quarter, plain), site, Export{}), from, 3)
	}
}

// A Sunday of 23 numbered hours lacks 02:00 when the clocks go forward, and its last hour in any other season.
func TestASundayOfTwentyThreeNumberedHours(t *testing.T) {
	for sunday, lacking := range map[time.Time]int{on(2025, time.March, 30): 2, on(2025, time.June, 29): 23} {
		long, wide := "date,hour,kW\n", "date"
		for hour := range 24 {
			wide += fmt.Sprint(",HE", hour+1)
		}
		for d := -3; d <= 3; d++ {
			date, number := sunday.AddDate(0, 0, d), 0
			wide += "\n" + date.Format(time.DateOnly)
			for hour := range 24 {
				if kw := power(date.Add(time.Duration(hour) * time.Hour)); d != 0 || hour != lacking {
					number++
					long, wide = long+fmt.Sprintf("%s,%d,%g\n", date.Format(time.DateOnly), number, kw), wide+fmt.Sprint(",", kw)
				} else if hour == 23 {
					wide += "," // without its empty cell, the row could lack any hour
				}
			}
		}
		for _, text := range []string{long, wide} {
			data := mustRead(t, exportSource(writeFiles(t, "f", text), Export{}))
			if got, want := data.Calendar[3].Microgrids[0].Load[12], power(sunday.Add(12*time.Hour)); got != want {
				t.Errorf("%.20s: %g kW at noon, want %g", text, got, want)
			}
			want := sunday.Add(time.Duration(lacking) * time.Hour).Format(iso)
			if repairs := data.Reading.Series[0].Repairs; len(repairs) != 1 || repairs[0].Time != want {
				t.Errorf("%.20s: repairs %+v, want one at %s", text, repairs, want)
			}
		}
	}
}

func TestUnreadableRowsAtTheEndGetAWarning(t *testing.T) {
	from := on(2025, time.January, 6)
	for layout, want := range map[string]string{
		"2006-01-02,15:04,%g E": "48 rows from line 98 on left out, since the values there are no numbers",
		"2006-01-02,T1504,%g":   "48 rows from line 98 on left out, since their times cannot be read",
	} {
		line := func(layout string) func(time.Time, float64) string {
			return func(at time.Time, kw float64) string { return fmt.Sprintf(at.Format(layout), kw) }
		}
		text := "date,time,kW\n" + rows(from, 4, time.Hour, line("2006-01-02,15:04,%g")) + rows(from.AddDate(0, 0, 4), 2, time.Hour, line(layout))
		data := readUnrepaired(t, text, "", Export{})
		wantPower(t, data, from, 4)
		wantWarning(t, data, want)
	}
}

func TestLinesWithinCellsAreCounted(t *testing.T) {
	text := "time,note,kW\n" + rows(on(2025, time.January, 6), 1, time.Hour, func(at time.Time, kw float64) string {
		if at.Hour() == 10 {
			return at.Format(iso) + ",,bad"
		}
		return fmt.Sprint(at.Format(iso), ",\"a\nb\",", kw)
	})
	for _, end := range []string{"\n", "\r\n", "\r"} {
		wantRefusal(t, exportSource(writeFiles(t, "f", strings.ReplaceAll(text, "\n", end)), Export{}), "line 22")
	}
}
