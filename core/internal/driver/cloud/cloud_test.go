package cloud

import (
	"math"
	"math/rand/v2"
	"testing"

	"fdfs/core/internal/eval/evaltest"
)

func follow(functions evaltest.Functions, start ...float64) *Cloud {
	functions.Variables = len(start)
	c := New(functions.Scope(), Settings{Centre: start, Spans: []float64{10, 10, 10}, Spread: 0.1, Crowding: 1, Random: rand.New(rand.NewPCG(1, 0))})
	for !c.Ended() {
		c.Advance()
	}
	return c
}

func valley(x []float64) float64 {
	return math.Pow(x[0]+x[1]+x[2]-3, 2) + 30*math.Pow(x[0]-x[1], 2) + 30*math.Pow(x[1]-x[2], 2)
}

func TestItDescendsAStaircase(t *testing.T) {
	stairs := func(x []float64) float64 { return math.Floor(4 * math.Sqrt(valley(x))) }
	if c := follow(evaltest.Functions{F: stairs}, -4, -2, -3); c.Leader().F > 0 {
		t.Errorf("it ended at %v", c.Leader().X)
	}
}

func TestItLeavesAQuadraticToALocalSolve(t *testing.T) {
	if c := follow(evaltest.Functions{F: valley}, -4, -2, -3); !c.Smooth() || c.scope.Spent() > 60 {
		t.Errorf("it took %d evaluations", c.scope.Spent())
	}
}

func TestItFindsACornerOfAConstraintAndOfFailures(t *testing.T) {
	functions := evaltest.Functions{
		F: func(x []float64) float64 {
			if x[0] > 1 {
				return math.NaN()
			}
			return math.Abs(x[2]) - x[0] - x[1] + 0.1*math.Mod(math.Abs(50*x[0]+70*x[1]), 1)
		},
		C: []func([]float64) float64{func(x []float64) float64 { return x[1]*x[1] + x[2]*x[2] - 4 }},
	}
	if best := follow(functions, -4, 5, 3).scope.Best(); best.Violation > 0 || best.F > -2.85 {
		t.Errorf("the best point is %v, with f = %g", best.X, best.F)
	}
}
