// Package layout finds the data in a table: its header, its rows, their times, and each column's numbers and
// unit. Whatever a single cell leaves open is decided from its whole column, or else refused.
package layout

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/hess-solver/hess/hessmodel/internal/badinput"
	"github.com/hess-solver/hess/hessmodel/internal/textfile"
	"github.com/hess-solver/hess/hessmodel/profile/internal/notation"
	"github.com/hess-solver/hess/hessmodel/profile/internal/table"
)

// Options settle what a table leaves open. Empty ones are detected.
type Options struct {
	Decimal, DateOrder, TimeColumn, Stamp string

	Columns []string // those that will be read, if they are known
	Key     string   // the case's key under which they are set
}

// Frame is a table whose header has been found.
type Frame struct {
	Columns []Column
	// Notes say what was detected or left out. Warnings are for what the user should check.
	Notes, Warnings []string

	options Options
	table   *table.Table
	header  int // its row, or -1
	clock   clock
	rows    []int          // the data; until they are selected, every row below the header
	values  int            // the column of values of a table that had one row per day, or -1
	mark    *notation.Mark // the decimal mark of the table as a whole, once it has been needed
	titles  []unitText     // likewise, what its title says of units

	titleRows    int  // above the header, or above the data if there is none
	headingRows  int  // the last of those that head single columns
	countedSlots int  // the periods of a day, if the table had a numbered column for each
	market       bool // the times are on the clock of a NEM12 file

	shortDays map[int]shortDay // by line, if the table had one row per day
}

// Column is a column's headings and what it holds.
type Column struct {
	Name  string
	Above string // the heading over it, in a header of two rows
	Units string // its cell in a row of units

	// Known is how many bytes of Name, once folded, are the name of a series. No unit is looked for in them,
	// since a microgrid may be called GW.
	Known int

	higher []string // its cells in further rows of the header, upwards
	alias  string   // a heading that is its own, if other columns have its Name too

	kind     kind
	sample   []string // some of its cells: consecutive ones first
	isTime   bool
	numbered bool // it counts the periods of each day
	unix     bool // its numbers count time, even those that look like the digits of a date
	stored   bool // a workbook stores some of its cells as numbers
}

// New finds the header of a table.
func New(t *table.Table, o Options) (*Frame, error) {
	f := &Frame{options: o, table: t, values: -1, Notes: []string{t.Format}}
	if isNEM12(t) {
		if err := f.readNEM12(); err != nil {
			return nil, err
		}
	}
	if err := f.findHeader(); err != nil {
		return nil, err
	}
	for _, warning := range t.Warnings {
		f.Warn("%s", warning)
	}
	if t.Guessed {
		f.Warn("the file is not in UTF-8 and was read as %s: set %s if its names look wrong", t.Format, f.Key("encoding"))
	}
	if len(o.Columns) > 0 {
		f.seek(o.Columns[0])
	}
	if f.header > 0 {
		f.Note("header on line %d", f.table.Line(f.header))
	}
	return f, nil
}

// Note records something that was detected.
func (f *Frame) Note(format string, args ...any) {
	f.Notes = append(f.Notes, fmt.Sprintf(format, args...))
}

// Key returns the full name of a key that sets an option.
func (f *Frame) Key(name string) string { return f.options.Key + "." + name }

// Warn records something that the user should check.
func (f *Frame) Warn(format string, args ...any) {
	f.Warnings = append(f.Warnings, f.table.File+": "+fmt.Sprintf(format, args...))
}

// File returns the file's path.
func (f *Frame) File() string { return f.table.File }

// Rows returns the number of data rows.
func (f *Frame) Rows() int { return len(f.rows) }

// Cell returns a cell of data row i.
func (f *Frame) Cell(i, column int) string { return f.table.Cell(f.rows[i], column) }

// Place returns where data row i is.
func (f *Frame) Place(i int) badinput.Place { return f.table.Place(f.rows[i]) }

// Header returns where the header is, or the file if it has none.
func (f *Frame) Header() badinput.Place {
	if f.header < 0 {
		return badinput.Place{File: f.table.File}
	}
	return f.table.Place(f.header)
}

// Title returns a column's name or, if it has none, its number.
func (f *Frame) Title(column int) string {
	if name := cmp.Or(f.Columns[column].alias, f.Columns[column].Name); name != "" {
		return name
	}
	return fmt.Sprintf("column %d", column+1)
}

// Label names a column in a message.
func (f *Frame) Label(column int) string {
	if name := cmp.Or(f.Columns[column].alias, f.Columns[column].Name); name != "" {
		return "column " + badinput.Quote(name)
	}
	return f.Title(column)
}

