package quadratic

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/device"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/taylor"
	"fdfs/core/internal/search/trust"
)

// planMetric lets a later fit begin with the change of the metric that the models suggest.
func (s *Search) planMetric(t trust.Trial) {
	s.unlearnt, s.multipliers = s.unlearnt+s.workers.trialsWorth(), t.Multipliers
}

// rescale learns the metric from the last models. Many points change little with one more, so then
// a change serves several trials.
func (s *Search) rescale() {
	var factors []float64
	var stretch dense.Matrix
	if s.unlearnt >= min(1+len(s.models.neighbours)/fewestUpdated, trialsPerChange) {
		trials := float64(min(s.unlearnt, mostTrials))
		factors, stretch = s.models.unitFactors(s.multipliers, trials), s.models.stretch(s.multipliers, trials)
		s.unlearnt = 0
	}
	s.region.Rescale(factors, stretch, s.lastStep)
}

// lengthwise tells the models which way a valley runs: where the metric has made the steps longest,
// next to the variables' typical sizes.
func (m *models) lengthwise() taylor.Lengthwise {
	r := m.region
	local, weights := r.Local(), r.Units.Typical(r.Centre().X)
	for i, size := range weights {
		weights[i] = 0
		if ratio := local.Unit[i] / size; r.Scope.Region.Width(i) > 0 {
			weights[i] = ratio * ratio
		}
	}
	if total := floats.Sum(weights); total > 0 {
		floats.Scale(1/total/max(r.Radius.Value(), leastValleyRadius*r.FinalRadius), weights)
	}
	return func(step []float64) []float64 { return local.Weighted(step, weights) }
}

// stretch plans, for so many trials, a change of the metric that evens out the curvature of the
// Lagrangian, and so turns a valley into a bowl. It returns nil for no change.
func (m *models) stretch(multipliers []float64, trials float64) dense.Matrix {
	r, n := m.region, m.region.Scope.Variables()
	span := r.Local().Fixed().Clone()
	free := n - span.Len()
	if free < 2 || free > mostShaped || len(m.neighbours) <= 2*free || !device.Metric.On() {
		return nil
	}
	if m.Prior(0).Diagonal > 0 && !r.Units.Turned() {
		return nil // the least turn would spoil the exact fit of a separable function
	}
	span.Complete(n, nil)
	tangents, hessian, reduced := span.Q[n-free:], dense.NewLower(n), dense.NewLower(free)
	m.AddHessian(make([]float64, n), append([]float64{1}, multipliers...), hessian)
	for i, row := range reduced {
		tangents[:i+1].Apply(row, hessian.Times(tangents[i]))
	}
	spectrum, ok := reduced.Eigen()
	if !ok {
		return nil
	}
	// Curvature that the slope outweighs within the radius is not worth telling apart.
	floor, logs := r.GradientNorm(0)/r.Radius.Value(), make([]float64, free)
	for k, curvature := range spectrum.Values {
		logs[k] = math.Log(math.Abs(curvature) + floor)
	}
	mean, rate := floats.Sum(logs)/float64(free), m.stretchRate(free)
	if !dense.Finite(logs) {
		return nil
	}
	stretch := dense.New(n, n)
	for k, vector := range spectrum.Vectors {
		direction := make([]float64, n)
		for j, tangent := range tangents {
			floats.AddScaled(direction, vector[j], tangent)
		}
		factor := math.Pow(min(max(math.Exp(rate*(mean-logs[k])), 1/greatestStretch), greatestStretch), trials)
		for i, row := range stretch {
			floats.AddScaled(row, (factor-1)*direction[i], direction)
		}
	}
	for i, row := range stretch {
		row[i]++
	}
	return stretch
}

// stretchRate is the power of a direction's imbalance that one step corrects. A Hessian that the
// points do not determine is mostly chance, and one that is mostly diagonal needs no turning.
func (m *models) stretchRate(free int) float64 {
	determined := min(1, float64(len(m.neighbours)-free)/float64(free*(free+1)/2))
	rate := shapeLearningRate * determined / math.Sqrt(float64(free))
	if m.Prior(0).Diagonal > 0 {
		rate *= diagonalRateShare
	}
	return rate
}

// unitFactors plans, likewise, a change of units that evens out the sensitivity of the Lagrangian, and of the
// constraints that may soon enter it. It returns nil for no change.
func (m *models) unitFactors(multipliers []float64, trials float64) []float64 {
	r := m.region
	if r.Units.Steady() || !device.Units.On() {
		return nil
	}
	weights := []float64{1 / r.Merit.Slope(0)}
	for i, multiplier := range multipliers {
		weight := math.Abs(multiplier) / r.Merit.Slope(0)
		if r.Merit.Near(i+1, nearRadii*r.Radius.Value()) {
			// One that depends on a single variable would shrink its unit for ever, until its slope were lost in its rounding.
			weight = max(weight, nearWeight/(r.Merit.Slope(i+1)+leastSlopeQuanta*r.Noise.Quantum(i+1)))
		}
		weights = append(weights, weight)
	}
	sensitivities := m.Sensitivities(weights, r.Random)
	largest := floats.Max(sensitivities)
	if !(largest > 0) || !dense.Finite(sensitivities) {
		return nil
	}
	for i := range sensitivities {
		sensitivities[i] = max(sensitivities[i], leastSensitivity*largest)
	}
	median, factors := r.Scope.Region.FreeMedian(sensitivities), sensitivities
	for i, sensitivity := range sensitivities {
		factors[i] = math.Pow(min(max(math.Pow(median/sensitivity, learningRate), half), 2), trials)
	}
	return factors
}
