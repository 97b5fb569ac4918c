package piecewise

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/bundle"
	"fdfs/core/internal/dense"
	"fdfs/core/internal/differences"
	"fdfs/core/internal/evaluator"
	"fdfs/core/internal/search/trust"
)

// samples are the gradients taken so far. After a fit the nearest to the centre comes first.
type samples struct {
	region *trust.Region
	all    []sample
}

// sample holds the gradient of each function at a point, in the user's units.
type sample struct {
	point     *evaluator.Point
	gradients dense.Matrix
	// stencil holds the other points of the differences, and checked says that none crossed a kink.
	stencil [][]float64
	checked bool
}

func (s *samples) differenceLength(step float64) float64 {
	return differences.Length(step, s.region.Noise.Distance())
}

func (s *samples) distance(g sample) float64 { return s.region.Local().Distance(g.point.X) }

func (s *samples) values(p *evaluator.Point) []float64 {
	values := make([]float64, s.region.Scope.Functions())
	for k := range values {
		values[k] = s.region.Value(p, k)
	}
	return values
}

// take samples at a step from the centre, for a search whose steps have the given length. If that
// point fails, a first sample is taken at the centre.
func (s *samples) take(at []float64, length float64) {
	r := s.region
	points, _ := r.Evaluate(at)
	g := sample{point: points[0]}
	if !dense.Finite(s.values(g.point)) && len(s.all) == 0 {
		g.point = r.Centre()
	}
	if !dense.Finite(s.values(g.point)) {
		return
	}
	evaluate := func(xs ...[]float64) (values [][]float64) {
		for _, p := range r.Scope.Evaluate(xs...) {
			values = append(values, s.values(p))
			if r.Complete(p) {
				g.stencil = append(g.stencil, p.X)
			}
		}
		return values
	}
	unit := r.Units.ForDifferences(g.point.X)
	g.gradients = differences.Gradients(r.Scope.Region.At(g.point.X, unit), s.differenceLength(length), g.point.Values(), evaluate)
	for _, gradient := range g.gradients {
		floats.Div(gradient, unit)
	}
	s.all = append(s.all, g)
	r.Absorb()
}

// sign turns function k so that the kinks that can hold a solution are maxima of their pieces.
func (s *samples) sign(k int) float64 {
	if k > 0 && math.IsInf(s.region.Scope.Limits[k-1].Upper, 1) {
		return -1
	}
	return 1
}

// fit models every function from the samples nearest to the centre, and centres the merit.
func (s *samples) fit() *bundle.Model {
	r := s.region
	n, count := r.Scope.Variables(), r.Scope.Functions()
	slices.SortStableFunc(s.all, func(a, b sample) int { return cmp.Compare(s.distance(a), s.distance(b)) })
	s.all = s.all[:min(len(s.all), samplesPerVariable*n+sampleSurplus, mostSamples, fewestSamples+mostEntries/(n*count))]
	data := make([]bundle.Sample, len(s.all))
	for j, g := range s.all {
		data[j].ID, data[j].Step = j, r.Local().Step(g.point.X)
	}
	m, slopes := &bundle.Model{}, make([]float64, count)
	for k := range count {
		for j, g := range s.all {
			data[j].Value = s.sign(k) * (g.point.Value(k) - r.Centre().Value(k))
			data[j].Gradient = dense.Scaled(s.sign(k), g.gradients[k])
			floats.Mul(data[j].Gradient, r.Local().Unit)
		}
		pieces := bundle.Pieces(data, max(bestPrecision, precisionPerLength*s.differenceLength(0)))
		if k > 0 && r.Scope.Limits[k-1].Equality() {
			pieces = pieces[:1]
		}
		for _, piece := range pieces {
			slopes[k] = max(slopes[k], dense.Norm(piece.Gradient))
		}
		m.Pieces, m.Signs = append(m.Pieces, pieces), append(m.Signs, s.sign(k))
	}
	r.CentreMerit(r.Centre().Values(), slopes, slopes, m.Pieces[0][0].Gradient)
	return m
}

// refitForNewPiece reports whether the last sample lies on a piece of its own in some function.
func (s *samples) refitForNewPiece() bool {
	last := s.all[len(s.all)-1].point
	pieces := slices.Concat(s.fit().Pieces...)
	return slices.ContainsFunc(pieces, func(p *bundle.Piece) bool { return p.Alone() && s.all[p.ID].point == last })
}

// dropBeyond drops the samples from a distance on, but for the nearest, and reports whether it did.
func (s *samples) dropBeyond(distance float64) bool {
	count := len(s.all)
	kept := slices.DeleteFunc(s.all[1:], func(g sample) bool { return s.distance(g) >= almost*distance })
	s.all = s.all[:1+len(kept)]
	return len(s.all) < count
}

// jumps returns, for each function, by how much its change between the centre and p exceeds what
// its steepest gradient allows. It returns nil if none does, or if no new sample lies beside p.
func (s *samples) jumps(p *evaluator.Point, length float64) []float64 {
	r := s.region
	last := s.all[len(s.all)-1]
	if r.Scope.Region.At(p.X, r.Local().Unit).Distance(last.point.X) > length || s.distance(s.all[0]) > jumpReach*length {
		return nil
	}
	var jumps []float64
	for k, gradient := range last.gradients.ScaledColumns(r.Local().Unit) {
		allowed := lipschitzMargin*max(dense.Norm(gradient), r.GradientNorm(k))*length + trust.NoiseReach*r.Noise.Of(k) + valueRounding*math.Abs(p.Value(k))
		if change := math.Abs(p.Value(k) - r.Centre().Value(k)); change > allowed && r.Merit.Near(k, length) && !r.Hidden.YesOrNo(k) {
			jumps = append(jumps, make([]float64, len(last.gradients)-len(jumps))...)
			jumps[k] = change
		}
	}
	return jumps
}
