package main

import (
	"math"
	"testing"
)

// One draw has a standard deviation of 1.4.
func TestEstimateIsBetterThanOneDraw(t *testing.T) {
	result := solve()
	if !(math.Abs(result.X[0]-113.5) < 5 && math.Abs(result.FEstimate-25.42) < 1 && result.FStdErr > 0 && result.FStdErr < 0.7) {
		t.Errorf("got %+v", result)
	}
}
