package search

import (
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/method"
	"fdfs/core/internal/search/alarm"
	"fdfs/core/internal/search/piecewise"
	"fdfs/core/internal/search/trust"
	"fdfs/core/internal/space"
)

// large leaves everything to the piecewise search, whose algebra is spread over the points of a
// whole gradient.
type large struct {
	shared
	piecewise *piecewise.Search
}

func (l *large) Reset() {
	l.region = trust.New(l.setting)
	l.piecewise = piecewise.New(l.region, true)
}

func (l *large) FirstBatch(local *space.Local) [][]float64 {
	return [][]float64{slices.Clone(local.Centre)}
}

// Start first measures the noise, on which the length of differences depends.
func (l *large) Start(p *eval.Point) {
	l.region.MoveTo(p)
	alarm.MeasureNoise(l.region)
	l.region.Radius.StartedOnGradients()
	l.piecewise.Start()
}

func (l *large) State() method.SearchState { return l.state(true) }

// Update has nothing to do: the pieces are fitted within a round.
func (l *large) Update() {}

func (l *large) Round(least float64) bool { return l.piecewise.Round(least) != piecewise.Resting }

func (l *large) Resume(p *eval.Point, frameSize float64) {
	if p != l.region.Centre() {
		l.piecewise.Resample()
	}
	l.region.MoveTo(p)
	l.region.Radius.FramePolled(frameSize)
}

// EstimateGradients has none that are better than the frame's own differences.
func (l *large) EstimateGradients(*eval.Point, []float64, float64) dense.Matrix { return nil }

func (l *large) LastGradients(p *eval.Point, unit []float64) (dense.Matrix, bool) {
	return l.piecewise.LastGradients(p, unit)
}

func (l *large) SamplesAxes() bool { return false }
