package core_test

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core"
	"fdfs/core/internal/linalg/dense"
)

// auditLastFrame checks what a success rests on. The last frame lies at the result, and its points
// with values leave the centre in as many directions as any points of the run did.
func (r *auditedRun) auditLastFrame(solver *core.Solver) {
	r.t.Helper()
	if r.Status != core.Converged && r.Status != core.NoiseFloor || r.options.Stochastic || r.options.GlobalSearch {
		return
	}
	var frame []core.Point
	size := 0.0
	for _, record := range slices.Backward(solver.Iterations(0)) {
		for _, index := range record.Frame {
			size = max(size, record.FrameSize)
			point, _ := solver.Point(index)
			frame = append(frame, point)
		}
		if frame != nil && (frame[0].F == r.F || r.Status == core.Converged) {
			break
		}
	}
	if frame == nil {
		r.t.Fatalf("%v without a frame", r.Status)
	}
	var evidence, reached []vec
	for _, point := range frame {
		if isValue(point.F) && !slices.Equal(point.X, frame[0].X) {
			evidence = append(evidence, point.X)
		}
	}
	failures := false
	for _, v := range r.visits {
		failures = failures || !isValue(v.f)
		if _, violation := r.box.violation(v.x, v.c); !v.known && !r.mayCross(v) && isValue(v.f) && violation == 0 && math.Abs(v.f-r.F) >= 10*r.Noise {
			reached = append(reached, v.x)
		}
	}
	if !slices.ContainsFunc(reached, func(x vec) bool { return !withinShare(x, frame[0].X, thinShare*size) }) {
		return // the region is far smaller than the frame, as noise can make it
	}
	spanned, possible := r.rank(evidence, frame[0].X), r.rank(reached, frame[0].X)
	// Constraints and edges can leave fewer directions at the result than elsewhere. Equalities, and a
	// grid, can leave none.
	if len(r.box.limits)+len(r.box.linear) > 0 || failures {
		possible = min(possible, 1)
	}
	if slices.ContainsFunc(r.box.limits, func(l core.Limits) bool { return l.Lower == l.Upper }) || r.options.Granularity != nil || r.options.Integrality != nil {
		possible = 0
	}
	if spanned < possible {
		r.t.Errorf("%v on a frame that spans %d of %d directions", r.Status, spanned, possible)
	}
}

// thinShare is the share of a frame's size below which a move is too short to be one of its points.
const thinShare = 1e-3

func withinShare(x, centre vec, share float64) bool {
	return slices.EqualFunc(x, centre, func(a, b float64) bool { return math.Abs(a-b) <= share*math.Abs(b) })
}

// rank counts the independent moves from a centre, with each variable in the units of its longest move.
// A variable whose bounds are closer than a frame has none.
func (r *auditedRun) rank(points []vec, centre vec) int {
	unit := make(vec, len(centre))
	for _, x := range points {
		for i := range x {
			unit[i] = max(unit[i], x[i]-centre[i], centre[i]-x[i], 1e-300)
		}
	}
	for i := range unit {
		if bound := r.box.bound(i); bound.Upper-bound.Lower < 1e-6*math.Abs(centre[i]) {
			unit[i] = unlimited
		}
	}
	var span dense.Basis
	for _, x := range points {
		move := dense.Along(x, -1, centre)
		floats.Div(move, unit)
		span.Add(move, 1e-9*dense.Norm(move))
	}
	return span.Len()
}
