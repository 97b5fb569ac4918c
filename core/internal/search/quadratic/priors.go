package quadratic

import (
	"slices"

	"fdfs/core/internal/device"
	"fdfs/core/internal/model"
	"fdfs/core/internal/noise"
)

// priors decides which priors each fit offers to each function.
type priors struct {
	noise *noise.Levels
	n     int
	last  []choice
	// fits counts the fits, and challengers the unpopular shapes that they tried.
	fits, challengers int
}

// choice is what a function's data chose in the last fit.
type choice struct {
	prior  model.Prior
	scale  model.Scale
	linear bool // so that any prior fits it
}

// nextShapes picks the shapes for a new fit. Each costs a factorisation, so with many points only
// the most popular ones are tried, and every other time a challenger.
func (p *priors) nextShapes(points int) []model.Prior {
	p.fits++
	offered := slices.DeleteFunc(slices.Clone(shapes), func(shape model.Prior) bool {
		return shape.Diagonal > 0 && !device.DiagonalPrior.On() || shape.Length < quadraticLength && !device.PriorChoice.On()
	})
	affordable := factorisationWork / max(points*points*points, 1)
	if affordable >= len(offered) || len(offered) <= 2 {
		return offered
	}
	ranked := slices.SortedStableFunc(slices.Values(offered), func(a, b model.Prior) int { return p.votes(b) - p.votes(a) })
	count := 1
	for count < max(affordable, 2) && p.votes(ranked[count]) > 0 {
		count++
	}
	ranked = ranked[:count]
	if p.fits%2 == 1 && count >= affordable {
		return ranked
	}
	others := slices.DeleteFunc(offered, func(shape model.Prior) bool { return slices.Contains(ranked, shape) })
	p.challengers++
	return append(ranked, others[p.challengers%len(others)])
}

func (p *priors) votes(shape model.Prior) (count int) {
	for _, last := range p.last {
		if withNoise(last.prior, 0) == shape && !last.linear {
			count++
		}
	}
	return count
}

// reselectionPeriod is the number of fits over which the functions take turns at choosing anew.
// It is odd, so that each meets the challengers.
func reselectionPeriod(functions, points int) int {
	return 1 + 2*min(functions*points*points/selectionWork, mostSelectionDelays)
}

// candidates returns the priors and the scales that function k may choose from.
func (p *priors) candidates(k int, offered []model.Prior, points int, usualSlope float64) ([]model.Prior, model.Scale) {
	last, itsTurn := p.last[k], (p.fits+k)%reselectionPeriod(len(p.last), points) == 0
	switch {
	case p.noise.Of(k) > 0:
		return p.noisyCandidates(k, offered, usualSlope), model.AnyScale
	case last.linear && points > p.n+linearSurplus:
		return offered[:1], model.Plain
	case !itsTurn && slices.Contains(offered, last.prior):
		return []model.Prior{last.prior}, last.scale
	}
	return offered, model.AnyScale
}

// noisyCandidates adds a function's noise. A prior states the noise relative to the curvature, and
// that ratio climbs from fit to fit towards its likeliest value.
func (p *priors) noisyCandidates(k int, offered []model.Prior, usualSlope float64) []model.Prior {
	level, measured := p.noise.Of(k), p.noise.Evidence(k).Level
	last, challenger := p.last[k].prior, offered[len(offered)-1]
	if len(offered) == len(shapes) {
		challenger = offered[p.fits%len(shapes)]
	}
	ratio, other := last.Noise, last.Noise*noiseStride
	switch {
	case ratio == 0:
		last, ratio = offered[0], level/(usualSlope+level)
		return []model.Prior{withNoise(last, ratio), withNoise(last, ratio/firstNoiseStride), withNoise(last, ratio*firstNoiseStride)}
	case level > noiseStride*measured:
		// Noise far above what was measured is the misfit of a kink, which must stay visible.
		ratio *= measured / level
		other = ratio
	case p.fits%2 == 0:
		other = ratio / noiseStride
	}
	return []model.Prior{withNoise(last, ratio), withNoise(last, other), withNoise(challenger, ratio)}
}

func withNoise(prior model.Prior, ratio float64) model.Prior {
	prior.Noise = ratio
	if ratio > 0 {
		prior.Noise = min(max(ratio, leastNoiseRatio), greatestNoiseRatio)
	}
	return prior
}
