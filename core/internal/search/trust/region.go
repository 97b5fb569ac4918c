// Package trust is the trust region that the searches share: its centre, its radius, the points
// around it, and the merit by which a step is judged. It knows no model.
//
// Steps are measured in the current units.
package trust

import (
	"math"
	"math/rand/v2"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/subproblem"
	"fdfs/core/internal/probe/noise"
	"fdfs/core/internal/search/hidden"
	"fdfs/core/internal/space"
)

// Setting is what a search takes from its local solve.
type Setting struct {
	Scope                      *eval.Scope
	Units                      *space.Units
	Noise                      *noise.Levels
	Random                     *rand.Rand
	InitialRadius, FinalRadius float64
}

// Region has a centre of its own, which may be slightly infeasible.
type Region struct {
	Setting
	Radius Radius
	Merit  Merit
	Pool   Pool
	Hidden *hidden.Constraints

	centre *eval.Point
	// trail holds the last centres before it.
	trail    []*eval.Point
	local    *space.Local
	revision int
	// gradientNorms are those of the last models, at their centre.
	gradientNorms []float64
	tangentSlope  float64
	progress      progress
	restoration   restoration
	rejoined      *eval.Point // the filter point at which the search last restarted
}

// New returns a region that has no centre yet.
func New(setting Setting) *Region {
	return &Region{
		Setting: setting, Radius: Radius{setting.InitialRadius, setting.InitialRadius, setting.FinalRadius, setting.Scope.Variables(), setting.Noise},
		Hidden: hidden.NewConstraints(setting.Scope), gradientNorms: make([]float64, setting.Scope.Functions()),
	}
}

// Centre is the point to improve on, or nil before the start.
func (r *Region) Centre() *eval.Point { return r.centre }

// Local views the bounds and the linear constraints from the centre.
func (r *Region) Local() *space.Local { return r.local }

// Revision changes whenever a model of the region goes out of date.
func (r *Region) Revision() int { return r.revision }

// GradientNorm is that of function k in the last models.
func (r *Region) GradientNorm(k int) float64 { return r.gradientNorms[k] }

// TangentSlope is the norm of f's gradient without the part that bounds and linear constraints block.
func (r *Region) TangentSlope() float64 { return r.tangentSlope }

// Variation is the usual change of function k over a fair step from the centre.
func (r *Region) Variation(k int) float64 {
	return noise.Variation(r.Scope.History(), r.centre, r.local.OnAxes(), k)
}

// MoveTo makes p the centre.
func (r *Region) MoveTo(p *eval.Point) {
	if p != r.centre {
		if r.centre != nil {
			r.trail = append(r.trail[max(len(r.trail)+1-trailLength, 0):], r.centre)
		}
		r.centre = p
		r.Pool.cover(p, r.Scope.History())
		r.locate()
	}
}

func (r *Region) locate() {
	r.local = r.Units.At(r.centre.X)
	r.revision++
}

// Absorb takes the new points into the pool, and leaves the centre where it is.
func (r *Region) Absorb() {
	for _, p := range r.Scope.History()[r.Pool.seen:] {
		r.Pool.points = append(r.Pool.points, p)
		r.Hidden.LearnWalls(p, r.centre)
		r.revision++
	}
	r.Pool.seen = len(r.Scope.History())
}

// DropCluster leaves the points within a distance of the centre out of the pool, so that the models
// see the function at a larger scale.
func (r *Region) DropCluster(distance float64) {
	r.Absorb()
	r.Pool.points = slices.DeleteFunc(r.Pool.points, func(p *eval.Point) bool {
		return p != r.centre && r.local.Distance(p.X) < distance
	})
	r.locate()
}

