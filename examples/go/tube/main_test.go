package main

import (
	"slices"
	"testing"
)

// The lightest tubes are of carbon, and the stiffest of steel.
func TestFrontRunsFromCarbonToSteel(t *testing.T) {
	result, err := solve()
	if err != nil || !result.Status.Success() || len(result.Front) < 10 {
		t.Fatal(err, result.Message)
	}
	if first, last := result.Front[0], result.Front[len(result.Front)-1]; first.X[material] != carbon || last.X[material] != steel {
		t.Errorf("the front runs from %v to %v", first, last)
	}
	for _, p := range result.Front {
		if !slices.Contains(walls, p.X[wall]) || p.X[material] != carbon && p.X[angle] != 20 {
			t.Errorf("%v is no valid design", p.X)
		}
	}
}
