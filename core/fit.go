package core

import (
	"slices"

	"fdfs/core/internal/method"
	"fdfs/core/internal/method/fit"
)

// Fit holds the statistics of a least-squares fit at its result. NaN stands wherever no number is
// justified; docs/least-squares.md lists the cases.
type Fit struct {
	// Jacobian holds the gradient of each residual in turn. Under a loss, each is multiplied by that residual's weight.
	Jacobian []float64
	// Covariance is s^2 (J'J)^-1, row by row, where s^2 is F over DegreesOfFreedom; under a loss, J is unweighted
	// and s^2 is Huber's robust estimate. StdErr holds the square roots of its diagonal.
	Covariance, StdErr []float64
	// Undetermined marks the variables that can change, alone or with others, and leave every
	// residual as it is, to first order.
	Undetermined []bool
	// DegreesOfFreedom is the number of residuals less that of the directions which they determine,
	// or 0 if there are no statistics.
	DegreesOfFreedom int
}

func (f Fit) clone() Fit {
	return Fit{slices.Clone(f.Jacobian), slices.Clone(f.Covariance), slices.Clone(f.StdErr), slices.Clone(f.Undetermined), f.DegreesOfFreedom}
}

// assessFit works from what the driver returned or panicked with, once the status is known.
func (s *Solver) assessFit(ending any) Fit {
	problem := &s.evaluator.Problem
	switch {
	case problem.Residuals == 0:
		return Fit{}
	case !s.status.Success():
		return Fit(fit.Unknown(problem))
	}
	outcome, _ := ending.(method.Outcome)
	run := fit.Run{
		Problem: problem, History: s.evaluator.Whole.History(), Best: s.driver.Best(), Active: s.estimates.Active,
		Stationary: s.status != TargetReached && !outcome.OnEdge,
	}
	for _, record := range s.records {
		if len(record.Frame) > 0 {
			run.Frames = append(run.Frames, fit.Frame{Points: record.Frame, Size: record.FrameSize})
		}
	}
	return Fit(run.Statistics())
}
