package eval

import "math"

// Loss makes f the sum of Scale^2 rho((r / Scale)^2) over the residuals r. The zero value is the sum of their squares.
type Loss struct {
	Rho   Rho
	Scale float64
}

// Rho gives a function of z, and its first two derivatives.
type Rho func(z float64) (value, first, second float64)

// Rhos are SciPy's, by its names, but for the linear one.
var Rhos = map[string]Rho{
	"soft_l1": func(z float64) (float64, float64, float64) {
		root := math.Sqrt(1 + z)
		return 2 * z / (root + 1), 1 / root, -0.5 / (root * (1 + z))
	},
	"huber": func(z float64) (float64, float64, float64) {
		if z <= 1 {
			return z, 1, 0
		}
		root := math.Sqrt(z)
		return 2*root - 1, 1 / root, -0.5 / (root * z)
	},
	"cauchy": func(z float64) (float64, float64, float64) {
		return math.Log1p(z), 1 / (1 + z), -1 / ((1 + z) * (1 + z))
	},
	"arctan": func(z float64) (float64, float64, float64) {
		first := 1 / (1 + z*z)
		return math.Atan(z), first, -2 * z * first * first
	},
}

// greatestRatio bounds a residual over the scale, so that its fourth power is finite.
const greatestRatio = 1e75

func (l Loss) at(r float64) (z, value, first, second float64) {
	ratio := min(math.Abs(r)/l.Scale, greatestRatio)
	z = ratio * ratio
	value, first, second = l.Rho(z)
	return z, value, first, second
}

// Softened gives the residuals whose plain squares sum to f. The models fit those, and so know of no loss.
func (l Loss) Softened(residuals []float64) []float64 {
	if l.Rho == nil {
		return residuals
	}
	softened := make([]float64, len(residuals))
	for j, r := range residuals {
		_, value, _, _ := l.at(r)
		softened[j] = math.Copysign(l.Scale*math.Sqrt(value), r)
	}
	return softened
}

// Sum is f, or NaN if the residuals have failed.
func (l Loss) Sum(residuals []float64) float64 {
	if Failed(sumOfSquares(residuals)) {
		return math.NaN()
	}
	return sumOfSquares(l.Softened(residuals))
}

// Influence gives the weight of a residual in the gradient of f, which is rho', and the derivative of the weighted residual.
func (l Loss) Influence(r float64) (weight, slope float64) {
	if l.Rho == nil {
		return 1, 1
	}
	z, _, first, second := l.at(r)
	return first, first + 2*z*second
}
