package average

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/driver/ellipsoid"
	"fdfs/core/internal/driver/table"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/regression"
	"fdfs/core/internal/model/subproblem"
	"fdfs/core/internal/space"
)

// models are one round's regressions: of f, of each constraint, and last of being barred.
type models struct {
	*regression.Surface
	problem *eval.Problem
	shape   *ellipsoid.Ellipsoid
	radius  float64
	slopes  []float64
	// levels are the functions' noise, which is zero for one that is not random.
	levels []float64
	// margins keep the minimiser inside each constraint.
	margins []float64
	// weight is that of all points together.
	weight float64
	// doubt is the relative error of the levels.
	doubt float64
	// benchmarks say where each model was levelled.
	benchmarks []benchmark
}

// fit returns nil if too few points near the centre have values.
func (a *Average) fit() *models {
	var points []*eval.Point
	var steps dense.Matrix
	var weights []float64
	m := &models{problem: a.scope.Problem, shape: a.shape, radius: a.radius(), margins: make([]float64, len(a.scope.Limits))}
	for _, p := range a.scope.History() {
		step := a.shape.Step(p.X)
		if share := dense.Norm(step) / (window * m.radius); share < 1 {
			weight := math.Pow(1-math.Pow(share, windowPower), 2)
			points, steps, weights = append(points, p), append(steps, step), append(weights, weight)
			if p.HasF() {
				m.weight += weight
			}
		}
	}
	d := a.shape.Dimension()
	a.count = len(points)
	if m.weight < float64(d+2) || d == 0 {
		return nil
	}
	terms := regression.Richest(d, 3, min(int(m.weight/pointsPerCubicTerm), mostCubicTerms))
	if len(terms) <= regression.Quadratic(d) {
		terms = regression.Richest(d, 2, min(int(m.weight/pointsPerTerm), mostTerms))
	}
	values := table.Tabulate(a.scope, points, outlierSpreads)
	m.Surface, m.slopes = regression.Fit(terms, steps, weights, values.Values), values.Slopes()
	for k := range m.problem.Functions() {
		level := a.sites.level(k)
		if !a.sites.measured(k) {
			level = min(m.Scatter(k), nearScatter(steps, values.Values[k]))
		}
		if level < leastNoise*a.fairSpread(k, m.slopes[k]) {
			level = 0
		}
		m.levels = append(m.levels, level)
	}
	m.doubt = a.sites.doubt()
	centre := make([]float64, d)
	if a.aim != nil && a.aim.HasC() {
		centre = a.shape.Step(a.aim.X)
		m.anchor(a.aim)
	}
	m.level(steps, values.Values, centre)
	for i := range m.margins {
		m.margins[i] = aimedDeviations * m.stdErr(i+1, centre)
		if m.levels[i+1] == 0 {
			m.margins[i] = exactMargin * m.Scatter(i+1)
		}
	}
	return m
}

// nearScatter is that of a quadratic through the fewest points near the centre that leave it some freedom.
// Without twins, it tells noise from the misfit of a wider model, which falls with the distance.
func nearScatter(steps dense.Matrix, values []float64) float64 {
	distances := make([]float64, len(steps))
	for j, step := range steps {
		distances[j] = dense.Norm(step)
	}
	terms := regression.Richest(len(steps[0]), 2, mostTerms)
	count := len(terms) + 2*leastFreedom
	if len(steps) <= count {
		return math.Inf(1)
	}
	reach, weights := slices.Sorted(slices.Values(distances))[count-1], make([]float64, len(steps))
	for j, distance := range distances {
		if distance <= reach {
			weights[j] = 1
		}
	}
	return nearMargin * regression.Fit(terms, steps, weights, dense.Matrix{values}).Scatter(0)
}

