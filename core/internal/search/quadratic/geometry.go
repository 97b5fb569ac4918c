package quadratic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/search/trust"
)

// geometry places the points that are evaluated for the models' sake alone.
type geometry struct {
	region  *trust.Region
	models  *models
	stepper *stepper
	// needsStep says that the last ratio was below fair: check the points before the next step.
	needsStep bool
	// failures counts the points that failed in a row, and checks those placed since the last fair step.
	failures, checks int
	// free says that no nonlinear constraint held the last step, and refuted that a final frame has
	// found what the models missed.
	free, refuted bool
}

func (g *geometry) afterStep(t trust.Trial, ratio float64) {
	g.free = t.Free()
	switch {
	case ratio < trust.Fair:
		g.needsStep = g.region.Scope.BatchSize < selfSufficientBatch && device.Geometry.On()
	case !g.region.Noise.Noisy():
		g.checks = 0
	}
}

// repair follows a failed step with a point where a slope is least certain, if it is too uncertain
// for the radius. It reports whether it evaluated one.
func (g *geometry) repair() bool {
	if !g.needsStep {
		return false
	}
	g.needsStep = false
	radius := g.region.Radius.Value()
	tolerance := pinnedTolerance * radius
	if g.free {
		tolerance = freeTolerance * radius
	}
	return g.improve(max(radius/2, g.region.Noise.Floor()), tolerance)
}

// check is repair for models that seem stationary, until their slopes are fit for the final frame.
func (g *geometry) check() bool {
	g.checks++
	if g.checks > 2*g.region.Scope.Variables() {
		return false
	}
	floor := g.region.Noise.Floor()
	if g.refuted && !g.region.Noise.Noisy() {
		return g.improve(floor, 2*floor) // or frames would walk the rest, one variable at a time
	}
	return g.improve(floor, g.slopeTolerance(floor))
}

// slopeTolerance is the error in a slope that is accepted at a frame size. Without noise it tends
// to zero with the size (Assumption 3.2).
func (g *geometry) slopeTolerance(size float64) float64 {
	return max(2*size, slopeToleranceFactor*math.Sqrt(size), 2*g.models.Prior(g.models.leading()).Noise/size)
}

// spans reports whether the points give every slope, however roughly, within a radius.
func (g *geometry) spans(radius float64) bool {
	return g.uncertainDirection(radius, spanningTolerance*radius) == nil
}

func (g *geometry) improve(distance, tolerance float64) bool {
	r, direction := g.region, g.uncertainDirection(distance, tolerance)
	if direction == nil {
		return false
	}
	x := r.Local().Point(g.stepAlong(direction, distance))
	fresh := r.Scope.IsNew(x)
	others := func(count int) [][]float64 {
		return g.surround(make([]float64, len(x)), distance, min(count, len(x)-len(r.Scope.InFlight())), tolerance)
	}
	points := r.Scope.Await([][]float64{x}, eval.Speculation{Offer: others})
	if r.Complete(points[0]) {
		g.failures = 0
	} else {
		g.failures++
		g.needsStep = g.failures <= retries
	}
	return fresh
}

// uncertainDirection returns a direction with room for a step of the given length, along which a
// slope's error exceeds the tolerance, or nil.
func (g *geometry) uncertainDirection(distance, tolerance float64) []float64 {
	k, local := g.models.leading(), g.region.Local()
	excluded := local.Immobile(distance)
	for range thinDirections {
		direction := g.models.LeastCertainDirection(k, g.region.RandomDirection(), excluded)
		if direction == nil || g.models.SlopeStdDev(k, direction) <= tolerance {
			return nil
		}
		step := local.Along(direction, distance)
		if g.models.SlopeStdDev(k, step) > tolerance*distance && dense.Norm(step) > negligibleRoom*distance {
			return direction
		}
		excluded.Add(direction, 0) // the region is too thin there
	}
	return nil
}

// stepAlong goes along a direction or against it, whichever the models like better. After a failure
// it takes the other way, and a little shorter.
func (g *geometry) stepAlong(direction []float64, distance float64) []float64 {
	var steps [2][]float64
	var reach, gains [2]float64
	for side, sign := range []float64{1, -1} {
		step := g.stepper.towards(dense.Scaled(sign, direction), distance)
		steps[side], reach[side], gains[side] = step, sign*floats.Dot(step, direction), g.region.Merit.GainOf(g.models.Values(step))
	}
	side := g.failures % 2
	if gains[1] > gains[0] {
		side = 1 - side
	}
	if reach[side] < reach[1-side]/2 {
		side = 1 - side
	}
	return dense.Scaled(1-retryShortening*float64(g.failures%mostShortenings), steps[side])
}

// surround returns up to count new points at a distance around a step, along the directions whose slopes' errors
// exceed the tolerance, and in which no point is on its way. With no tolerance, it goes round again for curvature.
func (g *geometry) surround(around []float64, distance float64, count int, tolerance float64) (xs [][]float64) {
	if count <= 0 {
		return nil
	}
	r, k := g.region, g.models.leading()
	taken, excluded := g.pendingAround(around, distance)
	for turn := 0; len(xs) < count && (turn == 0 || turn < fillerTurns && tolerance == 0); turn++ {
		for len(xs) < count {
			direction := g.models.LeastCertainDirection(k, r.RandomDirection(), excluded)
			if direction == nil || g.models.SlopeStdDev(k, direction) <= tolerance {
				break
			}
			independent := excluded.Add(direction, half)
			if !independent {
				break
			}
			if x := g.beside(around, dense.Scaled(distance, direction), taken); x != nil {
				xs, taken = append(xs, x), append(taken, r.Local().Step(x))
			}
		}
		excluded = r.Local().Immobile(distance)
	}
	return xs
}

// pendingAround returns a step with those that are in flight, and the directions from it that need no further point:
// those without room, and those that the points in flight cover beyond their last whole turn.
func (g *geometry) pendingAround(around []float64, distance float64) (taken dense.Matrix, covered *dense.Basis) {
	local := g.region.Local()
	taken, covered = dense.Matrix{around}, local.Immobile(distance)
	for _, x := range slices.Backward(g.region.Scope.InFlight()) {
		step := local.Step(x)
		taken = append(taken, step)
		offset := dense.Along(step, -1, around)
		if length := dense.Norm(offset); length > distinctFillers*distance && length < fillerReach*distance {
			covered.Add(dense.Scaled(1/length, offset), half)
		}
		if covered.Len() == len(around) {
			covered = local.Immobile(distance)
		}
	}
	return taken, covered
}

// beside is a new point at an offset from a step or against it, apart from those that are taken, or nil.
func (g *geometry) beside(around, offset []float64, taken dense.Matrix) []float64 {
	r, local := g.region, g.region.Local()
	for _, sign := range []float64{1, -1} {
		x := local.Point(local.Project(dense.Along(around, sign, offset)))
		if apart(local.Step(x), taken, distinctFillers*dense.Norm(offset)) && r.Scope.IsNew(x) {
			return x
		}
	}
	return nil
}
