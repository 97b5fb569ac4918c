package regression

// term is a product of three factors, in falling order. Factor i is entry i - 1 of the step, and
// factor 0 is one.
type term [3]int

func (t term) degree() int { return min(t[0], 1) + min(t[1], 1) + min(t[2], 1) }

// Terms are those of a polynomial, the constant first.
type Terms []term

// Richest returns the richest polynomial in n variables, of at most the given degree, that has at
// most so many terms: pure powers come before the mixed terms of their degree.
func Richest(n, degree, most int) Terms {
	terms := Terms{{}}
	for i := 1; i <= n; i++ {
		terms = append(terms, term{i})
	}
	for i := 1; i <= n && degree > 1 && 2*n+1 <= most; i++ {
		terms = append(terms, term{i, i})
	}
	for i := 1; i <= n && degree > 1 && Quadratic(n) <= most; i++ {
		for j := 1; j < i; j++ {
			terms = append(terms, term{i, j})
		}
	}
	for i := 1; i <= n && degree > 2 && Quadratic(n)+n <= most; i++ {
		terms = append(terms, term{i, i, i})
	}
	for i := 1; i <= n && degree > 2 && Quadratic(n)*(n+3)/3 <= most; i++ {
		for j := 1; j <= i; j++ {
			for k := 1; k <= min(j, i-1); k++ {
				terms = append(terms, term{i, j, k})
			}
		}
	}
	return terms
}

// Quadratic counts the terms of a quadratic in n variables.
func Quadratic(n int) int { return (n + 1) * (n + 2) / 2 }

func (terms Terms) at(step []float64) []float64 {
	values, z := make([]float64, len(terms)), padded(step)
	for i, t := range terms {
		values[i] = z[t[0]] * z[t[1]] * z[t[2]]
	}
	return values
}

func padded(step []float64) []float64 {
	return append(append(make([]float64, 0, len(step)+1), 1), step...)
}
