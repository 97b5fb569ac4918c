package taylor

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

var somePriors = []Prior{{Length: 1e5}, {Length: 1e5, Diagonal: 30}, {Length: 1}}

func cloud(seed uint64, count, n int, spread float64) (steps dense.Matrix) {
	random := rand.New(rand.NewPCG(seed, 0))
	for range count {
		steps = append(steps, dense.Scaled(spread, dense.Gaussian(random, n)))
	}
	return steps
}

func fitOne(steps dense.Matrix, f func([]float64) float64, priors []Prior, evidence Evidence) *Set {
	function := Function{Priors: priors, Evidence: evidence}
	centre := f(make([]float64, len(steps[0])))
	for _, step := range steps {
		function.Changes = append(function.Changes, f(step)-centre)
	}
	return Fit(steps, &dense.Basis{}, len(steps[0]), []Function{function}, someSpace(len(steps[0])), nil)
}

// In someSpace the first two variables are 2 and 3 at the centre, and a step moves them by (s[0] + s[1], s[1]).
func someSpace(n int) Space {
	padded := func(a, b float64) []float64 { return append([]float64{a, b}, make([]float64, n-2)...) }
	return Space{Lengthwise: alongFirst, Ratios: Ratios{{padded(0.5, 0.5), padded(2, 0), 0.01, false}, {padded(0, 1.0/3), padded(-3, 3), 0.01, false}}}
}

func alongFirst(step []float64) []float64 {
	image := make([]float64, len(step))
	image[0] = step[0]
	return image
}

func bowl(s []float64) float64 { return 3*s[0] - s[2] + s[0]*s[0] + 2*s[0]*s[1] - 4*s[2]*s[2] }

func TestAQuadraticIsRecoveredAtAnyScaleDespiteFailures(t *testing.T) {
	for _, spread := range []float64{1, 1e-3} {
		steps := cloud(1, 16, 3, spread)
		set := fitOne(steps, func(s []float64) float64 {
			if floats.Equal(s, steps[2]) || floats.Equal(s, steps[9]) {
				return math.NaN()
			}
			return bowl(s)
		}, somePriors, Evidence{})
		for _, step := range cloud(2, 5, 3, spread) {
			if got, want := set.Values(step)[0], bowl(step); math.Abs(got-want) > 1e-6*spread*spread {
				t.Errorf("spread %g: the model gives %g for %g", spread, got, want)
			}
		}
	}
}

func TestDerivativesAgreeWithValuesOnALogarithmicScale(t *testing.T) {
	f := func(s []float64) float64 { return math.Exp(4*s[0] + s[1]*s[1]) }
	set, at := fitOne(cloud(3, 15, 2, 1), f, somePriors, Evidence{}), []float64{0.3, -0.2}
	if got := set.Values(at)[0] + 1; math.Abs(got-f(at)) > 0.5*f(at) || set.models[0].warp == 0 {
		t.Errorf("the model gives %g for %g, with the warp %g", got, f(at), set.models[0].warp)
	}
	checkDerivatives(t, set, at)
}

func TestABendFollowsACurvedValleyBeyondItsPoints(t *testing.T) {
	valley := func(s []float64) float64 { return 100*math.Pow(s[1]-s[0]*s[0], 2) - s[0] }
	steps, at, priors := cloud(7, 14, 2, 0.3), []float64{0.9, 0.81}, []Prior{{Length: 1e5}, {Length: 1}, {Length: 1e5, Bend: 1}}
	bent, straight := fitOne(steps, valley, priors, Evidence{}), fitOne(steps, valley, priors[:2], Evidence{})
	miss := func(s *Set) float64 { return math.Abs(s.Values(at)[0] - valley(at)) }
	if miss(bent) > miss(straight)/10 {
		t.Errorf("the model misses by %g with bends on offer, and by %g without", miss(bent), miss(straight))
	}
	checkDerivatives(t, bent, at)
	before := miss(bent)
	bent.Straighten(true)
	if miss(bent) < 10*before {
		t.Errorf("straightened, the model misses by only %g", miss(bent))
	}
	checkDerivatives(t, bent, at)
	if chosen := fitOne(cloud(7, 14, 3, 0.3), bowl, priors, Evidence{}).Prior(0); chosen.Bend != 0 {
		t.Errorf("a quadratic chose %+v", chosen)
	}
}

