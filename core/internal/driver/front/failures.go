package front

import (
	"math"
	"slices"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
)

// failed reports whether a point is of no use, for a reason that no constraint with a slope shows.
func (m *models) failed(p *eval.Point) bool {
	classifier := m.scope.Classifier
	for k := 1; k < m.scope.Functions(); k++ {
		if math.IsNaN(classifier.Value(p, k)) || classifier.Refuses(p, k) {
			return true
		}
	}
	return m.sentinels.Spoil(p) && m.scope.H(p.C) == 0
}

// depths gives each failure its distance from the nearest point that has not failed, and each of those the negative
// distance from the nearest failure. Unlike zeros and ones, these cross the edge with a slope. Without an edge they are NaN.
func (m *models) depths() []float64 {
	var failed, sound []int
	for j, p := range m.points {
		if m.failed(p) {
			failed = append(failed, j)
		} else {
			sound = append(sound, j)
		}
	}
	if len(failed) == 0 || len(sound) == 0 {
		return slices.Repeat([]float64{math.NaN()}, len(m.points))
	}
	depths := slices.Repeat([]float64{math.Inf(1)}, len(m.points))
	for _, i := range failed {
		for _, j := range sound {
			distance := m.axes.Distance(m.points[i].X, m.points[j].X)
			depths[i], depths[j] = min(depths[i], distance), min(depths[j], distance)
		}
	}
	for _, j := range sound {
		depths[j] *= -1
	}
	return depths
}

func (m *models) foreseesFailure(x []float64) bool {
	return m.knowsFailures && m.groups[len(m.groups)-1].Predict(x)[0] > 0
}

// warnings count the points that were expected to fail.
type warnings struct{ all, wrong int }

// doubt is the share of the proposals that ignore where points have failed. It dies away if failures fill a region,
// and grows if they come by chance, where avoiding them would leave holes in the front.
func (w warnings) doubt() float64 {
	if !device.DoubtingFailures.On() {
		return 0
	}
	wrong := float64(w.wrong+1) / float64(w.all+2) // Laplace's rule
	return wrong * wrong
}
