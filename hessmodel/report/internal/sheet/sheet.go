// Package sheet writes CSV files that a spreadsheet opens without running or garbling any of their text.
package sheet

import (
	"bytes"
	"encoding/csv"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Cell is one field, as it is written. The zero Cell is empty.
type Cell struct{ field string }

// formulaStarts are the characters that make a spreadsheet run a field, with the full-width forms that
// East Asian editions accept for them.
const formulaStarts = "=+-@＝＋－＠"

// Text returns a cell of text. Text that would be taken for a formula gets an apostrophe before it.
func Text(s string) Cell {
	first, _ := utf8.DecodeRuneInString(strings.TrimLeftFunc(s, func(r rune) bool {
		return unicode.IsSpace(r) || !unicode.IsGraphic(r)
	}))
	if strings.ContainsRune(formulaStarts, first) || strings.IndexAny(s, "\t\r\n") == 0 {
		return Cell{"'" + s}
	}
	return Cell{s}
}

// decimals are kept of a number: more than any input justifies, and fewer than a solver's noise reaches.
const decimals = 8

// Number returns a cell that holds x, or an empty one if x is not finite.
func Number(x float64) Cell {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return Cell{}
	}
	s := strconv.FormatFloat(x, 'f', -1, 64)
	if _, fraction, _ := strings.Cut(s, "."); len(fraction) > decimals {
		s = strings.TrimSuffix(strings.TrimRight(strconv.FormatFloat(x, 'f', decimals, 64), "0"), ".")
	}
	if s == "-0" {
		s = "0"
	}
	return Cell{s}
}

// Numbers returns a cell for each value.
func Numbers(values ...float64) []Cell {
	cells := make([]Cell, len(values))
	for i, x := range values {
		cells[i] = Number(x)
	}
	return cells
}

// Write writes a header and rows as UTF-8. Excel reads that as a local code page unless it starts with a
// byte-order mark, which trips some scripts, so only a table that is not all ASCII gets one.
func Write(w io.Writer, header []string, rows [][]Cell) error {
	var body bytes.Buffer
	out := csv.NewWriter(&body)
	record := make([]string, len(header))
	for i, name := range header {
		record[i] = Text(name).field
	}
	if err := out.Write(record); err != nil {
		return err
	}
	for _, row := range rows {
		clear(record)
		for i, cell := range row {
			record[i] = cell.field
		}
		if err := out.Write(record); err != nil {
			return err
		}
	}
	out.Flush()
	if bytes.ContainsFunc(body.Bytes(), func(r rune) bool { return r > unicode.MaxASCII }) {
		if _, err := io.WriteString(w, "\ufeff"); err != nil {
			return err
		}
	}
	_, err := body.WriteTo(w)
	return err
}
