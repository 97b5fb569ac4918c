package sample

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"fdfs/core/internal/space"
)

func newSampler() (*Sampler, *space.Region) {
	region := &space.Region{
		Lower: []float64{0, -1e20, 0, 2}, Upper: []float64{10, 1e20, math.Inf(1), 2},
		Rows: []space.Row{{A: []float64{1, 1, 0, 0}, Limits: space.Limits{Lower: math.Inf(-1), Upper: 9}}},
	}
	return New(region, []float64{1, 1, 1, 2}, []float64{1, 4, 0, 2}, []float64{1, 1, 1, 1}, rand.New(rand.NewPCG(1, 0))), region
}

func TestSpansComeFromBoundsThatMeanSomething(t *testing.T) {
	if s, _ := newSampler(); !slices.Equal(s.Spans()[:3], []float64{10, 3 * sizesPerSpan, sizesPerSpan}) {
		t.Errorf("the spans are %v", s.Spans())
	}
}

func TestPointsAreInsideAndAsFarAsAsked(t *testing.T) {
	s, region := newSampler()
	from, avoiding, plain := []float64{1, 4, 0, 2}, 0.0, 0.0
	for range 300 {
		near, far := s.Near(from, 0.01, 0.1), s.Far([][]float64{from})
		if d := s.Distance(from, near); d == 0 || d > 0.1+1e-12 || max(region.Violation(near), region.Violation(far)) > 1e-12 {
			t.Fatalf("near is %v, and far %v", near, far)
		}
		avoiding, plain = avoiding+s.Distance(from, far), plain+s.Distance(from, s.Far(nil))
	}
	if avoiding < 1.2*plain {
		t.Errorf("far points lie %g away in all, and random ones %g", avoiding, plain)
	}
}

func TestASweepLeavesNoWideGap(t *testing.T) {
	const rounds = 8
	region, x := &space.Region{Lower: []float64{0, 5, 0}, Upper: []float64{1, 5, 1}}, []float64{0.5, 5, 0.5}
	sweep := New(region, x, x, []float64{1, 1, 1}, rand.New(rand.NewPCG(1, 0))).NewSweep()
	drawn := [][]float64{{0, 1}, nil, {0, 1}}
	for turn := range 2 * rounds {
		moved, i := sweep.Next(x), 2*(turn%2)
		drawn[i] = append(drawn[i], moved[i])
		if moved[1] != x[1] || moved[2-i] != x[2-i] {
			t.Errorf("turn %d moved %v to %v", turn, x, moved)
		}
	}
	for _, values := range drawn {
		slices.Sort(values)
		for j := 1; j < len(values); j++ {
			if values[j]-values[j-1] > 1.2/rounds {
				t.Errorf("a gap in %v", values)
			}
		}
	}
}
