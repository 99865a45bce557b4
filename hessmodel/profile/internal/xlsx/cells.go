package xlsx

import (
	"encoding/xml"
	"errors"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/hess-solver/hess/hessmodel/internal/lazy"
)

const (
	maxColumns    = 16384 // of Excel
	maxStyles     = 1 << 20
	secondsPerDay = 24 * 60 * 60
	// firstDate and lastDate bound the serials that are dates. Smaller ones are times of day, which a spreadsheet
	// lets run past a day when they are filled down a column.
	firstDate, lastDate = 10_000, 200_000
)

// style is how a number is shown.
type style uint8

const (
	plain style = iota
	dateOrTime
	elapsed // as [h]:mm, in which a whole day is 24:00
)

var literals = lazy.Regexp(`"[^"]*"|[\\_*].|\[[^\]]*\]|(?i:general)`)

func styleOf(id int, codes map[int]string) style {
	code, custom := codes[id]
	switch code = strings.ToLower(code); {
	case strings.Contains(code, "[h") || !custom && id == 46:
		return elapsed
	case custom && strings.ContainsAny(literals().ReplaceAllString(code, ""), "ymdhs") && !strings.Contains(code, "#"):
		return dateOrTime
	case !custom && (id >= 14 && id <= 22 || id >= 27 && id <= 36 || id >= 45 && id <= 47 || id >= 50 && id <= 58):
		return dateOrTime // built in, the later ones for East Asia
	}
	return plain
}

func (b *Book) readStyles(part string) error {
	codes, section := map[int]string{}, ""
	return b.walk(part, visitor{
		start: func(e xml.StartElement) error {
			id, _ := strconv.Atoi(attribute(e, "numFmtId")) // 0, the general format, if it is absent
			switch name := e.Name.Local; {
			case len(codes)+len(b.styles) > maxStyles:
				return fmt.Errorf("the workbook has more styles than the limit of %d", maxStyles)
			case name == "numFmts" || name == "cellXfs":
				section = name
			case name == "numFmt" && section == "numFmts":
				code := attribute(e, "formatCode")
				codes[id] = code[:min(len(code), 256)]
			case name == "xf" && section == "cellXfs":
				b.styles = append(b.styles, styleOf(id, codes))
			}
			return nil
		},
		end: func(name string) error {
			if name == section {
				section = ""
			}
			return nil
		},
	})
}

// rowReader assembles the rows of a sheet.
type rowReader struct {
	*Book
	yield func(row int, cells []string) error

	row, column int
	cells       []string
	kind        string // of the open cell
	style       style
	formula     bool
	runs        textRuns
}

// Rows calls yield with each row's number and cells, which are valid only during the call, until it returns an
// error. Numbers have every stored digit and a decimal point; dates and times are written as in ISO 8601.
func (b *Book) Rows(sheet Sheet, yield func(row int, cells []string) error) error {
	r := &rowReader{Book: b, yield: yield}
	return b.walk(sheet.part, visitor{start: r.start, text: r.runs.add, end: r.end})
}

// start notes a row or a cell. Either may leave out its position, and then follows the one before.
func (r *rowReader) start(e xml.StartElement) error {
	switch e.Name.Local {
	case "row":
		r.row, r.column, r.cells = r.row+1, -1, r.cells[:0]
		if n, err := strconv.Atoi(attribute(e, "r")); err == nil && n > 0 {
			r.row = n
		}
	case "c":
		r.column++
		if letters := strings.TrimRight(attribute(e, "r"), "0123456789"); letters != "" {
			r.column = columnIndex(letters)
		}
		if r.column < 0 || r.column >= maxColumns {
			return damaged(fmt.Errorf("row %d has a cell outside the sheet", r.row))
		}
		r.kind, r.style, r.formula = attribute(e, "t"), plain, false
		if s, err := strconv.Atoi(attribute(e, "s")); err == nil && s >= 0 && s < len(r.styles) {
			r.style = r.styles[s]
		}
	case "f":
		r.formula = true
	default:
		r.runs.mark(e.Name.Local, true)
	}
	return nil
}

func columnIndex(letters string) int {
	index := 0
	for _, letter := range strings.ToUpper(letters) {
		index = min(26*index+int(letter-'A')+1, maxColumns+1)
	}
	return index - 1
}

func (r *rowReader) end(name string) error {
	switch name {
	case "row":
		return r.yield(r.row, r.cells)
	case "c":
		text, err := r.value(r.runs.take())
		if err != nil || text == "" || r.column < 0 {
			return err
		}
		for len(r.cells) <= r.column {
			r.cells = append(r.cells, "")
		}
		r.cells[r.column] = text
	default:
		r.runs.mark(name, false)
	}
	return nil
}

func (r *rowReader) value(stored string) (string, error) {
	switch {
	case stored == "" && r.formula && r.kind != "str":
		return "a formula that was saved without its result", nil // so that it is refused, and not taken for a gap
	case stored == "":
		return "", nil
	case r.kind == "s":
		i, err := strconv.Atoi(strings.TrimSpace(stored))
		if err != nil || i < 0 || i >= len(r.strings) {
			return "", damaged(errors.New("a cell refers to a text that is missing"))
		}
		return r.strings[i], nil
	case r.kind == "b":
		return strconv.FormatBool(stored != "0"), nil
	case r.kind == "" || r.kind == "n":
		return r.number(stored), nil
	}
	return stored, nil
}

func (r *rowReader) number(stored string) string {
	if r.style != plain {
		if serial, err := strconv.ParseFloat(stored, 64); err == nil && serial >= 0 && serial < lastDate {
			return r.date(serial)
		}
	}
	if _, decimals, _ := strings.Cut(stored, "."); len(decimals) == 3 && !strings.ContainsAny(decimals, "eE") {
		return stored + "0" // unlike the text 1.234, this cannot be a thousand
	}
	return stored
}

func (r *rowReader) date(serial float64) string {
	origin := time.Date(1899, 12, 30, 0, 0, 0, 0, time.UTC)
	if r.Date1904 {
		origin = time.Date(1904, 1, 1, 0, 0, 0, 0, time.UTC)
	}
	seconds := int64(math.Round(serial * secondsPerDay))
	at := time.Unix(origin.Unix()+seconds, 0).UTC()
	switch {
	case seconds == secondsPerDay && r.style == elapsed:
		return "24:00:00"
	case serial < firstDate:
		return at.Format(time.TimeOnly)
	case seconds%secondsPerDay == 0:
		return at.Format(time.DateOnly)
	}
	return at.Format(time.DateTime)
}
