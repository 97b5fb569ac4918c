package hidden

import (
	"math"
	"math/rand/v2"
	"slices"

	"fdfs/core/internal/device"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/fence"
	"fdfs/core/internal/model/subproblem"
	"fdfs/core/internal/space"
)

// Edge follows the trial points that had no value. One failure may be chance; repeated ones suggest
// a region, which is then fenced off. The zero value has seen none.
type Edge struct {
	// failures counts the failed trials in a row, and passes those that did not fail.
	failures, passes int
	suspected        bool
	fence            *fence.Fence
	binding          bool
	// good and bad are the steps that the fence separates.
	good, bad dense.Matrix
}

// Neighbour is a point at a step from the centre. It may be neither barred nor good.
type Neighbour struct {
	Step         []float64
	Barred, Good bool
}

// Failures counts the failed trials in a row.
func (e *Edge) Failures() int { return e.failures }

// Suspected reports whether a fence should be placed.
func (e *Edge) Suspected() bool { return e.suspected }

// Fenced reports whether there is a fence.
func (e *Edge) Fenced() bool { return e.fence != nil }

// Binding reports whether the fence held back the last solve.
func (e *Edge) Binding() bool { return e.binding }

// Suspect takes outside evidence of a barred region.
func (e *Edge) Suspect() { e.suspected = true }

// ResetFailures ends the row of failures.
func (e *Edge) ResetFailures() { e.failures = 0 }

// AfterFailure takes a trial point that is barred, or else lies beyond a wall.
func (e *Edge) AfterFailure(barred bool) {
	e.failures, e.passes = e.failures+1, 0
	e.suspected = e.suspected || e.failures >= suspiciousFailures && barred && device.Fence.On()
}

// AfterBatch takes the number of barred points among so many that came back together.
func (e *Edge) AfterBatch(barred, count int) {
	e.suspected = e.suspected || barred >= suspiciousFailures && 2*barred > count && device.Fence.On()
}

// AfterValue drops the suspicion once failures have ceased: trials on a true fence keep failing.
func (e *Edge) AfterValue() {
	e.failures, e.passes = 0, e.passes+1
	e.suspected = e.suspected && e.passes < reassuringPasses
}

// Place separates as many of the neighbours, given nearest first, as a fence in n variables can.
func (e *Edge) Place(neighbours []Neighbour, n int, random *rand.Rand) {
	e.fence, e.binding = nil, false
	fewest := min(n+fenceSurplus, len(neighbours))
	for count := min(len(neighbours), fencePoints*(n+1)); e.suspected && count >= fewest; count = int(fenceRetreat * float64(count)) {
		var good, bad dense.Matrix
		for _, near := range neighbours[:count] {
			if near.Barred {
				bad = append(bad, near.Step)
			} else if near.Good {
				good = append(good, near.Step)
			}
		}
		if len(bad) < 2 {
			return
		}
		found, separates := fence.Between(good, bad, random)
		if separates {
			e.fence, e.good, e.bad = found, good, bad
			return
		}
	}
}

// Redrawn is the edge with another of the fences that separate the same points. Trials on several
// such fences each halve the doubt in a direction of their own.
func (e *Edge) Redrawn(random *rand.Rand) *Edge {
	other := *e
	if e.fence != nil {
		if found, separates := fence.Between(e.good, e.bad, random); separates {
			other.fence = found
		}
	}
	return &other
}

// Solve solves a subproblem inside the fence, if there is one. It keeps a distance that falls with
// the radius: a centre on the very edge could only creep along it.
func (e *Edge) Solve(problem subproblem.Problem) subproblem.Solution {
	if e.fence == nil {
		return subproblem.Solve(problem)
	}
	m := len(problem.Limits)
	margin := problem.Radius * min(greatestMargin, marginPerRadius*problem.Radius) * float64(1+e.failures)
	problem.Functions, problem.Slopes = e.fence.Append(problem.Functions), append(slices.Clip(problem.Slopes), 1)
	problem.Limits = append(slices.Clip(problem.Limits), space.Limits{Lower: math.Inf(-1), Upper: e.fence.Offset - margin})
	solution := subproblem.Solve(problem)
	e.binding = solution.Multipliers[m] != 0
	solution.Values, solution.Multipliers = solution.Values[:m+1], solution.Multipliers[:m]
	return solution
}
