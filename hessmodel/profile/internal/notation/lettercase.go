package notation

// Units are looked up in lower case, since headers are often all in one case: mw, MW and Mw are all megawatts. This
// file has the few spellings in which the case is the message.

import (
	"strings"

	"github.com/hess-solver/hess/hessmodel/internal/textfile"
)

var (
	// smallM is an m before a capital. In the SI it is milli, but many who write kWh write mWh for megawatt-hours.
	smallM = textfile.LazyRegexp(`(?:^|\PL|(?i:` + quantities + `))(m[WJ]|мВт|мДж|㎽)\pL{0,4}(?:$|\PL)`)
	mega   = textfile.LazyRegexp(`\bM[WJ]`)
	pence  = textfile.LazyRegexp(`GBp\b`)
)

// spelt returns the unit as ambiguous if it was read as mega from a text that spells it as milli.
func (u Unit) spelt(original string) Unit {
	if at := mega().FindStringIndex(u.Name); at != nil && u.Dimension <= Thermal && smallM().MatchString(original) {
		u.Name, u.Dimension = u.Name[:at[0]]+"m"+u.Name[at[0]+1:], Ambiguous
	}
	return u
}

// IsMilliOrMega reports whether the unit is ambiguous for its prefix, as mWh is.
func (u Unit) IsMilliOrMega() bool {
	return u.Dimension == Ambiguous && (strings.Contains(u.Name, "mW") || strings.Contains(u.Name, "mJ"))
}

// RestoreCase undoes the folding of a part of original where that has lost a meaning: mW is not MW, nor GBp GBP.
func RestoreCase(folded, original string) string {
	if strings.Contains(folded, "gbp") && pence().MatchString(original) {
		folded = strings.ReplaceAll(folded, "gbp", "GBp")
	}
	if !strings.ContainsAny(folded, "mм") {
		return folded
	}
	if m := smallM().FindStringSubmatch(original); m != nil {
		folded = strings.ReplaceAll(folded, textfile.Fold(m[1]), m[1])
	}
	return folded
}
