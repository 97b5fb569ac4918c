package table

import (
	"math"
	"slices"
	"testing"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/space"
)

func TestRefusalsAreBarredHoweverMany(t *testing.T) {
	var points []*eval.Point
	for j := range 10 {
		points = append(points, &eval.Point{F: float64(j), C: []float64{float64(min(j/2, 1))}})
	}
	table := Tabulate(&eval.Problem{Limits: []space.Limits{{Lower: math.Inf(-1)}}}, points, 10)
	if barred := table.Values[2]; !slices.Equal(barred[:4], []float64{0, 0, 1, 1}) || table.Spreads[1] != 0 {
		t.Errorf("the table is %v, with the spreads %v", table.Values, table.Spreads)
	}
}

func TestSentinelsAndRefusalsAreBarred(t *testing.T) {
	var points []*eval.Point
	for j := range 20 {
		points = append(points, &eval.Point{F: float64(j), C: []float64{0}})
	}
	points[1].F, points[2].F, points[3].C[0] = 1e20, 1e4, 1
	table := Tabulate(&eval.Problem{Limits: []space.Limits{{Lower: math.Inf(-1)}}}, points, 10)
	if barred := table.Values[2]; !slices.Equal(barred[:5], []float64{0, 1, 1, 1, 0}) || !math.IsNaN(table.Values[0][2]) || table.Values[0][3] != 3 {
		t.Errorf("the table is %v", table.Values)
	}
}
