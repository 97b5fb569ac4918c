// Package method is the algorithm of section 2 of Dennis, Price and Coope, "Direct search methods
// for nonlinearly constrained optimization using filters and frames". Numbers in brackets are the
// paper's equations. The search of Step 5(a) is the caller's, behind [Searcher].
//
// A final frame may correct the sizes, and each correction starts the search anew. A size that had to grow becomes
// four times the move at which f answered, and no longer falls with the magnitude. One that is too large shrinks at
// most five times, and the gate allows three times the rise that would shrink it. Along an edge that rise is 30 times
// smaller.
//
// Assumption 3.5(d) holds because epsilon and tau are proportional to delta squared below delta = 1e-4, and to
// delta from there up to 1. Epsilon's factor is the slope of f along the bounds and linear constraints, with a
// cap; without a search it is the steepest slope, until the final size. Tau's is h at the centre, or the
// feasibility tolerance if that is larger. Neither falls below rounding.
package method

import (
	"math/rand/v2"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/method/poll"
	"fdfs/core/internal/probe/noise"
	"fdfs/core/internal/space"
)

// Settings are what a local solve shares with its searcher, and how it is watched.
type Settings struct {
	Units                      *space.Units
	Noise                      *noise.Levels
	Random                     *rand.Rand
	InitialRadius, FinalRadius float64
	// StencilIsFree says that the searcher begins with a step along each variable anyway.
	StencilIsFree bool
	// Observe is called at the end of each iteration, and returns false to allow no more.
	Observe func(Step) (goOn bool)
}

// Kind says how an iteration ended.
type Kind int

// The kinds, numbered as in package core.
const (
	KindStart Kind = iota
	KindModel
	KindKink
	KindExtend
	KindFrame
	KindFiltered
)

// Step describes an iteration. Frame indexes its frame's centre and points in the run's history.
type Step struct {
	Kind      Kind
	FrameSize float64
	Frame     []int
}

// Method is the state of one local solve.
type Method struct {
	Settings
	scope    *eval.Scope
	searcher Searcher // nil for the paper's method alone
	poller   *poll.Poller
	judge    judge
	delta    float64

	// pending is where the searcher is yet to start, and resting says that it has nothing to offer
	// until after a frame.
	pending *eval.Point
	resting bool
	// heading is the last successful move of a frame or an extension, and extending says whether to
	// go on along it.
	heading   []float64
	extending bool

	// lastFrame is the last frame of the final size that held nothing better.
	lastFrame *poll.Report
	// restarted is the centre at which the searcher last began anew after such a frame, and explored
	// the one around which the values gave no direction.
	restarted, explored *eval.Point
	// probed is the last centre at which a frame has asked for a probe.
	probed *eval.Point
	// forgotNoise says that a level of noise has been dropped, so a final frame's rises may be noise all the same.
	forgotNoise bool
	// unguarded is as in [Outcome].
	unguarded bool
	// shrinkings counts the final frames that were too coarse.
	shrinkings int
}

// New prepares a local solve. The searcher may be nil.
func New(scope *eval.Scope, searcher Searcher, settings Settings) *Method {
	m := &Method{Settings: settings, scope: scope, searcher: searcher, poller: poll.New(scope, settings.Noise, settings.Random), delta: settings.InitialRadius}
	if searcher == nil {
		settings.Noise.Fix()
	}
	m.judge = judge{scope: scope, toleranceGain: m.toleranceGain}
	return m
}

// Solve iterates from a start inside the region until the solve ends here, or the scope halts it.
// Further points are evaluated with the start, in one batch.
func (m *Method) Solve(start []float64, further ...[]float64) Outcome {
	workable := m.initialise(start, further) // Step 1
	if !workable {
		return m.verdict()
	}
	for step, advanced := (Step{Kind: KindStart}), false; ; {
		m.judge.update() // Step 6
		step.FrameSize = m.delta
		goOn := m.Observe(step)            // Step 7
		m.chooseSizes(step.Kind, advanced) // Steps 2 and 4
		m.scope.Check()                    // Step 3
		if m.unbounded() {
			return Outcome{Ending: Unbounded}
		}
		if !goOn {
			return Outcome{Ending: OutOfIterations}
		}
		previous := m.judge.centre()
		next, ended := m.iterate() // Step 5
		if ended {
			return m.verdict()
		}
		m.judge.update()
		step, advanced = next, m.judge.centre() != previous
	}
}

// iterate is Step 5: the searches of 5(a) in turn, and then the frame of 5(b).
func (m *Method) iterate() (step Step, ended bool) {
	found := m.search()
	switch {
	case found && m.searcher.State().Nonsmooth:
		return Step{Kind: KindKink}, false
	case found:
		return Step{Kind: KindModel}, false
	case m.stranded():
		found = m.lookAround()
		if !found && m.judge.hasF {
			return m.iterate()
		}
		return Step{Kind: KindExtend}, !found
	case m.finished():
		return Step{}, true
	}
	found = m.extend()
	if found {
		return Step{Kind: KindExtend}, false
	}
	return m.poll(), false
}

// extend is the plain Step 5(a): it goes twice as far along the last successful move.
func (m *Method) extend() bool {
	if !m.extending {
		return false
	}
	y := m.judge.centre()
	local := m.scope.Region.At(y.X, m.Units.ForFrame(y.X, m.FinalRadius))
	p := m.scope.Evaluate(local.Beyond(dense.Scaled(2, m.heading)))[0]
	m.extending = m.judge.advances(p)
	if m.extending {
		m.heading = dense.Along(p.X, -1, y.X)
	}
	return m.extending
}

// poll is Step 5(b), around the most nearly feasible filter point.
func (m *Method) poll() Step {
	y, final := m.judge.centre(), m.delta <= m.Noise.Floor()
	report := m.poller.Poll(poll.Request{
		Centre: y, Unit: m.frameUnit(y), Size: m.delta, Tau: m.judge.envelope.Tau,
		Heading: m.heading, Advances: m.judge.advances, Estimate: m.constraintEstimate(y),
		Final: final, Silence: m.silence(), Farthest: m.farthest(y),
		Descent: m.descent(y, final), Fineness: riseShare * m.FinalRadius,
	})
	// Points that were only probed are not part of the frame, but may be better all the same.
	probed := m.judge.unentered()
	if i := slices.IndexFunc(probed, m.judge.advances); i >= 0 && report.Winner == nil {
		report.Winner = probed[i]
	}
	step := Step{Kind: KindFiltered, Frame: report.Visited}
	if report.Winner != nil || m.scope.H(y.C) > 0 && m.judge.escaped() {
		step.Kind = KindFrame
	}
	m.judge.update()
	switch {
	case report.Winner != nil:
		m.follow(report)
	case final:
		m.conclude(report)
	case m.searcher == nil:
		m.observeSlopes(report)
	}
	m.wake()
	return step
}

// FrameSize is delta.
func (m *Method) FrameSize() float64 { return m.delta }

// Filter indexes the filter's points in the run's history.
func (m *Method) Filter() []int {
	var indexes []int
	for _, entry := range m.judge.filter.Entries() {
		indexes = append(indexes, entry.ID)
	}
	return indexes
}

// CloseFilter enters the points of an iteration that was cut short.
func (m *Method) CloseFilter() { m.judge.update() }
