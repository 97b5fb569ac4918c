package taylor

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

// Products and powers of positive quantities are nearly linear in their logarithms. A relative prior
// therefore sees a step s as u = s + sum Move_i (log(1 + t_i) - t_i), where t_i = Change_i . s. Since u
// agrees with s to first order, gradients at the centre mean the same in both.

// relativePenalty is what the less likely scale must gain in misfit, since a few points suit either scale.
const relativePenalty = 2

// Ratio describes a positive variable.
type Ratio struct {
	// Change times a step is the variable's relative change, and Move is the step that doubles it alone.
	Change, Move []float64
	// Least is the least share of its value down to which the logarithm holds. A parabola goes on from there.
	Least float64
	// Expected says that the user has asked for the logarithm.
	Expected bool
}

// Ratios are the variables that a relative prior sees on a logarithmic scale.
type Ratios []Ratio

// Expected reports whether the logarithms are the likelier scale.
func (ratios Ratios) Expected() bool { return len(ratios) > 0 && ratios[0].Expected }

// penalty is what a relative prior must gain in misfit.
func (ratios Ratios) penalty() float64 {
	if ratios.Expected() {
		return -relativePenalty
	}
	return relativePenalty
}

// excess is log(1 + t) - t at a step, with its first and second derivatives in t.
func (r Ratio) excess(step []float64) (value, slope, second float64) {
	t := floats.Dot(r.Change, step)
	held := max(t, r.Least-1)
	beyond := t - held
	slope, second = -held/(1+held), -1/((1+held)*(1+held))
	return math.Log1p(held) - held + beyond*(slope+beyond*second/2), slope + beyond*second, second
}

// apply returns u.
func (ratios Ratios) apply(step []float64) []float64 {
	if len(ratios) == 0 {
		return step
	}
	u := slices.Clone(step)
	for _, r := range ratios {
		value, _, _ := r.excess(step)
		floats.AddScaled(u, value, r.Move)
	}
	return u
}

// pullBack turns gradients in u into those in the step.
func (ratios Ratios) pullBack(step []float64, gradients ...[]float64) {
	slopes, factors := make([]float64, len(ratios)), make([]float64, len(ratios))
	for i, r := range ratios {
		_, slopes[i], _ = r.excess(step)
	}
	for _, gradient := range gradients {
		for i, r := range ratios {
			factors[i] = slopes[i] * floats.Dot(r.Move, gradient)
		}
		for i, r := range ratios {
			floats.AddScaled(gradient, factors[i], r.Change)
		}
	}
}

// addHessian adds to a lower triangle the Hessian in the step, given the gradient and the lower triangle in u.
func (ratios Ratios) addHessian(step, gradient []float64, inU, sum dense.Matrix) {
	n := len(step)
	full := dense.New(n, n)
	for i, row := range inU {
		for j, entry := range row[:i+1] {
			full[i][j], full[j][i] = entry, entry
		}
	}
	ratios.pullBack(step, full...)
	for i := range full {
		for j := range i {
			full[i][j], full[j][i] = full[j][i], full[i][j]
		}
	}
	ratios.pullBack(step, full...)
	for i, row := range full {
		floats.Add(sum[i][:i+1], row[:i+1])
	}
	for _, r := range ratios {
		_, _, second := r.excess(step)
		sum[:n].AddOuter(second*floats.Dot(r.Move, gradient), r.Change)
	}
}
