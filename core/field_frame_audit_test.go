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
	if r.Status != core.Converged && r.Status != core.NoiseFloor {
		return
	}
	if r.FStdErr > 0 {
		r.auditAverage()
		return
	}
	if r.options.Granularity != nil || r.options.Integrality != nil || r.options.Values != nil || r.options.Categorical != nil {
		r.auditNeighbours()
		return
	}
	var frame []core.Point
	size := 0.0
	for _, record := range slices.Backward(solver.Iterations(0)) {
		if r.options.GlobalSearch && !r.isAtResult(solver, record) {
			continue // it belongs to another descent
		}
		for _, index := range record.Frame {
			size = max(size, record.FrameSize)
			point, _ := solver.Point(index)
			frame = append(frame, point)
		}
		// In a global search several descents may have come to the result, and the last need not have ended.
		if frame != nil && !r.options.GlobalSearch && (frame[0].F == r.F || r.Status == core.Converged) {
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
		if _, violation := r.box.violation(v.x, v.c); !v.known && !r.mayCross(v) && isValue(v.f) && violation <= r.equalityTolerance() && math.Abs(v.f-r.F) >= 10*r.Noise {
			reached = append(reached, v.x)
		}
	}
	thin := thinShare * size
	if r.equalityTolerance() > 0 {
		thin = size // the tolerance alone leaves some room around an isolated point
	}
	if !slices.ContainsFunc(reached, func(x vec) bool { return !withinShare(x, frame[0].X, thin) }) {
		return // the region is far smaller than the frame, as noise can make it
	}
	spanned, possible := r.rank(evidence, frame[0].X), r.rank(reached, frame[0].X)
	// Constraints and edges can leave fewer directions at the result than elsewhere. Each equality takes one away.
	if len(r.box.limits)+len(r.box.linear) > 0 || failures {
		possible = min(possible, 1)
	}
	possible = min(possible, len(r.X)-r.equalities())
	if spanned < possible {
		r.t.Errorf("%v on a frame that spans %d of %d directions", r.Status, spanned, possible)
	}
}

func (r *auditedRun) isAtResult(solver *core.Solver, record core.Iteration) bool {
	if len(record.Frame) == 0 {
		return false
	}
	centre, _ := solver.Point(record.Frame[0])
	// Where f is steep, the tolerance of a constraint leaves room for a lower value within the frame.
	return withinShare(centre.X, r.X, min(record.FrameSize, 1e-6)) || math.Abs(centre.F-r.F) <= 1e-4*max(math.Abs(r.F), 1)+10*r.Noise
}

// equalities counts the constraints and the bounds that leave no room.
func (r *auditedRun) equalities() (count int) {
	limits := slices.Clone(r.box.limits)
	for _, row := range r.box.linear {
		limits = append(limits, row.Limits)
	}
	for i := range r.X {
		limits = append(limits, r.box.bound(i))
	}
	return len(slices.DeleteFunc(limits, func(l core.Limits) bool { return l.Lower != l.Upper }))
}

// equalityTolerance is the violation up to which a point counts as reached. An equality is never met exactly.
func (r *auditedRun) equalityTolerance() float64 {
	if slices.ContainsFunc(r.box.limits, func(l core.Limits) bool { return l.Lower == l.Upper }) {
		return 1e-8
	}
	return 0
}

// auditAverage checks that the estimate rests on draws: the standard error of a mean is at least the
// noise over the root of their number.
func (r *auditedRun) auditAverage() {
	r.t.Helper()
	draws := len(slices.DeleteFunc(slices.Clone(r.visits), func(v *visit) bool { return !isValue(v.f) }))
	if draws < 2*(len(r.X)+1) || r.FStdErr < r.Noise/math.Sqrt(float64(draws))/2 {
		r.t.Errorf("%v with a standard error of %g, from %d draws with a noise of %g", r.Status, r.FStdErr, draws, r.Noise)
	}
}

// auditNeighbours checks that the run has tried the values beside each discrete variable's at the result, where
// the bounds allow. Linear constraints may rule one out unseen.
func (r *auditedRun) auditNeighbours() {
	r.t.Helper()
	for i, x := range r.X {
		for _, next := range neighboursOf(r.options, r.box.bound(i), i, x) {
			step := math.Abs(next - x)
			due := step > 1e-9*math.Abs(x) && len(r.box.linear) == 0 && excess(r.box.bound(i), next) == 0
			if due && !slices.ContainsFunc(r.visits, func(v *visit) bool { return math.Abs(v.x[i]-next) < step/100 }) {
				r.t.Errorf("%v at %v, but variable %d was never %g", r.Status, r.X, i, next)
			}
		}
	}
}

// neighboursOf lists the values beside that of variable i on its grid or list, or its other choices. It is
// nil for a continuous variable.
func neighboursOf(options core.Options, bound core.Limits, i int, x float64) (values vec) {
	switch {
	case len(options.Categorical) > 0 && options.Categorical[i%len(options.Categorical)]:
		for choice := bound.Lower; choice <= bound.Upper; choice++ {
			values = append(values, choice)
		}
	case len(options.Values) > 0 && options.Values[i] != nil:
		at := slices.Index(options.Values[i], x)
		values = options.Values[i][max(at-1, 0):min(at+2, len(options.Values[i]))]
	case len(options.Granularity) > 0 && options.Granularity[i%len(options.Granularity)] > 0:
		step := options.Granularity[i%len(options.Granularity)]
		values = vec{printed(x-step, 15), printed(x+step, 15)}
	case len(options.Integrality) > 0 && options.Integrality[i%len(options.Integrality)]:
		values = vec{x - 1, x + 1}
	}
	return slices.DeleteFunc(slices.Clone(values), func(value float64) bool { return value == x })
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
