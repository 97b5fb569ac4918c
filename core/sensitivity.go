package core

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/method/kkt"
	"fdfs/core/internal/method/sensitivity"
)

// Reassess estimates a result's sensitivities anew from the problem's known points, which should be all that
// were evaluated. It suits functions that round their values, and evaluates nothing.
//
// A multiplier is kept only if points at two distances agree on it. A fit that has run out of evaluations,
// iterations or time gets the provisional statistics of its linearisation, if by those the minimum lies
// within each standard error. The rest of the result stays as it is.
func Reassess(problem Problem, options Options, result Result) (Result, error) {
	if err := problem.Validate(); err != nil {
		return result, err
	}
	options, err := options.resolved(problem)
	if err != nil {
		return result, err
	}
	limits := len(problem.X0) + len(problem.Linear) + len(problem.Nonlinear)
	if len(result.X) != len(problem.X0) || len(result.C) != len(problem.Nonlinear) || len(result.Residuals) != problem.Residuals ||
		len(result.Active) != limits || len(result.Multipliers) != limits || problem.Objectives > 0 {
		return result, invalid("the result is not one of this problem, or that has several objectives")
	}
	if eval.Failed(result.F) || !(result.Violation <= options.FeasibilityTol) {
		result.Multipliers = blank(limits)
		return result, nil
	}
	site := siteOf(problem, options, result)
	estimates := site.Multipliers(kkt.Estimates{Active: result.Active, Multipliers: result.Multipliers})
	result.Active, result.Multipliers = estimates.Active, estimates.Multipliers
	cutShort := slices.Contains([]Status{OutOfEvaluations, OutOfTime, OutOfIterations}, result.Status)
	heldBack := slices.Contains(result.Active[limits-len(problem.Nonlinear):], true)
	if problem.Residuals > 0 && cutShort && !heldBack {
		if fit, justified := provisionalFit(site, problem, options); justified {
			result.Fit = fit
		}
	}
	return result, nil
}

func siteOf(p Problem, o Options, result Result) sensitivity.Site {
	best := sensitivity.Point{X: result.X, F: result.F, C: result.C, Residuals: result.Residuals}
	site := sensitivity.Site{Region: o.constrainedRegion(p), Tolerance: o.FeasibilityTol, Best: best}
	for _, known := range p.Known {
		if p.Residuals > 0 {
			known.F = o.SumOfLosses(known.Residuals)
		}
		if !eval.Failed(known.F) && !floats.HasNaN(known.C) {
			site.Points = append(site.Points, sensitivity.Point{X: known.X, F: known.F, C: known.C, Residuals: known.Residuals})
		}
	}
	return site
}

// provisionalFit solves the linearised fit, within the bounds and the linear constraints.
func provisionalFit(site sensitivity.Site, p Problem, o Options) (fit Fit, justified bool) {
	jacobian, best := site.Jacobian(), site.Best
	if jacobian == nil {
		return fit, false
	}
	linearised := Problem{X0: best.X, Linear: p.Linear, Residuals: p.Residuals}
	linearised.Lower, linearised.Upper = p.bounds()
	for i, value := range best.X {
		if site.Holds(i) {
			linearised.Lower[i], linearised.Upper[i] = value, value
		}
	}
	minimum, err := Minimize(linearised, Functions{Residuals: func(x, residuals []float64) {
		floats.Sub(x, best.X)
		for j, residual := range best.Residuals {
			residuals[j] = residual + floats.Dot(jacobian[j], x)
		}
	}}, Options{Loss: o.Loss, LossScale: o.LossScale})
	if err != nil {
		return fit, false
	}
	for i, standardError := range minimum.Fit.StdErr {
		if math.Abs(minimum.X[i]-best.X[i]) > standardError {
			return fit, false
		}
	}
	return minimum.Fit, slices.ContainsFunc(minimum.Fit.StdErr, func(value float64) bool { return !eval.Failed(value) })
}
