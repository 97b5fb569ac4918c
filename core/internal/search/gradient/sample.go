package gradient

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/probe/differences"
	"fdfs/core/internal/space"
)

func (m *models) differenceLength() float64 {
	return differences.Length(0, m.region.Noise.Distance())
}

// sample takes the gradients of all outputs at the centre, and reports whether it could.
func (m *models) sample() bool {
	r := m.region
	p := r.Centre()
	if !dense.Finite(m.outputs(p)) {
		return false
	}
	if !m.Sampled() {
		m.origin, m.unit, p = p.X, r.Local().Unit, m.firstAnchor()
	}
	guessed, part := m.spared(p)
	unit := r.Units.ForDifferences(p.X)
	gradients := differences.Gradients(part.At(p.X, unit), m.differenceLength(), m.outputs(p), func(xs ...[]float64) (values [][]float64) {
		for _, q := range r.Scope.Evaluate(xs...) {
			values = append(values, m.outputs(q))
		}
		return values
	})
	floats.DivTo(unit, m.unit, unit)
	for _, gradient := range gradients {
		floats.Mul(gradient, unit)
		if len(part.Rows) > 0 {
			dropRounding(gradient)
		}
	}
	var curvatures dense.Matrix
	if part.Grid != nil {
		curvatures = m.centreOnGrid(p, part, gradients)
	}
	m.Sample(m.point(p), gradients, guessed)
	for i, along := range curvatures {
		if along != nil {
			m.MeasureAlong(i, along)
		}
	}
	if m.anchor == nil {
		m.measureNarrow(p)
	}
	m.anchor, m.guessed, m.strayed = p, guessed, false
	m.learnCurvature()
	return true
}

// learnCurvature takes the first Hessian for the present multipliers.
func (m *models) learnCurvature() {
	m.pairs, m.diagonal, m.tried = m.Pairs(m.weights()), m.Diagonal(m.weights()), 0
	if m.pattern == nil && m.pairs != nil && !m.squares {
		m.pattern = m.probePattern()
	}
	m.takeOtherHessian()
}

// measureRounding lengthens the differences for the noise that is known, and for the rounding that the digits of a few
// values show. Each function's slope along a random direction stands in for its curvature along a variable.
func (m *models) measureRounding() {
	r, steps := m.region, make(dense.Matrix, roundingPoints)
	for j := range steps {
		steps[j] = r.RandomStep(roundingLength)
	}
	points, _ := r.Evaluate(steps...)
	var distances []float64
	for k := range r.Scope.Functions() {
		slope := 0.0
		for _, p := range points {
			if change := math.Abs(r.Value(p, k) - r.Centre().Value(k)); change > 0 {
				slope = max(slope, change/roundingLength)
			}
		}
		r.Noise.SetQuantum(k, r.Scope.Classifier.Quantum(r.Centre(), k))
		if level := r.Noise.Of(k); level > 0 && slope > 0 {
			distances = append(distances, min(noiseMargin*level/slope, greatestNoiseDistance))
		}
	}
	if distances != nil {
		first := distances[0]
		r.Noise.SetDistance(max(r.Noise.Distance(), first, dense.Median(distances)))
		r.Noise.SetFloor(m.differenceLength())
	}
}

// dropRounding clears the slopes that differences along linear constraints leave where there are none.
func dropRounding(gradient []float64) {
	least := tiedRounding * dense.Norm(gradient)
	for i, slope := range gradient {
		if math.Abs(slope) < least {
			gradient[i] = 0
		}
	}
}

// firstAnchor lies a little off the start, where slopes often vanish by symmetry and would hide an output's variables.
// A late start may be a solution, which only a gradient right there can show.
func (m *models) firstAnchor() *eval.Point {
	r := m.region
	if len(m.outputs(r.Centre())) == 1 || len(r.Scope.History()) > lateStart*len(r.Centre().X) {
		return r.Centre()
	}
	points, _ := r.Evaluate(inside(r.Local(), dense.Scaled(firstOffset, r.RandomDirection()), curvatureLength))
	if !dense.Finite(m.outputs(points[0])) {
		return r.Centre()
	}
	return points[0]
}

// spared marks the variables whose slopes are left to the models, and returns the region in which they are held. Those
// are the ones for which the budget has no room.
func (m *models) spared(p *eval.Point) ([]bool, *space.Region) {
	r, region := m.region, m.region.Scope.Region
	guessed, part := make([]bool, len(p.X)), region.Narrowed(region.Lower, region.Upper)
	if len(region.Rows) > 0 || r.Scope.Remaining() > 2*len(p.X)+endgame {
		return guessed, region
	}
	part.Grid = region.Grid
	room := max(r.Scope.Remaining()-min(endgame, r.Scope.Remaining()/2), 1) // asking for one ends a spent run
	for _, i := range r.Random.Perm(len(p.X)) {
		x := p.X[i]
		switch {
		case region.Width(i) == 0:
		case room <= 0:
			guessed[i], part.Lower[i], part.Upper[i] = true, x, x
		case region.OnGrid(i):
			room -= 2
		default:
			room--
		}
	}
	return guessed, part
}
