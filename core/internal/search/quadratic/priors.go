package quadratic

import (
	"slices"

	"fdfs/core/internal/device"
	"fdfs/core/internal/model/taylor"
	"fdfs/core/internal/probe/noise"
)

// priors decides which priors each fit offers to each function.
type priors struct {
	noise *noise.Levels
	n     int
	last  []choice
	// offered are the shapes of the last fit, which its updates keep.
	offered []taylor.Prior
	// fits counts the fits, and challengers the unpopular shapes that they tried.
	fits, challengers, bendTurns int
	// straight says that no shape has a bend: residuals show their valleys better, and points on a grid lie too far apart.
	straight bool
}

// choice is what a function's data chose in the last fit.
type choice struct {
	prior  taylor.Prior
	scale  taylor.Scale
	linear bool // so that any prior fits it
}

func shape(length, diagonal float64) taylor.Prior {
	return taylor.Prior{Length: length, Diagonal: diagonal, Isotropic: isotropicVariance}
}

func switchedOff(shape taylor.Prior) bool {
	return shape.Diagonal > 0 && !device.DiagonalPrior.On() || shape.Length < quadraticLength && !device.PriorChoice.On() ||
		shape.Bend > 0 && !device.Bends.On()
}

// offer picks the shapes for a new fit. The ratios are the variables that can be seen on a logarithmic scale.
func (p *priors) offer(points int, ratios taylor.Ratios) {
	p.offerShapes(points)
	if ratios != nil {
		p.offerOtherScale(points, ratios.Expected())
		return
	}
	mixed := p.offered
	p.offered = nil
	for _, shape := range mixed {
		shape.Relative = false
		p.add(shape)
	}
}

// offerOtherScale challenges popular shapes in the other scale, relative or plain: with many points only one, in every other fit.
func (p *priors) offerOtherScale(points int, expected bool) {
	popular := p.popular(p.offered[0])
	switch dear := points*points*points > factorisationWork; {
	case points <= p.n+1 && !expected || dear && p.fits%2 != 0:
		return
	case dear:
		popular = popular[p.fits/2%len(popular):][:1]
	}
	for _, shape := range popular[:min(len(popular), mostInBothScales)] {
		p.add(shape)
		shape.Relative = !shape.Relative
		p.add(shape)
	}
}

// offerShapes minds that each costs a factorisation. With many points only the most popular ones are
// tried, and a challenger: another bend, or by turns another shape.
func (p *priors) offerShapes(points int) {
	p.fits++
	first, affordable := slices.DeleteFunc(slices.Clone(shapes), switchedOff), factorisationWork/max(points*points*points, 1)
	popular := p.popular(first[0])
	if affordable >= len(first) {
		for i := range first {
			first[i].Bend = popular[0].Bend
			first[i].Relative = popular[0].Relative && i > 0 // the first serves the linear functions
		}
		p.offered = first
		p.add(popular[0])
		p.offerBends(popular[0], points, cheapBends)
		return
	}
	popular = popular[:min(len(popular), max(affordable, 2))]
	p.offered = slices.Clone(popular)
	wanted := max(affordable, len(popular)+1-p.fits%2)
	for try := 0; len(p.offered) < wanted && try < len(shapes)*challenges; try++ {
		p.challengers++
		if c := challenger(popular, p.challengers); c.Length > leastLength {
			p.add(c)
		}
	}
	if affordable > cheapBends {
		p.offerBends(popular[0], points, cheapBends)
	} else {
		p.offerBends(popular[0], points, p.fits%2)
	}
}

func (p *priors) add(shape taylor.Prior) {
	if !switchedOff(shape) && !slices.Contains(p.offered, shape) {
		p.offered = append(p.offered, shape)
	}
}

