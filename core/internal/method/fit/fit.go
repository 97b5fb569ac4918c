// Package fit computes the statistics of a least-squares fit from the points that a run has
// evaluated. It evaluates nothing.
package fit

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
)

// Statistics are described at core.Fit.
type Statistics struct {
	Jacobian           []float64
	Covariance, StdErr []float64
	Undetermined       []bool
	DegreesOfFreedom   int
}

// Unknown has no number.
func Unknown(problem *eval.Problem) Statistics {
	n, unknown := problem.Variables(), []float64{math.NaN()}
	return Statistics{
		Jacobian: slices.Repeat(unknown, problem.Residuals*n), Covariance: slices.Repeat(unknown, n*n),
		StdErr: slices.Repeat(unknown, n), Undetermined: make([]bool, n),
	}
}

// Frame indexes in the history the centre of a frame and then its points.
type Frame struct {
	Points []int
	// Size is a share of each variable's typical size.
	Size float64
}

// Run is one that has ended in success.
type Run struct {
	Problem *eval.Problem
	History []*eval.Point
	Frames  []Frame
	Best    *eval.Point
	// Active has an entry for each variable, linear constraint and nonlinear constraint.
	Active []bool
	// Stationary says that nothing but the active constraints keeps f from falling. The covariance
	// is that of such a point.
	Stationary bool
}

// Statistics gives those at the best point.
func (r Run) Statistics() Statistics {
	s := Unknown(r.Problem)
	around := r.sample()
	residuals := around.regress(r.Problem.Residuals, func(p *eval.Point) []float64 { return p.Residuals })
	if residuals == nil {
		return s
	}
	s.setJacobian(residuals, around.units)
	r.weigh(s.Jacobian)
	if !r.Stationary {
		return s
	}
	tangent := r.tangentSpace(around)
	if tangent == nil || !residuals.isUsableIn(tangent) {
		return s
	}
	directions := resolve(residuals, tangent)
	if directions == nil {
		return s
	}
	s.DegreesOfFreedom = r.Problem.Residuals - len(directions.strengths)
	s.setCovariance(directions, tangent, around.units, r.variance(s.DegreesOfFreedom))
	return s
}

// setJacobian leaves out each column whose error is large both for itself and beside the others.
func (s *Statistics) setJacobian(residuals *regression, units []float64) {
	n := len(units)
	norms, largest := make([]float64, n), 0.0
	for i := range n {
		norms[i] = mat.Norm(residuals.slopes.RowView(i), 2)
		if residuals.errorAlong(i) <= usableError*norms[i] {
			largest = max(largest, norms[i])
		}
	}
	for i, unit := range units {
		if !residuals.sees(i) || residuals.errorAlong(i) > usableError*max(norms[i], negligible*largest) {
			continue
		}
		for j, slope := range residuals.slopes.RawRowView(i) {
			s.Jacobian[j*n+i] = slope / unit
		}
	}
}

func (s *Statistics) setCovariance(d *directions, tangent *mat.Dense, units []float64, variance float64) {
	n := len(units)
	responses := make([][]float64, n) // nil where no number is justified
	for i := range n {
		if dense.Norm(tangent.RawRowView(i)) < leastFreedom {
			continue
		}
		undetermined, determined := d.judge(i)
		s.Undetermined[i] = undetermined
		if determined && s.DegreesOfFreedom > 0 {
			responses[i] = dense.Scaled(units[i]*math.Sqrt(variance), d.response(i))
		}
	}
	for i, first := range responses {
		if first == nil {
			continue
		}
		s.StdErr[i] = dense.Norm(first)
		for j, second := range responses {
			if second != nil {
				s.Covariance[i*n+j] = floats.Dot(first, second)
			}
		}
	}
}
