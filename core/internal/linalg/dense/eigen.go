package dense

import (
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Spectrum is a symmetric matrix as the sum of Values[k] Vectors[k] Vectors[k]'.
type Spectrum struct {
	Values  []float64
	Vectors Matrix
}

// Eigen decomposes the symmetric matrix with this lower triangle. It reports whether it could.
func (m Matrix) Eigen() (Spectrum, bool) {
	n := len(m)
	symmetric := mat.NewSymDense(n, nil)
	for i, row := range m {
		if !Finite(row) {
			return Spectrum{}, false
		}
		for j, entry := range row[:i+1] {
			symmetric.SetSym(j, i, entry)
		}
	}
	var eigen mat.EigenSym
	converged := eigen.Factorize(symmetric, true)
	if !converged {
		return Spectrum{}, false
	}
	s, columns := Spectrum{Values: eigen.RawValues(), Vectors: New(n, n)}, eigen.RawQ()
	for k, vector := range s.Vectors {
		mat.Col(vector, k, columns)
	}
	return s, true
}

// With returns the full matrix that has these vectors, and other values.
func (s Spectrum) With(values []float64) Panel {
	n := len(s.Vectors[0])
	m, vectors, weights := NewPanel(nil, n, n), NewPanel(nil, len(values), n), make([]float64, len(values))
	for k, vector := range s.Vectors {
		copy(vectors.Row(k), vector)
	}
	for i := range n {
		for k, vector := range s.Vectors {
			weights[k] = values[k] * vector[i]
		}
		m.Combine(i, 0, weights, vectors)
	}
	return m
}

// Apply writes M v into product, for a full matrix.
func (m Matrix) Apply(product, v []float64) []float64 {
	for i, row := range m {
		product[i] = floats.Dot(row, v)
	}
	return product
}
