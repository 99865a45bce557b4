package report

import (
	"slices"
	"strconv"
	"strings"

	"github.com/hess-solver/hess/hessmodel"
	"github.com/hess-solver/hess/hessmodel/profile"
	"github.com/hess-solver/hess/hessmodel/report/internal/page"
	"github.com/hess-solver/hess/internal/words"
)

// inputs is what a case says of itself, in the form that saved studies keep too.
type inputs struct {
	Keys    []hessmodel.KeyValue
	Reading *profile.Reading // may be nil
	// Varied is the key that a study sets itself, so that the case's own value means nothing.
	Varied string // as an override names it
	// Random says that the study draws random days, which is all that the keys under "uncertainty" are for.
	Random bool
}

const varied = "varied in this study"

// value returns a key's value, or "" if there is none to rely on.
func (s inputs) value(key string) string {
	i := slices.IndexFunc(s.Keys, func(k hessmodel.KeyValue) bool { return k.Key == key })
	if i < 0 || isUnder(key, s.variedKeys()) {
		return ""
	}
	return s.Keys[i].Value
}

// variedKeys returns Varied with its microgrids under their names, in place of an index or of "*".
func (s inputs) variedKeys() []string {
	path, ok := strings.CutPrefix(s.Varied, "microgrids")
	if path = strings.TrimPrefix(path, "."); !ok || path == "" {
		return []string{s.Varied}
	}
	var keys []string
	for g, name := range s.microgridNames() {
		if isUnder(path, []string{name}) {
			return []string{s.Varied}
		}
		index := strconv.Itoa(g)
		for _, step := range []string{"*", index, "[*]", "[" + index + "]", "[" + name + "]"} {
			if isUnder(path, []string{step}) {
				keys = append(keys, "microgrids."+name+path[len(step):])
			}
		}
	}
	return keys
}

// isUnder reports whether key is one of the others, or a part of one.
func isUnder(key string, others []string) bool {
	return slices.ContainsFunc(others, func(other string) bool {
		rest, ok := strings.CutPrefix(key, other)
		return ok && (rest == "" || rest[0] == '.')
	})
}

func (s inputs) microgridNames() (names []string) {
	for _, k := range s.Keys {
		if strings.HasPrefix(k.Key, "microgrids.") && k.Key == "microgrids."+k.Value+".name" {
			names = append(names, k.Value)
		}
	}
	return names
}

// Assumptions appends the contract in words, and then every figure of the case.
func (s inputs) Assumptions(b *page.Body) {
	b.List(s.contract())
	left, right := b.Columns()
	left.Table(s.prices())
	left.Table(s.microgrids())
	left.Table(s.others())
	right.Table(s.station())
	currency := words.Name(s.value("currency"))
	if s.Varied == "currency" {
		currency = "each point's own currency"
	}
	if s.Varied == "defaults" {
		b.Note("These figures are those of the case's own defaults. Each point takes the keys that the case leaves out from its own.")
	}
	b.Note("Money is in " + currency + ". Efficiencies and levels are shares of 1, and hydrogen is counted by its energy.")
}

// under returns the keys that start with prefix, without it, and with their values ready to be shown.
func (s inputs) under(prefix string) []hessmodel.KeyValue {
	var keys []hessmodel.KeyValue
	variedKeys := s.variedKeys()
	for _, k := range s.Keys {
		rest, ok := strings.CutPrefix(k.Key, prefix)
		if !ok {
			continue
		}
		value := strings.NewReplacer(`["`, "", `"]`, "", `", "`, " and ").Replace(k.Value)
		if x, err := strconv.ParseFloat(value, 64); err == nil && x >= 1000 {
			value = words.Significant(x, 8)
		}
		if isUnder(k.Key, variedKeys) {
			value = varied
		} else if i := slices.IndexFunc(variedKeys, func(key string) bool { return isUnder(key, []string{k.Key}) }); i >= 0 {
			value += ", but " + words.Name(variedKeys[i][len(k.Key)+1:]) + " is " + varied // one band of a flat price
		}
		keys = append(keys, hessmodel.KeyValue{Key: rest, Value: value})
	}
	return keys
}

