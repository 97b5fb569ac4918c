package noise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

const (
	// A parabola explains a scatter if it leaves this share of it; or the larger share, if what it
	// leaves is within a few times the known noise.
	exactFit, noisyFit = 0.003, 0.3
	noisyFitLevels     = 3
	// Changes that grow by this factor along a line are no noise.
	explosion = 1000
	// Nor is one change between neighbours that is this many times all the others together.
	stepRatio = 100
)

// Roughness describes a function along a short line.
type Roughness struct {
	// OffLine is the standard deviation of the values around a straight line, and OffParabola that
	// around a parabola.
	OffLine, OffParabola float64
	// Curvature is the size of the second derivative if a parabola explains the scatter, else zero.
	Curvature float64
	// Step is the height of a single step that explains the scatter, else zero.
	Step float64
	// Constant says that the values were all the same.
	Constant bool
}

// Along measures the changes of a function at rising positions on a line, the first being zero.
// The level is the noise known so far.
func Along(positions, changes []float64, level float64) (r Roughness) {
	const line, parabola = 2, 3 // their numbers of coefficients
	if len(changes) <= line || explodes(changes) {
		return r
	}
	r.Step = singleStep(changes)
	var powers dense.Basis
	powers.Add(slices.Repeat([]float64{1}, len(changes)), 0)
	powers.Add(positions, 0)
	_, offLine := powers.Split(changes)
	r.OffLine = offLine / math.Sqrt(float64(len(changes)-line))
	r.OffParabola = r.OffLine
	powers.Add(floats.MulTo(make([]float64, len(changes)), positions, positions), 0)
	if len(changes) <= parabola || powers.Len() < parabola {
		return r
	}
	coordinates, offParabola := powers.Split(changes)
	r.OffParabola = offParabola
	if offParabola < max(exactFit*offLine, min(noisyFitLevels*level, noisyFit*offLine)) {
		r.Curvature = 2 * math.Abs(coordinates[line]) / powers.L[line][line]
	}
	return r
}

func singleStep(changes []float64) float64 {
	greatest, total := 0.0, 0.0
	for j := 1; j < len(changes); j++ {
		step := math.Abs(changes[j] - changes[j-1])
		greatest, total = max(greatest, step), total+step
	}
	if greatest > stepRatio*(total-greatest) {
		return greatest
	}
	return 0
}

// explodes reports whether each change along a line dwarfs the one before. Noise does not do that,
// and to take such values for noise would hide the function for the rest of the run.
func explodes(changes []float64) bool {
	factor := math.Pow(explosion, 1/float64(len(changes)-2))
	for j := 2; j < len(changes); j++ {
		if !(math.Abs(changes[j]) > factor*math.Abs(changes[j-1])) {
			return false
		}
	}
	return true
}

// OffCubic is what a cubic leaves of the changes at the positions, as a share of what a line leaves,
// and the size of a parabola's second derivative. It overwrites the changes.
func OffCubic(positions, changes []float64) (share, curvature float64) {
	const parabola, cubic = 2, 3 // degrees
	var powers dense.Basis
	power, offLine := slices.Repeat([]float64{1}, len(changes)), 0.0
	for degree := range cubic + 1 {
		powers.Add(power, 0)
		floats.Mul(power, positions)
		if degree == 1 {
			_, offLine = powers.Split(changes)
		}
	}
	coordinates, offCubic := powers.Split(changes)
	if powers.Len() > parabola {
		curvature = 2 * math.Abs(coordinates[parabola]) / powers.L[parabola][parabola]
	}
	return offCubic / offLine, curvature
}
