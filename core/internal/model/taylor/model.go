// Package taylor fits quadratic models to scattered values, as the posterior mean of a Gaussian
// process whose covariance is that of a random Taylor polynomial. No point is ever replaced: far
// ones count less, failed ones are absent, and the posterior says where a new one is needed.
package taylor

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/device"
	"fdfs/core/internal/linalg/dense"
)

const (
	// Misfits within this of each other are tied.
	tie = 1e-3
	// The least certain direction need only be rough. Less than the given share of a vector outside a span is rounding.
	powerIterations, spanRounding = 7, 1e-12
)

// Spare is the number of further steps for which a fit leaves room.
const Spare = 8

// Function holds the data of one function.
type Function struct {
	// Changes are its values at the points less that at the centre; NaN where unknown.
	Changes []float64
	// Priors are the candidates, of which the likeliest is taken.
	Priors   []Prior
	Evidence Evidence
	// Needed is the change that would make a violated constraint hold.
	Needed float64
	// Scale is the one to use, or AnyScale for the likeliest.
	Scale Scale
}

// Set holds a model of each function's change from the centre.
type Set struct {
	arena        *dense.Arena
	n, dimension int
	Space
	// straight leaves the bends out of the values and derivatives.
	straight bool
	fixed    *dense.Basis
	models   []*quadratic
	groups   []*group
	// squares takes the place of the first model, if that is a sum of squares.
	squares *squares
	// The warped models at the step of the last gradients, which the Hessians need again.
	innerStep, innerValues []float64
	inner                  dense.Matrix
}

// group holds the models that share their points, and so their products with a step.
type group struct {
	*geometry
	known     []bool
	functions []int
}

// Space holds what only some priors need to know of the steps.
type Space struct {
	// Lengthwise serves those with a bend, and Ratios the relative ones.
	Lengthwise Lengthwise
	Ratios     Ratios
	// Check is optional, and lets a fit of many functions be halted.
	Check dense.Check
}

// Fit builds the models of n variables from the steps that lead from the centre to the points.
// Fixed spans the directions in which no step can go.
// The models live in the arena, which may be nil.
func Fit(steps dense.Matrix, fixed *dense.Basis, n int, functions []Function, space Space, arena *dense.Arena) *Set {
	s := &Set{arena: arena, n: n, dimension: n - fixed.Len(), Space: space, fixed: fixed}
	s.Refit(steps, functions)
	return s
}

// Refit builds the models anew after steps have been appended to those of the last fit, by updating
// its factorisations. Beyond [Spare] steps since [Fit] it saves nothing.
func (s *Set) Refit(steps dense.Matrix, functions []Function) {
	earlier := s.groups
	s.models, s.groups, s.squares, s.innerStep = nil, nil, nil, nil
	for k, function := range functions {
		s.Check.Now(len(functions))
		known := make([]bool, len(steps))
		for j, change := range function.Changes {
			known[j] = !math.IsNaN(change)
		}
		groupFor := func(prior Prior) *group { return s.groupFor(steps, known, prior.Relative && s.Ratios != nil, earlier) }
		q := s.likeliest(function, groupFor)
		q.finish()
		s.fixed.Split(q.gradient)
		chosen := groupFor(q.Prior)
		s.models, chosen.functions = append(s.models, q), append(chosen.functions, k)
	}
}

func (s *Set) likeliest(function Function, groupFor func(Prior) *group) (best *quadratic) {
	changes := slices.DeleteFunc(slices.Clone(function.Changes), math.IsNaN)
	warps := []warp{0}
	if function.Evidence.Weight == 0 && len(changes) > s.dimension && function.Scale != Plain && device.Warp.On() {
		warps = append(warps, warpsFor(changes, function.Needed)...)
	}
	for scale, w := range warps {
		if function.Scale != AnyScale && scale != min(int(function.Scale-Plain), len(warps)-1) {
			continue
		}
		warped, misfit := w.apply(changes)
		for _, prior := range function.Priors {
			q := groupFor(prior).design(prior).fit(warped, s.dimension, function.Evidence)
			// Ties, which too few points cause, go to the earlier prior.
			q.warp, q.scale, q.misfit = w, Plain+Scale(scale), q.misfit+misfit
			if prior.Bend > 0 {
				q.misfit += bendPenalty
			}
			if prior.Relative {
				q.misfit += s.Ratios.penalty()
			}
			if best == nil || q.misfit < best.misfit-tie {
				best = q
			}
		}
	}
	return best
}

