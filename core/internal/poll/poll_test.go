package poll

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/evaluator"
	"fdfs/core/internal/evaluator/evaltest"
	"fdfs/core/internal/noise"
)

type vec = []float64

func pollAt(functions evaltest.Functions, x ...float64) (report *Report, outcomes map[Outcome]int) {
	functions.Variables = len(x)
	scope := functions.Scope()
	centre := scope.Evaluate(x)[0]
	report = New(scope, noise.NewLevels(scope.Functions(), nil, 1, 1e-3), rand.New(rand.NewPCG(1, 0))).Poll(Request{
		Centre: centre, Size: 1e-3, Unit: vec{1, 1}, Final: true, Farthest: vec{100, 100},
		Advances: func(p *evaluator.Point) bool { return scope.Feasible(p) && p.F < centre.F },
	})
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
