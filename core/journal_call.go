package core

import (
	"fmt"
	"hash/fnv"
)

// callOf is a digest of the release, the problem and the resolved options. It leaves out what may
// change between the runs that share one budget: how long, how many at once, and how they are shown.
// It prints whole structs so that a new field counts unless it is cleared here, as a pointer must be.
func callOf(p Problem, o Options) string {
	target := *o.Target
	o.MaxEvaluations, o.MaxIterations, o.MaxSeconds, o.BatchSize = 0, 0, 0, 0
	o.Asynchronous, o.Display, o.Journal, o.Target = false, false, "", nil
	o.Integrality = nil // it is part of Granularity
	p.Lower, p.Upper = p.bounds()
	p.Names, p.Combined = Names{}, false

	digest := fnv.New64a()
	known := p.Known
	p.Known = nil
	fmt.Fprintln(digest, Version, p, o, target)
	for _, point := range known { // one by one, since there may be a million
		fmt.Fprintln(digest, point)
	}
	return fmt.Sprint(digest.Sum64())
}
