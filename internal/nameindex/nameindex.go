// Package nameindex finds a name's place in a list.
//
// A map from names to places takes five times the memory, and for all but the largest models touching
// that memory takes longer than the look-ups.
package nameindex

import (
	"hash/maphash"
	"math/bits"
)

// Index is a hash table, with linear probing, over a list of names that the caller keeps. The list may grow, but
// must not change otherwise. The zero value is empty.
type Index struct {
	seed  maphash.Seed
	slots []uint32 // a place plus one, or 0; at most half are taken
	count int
}

// Sized returns an index with room for n names.
func Sized(n int) Index {
	return Index{seed: maphash.MakeSeed(), slots: make([]uint32, 2<<bits.Len(uint(n)))}
}

// Find returns the place that was first added under a name.
func (x *Index) Find(names []string, name []byte) (place int, ok bool) {
	if x.count == 0 {
		return 0, false
	}
	mask := uint64(len(x.slots) - 1)
	for k := maphash.Bytes(x.seed, name) & mask; x.slots[k] != 0; k = (k + 1) & mask {
		if place = int(x.slots[k] - 1); names[place] == string(name) {
			return place, true
		}
	}
	return 0, false
}

// Add enters names[place], unless its name is in the index already. It reports whether it did.
func (x *Index) Add(names []string, place int) bool {
	if 2*(x.count+1) > len(x.slots) {
		const least = 64
		old := x.slots
		*x = Sized(max(len(old), least))
		for _, slot := range old {
			if slot != 0 {
				x.Add(names, int(slot-1))
			}
		}
	}
	mask := uint64(len(x.slots) - 1)
	k := maphash.String(x.seed, names[place]) & mask
	for ; x.slots[k] != 0; k = (k + 1) & mask {
		if names[x.slots[k]-1] == names[place] {
			return false
		}
	}
	x.slots[k] = uint32(place + 1)
	x.count++
	return true
}
