package table

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/hess-solver/hess/hessmodel/internal/badinput"
	"github.com/hess-solver/hess/hessmodel/internal/textfile"
)

const (
	sampleRows  = 300 // that decide the separator; more than any title block
	noSeparator = 0   // a text file holds no zero byte
)

var separatorNames = map[byte]string{'\t': "tabs", ';': "semicolons", '|': "bars", ',': "commas", noSeparator: "one column"}

func parseText(place badinput.Place, data []byte, o Options) (*Table, error) {
	decoded, err := textfile.Decode(data, o.Encoding, slices.Concat(o.Columns, o.Words))
	if errors.Is(err, textfile.ErrUnknownEncoding) {
		return nil, badinput.Errorf(o.Key+".encoding", "%v", err)
	} else if err != nil {
		return nil, place.Errorf("", "%v", err)
	}
	text := decoded.Content
	if start := strings.TrimSpace(text[:min(len(text), 64)]); strings.HasPrefix(start, "<?xml") || strings.HasPrefix(start, "{") ||
		strings.HasPrefix(strings.ToLower(start), "<html") || strings.HasPrefix(start, "<!") || strings.HasPrefix(start, "%PDF") {
		return nil, place.Errorf("", "this is XML, HTML, JSON or PDF, not a table: export the data as CSV or .xlsx")
	}
	s := scanner{text: text, separator: chooseSeparator(text), line: 1}
	if s.separator == noSeparator && strings.HasPrefix(text, `"`) {
		// A spreadsheet that opened a table as one column saves each line in quotes.
		inner := unquoteLines(text)
		if separator := chooseSeparator(inner); separator != noSeparator {
			text, s.text, s.separator = inner, inner, separator
		}
	}
	format := decoded.Encoding + ", " + separatorNames[s.separator]
	if decoded.Guessed {
		format += " (the encoding is a guess)"
	}
	b := NewBuilder(Table{File: place.File, Format: format, Guessed: decoded.Guessed, Comma: s.separator == ','})
	lines, cells := max(strings.Count(text, "\n"), strings.Count(text, "\r")), strings.Count(text, string(s.separator))
	if lines > maxRows || cells > maxCells {
		return nil, place.Errorf("", "the table is larger than the limit of %d rows or %d cells", maxRows, maxCells)
	}
	b.text.Grow(len(text) - cells)
	b.table.ends = make([]uint32, 0, cells+lines+1)
	for s.text != "" {
		line := s.line
		if err := b.Add(line, s.row()); err != nil {
			return nil, err
		}
	}
	return b.Table(), nil
}

func unquoteLines(text string) string {
	var inner strings.Builder
	for s := (scanner{text: text, separator: noSeparator}); s.text != ""; inner.WriteByte('\n') {
		inner.WriteString(s.row()[0])
	}
	return inner.String()
}

var declaredSeparator = textfile.LazyRegexp(`^"?[sS][eE][pP]=([\t;|,])`)

// chooseSeparator takes the one that parts most rows. Commas come last, since they may be decimal.
func chooseSeparator(text string) byte {
	if match := declaredSeparator().FindStringSubmatch(text[:min(len(text), 8)]); match != nil {
		return match[1][0]
	}
	candidates := []byte{'\t', ';', '|', ','}
	parted := make([]int, len(candidates))
	for i, separator := range candidates {
		s := scanner{text: text, separator: separator}
		for n := 0; n < sampleRows && s.text != ""; n++ {
			if cells := s.row(); isParted(cells) && (separator == ',' || !isWithinCell(cells)) {
				parted[i]++
			}
		}
	}
	most := slices.Max(parted)
	best := candidates[slices.IndexFunc(parted, func(n int) bool { return 2*n >= most })]
	if most == 0 || best == ',' && isOneColumn(text) {
		return noSeparator
	}
	return best
}

// isParted tells whether two cells hold something, or the separator follows a number. A cell that starts or
// ends with a comma shows that the separator was only padding, as the tabs are that some tools add to keep Excel
// from converting a cell.
func isParted(cells []string) bool {
	filled := 0
	for _, cell := range cells {
		if cell = strings.TrimSpace(cell); strings.HasPrefix(cell, ",") || strings.HasSuffix(cell, ",") {
			return false
		} else if strings.Count(cell, `"`)%2 == 1 && (strings.Contains(cell, `,"`) || strings.Contains(cell, `",`)) {
			return false // the separator stood within a quoted field of a line with commas
		} else if cell != "" {
			filled++
		}
	}
	return filled > 1 || len(cells) > 1 && numberWithCommas().MatchString(cells[0])
}

