package driver

import (
	"cmp"
	"math"
	"slices"

	"fdfs/core/internal/driver/average"
	"fdfs/core/internal/driver/descent"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
	"fdfs/core/internal/method/gate"
)

const (
	// framesPerRadius is the first radius of averaging, in the descent's last frames, which it soon corrects.
	framesPerRadius = 3.0
	// leastRadius is the least first radius of averaging, as a share of the sizes.
	leastRadius = 0.003
	// mostRivals bounds the basins that are averaged side by side, since each takes its share of the budget.
	mostRivals = 4
	// rivalDistance is the least distance between two of those basins.
	rivalDistance = 0.15
	// rivalDeviations is the number of standard errors by which a basin must be behind to be dropped.
	rivalDeviations = 3.0
	// finalistShare is the ratio of evaluations left to those spent below which only the best basin goes on.
	finalistShare = 0.25
	// settledRounds is the number of settled rounds in a row that end averaging under noise that was not declared.
	settledRounds = 3
	// leastAveraging is the least length of such averaging in simplices, over which a drift along a valley shows.
	leastAveraging = 150
	// briefAveraging replaces it under light noise, in which the ellipsoid is too short for a valley to bend.
	briefAveraging = 15
	// luckyExcess is the number of standard deviations from the minimum within which the best draw of such a run must be
	// expected.
	luckyExcess = 2
	// settledPromise is the share of the noise that a settled round promises at most.
	settledPromise = 0.3
	// farFall is the fall of the estimate, in standard deviations, which shows that single values still lead further.
	farFall = 30
	// descentPart divides the horizon to give what must be left for another descent, and the averaging after it.
	descentPart = 3
	// lastFrameSimplices is the number of simplices of points that the last iteration names as its frame: enough to
	// average a slope.
	lastFrameSimplices = 100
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
	// astray says that it has ended because single values can lead further, with room left for another descent.
	astray bool
	// settledRounds counts those in a row that promised next to nothing.
	settledRounds int
	// known is the length of the history before its first round, and least the simplices that must follow.
	known, least int
}

func newAveraging(r *run) *averaging {
	s := &averaging{run: r, target: math.Inf(-1), known: math.MaxInt}
	if r.Stochastic {
		s.target = r.scope.SwapTarget(s.target)
	}
	return s
}

func (s *averaging) begun() bool { return s.known < math.MaxInt }

func (s *averaging) verdict() average.Verdict {
	if s.best == nil {
		return average.Verdict{}
	}
	return s.best.Verdict()
}

// claim is about the point to return. Unless f was declared random that is the best draw, which must
// be expected to be nearly as good.
func (s *averaging) claim() gate.Claim {
	claim := s.best.Claim()
	if !s.run.Stochastic && (s.settledRounds < settledRounds || s.verdict().LuckyExcess > luckyExcess) {
		claim.Doubt = gate.Unsettled
	}
	return claim
}

// begin takes the rivals' centres, and the descent whose metric and last frame give their first ellipsoid.
func (s *averaging) begin(centres []*eval.Point, leader *descent.Descent) {
	r := s.run
	s.rivals, s.done, s.exact, s.settledRounds, s.known = nil, false, false, 0, len(r.scope.History())
	s.least = leastAveraging
	if leader.NoiseShare() <= heavyNoise {
		s.least = briefAveraging
	}
	if s.astray {
		s.best, s.astray = nil, false
	}
	if s.best != nil {
		s.rivals = append(s.rivals, s.best) // from an earlier horizon
	}
	for _, centre := range s.withOtherChoices(centres, leader.NoiseLevel()) {
		if centre != nil && r.scope.Admits(centre) && centre.HasF() && (s.best == nil || !s.best.Covers(centre.X)) {
			view := leader.View(centre.X)
			s.rivals = append(s.rivals, average.New(s.scopeAt(centre.X), average.Settings{
				Centre: centre.X, Unit: view.Unit, Metric: view.Metric(), Spans: s.spansAt(centre.X), Counts: r.Stochastic, Noise: r.Local.Noise, Random: r.random,
				Radius: max(framesPerRadius*leader.FrameSize(), leastRadius), Leads: len(s.rivals) == 0,
			}))
		}
	}
}

// spansAt leaves an ellipsoid room to grow until f answers, even if the first descent took the variables for small.
func (s *averaging) spansAt(x []float64) []float64 {
	spans := s.run.sampler().SpansAt(x)
	for i := range spans {
		spans[i] = max(spans[i], min(math.Abs(x[i])/sizeShare, s.run.scope.Region.Width(i)))
	}
	return spans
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
	spent, size := r.scope.Spent(), s.rivals[0].Size()
	if float64(r.plan.left()) < finalistShare*float64(spent-r.plan.reached) {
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
		if r.Stochastic {
			r.scope.SwapTarget(s.target)
		}
		return
	}
	s.best = s.rivals[0]
	step, v := method.Step{Kind: method.KindModel, FrameSize: s.best.Size()}, s.verdict()
	s.settledRounds++
	if !v.Settled || v.Promise > settledPromise {
		s.settledRounds = 0
	}
	// A user who has not said that f is random wants an answer, and no estimate.
	long := len(r.scope.History()) >= s.known+r.simplices(s.least)
	enough := !r.Stochastic && long && s.settledRounds >= settledRounds && (!v.Drifting || s.least == briefAveraging) && v.LuckyExcess <= luckyExcess
	// On a grid the ellipsoid may still have to shrink when the points have run out.
	exhausted := r.scope.Spent() == spent && !(s.best.Size() < size)
	s.astray = r.Stochastic && !r.Global && s.best.Fall() > farFall && r.plan.left() > r.plan.horizon/descentPart
	s.done = s.done || enough || exhausted || s.astray
	if (s.done || v.Settled) && v.Point != nil { // a limit may end the run after any round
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
	for _, rival := range s.rivals {
		rival.Leads = rival == best
	}
	s.rivals = slices.DeleteFunc(s.rivals, func(rival *average.Average) bool {
		v, w := best.Verdict(), rival.Verdict()
		if rival == best || !v.Reliable || !v.Feasible || !w.Settled {
			return false
		}
		return w.F-v.F > rivalDeviations*math.Hypot(v.StdErr, w.StdErr) || best.Covers(w.Point.X)
	})
}
