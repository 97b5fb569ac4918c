package dense

import "slices"

// LeastSquares is the QR factorisation of a design, to which any number of right-hand sides can be fitted.
type LeastSquares struct {
	// Basis has a vector for each column. After the rows of the data, each has those of the ridge.
	Basis
	rows int
}

// NewLeastSquares takes the columns of a design. Ridge is optional, and holds for each column the
// weight of an extra row which says that its coefficient is zero. It reports whether the columns are independent.
func NewLeastSquares(columns Matrix, ridge []float64) (*LeastSquares, bool) {
	s := &LeastSquares{rows: len(columns[0])}
	for j, column := range columns {
		v := s.padded(column, len(ridge))
		if ridge != nil {
			v[s.rows+j] = ridge[j]
		}
		coordinates, rest := s.Split(v)
		if !(rest > 0) {
			return s, false
		}
		s.Append(v, coordinates, rest)
	}
	return s, true
}

func (s *LeastSquares) padded(column []float64, extra int) []float64 {
	v := make([]float64, s.rows+extra)
	copy(v, column)
	return v
}

// Fit returns the coefficients of the columns that come nearest to y, and what they leave of it.
func (s *LeastSquares) Fit(y []float64) (coefficients, residuals []float64) {
	residuals = s.padded(y, len(s.Q[0])-s.rows)
	coefficients, _ = s.Split(residuals)
	s.L.Backward(coefficients)
	return coefficients, residuals[:s.rows]
}

// StdErr is the standard error of a combination of the coefficients, for data with a noise of one.
func (s *LeastSquares) StdErr(combination []float64) float64 {
	v := slices.Clone(combination)
	s.L.Forward(v)
	return Norm(v)
}
