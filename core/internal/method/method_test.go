package method

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/eval/evaltest"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/probe/noise"
	"fdfs/core/internal/space"
)

type vec = []float64

// circle is min -x1 - x2 in the circle of section 4, with exact gradients of c.
var circle = evaltest.Functions{
	Variables: 2, F: func(x vec) float64 { return -x[0] - x[1] },
	C:        []func(vec) float64{func(x vec) float64 { return floats.Dot(x, x) - 9 }},
	Jacobian: func(x vec) vec { return vec{2 * x[0], 2 * x[1]} },
}

func prepare(functions evaltest.Functions, searcher Searcher, observe func(Step) bool) *Method {
	scope := functions.Scope()
	scope.Tolerance = 1e-14
	if observe == nil {
		observe = func(Step) bool { return true }
	}
	return New(scope, searcher, Settings{
		Units: space.NewUnits(scope.Region, vec{0, 0}, vec{1, 1}), Noise: noise.NewLevels(scope.Functions(), nil, 0.5, 1e-6),
		Random: rand.New(rand.NewPCG(0, 0)), InitialRadius: 0.5, FinalRadius: 1e-6, Observe: observe,
	})
}

func TestAnUnbentFrameStallsWhereTheBentOneSolves(t *testing.T) {
	bent := prepare(circle, nil, nil)
	if outcome := bent.Solve(vec{3, 0}); outcome.Ending != Converged || math.Abs(bent.scope.Best().F+3*math.Sqrt2) > 1e-8 {
		t.Errorf("the bent frames ended as %v with f %g", outcome.Ending, bent.scope.Best().F)
	}
	device.Off[device.Bending] = true
	defer delete(device.Off, device.Bending)
	unbent := prepare(circle, nil, func(step Step) bool { return step.FrameSize > 1e-5 }) // a final frame has other means
	unbent.Solve(vec{3, 0})
	if unbent.scope.Best().F != -3 {
		t.Errorf("the unbent frames left the start, for f %g", unbent.scope.Best().F)
	}
}

// Assumption 3.5(d), and the positive floors of Step 2.
func TestEnvelopeShrinksFasterThanTheFrame(t *testing.T) {
	m := prepare(circle, nil, func(Step) bool { return false })
	m.Solve(vec{5, 5})
	m.judge.tangent.observe(1)
	for delta := 1e-4; delta > 2e-7; delta /= 10 {
		this, next := m.envelopeAt(delta), m.envelopeAt(delta/10)
		if !(next.Epsilon > 0 && next.Tau > 0 && next.Epsilon < this.Epsilon/11 && next.Tau < this.Tau/11) {
			t.Errorf("delta %g has the envelope %v, and a tenth of it %v", delta, this, next)
		}
	}
}

func TestSuccessRestsOnAWholeFilteredFrameOfTheFinalSize(t *testing.T) {
	var last Step
	m := prepare(circle, nil, func(step Step) bool {
		if step.Frame != nil {
			last = step
		}
		return true
	})
	outcome := m.Solve(vec{3, 0})
	if outcome.Ending != Converged || last.Kind != KindFiltered || last.FrameSize != m.FinalRadius {
		t.Fatalf("ended as %v, with the last frame %+v", outcome.Ending, last)
	}
	// Two tangents and the inward normal; the outward one is bent back onto the centre, or nearly.
	if len(last.Frame) < 4 || outcome.Frame.Centre.F > m.scope.Best().F+m.judge.envelope.Epsilon+m.toleranceGain(outcome.Frame.Centre, m.scope.Best()) {
		t.Errorf("the frame %v does not surround the best point", last.Frame)
	}
	for _, i := range last.Frame[1:] {
		if p := m.scope.Point(i); !m.scope.Feasible(p) || m.judge.unfiltered(p) {
			t.Errorf("the frame point %v is infeasible or not envelope filtered", p.X)
		}
	}
}

// idle is a search that believes itself at a minimum wherever it is.
type idle struct{ centre *eval.Point }

func (s *idle) Reset()                                                   {}
func (s *idle) Start(p *eval.Point)                                      { s.centre = p }
func (s *idle) Update()                                                  {}
func (s *idle) Round(float64) bool                                       { return false }
func (s *idle) Rejoin(*eval.Point) bool                                  { return false }
func (s *idle) Resume(p *eval.Point, _ float64)                          { s.centre = p }
func (s *idle) EstimateGradients(*eval.Point, vec, float64) dense.Matrix { return nil }
func (s *idle) State() SearchState                                       { return SearchState{Centre: s.centre} }

func TestFramesRescueASearchThatRestsTooSoon(t *testing.T) {
	bowl := evaltest.Functions{Variables: 2, Budget: 20_000, F: func(x vec) float64 { return math.Pow(x[0]-3, 2) + math.Pow(x[1]+1, 2) }}
	m := prepare(bowl, &idle{}, nil)
	if outcome := m.Solve(vec{0, 0}); outcome.Ending != Converged || m.scope.Best().F > 1e-9 {
		t.Errorf("ended as %v with f %g", outcome.Ending, m.scope.Best().F)
	}
}

func TestAFrameSpeaksOnlyForItsOwnCentre(t *testing.T) {
	for name, dip := range map[string]struct{ at, depth float64 }{"far and hardly better": {5, 1e-320}, "near and much better": {1e-7, 1}} {
		m := prepare(evaltest.Functions{Variables: 2, F: func(x vec) float64 {
			if x[0] == dip.at {
				return -dip.depth
			}
			return floats.Dot(x, x)
		}}, nil, nil)
		if m.Solve(vec{0, 0}); !m.finished() {
			t.Fatal("the solve has ended unfinished")
		}
		m.scope.Evaluate(vec{dip.at, 0})
		if m.judge.update(); m.finished() {
			t.Errorf("the old frame vouches for a point that is %s", name)
		}
	}
}

func TestViolationIsEuclidean(t *testing.T) {
	scope := evaltest.Functions{Variables: 1, C: make([]func(vec) float64, 3)}.Scope()
	if h := scope.H(vec{3, -7, 4}); h != 5 {
		t.Errorf("h is %g; equation (2) gives 5", h)
	}
}

func TestFilterOfAFeasibleStartTakesInfeasiblePoints(t *testing.T) {
	m := prepare(circle, nil, func(Step) bool { return false })
	m.Solve(vec{0, 0})
	outside := m.scope.Evaluate(vec{30, 30})[0]
	if m.judge.update(); !slices.Contains(m.Filter(), outside.Index) {
		t.Errorf("the filter %v refuses the lowest point, whose h is %g", m.Filter(), outside.Violation)
	}
}
