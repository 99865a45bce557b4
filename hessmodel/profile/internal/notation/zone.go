package notation

import (
	"strings"

	"github.com/hess-solver/hess/hessmodel/internal/textfile"
)

// Zone is an offset from UTC, if one is stated.
type Zone struct {
	Offset int16 // minutes
	Stated bool
}

// IsUTC tells whether the offset is stated to be zero.
func (z Zone) IsUTC() bool { return z.Stated && z.Offset == 0 }

func isUTC(word string) bool { return word == "z" || word == "utc" || word == "gmt" }

// readZone reads what follows a time, such as Z, +01:00, -0500 or UTC+5.5. A name such as CET states no offset.
func readZone(tail []token) Zone {
	var z Zone
	if len(tail) > 0 && isUTC(tail[0].text) {
		z.Stated, tail = true, tail[1:]
	}
	if len(tail) == 0 || !tail[0].isNumber() || tail[0].spaced && z.Stated || !strings.ContainsRune("+-−", tail[0].before) {
		return z
	}
	hours, minutes := tail[0].value, 0
	switch {
	case len(tail[0].text) > 2 && len(tail) > 1 && tail[1].before == '-': // the year of a span's end
		return z
	case len(tail[0].text) > 2:
		hours, minutes = hours/100, hours%100
	case len(tail) > 1 && tail[1].isNumber() && tail[1].before == ':':
		minutes = tail[1].value
	case len(tail) > 1 && !tail[1].spaced && (tail[1].before == '.' || tail[1].before == ','): // as in UTC+5.5 or UTC+5.30
		minutes = map[string]int{"5": 30, "50": 30, "30": 30, "75": 45, "45": 45}[tail[1].text]
	}
	if hours > 14 || minutes > 59 {
		return Zone{}
	}
	if z = (Zone{int16(60*hours + minutes), true}); tail[0].before != '+' { //nolint:gosec // at most 15 hours
		z.Offset = -z.Offset
	}
	return z
}

// FindZone returns the offset that a header states, as in "Time (UTC)" or "Date (GMT+01:00)".
func FindZone(header string) Zone {
	tokens := tokenise(textfile.Fold(camelCase().ReplaceAllString(header, "$1 $2")), nil)
	for i, t := range tokens {
		if t.text == "utc" || t.text == "gmt" {
			if i+1 < len(tokens) {
				tokens[i+1].spaced = false
			}
			return readZone(tokens[i:])
		}
	}
	return Zone{}
}