// keyLabel turns a key such as "turbine.max_kw" into "Turbine: max kW".
func keyLabel(key string) string {
	parts := strings.Fields(strings.NewReplacer(".", ": ", "_", " ").Replace(key))
	for i, part := range parts {
		if unit, ok := map[string]string{"kw": "kW", "kwh": "kWh", "m3": "m³", "cop": "COP", "pv": "PV"}[part]; ok {
			parts[i] = unit
		}
	}
	text := strings.NewReplacer(" years", ", years", "kW year", "kW and year", "kWh year", "kWh and year", "e km", "e, km", "kg km", "kg and km").
		Replace(strings.Join(parts, " "))
	if text == "hours" {
		return "Hours: kWh per kW"
	}
	if strings.HasPrefix(text, "kW") {
		return text
	}
	return words.Capital(text)
}

// unusedGasKey picks, of the two ways to price gas, the one that is not in force.
func (s inputs) unusedGasKey(k hessmodel.KeyValue) bool {
	perKWh := s.value("gas.price_per_kwh")
	if k.Key == "gas.price_per_kwh" {
		return k.Value == "none"
	}
	return strings.HasPrefix(k.Key, "gas.") && perKWh != "" && perKWh != "none"
}

func (s inputs) station() *page.Table {
	t := &page.Table{Caption: "The station", Prose: true}
	last := ""
	for _, k := range s.under("station.") {
		device, key, nested := strings.Cut(k.Key, ".")
		if !nested {
			t.Add(keyLabel(device), k.Value)
			continue
		}
		if device != last {
			t.Group(keyLabel(device))
			last = device
		}
		t.Add(keyLabel(key), k.Value)
	}
	return t
}

// microgrids gives each key one row, which names only the microgrids that differ from most.
func (s inputs) microgrids() *page.Table {
	var names, keys []string
	values := map[string][]string{}
	prefix := ""
	for _, k := range s.under("microgrids.") {
		if name, ok := strings.CutSuffix(k.Key, ".name"); ok {
			names, prefix = append(names, words.Name(name)), name+"."
			continue
		}
		key := strings.TrimPrefix(k.Key, prefix)
		if key == "prices" || strings.HasPrefix(key, "prices.") {
			continue
		}
		if values[key] == nil {
			keys = append(keys, key)
		}
		values[key] = append(values[key], k.Value)
	}
	t := &page.Table{Caption: "The microgrids", Prose: true}
	for _, key := range keys {
		if text := byMicrogrid(names, values[key]); text != "0" || !strings.HasSuffix(key, "min_kw") {
			t.Add(keyLabel(key), text)
		}
	}
	return t
}

func byMicrogrid(names, values []string) string {
	counts, usual := map[string]int{}, values[0]
	for _, v := range values {
		if counts[v]++; counts[v] > counts[usual] {
			usual = v
		}
	}
	if counts[usual] == len(values) {
		return usual
	}
	var parts []string
	for i, v := range values[:min(len(values), len(names))] {
		if v != usual || counts[usual] == 1 {
			parts = append(parts, names[i]+":\u00a0"+v)
		}
	}
	if counts[usual] > 1 {
		parts = append(parts, "the others:\u00a0"+usual)
	}
	return strings.Join(parts, "; ")
}

// others lists the keys that no other table, nor the contract, nor the account of the data, has shown.
func (s inputs) others() *page.Table {
	shown := strings.Fields("name currency profiles profiles_format series period_minutes " +
		"service planning operator_share curtailment trades min_saving discount_rate prices station microgrids")
	if !s.Random {
		shown = append(shown, "uncertainty")
	}
	if s.Reading == nil || s.Reading.CalendarDays == 0 {
		shown = append(shown, "clean", "typical_days", "representative", "peak_day")
	}
	t := &page.Table{Caption: "Other figures", Prose: true}
	for _, k := range s.under("") {
		if top, _, _ := strings.Cut(k.Key, "."); !slices.Contains(shown, top) && !s.unusedGasKey(k) {
			t.Add(keyLabel(k.Key), k.Value)
		}
	}
	return t
}
