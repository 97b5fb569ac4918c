package eval

import (
	"math"
	"slices"
	"testing"

	"fdfs/core/internal/space"
)

func TestCheapCallsDoNotFillTheCache(t *testing.T) {
	const constraints, calls = 1000, 5000
	var e *Evaluator
	var paid []float64
	e = New(Settings{
		Problem: Problem{
			Region: &space.Region{Lower: []float64{-calls}, Upper: []float64{calls}},
			Limits: slices.Repeat([]space.Limits{{Lower: math.Inf(-1), Upper: 1, Kept: true}}, constraints),
			Cheap:  true, BatchSize: 1,
		},
		Budget: calls, Seconds: math.Inf(1), Target: math.Inf(-1),
		Wait: func() {
			request := e.Pending()[0]
			if request.Want&Objective != 0 {
				paid = append(paid, request.X[0])
			}
			_ = e.Answer(request, request.Want, Values{C: slices.Repeat(request.X, constraints)}) // there is no journal
		},
	})
	e.Whole.Constraints([]float64{0})
	first := e.Whole.Evaluate([]float64{0})[0]
	for i := range calls {
		if c := e.Whole.Constraints([]float64{float64(i)})[0]; c[0] != float64(i) {
			t.Fatalf("c(%d) is %g", i, c[0])
		}
	}
	if kept := len(e.cache) * constraints * 8; kept > keptBytes {
		t.Errorf("the cache holds %d bytes of values", kept)
	}
	before := e.Counts.Constraints
	e.Whole.Constraints([]float64{calls - 2})
	if e.Counts.Constraints != before {
		t.Error("a recent point was asked for again")
	}
	// The history stays, and a forgotten point is checked again before f is called.
	points := e.Whole.Evaluate([]float64{0}, []float64{1}, []float64{2})
	if points[0] != first || !slices.Equal(paid, []float64{0, 1}) || e.Counts.Constraints != before+2 {
		t.Errorf("f was called at %v, and c %d times more", paid, e.Counts.Constraints-before)
	}
}
