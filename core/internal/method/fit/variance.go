package fit

import (
	"math"

	"gonum.org/v1/gonum/stat"
)

// variance is the factor s^2 of the covariance s^2 (J'J)^-1, or NaN if the loss leaves none. It is Huber's estimate for an
// M-estimator, K^2 sum(psi^2) / dof / mean(psi')^2, which for plain squares is their sum over the degrees of freedom.
func (r Run) variance(dof int) float64 {
	residuals, squares := r.Best.Residuals, 0.0
	slopes := make([]float64, len(residuals))
	for j, residual := range residuals {
		weight, slope := r.Problem.Loss.Influence(residual)
		squares, slopes[j] = squares+weight*residual*weight*residual, slope
	}
	mean, spread := stat.PopMeanVariance(slopes, nil)
	if !(mean > 0) {
		return math.NaN()
	}
	count := float64(len(residuals))
	correction := 1 + (count-float64(dof))/count*spread/(mean*mean)
	return correction * correction * squares / float64(dof) / (mean * mean)
}

// weigh multiplies each row of the Jacobian by its residual's weight, so that J'r is half the gradient of f under any loss.
func (r Run) weigh(jacobian []float64) {
	n := r.Problem.Variables()
	for j, residual := range r.Best.Residuals {
		weight, _ := r.Problem.Loss.Influence(residual)
		for i := range n {
			jacobian[j*n+i] *= weight
		}
	}
}
