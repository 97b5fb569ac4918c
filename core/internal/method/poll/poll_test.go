package poll

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/eval/evaltest"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/method/gate"
	"fdfs/core/internal/probe/noise"
)

type vec = []float64

func newPoller(scope *eval.Scope) *Poller {
	return New(scope, noise.NewLevels(scope.Functions(), nil, 1, 1e-3), rand.New(rand.NewPCG(1, 0)))
}

func finalRequest(scope *eval.Scope, x vec) Request {
	centre := scope.Evaluate(x)[0]
	return Request{
		Centre: centre, Size: 1e-3, Unit: slices.Repeat(vec{1}, len(x)), Final: true, Farthest: slices.Repeat(vec{100}, len(x)),
		Advances: func(p *eval.Point) bool { return scope.Feasible(p) && p.F < centre.F },
	}
}

func pollAt(functions evaltest.Functions, x ...float64) (report *Report, outcomes map[Outcome]int) {
	functions.Variables = len(x)
	scope := functions.Scope()
	report = newPoller(scope).Poll(finalRequest(scope, x))
	outcomes = map[Outcome]int{}
	for _, d := range report.Directions {
		outcomes[d.Outcome]++
	}
	return report, outcomes
}

var inDisc = []func(vec) float64{func(x vec) float64 { return floats.Dot(x, x) - 1 }}

func TestFrameAtAMinimumCertifies(t *testing.T) {
	report, outcomes := pollAt(evaltest.Functions{F: func(x vec) float64 { return -x[0] }, C: inDisc}, 1, 0)
	if !report.Certifies() || outcomes[Answered] != 3 || len(outcomes) != 1 {
		t.Errorf("the outcomes are %v", outcomes)
	}
}

func TestFrameEndsAtTheFirstBetterPoint(t *testing.T) {
	report, outcomes := pollAt(evaltest.Functions{F: floats.Sum, C: inDisc}, 1, 0)
	last := report.Directions[len(report.Directions)-1]
	if report.Certifies() || outcomes[Better] != 1 || last.Point != report.Winner {
		t.Errorf("the outcomes are %v", outcomes)
	}
}

func TestFrameReportsTheDirectionsThatFail(t *testing.T) {
	report, outcomes := pollAt(evaltest.Functions{F: func(x vec) float64 { return floats.Dot(x, x) + 0*math.Sqrt(x[0]) }}, 0, 0)
	if !report.Certifies() || outcomes[Blocked] != 1 || outcomes[Answered] != 3 {
		t.Errorf("the outcomes are %v", outcomes)
	}
}

// Eight faces meet at the apex, and a frame can align with only three of them.
func TestFrameAtADegenerateApexFindsTheOneEdgeThatDescends(t *testing.T) {
	const faces = 8
	var pyramid []func(vec) float64
	for k := range faces {
		sin, cos := math.Sincos(2 * math.Pi * (float64(k) + 0.1) / faces)
		pyramid = append(pyramid, func(x vec) float64 { return cos*x[0] + sin*x[1] - x[2] })
	}
	for k := range faces {
		sin, cos := math.Sincos(2 * math.Pi * (float64(k) + 0.6) / faces)
		f := func(x vec) float64 { return 1.07*x[2] - cos*x[0] - sin*x[1] } // the edge gains 1.08
		if report, outcomes := pollAt(evaltest.Functions{F: f, C: pyramid}, 0, 0, 0); report.Winner == nil {
			t.Errorf("edge %d was missed; the outcomes are %v", k, outcomes)
		}
	}
}

// Two inequalities seem to leave no room, but only because the gradient offered for one is far too steep.
func TestFrameTrustsNoGradientThatClosesItsCone(t *testing.T) {
	scope := evaltest.Functions{Variables: 1, F: floats.Sum, C: []func(vec) float64{floats.Sum, func(x vec) float64 { return -x[0] - 1 }}}.Scope()
	request := finalRequest(scope, vec{0})
	request.Estimate = func([]float64) dense.Matrix { return dense.Matrix{{1}, {-1e8}} }
	if report := newPoller(scope).Poll(request); report.Winner == nil {
		t.Errorf("the descent was missed, with the doubt %d", report.Doubt)
	}
}

func TestEarlierPointsCannotStandInForAFrameThatOnlyFailed(t *testing.T) {
	scope := evaltest.Functions{Variables: 1, F: func(x vec) float64 {
		if x[0] != 0 && x[0] != 1 {
			return math.NaN()
		}
		return x[0]
	}}.Scope()
	request := finalRequest(scope, vec{0})
	scope.Evaluate(vec{1})
	frame := newPoller(scope).newFrame(request, false)
	frame.sample()
	if doubt := frame.examineCone(); doubt != gate.Corner {
		t.Errorf("the doubt is %d", doubt)
	}
}
