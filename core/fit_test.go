package core_test

import (
	"encoding/json"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"gonum.org/v1/gonum/mat"

	"fdfs/core"
)

// curve is a model with data.
type curve struct {
	model func(b []float64, x float64) float64
	X, Y  []float64
}

func (c curve) residuals(b, r []float64) {
	for i, x := range c.X {
		r[i] = c.model(b, x) - c.Y[i]
	}
}

func (c curve) fit(t testing.TB, problem core.Problem, functions core.Functions, options core.Options) core.Result {
	t.Helper()
	problem.Residuals = len(c.X)
	if functions.Residuals == nil {
		functions.Residuals = c.residuals
	}
	result, err := core.Minimize(problem, functions, options)
	if err != nil || !result.Status.Success() {
		t.Fatalf("%v: %s", err, result.Message)
	}
	return result
}

// jacobian takes wide central differences, extrapolated.
func (c curve) jacobian(b []float64) *mat.Dense {
	jacobian := mat.NewDense(len(c.X), len(b), nil)
	for j := range b {
		for i, x := range c.X {
			slope := func(h float64) float64 {
				above, below := slices.Clone(b), slices.Clone(b)
				above[j], below[j] = b[j]+h, b[j]-h
				return (c.model(above, x) - c.model(below, x)) / (2 * h)
			}
			jacobian.Set(i, j, (4*slope(1e-4*b[j])-slope(2e-4*b[j]))/3)
		}
	}
	return jacobian
}

// covariance is the textbook's, at b.
func (c curve) covariance(b []float64) (covariance, standardErrors []float64) {
	r, jacobian := make([]float64, len(c.X)), c.jacobian(b)
	c.residuals(b, r)
	var normal mat.Dense
	normal.Mul(jacobian.T(), jacobian)
	_ = normal.Inverse(&normal) // the error warns of the condition
	normal.Scale(math.Pow(mat.Norm(mat.NewVecDense(len(r), r), 2), 2)/float64(len(r)-len(b)), &normal)
	for i := range b {
		standardErrors = append(standardErrors, math.Sqrt(normal.At(i, i)))
	}
	return normal.RawMatrix().Data, standardErrors
}

// with has the same data and another model.
func (c curve) with(model func(b []float64, x float64) float64) curve { return curve{model, c.X, c.Y} }

// decay is 2 exp(-0.7 x) + 0.5, measured with errors of 0.02.
func decay() curve {
	c := curve{model: func(b []float64, x float64) float64 { return b[0]*math.Exp(-b[1]*x) + b[2] }}
	random := rand.New(rand.NewPCG(1, 2))
	for i := range 30 {
		x := float64(i) / 5
		c.X, c.Y = append(c.X, x), append(c.Y, c.model([]float64{2, 0.7, 0.5}, x)+0.02*random.NormFloat64())
	}
	return c
}

func ones(n int) []float64 { return slices.Repeat([]float64{1}, n) }

// expectClose compares each entry relatively, and wants NaN exactly where want has it.
func expectClose(t *testing.T, what string, got, want []float64, tolerance float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool {
		return math.Abs(a-b) <= tolerance*math.Abs(b) || math.IsNaN(a) && math.IsNaN(b)
	}) {
		t.Errorf("%s:\ngot  %.8g\nwant %.8g", what, got, want)
	}
}

