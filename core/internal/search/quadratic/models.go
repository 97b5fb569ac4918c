package quadratic

import (
	"math"
	"slices"

	"fdfs/core/internal/device"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/taylor"
	"fdfs/core/internal/probe/noise"
	"fdfs/core/internal/search/trust"
	"fdfs/core/internal/space"
)

// models are the quadratics of all functions around the region's centre.
type models struct {
	*taylor.Set
	region   *trust.Region
	revision int // of the region, at the last fit
	// neighbours are the points of the last fit, as seen from local. The last few were added by updates.
	neighbours  []trust.Neighbour
	local       *space.Local
	added       int
	absorbed    int // the length of the history at the last fit
	priors      priors
	residuals   residuals
	usualSlopes []float64
	arena       dense.Arena
}

func newModels(region *trust.Region) *models {
	count := region.Scope.Functions()
	return &models{
		region: region, usualSlopes: make([]float64, count),
		priors: priors{straight: region.Scope.Residuals > 0 || region.Scope.Region.Grid != nil, noise: region.Noise, n: region.Scope.Variables(), last: make([]choice, count)},
	}
}

// capacity is the number of points in a model: enough to overdetermine a small quadratic, and a few
// gradients' worth of a large one.
func capacity(n int) int {
	return max(min((n+1)*(n+2), smallCapacity), min(pointsPerVariable*n, largeCapacity), 2*n+capacitySurplus)
}

func (m *models) current() bool { return m.Set != nil && m.revision == m.region.Revision() }

// UsualSlope is the median rate of change between the centre and the points around it.
func (m *models) UsualSlope(k int) float64 { return m.usualSlopes[k] }

// Overfitted reports whether a model needed far more curvature than its slope makes plausible.
func (m *models) Overfitted(k int) bool {
	return m.Prior(k).Length < quadraticLength && m.Curvature(k) > overfitRatio*m.usualSlopes[k]
}

// leading is the function whose model speaks for the geometry: f, if it has values.
func (m *models) leading() int {
	if m.region.Centre().HasF() {
		return 0
	}
	return len(m.usualSlopes) - 1
}

// updatable reports whether the new points can be added to the last fit: the centre and the metric
// are the same, and the points are many enough for that to save time.
func (m *models) updatable() bool {
	r := m.region
	return m.local == r.Local() && len(m.neighbours) >= fewestUpdated && m.added+len(r.Scope.History())-m.absorbed <= taylor.Spare
}

// fit models every function from the given points.
func (m *models) fit(neighbours []trust.Neighbour) {
	r := m.region
	m.neighbours, m.local, m.added = append(m.neighbours[:0], neighbours...), r.Local(), 0
	ratios := m.ratios()
	m.priors.offer(len(neighbours), ratios)
	steps, data := m.data()
	m.arena.Reset()
	m.Set = taylor.Fit(steps, r.Local().Fixed(), r.Scope.Variables(), data, taylor.Space{Lengthwise: m.lengthwise(), Ratios: ratios, Check: r.Scope.Region.Check}, &m.arena)
	m.finish(data)
}

// update adds the new ones among the given points to the last fit.
func (m *models) update(neighbours []trust.Neighbour) {
	history := m.region.Scope.History()[m.absorbed:]
	for _, near := range neighbours {
		if slices.Contains(history, near.Point) {
			m.neighbours = append(m.neighbours, near)
		}
	}
	m.added += len(history)
	steps, data := m.data()
	m.Refit(steps, data)
	m.finish(data)
}

func (m *models) data() (dense.Matrix, []taylor.Function) {
	r, count, neighbours := m.region, len(m.usualSlopes), m.neighbours
	r.NoteRounding()
	steps := make(dense.Matrix, len(neighbours))
	for j, near := range neighbours {
		steps[j] = near.Step
	}
	data := make([]taylor.Function, count)
	for k := range data {
		data[k] = taylor.Function{Changes: m.readChanges(k, neighbours), Evidence: taylor.Evidence(r.Noise.Evidence(k))}
		data[k].Priors, data[k].Scale = m.priors.candidates(k, len(neighbours), m.usualSlopes[k])
		if k > 0 {
			data[k].Needed = -r.Scope.Limits[k-1].Excess(r.Centre().C[k-1])
		}
	}
	return steps, data
}

