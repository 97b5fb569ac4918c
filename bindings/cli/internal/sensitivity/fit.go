package sensitivity

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/bindings/cli/internal/history"
	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

// ProvisionalFit gives a fit that has not converged the statistics of its linearisation. They are
// justified if the points around the best one show the residuals' slopes, no limit of an output holds
// it back, and by those slopes the minimum lies within each standard error.
func ProvisionalFit(h *history.History, result core.Result) (fit core.Fit, justified bool) {
	best, found := h.At(result.X)
	n := len(result.X)
	if !found || !best.Valued() || !h.Feasible(best) || slices.Contains(result.Active[n+len(h.Linear):], true) {
		return fit, false
	}
	var jacobian [][]float64
	for i := 0; i < len(nearestDistances) && jacobian == nil; i++ {
		jacobian = slopes(h, best, nearestDistances[i], func(p history.Point) []float64 { return h.Values(p.Design).Residuals })
	}
	if jacobian == nil {
		return fit, false
	}
	minimum, err := core.Minimize(linearised(h, best.X, len(result.Residuals)), core.Functions{Residuals: func(x, residuals []float64) {
		step := floats.SubTo(make([]float64, n), x, best.X)
		for j, residual := range result.Residuals {
			residuals[j] = residual + floats.Dot(jacobian[j], step)
		}
	}}, h.FitOptions())
	if err != nil {
		return fit, false
	}
	for i, standardError := range minimum.Fit.StdErr {
		if math.Abs(minimum.X[i]-best.X[i]) > standardError {
			return fit, false
		}
	}
	return minimum.Fit, slices.ContainsFunc(minimum.Fit.StdErr, text.Finite)
}

// linearised has the bounds and the linear constraints, and holds the grids.
func linearised(h *history.History, start []float64, residuals int) core.Problem {
	m := problem.Model{Variables: slices.Clone(h.Variables), Linear: h.Linear}
	for i := range m.Variables {
		v := &m.Variables[i]
		v.Start = start[i]
		if isHeld(h, start, i) {
			v.Lower, v.Upper = v.Start, v.Start
		}
	}
	p := m.EngineProblem()
	p.Residuals = residuals
	return p
}
