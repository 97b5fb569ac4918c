// Package secant models smooth outputs of many variables from their gradients at a few points, and from
// single values in between.
//
// An output that depends on few variables is narrow, and has a small Hessian of its own. The others are
// wide, and share that of their Lagrangian, which the model of output 0 carries. Output 0 is always wide.
package secant

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

const (
	// A narrow output has at most so many variables, and at most one in narrowPart of all.
	mostNarrow, narrowPart = 24, 3
	// The samples are bounded in number, and in the entries of their gradients.
	mostSamples, mostEntries = 40, 10_000_000
)

// Point is a place with the value of every output.
type Point struct{ X, Values []float64 }

// Model describes each output's change.
type Model struct {
	// elements has one for each narrow output, and nil for each wide one.
	elements []*element
	// samples are the wide outputs' gradients. The last is their anchor.
	samples      []sample
	wide, narrow layer
	// hessian is the lower triangle of the wide outputs' Lagrangian, or nil.
	hessian dense.Matrix
	groups  [][]int
	// curvatures holds for each variable the outputs' second derivatives along it, if they were measured.
	curvatures dense.Matrix
	// centre is where the models are to be most exact.
	centre []float64
}

// sample has a gradient for each output that was wide there.
type sample struct {
	Point
	gradients dense.Matrix
	// guessed marks the variables whose slopes were not measured.
	guessed []bool
}

// layer is a set of outputs whose gradients were taken at one anchor, with the values seen since.
type layer struct {
	outputs    []int
	anchor     Point
	points     []Point
	correction correction
}

// Sampled reports whether there are any gradients.
func (m *Model) Sampled() bool { return m.samples != nil }

// Wide counts the wide outputs.
func (m *Model) Wide() int { return len(m.wide.outputs) }

// Anchor is the point of the wide outputs' gradients.
func (m *Model) Anchor() []float64 { return m.wide.anchor.X }

// NarrowAnchor is that of the narrow ones.
func (m *Model) NarrowAnchor() []float64 { return m.narrow.anchor.X }

// Sample takes the gradients of all outputs at a point, and keeps them. For the variables marked as guessed it
// fills in its own slopes.
func (m *Model) Sample(p Point, gradients dense.Matrix, guessed []bool) {
	if !m.Sampled() {
		m.elements, m.curvatures = make([]*element, len(gradients)), make(dense.Matrix, len(p.X))
		for k := 1; k < len(gradients); k++ {
			m.elements[k] = &element{}
		}
	} else if slices.Contains(guessed, true) {
		for k, gradient := range m.Gradients(p.X, len(gradients)) {
			for i, guess := range guessed {
				if guess && (m.elements[k] == nil || slices.Contains(m.elements[k].variables, i)) {
					gradients[k][i] = gradient[i]
				}
			}
		}
	}
	s, move := sample{p, make(dense.Matrix, len(gradients)), guessed}, m.narrow.moveTo(p.X)
	m.wide, m.narrow = layer{anchor: p}, layer{anchor: p}
	for k, e := range m.elements {
		if e != nil && e.cover(gradients[k], min(mostNarrow, len(p.X)/narrowPart)) {
			e.update(move, e.gather(gradients[k]))
			m.narrow.outputs = append(m.narrow.outputs, k)
		} else {
			m.elements[k], s.gradients[k], m.wide.outputs = nil, gradients[k], append(m.wide.outputs, k)
		}
	}
	kept := min(mostSamples, 1+mostEntries/(len(m.wide.outputs)*len(p.X)), len(m.samples))
	m.samples = append(slices.Clone(m.samples[len(m.samples)-kept:]), s)
	m.groups = m.group(len(p.X))
}

// moveTo is nil before there is an anchor.
func (l *layer) moveTo(x []float64) []float64 {
	if l.anchor.X == nil {
		return nil
	}
	return dense.Along(x, -1, l.anchor.X)
}

// Observe makes the models pass through a point, and most closely through those near the centre.
func (m *Model) Observe(p Point, centre []float64) {
	m.centre = centre
	for _, l := range []*layer{&m.wide, &m.narrow} {
		known := func(q Point) bool { return slices.Equal(q.X, p.X) }
		if !known(l.anchor) && !slices.ContainsFunc(l.points, known) {
			l.points = append(l.points[max(len(l.points)+1-mostCorrections, 0):], p)
		}
	}
	m.correct()
}

// SetHessian replaces that of the wide outputs' Lagrangian. It must be positive definite, or nil.
func (m *Model) SetHessian(hessian dense.Matrix) {
	m.hessian = hessian
	m.correct()
}

func (m *Model) correct() {
	if m.centre == nil {
		return
	}
	m.wide.correction = newCorrection(m.misses(&m.wide), m.wide.moveTo(m.centre), m.hessian)
	m.narrow.correction = newCorrection(m.misses(&m.narrow), m.narrow.moveTo(m.centre), nil)
}

func (m *Model) misses(l *layer) (misses []miss) {
	for _, p := range l.points {
		misses = append(misses, m.missAt(l, p))
	}
	return misses
}

