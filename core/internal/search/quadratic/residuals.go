package quadratic

import (
	"math"
	"slices"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/taylor"
	"fdfs/core/internal/search/trust"
)

// residuals prepares the data for the residuals' models. A few hundred points span only as many
// dimensions, so a long vector is replaced by its coordinates in a basis of that span.
type residuals struct {
	basis       dense.Basis
	coordinates map[*eval.Point][]float64
	last        taylor.Prior
}

// data gathers the residuals at the neighbours that have a change of f.
func (r *residuals) data(centre *eval.Point, neighbours []trust.Neighbour, changes []float64) taylor.Residuals {
	most := basisReserve * capacity(len(centre.X))
	if r.coordinates == nil || len(r.coordinates) > most {
		r.basis, r.coordinates = dense.Basis{}, map[*eval.Point][]float64{}
	}
	var data taylor.Residuals
	for j, near := range neighbours {
		if !math.IsNaN(changes[j]) {
			data.Points = append(data.Points, r.reduced(near.Point, most))
		}
	}
	data.Centre = slices.Clone(r.reduced(centre, most))
	data.Centre = append(data.Centre, make([]float64, max(r.basis.Len()-len(data.Centre), 0))...)
	return data
}

func (r *residuals) reduced(p *eval.Point, most int) []float64 {
	if len(p.R) <= most {
		return p.R
	}
	if known, ok := r.coordinates[p]; ok {
		return known
	}
	vector := slices.Clone(p.R)
	coordinates, rest := r.basis.Split(vector)
	if rest > residualRounding*math.Sqrt(p.F) {
		r.basis.Append(vector, coordinates, rest)
		coordinates = append(coordinates, rest)
	}
	r.coordinates[p] = coordinates
	return coordinates
}

// candidates adds noise to the offered priors if f has some. As for one function, its ratio to the
// curvature climbs from fit to fit.
func (r *residuals) candidates(offered []taylor.Prior, ofF taylor.Prior, fits int) []taylor.Prior {
	last := withNoise(r.last, 0)
	if last.Length == 0 {
		last = offered[0]
	}
	if ofF.Noise == 0 {
		return append(slices.DeleteFunc(slices.Clone(offered), func(p taylor.Prior) bool { return p == last }), last)
	}
	ratio, challenger := r.last.Noise, shapes[fits%len(shapes)]
	if ratio == 0 {
		ratio = ofF.Noise
	}
	return []taylor.Prior{withNoise(last, ratio), withNoise(last, ratio*noiseStride), withNoise(last, ratio/noiseStride), withNoise(challenger, ratio)}
}

// fitResiduals puts the residuals' models in place of that of f, if the problem has them.
func (m *models) fitResiduals(neighbours []trust.Neighbour, changes []float64) {
	centre := m.region.Centre()
	if centre.R == nil || !device.Residuals.On() {
		return
	}
	data := m.residuals.data(centre, neighbours, changes)
	data.Priors = m.residuals.candidates(m.priors.offered, m.Prior(0), m.priors.fits)
	m.UseResiduals(data)
	m.residuals.last = m.ResidualPrior()
}