// finish tells the merit and the noise levels what a fit has found.
func (m *models) finish(data []taylor.Function) {
	r, count := m.region, len(data)
	m.revision, m.absorbed = r.Revision(), len(r.Scope.History())
	m.fitResiduals(m.neighbours, data[0].Changes)
	values, norms, slopes := r.Centre().Values(), make([]float64, count), make([]float64, count)
	for k := range values {
		norms[k] = dense.Norm(m.Gradient(k))
		values[k] += m.Offset(k)
		slopes[k] = norms[k] + curvatureReach*r.Radius.Value()*m.Curvature(k)
		m.priors.last[k] = choice{m.Prior(k), m.Scale(k), m.Curvature(k) <= linearCurvature*norms[k]}
		m.usualSlopes[k] = max(m.usualSlopes[k], norms[k])
	}
	r.CentreMerit(values, norms, slopes, m.Gradient(0))
	m.refineNoise()
}

// readChanges returns function k at the neighbours less its value at the centre, and notes their
// usual slope. Values that dwarf those around them are left out: they are an overflow in the
// making, or a large number that stands for a failure.
func (m *models) readChanges(k int, neighbours []trust.Neighbour) []float64 {
	r := m.region
	centre := r.Centre().Value(k)
	changes, slopes := make([]float64, len(neighbours)), make([]float64, 0, len(neighbours))
	for j, near := range neighbours {
		if !r.Scope.Classifier.YesNo(k) {
			changes[j] = r.Value(near.Point, k) - centre
		}
		if math.Abs(changes[j]) > leastChange*math.Abs(centre) {
			slopes = append(slopes, math.Abs(changes[j])/near.Distance)
		}
	}
	m.usualSlopes[k] = 0
	if len(slopes) < 2 {
		return changes
	}
	m.usualSlopes[k] = dense.Median(slopes)
	// Points along an active constraint hardly change it, so the last model's slope counts too.
	most := outlierRatio * max(slopes[(len(slopes)-1)/2], math.Abs(centre), r.GradientNorm(k))
	if r.GradientNorm(k) == 0 {
		most *= firstOutlierRatio
	}
	for j, near := range neighbours {
		if math.Abs(changes[j]) > most*near.Distance*(1+near.Distance) && device.Outliers.On() {
			changes[j] = math.NaN()
		}
	}
	return changes
}

// refineNoise sets the floor to where the curvature of each function that matters shows above its noise.
func (m *models) refineNoise() {
	r, floor := m.region, 0.0
	for k := range m.usualSlopes {
		if r.Noise.Of(k) == 0 {
			continue
		}
		r.Noise.Refine(k, m.Noise(k))
		level, slope := r.Noise.Of(k), r.Merit.Slope(k)
		if r.Merit.Near(k, nearRadii*r.Radius.Value()+trust.NoiseReach*level/slope) {
			floor = max(floor, noise.FloorFor(level, max(m.Curvature(k), slope)))
		}
	}
	r.Noise.SetFloor(floor)
}

// Stiffest is a direction in which model k is most curved, by power iteration.
func (m *models) Stiffest(k int) []float64 {
	r := m.region
	n := r.Scope.Variables()
	hessian, weights, direction := dense.NewLower(n), make([]float64, len(m.usualSlopes)), r.RandomDirection()
	weights[k] = 1
	m.AddHessian(make([]float64, n), weights, hessian)
	for range powerIterations {
		next := hessian.Times(direction)
		r.Local().Fixed().Split(next)
		if size := dense.Norm(next); size > 0 && size < math.MaxFloat64 {
			direction = dense.Scaled(1/size, next)
		}
	}
	return direction
}

// ratios describes the variables that a model may see on a logarithmic scale.
func (m *models) ratios() (ratios taylor.Ratios) {
	r := m.region
	local, region := r.Local(), r.Scope.Region
	for i, x := range local.Centre {
		if region.MayBeRelative(i) && x > nearZero*local.Unit[i]*r.Radius.Value() && device.Ratios.On() {
			change, move := local.Relative(i)
			ratios = append(ratios, taylor.Ratio{Change: change, Move: move, Least: region.LeastRatio(i, x), Expected: region.IsLog(i)})
		}
	}
	return ratios
}
