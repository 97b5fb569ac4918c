package poll

import (
	"math"
	"slices"
)

// scanPlateau looks between the last silent point of a long direction and an answer that came abruptly.
// A silent point may lie on a farther step of the same height, and the nearest step spans at least a factor of two.
func (b *bentFrame) scanPlateau(answer, silent Direction) Direction {
	if b.gentle(answer) || math.Abs(silent.Point.F-b.Centre.F) > b.Silence || answer.Length < plateauLength {
		return answer
	}
	for length := answer.Length / 2; length > answer.Length/plateauScan && silent.Point.F == b.Centre.F; length /= 2 {
		next, _ := b.lookAt(answer, length)
		if next.Outcome == Better {
			return next
		}
	}
	return b.scanRim(answer, silent)
}

// scanRim narrows down the way from a plateau to a rise as large as f's variation. A variable that has
// saturated may have its whole valley there, and if that is at zero, within any decade of it.
func (b *bentFrame) scanRim(answer, silent Direction) Direction {
	if answer.Outcome != Answered || answer.Point.F-b.Centre.F < rimShare*b.report.Variation {
		return answer
	}
	i, near, far := leadingVariable(answer.v), silent, answer
	for bisections, decades := 0, 0; bisections < rimBisections && decades < rimDecades && far.Outcome == Answered && !b.faint(far); {
		share := 0.5
		if math.Abs(far.Point.X[i]) < math.Abs(near.Point.X[i])/decade {
			share, decades = 1.0/decade, decades+1
		} else {
			bisections++
		}
		// A bound may have cut the lengths short.
		from, to := b.local.Distance(far.Point.X), b.local.Distance(near.Point.X)
		switch next, _ := b.lookAt(answer, from+share*(to-from)); next.Outcome {
		case Better:
			return next
		case Silent:
			near = next
		default:
			far = next
		}
	}
	if b.faint(far) {
		return far
	}
	return answer
}

// faint reports whether f has only just begun to answer.
func (b *bentFrame) faint(d Direction) bool {
	return d.Outcome == Answered && math.Abs(d.Point.F-b.Centre.F) <= faintSilences*b.Silence+faintShare*b.report.Variation
}

// fadedVariables lists the variables without effect, if that of one has faded away: f never rises on one
// side, and on the other only very gradually. A kink at the edge of a flat minimum rises at once.
func (b *bentFrame) fadedVariables() (variables []int) {
	faded := false
	for _, d := range b.report.Directions {
		i := leadingVariable(d.v)
		if !b.neverRises(d) {
			continue
		}
		variables = append(variables, i)
		faded = faded || slices.ContainsFunc(b.report.Directions, func(e Direction) bool {
			return leadingVariable(e.v) == i && e.Grown && e.Length >= plateauLength && b.faint(e) && e.Point.F > b.Centre.F
		})
	}
	// Where f has all but vanished, nothing is lost by not knowing where.
	if !faded || math.Abs(b.Centre.F) < negligibleShare*b.report.Scale {
		return nil
	}
	slices.Sort(variables)
	return slices.Compact(variables)
}

func (b *bentFrame) neverRises(d Direction) bool {
	return d.Grown && d.Length >= 1 && (d.Outcome == Flat || d.Outcome == Answered && d.Point.F < b.Centre.F)
}
