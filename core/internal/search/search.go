// Package search chooses who searches in Step 5(a): the quadratic search while its models predict,
// the gradient search on large or sparse problems, and the piecewise search at kinks and on the largest.
package search

import (
	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/method"
	"fdfs/core/internal/search/trust"
	"fdfs/core/internal/space"
)

// Searcher is a search that also serves before and after the method runs.
type Searcher interface {
	method.Searcher
	// FirstBatch returns the centre of local, with any points that the search would ask for next.
	FirstBatch(local *space.Local) [][]float64
	// SamplesAxes reports whether the search begins with a step of the first radius along each variable.
	SamplesAxes() bool
	// LastGradients returns the gradients at p, per given unit, from whatever is known. It evaluates
	// nothing, and reports whether they can be trusted: the points span the space, and no kink is near.
	LastGradients(p *eval.Point, unit []float64) (dense.Matrix, bool)
	// LimitNoise is the distance by which noise hides where the limits of the nearby constraints lie.
	LimitNoise() float64
}

// New returns the searcher for a problem of this size.
func New(setting trust.Setting) Searcher {
	n, common := setting.Scope.Variables(), shared{setting: setting}
	var s Searcher = &hybrid{shared: common}
	if !Modelled(n) {
		s = &pieces{shared: common}
	}
	if n > mostCloselyModelled && Differenced(setting.Scope) {
		s = &large{smooth: &smooth{shared: common}, other: s}
	}
	s.Reset()
	return s
}

// Modelled reports whether quadratic models are affordable in n variables.
func Modelled(n int) bool { return n <= mostModelledVariables }

// Differenced reports whether the gradient search is affordable.
func Differenced(scope *eval.Scope) bool {
	n := scope.Variables()
	return n <= mostFactorised && n*scope.Functions() <= mostGradientEntries && device.GradientSearch.On()
}

// shared is the part of a searcher that concerns the trust region alone.
type shared struct {
	setting trust.Setting
	region  *trust.Region
}

func (s *shared) state(nonsmooth bool) method.SearchState {
	r := s.region
	return method.SearchState{
		Centre: r.Centre(), Radius: r.Radius.Value(), Slope: r.GradientNorm(0), TangentSlope: r.TangentSlope(),
		Nonsmooth: nonsmooth,
	}
}

func (s *shared) Rejoin(y *eval.Point) bool { return s.region.Rejoin(y) }

func (s *shared) LimitNoise() float64 { return s.region.LimitNoise() }
