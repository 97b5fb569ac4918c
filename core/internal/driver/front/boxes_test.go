package front

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// The points have whole coordinates, with many ties, so the volume is a count of unit cubes.
func TestGainIsTheVolumeThatAPointAdds(t *testing.T) {
	const side = 6
	random := rand.New(rand.NewPCG(1, 0))
	for size := 2; size <= 5; size++ {
		point := func(number int) (f []float64) {
			for range size {
				f, number = append(f, float64(number%side)), number/side
			}
			return f
		}
		cubes := int(math.Pow(side, float64(size)))
		var points [][]float64
		for range 2 * size * size {
			points = append(points, point(random.IntN(cubes)))
			points[len(points)-1][0] = max(points[len(points)-1][0], 1)
		}
		b, _ := newBoxes(points, slices.Repeat([]float64{math.Inf(-1)}, size), slices.Repeat([]float64{side}, size))
		for try := range 20 {
			f, want := point(try*try*random.IntN(cubes)/400), 0.0
			for number := range cubes {
				if cube := point(number); covers(f, cube) && !slices.ContainsFunc(points, func(p []float64) bool { return covers(p, cube) }) {
					want++
				}
			}
			if got := b.gain(f, make([]float64, size), nil); got != want {
				t.Errorf("%v adds %g, want %g", f, got, want)
			}
		}
	}
}

func TestSlopesOfTheExpectedGain(t *testing.T) {
	b, _ := newBoxes([][]float64{{0, 1, 0.5}, {1, 0, 0.4}, {0.6, 0.5, 0}}, slices.Repeat([]float64{math.Inf(-1)}, 3), []float64{2, 2, 2})
	scales, slopes := []float64{0.1, 0.02, 0.3}, make([]float64, 3)
	for _, f := range [][]float64{{0.4, 0.4, 0.3}, {1.5, 3, 1.5}} {
		gain := b.gain(f, scales, slopes)
		for k, slope := range slopes {
			const step = 1e-7
			moved := slices.Clone(f)
			moved[k] += step
			if want := (b.gain(moved, scales, nil) - gain) / step; !(slope < 0) || math.Abs(slope/want-1) > 1e-4 {
				t.Errorf("at %v slope %d is %g, want %g", f, k, slope, want)
			}
		}
	}
}

func TestNearestAgreesWithASort(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for _, size := range []int{5, 40, 3000} {
		order, distances := random.Perm(size), make([]float64, size)
		for rank, j := range order {
			distances[j] = float64(rank)
		}
		if got := nearest(distances, 20); !slices.Equal(got, order[:min(20, size)]) {
			t.Errorf("of %d it took %v", size, got)
		}
	}
}
