package gradient

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/secant"
	"fdfs/core/internal/model/subproblem"
	"fdfs/core/internal/search/trust"
)

// models keeps the secant model of the outputs up to date. Its coordinates are steps from an origin, in fixed units.
type models struct {
	secant.Model
	region       *trust.Region
	origin, unit []float64
	// squares says that the residuals are modelled in the place of f.
	squares bool
	// functions are the models around the centre, and multipliers those of the last step.
	functions   *secant.Functions
	multipliers []float64

	// anchor is where the last gradients were taken, and guessed marks the slopes that were left out there.
	anchor  *eval.Point
	guessed []bool
	// slope is f's, right after those gradients.
	slope    float64
	pairs    secant.Pairs
	diagonal secant.Diagonal
	// strayed says that the narrow outputs have left their models, and groups could not mend that.
	strayed bool
	// pattern holds the interactions, once they are probed.
	pattern secant.Pattern
	// errors are each function's recent ones, over the squares of the steps.
	errors []float64
	// tried counts the Hessians that have had their turn since the last gradients.
	tried int
}

func newModels(region *trust.Region) *models {
	n, residuals := region.Scope.Variables(), region.Scope.Residuals
	return &models{
		region: region, squares: residuals > 0 && residuals*n*n <= mostResidualWork && device.Residuals.On(),
		multipliers: make([]float64, len(region.Scope.Limits)), errors: make([]float64, region.Scope.Functions()),
	}
}

// current reports whether there are gradients, in the units that are in force.
func (m *models) current() bool {
	return m.Sampled() && slices.Equal(m.unit, m.region.Local().Unit)
}

// travelled is the distance of the centre from the last gradients.
func (m *models) travelled() float64 {
	if m.anchor == nil {
		return 0
	}
	return m.region.Local().Distance(m.anchor.X)
}

// fresh reports whether every slope was measured beside the centre.
func (m *models) fresh() bool {
	return m.travelled() < max(samePlace*m.region.FinalRadius, m.region.Noise.Floor()) && !slices.Contains(m.guessed, true)
}

// outputs are f, the constraints and any residuals, which then take all of f.
func (m *models) outputs(p *eval.Point) []float64 {
	values := make([]float64, m.region.Scope.Functions())
	for k := range values {
		values[k] = m.region.Value(p, k)
	}
	switch {
	case m.squares && math.IsNaN(values[0]):
		return append(values, slices.Repeat(values[:1], m.region.Scope.Residuals)...)
	case m.squares:
		values[0] = 0
		return append(values, p.R...)
	}
	return values
}

func (m *models) point(p *eval.Point) secant.Point {
	x := dense.Along(p.X, -1, m.origin)
	floats.Div(x, m.unit)
	return secant.Point{X: x, Values: m.outputs(p)}
}

// takeMultipliers bounds those of limits that the step cannot meet. They would swell the Hessian, and that the next ones.
func (m *models) takeMultipliers(solution subproblem.Solution) {
	pull := 0.0
	for i, multiplier := range solution.Multipliers {
		pull = math.Hypot(pull, multiplier*m.region.Merit.Slope(i+1))
	}
	m.multipliers = solution.Multipliers
	if most := mostUnmetPull * m.slope; !solution.Feasible && pull > most {
		m.multipliers = dense.Scaled(most/pull, m.multipliers)
	}
}

// weights are those of the outputs in the Lagrangian.
func (m *models) weights() []float64 {
	weights := append([]float64{1}, m.multipliers...)
	if m.squares {
		weights = append(weights, dense.Scaled(2, m.region.Centre().R)...)
	}
	return weights
}

// centre places the functions and the merit at the region's centre.
func (m *models) centre() {
	r := m.region
	m.functions = m.Around(m.point(r.Centre()), r.Scope.Functions())
	gradients := m.functions.Gradients(make([]float64, len(m.unit)))
	norms := make([]float64, len(gradients))
	for k, gradient := range gradients {
		norms[k] = dense.Norm(gradient)
	}
	// One wild point makes a constraint's model steep, and any violation would then seem a short way from being mended.
	slopes, p := slices.Clone(norms), m.point(r.Centre())
	for k := 1; k < len(slopes); k++ {
		if seen := m.SeenSlope(k, p); seen > 0 {
			slopes[k] = min(slopes[k], mostSteepening*seen)
		}
	}
	r.CentreMerit(r.Centre().Values(), norms, slopes, gradients[0])
}

