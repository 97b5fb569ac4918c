package secant

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

const (
	// leastCurvature is the share of the curvature along a move that an update leaves, as in Powell's damping.
	leastCurvature = 0.1
	// leastAlignment is the cosine between a move and the gradient's change below which the pair gives no scale.
	leastAlignment = 1e-4
	// changePerMiss is the Hessian's change over a move, as a multiple of the trapezoid rule's error there. That is
	// 12 on a line, and more where the errors of many variables cancel.
	changePerMiss = 30
)

// pair is a move between two samples, with the change of the Lagrangian's gradient. Both are divided by the
// move's length.
type pair struct {
	s, y []float64
	// guessed marks the entries of y that were not measured.
	guessed []bool
	// drift is the relative change of the Hessian between this move and the anchor.
	drift float64
}

// Pairs are what the samples say of the curvature of a Lagrangian, oldest first.
type Pairs []pair

// Pairs leaves out the moves over which the weighted sum of the wide outputs was linear.
func (m *Model) Pairs(weights []float64) (pairs Pairs) {
	drift := 0.0
	for j := len(m.samples) - 1; j > 0; j-- {
		from, to := m.samples[j-1], m.samples[j]
		p := pair{s: dense.Along(to.X, -1, from.X), y: make([]float64, len(to.X)), guessed: make([]bool, len(to.X))}
		trapezoid, slope := 0.0, 0.0
		for _, k := range m.wide.outputs {
			if before, after := from.gradients[k], to.gradients[k]; weights[k] != 0 && before != nil {
				floats.AddScaled(p.y, weights[k], after)
				floats.AddScaled(p.y, -weights[k], before)
				trapezoid += weights[k] * (to.Values[k] - from.Values[k] - (floats.Dot(before, p.s)+floats.Dot(after, p.s))/2)
				slope += math.Abs(weights[k]) * dense.Norm(after)
			}
		}
		length := dense.Norm(p.s)
		if !(dense.Norm(p.y) > 10*gradientPrecision*slope && length > gradientPrecision) {
			continue
		}
		for i := range p.guessed {
			p.guessed[i] = from.guessed[i] || to.guessed[i]
		}
		change := min(changePerMiss*math.Abs(trapezoid/floats.Dot(p.s, p.y)), 1)
		p.drift, drift = drift+change/2, drift+change
		floats.Scale(1/length, p.s)
		floats.Scale(1/length, p.y)
		pairs = append(pairs, p)
	}
	slices.Reverse(pairs)
	return pairs
}

// Scale is the usual curvature, by the latest pair.
func (pairs Pairs) Scale() float64 { return dense.Norm(pairs[len(pairs)-1].y) }

// Isotropic is the BFGS matrix that begins as a multiple of the identity, if the variables are multiplied by the given units.
func (pairs Pairs) Isotropic(unit []float64) dense.Matrix {
	last, n := pairs[len(pairs)-1], len(unit)
	s, y := dense.Norm(floats.MulTo(make([]float64, n), last.s, unit)), dense.Norm(floats.DivTo(make([]float64, n), last.y, unit))
	scale := y / s
	if cosine := floats.Dot(last.s, last.y) / (s * y); cosine > leastAlignment {
		scale /= max(cosine, leastCurvature)
	}
	b := Identity(n, scale)
	for i, row := range b {
		row[i] *= unit[i] * unit[i]
	}
	return pairs.updated(b)
}

// Identity is the lower triangle of a multiple of it.
func Identity(n int, scale float64) dense.Matrix {
	m := dense.NewLower(n)
	for i, row := range m {
		row[i] = scale
	}
	return m
}

// updated overwrites a positive definite matrix with its damped BFGS update for each pair.
func (pairs Pairs) updated(b dense.Matrix) dense.Matrix {
	for _, p := range pairs {
		bs, y := b.Times(p.s), slices.Clone(p.y)
		for i, guessed := range p.guessed {
			if guessed {
				y[i] = bs[i]
			}
		}
		before, after := floats.Dot(p.s, bs), floats.Dot(p.s, y)
		if !(before > 0) {
			continue
		}
		if after < leastAlignment*dense.Norm(y) {
			share := (1 - leastCurvature) * before / (before - after)
			y = dense.Along(dense.Scaled(share, y), 1-share, bs)
		}
		b.AddOuter(-1/before, bs)
		b.AddOuter(1/floats.Dot(p.s, y), y)
	}
	return b
}
