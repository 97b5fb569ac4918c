package piecewise

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval/evaltest"
	"fdfs/core/internal/search/trust/trusttest"
)

type vec = []float64

func run(functions evaltest.Functions, start ...float64) (*Search, Outcome) {
	s := New(trusttest.Region(functions, start...), false)
	s.Start()
	for {
		if outcome := s.Round(1e-12); outcome != Working {
			return s, outcome
		}
	}
}

func TestRestsOnAVertex(t *testing.T) {
	f := func(x vec) float64 { return math.Abs(x[0]+x[1]-0.3) + 2*math.Abs(x[0]-x[1]) }
	s, outcome := run(evaltest.Functions{F: f}, 0.5, 0.4)
	centre := s.region.Centre()
	if outcome != Resting || centre.F > 1e-6 {
		t.Errorf("outcome %v with f %g", outcome, centre.F)
	}
}

func TestPredictedStepsAlongAKinkCostNoGradient(t *testing.T) {
	const n = 20
	f := func(x vec) float64 { return 5*math.Abs(x[0]-x[1]) - floats.Sum(x) }
	s := New(trusttest.Region(evaltest.Functions{F: f}, make(vec, n)...), false)
	s.Start()
	for len(s.region.Scope.History()) < 2*(n+1)+8 {
		s.Round(0)
	}
	if reached := s.region.Centre().F; reached > -1000 {
		t.Errorf("two gradients and a few values led only to %g", reached)
	}
}

// A quartic's gradients can pass for two pieces, and then the search goes on to the minimum itself.
func TestHandsBackASmoothFunctionOrSolvesIt(t *testing.T) {
	const starts = 20
	handedBack := 0
	for i := range starts {
		s, outcome := run(evaltest.Functions{F: func(x vec) float64 { return math.Pow(floats.Dot(x, x), 2) }}, 5, float64(i))
		if outcome == Smooth {
			handedBack++
		} else if f := s.region.Centre().F; outcome != Resting || f > 1e-10 {
			t.Errorf("from start %d the outcome is %v, with f %g", i, outcome, f)
		}
	}
	if handedBack < starts/3 {
		t.Errorf("%d of %d runs were handed back", handedBack, starts)
	}
}

func TestIsBlindWithoutValues(t *testing.T) {
	if _, outcome := run(evaltest.Functions{F: func(vec) float64 { return math.NaN() }}, 1); outcome != Blind {
		t.Errorf("the outcome is %v", outcome)
	}
}

func TestCorrectionReturnsToACurvedConstraint(t *testing.T) {
	s := New(trusttest.Region(evaltest.Functions{F: floats.Sum, C: []func(vec) float64{func(x vec) float64 { return floats.Dot(x, x) - 1 }}}, 1, 0), true)
	s.Start()
	s.Round(0)
	s.samples.fit()
	points, _ := s.region.Evaluate(vec{0, -0.3})
	if p := s.correct(points[0]); p.Violation > 1e-10 || math.Abs(p.X[1]+0.3) > 0.01 {
		t.Errorf("corrected to %v, with a violation of %g", p.X, p.Violation)
	}
}

// The jump is far smaller than what the slope across the constraint changes over a step.
func TestSeesASmallJumpAlongAConstraintAtOnce(t *testing.T) {
	const height = 0.5
	f := func(x vec) float64 {
		if x[1] > 0.1 {
			return 100*x[0] - x[1] + height
		}
		return 100*x[0] - x[1]
	}
	c := func(x vec) float64 { return -x[0] }
	s, outcome := run(evaltest.Functions{F: f, C: []func(vec) float64{c}}, 0, 0)
	history := s.region.Scope.History()
	beyond := s.region.Scope.Evaluate(vec{0, 0.11})[0]
	if learnt := s.region.Barred(beyond) || s.region.Noise.Of(0) > 0; outcome != Discontinuous || !learnt || len(history) > 9 {
		t.Errorf("outcome %v after %d evaluations; the region has learnt of it: %t", outcome, len(history), learnt)
	}
}

// One sample from the steep end gives the piece a curvature that would hold every later step to a crawl.
func TestDoesNotCreepUnderACurvatureFromElsewhere(t *testing.T) {
	const most = 450
	f := func(x vec) float64 { return x[0]*x[1] + x[2]*x[3] + 0.01*(x[1]/x[0]+x[3]/x[2]) }
	c := func(x vec) float64 { return 19/(x[0]*math.Pow(x[1], 3)) + 7/(x[2]*math.Pow(x[3], 3)) - 1 }
	for start := range 22 {
		from := 1.5 + 0.1*float64(start)
		inside := func(g func(vec) float64) func(vec) float64 {
			return func(x vec) float64 { return g(vec{max(x[0], 0.01), max(x[1], 0.01), max(x[2], 0.01), max(x[3], 0.01)}) }
		}
		s := New(trusttest.Region(evaltest.Functions{F: inside(f), C: []func(vec) float64{inside(c)}}, from, from, from, from), false)
		s.region.Radius.LengthChosen(2)
		s.Start()
		for s.Round(1e-12) == Working {
			if len(s.region.Scope.History()) > most {
				t.Fatalf("from %g, still at work after %d evaluations", from, most)
			}
		}
	}
}
