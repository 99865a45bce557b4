// Package table turns a CSV, TSV or workbook file into a grid of text cells. It knows nothing of what they mean.
package table

import (
	"bytes"
	"compress/gzip"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/hess-solver/hess/hessmodel/internal/badinput"
	"github.com/hess-solver/hess/hessmodel/internal/textfile"
)

// The limits. A year of 15-minute data for 30 microgrids is 40 MB, 35,000 rows, 180 columns and 6 million cells.
const (
	maxBytes     = 256 << 20 // of a file, packed or unpacked
	maxRows      = 2_000_000
	maxColumns   = 4096
	maxCells     = 50_000_000
	maxCellBytes = 32 << 10 // the most that Excel holds
)

// Table holds the rows of a file that are not blank. Cells are trimmed, and share one string.
type Table struct {
	File     string
	Format   string // in words, for the user
	Guessed  bool   // nothing in the file confirmed its encoding
	Comma    bool   // commas part its cells
	Workbook bool
	Date1904 bool // the workbook counts its dates from 1904
	Warnings []string

	text    string
	ends    []uint32 // of each cell in text
	rows    []row
	styleOf []uint16 // each cell's index in styles; nil for a text file
	styles  []Style
}

type row struct{ first, width, line uint32 }

// Rows returns the number of rows.
func (t *Table) Rows() int { return len(t.rows) }

// Width returns the number of cells in a row, empty ones included.
func (t *Table) Width(r int) int { return int(t.rows[r].width) }

// Line returns the line of the file, or the row of the sheet, on which a row starts.
func (t *Table) Line(r int) int { return int(t.rows[r].line) }

// Place returns where a row is.
func (t *Table) Place(r int) badinput.Place { return badinput.Place{File: t.File, Line: t.Line(r)} }

// Cell returns a cell, or "" outside the row.
func (t *Table) Cell(r, c int) string {
	if c < 0 || c >= t.Width(r) {
		return ""
	}
	i := int(t.rows[r].first) + c
	if i == 0 {
		return t.text[:t.ends[0]]
	}
	return t.text[t.ends[i-1]:t.ends[i]]
}

// Style returns what a workbook says of a cell besides its text.
func (t *Table) Style(r, c int) Style {
	if t.styleOf == nil || c < 0 || c >= t.Width(r) {
		return Style{}
	}
	return t.styles[t.styleOf[int(t.rows[r].first)+c]]
}

// Unsaved counts the formulas whose results were not saved, and names the first one's cell.
func (t *Table) Unsaved() (count int, first string) {
	for r := 0; r < t.Rows() && t.Workbook; r++ {
		for c := range t.Width(r) {
			if !t.Style(r, c).Unsaved {
				continue
			}
			if count++; count == 1 {
				first = cellName(c, t.Line(r))
			}
		}
	}
	return count, first
}

// Cells returns a row.
func (t *Table) Cells(r int) []string {
	cells := make([]string, t.Width(r))
	for c := range cells {
		cells[c] = t.Cell(r, c)
	}
	return cells
}

// Builder fills a Table within the limits.
type Builder struct {
	table Table
	text  strings.Builder
	index map[Style]uint16 // in the table's styles
}

// NewBuilder starts an empty table that has the description of like.
func NewBuilder(like Table) *Builder {
	like.text, like.ends, like.rows = "", nil, nil
	like.styleOf, like.styles = nil, []Style{{}}
	return &Builder{table: like, index: map[Style]uint16{{}: 0}}
}

// Add appends a row, unless it is blank.
func (b *Builder) Add(line int, cells []string) error { return b.AddStyled(line, cells, nil) }

