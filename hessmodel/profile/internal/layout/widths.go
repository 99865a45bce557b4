package layout

// A row of a text file that has a cell too many or too few puts its values in other columns. A short row alone is no
// sign of that, since some programs leave out the empty cells at the end: EnergyPlus does in most rows.

import (
	"slices"

	"github.com/hess-solver/hess/internal/words"
)

// nearbyRows is how many rows, on each side of a short one, show how wide it should be.
const nearbyRows = 24

// checkWidths refuses a row whose cells have slipped out of the columns that will be read.
func (f *Frame) checkWidths(values []int) error {
	if f.table.Workbook {
		return nil
	}
	for _, r := range f.rows {
		if err := f.checkAgainstHeader(r, values); err != nil {
			return err
		}
	}
	if short := f.shortRows(values); short != nil {
		return f.missingCell(short[0])
	}
	return nil
}

func (f *Frame) checkAgainstHeader(r int, values []int) error {
	if f.header < 0 {
		return nil
	}
	named, width := f.table.Width(f.header), f.table.Width(r)
	for width > named && f.table.Cell(r, width-1) == "" {
		width--
	}
	if width > named {
		return f.table.Place(r).Errorf("", "the row has %d cells and the header has %d: "+
			"name every column, and put quotes around any number or text that holds the separator", width, named)
	}
	if width <= slices.Max(values) && f.hasNumber(r, values) {
		return f.table.Place(r).Errorf("", "the row has %d cells and the header has %d: a cell is missing, or the file is cut short", width, named)
	}
	return nil
}

// shortRow is a row that has fewer cells than most rows near it.
type shortRow struct{ row, usual int }

func (f *Frame) missingCell(s shortRow) error {
	return f.table.Place(s.row).Errorf("", "the row has %s and the rows around it have %d, so its values may be in the wrong columns: "+
		"add the missing cell where it belongs, even if it is empty", words.Plural(f.table.Width(s.row), "cell"), s.usual)
}

// shortRows returns the rows that are shorter than three quarters of those near them, and whose values may have moved.
// It warns of a run that is too long for that, but shorter than two thirds of all rows: a column may have been added.
func (f *Frame) shortRows(values []int) (short []shortRow) {
	widths := make([]int, len(f.rows))
	for i, r := range f.rows {
		widths[i] = f.table.Width(r)
	}
	widest, common, warned := slices.Max(widths), quantile(widths, 3), false
	for i, r := range f.rows {
		if widths[i] == widest {
			continue
		}
		usual := quantile(slices.Concat(widths[max(i-nearbyRows, 0):i], widths[i+1:min(i+1+nearbyRows, len(widths))]), 4)
		if f.mayHaveMoved(r, usual, values) {
			short = append(short, shortRow{r, usual})
		} else if !warned && f.mayHaveMoved(r, common, values) {
			warned = true
			f.Warn("line %d has %s, and most rows have %d. The missing ones are taken to be the last: check that its values, and those of rows like it, are in their columns",
				f.table.Line(r), words.Plural(widths[i], "cell"), common)
		}
	}
	return short
}

// quantile returns the width that all but one nth of the rows reach.
func quantile(widths []int, n int) int { return slices.Sorted(slices.Values(widths))[len(widths)/n] }

// mayHaveMoved tells whether row r could be one of the given width that has lost cells before the last of the values.
// Its numbers from there on must then belong in later columns of numbers.
func (f *Frame) mayHaveMoved(r, width int, values []int) bool {
	own := f.table.Width(r)
	if own >= width || !f.hasNumber(r, values) {
		return false
	}
	for lost := 1; lost <= width-own; lost++ {
		fits := true
		for c := min(slices.Max(values), own-1); fits && c < own; c++ {
			fits = kindOf(f.table.Cell(r, c)) != numeric || c+lost < len(f.Columns) && f.Columns[c+lost].kind == numeric
		}
		if fits {
			return true
		}
	}
	return false
}

// shortDay is a short row of a table that has a day in each row.
type shortDay struct {
	fault     error
	lacksHour bool // its values end an hour early, as they do when the clocks go forward
}

// findShortDays notes the short rows before the table is unfolded, since only their dates can tell whether they are
// faults. The last may end at any time, unless it lacks just one cell.
func (f *Frame) findShortDays(s *slots) {
	if f.table.Workbook || len(f.rows) == 0 {
		return
	}
	f.shortDays = map[int]shortDay{}
	for _, short := range f.shortRows(s.columns) {
		r := short.row
		if r == f.rows[len(f.rows)-1] && short.usual-f.table.Width(r) > 1 {
			continue
		}
		end := len(s.columns) - len(s.columns)/24
		f.shortDays[f.table.Line(r)] = shortDay{f.missingCell(short), f.hasNumber(r, s.columns[end-1:end]) && !f.hasNumber(r, s.columns[end:])}
	}
}

// checkShortDays refuses a short row of an unfolded table, unless the clocks explain it. Days are by data row.
func (f *Frame) checkShortDays(days []int) error {
	for i, r := range f.rows {
		if short, found := f.shortDays[f.table.Line(r)]; found && (!short.lacksHour || !mayGoForward(days[i])) {
			return short.fault
		}
	}
	return nil
}
