package study

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"github.com/hess-solver/hess/hessmodel"
)

// ok unwraps a result in a test that cannot go on without it.
func ok[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func small(name string, overrides ...string) *hessmodel.Case {
	return ok(hessmodel.Load(filepath.Join("..", "..", "examples", "small", name+".yaml"), overrides...))
}

// withCalendar gives c a calendar of its first day, with each day's series multiplied by its factors.
func withCalendar(c *hessmodel.Case, factors ...Factors) *hessmodel.Case {
	s := sampler{days: typicalDays(c)}
	for i, f := range factors {
		day := s.day(draw{factors: f}).Day
		day.Name, day.Weight = fmt.Sprintf("2025-01-%02d", i+1), 1
		c.Calendar = append(c.Calendar, day)
	}
	return c
}

var (
	unchanged = Factors{Demand: 1, PV: 1, Wind: 1, Hydrogen: 1}
	mixedWeek = []Factors{unchanged, {1.1, 0.5, 1, 1}, {0.9, 1, 2, 1}, {1, 1, 0.2, 0.5}, {1, 1, 1, 30}, {30, 1, 1, 1}, {1, 1.4, 1, 1}}
)

// reopened passes a result through JSON, as a shard's passes to merge.
func reopened(result Result) Result {
	return ok(Read(bytes.NewReader(ok(json.Marshal(result)))))
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %.10g, want %.10g ± %g", what, got, want, tolerance)
	}
}

func refused(t *testing.T, err error, want string) {
	t.Helper()
	if input := new(hessmodel.InputError); !errors.As(err, &input) || !strings.Contains(err.Error(), want) {
		t.Errorf("got %v, want an input error with %q", err, want)
	}
}
