package main

import (
	"slices"
	"testing"
)

// The lightest tubes are of carbon. Whether the budget reaches the stiffest, of steel, depends on the order of the answers.
func TestFrontTradesMassForSag(t *testing.T) {
	result, err := solve()
	if err != nil || !result.Status.Success() || len(result.Front) < 10 {
		t.Fatal(err, result.Message)
	}
	if first := result.Front[0]; first.X[material] != carbon {
		t.Errorf("the front begins at %v", first)
	}
	for i, p := range result.Front {
		if before := result.Front[max(i-1, 0)]; p.Objectives[0] < before.Objectives[0] || p.Objectives[1] > before.Objectives[1] {
			t.Errorf("%v follows %v", p.Objectives, before.Objectives)
		}
		if !slices.Contains(walls, p.X[wall]) || p.X[material] != carbon && p.X[angle] != 20 {
			t.Errorf("%v is no valid design", p.X)
		}
	}
}
