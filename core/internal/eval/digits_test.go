package eval_test

import (
	"fmt"
	"math"
	"strconv"
	"testing"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/eval/evaltest"
)

// printed is what a reader of a print-out in that format gets.
func printed(format string) func(float64) float64 {
	return func(value float64) float64 {
		read, _ := strconv.ParseFloat(fmt.Sprintf(format, value), 64)
		return read
	}
}

func single(value float64) float64 { return float64(float32(value)) }

func unrounded(value float64) float64 { return value }

// series lists values with all their digits between size and twice that.
func series(count int, size float64, round func(float64) float64) []float64 {
	values := make([]float64, count)
	for i := range values {
		_, fraction := math.Modf(float64(i+1) * math.Phi)
		values[i] = round(size * (1 + fraction))
	}
	return values
}

// showingAt is like showing, with the points at the whole numbers plus an offset.
func showingAt(offset float64, values []float64) (*eval.Classifier, []*eval.Point) {
	lookUp := func(x []float64) float64 { return values[int(x[0])] }
	scope := evaltest.Functions{Variables: 1, F: lookUp, C: []func([]float64) float64{lookUp}}.Scope()
	for i := range values {
		scope.Evaluate([]float64{float64(i) + offset})
	}
	return scope.Classifier, scope.History()
}

// irregular is an offset that gives every point many digits.
const irregular = 1 / math.Pi

func isAbout(got, want float64) bool { return math.Abs(got-want) <= 1e-12*want }

func TestTheQuantumIsTheSpacingOfThePossibleValues(t *testing.T) {
	lessLimit := func(value float64) float64 { return printed("%.3f")(value) - 100 }
	for name, c := range map[string]struct {
		values []float64
		want   float64
	}{
		"%.6g near one":          {series(12, 1, printed("%.6g")), 1e-5},
		"%.6g, large":            {series(12, 1e8, printed("%.6g")), 1e3},
		"%.6g, small":            {series(12, 1e-7, printed("%.6g")), 1e-12},
		"%.6g, negative":         {series(12, -100, printed("%.6g")), 1e-3},
		"%.10g":                  {series(12, 1, printed("%.10g")), 1e-9},
		"%.3f near one":          {series(12, 1, printed("%.3f")), 1e-3},
		"%.3f, large":            {series(12, 1e4, printed("%.3f")), 1e-3},
		"%.3f less a limit":      {series(12, 100, lessLimit), 1e-3},
		"%.3f, ending in zeros":  {[]float64{1.5, 1.25, 1.237, 2, 1.41}, 1e-3},
		"%.3f, with a zero":      {[]float64{0, 0.012, -0.007, 0.031, 0.02}, 1e-3},
		"single near one":        {series(12, 1, single), 0x1p-23},
		"single, large":          {series(12, 1024, single), 0x1p-13},
		"single, negative":       {series(12, -0.25, single), 0x1p-25},
		"full precision":         {series(12, 1, unrounded), 0},
		"full precision, large":  {series(12, 1e12, unrounded), 0},
		"%.13g":                  {series(12, 1, printed("%.13g")), 0},
		"four values":            {series(4, 1, printed("%.3f")), 1e-3},
		"three values":           {series(3, 1, printed("%.3f")), 0},
		"three values, repeated": {[]float64{1.1, 1.2, 1.3, 1.1, 1.2, 1.3}, 0},
		"refuted at the end":     {append(series(12, 1, printed("%.3f")), math.Sqrt2), 0},
		"refuted at the start":   {append([]float64{math.Sqrt2}, series(50, 1, printed("%.3f"))...), 0},
	} {
		classifier, points := showingAt(irregular, c.values)
		for _, p := range points {
			for k := range 2 {
				if got := classifier.Quantum(p, k); !isAbout(got, c.want) {
					t.Errorf("%s: function %d has quantum %g at %v, want %g", name, k, got, p.F, c.want)
				}
			}
		}
	}
}

func TestTheQuantumOfSignificantDigitsFollowsTheValue(t *testing.T) {
	classifier, points := showingAt(irregular, append(series(8, 1000, printed("%.6g")), series(8, 0.01, printed("%.6g"))...))
	for i, want := range map[int]float64{0: 1e-2, 15: 1e-7} {
		if got := classifier.Quantum(points[i], 0); !isAbout(got, want) {
			t.Errorf("the quantum at %v is %g, want %g", points[i].F, got, want)
		}
	}
}

func TestTheQuantumOfSignificantDigitsIsNotThatOfSmallerValues(t *testing.T) {
	classifier, points := showingAt(irregular, []float64{1234.57, 98.7654, 1.23457, 0.0456789, 0.00123457})
	for i, want := range []float64{1e-2, 1e-4, 1e-5, 1e-7, 1e-8} {
		if got := classifier.Quantum(points[i], 0); !isAbout(got, want) {
			t.Errorf("the quantum at %v is %g, want %g", points[i].F, got, want)
		}
	}
}

func TestASentinelSaysNothingOfTheDigits(t *testing.T) {
	classifier, points := showingAt(irregular, append([]float64{1e40, 1.5, 1e40}, series(8, 1, single)...))
	if got := classifier.Quantum(points[1], 0); !isAbout(got, 0x1p-23) {
		t.Errorf("the quantum is %g", got)
	}
}

func TestRoundValuesAtRoundPointsProveNothing(t *testing.T) {
	for _, offset := range []float64{0, 0.1, 0.125} {
		classifier, points := showingAt(offset, series(12, 1, printed("%.3f")))
		if got := classifier.Quantum(points[0], 0); got != 0 {
			t.Errorf("points at whole numbers plus %g give quantum %g", offset, got)
		}
	}
}

func TestAFailureHasNoQuantumAndRefutesNone(t *testing.T) {
	classifier, points := showingAt(irregular, append([]float64{math.NaN(), math.Pi * 1e200}, series(8, 1, printed("%.3f"))...))
	for i, want := range []float64{0, 0, 1e-3} {
		if got := classifier.Quantum(points[i], 0); !isAbout(got, want) {
			t.Errorf("point %d has quantum %g, want %g", i, got, want)
		}
	}
}

func TestAYesNoConstraintHasNoQuantum(t *testing.T) {
	// The sentinels bring the distinct values up to the number that would convince.
	classifier, points := showingAt(irregular, []float64{1, -1, 1, -1, 1, 1e20, 1e20, 1e30, 1e30})
	if got := classifier.Quantum(points[0], 1); !classifier.YesNo(1) || got != 0 {
		t.Errorf("yes/no is %t, and the quantum %g", classifier.YesNo(1), got)
	}
}

func TestEachFunctionHasItsOwnQuantum(t *testing.T) {
	exact := func(x []float64) float64 { return math.Sin(x[0]) }
	rounded := func(x []float64) float64 { return printed("%.3f")(exact(x)) }
	scope := evaltest.Functions{Variables: 1, F: exact, C: []func([]float64) float64{rounded}}.Scope()
	for _, x := range series(8, 0.5, unrounded) {
		scope.Evaluate([]float64{x})
	}
	p := scope.History()[0]
	if f, c := scope.Classifier.Quantum(p, 0), scope.Classifier.Quantum(p, 1); f != 0 || !isAbout(c, 1e-3) {
		t.Errorf("f has quantum %g and c %g, want 0 and 0.001", f, c)
	}
}
