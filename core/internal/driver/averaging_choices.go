package driver

import (
	"cmp"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/space"
)

// luckyDeviations is the multiple of the noise by which the best draws of two equally good combinations may differ,
// since one may have had far more draws.
const luckyDeviations = 6

// withOtherChoices adds to the centres the best draw of each combination of choices that noise of the given level
// may have put behind. Zero stands for a level that is not known.
func (s *averaging) withOtherChoices(centres []*eval.Point, level float64) []*eval.Point {
	scope, choices := s.run.scope, s.run.scope.Region.Choices()
	if choices == nil {
		return centres
	}
	centres = slices.DeleteFunc(slices.Clone(centres), func(p *eval.Point) bool { return p == nil })
	draws := slices.DeleteFunc(slices.Clone(scope.History()), func(p *eval.Point) bool {
		return !scope.Admits(p) || !scope.Feasible(p) || !p.HasF() || level > 0 && p.F > scope.Best().F+luckyDeviations*level
	})
	slices.SortStableFunc(draws, func(p, q *eval.Point) int { return cmp.Compare(p.F, q.F) })
	for _, p := range draws {
		alike := func(centre *eval.Point) bool { return space.Key(centre.X, choices) == space.Key(p.X, choices) }
		if len(centres) < mostRivals && !slices.ContainsFunc(centres, alike) {
			centres = append(centres, p)
		}
	}
	return centres
}

// scopeAt leaves out the points with other choices than x, which no regression can place.
func (s *averaging) scopeAt(x []float64) *eval.Scope {
	scope := s.run.scope
	if !scope.Region.HasChoices() {
		return scope
	}
	return scope.Restricted(scope.Region.Choosing(x))
}
