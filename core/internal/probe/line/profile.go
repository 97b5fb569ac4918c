package line

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

// The degrees of the polynomials that a profile is compared with.
const straight, parabola, cubic = 1, 2, 3

// Profile holds one function's changes at positions on a line. The first position is the centre, at zero.
type Profile struct {
	Positions, Changes []float64
}

// fit returns the leading coefficient of the best polynomial of a degree, and the norm of what that leaves.
// It leaves nothing of too few points.
func (p Profile) fit(degree int) (leading, misfit float64) {
	if len(p.Changes) <= degree+1 {
		return 0, 0
	}
	powers := dense.Matrix{slices.Repeat([]float64{1}, len(p.Changes))}
	for range degree {
		powers = append(powers, floats.MulTo(make([]float64, len(p.Changes)), powers[len(powers)-1], p.Positions))
	}
	design, independent := dense.NewLeastSquares(powers, nil)
	if !independent {
		return 0, 0
	}
	coefficients, residuals := design.Fit(p.Changes)
	return coefficients[degree], dense.Norm(residuals)
}

// scatter is the standard deviation of the changes about a polynomial.
func (p Profile) scatter(degree int) float64 {
	_, misfit := p.fit(degree)
	return misfit / math.Sqrt(float64(max(len(p.Changes)-degree-1, 1)))
}

// curvature is the size of the second derivative if a parabola explains what a line leaves, or else zero.
func (p Profile) curvature(noise float64) float64 {
	_, offLine := p.fit(straight)
	leading, offParabola := p.fit(parabola)
	if offParabola < max(exactFit*offLine, min(noisyFitLevels*noise, noisyFit*offLine)) {
		return 2 * math.Abs(leading)
	}
	return 0
}

func (p Profile) constant() bool { return len(p.Changes) > 2 && floats.Norm(p.Changes, 1) == 0 }

// explodes reports whether each change dwarfs the one before. Noise does not do that, and to take such
// values for noise would hide the function for the rest of the run.
func (p Profile) explodes() bool {
	factor := math.Pow(explosion, 1/float64(len(p.Changes)-2))
	for j := 2; j < len(p.Changes); j++ {
		if !(math.Abs(p.Changes[j]) > factor*math.Abs(p.Changes[j-1])) {
			return false
		}
	}
	return true
}

// Step returns the height of the one change between neighbours that outweighs all the others, and the
// index of the position at which it is complete. Both are zero if there is none. The positions must rise.
func (p Profile) Step() (height float64, at int) {
	total := 0.0
	for j := 1; j < len(p.Changes); j++ {
		change := math.Abs(p.Changes[j] - p.Changes[j-1])
		total += change
		if change > height {
			height, at = change, j
		}
	}
	if len(p.Changes) > 2 && total < maxStepGrowth*height {
		return height, at
	}
	return 0, 0
}

// luckyCentre reports whether a step right beside the centre may be one draw of noise, since the other points scatter too.
func (p Profile) luckyCentre() bool {
	height, at := p.Step()
	return at == 1 && Profile{p.Positions[1:], p.Changes[1:]}.scatter(straight) > luckyScatter*height
}

// Jagged reports whether the changes go up and down by more than least, as no parabola does. A kink or a
// steep wall is no parabola either, but once it has begun to rise it only rises.
func (p Profile) Jagged(least float64) bool {
	spread := slices.Max(p.Changes) - slices.Min(p.Changes)
	_, misfit := p.fit(parabola)
	return !slices.IsSorted(p.Changes[floats.MinIdx(p.Changes):]) && spread > least && misfit > jaggedShare*spread
}
