package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Go lets its heap double between collections. A large run's heap is mostly points, which stay to
// the end and cost a collection next to nothing, so there the doubling would only waste memory.
const (
	// A heap grows by its own size, but by no more than this, or else by the least percentage.
	ampleBytes   = 64 << 20
	leastPercent = 5
)

// The runtime is the library's own, so its pace affects no one else. GOGC still overrides it.
func init() {
	if os.Getenv("GOGC") == "" {
		paceCollections(growthPercent(0))
	}
}

// paceCollections adapts the growth that the collector allows, after the next collection and each one after it.
func paceCollections(percent int) {
	runtime.AddCleanup(new(*int), func(old int) {
		live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
		metrics.Read(live)
		percent := growthPercent(live[0].Value.Uint64())
		if percent != old {
			debug.SetGCPercent(percent)
		}
		paceCollections(percent)
	}, percent)
}

func growthPercent(liveBytes uint64) int {
	return max(int(100*ampleBytes/max(liveBytes, ampleBytes)), leastPercent)
}

// release returns what a large run has left to the system. An idle runtime would keep it for minutes.
func release(bytes int) {
	if bytes > ampleBytes {
		debug.FreeOSMemory()
	}
}
