package table

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/hess-solver/hess/hessmodel/internal/badinput"
)

const (
	// Empty cells cost a workbook nothing and a table some room, so beyond freeCells their share is bounded.
	freeCells, spanPerCell = 4 << 20, 50
	// A spreadsheet's own limits.
	lastColumn, lastRow = 16_384, 1 << 24
)

// sheetReader builds a table from a sheet's elements, and checks the limits at each cell.
type sheetReader struct {
	*workbook
	name    string
	builder *Builder
	wanted  int // rows

	line   int
	cells  []string
	styles []Style

	column  int // of the cell that is open, from 0
	kind    string
	format  Style
	value   []byte
	formula bool

	spanned, filled, textBytes int
	calculated                 bool  // some formula has a result other than 0
	stray                      error // the first cell beyond maxColumns
}

// read takes up to some rows of a sheet. Numbers keep every digit, however they are shown, and dates are written
// out. If the only fault is a cell too far to the right, the rest is returned with it.
func (w *workbook) read(s sheet, rows int) (*Table, error) {
	r := &sheetReader{workbook: w, name: badinput.Quote(s.name), wanted: rows}
	r.builder = NewBuilder(Table{File: w.place.File, Format: "workbook, sheet " + r.name, Workbook: true, Date1904: w.from1904})
	if err := w.walk(s.part, r.opened, r.closed); err != nil {
		return nil, cmp.Or(r.stray, w.damaged("the sheet "+r.name, r.line, err))
	}
	t := r.builder.Table()
	for i := range t.styles {
		style := &t.styles[i]
		style.Unsaved = style.Unsaved || style.placeholder && !r.calculated
	}
	return t, r.stray
}

func (r *sheetReader) errorf(format string, args ...any) error {
	return badinput.Place{File: r.place.File, Line: r.line}.Errorf("sheet "+r.name, format, args...)
}

func (r *sheetReader) opened(e *element) error {
	switch {
	case e.name == "row" && e.parent == "sheetData":
		r.line++
		r.column, r.cells, r.styles = -1, r.cells[:0], r.styles[:0]
		if text := e.attribute("r"); text != "" {
			line, err := strconv.Atoi(text)
			if err != nil || line < 1 || line > lastRow {
				return fmt.Errorf("a row has the number %s", badinput.Quote(text))
			}
			r.line = line
		}
	case e.name == "c" && e.parent == "row":
		r.column++
		if reference := e.attribute("r"); reference != "" {
			if r.column = columnOf(reference); r.column < 0 {
				return fmt.Errorf("a cell has the address %s", badinput.Quote(reference))
			}
		}
		if r.column >= lastColumn {
			return r.errorf("the row is wider than the limit of %d columns", maxColumns)
		}
		r.kind, r.format, r.value, r.formula = e.attribute("t"), Style{}, r.value[:0], false
		if i, err := strconv.Atoi(cmp.Or(e.attribute("s"), "0")); err == nil && i >= 0 && i < len(r.formats) {
			r.format = r.formats[i]
		}
	case e.name == "row" && e.parent == "row" || e.name == "c" && (e.parent == "c" || e.parent == "sheetData"):
		return errors.New("a row or a cell is out of its place")
	}
	return nil
}

func (r *sheetReader) closed(e *element) error {
	switch {
	case e.name == "v" && e.parent == "c" && r.kind != "inlineStr" || e.isText() && (e.parent == "is" || e.parent == "r"):
		if r.value = append(r.value, e.text...); len(r.value) > 4*maxCellBytes {
			return r.errorf("a cell is longer than the limit of %d bytes", maxCellBytes)
		}
	case e.name == "v" && len(r.value) == 0:
		r.value = append(r.value, e.text...)
	case e.name == "f" && e.parent == "c":
		r.formula = true
	case e.name == "c" && e.parent == "row":
		return r.addCell()
	case e.name == "row" && e.parent == "sheetData":
		if r.spanned += len(r.cells); r.spanned > max(freeCells, spanPerCell*r.filled) {
			return r.errorf("the cells lie too far apart: the limit is %d empty cells for each full one", spanPerCell)
		}
		if err := r.builder.AddStyled(r.line, r.cells, r.styles); err != nil {
			return err
		}
		if r.builder.table.Rows() >= r.wanted {
			return errEnough
		}
	}
	return nil
}

func (r *sheetReader) addCell() error {
	text, style, err := r.content()
	switch {
	case err != nil:
		return err
	case trim(text) == "" && !style.Unsaved:
		return nil
	case r.column >= maxColumns:
		if r.stray == nil {
			r.stray = r.errorf("the cell %s lies beyond the limit of %d columns: clear it", cellName(r.column, r.line), maxColumns)
		}
		return nil
	case r.column < len(r.cells) && r.cells[r.column] != "":
		return fmt.Errorf("it has the cell %s twice", cellName(r.column, r.line))
	}
	if r.filled, r.textBytes = r.filled+1, r.textBytes+len(text); r.textBytes > r.maxText {
		return r.errorf("the cells' text is past the limit of %d times the workbook's size", maxPacking)
	}
	for len(r.cells) <= r.column {
		r.cells, r.styles = append(r.cells, ""), append(r.styles, Style{})
	}
	r.cells[r.column], r.styles[r.column] = text, style
	return nil
}

// content interprets the cell that has just closed.
func (r *sheetReader) content() (string, Style, error) {
	text := string(r.value)
	placeholder := r.formula && r.recalculates && text == "0"
	r.calculated = r.calculated || r.formula && text != "" && text != "0"
	asText := Style{Literal: r.format.Literal} // a number that is stored as text has its column's unit too
	switch {
	case text == "":
		return "", Style{Unsaved: r.formula && r.kind != "str"}, nil
	case r.kind == "s":
		i, err := strconv.Atoi(strings.TrimSpace(text))
		if err != nil || i < 0 || i >= len(r.strings.ends) {
			return "", Style{}, fmt.Errorf("the text of the cell %s is missing", cellName(r.column, r.line))
		}
		return unescape(r.strings.at(i)), asText, nil
	case r.kind != "" && r.kind != "n":
		return unescape(text), asText, nil
	}
	number, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil {
		return text, asText, nil //nolint:nilerr // some programs leave out the type of a text
	}
	if shown, ok := r.format.asTime(number, r.from1904); ok && !placeholder {
		return shown, Style{}, nil
	}
	if len(text) > len("-0.123456789012") || strings.HasSuffix(text, ".0") { // as a pattern of where would spell it
		text = strconv.FormatFloat(number, 'f', -1, 64)
	}
	return text, Style{Number: true, Literal: r.format.Literal, Thousands: r.format.Thousands, placeholder: placeholder}, nil
}

// columnOf returns the column, from 0, of an address such as "B7", or -1.
func columnOf(reference string) int {
	letters := strings.ToUpper(strings.TrimRight(reference, "0123456789"))
	column := 0
	for _, letter := range letters {
		if letter < 'A' || letter > 'Z' || len(letters) > 3 {
			return -1
		}
		column = 26*column + int(letter-'A') + 1
	}
	return column - 1
}

// cellName returns the address of a workbook's cell, such as "B7". Columns count from 0.
func cellName(column, line int) string {
	name := strconv.Itoa(line)
	for column++; column > 0; column = (column - 1) / 26 {
		name = string(rune('A'+(column-1)%26)) + name
	}
	return name
}
