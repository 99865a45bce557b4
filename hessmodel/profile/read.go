package profile

import (
	"encoding/csv"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/hess-solver/hess/hessmodel/internal/badinput"
	"github.com/hess-solver/hess/hessmodel/internal/textfile"
)

// Read reads a table of typical days, or a calendar series that it reduces to typical days.
func Read(s Source) (*Data, error) {
	if len(s.Series) > 0 {
		return nil, badinput.Errorf("series", "series in files of their own are not supported")
	}
	place := badinput.Place{File: s.Profiles}
	if !filepath.IsAbs(place.File) {
		place.File = filepath.Join(s.Dir, s.Profiles)
	}
	data, err := textfile.Read(place.File, 1<<28)
	if err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(strings.NewReader(string(data))).ReadAll()
	if err != nil || len(rows) < 2 || !slices.Contains(rows[0], "time") {
		return nil, place.Errorf("", "this is not a table with a time column")
	}
	header, rows := rows[0], rows[1:]
	c := &calendar{microgrids: len(s.Microgrids)}
	out := &Data{Reading: &Reading{Files: []string{place.File}}}
	for _, sl := range slots(s.Microgrids) {
		j := slices.Index(header, sl.name)
		if j < 0 && sl.isLoad {
			return nil, place.Errorf("", "the column %s is missing", sl.name)
		} else if j < 0 {
			continue
		}
		values := make([]float64, len(rows))
		for i, row := range rows {
			if values[i], err = strconv.ParseFloat(row[j], 64); err != nil {
				return nil, badinput.Place{File: place.File, Line: i + 2}.Errorf(sl.name, "%q is not a number", row[j])
			}
		}
		c.slots, c.values = append(c.slots, sl), append(c.values, values)
		out.Reading.Series = append(out.Reading.Series, SeriesReading{Name: sl.name, File: place.File, Column: sl.name, Unit: "kW", Scale: 1})
	}
	clock, name, weight := slices.Index(header, "time"), slices.Index(header, "day"), slices.Index(header, "weight")
	for c.periods = 1; c.periods < len(rows) && !strings.HasSuffix(rows[c.periods][clock], "00:00"); {
		c.periods++
	}
	for d := range len(rows) / c.periods {
		row := rows[d*c.periods]
		if name >= 0 && weight >= 0 {
			w, _ := strconv.ParseFloat(row[weight], 64)
			out.Days = append(out.Days, c.newDay(row[name], w, func(series int) []float64 { return c.on(series, d) }))
			continue
		}
		at, err := time.Parse("2006-01-02 15:04", row[clock])
		if err != nil {
			return nil, place.Errorf("time", "%q is not a time", row[clock])
		}
		c.dates = append(c.dates, date{at.Format(time.DateOnly), at.Month()})
	}
	if out.Days == nil {
		out.Calendar = c.days()
		out.Days, out.Reading.Days = c.typicalDays(s.Clustering)
		for i := range c.slots {
			out.Reading.Series[i].Fit = c.fit(i, out.Days)
		}
	}
	return out, nil
}
