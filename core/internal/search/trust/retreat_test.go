package trust_test

import (
	"testing"

	"fdfs/core/internal/eval/evaltest"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/subproblem"
	"fdfs/core/internal/search/trust/trusttest"
)

// blind are models of f and one constraint in two variables that see no slope.
type blind struct{}

func (blind) Values(vec) vec                    { return make(vec, 2) }
func (blind) Gradients(vec) dense.Matrix        { return dense.New(2, 2) }
func (blind) AddHessian(vec, vec, dense.Matrix) {}

func TestARetreatNeedsNoModels(t *testing.T) {
	disc := evaltest.Functions{
		F: func(x vec) float64 { return -x[0] },
		C: []func(vec) float64{func(x vec) float64 { return x[0]*x[0] + x[1]*x[1] - 1 }},
	}
	r := trusttest.Region(disc, 0, 0)
	outside, _ := r.Evaluate(vec{1.2, 0.1})
	r.MoveTo(outside[0])
	r.CentreMerit(r.Centre().Values(), vec{1, 1}, vec{1, 1}, vec{-1, 0})
	const pause = 100
	for range pause {
		p := r.RestoreBefore(pause, blind{}, subproblem.Solve, 1)
		if p != nil && !r.Scope.Feasible(p) {
			t.Errorf("%v lies outside a convex constraint", p.X)
		}
	}
	if best := r.Scope.Best(); best.F > -0.9 || r.Scope.Spent() > 6 || r.Centre() != outside[0] {
		t.Errorf("%d evaluations hold %g, and the centre is %v", r.Scope.Spent(), best.F, r.Centre().X)
	}
}