// The data, second starts and certified values in nist.json are from the nonlinear regression
// problems of NIST's Statistical Reference Datasets, www.itl.nist.gov/div898/strd/nls.
func TestFitMeetsTheCertifiedValuesOfNIST(t *testing.T) {
	var sets map[string]struct{ Start, Certified, StdErr, X, Y []float64 }
	journalMust(t, json.Unmarshal([]byte(journalText(t, "testdata/nist.json")), &sets))
	exp := math.Exp
	for name, model := range map[string]func(b []float64, x float64) float64{
		"Misra1a":  func(b []float64, x float64) float64 { return b[0] * (1 - exp(-b[1]*x)) },
		"Chwirut2": func(b []float64, x float64) float64 { return exp(-b[0]*x) / (b[1] + b[2]*x) },
		"DanWood":  func(b []float64, x float64) float64 { return b[0] * math.Pow(x, b[1]) },
		"BoxBOD":   func(b []float64, x float64) float64 { return b[0] * (1 - exp(-b[1]*x)) },
		"Rat42":    func(b []float64, x float64) float64 { return b[0] / (1 + exp(b[1]-b[2]*x)) },
		"MGH09":    func(b []float64, x float64) float64 { return b[0] * (x*x + x*b[1]) / (x*x + x*b[2] + b[3]) },
		"MGH10":    func(b []float64, x float64) float64 { return b[0] * exp(b[1]/(x+b[2])) },
		"Eckerle4": func(b []float64, x float64) float64 { return b[0] / b[1] * exp(-math.Pow((x-b[2])/b[1], 2)/2) },
		"Bennett5": func(b []float64, x float64) float64 { return b[0] * math.Pow(b[1]+x, -1/b[2]) },
		"Lanczos3": func(b []float64, x float64) float64 {
			return b[0]*exp(-b[1]*x) + b[2]*exp(-b[3]*x) + b[4]*exp(-b[5]*x)
		},
	} {
		t.Run(name, func(t *testing.T) {
			set := sets[name]
			result := curve{model, set.X, set.Y}.fit(t, core.Problem{X0: set.Start}, core.Functions{}, core.Options{})
			expectClose(t, "the parameters", result.X, set.Certified, 1e-4)
			// The slopes are regressed on points beyond the frame too, whose curvature shows in the fourth digit.
			expectClose(t, "the standard errors", result.Fit.StdErr, set.StdErr, 1e-3)
			worst := 0.0
			for i, want := range set.StdErr {
				worst = max(worst, math.Abs(result.Fit.StdErr[i]/want-1))
			}
			t.Logf("%d evaluations; the standard errors are off by %.1e", result.Evaluations, worst)
		})
	}
}

func TestFitHasTheJacobianAndTheCovarianceInAnyUnits(t *testing.T) {
	for _, units := range [][]float64{{1, 1, 1}, {1e6, 1e-7, 1}} {
		plain := decay()
		c := plain.with(func(b []float64, x float64) float64 {
			return plain.model([]float64{b[0] / units[0], b[1] / units[1], b[2] / units[2]}, x)
		})
		result := c.fit(t, core.Problem{X0: units}, core.Functions{}, core.Options{})
		covariance, _ := c.covariance(result.X)
		expectClose(t, "the covariance", result.Fit.Covariance, covariance, 1e-4)
		// At x = 0 one slope is zero, which has no relative error.
		expectClose(t, "the Jacobian", result.Fit.Jacobian[3:], c.jacobian(result.X).RawMatrix().Data[3:], 1e-4)
		if result.Fit.DegreesOfFreedom != 27 || slices.Contains(result.Fit.Undetermined, true) {
			t.Errorf("got %+v", result.Fit)
		}
	}
}

