package search

import (
	"math"
	"testing"

	"fdfs/core/internal/eval/evaltest"
	"fdfs/core/internal/search/trust/trusttest"
)

func TestGradientsAreOfferedOnlyWhereThePointsSupportThem(t *testing.T) {
	setting := trusttest.Setting(evaltest.Functions{F: func(x []float64) float64 { return math.Exp(x[0]) + math.Exp(2*x[1]) }}, 0, 0)
	s, unit := New(setting), []float64{1, 1}
	start := setting.Scope.Evaluate([]float64{0, 0})[0]
	if _, trusted := s.LastGradients(start, unit); trusted {
		t.Error("one point gave a trusted gradient")
	}
	s.Start(start)
	if gradients := s.EstimateGradients(start, unit, 1e-6); gradients != nil {
		t.Errorf("points half a unit away gave %v for the final frame", gradients)
	}
	setting.Scope.Evaluate([]float64{1e-6, 0}, []float64{0, 1e-6})
	if gradients := s.EstimateGradients(start, unit, 1e-6); gradients == nil || math.Abs(gradients[0][1]-2) > 1e-4 {
		t.Errorf("points beside the centre gave %v; want 1 and 2", gradients)
	}
}
