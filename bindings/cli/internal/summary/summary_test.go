package summary

import (
	"math"
	"regexp"
	"strings"
	"testing"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/reading"
	"fdfs/core"
)

func TestAMaximumIsShownWithItsOwnSign(t *testing.T) {
	one := reading.Source{Count: 1}
	s := Summary{
		Model: problem.Model{
			Variables: []problem.Variable{{Name: "x", Limits: problem.Limits{Lower: 0, Upper: 2}}},
			Outputs: []problem.Output{
				{Name: "yield", Goal: problem.Maximize, Limits: problem.Unlimited, Source: one},
				{Name: "stress", Limits: problem.Limits{Lower: math.Inf(-1), Upper: 5}, Source: reading.Source{Count: 20}},
			},
		},
		Result: core.Result{
			X: []float64{2}, F: -7, FEstimate: -6.5, FStdErr: 0.25, Violation: math.Inf(1),
			Solutions: []core.Point{{X: []float64{2}, F: -7}, {X: []float64{1}, F: -3}},
		},
		Outputs: [][]float64{{7}, append(make([]float64, 19), 5.5)},
	}
	var object strings.Builder
	if err := s.WriteJSON(&object); err != nil {
		t.Fatal(err)
	}
	shown := regexp.MustCompile(" +").ReplaceAllString(s.String(), " ") + object.String()
	for _, want := range []string{
		"x 2 0 to 2 at upper limit\n", "yield 7 maximised; one draw, of an expected 6.5 with standard error 0.25\n",
		"stress 20 values <= 5 from 0 to 5.5\nstress[20] 5.5 <= 5 VIOLATED by 0.5\n", "local solution yield x\n1 7 2\n2 3 1\n",
		`{"x":[2],"fun":7,`, `"maxcv":null`, `"active":{"stress[20]":"upper","x":"upper"}`,
		`"solutions":[{"x":[2],"fun":7},{"x":[1],"fun":3}],"fun_estimate":6.5,"fun_stderr":0.25}`,
	} {
		if !strings.Contains(shown, want) {
			t.Errorf("%q is not in\n%s", want, shown)
		}
	}
}
