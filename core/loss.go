package core

import (
	"cmp"

	"fdfs/core/internal/eval"
)

const linearLoss = "linear"

func (o Options) checkLoss(p Problem) error {
	switch name := cmp.Or(o.Loss, linearLoss); {
	case name == linearLoss:
		return nil
	case eval.Rhos[name] == nil:
		return invalid(`loss is %.100q; it must be "linear", "soft_l1", "huber", "cauchy" or "arctan"`, name)
	case p.Residuals == 0:
		return invalid("loss applies to the residuals of a fit, and the problem has none")
	}
	return nil
}

func (o Options) loss() eval.Loss {
	return eval.Loss{Rho: eval.Rhos[o.Loss], Scale: cmp.Or(o.LossScale, 1)}
}

// SumOfLosses is the f of a fit with these residuals, under the options loss and f_scale. It is NaN if they have failed.
func (o Options) SumOfLosses(residuals []float64) float64 { return o.loss().Sum(residuals) }
