package layout

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/hess-solver/hess/hessmodel/internal/badinput"
	"github.com/hess-solver/hess/hessmodel/internal/textfile"
	"github.com/hess-solver/hess/hessmodel/profile/internal/notation"
	"github.com/hess-solver/hess/internal/words"
)

// Filter keeps the rows whose cell in a column matches one of the patterns, in which * is any text and ? any
// character.
func (f *Frame) Filter(name string, patterns []string) error {
	key := f.options.Key + ".where"
	c, err := f.Find(name, key)
	if err != nil {
		return err
	}
	alternatives := make([]string, len(patterns))
	for i, p := range patterns {
		alternatives[i] = strings.NewReplacer(`\*`, ".*", `\?`, ".").Replace(regexp.QuoteMeta(textfile.Fold(p)))
	}
	pattern, err := regexp.Compile("^(?:" + strings.Join(alternatives, "|") + ")$")
	if err != nil {
		return badinput.Errorf(key, "the patterns cannot be used: %v", err)
	}
	var seen []string
	matches := map[string]bool{}
	f.rows = slices.DeleteFunc(f.rows, func(r int) bool {
		text := f.table.Cell(r, c)
		if _, known := matches[text]; !known {
			matches[text], seen = pattern.MatchString(textfile.Fold(text)), append(seen, text)
		}
		return !matches[text]
	})
	if len(f.rows) == 0 {
		return f.Header().Errorf(key, "no row has %s in %s, which holds %s", badinput.QuoteAll(patterns), f.Label(c), badinput.QuoteAll(seen))
	}
	f.classify(f.rows)
	return nil
}

// selectRows narrows the rows to the data: those for which unreadable returns no column. Any other row must be
// plainly no data, since a row that is passed over in silence would be a reading lost. Values are the columns
// that will be read.
func (f *Frame) selectRows(values []int, unreadable func(row int) (column int)) error {
	var data []int
	var stray error   // a row of numbers without a time, or of other units: harmless below the data, and otherwise a fault
	var untimed []int // rows that lack nothing but a readable time
	skipped, elsewhere, warned := 0, false, false
	for _, r := range f.rows {
		c := unreadable(r)
		switch {
		case c < 0 && !elsewhere && stray != nil:
			return stray
		case c < 0 && !elsewhere:
			data = append(data, r)
			continue
		case c < 0:
		case f.isAnotherHeader(r, values):
			other := f.renamed(r, values)
			if elsewhere = other >= 0; elsewhere && !warned {
				warned = true
				f.Warn("line %d starts another table, with the column %s. Its rows are not used", f.table.Line(r), badinput.Quote(f.table.Cell(r, other)))
			}
		case elsewhere || stray != nil:
		case f.table.Style(r, c).Unsaved:
			return f.checkSaved(r, c)
		case !f.hasNumber(r, values):
			stray = f.checkUnits(r, values)
		case !f.isTotal(r):
			stray = f.table.Place(r).Errorf(f.Label(c), "%s cannot be read as a date or a time", badinput.Quote(f.table.Cell(r, c)))
			if startsWithDigit(f.table.Cell(r, c)) {
				return stray
			}
		}
		if skipped++; stray != nil && !elsewhere && f.isFullRow(r, values) {
			untimed = append(untimed, r)
		}
	}
	if len(data) == 0 && stray != nil {
		return stray
	}
	if len(data) == 0 {
		return f.Header().Errorf("", "there are no rows of data below the header")
	}
	if len(untimed) >= dataRun {
		f.Warn("%s from line %d on left out, since their times cannot be read", words.Plural(len(untimed), "row"), f.table.Line(untimed[0]))
	}
	if skipped > 0 {
		f.Note("%s of totals, remarks or other tables left out", words.Plural(skipped, "line"))
	}
	f.rows = data
	return f.checkWidths(values)
}

// isFullRow tells whether a row has a reading and a cell for every column, and is no total.
func (f *Frame) isFullRow(r int, values []int) bool {
	return f.table.Width(r) == len(f.Columns) && f.hasNumber(r, values) && !f.isTotal(r)
}

func startsWithDigit(text string) bool { return text != "" && text[0] >= '0' && text[0] <= '9' }

// isAnyUnsaved tells whether a row has a formula without a result in one of the columns.
func (f *Frame) isAnyUnsaved(r int, columns []int) bool {
	return slices.ContainsFunc(columns, func(c int) bool { return f.table.Style(r, c).Unsaved })
}

func (f *Frame) hasNumber(r int, columns []int) bool {
	return slices.ContainsFunc(columns, func(c int) bool { return kindOf(f.table.Cell(r, c)) == numeric })
}

func (f *Frame) isTotal(r int) bool {
	for c := range min(f.table.Width(r), searchedCells) {
		if text := f.table.Cell(r, c); kindOf(text) == wording && notation.Total.In(text) {
			return true
		}
	}
	return false
}

// isAnotherHeader tells whether a row repeats the header, or starts a table of other columns. Some utilities
// alternate the energy delivered and received in this way.
func (f *Frame) isAnotherHeader(r int, values []int) bool {
	if f.header < 0 || f.table.Width(r) != f.table.Width(f.header) || !strings.ContainsFunc(f.table.Cell(r, values[0]), unicode.IsLetter) {
		return false
	}
	_, counts := f.survey(r)
	_, own := f.survey(f.header)
	return counts.data() == 0 && counts[wording] == own[wording] && len(f.Columns) > 1 && !f.isUnits(r)
}

// renamed returns the first of the columns that a later header calls by another name, or -1.
func (f *Frame) renamed(r int, columns []int) int {
	for _, c := range columns {
		if textfile.Fold(f.table.Cell(r, c)) != textfile.Fold(f.table.Cell(f.header, c)) {
			return c
		}
	}
	return -1
}

// checkUnits refuses a row that gives a column another unit than the row of units below the header did.
func (f *Frame) checkUnits(r int, columns []int) error {
	for _, c := range columns {
		first, own := f.Columns[c].Units, f.table.Cell(r, c)
		if first != "" && notation.IsUnitLike(own) && namesUnit(own) && !sameUnit(first, own) {
			return f.table.Place(r).Errorf(f.Label(c), "the unit changes from %s to %s: convert the column to one unit", badinput.Quote(first), badinput.Quote(own))
		}
	}
	return nil
}

// Distinguish returns advice on how to tell apart two data rows that have the same time.
func (f *Frame) Distinguish(i, j int, values []int) string {
	for c, column := range f.Columns {
		if a, b := f.Cell(i, c), f.Cell(j, c); a != b && !slices.Contains(values, c) && !column.isTime && !f.HoldsReadings(c) {
			return "they differ in " + f.Label(c) + ", so choose the rows with a series entry such as where: {" +
				badinput.Quote(f.Title(c)) + ": " + badinput.Quote(a) + "}"
		}
	}
	return "remove one, or choose the rows with the key where of a series entry"
}

// HasReading tells whether data row i has a reading other than 0.
func (f *Frame) HasReading(i int) bool {
	for c := range f.Columns {
		if n, _ := notation.ParseNumber(f.Cell(i, c)); n.Value != 0 && f.HoldsReadings(c) {
			return true
		}
	}
	return false
}