// Follow is Absorb, but first moves the centre to any new point that is clearly better. The last
// trial point has been judged already.
func (r *Region) Follow() {
	for _, p := range r.Scope.History()[r.Pool.seen:] {
		if p != r.progress.lastTrial && r.Merit.penalty > 0 && r.Gain(p) > r.Merit.gain(r.centre)+Significance*r.MeritNoise() {
			r.MoveTo(p)
		}
	}
	r.Absorb()
}

// CentreMerit takes what new models say of the centre: each function's value, the norm of its
// gradient, the slope against which its changes are measured, and the gradient of f.
func (r *Region) CentreMerit(values, gradientNorms, slopes, gradient []float64) {
	r.tangentSlope = r.local.OnAxes().UnblockedNorm(r.local.OnAxes().PerStep(r.local.PerX(gradient)), SamePlace*r.FinalRadius)
	copy(r.gradientNorms, gradientNorms)
	r.Merit.centreOn(r.Scope.Problem, r.centre, values, slopes, space.Clearance*r.FinalRadius)
}

// Rescale adapts the metric, as [space.Units.Adapt] does. The radius was earned along the last step,
// and reaches as far that way as before.
func (r *Region) Rescale(factors []float64, stretch dense.Matrix, lastStep []float64) {
	if factors != nil || stretch != nil {
		r.Units.Adapt(r.centre.X, factors, stretch)
		if length := dense.Norm(lastStep); length > 0 {
			r.Radius.MetricChanged(dense.Norm(r.Units.At(r.centre.X).StepFor(r.local.Move(lastStep))) / length)
		}
	}
	// A factor moved between all units and the radius changes no step. It keeps the meaning of the
	// priors and of the final radius, however far x travels.
	shift := max(r.Units.Shortfall(r.centre.X), r.Radius.Value()/max(space.UnitRange, r.InitialRadius))
	r.Units.Scale(shift)
	r.Radius.unitsScaled(shift)
	r.locate()
}

// RelaxUnits undoes what models taught the metric, after they took a kink for curvature.
func (r *Region) RelaxUnits() {
	r.Units.Relax(r.centre.X)
	r.locate()
}

// Subproblem is that of the given models within a radius.
func (r *Region) Subproblem(models subproblem.Functions, radius float64) subproblem.Problem {
	return subproblem.Problem{
		Functions: models, Variables: r.Scope.Variables(), Radius: radius, Check: r.Scope.Check,
		Slopes: r.Merit.slopes, Limits: r.Merit.limits, Linear: r.local.Within(radius),
	}
}

// Evaluate evaluates steps from the centre, and reports whether any led to a new point.
func (r *Region) Evaluate(steps ...[]float64) (points []*eval.Point, fresh bool) {
	xs := make([][]float64, len(steps))
	for i, step := range steps {
		xs[i] = r.local.Point(step)
	}
	fresh = slices.ContainsFunc(xs, r.Scope.IsNew)
	return r.Scope.Evaluate(xs...), fresh
}

// RandomDirection favours none.
func (r *Region) RandomDirection() []float64 { return dense.Gaussian(r.Random, r.Scope.Variables()) }

// RandomStep is admissible, and at most of the given length.
func (r *Region) RandomStep(length float64) []float64 {
	return r.local.Along(r.RandomDirection(), length)
}

// Value is function k at p, or NaN if it failed.
func (r *Region) Value(p *eval.Point, k int) float64 { return r.Hidden.Value(p, k, r.centre) }

// Complete reports whether p has every value that the centre has.
func (r *Region) Complete(p *eval.Point) bool { return r.Hidden.Complete(p, r.centre) }

// Barred reports whether p lies where no step should go, for a reason that no model describes.
func (r *Region) Barred(p *eval.Point) bool { return r.Hidden.Barred(p, r.centre) }

// Gain is the decrease in merit from the centre to p, or NaN if p cannot be a centre.
func (r *Region) Gain(p *eval.Point) float64 {
	if !r.Scope.Admits(p) || !r.Complete(p) || r.Barred(p) {
		return math.NaN()
	}
	return r.Merit.gain(p)
}
