package problemset_test

import (
	"testing"

	"github.com/hess-solver/hess/internal/problemset"
	"github.com/hess-solver/hess/internal/testenv"
)

func TestLoadsPublishedSizes(t *testing.T) {
	// Rows, columns and non-zeros, objective and other N rows left out.
	want := map[string][3]int{"afiro": {27, 32, 83}, "blend": {74, 83, 491}, "p0033": {16, 33, 98}, "dsbmip": {1182, 1886, 7366}}
	list, err := problemset.List(testenv.Shared(t, "solver"), "", "")
	if err != nil {
		t.Fatal(err)
	}
	for _, in := range list {
		p, err := in.Load()
		if err != nil {
			t.Errorf("%s: %v", in.Name, err)
			continue
		}
		rows, cols := p.Dims()
		if size, listed := want[in.Name]; listed && size != [3]int{rows, cols, len(p.A.Index)} {
			t.Errorf("%s is %d×%d with %d non-zeros, want %v", in.Name, rows, cols, len(p.A.Index), size)
		}
		delete(want, in.Name)
	}
	if len(want) > 0 {
		t.Errorf("not listed: %v", want)
	}
}
