package sensitivity

import (
	"math"
	"math/rand/v2"
	"testing"

	"fdfs/bindings/cli/internal/history"
	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/reading"
	"fdfs/bindings/cli/internal/store"
	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

// rounded has (0.5, 1.5), the least (x - 1)^2 + (y - 2)^2 under x + y <= 2, and points at the given
// distances from it. The outputs have seven digits.
func rounded(t *testing.T, distances ...float64) *history.History {
	m := problem.Model{
		Variables: []problem.Variable{{Name: "x", Limits: problem.Unlimited}, {Name: "y", Limits: problem.Unlimited}},
		Outputs: []problem.Output{
			{Name: "f", Goal: problem.Minimize, Limits: problem.Unlimited, Source: reading.Source{Key: "f", Count: 1}},
			{Name: "c", Limits: problem.Limits{Lower: math.Inf(-1), Upper: 2}, Source: reading.Source{Key: "c", Count: 1}},
		},
	}
	if err := m.Link(); err != nil {
		t.Fatal(err)
	}
	printed := func(value float64) problem.Reading {
		value, _ = text.ParseNumber(text.Rounded(value, 7))
		return problem.Reading{Values: []float64{value}}
	}
	h, random := history.New(m, problem.DefaultTolerance, &store.Contents{Record: &store.Record{}}), rand.New(rand.NewPCG(1, 2))
	for _, distance := range append(distances, 0) {
		for range 6 {
			x, y := 0.5+distance*random.NormFloat64(), 1.5+distance*random.NormFloat64()
			h.Add(store.EntryOf(m, "", problem.Sample{X: []float64{x, y}, Readings: []problem.Reading{printed((x-1)*(x-1) + (y-2)*(y-2)), printed(x + y)}}))
		}
	}
	return h
}

func TestAWrongMultiplierOfTheEngineIsNeverShown(t *testing.T) {
	result := core.Result{X: []float64{0.5, 1.5}, Status: core.Converged, Active: []bool{false, false, true}, Multipliers: []float64{0, 0, 7e5}}
	if _, got := Multipliers(rounded(t, 1, 1e-1, 1e-2, 1e-3, 1e-4, 1e-6, 1e-7), result); !(math.Abs(got[2]-1) < 0.01) {
		t.Errorf("points at every distance gave %v, want 1", got[2])
	}
	if _, got := Multipliers(rounded(t, 1e-7), result); !math.IsNaN(got[2]) {
		t.Errorf("points that show only rounding gave %v", got[2])
	}
}