func TestFitNamesWhatTheDataDoNotDetermine(t *testing.T) {
	plain, nan := decay(), math.NaN()
	_, errors := plain.covariance(plain.fit(t, core.Problem{X0: ones(3)}, core.Functions{}, core.Options{}).X)
	for name, c := range map[string]struct {
		parameters func(b []float64) []float64
		want       []float64
	}{
		"unused":    {func(b []float64) []float64 { return b }, []float64{errors[0], errors[1], errors[2], nan}},
		"a sum":     {func(b []float64) []float64 { return []float64{b[0], b[1], b[2] + b[3]} }, []float64{errors[0], errors[1], nan, nan}},
		"a product": {func(b []float64) []float64 { return []float64{b[0] * b[3], b[1], b[2]} }, []float64{nan, errors[1], errors[2], nan}},
		"a ratio":   {func(b []float64) []float64 { return []float64{b[0], b[1] / b[3], b[2]} }, []float64{errors[0], nan, errors[2], nan}},
	} {
		model := plain.with(func(b []float64, x float64) float64 { return plain.model(c.parameters(b), x) })
		for seed := range 3 {
			fit := model.fit(t, core.Problem{X0: ones(4)}, core.Functions{}, core.Options{Seed: seed}).Fit
			expectClose(t, name, fit.StdErr, c.want, 1e-3)
			if !slices.EqualFunc(fit.Undetermined, c.want, func(flag bool, e float64) bool { return flag == math.IsNaN(e) }) || fit.DegreesOfFreedom != 27 {
				t.Errorf("%s: undetermined %v, with %d degrees of freedom", name, fit.Undetermined, fit.DegreesOfFreedom)
			}
		}
	}
}

// Each case must equal the fit of a model in which the constraint has been solved for b[2].
func TestFitKeepsToTheActiveConstraints(t *testing.T) {
	plain, inf := decay(), math.Inf(1)
	constant, rest, product := func([]float64) float64 { return 0.75 }, func(b []float64) float64 { return 2.25 - b[0] }, func(b []float64) float64 { return 0.25 / b[1] }
	total := func(limits core.Limits) []core.Linear {
		return []core.Linear{{Coefficients: []float64{1, 0, 1}, Limits: limits}}
	}
	for name, c := range map[string]struct {
		problem    core.Problem
		constraint func(b, c []float64)
		third      func(b []float64) float64
		pinned     bool
	}{
		"a bound":           {core.Problem{Lower: []float64{-inf, 0, 0.75}}, nil, constant, true},
		"fixed":             {core.Problem{Lower: []float64{-inf, 0, 0.75}, Upper: []float64{inf, inf, 0.75}}, nil, constant, true},
		"an inequality":     {core.Problem{Linear: total(core.Limits{Lower: -inf, Upper: 2.25})}, nil, rest, false},
		"an equality":       {core.Problem{Linear: total(core.Limits{Lower: 2.25, Upper: 2.25})}, nil, rest, false},
		"a kept equality":   {core.Problem{Linear: total(core.Limits{Lower: 2.25, Upper: 2.25, KeepFeasible: true})}, nil, rest, false},
		"nonlinear":         {core.Problem{Nonlinear: []core.Limits{{Lower: -inf, Upper: 0.25}}}, func(b, c []float64) { c[0] = b[1] * b[2] }, product, false},
		"a curved equality": {core.Problem{Nonlinear: []core.Limits{{Lower: 0.25, Upper: 0.25}}}, func(b, c []float64) { c[0] = b[1] * b[2] }, product, false},
		"nonlinear in one":  {core.Problem{Nonlinear: []core.Limits{{Lower: 0.75 * 0.75 * 0.75, Upper: inf}}}, func(b, c []float64) { c[0] = b[2] * b[2] * b[2] }, constant, true},
	} {
		c.problem.X0 = ones(3)
		result := plain.fit(t, c.problem, core.Functions{Constraints: c.constraint}, core.Options{})
		reduced := plain.with(func(b []float64, x float64) float64 { return plain.model([]float64{b[0], b[1], c.third(b)}, x) })
		_, want := reduced.covariance(result.X[:2])
		expectClose(t, name, result.Fit.StdErr[:2], want, 1e-3)
		if math.IsNaN(result.Fit.StdErr[2]) != c.pinned || slices.Contains(result.Fit.Undetermined, true) || result.Fit.DegreesOfFreedom != 28 {
			t.Errorf("%s: got %v, %v and %d", name, result.Fit.StdErr, result.Fit.Undetermined, result.Fit.DegreesOfFreedom)
		}
	}
}