// innerSeparator is a comma or a semicolon that is no decimal mark, and no punctuation before a space.
var innerSeparator = textfile.LazyRegexp(`[^\d\s],\S|,[^\d\s]|\d\.\d+,\d+\.\d|:\d\d,\d|;`)

// isWithinCell tells that a row was parted at a character which is only text, as the bar is in "BZN|DE". That leaves
// the halves of a quoted cell, or no number or date that stands alone.
func isWithinCell(cells []string) bool {
	halves, alone, joined := 0, 0, 0
	for _, cell := range cells {
		switch halves += strings.Count(cell, `"`) % 2; {
		case !strings.ContainsAny(cell, "0123456789"):
		case innerSeparator().MatchString(cell):
			joined++
		default:
			alone++
		}
	}
	return joined > 0 && (alone == 0 || halves > 1)
}

var numberWithCommas = textfile.LazyRegexp(`^-?(\d+|\d{1,3}([. ]\d{3})+)(,\d+)?$|^-?\d{1,3}(,\d{3})*(\.\d+)?$`)

// isOneColumn tells a single column of numbers such as 234,7 from two columns: those have a header with a
// comma, or count the rows in the first.
func isOneColumn(text string) bool {
	s := scanner{text: text, separator: noSeparator}
	var numbers, counting, others, previous int
	header := ""
	for n := 0; n < sampleRows && s.text != ""; n++ {
		line := strings.TrimSpace(s.row()[0])
		switch {
		case numberWithCommas().MatchString(line):
			lead, _, _ := strings.Cut(line, ",")
			if value, err := strconv.Atoi(lead); err == nil {
				if value == previous+1 {
					counting++
				}
				previous = value
			}
			numbers++
		case line == "":
		case numbers == 0:
			header = line
		default:
			others++
		}
	}
	return numbers > 10*others && 10*counting < 9*numbers && !strings.Contains(header, ",")
}

// scanner splits rows more leniently than encoding/csv: it takes any line end, spaces around quotes, and
// Excel's ="..." cells, and a stray quote stays text instead of swallowing the rows below.
type scanner struct {
	text      string // what is left
	separator byte
	line      int
	cells     []string
}

// row returns the next row, which is valid until the next call.
func (s *scanner) row() []string {
	s.cells = s.cells[:0]
	for {
		cell, ok := s.quoted()
		if !ok {
			end := 0
			for end < len(s.text) && !s.endsCell(s.text[end]) {
				end++
			}
			cell, s.text = s.text[:end], s.text[end:]
		}
		if len(s.cells) <= maxColumns { // one more than the limit is enough to be refused
			s.cells = append(s.cells, cell)
		}
		if s.text == "" || s.text[0] != s.separator {
			s.text = strings.TrimPrefix(strings.TrimPrefix(s.text, "\r"), "\n")
			s.line++
			return s.cells
		}
		s.text = s.text[1:]
	}
}

func (s *scanner) endsCell(b byte) bool { return b == s.separator || b == '\n' || b == '\r' }

func (s *scanner) skipPadding(at int) int {
	for at < len(s.text) && (s.text[at] == ' ' || s.text[at] == '\t' && s.separator != '\t') {
		at++
	}
	return at
}

// quoted takes the next cell if it is properly quoted.
func (s *scanner) quoted() (string, bool) {
	start := s.skipPadding(0)
	if strings.HasPrefix(s.text[start:], `="`) {
		start++
	}
	if start == len(s.text) || s.text[start] != '"' {
		return "", false
	}
	end := start + 1
	for {
		next := strings.IndexByte(s.text[end:], '"')
		if next < 0 {
			return "", false
		}
		if end += next + 1; end == len(s.text) || s.text[end] != '"' {
			break
		}
		end++
	}
	after := s.skipPadding(end)
	if after < len(s.text) && !s.endsCell(s.text[after]) {
		return "", false
	}
	cell := strings.ReplaceAll(s.text[start+1:end-1], `""`, `"`)
	s.text, s.line = s.text[after:], s.line+max(strings.Count(cell, "\n"), strings.Count(cell, "\r"))
	if len(cell) > 2 && strings.HasPrefix(cell, `="`) && strings.HasSuffix(cell, `"`) {
		cell = cell[2 : len(cell)-1]
	}
	return cell, true
}
