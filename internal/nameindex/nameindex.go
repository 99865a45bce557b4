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
	seed maphash.Seed
	// A slot is 0, or holds a place plus one in its placeBits, and above them some bits of the name's hash. Those spare
	// most comparisons with other names, each of which misses the cache. At most half of the slots are taken.
	slots     []uint32
	placeBits uint32
	count     int
}

// Sized returns an index with room for a list of n names.
func Sized(n int) Index {
	size := bits.Len(uint(n))
	return Index{seed: maphash.MakeSeed(), slots: make([]uint32, 2<<size), placeBits: 1<<size - 1}
}

// start returns the first slot to probe for a hash, and the hash's bits that a slot holds.
func (x *Index) start(hash uint64) (slot int, tag uint32) {
	return int(hash) & (len(x.slots) - 1), uint32(hash>>32) &^ x.placeBits
}

// Find returns the place that was first added under a name.
func (x *Index) Find(names []string, name []byte) (place int, ok bool) {
	if x.count == 0 {
		return 0, false
	}
	for k, tag := x.start(maphash.Bytes(x.seed, name)); x.slots[k] != 0; k = (k + 1) & (len(x.slots) - 1) {
		if rest := x.slots[k] ^ tag; rest <= x.placeBits && names[rest-1] == string(name) {
			return int(rest - 1), true
		}
	}
	return 0, false
}

// Add enters names[place], unless its name is in the index already. It reports whether it did.
func (x *Index) Add(names []string, place int) bool {
	if place >= int(x.placeBits) {
		x.grow(names, place)
	}
	k, tag := x.start(maphash.String(x.seed, names[place]))
	for ; x.slots[k] != 0; k = (k + 1) & (len(x.slots) - 1) {
		if rest := x.slots[k] ^ tag; rest <= x.placeBits && names[rest-1] == names[place] {
			return false
		}
	}
	x.slots[k] = tag | uint32(place+1)
	x.count++
	return true
}

// grow makes room for a place. It enters the names again in the list's order, which is how they lie in memory.
func (x *Index) grow(names []string, place int) {
	const least = 64
	entered := make([]bool, int(x.placeBits)+1)
	for _, slot := range x.slots {
		entered[slot&x.placeBits] = true
	}
	*x = Sized(max(2*(place+1), least))
	for k, is := range entered[1:] {
		if is {
			x.Add(names, k)
		}
	}
}
