package fit

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fdfs/core/internal/linalg/dense"
)

// directions split the tangent space into those that the residuals answer and those that they do
// not. They are the singular vectors of the Jacobian in coordinates in which its error is the same
// in every direction, so the split depends on no unit of any variable.
type directions struct {
	// steps has a row for each variable and a column for each direction, the strongest first.
	steps *mat.Dense
	// strengths are the singular values that stand out from their errors.
	strengths, errors []float64
}

// resolve gives nil if the decomposition fails.
func resolve(residuals *regression, tangent *mat.Dense) *directions {
	_, whitening := orthogonalize(product(residuals.spread, tangent), nil)
	if whitening == nil {
		return nil
	}
	basis := product(tangent, whitening)
	var svd mat.SVD
	ok := svd.Factorize(product(residuals.slopes.T(), basis), mat.SVDThinU|mat.SVDFullV)
	if !ok {
		return nil
	}
	var left, right mat.Dense
	svd.UTo(&left)
	svd.VTo(&right)
	d := &directions{steps: product(basis, &right)}
	_, dimension := tangent.Dims()
	// An error along the response to a stronger direction cannot pass for a response of its own. That
	// matters, since most of the misfit is curvature that lies along them.
	misfit := mat.DenseCopyOf(residuals.misfit)
	count, _ := misfit.Dims()
	for j, strength := range svd.Values(nil) {
		noise := math.Hypot(frobenius(misfit), residuals.floor)
		if strength <= margin*math.Sqrt(float64(dimension-j))*noise {
			break
		}
		d.strengths, d.errors = append(d.strengths, strength), append(d.errors, noise)
		response := mat.Col(nil, j, &left)
		for i := range count {
			row := misfit.RawRowView(i)
			floats.AddScaled(row, -floats.Dot(row, response), response)
		}
	}
	return d
}

// response gives how far variable i moves for a unit change of the residuals along each direction.
func (d *directions) response(i int) []float64 {
	rank := len(d.strengths)
	return floats.DivTo(make([]float64, rank), d.steps.RawRowView(i)[:rank], d.strengths)
}

// judge says whether variable i takes more part in the unanswered directions than the error of the
// Jacobian would give it, or as good as none. With a poor Jacobian it may be neither.
func (d *directions) judge(i int) (undetermined, determined bool) {
	steps, leak := d.steps.RawRowView(i), d.response(i)
	floats.Mul(leak, d.errors)
	unanswered := steps[len(d.strengths):]
	undetermined = dense.Norm(unanswered) > margin*math.Sqrt(float64(len(unanswered)))*dense.Norm(leak)
	return undetermined, !undetermined && dense.Norm(unanswered) <= negligible*dense.Norm(steps)
}
