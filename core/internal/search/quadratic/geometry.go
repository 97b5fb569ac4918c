package quadratic

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/device"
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
	steps := dense.Matrix{g.stepAlong(direction, distance)}
	if r.Scope.BatchSize > 1 {
		all := g.surround(make([]float64, len(direction)), distance, r.Scope.BatchSize, tolerance)
		steps = append(steps, all[min(len(all), 1):]...)
	}
	points, fresh := r.Evaluate(steps...)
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

// fillBatch fills the rest of a batch with points around the trial, which give the next models their
// slopes where they will be needed.
func (g *geometry) fillBatch(trial []float64, taken int) dense.Matrix {
	distance := max(fillerDistance*dense.Norm(trial), g.region.Noise.Floor())
	return g.surround(trial, distance, g.region.Scope.BatchSize-taken, 0)
}

// surround returns up to count steps at a distance around another, along the directions whose
// slopes' errors exceed the tolerance. With no tolerance, it goes round again for curvature.
func (g *geometry) surround(around []float64, distance float64, count int, tolerance float64) (steps dense.Matrix) {
	k, local := g.models.leading(), g.region.Local()
	for turn := 0; len(steps) < count && (turn == 0 || turn < fillerTurns && tolerance == 0); turn++ {
		for excluded := local.Immobile(distance); len(steps) < count; {
			direction := g.models.LeastCertainDirection(k, g.region.RandomDirection(), excluded)
			if direction == nil || g.models.SlopeStdDev(k, direction) <= tolerance {
				break
			}
			independent := excluded.Add(direction, half)
			if !independent {
				break
			}
			for _, sign := range []float64{1, -1} {
				if step := local.Project(dense.Along(around, sign*distance, direction)); apart(step, append(steps, around), distinctFillers*distance) {
					steps = append(steps, step)
					break
				}
			}
		}
	}
	return steps
}
