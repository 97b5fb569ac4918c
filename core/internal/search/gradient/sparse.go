package gradient

import (
	"math"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/search/trust"
)

// Sparsity is the structure that this search could use. It is zero if the test could not be made.
type Sparsity struct {
	// Variables counts those that are free to move alone.
	Variables int
	// Narrow counts the constraints that have few of them, and Wide the others.
	Narrow, Wide int
	// Objective says that they seldom interact in f.
	Objective bool
}

// TestSparsity moves a few variables from p, alone and in pairs. The single steps are among those with which
// a search on quadratic models begins. Cheap constraints are left to that, which needs no models of them.
func TestSparsity(setting trust.Setting, p *eval.Point) Sparsity {
	scope := setting.Scope
	local := setting.Units.At(p.X)
	steps := axisSteps(local, setting.InitialRadius)
	free := slices.DeleteFunc(setting.Random.Perm(len(steps)), func(i int) bool { return steps[i] == 0 })
	if len(free) < 2*sparsityPairs || scope.Cheap {
		return Sparsity{}
	}
	var xs [][]float64
	for pair := range slices.Chunk(free[:2*sparsityPairs], 2) {
		xs = append(xs, moved(local, steps, pair[:1]), moved(local, steps, pair[1:]), moved(local, steps, pair))
	}
	if slices.ContainsFunc(xs, func(x []float64) bool { return x == nil }) {
		return Sparsity{}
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
	return Sparsity{Variables: len(free), Narrow: narrow, Wide: len(p.C) - narrow, Objective: interacting <= 1}
}
