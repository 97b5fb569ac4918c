package core

import (
	"fmt"
	"time"
)

// idleness measures how long workers wait for the rest of their batch. It adds a sentence to the
// message, and decides nothing.
type idleness struct {
	// began is when the open batch was first listed, or zero.
	began time.Time
	// busy sums the evaluations' times, and span those of the batches.
	busy, span  time.Duration
	evaluations int
}

// Quicker evaluations, or a shorter run, would measure the caller's overhead and not its workers.
const shortestEvaluation, shortestRun = 2 * time.Millisecond, 200 * time.Millisecond

func (i *idleness) asked() {
	if i.began.IsZero() {
		i.began = time.Now()
	}
}

func (i *idleness) told(lastOfBatch bool) {
	if i.began.IsZero() {
		return
	}
	taken := time.Since(i.began)
	i.busy, i.evaluations = i.busy+taken, i.evaluations+1
	if lastOfBatch {
		i.span, i.began = i.span+taken, time.Time{}
	}
}

// omit leaves the solver's own time since a moment out of the open batch's. A slow disk makes no worker idle.
func (i *idleness) omit(since time.Time) {
	if !i.began.IsZero() {
		i.began = i.began.Add(time.Since(since))
	}
}

// advice is empty unless so many workers were idle for most of the time.
func (i *idleness) advice(workers int) string {
	measurable := i.span > shortestRun && i.busy > time.Duration(i.evaluations)*shortestEvaluation
	idle := 1 - i.busy.Seconds()/(i.span.Seconds()*float64(workers))
	if !measurable || idle <= 0.5 {
		return ""
	}
	return fmt.Sprintf("The %d workers were idle for %.0f%% of the time; set asynchronous, so that none waits for the slowest of a batch.", workers, 100*idle)
}
