package average

import (
	"math"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/regression"
)

// sizer chooses the ellipsoid's axes. On a small one the noise hides the slope, and on a large one
// the polynomial is biased.
type sizer struct {
	// curvature is the one wanted along each axis, in standard deviations of the noise. It falls
	// while the models misfit.
	curvature float64
}

// axes returns the new axes as steps, or nil to keep the old.
func (s *sizer) axes(m *models, step, multipliers []float64) dense.Matrix {
	noise, d := m.noise(multipliers), len(step)
	if noise == 0 {
		return nil
	}
	misfit, most := 1.0, greatestGrowth
	if m.Freedom(0) >= leastFreedom {
		misfit = m.misfit(multipliers) / (1 + doubts*m.doubt)
	}
	// Where the polynomial explains next to nothing, it is the noise that has been measured too low,
	// or is joined by roughness. A smaller ellipsoid would see still less.
	if scatter := lagrangian(multipliers, m.Scatter); misfit > goodMisfit && lagrangian(multipliers, func(k int) float64 { return m.slopes[k] }) < blindSpread*scatter && misfit < settledMisfit {
		misfit, noise = goodMisfit, scatter
	}
	if misfit > poorMisfit {
		most = max(math.Cbrt(poorMisfit/misfit)*misfitShrink, greatestShrink)
		s.curvature = max(s.curvature*most*most, leastCurvature)
	} else if misfit < goodMisfit {
		s.curvature = min(s.curvature*curvatureGrowth, greatestCurvature)
	} else {
		most = 1 + (greatestGrowth-1)*(poorMisfit-misfit)/(poorMisfit-goodMisfit)
	}
	lower := dense.NewLower(d)
	m.AddHessian(step, append(append([]float64{1}, multipliers...), 0), lower)
	for _, row := range lower {
		for j := range row {
			row[j] /= noise
		}
	}
	spectrum, ok := lower.Eigen()
	if !ok {
		return nil
	}
	wanted := s.curvature * (1 + fewVariables/float64(d)) * min(1, math.Pow(plenty*float64(regression.Quadratic(d))/m.weight, 1.0/3))
	axes := make(dense.Matrix, d)
	for j, value := range spectrum.Values {
		axis := spectrum.Vectors[j]
		// Noise alone gives an eigenvalue of about this size. Taken for curvature, it would shrink the
		// ellipsoid, and so grow further.
		chance := max(chanceCurvature*math.Sqrt(float64(d)/m.weight), m.CurvatureError(0, axis)*m.levels[0]/noise)
		factor := min(max(math.Pow(wanted/math.Sqrt(max(value*value-chance*chance, 0)), adaptation/2), greatestShrink), most)
		switch change, surely := m.changeAlong(axis); {
		case m.levels[0] == 0:
		case surely < blindShare*noise && math.Abs(value) < chance+blindShare && misfit < settledMisfit:
			factor = blindGrowth
		case change > steepDeviations*noise:
			factor = min(factor, 1)
		}
		axes[j] = dense.Scaled(factor, axis)
	}
	return axes
}
