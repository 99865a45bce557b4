package problemset_test

import (
	"math"
	"os"
	"path/filepath"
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

func TestAnswersMayBeIntervals(t *testing.T) {
	dir := t.TempDir()
	index := "file\tlower\tupper\tseconds\nopen.mps.gz\t-inf\t200\t-\nclosed.lp\t4\t4\t0.2\n"
	if err := os.WriteFile(filepath.Join(dir, "answers.tsv"), []byte(index), 0o666); err != nil {
		t.Fatal(err)
	}
	list, err := problemset.Answers(dir)
	if err != nil || len(list) != 2 {
		t.Fatalf("got %v and %v", list, err)
	}
	if in := list[0]; in.Name != "open" || !math.IsNaN(in.Optimum) || in.Below(-1e300) || in.Above(200.0001) || !in.Above(200.001) {
		t.Errorf("got %+v, want an optimum of at most 200", in)
	}
	if in := list[1]; in.Optimum != 4 || !in.Below(3.999) || in.Below(4) {
		t.Errorf("got %+v, want an optimum of 4", in)
	}
}
