package main

import (
	"os"
	"runtime/debug"
	"syscall"
)

// forgetPeak lowers this process's own peak memory to what it now needs, since Linux starts a child's
// peak at its parent's.
func forgetPeak() {
	debug.FreeOSMemory()
	_ = os.WriteFile("/proc/self/clear_refs", []byte("5"), 0) // if that fails, figures are only too high
}

func peakMB(state *os.ProcessState) float64 {
	if usage, ok := state.SysUsage().(*syscall.Rusage); ok {
		return float64(usage.Maxrss) * 1024 / 1e6
	}
	return 0
}
