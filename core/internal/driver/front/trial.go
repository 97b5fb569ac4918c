package front

import (
	"slices"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
)

// trial is a proposed point.
type trial struct {
	x []float64
	// f holds the objectives that it is taken to have until it is back. It is nil if the point is likely to be of no use.
	f []float64
	// chart is the one on which it was expected to add a volume, or nil if it had no models.
	chart    *chart
	expected float64
	// length is that of its move from a known point, in spans, or zero if the radius did not bound it.
	length float64
	// warned says that the models expected it to fail.
	warned bool
	// restoration is nil unless it has missed the constraints before.
	restoration *restoration
}

// learn judges the trials that are back.
func (s *Search) learn() {
	history := s.scope.History()
	for _, p := range history[s.seen:] {
		if j := slices.IndexFunc(s.trials, func(t *trial) bool { return slices.Equal(t.x, p.X) }); j >= 0 {
			s.judge(s.trials[j], p)
		}
	}
	s.seen = len(history)
	flying := s.scope.InFlight()
	s.trials = slices.DeleteFunc(s.trials, func(t *trial) bool {
		return !slices.ContainsFunc(flying, func(x []float64) bool { return slices.Equal(x, t.x) })
	})
}

func (s *Search) judge(t *trial, p *eval.Point) {
	if t.chart == nil {
		return
	}
	if t.warned {
		s.warnings.all++
	}
	if t.warned && !s.near.failed(p) {
		s.warnings.wrong++
	}
	gain := 0.0
	if p.HasF() {
		gain = t.chart.gain(t.chart.scaled(p.Objectives), make([]float64, len(p.Objectives)), nil)
	}
	worthwhile, noFront := gain > fairShare*t.expected, len(t.chart.members) == 0
	if worthwhile && s.scope.Feasible(p) && method.RunsOff(s.scope, s.units, p) {
		end(method.Unbounded)
	}
	if (worthwhile || !p.HasF() || noFront) && device.Restoration.On() {
		if again := s.restore(t, p); again {
			s.misses = append(s.misses, t)
			return
		}
	}
	switch {
	case t.length == 0:
	case worthwhile && s.scope.Feasible(p) || noFront && p == s.nearestMiss():
		// Beyond a span it grows only with the moves, which bounds keep short.
		s.radius = min(radiusGrowth*s.radius, max(1, 2*t.length), greatestRadius)
	case s.radius < leastRadius:
		s.radius = freshRadius
	default:
		s.radius *= radiusShrink
	}
}
