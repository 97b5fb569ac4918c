package space

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

func TestEveryRuleOfUpdateKeepsStepsMovesAndGradientsConsistent(t *testing.T) {
	flat, _ := NewMetric(dense.Matrix{{1, 2, 0}, {0, 1, 3}}, 3)
	dilated, _ := (*Metric)(nil).Dilated([]float64{1, 1, 0}, 0.1, 10)
	_, balanced, _ := (*Metric)(nil).balanced([]float64{1, 2, 3}, dense.Matrix{{1, 0.5, 0}, {0.5, 1, 0}, {0, 0, 1}}, 0)
	for name, m := range map[string]*Metric{"transformed": flat.Transformed(dense.Matrix{{2, 1}, {0, 0.5}}), "dilated": dilated, "balanced": balanced} {
		step, gradient := []float64{0.7, -1.3, 0.2}[:len(m.Axes())], []float64{3, -1, 2}
		move, perStep := m.Move(step), m.PerStep(gradient)
		change := floats.Dot(gradient, move)
		if math.Abs(floats.Dot(perStep, step)-change) > 1e-12 || math.Abs(floats.Dot(m.PerMove(perStep), move)-change) > 1e-12 {
			t.Errorf("%s: a linear function changes by %g, %g and %g", name, change, floats.Dot(perStep, step), floats.Dot(m.PerMove(perStep), move))
		}
		if back := m.Step(move); !floats.EqualApprox(back, step, 1e-12) {
			t.Errorf("%s: %v came back as %v", name, step, back)
		}
	}
}

func TestDilationNarrowsOneDirectionAlone(t *testing.T) {
	m, longest := (*Metric)(nil).Dilated([]float64{1, 1}, 0.1, 10)
	across, along := dense.Norm(m.Step([]float64{1, 1})), dense.Norm(m.Step([]float64{1, -1}))
	if math.Abs(longest-1) > 1e-12 || math.Abs(across/along-10) > 1e-9 {
		t.Errorf("steps across and along have the lengths %g and %g, with a longest axis of %g", across, along, longest)
	}
}
