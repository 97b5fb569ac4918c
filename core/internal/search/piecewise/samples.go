package piecewise

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/bundle"
	"fdfs/core/internal/probe/differences"
	"fdfs/core/internal/search/trust"
)

// samples are the gradients taken so far. After a fit the nearest to the centre comes first.
type samples struct {
	region *trust.Region
	all    []sample
	// kinksExpected is as in [bundle.Pieces], and mostBinding is the most pieces that have held a step in one function.
	kinksExpected bool
	mostBinding   int
}

// sample holds the gradient of each function at a point, in the user's units.
type sample struct {
	point     *eval.Point
	gradients dense.Matrix
	// stencil holds the other points of the differences, and checked says that none crossed a kink.
	stencil [][]float64
	checked bool
	// confirmed is the centre at which a value last showed that the sample's piece is not too high.
	confirmed *eval.Point
}

func (s *samples) usualLength() float64 { return differences.Length(0, s.region.Noise.Distance()) }

// lengthFor is that of the differences at the end of a trial step. Near the tip of a cone a
// gradient's plane is off by the slope times that length, which must stay below the gain at stake.
func (s *samples) lengthFor(t trust.Trial) float64 {
	r, step := s.region, dense.Norm(t.Step)
	length := differences.Length(step, r.Noise.Distance())
	if r.Noise.Distance() > 0 {
		return length
	}
	rounding := max(r.Local().Resolution(), leastRounding)
	for k := range r.Scope.Functions() {
		if r.Merit.Near(k, step) {
			rounding = max(rounding, lastDigits*math.Abs(r.Centre().Value(k))/r.Merit.Slope(k))
		}
	}
	return min(length, max(gainShare*t.Gain/r.Merit.Slope(0), roundingsPerLength*rounding))
}

func (s *samples) distance(g sample) float64 { return s.region.Local().Distance(g.point.X) }

func (s *samples) values(p *eval.Point) []float64 {
	values := make([]float64, s.region.Scope.Functions())
	for k := range values {
		values[k] = s.region.Value(p, k)
	}
	return values
}

// take samples at x by differences of the given length, along the directions if there are any, and
// reports whether it could. If x fails, a first sample is taken at the centre.
func (s *samples) take(x []float64, length float64, directions dense.Matrix) bool {
	r := s.region
	g := sample{point: r.Scope.Evaluate(x)[0]}
	if !dense.Finite(s.values(g.point)) && len(s.all) == 0 {
		g.point = r.Centre()
	}
	if !dense.Finite(s.values(g.point)) {
		return false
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
	local := r.Scope.Region.At(g.point.X, unit)
	var turned dense.Matrix
	for _, direction := range directions {
		turned = append(turned, local.StepFor(r.Local().Move(direction)))
	}
	g.gradients = differences.GradientsAlong(local, turned, length, g.point.Values(), evaluate)
	for _, gradient := range g.gradients {
		floats.Div(gradient, unit)
	}
	s.all = append(s.all, g)
	r.Absorb()
	return true
}

// last is the sample just taken, until the next fit.
func (s *samples) last() sample { return s.all[len(s.all)-1] }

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
	s.all = s.all[:min(len(s.all), samplesPerVariable*n+sampleSurplus, mostSamples+min(s.mostBinding, mostBinding), fewestSamples+mostEntries/(n*count))]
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
		pieces := bundle.Pieces(data, max(bestPrecision, precisionPerLength*s.usualLength()), s.kinksExpected)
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

// refit returns the model with the last sample, and reports whether that lies on a piece of its own
// in some function.
func (s *samples) refit() (m *bundle.Model, newPiece bool) {
	last := s.last().point
	m = s.fit()
	return m, slices.ContainsFunc(slices.Concat(m.Pieces...), func(p *bundle.Piece) bool { return p.Alone() && s.all[p.ID].point == last })
}

// unexplained yields each function whose change over a step to p the gradients at both ends do not explain,
// with the change that they do. It yields none if no new sample lies beside p.
func (s *samples) unexplained(p *eval.Point, length float64) iter.Seq2[int, float64] {
	r, first, last := s.region, s.all[0], s.last()
	return func(yield func(int, float64) bool) {
		if r.Scope.Region.At(p.X, r.Local().Unit).Distance(last.point.X) > length || s.distance(first) > jumpReach*length {
			return
		}
		before := first.gradients.ScaledColumns(r.Local().Unit)
		between := dense.Along(r.Local().Step(last.point.X), -1, r.Local().Step(first.point.X))
		for k, after := range last.gradients.ScaledColumns(r.Local().Unit) {
			slope, noise := max(dense.Norm(after), r.GradientNorm(k)), trust.NoiseReach*r.Noise.Of(k)+valueRounding*math.Abs(p.Value(k))
			steep := math.Abs(p.Value(k)-r.Centre().Value(k)) > lipschitzMargin*slope*length+noise
			// Along a constraint a jump is small beside the slope. It shows as a gap between two parallel planes.
			gap := math.Abs(last.point.Value(k) - first.point.Value(k) - floats.Dot(after, between))
			apart := gap > lipschitzMargin*(floats.Distance(before[k], after, 2)+parallelShare*slope)*dense.Norm(between)+noise
			if !steep && !apart || !r.Merit.Near(k, length) || r.Scope.Classifier.YesNo(k) {
				continue
			}
			goOn := yield(k, floats.Dot(after, r.Local().Step(p.X)))
			if !goOn {
				return
			}
		}
	}
}
