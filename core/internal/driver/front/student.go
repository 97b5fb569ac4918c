package front

import "math"

// A prediction's error is taken to follow Student's distribution with four degrees of freedom. Its heavy tails allow
// for a model that is too sure of itself, they leave a slope far from any gain, and it needs only a square root.

// shortfall is the expected value of max(limit - y, 0), for y with the given centre and scale. Its derivative by the
// limit is the chance that y lies below.
func shortfall(limit, centre, scale float64) (expected, chance float64) {
	d := limit - centre
	if scale == 0 || math.IsInf(d, 0) {
		if d < 0 {
			return 0, 0
		}
		return d, 1
	}
	q := math.Sqrt(4*scale*scale + d*d)
	sum := q + d
	if d < 0 {
		sum = 4 * scale * scale / (q - d) // the same, without cancellation
	}
	expected = sum * sum / (4 * q)
	return expected, expected * (2*q - d) / (q * q)
}
