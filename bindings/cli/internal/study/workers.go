package study

import (
	"context"
	"slices"
	"time"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/progress"
	"fdfs/bindings/cli/internal/simulator"
)

// job is a request in the hands of a worker.
type job struct {
	*simulator.Evaluation
	request int
	// worker counts from 1.
	worker       int
	began, ended time.Time
	// err says that the evaluation was cut short, or that fdfs could not do its own part.
	err error
}

// workers make evaluations at the same time. One goroutine starts the jobs and collects them.
type workers struct {
	problem *problem.Problem
	// jobs has nil for a worker that is free.
	jobs []*job
	// requests has those of the jobs.
	requests map[int]bool
	ended    chan *job
	load     progress.Load
	// lastEnded ends the time over which the workers' share is taken, as it does in the report.
	lastEnded time.Time
}

func newWorkers(p *problem.Problem) *workers {
	return &workers{
		problem: p, jobs: make([]*job, p.Workers), requests: map[int]bool{}, ended: make(chan *job, p.Workers),
		load: progress.NewLoad(p.Workers, time.Now()),
	}
}

func (w *workers) running() int { return len(w.requests) }

// start needs a free worker.
func (w *workers) start(ctx context.Context, request int, e *simulator.Evaluation) {
	free := slices.Index(w.jobs, nil)
	j := &job{Evaluation: e, request: request, worker: free + 1, began: time.Now()}
	w.jobs[free], w.requests[request] = j, true
	w.load.Start(j.began)
	go func() {
		j.err = e.Run(ctx, w.problem)
		j.ended = time.Now()
		w.ended <- j
	}()
}

// collect waits for a job to end, and gives all that have.
func (w *workers) collect() (ended []*job) {
	for len(ended) == 0 || len(w.ended) > 0 {
		j := <-w.ended
		w.jobs[j.worker-1] = nil
		delete(w.requests, j.request)
		w.load.End(j.began.Add(j.Duration))
		if j.ended.After(w.lastEnded) {
			w.lastEnded = j.ended
		}
		ended = append(ended, j)
	}
	return ended
}

// numbers lists the evaluations that are running.
func (w *workers) numbers() (numbers []int) {
	for _, j := range w.jobs {
		if j != nil {
			numbers = append(numbers, j.Number)
		}
	}
	return numbers
}
