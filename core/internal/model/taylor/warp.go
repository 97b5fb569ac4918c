package taylor

import (
	"math"
	"slices"

	"fdfs/core/internal/linalg/dense"
)

// warp is the logarithmic scale u = w log(1 + y/w) on a function's change y, for the functions that
// grow like an exponential or a high power: a quadratic through their far values is wild nearby.
// The zero warp is the identity.
type warp float64

// Scale names the choice of a warp: Plain, or one of the values after it.
type Scale int

// The scales that have a name.
const (
	AnyScale Scale = iota
	Plain
)

// warpToll is what a warp must gain, in twice the log-likelihood, to be believed.
const warpToll = 4

// A warp's size is one of these multiples of the body of the changes: a strong one, and a mild one.
var warpRooms = []float64{1.2, 4}

// leastBody is the share of the tail below which the body would be lost in its rounding.
const leastBody = 1e-6

// warpsFor lists the warps worth trying on skewed changes. Each can still reach the change needed.
func warpsFor(changes []float64, needed float64) (warps []warp) {
	sign, tail, other := 1.0, slices.Max(changes), -slices.Min(changes)
	if other > tail {
		sign, tail, other = -1, other, tail
	}
	sizes := make([]float64, len(changes))
	for j, change := range changes {
		sizes[j] = math.Abs(change)
	}
	body := max(other, -sign*needed, dense.Median(sizes), leastBody*tail)
	for _, room := range warpRooms {
		if tail > 2*room*body {
			warps = append(warps, warp(sign*room*body))
		}
	}
	return warps
}

// apply returns the warped changes, and what the warp adds to minus twice the log-likelihood.
func (w warp) apply(changes []float64) (warped []float64, misfit float64) {
	if w == 0 {
		return changes, 0
	}
	warped, misfit = make([]float64, len(changes)), warpToll
	for j, y := range changes {
		logarithm := math.Log1p(y / float64(w))
		warped[j], misfit = float64(w)*logarithm, misfit+2*logarithm
	}
	return warped, misfit
}

// undo returns y for u, with its first and second derivatives.
func (w warp) undo(u float64) (y, slope, second float64) {
	if w == 0 {
		return u, 1, 0
	}
	// Far beyond the data the exponential gives way to its tangent, which cannot overflow.
	const most = 30
	exponent := min(u/float64(w), most)
	slope = math.Exp(exponent)
	return float64(w) * (math.Expm1(exponent) + slope*(u/float64(w)-exponent)), slope, slope / float64(w)
}