func TestFitHoldsAVariableOnAGrid(t *testing.T) {
	plain := decay()
	result := plain.fit(t, core.Problem{X0: ones(3)}, core.Functions{}, core.Options{Granularity: []float64{0, 0, 0.25}})
	held := plain.with(func(b []float64, x float64) float64 { return plain.model([]float64{b[0], b[1], result.X[2]}, x) })
	_, want := held.covariance(result.X[:2])
	expectClose(t, "the standard errors", result.Fit.StdErr, append(want, math.NaN()), 1e-3)
}

func TestFitOfARoughSimulator(t *testing.T) {
	plain, random := decay(), rand.New(rand.NewPCG(3, 4))
	printed := func(value float64) float64 {
		rounded, _ := strconv.ParseFloat(fmt.Sprintf("%.6g", value), 64)
		return rounded
	}
	for name, spoil := range map[string]func(float64) float64{
		"noise of 1e-7": func(value float64) float64 { return value + 1e-7*random.NormFloat64() },
		"noise of 1e-4": func(value float64) float64 { return value + 1e-4*random.NormFloat64() },
		"float32":       func(value float64) float64 { return float64(float32(value)) },
		"six digits":    printed,
		"failures": func(value float64) float64 {
			if random.Float64() < 0.003 {
				return math.NaN()
			}
			return value
		},
	} {
		rough := plain.with(func(b []float64, x float64) float64 { return spoil(plain.model(b, x)) })
		for seed := range 3 {
			result := rough.fit(t, core.Problem{X0: ones(3)}, core.Functions{}, core.Options{Seed: seed})
			_, want := plain.covariance(result.X)
			expectClose(t, name, result.Fit.StdErr, want, 0.1)
		}
	}
}

func TestFitGivesNoNumberWithoutGrounds(t *testing.T) {
	plain, none := decay(), slices.Repeat([]float64{math.NaN()}, 3)
	cut, err := core.Minimize(core.Problem{X0: ones(3), Residuals: 30}, core.Functions{Residuals: plain.residuals}, core.Options{MaxEvaluations: 6})
	journalMust(t, err)
	expectClose(t, "out of evaluations", cut.Fit.StdErr, none, 0)

	target := math.Inf(1)
	first := plain.fit(t, core.Problem{X0: ones(3)}, core.Functions{}, core.Options{Target: &target})
	expectClose(t, "the target met at the start", first.Fit.Jacobian[:3], none, 0)

	target = 1.0001 * plain.fit(t, core.Problem{X0: ones(3)}, core.Functions{}, core.Options{}).F
	expectClose(t, "short of the minimum", plain.fit(t, core.Problem{X0: ones(3)}, core.Functions{}, core.Options{Target: &target}).Fit.StdErr, none, 0)

	exact := curve{plain.model, []float64{0, 1, 4}, []float64{2.5, 1.5, 0.6}}
	result := exact.fit(t, core.Problem{X0: ones(3)}, core.Functions{}, core.Options{})
	expectClose(t, "as many data as parameters", result.Fit.StdErr, none, 0)
	expectClose(t, "their Jacobian", result.Fit.Jacobian[3:], exact.jacobian(result.X).RawMatrix().Data[3:], 1e-4)

	few := curve{plain.model, exact.X[1:], exact.Y[1:]}.fit(t, core.Problem{X0: ones(3)}, core.Functions{}, core.Options{})
	if slices.Contains(few.Fit.Undetermined, false) || slices.Contains(result.Fit.Undetermined, true) {
		t.Errorf("two data leave %v undetermined, and three %v", few.Fit.Undetermined, result.Fit.Undetermined)
	}

	walled := plain.with(func(b []float64, x float64) float64 { return plain.model(b, x) + 0*math.Sqrt(b[2]-0.75) })
	expectClose(t, "against failures", walled.fit(t, core.Problem{X0: ones(3)}, core.Functions{}, core.Options{}).Fit.StdErr, none, 0)
}