// groupFor finds or begins the group that has the known steps, as they are or relative.
func (s *Set) groupFor(steps dense.Matrix, known []bool, relative bool, earlier []*group) *group {
	for _, g := range s.groups {
		if g.relative() == relative && slices.Equal(g.known, known) {
			return g
		}
	}
	g := &group{geometry: s.geometryFor(steps, known, relative, earlier), known: known}
	s.groups = append(s.groups, g)
	return g
}

// geometryFor takes over the geometry of an earlier group that knew the same steps, or else makes one.
func (s *Set) geometryFor(steps dense.Matrix, known []bool, relative bool, earlier []*group) *geometry {
	used := make(dense.Matrix, 0, len(steps))
	for j, step := range steps {
		if known[j] {
			used = append(used, step)
		}
	}
	for _, old := range earlier {
		if g := old.geometry; g != nil && g.relative() == relative && len(used) <= g.room && slices.Equal(old.known, known[:len(old.known)]) {
			for _, step := range used[len(g.steps):] {
				g.add(g.ratios.apply(step))
			}
			old.geometry = nil
			return g
		}
	}
	var ratios Ratios
	if relative {
		ratios = s.Ratios
	}
	for j, step := range used {
		used[j] = ratios.apply(step)
	}
	g := newGeometry(used, s.n, len(used)+Spare, s.Lengthwise, s.arena)
	g.ratios = ratios
	return g
}

// Straighten says whether to leave out the bends, which hold only among the points.
func (s *Set) Straighten(straight bool) { s.straight, s.innerStep = straight, nil }

func (s *Set) bent(function int) bool { return s.models[function].Bend > 0 && !s.straight }

// Gradient is that of one model at the centre. It must not be changed.
func (s *Set) Gradient(function int) []float64 {
	if function == 0 && s.squares != nil {
		return s.squares.gradient
	}
	return s.models[function].gradient
}

// Offset is the model's value at the centre less the one observed, which noise makes nonzero. The
// models describe the change from there.
func (s *Set) Offset(function int) float64 { return s.models[function].constant }

// Prior is the one that a function's data chose.
func (s *Set) Prior(function int) Prior { return s.models[function].Prior }

// Scale is the one that a function's data chose.
func (s *Set) Scale(function int) Scale { return s.models[function].scale }

// Curvature estimates the size of a function's second derivatives.
func (s *Set) Curvature(function int) float64 { return s.models[function].amplitude }

// Noise estimates the standard deviation of a function's noise.
func (s *Set) Noise(function int) float64 {
	return s.models[function].amplitude * s.models[function].Noise
}

// Error estimates the standard deviation of a model's error at the step.
func (s *Set) Error(function int, step []float64) float64 {
	q := s.models[function]
	return q.amplitude * math.Sqrt(q.variance(step))
}

// SlopeStdDev is the standard deviation of the error of gradient . step, per unit of curvature. Forward
// differences of length r leave about r |step| / 2.
func (s *Set) SlopeStdDev(function int, step []float64) float64 {
	v := slices.Clone(step)
	s.models[function].linear.L.Forward(v)
	return dense.Norm(v)
}

// LeastCertainDirection turns v, by power iteration, towards the unit direction outside the excluded span in
// which a function's slope is least certain. It returns nil if there is none.
func (s *Set) LeastCertainDirection(function int, v []float64, excluded *dense.Basis) []float64 {
	l := s.models[function].linear.L
	for i := range powerIterations {
		if i > 0 {
			l.Forward(v)
			l.Backward(v)
		}
		before := dense.Norm(v)
		_, rest := excluded.Split(v)
		if !(rest > spanRounding*before) {
			return nil
		}
		floats.Scale(1/rest, v)
	}
	return v
}
