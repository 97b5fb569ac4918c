package alarm

import (
	"math"
	"math/rand/v2"
	"testing"

	"fdfs/core/internal/eval/evaltest"
	"fdfs/core/internal/model/subproblem"
	"fdfs/core/internal/probe/line"
	"fdfs/core/internal/search/trust"
	"fdfs/core/internal/search/trust/trusttest"
)

type vec = []float64

// exactModels have a slope of one, and enough points.
type exactModels struct{}

func (exactModels) UsualSlope(int) float64       { return 1 }
func (exactModels) SlopeStdDev(int, vec) float64 { return 0 }
func (exactModels) Overfitted(int) bool          { return false }
func (exactModels) Stiffest(int) vec             { return vec{1} }

// alarmed predicts f(s) = -s from zero until the alarm rings.
func alarmed(t *testing.T, f func(s float64) float64) *Alarm {
	r := trusttest.Region(evaltest.Functions{F: func(x vec) float64 { return f(x[0]) }}, 0)
	r.CentreMerit(r.Centre().Values(), vec{1}, vec{1}, vec{-1})
	a := NewAlarm(r, exactModels{})
	for i := range alarmingMisses {
		if a.Ringing() {
			t.Fatalf("the alarm rings after %d misses", i)
		}
		step := vec{1e-3 * (1 + float64(i)/10)}
		points, _ := r.Evaluate(step)
		a.Watch(trust.Trial{Solution: subproblem.Solution{Step: step, Values: vec{-step[0]}}}, points[0], -1)
	}
	if !a.Ringing() {
		t.Fatal("the alarm does not ring")
	}
	return a
}

func TestDiagnosisTellsTheCause(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for name, known := range map[string]struct {
		f                func(float64) float64
		noise, curvature bool
	}{
		"noise":     {func(s float64) float64 { return -s + 0.01*random.NormFloat64() }, true, false},
		"curvature": {func(s float64) float64 { return -s + 1e4*s*s }, false, true},
		"kink":      {func(s float64) float64 { return math.Abs(s - 2e-4) }, false, false},
	} {
		t.Run(name, func(t *testing.T) {
			a := alarmed(t, known.f)
			found := a.Diagnose()
			if (found.Kind == line.Noise) != known.noise || (found.Kind == line.Smooth) != known.curvature || (a.region.Noise.Of(0) > 0) != known.noise || a.Ringing() {
				t.Errorf("found %+v, with a noise level of %g", found, a.region.Noise.Of(0))
			}
		})
	}
}

func TestOnlyRealCurvatureExplainsAMiss(t *testing.T) {
	for name, known := range map[string]struct {
		f      func(float64) float64
		smooth bool
	}{
		"curvature": {func(s float64) float64 { return -s + 1e4*s*s }, true},
		"kink":      {func(s float64) float64 { return math.Abs(s - 2e-4) }, false},
		// The models were wrong about a straight line, so a kink beside it has misled them.
		"no curvature": {func(s float64) float64 { return s }, false},
	} {
		a := alarmed(t, known.f)
		if got := a.TestSmoothness(); got != known.smooth {
			t.Errorf("%s: smooth is %t", name, got)
		}
		step := vec{2e-3}
		points, _ := a.region.Evaluate(step)
		a.Watch(trust.Trial{Solution: subproblem.Solution{Step: step, Values: vec{-step[0]}}}, points[0], -1)
		if quiet := a.count == 0; quiet != known.smooth {
			t.Errorf("%s: after the same miss again, the alarm's count is %g", name, a.count)
		}
	}
}
