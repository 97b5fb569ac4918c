package descent

import (
	"math"
	"slices"
	"testing"

	"fdfs/core/internal/driver/local"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/eval/evaltest"
	"fdfs/core/internal/method"
)

func quartic(x []float64) float64 { return math.Pow(x[0]-1, 2) + math.Pow(x[0]-x[1], 4) + x[1]*x[1] }

func begin(run *eval.Scope, start ...float64) *Descent {
	return New(run.Child(), local.Settings{
		Start: start, InitialRadius: 0.5, FinalRadius: 1e-6, ModelSearch: true, Observe: func(method.Step) bool { return true },
	})
}

func TestPausingChangesNothing(t *testing.T) {
	alone := begin(evaltest.Functions{Variables: 2, F: quartic}.Scope(), 3, 4)
	alone.Run()
	run := evaltest.Functions{Variables: 2, F: quartic}.Scope()
	first, second := begin(run, 3, 4), begin(run, -5, 2)
	defer second.Close()
	for first.Paused() {
		first.Advance()
		if second.Cost < 10 {
			second.Advance()
		}
	}
	same := func(p, q *eval.Point) bool { return slices.Equal(p.X, q.X) }
	if !first.Certified() || first.Rough() || !slices.EqualFunc(first.Scope.History(), alone.Scope.History(), same) || first.Cost+second.Cost != run.Spent() {
		t.Errorf("%d and %d evaluations of %d; alone it took %d", first.Cost, second.Cost, run.Spent(), len(alone.Scope.History()))
	}
}

func TestOnlyADescentThatIsBehindAndSlowIsLosing(t *testing.T) {
	flatBottom := func(x []float64) float64 { return math.Pow(x[0]-1, 6) + math.Pow(x[0]+x[1], 6) }
	d := begin(evaltest.Functions{Variables: 2, F: flatBottom}.Scope(), 3, 4)
	defer d.Close()
	better, worse := &eval.Point{F: -1}, &eval.Point{F: 1}
	for d.Paused() && !d.Losing(better) {
		d.Advance()
	}
	if !d.Paused() || d.Cost < d.Window() || d.Losing(worse) {
		t.Errorf("it was losing after %d evaluations, at f = %g", d.Cost, d.Best().F)
	}
}
