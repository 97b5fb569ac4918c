package driver

import (
	"math"
	"testing"
)

func TestEvaluationsFollowSharesAndResults(t *testing.T) {
	for gain, want := range map[float64]float64{0: 0.25, 1e-7: 0.25, 1: (0.1 + earnedShare) / (0.4 + earnedShare)} {
		var s shares
		cheap := s.add(nil, 0.1)
		s.add(nil, 0.3)
		spent := 0.0
		for s.total < 10_000 {
			if m := s.next(); m == cheap {
				s.charge(m, 1, gain, 1)
				spent++
			} else {
				s.charge(m, 40, 0, 1)
			}
		}
		if got := spent / float64(s.total); math.Abs(got-want) > 0.02 {
			t.Errorf("with a gain of %g the means got %g of the evaluations; want %g", gain, got, want)
		}
	}
}
