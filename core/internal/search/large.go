package search

import (
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/method"
	"fdfs/core/internal/probe/sizing"
	"fdfs/core/internal/search/alarm"
	"fdfs/core/internal/search/gradient"
	"fdfs/core/internal/search/trust"
	"fdfs/core/internal/space"
)

// large begins with the gradient search, and leaves the rest to another searcher if that fails. Where quadratic
// models are affordable it does so at once, unless the problem is sparse.
type large struct {
	// smooth is the gradient search, and Searcher whoever has the turn.
	Searcher
	smooth *smooth
	other  Searcher
	// examined says that the problem's sparsity is known, and declined that the gradient search is not to begin.
	examined, declined bool
}

func (l *large) Reset() {
	l.smooth.Reset()
	l.other.Reset()
	l.Searcher = l.smooth
	if l.declined {
		l.Searcher = l.other
	}
}

func (l *large) Start(p *eval.Point) {
	if setting := l.smooth.setting; !l.examined && Modelled(setting.Scope.Variables()) {
		l.examined, l.declined = true, !suitsGradients(gradient.TestSparsity(setting, p))
		if l.declined {
			sizing.Test(setting.Scope, setting.Units, p, setting.InitialRadius, true) // its points are those that the models need
			l.Searcher = l.other
		}
	}
	l.Searcher.Start(p)
}

func suitsGradients(s gradient.Sparsity) bool {
	return s.Variables > mostCloselyModelled && (s.Narrow >= s.Variables/manyNarrowPart || s.Objective && s.Wide <= fewWide)
}

func (l *large) Round(least float64) bool {
	working := l.Searcher.Round(least)
	if l.Searcher != l.smooth || !l.smooth.failed {
		return working
	}
	l.Searcher, l.declined = l.other, true
	l.other.Start(l.smooth.region.Centre())
	return true
}

// LastGradients come from the other searcher if no search has run, since that can fit any points.
func (l *large) LastGradients(p *eval.Point, unit []float64) (dense.Matrix, bool) {
	if l.smooth.region.Centre() == nil {
		return l.other.LastGradients(p, unit)
	}
	return l.Searcher.LastGradients(p, unit)
}

// smooth leaves everything to the gradient search.
type smooth struct {
	shared
	gradient *gradient.Search
	failed   bool
	// beaten counts the frames that found what it did not.
	beaten int
}

func (s *smooth) Reset() {
	s.region = trust.New(s.setting)
	s.gradient, s.failed, s.beaten = gradient.New(s.region), false, 0
}

func (s *smooth) FirstBatch(local *space.Local) [][]float64 {
	return [][]float64{slices.Clone(local.Centre)}
}

// Start first measures the noise, on which the length of differences depends.
func (s *smooth) Start(p *eval.Point) {
	s.region.MoveTo(p)
	alarm.MeasureNoise(s.region)
	s.gradient.Start()
}

func (s *smooth) State() method.SearchState { return s.state(false) }

// Update has nothing to do: the models are fitted within a round.
func (s *smooth) Update() {}

func (s *smooth) Round(least float64) bool {
	if s.failed {
		return false
	}
	outcome := s.gradient.Round(least)
	s.failed = outcome == gradient.Failing
	return outcome == gradient.Working
}

func (s *smooth) Resume(p *eval.Point, frameSize float64) {
	if p != s.region.Centre() {
		s.beaten++
	}
	s.failed = s.beaten > mostBeaten
	s.region.MoveTo(p)
	s.region.Radius.FramePolled(frameSize)
	s.gradient.Resume()
}

func (s *smooth) EstimateGradients(p *eval.Point, unit []float64, _ float64) dense.Matrix {
	if gradients, trusted := s.gradient.Gradients(p, unit); trusted {
		return gradients
	}
	return nil
}

func (s *smooth) LastGradients(p *eval.Point, unit []float64) (dense.Matrix, bool) {
	return s.gradient.Gradients(p, unit)
}

func (s *smooth) SamplesAxes() bool { return false }
