package cloud

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/device"
	"fdfs/core/internal/driver/ellipsoid"
	"fdfs/core/internal/driver/table"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/linalg/qp"
	"fdfs/core/internal/model/regression"
	"fdfs/core/internal/space"
)

// models are regressions on the recent points: of f, of each constraint, and last of being barred,
// which is one where a value is missing or wild and zero elsewhere.
type models struct {
	shape   *ellipsoid.Ellipsoid
	surface *regression.Surface // nil while the points are too few
	// limits keep a margin for the scatter. They are open for a function that the fit does not explain.
	limits  []space.Limits
	spreads []float64
	// minimiser and multipliers are those of the models within reach of the cloud, or nil.
	minimiser, multipliers []float64
}

func fit(scope *eval.Scope, shape *ellipsoid.Ellipsoid, generation int) *models {
	m, d, history := &models{shape: shape}, shape.Dimension(), scope.History()
	points := history[max(len(history)-max(pointsPerTerm*min(regression.Quadratic(d), mostTerms), fittedGenerations*generation), 0):]
	steps, weights, count := make(dense.Matrix, len(points)), make([]float64, len(points)), 0
	for j, p := range points {
		steps[j] = shape.Step(p.X)
		// The error of a quadratic grows as the cube of the distance.
		weights[j] = 1 / (1 + math.Pow(floats.Dot(steps[j], steps[j])/(float64(d)*window*window), 3))
		if p.HasF() && weights[j] > leastWeight {
			count++
		}
	}
	if count < d+2 || d == 0 || !device.CloudModels.On() {
		return m
	}
	values := table.Tabulate(scope, points, outlierSpreads)
	m.spreads = values.Spreads
	m.surface = regression.Fit(regression.Richest(d, 2, min(int(float64(count)/leastPointsPerTerm), mostTerms)), steps, weights, values.Values)
	for i, limits := range append(slices.Clone(scope.Limits), space.Limits{Lower: math.Inf(-1), Upper: mostBarred}) {
		scatter := m.surface.Scatter(i + 1)
		switch {
		case i == len(scope.Limits):
		case scatter < explainedShare*m.spreads[i+1]:
			limits = limits.Tightened(marginScatters * scatter)
		default:
			limits = space.Limits{Lower: math.Inf(-1), Upper: math.Inf(1)}
		}
		m.limits = append(m.limits, limits)
	}
	solution := shape.Minimise(m.surface, m.limits, values.Slopes(), math.Sqrt(float64(d)))
	if dense.Finite(solution.Step) && dense.Finite(solution.Multipliers) {
		m.minimiser, m.multipliers = solution.Step, solution.Multipliers
	}
	return m
}

// draw returns the most promising of a few normal steps, each moved into the modelled constraints.
func (m *models) draw(random *rand.Rand) []float64 {
	t := dense.Gaussian(random, m.shape.Dimension())
	if m.surface == nil {
		return t
	}
	barred := len(m.limits)
	for try := 1; try < drawsPerPoint && m.surface.Values(t)[barred] > mostBarred; try++ {
		t = dense.Gaussian(random, len(t))
	}
	t = m.repair(t)
	if m.surface.Freedom(0) > 2 {
		for range screened {
			u := m.repair(dense.Gaussian(random, len(t)))
			if v := m.surface.Values(u); v[barred] <= mostBarred && v[0] < m.surface.Values(t)[0] {
				t = u
			}
		}
	}
	return t
}

// repair takes Newton steps from t onto the modelled constraints, inside the region.
func (m *models) repair(t []float64) []float64 {
	for range repairs {
		values, met := m.surface.Values(t), true
		limits := m.limits[:len(m.limits)-1]
		for i, l := range limits {
			met = met && l.Excess(values[i+1]) == 0
		}
		if met {
			break
		}
		var rows []qp.Row
		for _, row := range m.shape.Rows() {
			rows = append(rows, qp.Row{A: row.A, Lower: row.Lower - row.Dot(t), Upper: row.Upper - row.Dot(t)})
		}
		for i, gradient := range m.surface.Gradients(t)[1 : len(limits)+1] {
			if scale := repairWeight / dense.Norm(gradient); scale < math.MaxFloat64 {
				rows = append(rows, qp.Row{
					A: dense.Scaled(scale, gradient), Lower: scale * (limits[i].Lower - values[i+1]), Upper: scale * (limits[i].Upper - values[i+1]), Soft: true,
				})
			}
		}
		solution, ok := qp.Solve(nil, make([]float64, len(t)), rows)
		if !ok || !dense.Finite(solution.P) {
			break
		}
		t = dense.Along(t, min(1, longestRepair/dense.Norm(solution.P)), solution.P)
	}
	return t
}

// predicts reports whether new points had the values of f that the model expected.
func (m *models) predicts(points []*eval.Point) bool {
	if m.surface == nil {
		return false
	}
	errors := make([]float64, len(points))
	for j, p := range points {
		errors[j] = p.F
	}
	spread := slices.Max(errors) - slices.Min(errors)
	for j, p := range points {
		errors[j] -= m.surface.Values(m.shape.Step(p.X))[0]
	}
	return slices.Max(errors)-slices.Min(errors) < smoothShare*spread
}