// AddStyled is Add with a style for each cell, or with none.
func (b *Builder) AddStyled(line int, cells []string, styles []Style) error {
	t, place := &b.table, badinput.Place{File: b.table.File, Line: line}
	switch {
	case len(cells) > maxColumns:
		return place.Errorf("", "the row is wider than the limit of %d columns", maxColumns)
	case len(t.rows) >= maxRows:
		return place.Errorf("", "the table is longer than the limit of %d rows", maxRows)
	case len(t.ends)+len(cells) > maxCells || b.text.Len() > maxBytes:
		return place.Errorf("", "the table is larger than the limit of %d cells or %d MB", maxCells, maxBytes>>20)
	}
	first, before := len(t.ends), b.text.Len()
	for _, cell := range cells {
		if len(cell) > maxCellBytes {
			return place.Errorf("", "a cell is longer than the limit of %d bytes", maxCellBytes)
		}
		b.text.WriteString(trim(cell))
		t.ends = append(t.ends, uint32(b.text.Len())) //nolint:gosec // within the limits above
	}
	if b.text.Len() == before && !slices.ContainsFunc(styles, func(s Style) bool { return s.Unsaved }) {
		t.ends = t.ends[:first]
		return nil
	}
	for c := 0; c < len(cells) && t.Workbook; c++ {
		var i uint16
		if styles != nil && styles[c] != (Style{}) {
			if i = b.index[styles[c]]; i == 0 && len(t.styles) == maxStyles {
				return place.Errorf("", "the sheet has more number formats than the limit of %d", maxStyles)
			} else if i == 0 {
				i = uint16(len(t.styles)) //nolint:gosec // below maxStyles
				b.index[styles[c]], t.styles = i, append(t.styles, styles[c])
			}
		}
		t.styleOf = append(t.styleOf, i)
	}
	t.rows = append(t.rows, row{uint32(first), uint32(len(cells)), uint32(line)}) //nolint:gosec // likewise
	return nil
}

// Table returns what was built.
func (b *Builder) Table() *Table {
	b.table.text = b.text.String()
	return &b.table
}

func trim(cell string) string {
	if n := len(cell); n == 0 || cell[0] > ' ' && cell[0] < 0x80 && cell[n-1] > ' ' && cell[n-1] < 0x80 {
		return cell
	}
	return strings.TrimFunc(cell, func(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) })
}

// Options guide the reading of a file.
type Options struct {
	Sheet, Encoding string
	Key             string   // the case's key under which the two above can be set
	Columns         []string // names that are looked for: they help to choose a sheet and an encoding
	Words           []string // common words of headers: they help to choose an encoding
}

// Open reads a file. Its content, not its name, tells what kind it is.
func Open(path string, o Options) (t *Table, err error) {
	data, err := textfile.Read(path, maxBytes)
	if err != nil {
		return nil, err
	}
	place := badinput.Place{File: path}
	if bytes.HasPrefix(data, []byte("\x1f\x8b")) {
		if data, err = unpack(place, data); err != nil {
			return nil, err
		}
	}
	switch {
	case bytes.HasPrefix(data, []byte("PK\x03\x04")):
		t, err = parseWorkbook(place, data, o)
	case bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")):
		return nil, place.Errorf("", "this is an old .xls or a password-protected workbook: save it as plain .xlsx or CSV")
	default:
		t, err = parseText(place, data, o)
	}
	if err == nil && t.Rows() == 0 {
		return nil, place.Errorf("", "the file is empty")
	}
	return t, err
}

// unpack measures the content before it keeps any, so that a small file cannot claim much memory.
func unpack(place badinput.Place, packed []byte) ([]byte, error) {
	tooLarge := place.Errorf("", "unpacked, the file is larger than the limit of %d MB", maxBytes>>20)
	reader, err := gzip.NewReader(bytes.NewReader(packed))
	if err != nil {
		return nil, place.Errorf("", "the gzip file is damaged: %v", err)
	}
	size, err := io.Copy(io.Discard, io.LimitReader(reader, maxBytes+1))
	if size > maxBytes {
		return nil, tooLarge
	}
	data := make([]byte, size)
	if err == nil {
		err = reader.Reset(bytes.NewReader(packed))
	}
	if err == nil {
		_, err = io.ReadFull(reader, data)
	}
	if err != nil {
		return nil, place.Errorf("", "the gzip file is damaged: %v", err)
	}
	return data, nil
}
