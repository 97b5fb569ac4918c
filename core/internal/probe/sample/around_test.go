package sample

import (
	"math"
	"math/rand/v2"
	"testing"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/eval/evaltest"
	"fdfs/core/internal/space"
)

// beyond has a value only where the last variable exceeds an edge.
func beyond(edge float64, n int) *eval.Scope {
	return evaltest.Functions{Variables: n, F: func(x []float64) float64 { return math.Sqrt(x[n-1] - edge) }}.Scope()
}

func TestLongMoveOfOneVariableIsFoundWithAndWithoutAGrid(t *testing.T) {
	for _, steps := range [][]float64{nil, {1, 1, 0, 1}} {
		scope, start := beyond(60, 4), []float64{1, 1, 1, 1}
		scope.Region.SetGrid(steps)
		units := space.NewUnits(scope.Region, start, nil)
		if found := Around(scope, units, rand.New(rand.NewPCG(1, 0)), start, 0.5, (*eval.Point).HasF); found == nil || found.X[3] < 60 {
			t.Errorf("with the steps %v it found %v", steps, found)
		}
	}
}

func TestOnlyAStreakOfNewFailuresIsDeath(t *testing.T) {
	for name, c := range map[string]struct {
		draw  func(try int) float64
		alive bool
		spent int
	}{
		"a value":       {func(try int) float64 { return float64(try - 3) }, true, 5},
		"no value":      {func(try int) float64 { return float64(-try - 1) }, false, 1 + eval.LostStreak},
		"no new points": {func(try int) float64 { return float64(-try%2 - 1) }, true, 3},
	} {
		scope := beyond(0, 1)
		scope.Evaluate([]float64{-0.5})
		alive := CheckAlive(scope, (*eval.Point).HasF, func(try int) []float64 { return []float64{c.draw(try)} })
		if alive != c.alive || scope.Spent() != c.spent {
			t.Errorf("%s: %t after %d evaluations", name, alive, scope.Spent())
		}
	}
}
