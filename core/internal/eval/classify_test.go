package eval_test

import (
	"math"
	"testing"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/eval/evaltest"
)

// showing evaluates a function of one variable that has the given values in turn, as f and as c <= 0.
func showing(values ...float64) (*eval.Classifier, []*eval.Point) {
	lookUp := func(x []float64) float64 { return values[int(x[0])] }
	scope := evaltest.Functions{Variables: 1, F: lookUp, C: []func([]float64) float64{lookUp}}.Scope()
	for i := range values {
		scope.Evaluate([]float64{float64(i)})
	}
	return scope.Classifier, scope.History()
}

func TestASentinelRecursAndDwarfsTheRest(t *testing.T) {
	for name, c := range map[string]struct {
		values   []float64
		sentinel bool // the first
	}{
		"recurs":               {[]float64{1e20, 3, 1e20, 5}, true},
		"is one of two":        {[]float64{1e20, 3, 1e20, -1e30, -1e30}, true},
		"comes once":           {[]float64{1e20, 3, 5}, false},
		"has a neighbour":      {[]float64{1e21, 1e21, 3e20, 5}, false},
		"is all there is":      {[]float64{1e20, 1e20, 1e20}, false},
		"is of ordinary size":  {[]float64{0.25, 0.25, 1e-12}, false},
		"is among large draws": {[]float64{1.2e21, 1.1e21, 0.9e21}, false},
	} {
		classifier, points := showing(c.values...)
		if got := math.IsNaN(classifier.Value(points[0], 0)); got != c.sentinel || !points[0].HasF() {
			t.Errorf("a value that %s: sentinel is %t, and the point's f is %g", name, got, points[0].F)
		}
	}
}

func TestAYesNoConstraintHasOneValueOnEachSide(t *testing.T) {
	for want, cases := range map[bool][][]float64{
		true:  {{1, -1, 1, -1, -1, math.NaN()}, {1, 1, 1, 1, 1}, {1, 0, 1e20, 1e20, 0, 1, 0}},
		false: {{1, -1, 1, -1}, {1, -1, 1, -1, 2}, {1, -1, 1, -1, -2}, {1, -1, -1, -1, -1}, {-1, -2, -1, -2, -1}},
	} {
		for _, values := range cases {
			classifier, points := showing(values...)
			if classifier.YesNo(1) != want || (classifier.Refusals(points[0]) == 1) != want || classifier.YesNo(0) {
				t.Errorf("%v: yes/no is %v", values, classifier.YesNo(1))
			}
		}
	}
}

func TestAValueFailsFromTheStatedMagnitude(t *testing.T) {
	_, points := showing(9e99, 1e100, math.Inf(1))
	for i, p := range points {
		if failed := i > 0; p.HasF() == failed || p.HasC() == failed {
			t.Errorf("point %d has f %g and c %v", i, p.F, p.C)
		}
	}
}
