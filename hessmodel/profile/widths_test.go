package profile

import (
	"fmt"
	"strings"
	"testing"
	"time"
)

// uneven writes six hourly days whose rows end in usual, but from the first to the last hour given in odd. Each %g is the load.
func uneven(header, usual, odd string, first, last int) string {
	return header + "\n" + rows(start, 6, time.Hour, func(at time.Time, kw float64) string {
		cells := usual
		if hour := int(at.Sub(start).Hours()); hour >= first && hour <= last {
			cells = odd
		}
		return at.Format(iso) + "," + strings.ReplaceAll(cells, "%g", fmt.Sprint(kw))
	})
}

func TestARowThatLacksACellIsRefused(t *testing.T) {
	for name, c := range map[string]struct{ text, line string }{
		"the value":          {uneven("time,load,volts", "%g,230", "230", 30, 30), "line 32"},
		"before the value":   {uneven("time,amps,load,volts", "5,%g,230", "%g,230", 30, 30), "line 32"},
		"first row":          {uneven("time,load,volts", "%g,230", "230", 0, 0), "line 2:"},
		"last row":           {uneven("time,load,volts", "%g,230", "230", 143, 143), "line 145"},
		"several rows":       {uneven("time,load,volts", "%g,230", "230", 30, 35), "line 32"},
		"a flag at the end":  {uneven("time,load,volts,flag", "%g,230,OK", "230,OK", 30, 30), "line 32"},
		"two cells":          {uneven("time,load,flag,volts", "%g,OK,230", "230", 30, 30), "line 32"},
		"a closing comma":    {uneven("time,load,volts", "%g,230,", "230,", 30, 30), "line 32"},
		"unused last column": {uneven("time,load,volts,notes", "%g,230", "230", 30, 30), "line 32"},
	} {
		t.Run(name, func(t *testing.T) {
			wantRefusal(t, exportSource(writeFiles(t, "f", c.text), Export{Column: "load"}), c.line, "wrong columns")
		})
	}
	wantRefusal(t, profilesSource(writeFiles(t, "f", uneven("time,a.load,a.pv,volts", "%g,7,230", "7,230", 30, 30)), "f"), "line 32", "has 3 cells", "have 4")
	days := "day,weight,time,a.load,volts\nall,365,00:00,10,230\nall,365,08:00,230\nall,365,16:00,10,230\n"
	wantRefusal(t, profilesSource(writeFiles(t, "f", days), "f"), "line 3", "wrong columns")
}

func TestEmptyCellsMayBeLeftOffTheEnd(t *testing.T) {
	hourlyEveryOther := "time,load,sum\n" + rows(start, 6, time.Hour, func(at time.Time, kw float64) string {
		return plain(at, kw) + strings.Repeat(",9", at.Hour()%2)
	})
	for name, c := range map[string]struct{ text, warning string }{
		"a flag":               {text: uneven("time,load,volts,flag", "%g,230,OK", "%g,230", 30, 30)},
		"a closing comma":      {text: uneven("time,load,volts", "%g,230,", "%g,230", 30, 30)},
		"a rare value":         {text: uneven("time,load,peak", "%g", "%g,9", 30, 30)},
		"every other row":      {text: hourlyEveryOther},
		"a column added later": {uneven("time,load,volts", "%g,230", "%g", 0, 29), "line 2 has 2 cells, and most rows have 3"},
	} {
		t.Run(name, func(t *testing.T) {
			data := mustRead(t, exportSource(writeFiles(t, "f", c.text), Export{Column: "load"}))
			wantPower(t, data, start, 6)
			if wantWarning(t, data, c.warning); c.warning == "" && len(data.Warnings) > 1 { // that of the missing year
				t.Errorf("warnings %q", data.Warnings)
			}
		})
	}
}

func TestADayThatLacksACell(t *testing.T) {
	first := on(2025, time.March, 25) // the clocks go forward on the 30th
	read := func(shortDay, values int) Source {
		text := "date"
		for hour := range 24 {
			text += fmt.Sprintf(",H%d", hour+1)
		}
		for d := range 9 {
			count := 24
			if d == shortDay {
				count = values
			}
			text += "\n" + first.AddDate(0, 0, d).Format(time.DateOnly) + strings.Repeat(",7.5", count)
		}
		return exportSource(writeFiles(t, "f", text), Export{})
	}
	wantRefusal(t, read(2, 23), "line 4", "has 24 cells", "have 25")
	wantRefusal(t, read(5, 22), "line 7", "wrong columns")
	wantRefusal(t, read(8, 23), "line 10", "wrong columns")
	for _, c := range [][3]int{{5, 23, 9}, {8, 10, 8}} {
		if data := mustRead(t, read(c[0], c[1])); len(data.Calendar) != c[2] || data.Reading.Series[0].Mean != 7.5 {
			t.Errorf("%d values on day %d: %d days with a mean of %g, want %d and 7.5", c[1], c[0], len(data.Calendar), data.Reading.Series[0].Mean, c[2])
		}
	}
}
