package front

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// outlook says what a point is worth, given the front and the models of one moment.
type outlook struct {
	*Search
	chart  *chart
	models *models
}

// logGain is the logarithm of the volume that a point is expected to add, if it is feasible. It sets the
// derivatives by the objectives, unless slopes is nil.
func (o *outlook) logGain(p prediction, slopes []float64) float64 {
	if !o.models.ready() {
		return 0
	}
	size, c := o.scope.Objectives, o.chart
	scales := floats.DivTo(make([]float64, size), p.deviations[:size], c.ranges)
	floats.Scale(studentScale, scales)
	gain := c.gain(c.scaled(p.values[:size]), scales, slopes) + leastGain
	for k := range slopes {
		slopes[k] /= gain * c.ranges[k]
	}
	return math.Log(gain)
}

// logChance is the logarithm of the chance that a point is feasible.
func (o *outlook) logChance(p prediction) (sum float64) {
	for i, limits := range o.models.limits {
		value, scale := p.values[o.scope.Objectives+i], studentScale*p.deviations[o.scope.Objectives+i]
		if !math.IsNaN(value) {
			_, below := shortfall(limits.Upper+o.scope.Tolerance, value, scale)
			_, above := shortfall(value, limits.Lower-o.scope.Tolerance, scale)
			sum += math.Log(below*above + leastGain)
		}
	}
	return sum
}

// looksFeasible reports whether a point is expected to meet the inequalities. A restoration sees to the equalities.
func (o *outlook) looksFeasible(p prediction) bool {
	for i, limits := range o.models.limits {
		if !limits.Equality() && math.Abs(limits.Excess(p.values[o.scope.Objectives+i])) > o.scope.Tolerance {
			return false
		}
	}
	return true
}

// candidate is a point that might be asked for.
type candidate struct {
	x []float64
	// from is the known point near which it was drawn.
	from []float64
	prediction
	// gain is the logarithm of the volume that it would add, and score also weighs its chance of being feasible.
	gain, score float64
}

func (o *outlook) assess(x, from []float64) candidate {
	p := o.models.estimate(x)
	gain := o.logGain(p, nil)
	return candidate{x, from, p, gain, gain + o.logChance(p)}
}

func sortByScore(candidates []candidate) {
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
}