func TestLogarithmsOfTheVariablesAreChosenWhereTheyFit(t *testing.T) {
	powers := func(s []float64) float64 { return math.Pow(math.Log((2+s[0]+s[1])/math.Sqrt(3+s[1])), 2) }
	steps, at, priors := cloud(8, 9, 2, 0.4), []float64{3, -1}, []Prior{{Length: 1e5}, {Length: 1}, {Length: 1e5, Relative: true}}
	set := fitOne(steps, powers, priors, Evidence{})
	if got, want := set.Values(at)[0], powers(at)-powers([]float64{0, 0}); math.Abs(got-want) > 1e-5 {
		t.Errorf("%+v gives %g for %g", set.Prior(0), got, want)
	}
	checkDerivatives(t, set, at)
	if beyond := set.Values([]float64{-5, 0})[0]; !(beyond > 0) || math.IsInf(beyond, 0) {
		t.Errorf("where a variable would be negative, the model gives %g", beyond)
	}
	if chosen := fitOne(cloud(8, 14, 3, 0.4), bowl, priors, Evidence{}).Prior(0); chosen.Relative {
		t.Errorf("a quadratic chose %+v", chosen)
	}

	residuals := func(s []float64) []float64 { return []float64{math.Log((2 + s[0] + s[1]) / math.Sqrt(3+s[1]))} }
	data := Residuals{Centre: residuals([]float64{0, 0}), Priors: priors[:1]}
	for _, step := range steps {
		data.Points = append(data.Points, residuals(step))
	}
	set.UseResiduals(data)
	if got, want := set.Values(at)[0], powers(at)-powers([]float64{0, 0}); math.Abs(got-want) > 1e-5 {
		t.Errorf("the residuals give %g for %g", got, want)
	}
	checkDerivatives(t, set, at)
}

func checkDerivatives(t *testing.T, set *Set, at []float64) {
	t.Helper()
	const h = 1e-5
	hessian, v := dense.NewLower(2), []float64{0.6, 0.8}
	set.AddHessian(at, []float64{1}, hessian)
	ahead, behind := dense.Along(at, h, v), dense.Along(at, -h, v)
	slope := (set.Values(ahead)[0] - set.Values(behind)[0]) / (2 * h)
	bend := dense.Scaled(0.5/h, dense.Along(set.Gradients(ahead)[0], -1, set.Gradients(behind)[0]))
	if math.Abs(slope-floats.Dot(set.Gradients(at)[0], v)) > 1e-5 || !floats.EqualApprox(bend, hessian.Times(v), 1e-4) {
		t.Errorf("differences give %g and %v; the model %g and %v", slope, bend, floats.Dot(set.Gradients(at)[0], v), hessian.Times(v))
	}
}

func TestNoiseIsMeasuredAndNotInterpolated(t *testing.T) {
	const level = 1e-3
	random := rand.New(rand.NewPCG(4, 0))
	noisy := func(s []float64) float64 { return bowl(s) + level*random.NormFloat64() }
	priors := []Prior{{Length: 1e5, Noise: 1e-6}, {Length: 1e5, Noise: 3e-4}, {Length: 1e5, Noise: 0.1}}
	set := fitOne(cloud(5, 100, 3, 0.1), noisy, priors, Evidence{Level: level / 2, Weight: 2})
	if got := set.Noise(0); got < 0.7*level || got > 1.4*level {
		t.Errorf("the noise is put at %g; it is %g", got, level)
	}
	if got := set.Gradient(0); !floats.EqualApprox(got, []float64{3, 0, -1}, 5e-3) {
		t.Errorf("the gradient is %v", got)
	}
}

func TestTheVaguestDirectionIsTheOneNotSampled(t *testing.T) {
	steps := cloud(6, 8, 3, 0.1)
	for _, step := range steps {
		step[1] = -step[0]
	}
	set := fitOne(steps, bowl, somePriors, Evidence{})
	direction := set.LeastCertainDirection(0, []float64{1, 2, 3}, &dense.Basis{})
	if math.Abs(direction[0]+direction[1]) < 1.41 || set.SlopeStdDev(0, direction) < 1000*set.SlopeStdDev(0, []float64{0, 0, 1}) {
		t.Errorf("the direction is %v, with the doubt %g", direction, set.SlopeStdDev(0, direction))
	}
}

func TestAnUpdatedFitEqualsANewOne(t *testing.T) {
	const first, failing = 14, 17
	steps, at := cloud(4, first+Spare+3, 3, 0.5), []float64{0.3, -0.2, 0.1}
	data := func(count int) []Function {
		functions := []Function{{Priors: somePriors}, {Priors: []Prior{{Length: 1, Bend: 0.1, Relative: true}}}}
		for j, step := range steps[:count] {
			other := math.Sin(step[0] + step[1])
			if j == failing {
				other = math.NaN()
			}
			functions[0].Changes, functions[1].Changes = append(functions[0].Changes, bowl(step)+math.Pow(step[1], 3)), append(functions[1].Changes, other)
		}
		return functions
	}
	updated := Fit(steps[:first], &dense.Basis{}, 3, data(first), someSpace(len(steps[0])), nil)
	for count := first + 1; count <= len(steps); count++ {
		before := updated.models[0].geometry
		updated.Refit(steps[:count], data(count))
		if kept := updated.models[0].geometry == before; kept == (count == first+Spare+1) {
			t.Errorf("with %d points, the factorisation was kept: %t", count, kept)
		}
		fresh := Fit(steps[:count], &dense.Basis{}, 3, data(count), someSpace(len(steps[0])), nil)
		for k := range 2 {
			figures := func(s *Set) []float64 {
				return []float64{s.Values(at)[k], s.Error(k, at), s.SlopeStdDev(k, at), s.models[k].misfit}
			}
			if got, want := figures(updated), figures(fresh); !floats.EqualApprox(got, want, 1e-7) {
				t.Errorf("function %d on %d points: the update gives %v, and a new fit %v", k, count, got, want)
			}
		}
	}
}
