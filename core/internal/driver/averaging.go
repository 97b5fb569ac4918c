package driver

import (
	"cmp"
	"math"
	"slices"

	"fdfs/core/internal/driver/average"
	"fdfs/core/internal/driver/descent"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
)

// averaging is the strategy for a random function: rounds of sampling around each minimum that may be the best.
type averaging struct {
	run *run
	// target is f_target, which only an estimate can reach.
	target float64
	// rivals are the minima that the estimates cannot yet tell apart, the best first.
	rivals []*average.Average
	// best has the point to return once it has a verdict, or is nil.
	best *average.Average
	// done says that the last round is over, and exact that the functions have proved not to be random.
	done, exact bool
}

func newAveraging(r *run) *averaging {
	return &averaging{run: r, target: r.scope.SwapTarget(math.Inf(-1))}
}

func (s *averaging) verdict() average.Verdict {
	if s.best == nil {
		return average.Verdict{}
	}
	return s.best.Verdict()
}

// begin takes the rivals' centres, and the descent whose last frame gives their first size.
func (s *averaging) begin(centres []*eval.Point, leader *descent.Descent) {
	r, unit := s.run, leader.Sizes()
	if frame := leader.Outcome.Frame; frame != nil {
		unit = frame.Unit
	}
	s.rivals, s.done = nil, false
	for _, centre := range centres {
		if centre != nil && r.scope.Admits(centre) && centre.HasF() {
			s.rivals = append(s.rivals, average.New(r.scope, average.Settings{
				Centre: centre.X, Unit: unit, Spans: r.sampler().Spans(), Noise: r.Local.Noise, Random: r.random,
				Radius: max(framesPerRadius*leader.FrameSize(), leastRadius),
			}))
		}
	}
}

func (s *averaging) Share() float64 {
	if s.done || len(s.rivals) == 0 {
		return 0
	}
	return 1
}

// Turn advances each rival by one round.
func (s *averaging) Turn() {
	r := s.run
	spent := r.scope.Spent()
	if float64(r.plan.left()) < finalistShare*float64(spent) {
		s.rivals = s.rivals[:1]
	}
	for _, rival := range s.rivals {
		room := max(r.plan.left()-average.Reserve, 0)
		s.done = room == 0
		rival.Advance(room)
	}
	s.rank()
	if s.rivals[0].Deterministic() {
		s.best, s.done, s.exact = nil, true, true
		r.scope.SwapTarget(s.target)
		return
	}
	s.best, s.done = s.rivals[0], s.done || r.scope.Spent() == spent
	step, v := method.Step{Kind: method.KindModel, FrameSize: s.best.Size()}, s.verdict()
	if s.done && v.Point != nil {
		step.Frame = s.lastFrame()
	}
	r.reportSearch(r.current, step)
	if v.Feasible && v.Reliable && v.F+average.ConfidentDeviations*v.StdErr <= s.target {
		panic(eval.TargetReached)
	}
}

// lastFrame indexes the point to return and the latest draws around it. A fit takes its Jacobian from
// them, since the frames of a descent are too small for the noise.
func (s *averaging) lastFrame() []int {
	frame := []int{s.verdict().Point.Index}
	for _, p := range slices.Backward(s.run.scope.History()) {
		if len(frame) <= s.run.simplices(lastFrameSimplices) && s.best.Surrounds(p.X) {
			frame = append(frame, p.Index)
		}
	}
	return frame
}

// rank puts the best rival first, and drops those that are clearly worse or have joined it.
func (s *averaging) rank() {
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
		if rival == best || !v.Reliable || !v.Feasible || !w.Settled {
			return false
		}
		return w.F-v.F > rivalDeviations*math.Hypot(v.StdErr, w.StdErr) || best.Covers(w.Point.X)
	})
}
