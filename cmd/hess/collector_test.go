package main

import "testing"

func TestTheHeapMayReachItsFloorOrDouble(t *testing.T) {
	for live, want := range map[uint64]int{0: 400, 1 << 20: 400, 4 << 20: 300, 8 << 20: 100, 1 << 40: 100} {
		if got := growthFor(live); got != want {
			t.Errorf("%d live bytes may grow by %d%%, want %d%%", live, got, want)
		}
	}
}
