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
	finished := whole.Within(1, func(scope *eval.Scope) {
		scope.Evaluate([]float64{5}, []float64{3}, []float64{5})
		if len(scope.History()) != 2 || scope.Best().F != 3 {
			t.Errorf("the scope has %d points, the best with f %g", len(scope.History()), scope.Best().F)
		}
	})
	if !finished || *calls != 3 || len(whole.History()) != 3 || whole.Best().F != 1 {
		t.Errorf("finished %v after %d calls, with %d points and a best f of %g", finished, *calls, len(whole.History()), whole.Best().F)
	}
}

func descend(scope *eval.Scope) {
	for {
		scope.Evaluate([]float64{float64(scope.Remaining() - len(scope.History()))})
	}
}

func TestSpentScopeEndsOnlyItsOwnSolve(t *testing.T) {
	whole, calls := line(10)
	outerFinished := whole.Within(6, func(outer *eval.Scope) {
		if outer.Within(4, descend) || len(outer.History()) != 4 || outer.Remaining() != 2 {
			t.Errorf("the outer scope has %d points and %d evaluations left", len(outer.History()), outer.Remaining())
		}
	})
	if !outerFinished || *calls != 4 || whole.Remaining() != 6 {
		t.Errorf("%d calls, and %d left", *calls, whole.Remaining())
	}
}

func TestNoScopeOutlivesTheRunsBudget(t *testing.T) {
	whole, calls := line(3)
	defer func() {
		if halt := recover(); halt != eval.OutOfEvaluations || *calls != 3 {
			t.Errorf("halted with %v after %d calls", halt, *calls)
		}
	}()
	whole.Within(100, descend)
}
