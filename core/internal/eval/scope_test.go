package eval_test

import (
	"testing"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/eval/evaltest"
)

func line(budget int) (scope *eval.Scope, calls *int) {
	calls = new(int)
	f := func(x []float64) float64 {
		*calls++
		return x[0]
	}
	return evaltest.Functions{Variables: 1, F: f, Budget: budget}.Scope(), calls
}

func TestScopeHasItsOwnHistoryAndBestPointOverTheSharedCache(t *testing.T) {
	whole, calls := line(10)
	whole.Evaluate([]float64{1}, []float64{5})
	child := whole.Child()
	if !child.IsNew([]float64{5}) || whole.IsNew([]float64{5}) {
		t.Error("a point of the run must be new to an empty scope alone")
	}
	child.Evaluate([]float64{5}, []float64{3}, []float64{5})
	if len(child.History()) != 2 || child.Best().F != 3 || child.IsNew([]float64{5}) {
		t.Errorf("the scope has %d points, the best with f %g", len(child.History()), child.Best().F)
	}
	if *calls != 3 || len(whole.History()) != 3 || whole.Best().F != 1 {
		t.Errorf("%d calls, with %d points and a best f of %g", *calls, len(whole.History()), whole.Best().F)
	}
}

func TestDrawNewRepeatsNoPointAndGivesUp(t *testing.T) {
	whole, _ := line(10)
	whole.Evaluate([]float64{1})
	turn := 0
	xs := whole.Child().DrawNew(4, func() []float64 {
		turn++
		return []float64{float64(turn % 3)}
	})
	if len(xs) != 2 || xs[0][0] != 2 || xs[1][0] != 0 {
		t.Errorf("drew %v", xs)
	}
}

func TestNoScopeOutlivesTheRunsBudget(t *testing.T) {
	whole, calls := line(3)
	defer func() {
		if halt := recover(); halt != eval.OutOfEvaluations || *calls != 3 {
			t.Errorf("halted with %v after %d calls", halt, *calls)
		}
	}()
	for child := whole.Child(); ; {
		child.Evaluate([]float64{float64(*calls)})
	}
}
