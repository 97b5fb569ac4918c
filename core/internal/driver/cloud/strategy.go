package cloud

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/driver/ellipsoid"
	"fdfs/core/internal/linalg/dense"
)

// strategy is covariance matrix adaptation with cumulative step-size control and negative weights,
// in the form that updates a factor of the covariance and needs no decomposition. Its rates are the
// customary ones.
type strategy struct {
	size int
	// weights are positive for the better half of a generation, where they sum to one.
	weights []float64
	// mass is the number of equal weights that would average as well.
	mass                            float64
	pathRate, rankOneRate, rankRate float64
	// path sums the recent moves of the centre. It is long if they agree.
	path []float64
}

func newStrategy(dimension, size int) *strategy {
	s, n := &strategy{size: size, weights: make([]float64, size), path: make([]float64, dimension)}, float64(dimension)
	for j := range s.weights {
		s.weights[j] = math.Log(float64(size+1)/2) - math.Log(float64(j+1))
	}
	better, worse := s.weights[:size/2], s.weights[size/2:]
	floats.Scale(1/floats.Sum(better), better)
	floats.Scale(-negativeShare/floats.Sum(worse), worse)
	s.mass = 1 / floats.Dot(better, better)
	s.pathRate = (s.mass + 2) / (n + s.mass + 5)
	s.rankOneRate = learning * 2 / ((n+1.3)*(n+1.3) + s.mass)
	s.rankRate = min(greatestRate, learning*2*(s.mass-1.75+1/s.mass)/((n+2)*(n+2)+s.mass))
	return s
}

// longestDraw is a length that few standard normal steps exceed.
func longestDraw(dimension int) float64 {
	n := float64(dimension)
	return math.Sqrt(n) + 2*n/(n+2)
}

// update takes a generation's steps, best first. Unless it is negative, usable counts those that
// may draw the centre.
func (s *strategy) update(shape *ellipsoid.Ellipsoid, steps dense.Matrix, usable int) {
	d, n := len(s.path), float64(len(s.path))
	move, change, total := make([]float64, d), dense.NewLower(d), s.rankOneRate
	for j, t := range steps {
		weight, length := s.weights[j], dense.Norm(t)
		if weight > 0 && usable >= 0 && j >= usable || length == 0 {
			continue
		}
		// A step that the models or the grid have placed may be far longer than any draw.
		t = dense.Scaled(min(1, longestDraw(d)/length), t)
		total += s.rankRate * weight
		if weight > 0 {
			floats.AddScaled(move, weight, t)
		}
		change.AddOuter(s.rankRate*weight, t)
	}
	floats.Scale(1-s.pathRate, s.path)
	floats.AddScaled(s.path, math.Sqrt(s.mass*s.pathRate*(2-s.pathRate)), move)
	change.AddOuter(s.rankOneRate, s.path)
	usual := math.Sqrt(n) * (1 - 1/(4*n) + 1/(21*n*n))
	growth := math.Exp(min(s.pathRate/(damping+s.pathRate)*(dense.Norm(s.path)/usual-1), greatestGrowth))
	shape.MoveTo(shape.Between(move))
	// The factor of I + change - total I is about I + (change - total I) / 2.
	factor := dense.New(d, d)
	for i, row := range change {
		for j, entry := range row {
			factor[i][j], factor[j][i] = growth*entry/2, growth*entry/2
		}
		factor[i][i] += growth * (1 - total/2)
	}
	shape.Transform(factor)
}
