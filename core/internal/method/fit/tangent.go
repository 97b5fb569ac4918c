package fit

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
)

// tangentSpace gives, as orthonormal columns in the sample's units, the steps that keep to the
// grid and to every active constraint. It is nil if there are none, or if they are not known.
func (r Run) tangentSpace(s sample) *mat.Dense {
	region, n := r.Problem.Region, len(s.units)
	var normals dense.Basis
	add := func(normal []float64) {
		if norm := floats.Norm(normal, 2); norm > 0 {
			normals.Add(dense.Scaled(1/norm, normal), dependence)
		}
	}
	for i := range n {
		if r.Active[i] || region.OnGrid(i) || region.Width(i) == 0 {
			add(axis(n, i))
		}
	}
	for i, row := range region.Rows {
		if r.Active[n+i] || row.Equality() {
			add(floats.MulTo(make([]float64, n), row.A, s.units))
		}
	}
	var active []int
	for i := range r.Problem.Limits {
		if r.Active[n+len(region.Rows)+i] {
			active = append(active, i)
		}
	}
	free := complement(&normals, n)
	if len(active) == 0 || free == nil {
		return free
	}
	gradients := s.regressConstraints(active)
	if gradients == nil {
		return nil
	}
	// Only the part within the free space counts: the points may not show the rest.
	within := product(product(gradients.slopes.T(), free), free.T())
	for i := range active {
		add(within.RawRowView(i))
	}
	tangent := complement(&normals, n)
	if tangent == nil || gradients.errorIn(tangent) > usableError*mat.Norm(within, 2) {
		return nil
	}
	return tangent
}

// regressConstraints fits the constraints with these indexes, each in units of its own variation.
func (s sample) regressConstraints(indexes []int) *regression {
	s.points = slices.DeleteFunc(slices.Clone(s.points), func(p *eval.Point) bool { return !p.HasC() })
	if !s.centre.HasC() {
		return nil
	}
	variation := make([]float64, len(indexes))
	for j, index := range indexes {
		for _, p := range s.points[1:] {
			variation[j] = max(variation[j], math.Abs(p.C[index]-s.centre.C[index])/s.distance(p))
		}
	}
	return s.regress(len(indexes), func(p *eval.Point) []float64 {
		values := make([]float64, len(indexes))
		for j, index := range indexes {
			values[j] = (p.C[index] - s.centre.C[index]) / cmp.Or(variation[j], 1)
		}
		return values
	})
}

// complement gives an orthonormal basis of what the normals leave, or nil if that is nothing.
func complement(normals *dense.Basis, n int) *mat.Dense {
	whole, count := normals.Clone(), normals.Len()
	if count == n {
		return nil
	}
	whole.Complete(n, nil)
	columns := mat.NewDense(n, n-count, nil)
	for j, q := range whole.Q[count:] {
		columns.SetCol(j, q)
	}
	return columns
}

func axis(n, i int) []float64 {
	v := make([]float64, n)
	v[i] = 1
	return v
}
