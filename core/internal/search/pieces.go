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

// pieces leaves everything to the piecewise search, whose algebra is spread over the points of a
// whole gradient.
type pieces struct {
	shared
	piecewise *piecewise.Search
}

func (s *pieces) Reset() {
	s.region = trust.New(s.setting)
	s.piecewise = piecewise.New(s.region, true)
}

func (s *pieces) FirstBatch(local *space.Local) [][]float64 {
	return [][]float64{slices.Clone(local.Centre)}
}

// Start first measures the noise, on which the length of differences depends.
func (s *pieces) Start(p *eval.Point) {
	s.region.MoveTo(p)
	alarm.MeasureNoise(s.region)
	s.region.Radius.StartedOnGradients()
	s.piecewise.Start()
}

func (s *pieces) State() method.SearchState { return s.state(true) }

// Update has nothing to do: the pieces are fitted within a round.
func (s *pieces) Update() {}

func (s *pieces) Round(least float64) bool { return s.piecewise.Round(least) != piecewise.Resting }

func (s *pieces) Resume(p *eval.Point, frameSize float64) {
	if p != s.region.Centre() {
		s.piecewise.Resample()
	}
	s.region.MoveTo(p)
	s.region.Radius.FramePolled(frameSize)
}

// EstimateGradients has none that are better than the frame's own differences.
func (s *pieces) EstimateGradients(*eval.Point, []float64, float64) dense.Matrix { return nil }

func (s *pieces) LastGradients(p *eval.Point, unit []float64) (dense.Matrix, bool) {
	return s.piecewise.LastGradients(p, unit)
}

func (s *pieces) SamplesAxes() bool { return false }
