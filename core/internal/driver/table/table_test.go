package table

import (
	"math"
	"slices"
	"testing"

	"fdfs/core/internal/eval/evaltest"
)

// tabulate makes the table of f and c <= 0 at 0, 1, 2 and so on.
func tabulate(count int, f, c func(j int) float64) Table {
	scope := evaltest.Functions{
		Variables: 1, F: func(x []float64) float64 { return f(int(x[0])) }, C: []func([]float64) float64{func(x []float64) float64 { return c(int(x[0])) }},
	}.Scope()
	for j := range count {
		scope.Evaluate([]float64{float64(j)})
	}
	return Tabulate(scope, scope.History(), 10)
}

func TestRefusalsAreBarredHoweverMany(t *testing.T) {
	table := tabulate(10, func(j int) float64 { return float64(j) }, func(j int) float64 { return float64(min(j/2, 1)) })
	if barred := table.Values[2]; !slices.Equal(barred[:4], []float64{0, 0, 1, 1}) || table.Spreads[1] != 0 {
		t.Errorf("the table is %v, with the spreads %v", table.Values, table.Spreads)
	}
}

func TestSentinelsOutliersAndRefusalsAreBarred(t *testing.T) {
	f := func(j int) float64 {
		if j > 20 {
			return 1e20
		}
		return float64(j) + map[int]float64{2: 1e4}[j]
	}
	table := tabulate(40, f, func(j int) float64 { return map[int]float64{3: 1}[j] })
	if barred := table.Values[2]; !slices.Equal(barred[:5], []float64{0, 0, 1, 1, 0}) || barred[30] != 1 || !math.IsNaN(table.Values[0][2]) || table.Values[0][3] != 3 {
		t.Errorf("the table is %v", table.Values)
	}
}