// Titles lists the columns that have a name or hold something.
func (f *Frame) Titles() []string {
	var titles []string
	for c, column := range f.Columns {
		if column.Name != "" || column.kind != blank {
			titles = append(titles, f.Title(c))
		}
	}
	return titles
}

// Lookup returns the columns that go by a name. Exact names come before those that need a second header row,
// other spacing, or the unit left off.
func (f *Frame) Lookup(name string) []int {
	squeeze := func(s string) string { return strings.ReplaceAll(textfile.Fold(s), " ", "") }
	wanted := squeeze(name)
	for _, spellings := range []func(c int, column Column) []string{
		func(c int, column Column) []string { return []string{column.Name, f.Title(c)} },
		func(_ int, c Column) []string {
			return append([]string{c.Above, c.Units, c.Above + c.Name, c.Name + c.Units, c.Name + "(" + c.Units + ")"}, c.higher...)
		},
		func(_ int, c Column) []string {
			return []string{notation.WithoutBrackets(c.Name), notation.WithoutBrackets(c.alias)}
		},
	} {
		var found []int
		for c, column := range f.Columns {
			if slices.ContainsFunc(spellings(c, column), func(s string) bool { return s != "" && squeeze(s) == wanted }) {
				found = append(found, c)
			}
		}
		if found != nil {
			return found
		}
	}
	return nil
}

// Find returns the one column that goes by a name. Key is the case's key that gave the name.
func (f *Frame) Find(name, key string) (int, error) {
	switch found := f.Lookup(name); len(found) {
	case 1:
		return found[0], nil
	case 0:
		for c := range f.Columns {
			if textfile.Fold(name) == fmt.Sprintf("column %d", c+1) {
				return c, nil
			}
		}
		nearest, _ := badinput.Nearest(name, f.Titles())
		return 0, f.Header().Errorf(key, "there is no column %s; did you mean %s? The columns are %s (read as %s)",
			badinput.Quote(name), badinput.Quote(nearest), badinput.QuoteAll(f.Titles()), f.table.Format)
	default:
		return 0, f.Header().Errorf(key, "columns %d and %d both go by %s: give the whole name, or the position as \"column %d\"",
			found[0]+1, found[1]+1, badinput.Quote(name), found[0]+1)
	}
}

// HoldsReadings tells whether a column holds numbers that are no times, row numbers or identifiers.
func (f *Frame) HoldsReadings(c int) bool {
	column := &f.Columns[c]
	if column.kind != numeric || column.isTime {
		return false
	}
	if unit, ok := notation.FindUnit(column.Name + " " + column.Units); ok && unit.Dimension != notation.Foreign {
		return true
	}
	const identifierDigits = 7
	first := column.sample[0]
	isIdentifier := column.isConstant() && len(first) >= identifierDigits && strings.Trim(first, "0123456789") == ""
	return !isIdentifier && !notation.Label.In(column.Name) && (len(f.Columns) == 1 || !column.isCounter())
}

// OnlyValues returns the one column that holds readings.
func (f *Frame) OnlyValues(price bool) (int, error) {
	if f.values >= 0 {
		return f.values, nil
	}
	var found []int
	var names []string
	for c, column := range f.Columns {
		if f.HoldsReadings(c) && (price || !column.isMoney()) {
			found, names = append(found, c), append(names, f.Title(c))
		}
	}
	switch len(found) {
	case 1:
		return found[0], nil
	case 0:
		return 0, f.Header().Errorf("", "no column plainly holds values: name one with %s.column. The columns are %s",
			f.options.Key, badinput.QuoteAll(f.Titles()))
	default:
		return 0, f.Header().Errorf("", "several columns hold values (%s): choose one with %s.column, or a list of them to add up", badinput.QuoteAll(names), f.options.Key)
	}
}

// unsavedAdvice is for formulas without results, as programs other than spreadsheets write them.
const unsavedAdvice = "open the workbook in a spreadsheet program, let it calculate and save it again"

// ExplainUnsaved adds to a fault in a table that its formulas have no results, which is then the likely cause.
func ExplainUnsaved(t *table.Table, err error) error {
	fault, ok := errors.AsType[*badinput.Error](err)
	if !ok || strings.Contains(fault.Cause, unsavedAdvice) {
		return err
	}
	if count, first := t.Unsaved(); count >= dataRun {
		fault.Cause += fmt.Sprintf(". The sheet's formulas have no saved results (%d, from the cell %s on): %s", count, first, unsavedAdvice)
	}
	return err
}

// checkSaved refuses a formula without a result.
func (f *Frame) checkSaved(r, c int) error {
	if !f.table.Style(r, c).Unsaved {
		return nil
	}
	return f.table.Place(r).Errorf(f.Label(c), "the formulas have no saved results: %s", unsavedAdvice)
}