func (m *Model) missAt(l *layer, p Point) miss {
	move := l.moveTo(p.X)
	errors := m.uncorrected(l, move)
	for j, k := range l.outputs {
		errors[j] = p.Values[k] - l.anchor.Values[k] - errors[j]
	}
	return miss{move, errors}
}

// uncorrected is the change of a layer's outputs over a move from its anchor, by the gradients and Hessians alone.
func (m *Model) uncorrected(l *layer, move []float64) []float64 {
	changes := make([]float64, len(l.outputs))
	for j, k := range l.outputs {
		if e := m.elements[k]; e != nil {
			changes[j] = e.change(move)
		} else {
			changes[j] = floats.Dot(m.last().gradients[k], move)
		}
		if k == 0 && m.hessian != nil {
			changes[j] += floats.Dot(m.hessian.Times(move), move) / 2
		}
	}
	return changes
}

func (m *Model) last() sample { return m.samples[len(m.samples)-1] }

// WideError is by how much the gradients and the Hessian miss the weighted sum of the wide outputs at a point.
func (m *Model) WideError(p Point, weights []float64) (sum float64) {
	for j, e := range m.missAt(&m.wide, p).errors {
		sum += weights[m.wide.outputs[j]] * e
	}
	return sum
}

// WideCurvature is what the gradients alone leave of that sum.
func (m *Model) WideCurvature(p Point, weights []float64) float64 {
	rise := m.WideError(p, weights)
	if move := m.wide.moveTo(p.X); m.hessian != nil {
		rise += floats.Dot(m.hessian.Times(move), move) / 2
	}
	return rise
}

// NarrowError is that of the narrow outputs with any weight at a point, as a share of what their slopes give on
// the way there.
func (m *Model) NarrowError(p Point, matters func(output int) bool) float64 {
	at, missed, way := m.missAt(&m.narrow, p), 0.0, 0.0
	for j, k := range m.narrow.outputs {
		if e := m.elements[k]; matters(k) {
			missed, way = math.Hypot(missed, at.errors[j]), math.Hypot(way, dense.Norm(e.gradient)*dense.Norm(e.gather(at.move)))
		}
	}
	return missed / way
}

// SeenSlope is the greater of a wide output's slopes at the anchor and on the way from there to p. Unlike the
// models' own, it owes nothing to points that lie elsewhere. It is infinite for a narrow output.
func (m *Model) SeenSlope(output int, p Point) float64 {
	if m.elements[output] != nil {
		return math.Inf(1)
	}
	slope, anchor := dense.Norm(m.last().gradients[output]), m.wide.anchor
	if distance := floats.Distance(p.X, anchor.X, 2); distance > 0 {
		slope = max(slope, math.Abs(p.Values[output]-anchor.Values[output])/distance)
	}
	return slope
}

// WideSum is the weighted sum of the wide outputs among the values.
func (m *Model) WideSum(values, weights []float64) (sum float64) {
	for _, k := range m.wide.outputs {
		sum += weights[k] * values[k]
	}
	return sum
}

// Changes returns each output at x, less its value at its anchor.
func (m *Model) Changes(x []float64) []float64 {
	changes := make([]float64, len(m.elements))
	for _, l := range []*layer{&m.wide, &m.narrow} {
		move := l.moveTo(x)
		own := m.uncorrected(l, move)
		l.correction.addValues(move, own)
		for j, k := range l.outputs {
			changes[k] = own[j]
		}
	}
	return changes
}

// Gradients returns those of the first outputs at x.
func (m *Model) Gradients(x []float64, count int) dense.Matrix {
	gradients := dense.New(count, len(x))
	m.eachGradient(x, 0, count, func(k int) []float64 { return gradients[k] }, func(int, []float64) {})
	return gradients
}

// eachGradient adds the gradient of each output in a range to the vector that into gives, and then calls done.
func (m *Model) eachGradient(x []float64, from, to int, into func(k int) []float64, done func(k int, gradient []float64)) {
	for _, l := range []*layer{&m.wide, &m.narrow} {
		move := l.moveTo(x)
		slopes := l.correction.derivatives(move, 1)
		for j, k := range l.outputs {
			if k < from || k >= to {
				continue
			}
			gradient := into(k)
			if e := m.elements[k]; e != nil {
				e.addGradient(move, gradient)
			} else {
				floats.Add(gradient, m.last().gradients[k])
			}
			if k == 0 && m.hessian != nil {
				floats.Add(gradient, m.hessian.Times(move))
			}
			l.correction.addGradient(j, slopes, gradient)
			done(k, gradient)
		}
	}
}

// AddHessian adds the weighted sum of the outputs' Hessians at x to a lower triangle.
func (m *Model) AddHessian(x, weights []float64, sum dense.Matrix) {
	for i, row := range m.hessian {
		floats.AddScaled(sum[i], weights[0], row)
	}
	for k, e := range m.elements {
		if e != nil && weights[k] != 0 {
			e.addHessian(weights[k], sum)
		}
	}
	for _, l := range []*layer{&m.wide, &m.narrow} {
		own := make([]float64, len(l.outputs))
		for j, k := range l.outputs {
			own[j] = weights[k]
		}
		l.correction.addHessian(l.moveTo(x), own, sum)
	}
}
