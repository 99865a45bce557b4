package report

import (
	"slices"
	"strconv"
	"strings"

	"github.com/hess-solver/hess/hessmodel/report/internal/page"
	"github.com/hess-solver/hess/internal/words"
)

// addOrJoin appends a value to the row with the given label, which it adds if need be.
func addOrJoin(t *page.Table, label, value string) {
	i := slices.IndexFunc(t.Rows, func(r *page.Row) bool { return r.Label == label })
	if i < 0 {
		t.Add(label, value)
	} else {
		t.Rows[i].Cells[0] += ", " + value
	}
}

// prices lists the common prices, and then what each microgrid has of its own.
func (s inputs) prices() *page.Table {
	t := &page.Table{Caption: "Prices per kWh", Prose: true, Rows: s.priceRows("prices.", "price.")}
	for _, name := range s.microgridNames() {
		if rows := s.priceRows("microgrids."+name+".prices.", name+".price."); rows != nil {
			t.Group("Only for " + words.Name(name))
			t.Rows = append(t.Rows, rows...)
		}
	}
	return t
}

// priceRows describes the prices whose keys have one prefix, and whose series have another.
func (s inputs) priceRows(keys, series string) []*page.Row {
	t, fromData, variedKeys := new(page.Table), map[string]bool{}, s.variedKeys()
	if s.Reading != nil {
		for _, r := range s.Reading.Series {
			if name, ok := strings.CutPrefix(r.Name, series); ok && r.YearlyKWh == nil { // a microgrid may be called "price"
				fromData[name] = true
				t.Add(keyLabel(name), "from the data, period by period")
			}
		}
	}
	for _, k := range s.under(keys) {
		name, part, nested := strings.Cut(k.Key, ".")
		label := strings.Replace(keyLabel(name), "kW month", "kW and month", 1)
		of := inputs{Keys: s.Keys}.value(keys + name + ".of")
		_, notNumber := strconv.ParseFloat(of, 64) // else "of" is a band
		derived := of != "" && notNumber != nil
		switch {
		case fromData[name] || k.Value == "common" || k.Value == "[]":
		case isUnder(keys+name, variedKeys):
			if !slices.ContainsFunc(t.Rows, func(r *page.Row) bool { return r.Label == label }) {
				t.Add(label, varied)
			}
		case derived && part == "of":
			t.Add(label, strings.ToLower(keyLabel(k.Value)))
		case derived && (part == "scale" && k.Value != "1" || part == "add" && k.Value != "0"):
			sign, value := " × ", k.Value
			if part == "add" {
				sign = " + "
				if size, negative := strings.CutPrefix(value, "-"); negative {
					sign, value = " − ", size
				}
			}
			t.Rows[len(t.Rows)-1].Cells[0] += sign + value
		case derived:
		case nested:
			addOrJoin(t, label, words.Name(part)+"\u00a0"+k.Value)
		default:
			t.Add(label, k.Value)
		}
	}
	return t.Rows
}
