package page

import "math"

// Table has a label at the start of each row. The other columns hold numbers, unless it is Prose.
type Table struct {
	Caption  string
	Head     []string
	Rows     []*Row
	Prose    bool
	WideBars bool
}

// Row is a line of a table.
type Row struct {
	Label   string
	Cells   []string
	Details []string // in small print beside each cell
	Total   bool     // stands out as a sum
	Group   bool     // heads the rows below it
	Bar     *Bar
}

// Detail returns the small print of a cell.
func (r *Row) Detail(cell int) string {
	if cell < len(r.Details) {
		return r.Details[cell]
	}
	return ""
}

// Bar is drawn at the end of a row. It runs between two values.
type Bar struct {
	From, To float64
	Colour   string
}

// Add appends a row.
func (t *Table) Add(label string, cells ...string) *Row {
	row := &Row{Label: label, Cells: cells}
	t.Rows = append(t.Rows, row)
	return row
}

// Group appends a row that heads those after it.
func (t *Table) Group(label string) { t.Add(label).Group = true }

// Width returns the number of columns, bars left out.
func (t *Table) Width() int {
	width := len(t.Head)
	for _, row := range t.Rows {
		width = max(width, 1+len(row.Cells))
	}
	return width
}

// HasBars reports whether the table needs a column for bars.
func (t *Table) HasBars() bool {
	for _, row := range t.Rows {
		if row.Bar != nil {
			return true
		}
	}
	return false
}

// Extent is where a bar lies, in percent of its column.
type Extent struct{ Left, Width float64 }

// Place returns the extent of a bar, on a scale that holds all of the table's bars.
func (t *Table) Place(bar *Bar) Extent {
	var low, high float64
	for _, row := range t.Rows {
		if b := row.Bar; b != nil {
			low, high = min(low, b.From, b.To), max(high, b.From, b.To)
		}
	}
	if !(high > low) {
		return Extent{}
	}
	percent := func(length float64) float64 { return math.Round(1000*length/(high-low)) / 10 }
	return Extent{percent(min(bar.From, bar.To) - low), percent(math.Abs(bar.To - bar.From))}
}