// level makes the model of each random function agree on average with the values close to a step.
// What a polynomial misses further out then no longer biases it there.
func (m *models) level(steps, values dense.Matrix, at []float64) {
	m.benchmarks = make([]benchmark, len(m.levels))
	offsets := make([]float64, len(m.levels))
	for j, step := range steps {
		if floats.Distance(step, at, 2) > closeShare*m.radius {
			continue
		}
		for k, modelled := range m.Values(step)[:len(m.levels)] {
			if b := &m.benchmarks[k]; m.levels[k] > 0 && !math.IsNaN(values[k][j]) {
				b.add(step)
				offsets[k] += values[k][j] - modelled
			}
		}
	}
	for k, b := range m.benchmarks {
		if b.count >= leastClose {
			m.Shift(k, offsets[k]/b.count)
		}
	}
}

// benchmark is the mean of the steps by which a model was levelled.
type benchmark struct {
	step  []float64
	count float64
}

func (b *benchmark) add(step []float64) {
	b.count++
	if b.step == nil {
		b.step = step
	}
	b.step = dense.Along(b.step, 1/b.count, dense.Along(step, -1, b.step))
}

// deviation is that of a function's values about its model. The scatter has far more degrees of
// freedom than the twins, once it has any, and covers the model's own error too.
func (m *models) deviation(k int) float64 {
	if m.Freedom(k) < leastFreedom {
		return max(m.Scatter(k), m.levels[k])
	}
	return m.Scatter(k)
}

func (m *models) stdErr(k int, step []float64) float64 {
	if b := m.benchmarks[k]; b.count >= leastClose {
		return m.deviation(k) * math.Hypot(1/math.Sqrt(b.count), m.ChangeError(k, b.step, step))
	}
	return m.deviation(k) * m.Error(k, step)
}

// anchor makes the models of the constraints that are not random exact at p.
func (m *models) anchor(p *eval.Point) {
	for i, value := range m.Values(m.shape.Step(p.X))[1 : len(p.C)+1] {
		if m.levels[i+1] == 0 && math.Abs(p.C[i]-value) < outlierSpreads*m.Scatter(i+1) {
			m.Shift(i+1, p.C[i]-value)
		}
	}
}

// correct takes a minimiser that has violated a constraint which is not random.
func (m *models) correct(p *eval.Point) {
	m.anchor(p)
	for i, limits := range m.problem.Limits {
		if m.levels[i+1] == 0 {
			m.margins[i] = max(m.margins[i], overshoot*math.Abs(limits.Excess(p.C[i])))
		}
	}
}

// meetsExact reports whether p meets the constraints that are not random.
func (m *models) meetsExact(p *eval.Point) bool {
	for i, limits := range m.problem.Limits {
		if m.levels[i+1] == 0 && !(math.Abs(limits.Excess(p.C[i])) <= m.problem.Tolerance) {
			return false
		}
	}
	return true
}

func (m *models) minimise(radius float64) subproblem.Solution {
	var limits []space.Limits
	for i, l := range m.problem.Limits {
		limits = append(limits, l.Tightened(m.margins[i]))
	}
	centre := make([]float64, m.shape.Dimension())
	limits = append(limits, space.Limits{Lower: math.Inf(-1), Upper: mostBarred})
	solution := m.shape.Minimise(m.Surface, limits, m.slopes, radius)
	if !dense.Finite(solution.Step) || !dense.Finite(solution.Multipliers) {
		return subproblem.Solution{Step: centre, Multipliers: make([]float64, len(m.problem.Limits))}
	}
	solution.Multipliers = solution.Multipliers[:len(m.problem.Limits)]
	return solution
}

// lagrangian combines a standard deviation of each function into that of the Lagrangian.
func lagrangian(multipliers []float64, of func(k int) float64) float64 {
	sum := of(0)
	for i, multiplier := range multipliers {
		sum = math.Hypot(sum, multiplier*of(i+1))
	}
	return sum
}

func (m *models) noise(multipliers []float64) float64 {
	return lagrangian(multipliers, func(k int) float64 { return m.levels[k] })
}

