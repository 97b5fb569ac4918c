package fit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
)

// sample holds the points around the best one from which slopes are estimated.
type sample struct {
	centre *eval.Point
	// units are those in which the innermost points of the frame lie at distance 1.
	units  []float64
	points []*eval.Point // the centre first
}

// sample takes the frame, and other points at every distance within reach: under noise the farther
// ones say more.
func (r Run) sample() sample {
	usable := slices.DeleteFunc(slices.Clone(r.History), func(p *eval.Point) bool { return !r.isUsable(p) })
	s, size := r.frame(usable)
	if len(s.points) == 1 {
		return s
	}
	radius := math.Inf(1)
	for _, p := range s.points[1:] {
		radius = min(radius, s.distance(p))
	}
	floats.Scale(radius, s.units)
	others := slices.DeleteFunc(usable, func(p *eval.Point) bool {
		distance := s.distance(p)
		return distance < nearest || distance > max(reach/size, frameReach) || s.isSilent(p) || slices.Contains(s.points, p)
	})
	s.sort(others)
	count := min(len(others), pointsPerVariable*len(s.units)+extraPoints)
	for i := range count {
		s.points = append(s.points, others[i*len(others)/count])
	}
	return s
}

// isUsable asks for residuals, and for the best point's values of the variables on a grid.
func (r Run) isUsable(p *eval.Point) bool {
	for i := range p.X {
		if r.Problem.Region.OnGrid(i) && p.X[i] != r.Best.X[i] {
			return false
		}
	}
	return p.HasF()
}

// frame gives the last frame about the best point with its size. A run that has none, as when it
// met its target first, makes do with the nearest points.
func (r Run) frame(usable []*eval.Point) (s sample, size float64) {
	ranges := extents(r.Best, usable, slices.Repeat([]float64{1}, len(r.Best.X)))
	for _, frame := range slices.Backward(r.Frames) {
		centre := r.History[frame.Points[0]]
		var polled []*eval.Point
		for _, index := range frame.Points {
			if p := r.History[index]; r.isUsable(p) && p != centre {
				polled = append(polled, p)
			}
		}
		s = sample{centre: centre, units: extents(centre, polled, dense.Scaled(frame.Size, ranges))}
		if len(polled) > 0 && r.isUsable(centre) && floats.Norm(s.step(r.Best), math.Inf(1)) <= frameReach {
			s.adopt(polled)
			return s, frame.Size
		}
	}
	s = sample{centre: r.Best, units: ranges, points: slices.Clone(usable)}
	s.sort(s.points)
	s.points = s.points[:min(len(s.points), 2*len(ranges)+1)]
	return s, s.distance(s.points[min(1, len(s.points)-1)])
}

// adopt takes the points of a frame. One that left the residuals as they were may just have been too
// near, so it counts only for variables that never changed them. The units come from the first
// points that did, since a frame that grows does so in some directions only.
func (s *sample) adopt(polled []*eval.Point) {
	n := len(s.units)
	answered := slices.DeleteFunc(slices.Clone(polled), s.isSilent)
	moved := extents(s.centre, answered, make([]float64, n))
	s.units = extents(s.centre, answered[:min(len(answered), 2*n)], s.units)
	s.points = append([]*eval.Point{s.centre}, answered...)
	for _, p := range polled {
		for i, step := range s.step(p) {
			if s.isSilent(p) && moved[i] == 0 && math.Abs(step) >= nearest {
				s.points = append(s.points, p)
				break
			}
		}
	}
}

func (s sample) isSilent(p *eval.Point) bool { return slices.Equal(p.Residuals, s.centre.Residuals) }

// extents gives how far the points stray from the centre in each variable, or else the fallback.
func extents(centre *eval.Point, points []*eval.Point, fallback []float64) []float64 {
	widest := make([]float64, len(fallback))
	for i := range widest {
		for _, p := range points {
			widest[i] = max(widest[i], math.Abs(p.X[i]-centre.X[i]))
		}
		widest[i] = cmp.Or(widest[i], fallback[i])
	}
	return widest
}

func (s sample) step(p *eval.Point) []float64 {
	step := floats.SubTo(make([]float64, len(p.X)), p.X, s.centre.X)
	floats.Div(step, s.units)
	return step
}

func (s sample) distance(p *eval.Point) float64 { return floats.Norm(s.step(p), 2) }

// sort puts the nearest first.
func (s sample) sort(points []*eval.Point) {
	distances := make(map[*eval.Point]float64, len(points))
	for _, p := range points {
		distances[p] = s.distance(p)
	}
	slices.SortStableFunc(points, func(p, q *eval.Point) int { return cmp.Compare(distances[p], distances[q]) })
}
