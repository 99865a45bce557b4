package model

import (
	"fmt"
	"slices"
	"strings"
)

// longestLabel keeps every name below 100 characters, the most that some readers take.
const longestLabel = 24

// Labels returns distinct names of letters, digits and underscores, which every reader of MPS and LP files
// takes. Where the microgrids' own names do not give that, each gets its number in front.
func Labels(names []string) []string {
	out := make([]string, len(names))
	for g, name := range names {
		words := strings.FieldsFunc(name, func(r rune) bool {
			return (r < 'a' || r > 'z') && (r < 'A' || r > 'Z') && (r < '0' || r > '9')
		})
		label := strings.Join(words, "_")
		out[g] = label[:min(len(label), longestLabel)]
	}
	if sorted := slices.Sorted(slices.Values(out)); len(slices.Compact(sorted)) < len(out) || slices.Contains(out, "") {
		for g := range out {
			out[g] = strings.TrimSuffix(fmt.Sprintf("g%d_%s", g+1, out[g]), "_")
		}
	}
	return out
}

// ColumnName returns the name of a follower's column in a model file.
func ColumnName(labels []string, j int) string {
	if g := j - len(labels)*alwaysFlows; g >= 0 {
		return labels[g] + "." + Export.String()
	}
	return labels[j/alwaysFlows] + "." + Flow(j%alwaysFlows).String()
}

// RowName returns the name of a row in a model file.
func (f *Follower) RowName(labels []string, i int) string {
	switch i {
	case f.BusRow():
		return "bus"
	case f.ElectrolyserRow():
		return "electrolyser"
	}
	return labels[i/Balances] + "." + Balance(i%Balances).String()
}
