package terminal

import (
	"math"
	"strconv"
	"strings"
)

// Number writes x with the given decimals and its thousands grouped, and never as "-0".
func Number(x float64, decimals int) string {
	if math.IsNaN(x) || math.IsInf(x, 0) {
		return "-"
	}
	text := strconv.FormatFloat(math.Abs(x), 'f', decimals, 64)
	negative := x < 0 && strings.Trim(text, "0.") != ""
	whole, _, _ := strings.Cut(text, ".")
	for at := len(whole) - 3; at > 0; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	if negative {
		return "-" + text
	}
	return text
}

// Amount writes money, power or energy in whole units, or with decimals if it is small.
func Amount(x float64) string {
	const smallest, small = 0.005, 100
	if size := math.Abs(x); size >= smallest && size < small {
		return Number(x, 2)
	}
	return Number(x, 0)
}

// Percent writes a fraction as a percentage.
func Percent(fraction float64, decimals int) string {
	if math.IsNaN(fraction) || math.IsInf(fraction, 0) {
		return "-"
	}
	return Number(100*fraction, decimals) + "%"
}
