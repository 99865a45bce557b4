package study

import (
	"encoding/json"
	"slices"
	"testing"
)

func TestParseVary(t *testing.T) {
	for text, want := range map[string][]Value{
		"k=0:0.3:0.1":                 {"0", "0.1", "0.2", "0.3"},
		"k=0:1:0.4":                   {"0", "0.4", "0.8"},
		"k=1:0:0.5":                   {"1", "0.5", "0"},
		"k=1:-1:-1":                   {"1", "0", "-1"},
		"k=2:2:1":                     {"2"},
		"k=1e6:2e6:1e6":               {"1000000", "2000000"},
		" k = none, 0:0.1:0.1 ":       {"none", "0", "0.1"},
		"k={a: 1, b: 2},[1, 2],'x,y'": {"{a: 1, b: 2}", "[1, 2]", "'x,y'"},
		"k=Bob's.csv,Al's.csv":        {"Bob's.csv", "Al's.csv"},
		"k='it''s, so',{a: ']'},b":    {"'it''s, so'", "{a: ']'}", "b"},
	} {
		key, got, err := ParseVary(text)
		if err != nil || key != "k" || !slices.Equal(got, want) {
			t.Errorf("ParseVary(%q) = %q, %q, %v; want %q", text, key, got, err, want)
		}
	}
	for text, want := range map[string]string{
		"k": "not a sweep", "=1": "not a sweep", "k=": "empty value", "k=1,,2": "empty value",
		"k=0:1": "not a range", "k=0:1:x": "not a range", "k=0:inf:1": "not a range", "k=0:1:1:1": "not a range",
		"k=0:1:0": "never ends", "k=0:1:-1": "never ends", "k=0:1e300:1e-300": "more than 10000",
	} {
		_, _, err := ParseVary(text)
		refused(t, err, want)
	}
}

func TestValueIsAJSONNumberWhereItCanBe(t *testing.T) {
	values := []Value{"0.10", ".5", "none", "NaN", "{a: 1}"}
	text := ok(json.Marshal(values))
	if want := `[0.10,0.5,"none","NaN","{a: 1}"]`; string(text) != want {
		t.Errorf("got %s, want %s", text, want)
	}
	var back []Value
	if err := json.Unmarshal(text, &back); err != nil || !slices.Equal(back, []Value{"0.10", "0.5", "none", "NaN", "{a: 1}"}) {
		t.Errorf("read back %q, %v", back, err)
	}
}

func TestParseShard(t *testing.T) {
	if got := ok(ParseShard("2/3")).items(8); !slices.Equal(got, []int{1, 4, 7}) {
		t.Errorf("shard 2/3 of 8 items is %v", got)
	}
	for _, text := range []string{"", "2", "0/3", "4/3", "0/0", "-1/3", "a/b", "1/2/3", "1/9223372036854775807"} {
		_, err := ParseShard(text)
		refused(t, err, "not a shard")
	}
}
