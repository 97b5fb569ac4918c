package sample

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
	// This many moves of one variable reach its farthest move.
	axisMoves = 7
	// A variable on a logarithmic scale grows by at most this many decades.
	mostDecades = 20
	// A point lies at between this share of its reach and one more.
	leastReachShare = 0.5
)

// reaches are in first radii, the likeliest first.
var reaches = []float64{1, 0.1, 2, 1, 4, 0.01, 2, 8, 0.3, 4, 30, 1e-4}

// Around looks for a wanted point around x, where the values give no direction: at a start that has
// failed, or beyond a constraint that is flat. It returns nil if it finds none.
func Around(scope *eval.Scope, units *space.Units, random *rand.Rand, x []float64, radius float64, wanted func(*eval.Point) bool) *eval.Point {
	sizes := units.SizesAt(x)
	s := New(scope.Region, x, x, sizes, random)
	for batch := range slices.Chunk(s.opposites(sizes, units.Farthest(x), radius), scope.BatchSize) {
		var xs [][]float64
		for _, move := range batch {
			xs = append(xs, scope.Region.At(x, sizes).Beyond(s.inDecades(x, move)))
		}
		points := scope.Evaluate(xs...)
		if i := slices.IndexFunc(points, wanted); i >= 0 {
			return points[i]
		}
	}
	return nil
}

// inDecades turns the move of each variable on a logarithmic scale into a factor, which agrees with it to first order.
func (s *Sampler) inDecades(x, move []float64) []float64 {
	for i, value := range x {
		if s.region.IsLog(i) {
			move[i] = value * math.Expm1(min(move[i]/value, mostDecades*math.Ln10))
		}
	}
	return move
}

// opposites lists pairs of opposite moves. Random ones, at distances that spread both ways from the
// radius, take turns with ever longer moves of one variable.
func (s *Sampler) opposites(sizes, farthest []float64, radius float64) (moves dense.Matrix) {
	n := len(s.free)
	for try := 0; n > 0 && try < min(basePairs+pairsPerVariable*n, mostPairs); try++ {
		move := s.move(s.free, radius*reaches[try%len(reaches)]*(leastReachShare+s.random.Float64()), sizes)
		moves = append(moves, move, dense.Scaled(-1, move))
		i, doublings := s.free[try%n], float64(1+try/n)
		// A size far below the farthest move needs longer strides to get there.
		length := radius * math.Pow(max(2, math.Pow(farthest[i]/sizes[i], 1.0/axisMoves)), doublings)
		if length*sizes[i] <= 2*farthest[i] {
			move = s.move([]int{i}, length, sizes)
			moves = append(moves, move, dense.Scaled(-1, move))
		}
	}
	return moves
}
