package mps_test

import (
	"bytes"
	"os"
	"testing"

	"github.com/hess-solver/hess/internal/testenv"
	"github.com/hess-solver/hess/milp/mps"
)

func BenchmarkRead(b *testing.B) {
	file, err := os.ReadFile(testenv.Shared(b, "solver/netlib/80bau3b.mps.gz"))
	if err != nil {
		b.Fatal(err)
	}
	b.ReportAllocs()
	for b.Loop() {
		if _, _, err := mps.Read(bytes.NewReader(file)); err != nil {
			b.Fatal(err)
		}
	}
}