// misfit is the scatter about the models over that which the noise explains.
func (m *models) misfit(multipliers []float64) float64 {
	return lagrangian(multipliers, m.Scatter) / m.noise(multipliers)
}

// changeAlong is the greater change of f at the ends of an axis, and the least of that which its error leaves.
func (m *models) changeAlong(axis []float64) (change, surely float64) {
	centre := make([]float64, len(axis))
	for _, end := range [][]float64{axis, dense.Scaled(-1, axis)} {
		size := math.Abs(m.Values(end)[0] - m.Values(centre)[0])
		change, surely = max(change, size), max(surely, size-m.levels[0]*m.ChangeError(0, centre, end))
	}
	return change, surely
}

// promise is the gain on the point at a step that the models see within a distance, less what their error explains.
func (m *models) promise(at []float64, radius, deviations float64) float64 {
	far := m.minimise(radius).Step
	return m.Values(at)[0] - m.Values(far)[0] - deviations*m.deviation(0)*m.ChangeError(0, at, far)
}

// shortfall is by how much a point may violate the constraints, the random ones with the stated confidence.
func (m *models) shortfall(p *eval.Point, step, values []float64) float64 {
	worst := m.problem.Region.Violation(p.X)
	for i, limits := range m.problem.Limits {
		value, margin := p.C[i], 0.0
		if m.levels[i+1] > 0 {
			value, margin = values[i+1], ConfidentDeviations*m.stdErr(i+1, step)
		}
		worst = max(worst, math.Abs(limits.Excess(value+margin)), math.Abs(limits.Excess(value-margin)))
	}
	return worst
}

// judge chooses the point with the least f that the models can vouch for.
func (m *models) judge(scope *eval.Scope, multipliers []float64) (v Verdict) {
	var at []float64
	least, leastShortfall := math.Inf(1), math.Inf(1)
	for _, p := range scope.History() {
		step := m.shape.Step(p.X)
		if !p.HasF() || !m.problem.Admits(p) || dense.Norm(step) > judgedReach*m.radius {
			continue
		}
		values := m.Values(step)
		// The result shows the point's own values, so they must not contradict it.
		shortfall := max(m.shortfall(p, step, values), p.Violation, m.problem.Tolerance)
		if shortfall > leastShortfall || shortfall == leastShortfall && values[0] > least || math.Abs(p.F-values[0]) > outlierSpreads*m.slopes[0] {
			continue
		}
		if bound := values[0] + ConfidentDeviations*m.deviation(0)*m.Error(0, step); shortfall < leastShortfall || bound < least {
			least, leastShortfall, at, v.Point, v.F = bound, shortfall, step, p, values[0]
		}
	}
	if v.Point == nil {
		return v
	}
	if m.levels[0] > 0 {
		v.F = max(v.F, scope.Best().F) // no mean lies below the luckiest of many draws
	}
	v.StdErr, v.Feasible = m.stdErr(0, at), leastShortfall == m.problem.Tolerance
	v.RandomConstraints = floats.Sum(m.levels[1:]) > 0
	for _, gradient := range m.Gradients(at)[:m.problem.Functions()] {
		v.gradients = append(v.gradients, m.shape.PerUnit(gradient))
	}
	noise := m.noise(multipliers)
	gain := max(m.promise(at, m.radius, 0), m.promise(at, promiseReach*m.radius, ConfidentDeviations))
	v.noise, v.misfit, v.Promise = noise, m.misfit(multipliers)/settledMisfit, gain/noise
	v.LuckyExcess = math.Inf(1)
	if lucky := m.shape.Step(scope.Best().X); dense.Norm(lucky) <= window*m.radius {
		v.LuckyExcess = (m.Values(lucky)[0] - v.F) / noise
	}
	v.Reliable = m.Freedom(0) >= leastFreedom && v.misfit <= 1
	v.Settled = v.Feasible && v.Reliable && v.Promise <= 1 && v.StdErr <= settledStdErr*max(noise, m.deviation(0)) && floats.Norm(at, 2) <= m.radius
	return v
}
