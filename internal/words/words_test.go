package words

import (
	"math"
	"testing"
)

func TestWording(t *testing.T) {
	for _, c := range []struct{ got, want string }{
		{Number(1234567.891, 2), "1,234,567.89"},
		{Number(-999.6, 0), "−1,000"},
		{Number(-0.004, 2), "0.00"},
		{Number(math.Inf(1), 0), None},
		{Amount(1093.4), "1,093"},
		{Amount(100), "100"},
		{Amount(99.99), "100"},
		{Amount(12.54), "12.5"},
		{Amount(0.04213), "0.0421"},
		{Amount(-1e-9), "0"},
		{Amount(math.NaN()), None},
		{Money(3489405.29, "CNY"), "3.49 million CNY"},
		{Money(-52310.4, "€"), "−52,310 €"},
		{Money(1e-5, ""), "0"},
		{Percent(0.15), "15.0%"},
		{Percent(math.NaN()), None},
		{Signed("1.5%"), "+1.5%"},
		{Signed("0.0%"), "0.0%"},
		{Signed("−2"), "−2"},
		{Plural(1, "day"), "1 day"},
		{Plural(1000, "day"), "1,000 days"},
		{List([]string{"a", "b", "c"}), "a, b and c"},
		{Few([]string{"a", "b", "c", "d"}, 2), "a, b and 2 more"},
		{Name("园区"), "园区"},
		{Name("مصنع"), "\u2068مصنع\u2069"},
	} {
		if c.got != c.want {
			t.Errorf("got %q, want %q", c.got, c.want)
		}
	}
}
