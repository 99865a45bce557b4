package study

import (
	"encoding/json"
	"math"
	"strconv"
)

// Value is a key's value as it is written after KEY=. In JSON it is a number if it reads as one, and
// otherwise a string.
type Value string

// Number returns the value as a number, if it is one.
func (v Value) Number() (float64, bool) {
	x, err := strconv.ParseFloat(string(v), 64)
	return x, err == nil && !math.IsNaN(x) && !math.IsInf(x, 0)
}

// MarshalJSON implements [json.Marshaler].
func (v Value) MarshalJSON() ([]byte, error) {
	x, ok := v.Number()
	switch {
	case !ok:
		return json.Marshal(string(v))
	case json.Valid([]byte(v)):
		return []byte(v), nil
	}
	return json.Marshal(x) // such as ".5", which JSON spells otherwise
}

// UnmarshalJSON implements [json.Unmarshaler].
func (v *Value) UnmarshalJSON(data []byte) error {
	if _, ok := Value(data).Number(); ok {
		*v = Value(data)
		return nil
	}
	return json.Unmarshal(data, (*string)(v))
}
