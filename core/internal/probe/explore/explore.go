// Package explore looks for values where those at hand give no direction: around a start that has
// failed, beyond a constraint that is flat, and after a row of failures.
package explore

import (
	"math"
	"math/rand/v2"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/space"
)

const (
	// The number of pairs of opposite points: a few of each reach, and more in more dimensions.
	basePairs, pairsPerVariable, mostPairs = 48, 6, 300
	// This many moves of one variable reach the farthest look.
	axisMoves = 7
	// A point lies at between this share of its reach and one more.
	leastReachShare = 0.5
)

// reaches are in first radii, the likeliest first.
var reaches = []float64{1, 0.1, 2, 1, 4, 0.01, 2, 8, 0.3, 4, 30, 1e-4}

// Explorer is what a look takes from its local solve.
type Explorer struct {
	Scope         *eval.Scope
	Units         *space.Units
	Random        *rand.Rand
	InitialRadius float64
}

// Around looks for a wanted point around x. It returns nil if it finds none.
func (e Explorer) Around(x []float64, wanted func(*eval.Point) bool) *eval.Point {
	local := e.Scope.Region.At(x, e.Units.Sizes())
	for batch := range slices.Chunk(e.steps(local), e.Scope.BatchSize) {
		var xs [][]float64
		for _, step := range batch {
			xs = append(xs, local.Point(local.Project(step())))
		}
		points := e.Scope.Evaluate(xs...)
		if i := slices.IndexFunc(points, wanted); i >= 0 {
			return points[i]
		}
	}
	return nil
}

// steps lists pairs of opposite steps. Random ones, at distances that spread both ways from the
// first radius, take turns with ever longer moves of one variable.
func (e Explorer) steps(local *space.Local) (steps []func() []float64) {
	n, farthest := len(local.Centre), e.Units.Farthest(local.Centre)
	pair := func(step func() []float64) {
		steps = append(steps, step, func() []float64 { return dense.Scaled(-1, step()) })
	}
	for try := range min(basePairs+pairsPerVariable*n, mostPairs) {
		direction := dense.Gaussian(e.Random, n)
		reach := e.InitialRadius * reaches[try%len(reaches)]
		length := reach * (leastReachShare + e.Random.Float64()) / dense.Norm(direction)
		pair(func() []float64 { return dense.Scaled(length, direction) })
		i, doublings := try%n, float64(1+try/n)
		// A size far below the farthest look needs longer strides to get there.
		move := e.InitialRadius * math.Pow(max(2, math.Pow(farthest[i]/local.Unit[i], 1.0/axisMoves)), doublings)
		if move*local.Unit[i] <= 2*farthest[i] {
			pair(func() []float64 {
				step := make([]float64, n)
				step[i] = move
				return step
			})
		}
	}
	return steps
}
