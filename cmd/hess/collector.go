package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// The garbage collector normally runs once the heap has doubled, or at 4 MB. Setting it up costs as much as solving an LP of a
// few thousand columns, and on a small heap it takes a tenth of a planner thread's time.
const (
	leastHeap   = 16 << 20
	usualGrowth = 100                         // percent
	mostGrowth  = 100 * leastHeap / (4 << 20) // the runtime scales its own least heap by this too
)

// paceCollector lets the heap reach leastHeap before each collection, unless GOGC says otherwise.
func paceCollector() {
	if os.Getenv("GOGC") == "" {
		setGrowth(mostGrowth)
	}
}

// setGrowth holds until the next collection, which sets it again.
func setGrowth(percent int) {
	debug.SetGCPercent(percent)
	runtime.AddCleanup(new(*int), func(struct{}) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		setGrowth(growthFor(live[0].Value.Uint64()))
	}, struct{}{})
}

func growthFor(live uint64) int {
	return min(max(int(100*leastHeap/max(live, 1))-100, usualGrowth), mostGrowth)
}
