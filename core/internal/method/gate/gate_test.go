package gate

import (
	"testing"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/eval/evaltest"
)

func TestEachGapInTheEvidenceIsADoubt(t *testing.T) {
	// min x subject to x >= 0
	scope := evaltest.Functions{Variables: 1, F: func(x []float64) float64 { return x[0] }, C: []func([]float64) float64{func(x []float64) float64 { return -x[0] }}}.Scope()
	points := scope.Evaluate([]float64{0}, []float64{1}, []float64{-5})
	best, worse, infeasible := points[0], points[1], points[2]
	for name, c := range map[string]struct {
		claim Claim
		want  Doubt
	}{
		"the best":               {Claim{Point: best, Coarseness: 1}, None},
		"no point":               {Claim{}, Unexamined},
		"an infeasible point":    {Claim{Point: infeasible, F: -5}, Unexamined},
		"a worse point":          {Claim{Point: worse, F: 1, Margin: 0.9}, Beaten},
		"within the noise":       {Claim{Point: worse, F: 1, Margin: 1.1}, None},
		"beaten by luck":         {Claim{Point: worse, F: 1, Redrawn: func(p *eval.Point) bool { return p == best }}, None},
		"a frame that is coarse": {Claim{Point: best, Coarseness: 1.1}, TooCoarse},
		"a direction missing":    {Claim{Point: best, Doubt: NoSpan}, NoSpan},
	} {
		if got := Check(scope, c.claim); got != c.want {
			t.Errorf("%s: doubt %d; want %d", name, got, c.want)
		}
	}
}
