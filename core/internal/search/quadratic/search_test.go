package quadratic

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval/evaltest"
	"fdfs/core/internal/search/trust/trusttest"
)

type vec = []float64

func run(functions evaltest.Functions, start ...float64) (*Search, Outcome) {
	s := New(trusttest.Region(functions, start...))
	s.Start()
	for {
		if outcome := s.Round(1e-12); outcome != Working {
			return s, outcome
		}
	}
}

func TestRestsAtTheSolutionOfAQuadraticProblem(t *testing.T) {
	s, outcome := run(evaltest.Functions{
		F: func(x vec) float64 { return math.Pow(x[0]-3, 2) + math.Pow(x[1]-4, 2) },
		C: []func(vec) float64{func(x vec) float64 { return floats.Dot(x, x) - 1 }},
	}, 0, 0)
	x, count := s.region.Centre().X, len(s.region.Scope.History())
	if outcome != Resting || !floats.EqualApprox(x, vec{0.6, 0.8}, 1e-6) || count > 25 {
		t.Errorf("outcome %v at %v after %d points", outcome, x, count)
	}
	if gradients := s.Gradients(vec{1, 2}); !floats.EqualApprox(gradients[1], vec{1.2, 3.2}, 1e-4) || !s.TestSpan() {
		t.Errorf("the gradient of c is %v", gradients[1])
	}
}

func TestKinkRingsTheAlarm(t *testing.T) {
	f := func(x vec) float64 { return 5*math.Abs(x[0]-x[1]*x[1]) + math.Pow(x[1]-2, 2) }
	if _, outcome := run(evaltest.Functions{F: f}, 0.3, -1); outcome != Mispredicting {
		t.Errorf("the outcome is %v", outcome)
	}
}

func TestFailedFirstStepIsTriedTheOtherWay(t *testing.T) {
	f := func(x vec) float64 { return math.Pow(x[0]+1, 2) + 0*math.Sqrt(0.1-x[0]) }
	s, _ := run(evaltest.Functions{F: f}, 0)
	if history := s.region.Scope.History(); history[1].HasF() || history[2].X[0] != -0.5 || s.region.Centre().F > 1e-12 {
		t.Errorf("the first steps went to %v and %v, and f ends at %g", history[1].X, history[2].X, s.region.Centre().F)
	}
}

func TestUpdateFitsOnlyWhatIsOutOfDate(t *testing.T) {
	s, _ := run(evaltest.Functions{F: func(x vec) float64 { return x[0] * x[0] }}, 1)
	s.Update()
	fits := s.models.priors.fits
	s.Update()
	s.region.Evaluate(vec{0.123})
	s.Update()
	if s.models.priors.fits != fits+1 {
		t.Errorf("%d fits for one new point", s.models.priors.fits-fits)
	}
}
