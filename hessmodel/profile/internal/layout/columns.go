package layout

import (
	"slices"

	"github.com/hess-solver/hess/hessmodel/profile/internal/notation"
)

// kind is what a cell holds, or most cells of a column.
type kind int

const (
	blank kind = iota // or a mark for a missing value
	wording
	numeric
	stamped
)

// A column is judged by its first cells, which show its steps, and by some from all along it.
const (
	leadingCells = 120
	spreadCells  = 199 // a prime, so as not to fall in step with the days
)

func kindOf(text string) kind {
	if text == "" {
		return blank
	}
	if _, ok := notation.ParseNumber(text); ok {
		return numeric
	}
	if _, ok := notation.ParseMissing(text); ok {
		return blank
	}
	if _, ok := notation.ParseStamp(text); ok {
		return stamped
	}
	return wording
}

// classify samples the columns over the given rows.
func (f *Frame) classify(rows []int) {
	sampled := slices.Clone(rows[:min(len(rows), leadingCells)])
	rest := rows[len(sampled):]
	for i := range min(len(rest), spreadCells) {
		sampled = append(sampled, rest[i*len(rest)/min(len(rest), spreadCells)])
	}
	for c := range f.Columns {
		column := &f.Columns[c]
		var cells [stamped + 1][]string
		column.stored = false
		for _, r := range sampled {
			text := f.table.Cell(r, c)
			k := kindOf(text)
			cells[k] = append(cells[k], text)
			column.stored = column.stored || f.table.Style(r, c).Number
		}
		column.kind, column.sample = blank, nil
		for k := wording; k <= stamped; k++ {
			if len(cells[k]) > len(column.sample) {
				column.kind, column.sample = k, cells[k]
			}
		}
		column.unix = column.kind == numeric && column.isMostlyUnix()
	}
}

// isMostlyUnix tells whether most of a column's numbers are times, and no digits of a date.
func (c *Column) isMostlyUnix() bool {
	count := 0
	for _, text := range c.sample {
		if counted, ok := notation.NumericStamp(text, notation.Epoch{Unix: true}); ok {
			if spelt, ok := notation.NumericStamp(text, notation.Epoch{}); !ok || spelt == counted {
				count++
			}
		}
	}
	return 2*count > len(c.sample)
}

func (c *Column) isConstant() bool {
	return !slices.ContainsFunc(c.sample, func(s string) bool { return s != c.sample[0] })
}

func (c *Column) isMoney() bool {
	n, _ := notation.ParseNumber(c.sample[0])
	return n.Money
}

// numbers returns the sample of a numeric column.
func (c *Column) numbers() []float64 {
	values := make([]float64, len(c.sample))
	for i, text := range c.sample {
		n, _ := notation.ParseNumber(text)
		values[i] = n.Value
	}
	return values
}

// isCounter tells whether a column numbers the rows.
func (c *Column) isCounter() bool {
	values := c.numbers()
	for i, v := range values[:min(len(values), leadingCells)] {
		if v != values[0]+float64(i) {
			return false
		}
	}
	return len(values) > 2 && (values[0] == 0 || values[0] == 1)
}
