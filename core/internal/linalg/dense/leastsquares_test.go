package dense

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestLeastSquaresFitsALineWithItsErrors(t *testing.T) {
	s, independent := NewLeastSquares(Matrix{{1, 1, 1, 1}, {-3, -1, 1, 3}}, nil)
	coefficients, residuals := s.Fit([]float64{-3, 2, 6, 11 + 4})
	if !independent || !floats.EqualApprox(coefficients, []float64{5, 2.9}, 1e-12) || !floats.EqualApprox(residuals, []float64{0.7, -0.1, -1.9, 1.3}, 1e-12) {
		t.Errorf("the coefficients are %v, and the residuals %v", coefficients, residuals)
	}
	if got := s.StdErr([]float64{0, 1}); math.Abs(got-1/math.Sqrt(20)) > 1e-12 {
		t.Errorf("the slope has the standard error %g", got)
	}
}

func TestARidgeDecidesWhatTheDataLeaveOpen(t *testing.T) {
	twice := Matrix{{1, 0}, {1, 0}}
	if _, independent := NewLeastSquares(twice, nil); independent {
		t.Error("a repeated column is independent")
	}
	s, _ := NewLeastSquares(twice, []float64{1e-9, 1e-3})
	if coefficients, _ := s.Fit([]float64{7, 0}); !floats.EqualApprox(coefficients, []float64{7, 0}, 1e-6) {
		t.Errorf("the coefficients are %v", coefficients)
	}
}
