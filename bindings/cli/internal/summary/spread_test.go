package summary

import (
	"math"
	"slices"
	"testing"
)

func TestTheKneeIsTheBendOrElseTheMiddle(t *testing.T) {
	for name, c := range map[string]struct {
		shape func(float64) float64
		want  int
	}{
		"bent off the diagonal": {func(x float64) float64 { return max(1-7*x, (1-x)/3) }, 10},
		"straight":              {func(x float64) float64 { return 1 - x }, 50},
		"concave":               {func(x float64) float64 { return math.Sqrt(1 - x*x) }, 71},
	} {
		var designs [][]float64
		for i := range 101 {
			designs = append(designs, []float64{float64(i) / 100, c.shape(float64(i) / 100)})
		}
		if got := knee(designs); got != c.want {
			t.Errorf("%s: got %d, want %d", name, got, c.want)
		}
	}
}

func TestTheSpreadPassesOverACrowd(t *testing.T) {
	var designs [][]float64
	for _, x := range []float64{0, 0.01, 0.02, 0.03, 0.04, 0.2, 0.35, 0.5, 0.7, 0.85, 0.99, 1} {
		designs = append(designs, []float64{x, 1 - x})
	}
	if got, want := spread(designs, append(ends(designs), knee(designs))), []int{0, 5, 6, 7, 8, 9, 11}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
