package main

import (
	"math"
	"testing"
)

func TestDesignIsInStockSizes(t *testing.T) {
	best := solve().Solutions[0]
	if math.Mod(best.X[0], 0.0625) != 0 || math.Mod(best.X[1], 0.0625) != 0 || math.Abs(best.F/6059.714-1) > 1e-4 {
		t.Errorf("got %+v", best)
	}
}
