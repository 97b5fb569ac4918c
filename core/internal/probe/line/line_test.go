package line

import (
	"math"
	"math/rand/v2"
	"testing"

	"fdfs/core/internal/eval/evaltest"
)

// at probes a function of one variable from zero. Its variation is known from the point at one.
func at(f func(s float64) float64) Probe {
	scope := evaltest.Functions{Variables: 1, F: func(x []float64) float64 { return f(x[0]) }}.Scope()
	centre := scope.Evaluate([]float64{0}, []float64{1})[0]
	return Probe{Scope: scope, Centre: centre, Local: scope.Region.At(centre.X, []float64{1}), Random: rand.New(rand.NewPCG(1, 0))}
}

func TestExamineTellsTheFourKinds(t *testing.T) {
	const length = 1e-3
	random := rand.New(rand.NewPCG(1, 0))
	for name, c := range map[string]struct {
		f    func(float64) float64
		want Kind
	}{
		"curvature":   {func(s float64) float64 { return -s + 1e4*s*s }, Smooth},
		"noise":       {func(s float64) float64 { return -s + 0.01*random.NormFloat64() }, Noise},
		"a staircase": {func(s float64) float64 { return math.Round(100*s+0.49) / 100 }, Noise},
		"a jump":      {func(s float64) float64 { return -s + 5*math.Min(math.Floor(math.Abs(s)/2e-6), 1) }, Step},
		"a kink":      {func(s float64) float64 { return math.Abs(s - 2e-4) }, Kink},
		"an overflow": {func(s float64) float64 { return math.Expm1(math.Min(1e7*math.Abs(s), 60)) }, Kink},
	} {
		miss := math.Abs(c.f(length) - c.f(0) + length)
		if found := at(c.f).Examine([]Suspect{{Miss: miss, Slope: 1, Roundoff: 1e-12}}, length)[0]; found.Kind != c.want {
			t.Errorf("%s: %+v", name, found)
		}
	}
}

func TestJumpTellsAnEdgeFromAToothAndFromASlope(t *testing.T) {
	for height, want := range map[float64]Kind{0: Kink, 1e-3: Noise, 5: Step} {
		p := at(func(s float64) float64 { return 2*s + height*math.Min(math.Floor(s/1e-5), 1) })
		q := p.Scope.Evaluate([]float64{1e-4})[0]
		if found := p.Jump(q, 0, 1.9e-4); found.Kind != want {
			t.Errorf("a height of %g: %+v", height, found)
		}
	}
}

func TestCubicMeasuresCurvatureAndRefusesAKink(t *testing.T) {
	suspects := []Suspect{{Miss: 1e-3, Slope: 1}}
	if found, _ := at(func(s float64) float64 { return s + 50*s*s }).Cubic(suspects, []float64{0.01}); found[0].Kind != Smooth || math.Abs(found[0].Curvature-100) > 1e-6 {
		t.Errorf("a parabola gives %+v", found)
	}
	if found, _ := at(math.Abs).Cubic(suspects, []float64{0.01}); found[0].Kind != Kink {
		t.Errorf("a kink gives %+v", found)
	}
}

func TestOnlyScatterIsJagged(t *testing.T) {
	for want, cases := range map[bool][][]float64{
		true:  {{0, 1, -1, 0.5, -0.7, 0.9, 0}},
		false: {{0, 1, 4, 9, 16, 25, 36}, {0, -1, -2, -1, 0, 1, 2}, {0, 0, 0, 0, 0, 1, 900}, {0, 1e-4, -1e-4, 0, -1e-4, 1e-4, 0}},
	} {
		for _, changes := range cases {
			if (Profile{[]float64{0, 1, 2, 3, 4, 5, 6}, changes}).Jagged(0.01) != want {
				t.Errorf("%v: want %t", changes, want)
			}
		}
	}
}

func TestQuantum(t *testing.T) {
	if q := commonDivisor([]float64{0.003, -0.007, math.NaN(), 0.012, 0.004, 0}, 5); math.Abs(q-0.001) > 1e-9 {
		t.Errorf("three decimals give %g", q)
	}
	if q := commonDivisor([]float64{math.Pi, math.E, math.Sqrt2, math.Ln2, 1}, 5); q != 0 {
		t.Errorf("unrounded values give %g", q)
	}
}
