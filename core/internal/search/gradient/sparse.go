package gradient

import (
	"math"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/search/trust"
)

// Sparse reports whether a few steps from p along the axes show a structure that this search can use: many
// constraints with few variables each, or else no other constraints, and variables that seldom interact in f.
// It needs so many variables that are free to move alone. The steps are those with which a search on quadratic models would begin.
func Sparse(setting trust.Setting, p *eval.Point, fewest int) bool {
	scope := setting.Scope
	local := setting.Units.At(p.X)
	steps := axisSteps(local, setting.InitialRadius)
	free := slices.DeleteFunc(setting.Random.Perm(len(steps)), func(i int) bool { return steps[i] == 0 })
	if len(free) < max(fewest, 2*sparsityPairs) || scope.Cheap {
		return false
	}
	var xs [][]float64
	for pair := range slices.Chunk(free[:2*sparsityPairs], 2) {
		xs = append(xs, moved(local, steps, pair[:1]), moved(local, steps, pair[1:]), moved(local, steps, pair))
	}
	if slices.ContainsFunc(xs, func(x []float64) bool { return x == nil }) {
		return false
	}
	interacting, touches := 0, make([]int, len(p.C))
	for q := range slices.Chunk(scope.Evaluate(xs...), 3) {
		a, b, both := q[0].F-p.F, q[1].F-p.F, q[2].F-p.F
		if !(math.Abs(both-a-b) <= probeRounding*(math.Abs(p.F)+math.Abs(a)+math.Abs(b))) {
			interacting++
		}
		for i, value := range q[2].C {
			if value != p.C[i] {
				touches[i]++
			}
		}
	}
	narrow := len(slices.DeleteFunc(touches, func(count int) bool { return count > 1 }))
	return narrow >= len(free)/manyNarrowPart || interacting <= 1 && narrow >= len(p.C)-fewWide
}
