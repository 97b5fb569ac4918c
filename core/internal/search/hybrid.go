package search

import (
	"math"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/method"
	"fdfs/core/internal/probe/line"
	"fdfs/core/internal/search/piecewise"
	"fdfs/core/internal/search/quadratic"
	"fdfs/core/internal/search/trust"
	"fdfs/core/internal/space"
)

// hybrid passes the trust region between the quadratic search and the piecewise one.
type hybrid struct {
	shared
	quadratic *quadratic.Search
	piecewise *piecewise.Search
	// nonsmooth says that the piecewise search has the region.
	nonsmooth bool
	// started says that an earlier start has left its points.
	started bool
	// beaten counts the frames that found what the piecewise search did not.
	beaten int
	// rested is the centre at which the piecewise search came to rest.
	rested *eval.Point
}

func (h *hybrid) Reset() {
	h.region = trust.New(h.setting)
	h.quadratic, h.piecewise = quadratic.New(h.region), piecewise.New(h.region, false)
	h.nonsmooth, h.beaten, h.rested = false, 0, nil
}

func (h *hybrid) FirstBatch(local *space.Local) [][]float64 {
	return quadratic.FirstBatch(local, h.setting.InitialRadius, h.setting.Scope.BatchSize)
}

func (h *hybrid) Start(p *eval.Point) {
	h.region.MoveTo(p)
	if h.started {
		h.region.DropCluster(clusterShare * h.region.Radius.Value())
	}
	h.started = true
	h.quadratic.Start()
}

func (h *hybrid) State() method.SearchState { return h.state(h.nonsmooth) }

func (h *hybrid) Update() {
	if !h.nonsmooth {
		h.quadratic.Update()
	}
}

func (h *hybrid) Round(least float64) bool {
	if h.nonsmooth {
		return h.piecewiseRound(least)
	}
	outcome := h.quadratic.Round(least)
	switch outcome {
	case quadratic.Mispredicting:
		h.diagnose()
	case quadratic.Resting:
		return h.examineRest()
	}
	return true
}

// examineRest reports whether the quadratic search's rest may have another cause than a minimum.
func (h *hybrid) examineRest() bool {
	suspicious := h.quadratic.Alarm().WatchRest(h.quadratic.LastStep())
	if suspicious {
		h.diagnose()
	}
	return suspicious
}

func (h *hybrid) piecewiseRound(least float64) bool {
	if h.stillResting() {
		return false
	}
	h.rested = nil
	outcome := h.piecewise.Round(least)
	switch outcome {
	case piecewise.Smooth:
		h.leavePiecewise()
	case piecewise.Discontinuous:
		h.leavePiecewise()
		h.fitThroughNoise()
	case piecewise.Blind:
		h.nonsmooth = false
	case piecewise.Resting:
		h.rested = h.region.Centre()
		return h.examinePiecewiseRest()
	}
	return true
}

// stillResting reports whether the centre is close to where the pieces came to rest. There they have
// nothing to add, and each of their steps costs a gradient.
func (h *hybrid) stillResting() bool {
	return h.rested != nil && h.region.Local().Distance(h.rested.X) < restReach*h.region.FinalRadius
}

// examinePiecewiseRest gives the last word to the models if there is noise, which spoils differences
// long before it spoils a fit, or if no kink has shown. It reports whether it did.
func (h *hybrid) examinePiecewiseRest() bool {
	length := h.piecewise.DifferenceLength()
	flat := h.quadratic.Alarm().WatchFlatness(length)
	if flat {
		h.diagnose()
		return true
	}
	coarse := h.region.Local().Resolution() > length // far from zero, the rounding of x is such noise
	if coarse {
		length = math.Sqrt(h.region.Local().Resolution())
	}
	if h.region.Noise.Distance() == 0 && !coarse && h.piecewise.MetKink() {
		return false
	}
	h.leavePiecewise()
	h.region.Radius.DifferencesGaveWay(length)
	return true
}

func (h *hybrid) leavePiecewise() {
	h.nonsmooth = false
	h.quadratic.Outdate()
	h.quadratic.Alarm().NoteFalseAlarm()
}

// diagnose finds out why the models fail, and acts on it.
func (h *hybrid) diagnose() {
	// Once a kink is known, a line that misses it proves nothing.
	r, smooth := h.region, false
	if !h.piecewise.MetKink() {
		smooth = h.quadratic.Alarm().TestSmoothness()
	}
	if smooth {
		return
	}
	cause := h.quadratic.Alarm().Diagnose()
	if cause.Kind == line.Noise {
		h.fitThroughNoise()
		return
	}
	r.DropCluster(2 * line.Reach(cause.Length))
	h.quadratic.Outdate()
	h.quadratic.Update()
	tooNoisy := r.Noise.Distance() > 0 && h.piecewise.DifferenceLength() > cause.Length/2
	if cause.Kind == line.Smooth || tooNoisy || !r.Centre().HasF() || !device.Kinks.On() {
		h.quadratic.Alarm().NoteFalseAlarm()
		return
	}
	r.RelaxUnits()
	r.Radius.KinkFound(cause.Length)
	h.nonsmooth, h.rested = true, nil
	h.piecewise.Start()
}

// fitThroughNoise gives the region to the models, after a probe has found noise or a jump.
func (h *hybrid) fitThroughNoise() {
	h.nonsmooth = false
	h.quadratic.Reopen()
	h.quadratic.Outdate()
	h.quadratic.Update()
	h.region.Radius.NoiseFound()
}

func (h *hybrid) Resume(p *eval.Point, frameSize float64) {
	moved := p != h.region.Centre()
	h.region.MoveTo(p)
	if h.nonsmooth && moved && !h.stillResting() {
		h.piecewise.Resample()
		// If frames keep beating the piecewise search, the models get a turn.
		h.beaten++
		if h.beaten%2 == 0 {
			h.leavePiecewise()
		}
	}
	if moved && frameSize < nearlyFinal*h.region.FinalRadius {
		h.quadratic.Refute()
	}
	h.region.Radius.FramePolled(frameSize)
	h.quadratic.Resume()
}

func (h *hybrid) EstimateGradients(p *eval.Point, unit []float64, size float64) dense.Matrix {
	if h.nonsmooth {
		return nil
	}
	h.quadratic.FitAt(p)
	accurate := h.quadratic.TestSlopes(size)
	if !accurate {
		return nil
	}
	return h.quadratic.Gradients(unit)
}

func (h *hybrid) LastGradients(p *eval.Point, unit []float64) (dense.Matrix, bool) {
	if h.nonsmooth {
		return h.piecewise.LastGradients(p, unit)
	}
	h.quadratic.FitAt(p)
	return h.quadratic.Gradients(unit), h.quadratic.TestSpan()
}

func (h *hybrid) SamplesAxes() bool { return true }
