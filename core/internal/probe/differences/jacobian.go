package differences

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/space"
)

// Jacobian returns the gradients of the nonlinear constraints at the centre of local, in its
// units. Each row is the user's if given, else the estimate's, else from differences. The estimate
// is optional, and returns nil if it has none.
func Jacobian(scope *eval.Scope, local *space.Local, length float64, estimate func() dense.Matrix) dense.Matrix {
	n := len(local.Centre)
	jacobian, given := make(dense.Matrix, len(scope.Limits)), scope.Jacobian(local.Centre)
	var fallback dense.Matrix
	for i := range jacobian {
		if given != nil && dense.Finite(given[i*n:(i+1)*n]) {
			jacobian[i] = floats.MulTo(make([]float64, n), given[i*n:(i+1)*n], local.Unit)
			continue
		}
		if fallback == nil && estimate != nil {
			fallback = estimate()
		}
		if fallback == nil {
			fallback = Gradients(local, length, scope.Constraints(slices.Clone(local.Centre))[0], scope.Constraints)
		}
		jacobian[i] = fallback[i]
	}
	return jacobian
}
