// Package line tells what a function does near a point, by a few values on a line through it. A smooth
// function's errors fall with the square of the step, those of a kink with the step, and those of noise
// not at all; a step is one change that outweighs the rest.
//
// Four points across a failed step show whether a cubic explains it. If not, a far shorter line is examined. Noise is
// believed only if it shows again on a line 1000 times shorter still, since the first may have crossed a narrow peak.
//
// Others may suspect noise or a jump. Only this package decides.
package line

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/probe/noise"
	"fdfs/core/internal/space"
)

// Probe samples lines from a centre.
type Probe struct {
	Scope  *eval.Scope
	Centre *eval.Point
	// Local views the region from the centre, and gives lengths their meaning.
	Local  *space.Local
	Random *rand.Rand
	// Value is optional, and hides values besides those that the scope's classifier does.
	Value func(p *eval.Point, k int) float64
}

func (p Probe) change(q *eval.Point, k int) float64 {
	if p.Value != nil {
		return p.Value(q, k) - p.Centre.Value(k)
	}
	return p.Scope.Classifier.Value(q, k) - p.Centre.Value(k)
}

func (p Probe) complete(q *eval.Point) bool {
	for k := range p.Scope.Functions() {
		if math.IsNaN(p.change(q, k)) && !math.IsNaN(p.Centre.Value(k)) {
			return false
		}
	}
	return true
}

func (p Probe) variation(k int) float64 {
	return noise.Variation(p.Scope.History(), p.Centre, p.Local.OnAxes(), k)
}

// Along evaluates multiples of a step, each a little shorter while it fails, and returns each
// function's profile. Positions are lengths.
func (p Probe) Along(step, multiples []float64) []Profile {
	multiples, points := slices.Clone(multiples), make([]*eval.Point, len(multiples))
	for range tries {
		var missing []int
		var xs [][]float64
		for j, q := range points {
			if q != nil && p.complete(q) {
				continue
			}
			if q != nil {
				multiples[j] *= retryShare
			}
			missing, xs = append(missing, j), append(xs, p.Local.Point(dense.Scaled(multiples[j], step)))
		}
		for i, q := range p.Scope.Evaluate(xs...) {
			points[missing[i]] = q
		}
	}
	profiles := make([]Profile, p.Scope.Functions())
	for k := range profiles {
		profile := Profile{[]float64{0}, []float64{0}}
		for j, q := range points {
			if change := p.change(q, k); !math.IsNaN(change) {
				profile = Profile{append(profile.Positions, multiples[j]*dense.Norm(step)), append(profile.Changes, change)}
			}
		}
		profiles[k] = profile
	}
	return profiles
}

// RandomStep is admissible, and at most of the given length.
func (p Probe) RandomStep(length float64) []float64 {
	return p.Local.Along(dense.Gaussian(p.Random, len(p.Centre.X)), length)
}

// hasRoom reports whether the region admits the whole of a step.
func (p Probe) hasRoom(step []float64) bool { return floats.Equal(p.Local.Project(step), step) }
