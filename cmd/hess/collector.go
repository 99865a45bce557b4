package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// deferFirstCollection lets the heap reach 16 MB, not 4, before the garbage collector first runs. Setting the collector up
// costs as much as solving an LP of a few thousand columns, and such a run now ends without it. GOGC overrules this.
func deferFirstCollection() {
	const firstPercent = 400 // the runtime scales its least heap by this too
	if os.Getenv("GOGC") != "" {
		return
	}
	usual := debug.SetGCPercent(firstPercent)
	runtime.AddCleanup(new(*int), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
