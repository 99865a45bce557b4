package study

import (
	"math/big"
	"strconv"
	"strings"
)

// ParseVary reads a sweep that is written as KEY=FROM:TO:STEP or KEY=A,B,C. A range includes TO if a
// step lands on it, and may run downwards. Commas inside brackets or quotes do not split a list.
func ParseVary(text string) (key string, values []Value, err error) {
	key, list, found := strings.Cut(text, "=")
	if key = strings.TrimSpace(key); !found || key == "" {
		return "", nil, invalid("%q is not a sweep: give KEY=FROM:TO:STEP or KEY=A,B,C", text)
	}
	for _, item := range splitList(list) {
		item = strings.TrimSpace(item)
		from, _, isRange := strings.Cut(item, ":")
		if _, isNumber := decimal(from); isRange && isNumber {
			steps, err := parseRange(item)
			if err != nil {
				return "", nil, err
			}
			values = append(values, steps...)
		} else if item != "" {
			values = append(values, Value(item))
		} else {
			return "", nil, invalid("%q has an empty value: give KEY=FROM:TO:STEP or KEY=A,B,C", text)
		}
	}
	return key, values, nil
}

func splitList(list string) []string {
	var items []string
	var quote rune
	depth, from := 0, 0
	for at, r := range list {
		switch {
		case quote != 0:
			if r == quote {
				quote = 0
			}
		case r == '"' || r == '\'':
			quote = r
		case r == '{' || r == '[':
			depth++
		case r == '}' || r == ']':
			depth--
		case r == ',' && depth == 0:
			items, from = append(items, list[from:at]), at+1
		}
	}
	return append(items, list[from:])
}

// parseRange counts in exact fractions, so that 0:0.3:0.1 ends at 0.3, and not at 0.2 or 0.30000000000000004.
func parseRange(text string) ([]Value, error) {
	parts := strings.Split(text, ":")
	var numbers []*big.Rat
	for _, part := range parts {
		if number, ok := decimal(part); ok {
			numbers = append(numbers, number)
		}
	}
	if len(parts) != 3 || len(numbers) != 3 {
		return nil, invalid("%q is not a range: give three numbers as FROM:TO:STEP", text)
	}
	at, step := numbers[0], numbers[2]
	span := new(big.Rat).Sub(numbers[1], at)
	if span.Sign() < 0 && step.Sign() > 0 {
		step.Neg(step)
	}
	if step.Sign() == 0 || step.Sign() == -span.Sign() {
		return nil, invalid("the range %s never ends: its step must lead from FROM to TO", text)
	}
	steps := span.Quo(span, step)
	if steps.Cmp(big.NewRat(maxPoints, 1)) >= 0 {
		return nil, invalid("the range %s has more than %d values: take a longer step", text, maxPoints)
	}
	values := make([]Value, 1+new(big.Int).Quo(steps.Num(), steps.Denom()).Int64())
	for i := range values {
		x, _ := at.Float64()
		values[i] = Value(strconv.FormatFloat(x, 'f', -1, 64))
		at.Add(at, step)
	}
	return values, nil
}

func decimal(text string) (*big.Rat, bool) {
	x, ok := Value(strings.TrimSpace(text)).Number()
	if !ok {
		return nil, false
	}
	return new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64))
}
