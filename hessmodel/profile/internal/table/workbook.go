package table

import (
	"errors"
	"slices"

	"github.com/hess-solver/hess/hessmodel/internal/badinput"
	"github.com/hess-solver/hess/hessmodel/internal/textfile"
	"github.com/hess-solver/hess/hessmodel/profile/internal/xlsx"
)

const (
	// dataRows is the length from which a sheet counts as data, and not as a cover or a summary.
	dataRows = 24
	// Empty cells cost a workbook nothing and a table some room, so beyond freeCells their share is bounded.
	freeCells, spanPerCell = 4 << 20, 50
)

type workbook struct {
	*xlsx.Book
	place badinput.Place
}

func parseWorkbook(place badinput.Place, data []byte, o Options) (*Table, error) {
	book, err := xlsx.Open(data)
	if err != nil {
		return nil, place.Errorf("", "%v", err)
	}
	w := workbook{book, place}
	sheet, err := w.chooseSheet(o)
	if err != nil {
		return nil, err
	}
	return w.read(sheet, maxRows+1)
}

var errEnough = errors.New("enough rows")

func (w workbook) read(sheet xlsx.Sheet, rows int) (*Table, error) {
	b := NewBuilder(Table{File: w.place.File, Format: "workbook, sheet " + badinput.Quote(sheet.Name), Workbook: true, Date1904: w.Date1904})
	spanned, filled := 0, 0
	err := w.Rows(sheet, func(row int, cells []string) error {
		for _, cell := range cells {
			spanned, filled = spanned+1, filled+min(len(cell), 1)
		}
		if spanned > max(freeCells, spanPerCell*filled) {
			return badinput.Place{File: w.place.File, Line: row}.Errorf("", "the sheet's cells lie too far apart: the limit is %d empty cells for each full one", spanPerCell)
		}
		if b.table.Rows() == rows {
			return errEnough
		}
		return b.Add(row, cells)
	})
	if _, placed := errors.AsType[*badinput.Error](err); placed {
		return nil, err
	} else if err != nil && !errors.Is(err, errEnough) {
		return nil, w.place.Errorf("", "%v", err)
	}
	return b.Table(), nil
}

func sheetNames(sheets []xlsx.Sheet) string {
	names := make([]string, len(sheets))
	for i, s := range sheets {
		names[i] = s.Name
	}
	return badinput.QuoteAll(names)
}

// chooseSheet takes the sheet that is named, or else the only visible one that can be meant.
func (w workbook) chooseSheet(o Options) (xlsx.Sheet, error) {
	if o.Sheet != "" {
		if i := slices.IndexFunc(w.Sheets, func(s xlsx.Sheet) bool { return textfile.Fold(s.Name) == textfile.Fold(o.Sheet) }); i >= 0 {
			return w.Sheets[i], nil
		}
		return xlsx.Sheet{}, w.place.Errorf(o.Key+".sheet", "there is no sheet %s; the workbook has %s", badinput.Quote(o.Sheet), sheetNames(w.Sheets))
	}
	var best []xlsx.Sheet
	most := 1
	for _, sheet := range w.Sheets {
		if sheet.Hidden {
			continue
		}
		top, err := w.read(sheet, sampleRows)
		if err != nil {
			return sheet, err
		}
		if score := top.promise(o.Columns); score > most {
			best, most = []xlsx.Sheet{sheet}, score
		} else if score == most {
			best = append(best, sheet)
		}
	}
	switch len(best) {
	case 0:
		return xlsx.Sheet{}, w.place.Errorf("", "the workbook is empty")
	case 1:
		return best[0], nil
	default:
		return xlsx.Sheet{}, w.place.Errorf("", "the sheets %s all hold data: choose one with %s.sheet", sheetNames(best), o.Key)
	}
}

// promise ranks a sheet: holding a wanted column counts most, then being long.
func (t *Table) promise(columns []string) int {
	score := min(t.Rows(), 1)
	if t.Rows() >= dataRows {
		score++
	}
	wanted := map[string]bool{}
	for _, name := range columns {
		wanted[textfile.Fold(name)] = name != ""
	}
	for r := range t.Rows() {
		if slices.ContainsFunc(t.Cells(r), func(cell string) bool { return wanted[textfile.Fold(cell)] }) {
			return score + 2
		}
	}
	return score
}
