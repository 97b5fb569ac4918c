package driver

import (
	"cmp"
	"math"
	"slices"

	"fdfs/core/internal/driver/average"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
)

// stochastic is a run on a random function. It finds minima as far as single values can, and then
// averages around those that may be the best.
type stochastic struct {
	*Driver
	// target is f_target, which only an estimate can reach.
	target float64
	// rivals are the minima that the estimates cannot yet tell apart, the best first.
	rivals []*average.Average
}

func (s *stochastic) run() method.Outcome {
	s.target = s.scope.SwapTarget(math.Inf(-1))
	first := s.leader
	s.locate()
	for last := len(s.rivals) == 0; !last; {
		last = s.round()
	}
	switch {
	case s.exact || !s.averaged():
		return s.withoutAveraging()
	case s.average.Verdict().Settled:
		return method.Outcome{Ending: method.NoiseFloor}
	case !s.average.Verdict().Feasible && first.Ended && first.Outcome.Ending == method.Infeasible && !s.scope.Feasible(s.Best()):
		return first.Outcome
	case s.scope.Remaining() <= average.Reserve:
		panic(eval.OutOfEvaluations)
	case s.scope.Remaining() <= average.Reserve:
		panic(eval.OutOfTime)
	}
	return method.Outcome{Ending: method.Stalled}
}

// locate spends at most half of the run on finding the rivals.
func (s *stochastic) locate() {
	if s.Global {
		g := newGlobal(s.Driver)
		g.reserve = func() int { return s.scope.Spent() }
		g.search()
	}
	for !s.Global && s.leader.Paused() && s.scope.Remaining() > s.scope.Spent() && !s.leader.Dawdling() {
		s.advance(s.leader)
	}
	s.survey()
	centres := []*eval.Point{s.leader.Centre()}
	if s.Global {
		centres = s.basins.contenders(rivalDistance, mostRivals)
	}
	unit := s.leader.Sizes()
	if frame := s.leader.Outcome.Frame; frame != nil {
		unit = frame.Unit
	}
	for _, open := range s.open {
		open.Close()
	}
	for _, centre := range centres {
		if centre != nil && s.scope.Admits(centre) && centre.HasF() {
			s.rivals = append(s.rivals, average.New(s.scope, average.Settings{
				Centre: centre.X, Unit: unit, Spans: s.scatter.Spans(), Noise: s.Local.Noise, Random: s.random,
				Radius: max(framesPerRadius*s.leader.FrameSize(), leastRadius),
			}))
		}
	}
}

// round advances each rival once, and reports whether the run is over.
func (s *stochastic) round() (last bool) {
	spent := s.scope.Spent()
	if float64(s.scope.Remaining()) < finalistShare*float64(spent) {
		s.rivals = s.rivals[:1]
	}
	for _, rival := range s.rivals {
		room := max(s.scope.Remaining()-average.Reserve, 0)
		last = room == 0
		rival.Advance(room)
	}
	s.rank()
	s.average, s.exact = s.rivals[0], s.rivals[0].Deterministic()
	if s.exact {
		return true
	}
	last = last || s.scope.Spent() == spent
	var frame []int
	if last && s.averaged() {
		frame = s.lastFrame()
	}
	s.reportSearch(s.current, method.KindModel, s.average.Size(), frame...)
	if v := s.average.Verdict(); v.Feasible && v.Reliable && v.F+average.ConfidentDeviations*v.StdErr <= s.target {
		panic(eval.TargetReached)
	}
	return last
}

// lastFrame indexes the point to return and the latest draws around it. A fit takes its Jacobian from
// them, since the frames of a descent are too small for the noise.
func (s *stochastic) lastFrame() []int {
	best := s.Best()
	frame := []int{best.Index}
	for _, p := range slices.Backward(s.scope.History()) {
		if len(frame) > lastFrameSimplices*(len(p.X)+1) {
			break
		}
		if s.average.Surrounds(p.X) {
			frame = append(frame, p.Index)
		}
	}
	return frame
}

// rank puts the best rival first, and drops those that are clearly worse or have joined it.
func (s *stochastic) rank() {
	bound := func(a *average.Average) float64 {
		if v := a.Verdict(); v.Feasible {
			return v.F + v.StdErr
		}
		return math.Inf(1)
	}
	slices.SortStableFunc(s.rivals, func(a, b *average.Average) int { return cmp.Compare(bound(a), bound(b)) })
	best := s.rivals[0]
	s.rivals = slices.DeleteFunc(s.rivals, func(rival *average.Average) bool {
		v, w := best.Verdict(), rival.Verdict()
		return rival != best && v.Reliable && v.Feasible && w.Settled && (w.F-v.F > rivalDeviations*math.Hypot(v.StdErr, w.StdErr) || best.Covers(w.Point.X))
	})
}

// withoutAveraging ends a run whose functions are not random after all, or have too few values.
func (s *stochastic) withoutAveraging() method.Outcome {
	s.average = nil
	if s.exact {
		s.scope.SwapTarget(s.target)
	}
	if s.Global {
		return newGlobal(s.Driver).run()
	}
	return s.certify()
}
