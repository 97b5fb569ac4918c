package atlas

import "math"

// Below this many deviations the normal distribution nears underflow, and the first term of its series serves.
const farTail = -20

func logDensity(z float64) float64 { return -(z*z + math.Log(2*math.Pi)) / 2 }

func chance(z float64) float64 { return math.Erfc(-z/math.Sqrt2) / 2 }

// logChance is the logarithm of the standard normal distribution function.
func logChance(z float64) float64 {
	if z < farTail {
		return logDensity(z) - math.Log(-z)
	}
	return math.Log(chance(z))
}

// logImprovement is the logarithm of the expected excess of z over a standard normal number.
func logImprovement(z float64) float64 {
	if z < farTail {
		return logDensity(z) - 2*math.Log(-z)
	}
	return math.Log(math.Exp(logDensity(z)) + z*chance(z))
}