// offerBends challenges a shape by so many other bends, once the points are enough to show one.
func (p *priors) offerBends(shape taylor.Prior, points, count int) {
	if points <= bendPoints*p.n || p.straight || p.n > mostBentVariables {
		return
	}
	place := slices.Index(bends, shape.Bend)
	for range count {
		p.bendTurns++
		shape.Bend = bends[(place+1+p.bendTurns%(len(bends)-1))%len(bends)]
		p.add(shape)
	}
}

// popular lists the shapes that the functions chose last, the commonest first, or else the fallback.
func (p *priors) popular(fallback taylor.Prior) (chosen []taylor.Prior) {
	for _, last := range p.last {
		if shape := withNoise(last.prior, 0); !last.linear && shape.Length > 0 && !slices.Contains(chosen, shape) {
			chosen = append(chosen, shape)
		}
	}
	if chosen == nil {
		return []taylor.Prior{fallback}
	}
	slices.SortStableFunc(chosen, func(a, b taylor.Prior) int { return p.votes(b) - p.votes(a) })
	return chosen
}

// The ways to challenge a popular shape, which are taken by turns.
const (
	afresh = iota
	shorter
	otherHessian
	longer
	challenges
)

// challenger varies a popular shape, so that the choice climbs to lengths that no fixed list holds.
func challenger(popular []taylor.Prior, turn int) taylor.Prior {
	round := turn / challenges
	c := popular[round%len(popular)]
	switch turn % challenges {
	case afresh:
		c.Length, c.Diagonal = shapes[round%len(shapes)].Length, shapes[round%len(shapes)].Diagonal
	case shorter:
		c.Length = min(c.Length/lengthStride, greatestLength)
	case otherHessian:
		c.Diagonal = diagonalVariance - c.Diagonal
	case longer:
		c.Length *= lengthStride
		if c.Length > greatestLength {
			c.Length = quadraticLength
		}
	}
	return c
}

func (p *priors) votes(shape taylor.Prior) (count int) {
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
func (p *priors) candidates(k, points int, usualSlope float64) ([]taylor.Prior, taylor.Scale) {
	offered := p.offered
	last, itsTurn := p.last[k], (p.fits+k)%reselectionPeriod(len(p.last), points) == 0
	switch {
	case p.noise.Of(k) > 0:
		return p.noisyCandidates(k, offered, usualSlope), taylor.AnyScale
	case last.linear && points > p.n+linearSurplus:
		return offered[:1], taylor.Plain
	case !itsTurn && slices.Contains(offered, last.prior):
		return []taylor.Prior{last.prior}, last.scale
	}
	return offered, taylor.AnyScale
}

// noisyCandidates adds a function's noise. A prior states the noise relative to the curvature, and
// that ratio climbs from fit to fit towards its likeliest value.
func (p *priors) noisyCandidates(k int, offered []taylor.Prior, usualSlope float64) []taylor.Prior {
	level, measured := p.noise.Of(k), p.noise.Evidence(k).Level
	last, rival := p.last[k].prior, offered[len(offered)-1]
	if len(offered) == len(shapes) {
		rival = offered[p.fits%len(shapes)]
	}
	ratio, other := last.Noise, last.Noise*noiseStride
	switch {
	case ratio == 0:
		last, ratio = offered[0], level/(usualSlope+level)
		return []taylor.Prior{withNoise(last, ratio), withNoise(last, ratio/firstNoiseStride), withNoise(last, ratio*firstNoiseStride)}
	case level > noiseStride*measured:
		// Noise far above what was measured is the misfit of a kink, which must stay visible.
		ratio *= measured / level
		other = ratio
	case p.fits%2 == 0:
		other = ratio / noiseStride
	}
	return []taylor.Prior{withNoise(last, ratio), withNoise(last, other), withNoise(rival, ratio)}
}

func withNoise(prior taylor.Prior, ratio float64) taylor.Prior {
	prior.Noise = ratio
	if ratio > 0 {
		prior.Noise = min(max(ratio, leastNoiseRatio), greatestNoiseRatio)
	}
	return prior
}