// staleness is by how much the last gradients miss the Lagrangian at the centre, beyond rounding.
func (m *models) staleness() float64 {
	if m.strayed {
		return math.Inf(1)
	}
	p, weights := m.point(m.region.Centre()), m.weights()
	miss := math.Abs(m.WideError(p, weights))
	if m.pairs == nil && m.tried > 0 {
		miss = math.Abs(m.WideCurvature(p, weights))
	}
	if miss < linearShare*m.region.GradientNorm(0)*m.travelled() {
		return 0
	}
	return miss
}

// mostGain is all of a sum of squares, once the constraints are met. No other f has a known floor.
func (m *models) mostGain() float64 {
	if r := m.region; r.Scope.Residuals > 0 && r.Scope.Feasible(r.Centre()) {
		return r.Centre().F
	}
	return math.Inf(1)
}

// noteErrors compares a trial with its point.
func (m *models) noteErrors(t trust.Trial, p *eval.Point) {
	for k, change := range m.region.Merit.Changes(p) {
		if miss := math.Abs(change - t.Values[k]); !math.IsNaN(miss) {
			m.errors[k] = miss / floats.Dot(t.Step, t.Step)
		}
	}
}

// errorOver is what those errors suggest for function k at a step.
func (m *models) errorOver(k int, step []float64) float64 {
	return m.errors[k] * floats.Dot(step, step) / 2
}

// blame is the part of the error on the way from the centre to p that new gradients would mend.
func (m *models) blame(p *eval.Point) float64 {
	if m.strayed {
		return math.Inf(1)
	}
	weights := m.weights()
	return math.Abs(m.WideError(m.point(p), weights) - m.WideError(m.point(m.region.Centre()), weights))
}

// observe takes a trial point. If that has become the centre, and the narrow outputs have strayed from their
// models, it takes their gradients there.
func (m *models) observe(p *eval.Point) {
	r, point := m.region, m.point(p)
	if math.IsNaN(point.Values[0]) && !m.squares { // beyond a wall, the constraints still have something to teach
		point.Values[0] = r.Centre().F + m.functions.Values(r.Local().Step(p.X))[0]
	}
	if !dense.Finite(point.Values) {
		return
	}
	m.Observe(point, m.point(r.Centre()).X)
	if m.pairs == nil && !m.squares {
		m.guessHessian(point)
	}
	matters := func(k int) bool { return k >= r.Scope.Functions() || r.Merit.Near(k, m.travelled()) }
	tolerance := narrowTolerance
	if settled := floats.Distance(point.X, m.functions.Centre(), 2) < settledShare*floats.Distance(point.X, m.NarrowAnchor(), 2); settled {
		tolerance = linearShare
	}
	if (p == r.Centre() || tolerance < narrowTolerance) && !m.strayed && m.NarrowError(m.point(r.Centre()), matters) > tolerance {
		m.strayed = !m.groupsPay() || !m.sampleNarrow()
	}
}

// guessHessian takes the curvature on the way to a point for that in every direction.
func (m *models) guessHessian(p secant.Point) {
	move, rise := dense.Along(p.X, -1, m.Anchor()), m.WideCurvature(p, m.weights())
	if !(rise > linearShare*m.region.GradientNorm(0)*dense.Norm(move)) {
		rise = 0
	}
	m.SetHessian(m.diagonal.Rising(move, rise))
}

// hessians lists the ways to guess the Hessian from the pairs. A step costs so little beside a gradient that each
// gets its turn.
func (m *models) hessians() (ways []func() dense.Matrix) {
	if m.squares || m.pairs == nil {
		ways = append(ways, func() dense.Matrix { return m.diagonal.Rising(make([]float64, len(m.unit)), 0) })
	}
	if m.pairs == nil {
		return ways
	}
	if device.SparseHessian.On() && !m.squares {
		ways = append(ways, func() dense.Matrix { return m.pairs.Sparse(m.pattern, m.diagonal, m.region.Scope.Check) })
	}
	if ways != nil && !device.OtherHessians.On() {
		return ways
	}
	ways = append(ways, func() dense.Matrix { return m.pairs.Isotropic(slices.Repeat([]float64{1}, len(m.unit))) })
	if floats.Max(m.unit) > unlikeUnits*floats.Min(m.unit) {
		ways = append(ways, func() dense.Matrix { return m.pairs.Isotropic(m.unit) })
	}
	return ways
}

func (m *models) hasOtherHessian() bool { return m.tried < len(m.hessians()) }

func (m *models) takeOtherHessian() {
	m.SetHessian(m.hessians()[m.tried]())
	m.tried++
}
