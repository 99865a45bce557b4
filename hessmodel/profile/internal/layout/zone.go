package layout

import (
	"slices"
	"strings"

	"github.com/hess-solver/hess/hessmodel/profile/internal/notation"
)

// Zone is what a table says of the clock that its times are on.
type Zone struct {
	// Offsets holds the minutes by which each row is ahead of UTC, or nil if the table does not tell.
	Offsets []int16
	// Names are the abbreviations of zones in the times' header, such as CET and CEST.
	Names []string
	// Market says that the offsets are those of a market's clock, which the file does not state.
	Market bool
	// Mention is the line of a title that mentions UTC, or 0.
	Mention int
}

// IsUTC tells whether every row is stated to be in UTC.
func (z *Zone) IsUTC() bool {
	return z.Offsets != nil && !slices.ContainsFunc(z.Offsets, func(offset int16) bool { return offset != 0 })
}

const zoneNames notation.Vocabulary = "cet cest mez mesz eet eest wet west bst est edt cst cdt mst mdt pst pdt aest aedt acst awst nzst nzdt ist jst kst"

// findZone takes the offsets from the times, or else from their heading.
func (f *Frame) findZone(moments []moment, heading string) Zone {
	z := Zone{Market: f.market}
	for _, word := range notation.Words(heading) {
		if zoneNames.In(word) {
			z.Names = append(z.Names, strings.ToUpper(word))
		}
	}
	usual := notation.FindZone(heading)
	switch first := slices.IndexFunc(moments, func(m moment) bool { return m.Stated }); {
	case f.market:
		usual = notation.Zone{Offset: nemOffset, Stated: true}
	case first >= 0:
		z.Offsets = make([]int16, len(moments))
		for i, m := range moments {
			if m.Stated {
				first = i
			}
			z.Offsets[i] = moments[first].Offset
		}
		return z
	case f.options.TimeColumn == "" && f.isKnownToBeUTC():
		usual.Stated = true
	}
	if usual.Stated {
		z.Offsets = slices.Repeat([]int16{usual.Offset}, len(moments))
		return z
	}
	for r := 0; r < f.header && !notation.Local.In(heading) && z.Names == nil; r++ {
		if _, counts := f.survey(r); counts[stamped] == 0 && notation.FindZone(strings.Join(f.table.Cells(r), " ")).IsUTC() {
			z.Mention = f.table.Line(r)
		}
	}
	return z
}

// settleHyphens tells spans such as "08:00-09:00" from times with an offset. Each span of the day has an end of its
// own, and no clock has more than a few offsets.
func settleHyphens(moments []moment) {
	const mostOffsets = 4
	starts, ends := map[int]bool{}, map[int16]bool{}
	for i := 0; i < len(moments) && len(ends) <= mostOffsets; i++ {
		if m := &moments[i]; m.Hyphen {
			starts[m.Seconds], ends[m.Until] = true, true
		}
	}
	if len(ends) <= mostOffsets && len(ends) < len(starts) {
		return
	}
	for i := range moments {
		if m := &moments[i]; m.Hyphen {
			m.Span, m.Zone = true, notation.Zone{}
		}
	}
}

// isKnownToBeUTC recognises the stamps of PVGIS, such as 20200131:0810, which do not say that they are in UTC.
func (f *Frame) isKnownToBeUTC() bool {
	text := f.Cell(0, f.clock.date)
	return len(text) == len("20200131:0810") && text[8] == ':' && strings.Trim(text[:8], "0123456789") == ""
}
