package nameindex

import (
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestIndexAgreesWithAMap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, index := range []Index{{}, Sized(0), Sized(100)} {
		var names []string
		first := map[string]int{}
		for range 5000 {
			name := strconv.Itoa(random.IntN(4000))[1:] // short, often repeated and sometimes empty
			want, known := first[name]
			if got, ok := index.Find(names, []byte(name)); got != want || ok != known {
				t.Fatalf("Find(%q) = %d, %v; want %d, %v", name, got, ok, want, known)
			}
			names = append(names, name)
			if added := index.Add(names, len(names)-1); added == known {
				t.Fatalf("Add(%q) = %v", name, added)
			}
			if !known {
				first[name] = len(names) - 1
			}
		}
	}
}
