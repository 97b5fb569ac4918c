// Command go finds the lightest three-bar truss whose bars bear their load. The variables are the
// cross-sections of the two outer bars and of the middle one. The best known design has a volume
// of 263.896.
//
//	go run ./examples/go
package main

import (
	"fmt"
	"log"
	"math"
	"slices"

	"fdfs/core"
)

const length, load, strength = 100, 2, 2

func volume(x []float64) float64 { return (2*math.Sqrt2*x[0] + x[1]) * length }

// stresses divides by zero where the outer bars vanish, which the solver takes for a failed point.
func stresses(x, c []float64) {
	outer, middle := x[0], x[1]
	stiffness := math.Sqrt2*outer*outer + 2*outer*middle
	c[0] = load * (math.Sqrt2*outer + middle) / stiffness
	c[1] = load * middle / stiffness
	c[2] = load / (outer + math.Sqrt2*middle)
}

func main() {
	problem := core.Problem{
		X0:        []float64{0.5, 0.5},
		Lower:     []float64{0, 0},
		Upper:     []float64{1, 1},
		Nonlinear: slices.Repeat([]core.Limits{{Lower: math.Inf(-1), Upper: strength}}, 3),
		// With the option Journal, these head its columns.
		Names: core.Names{Variables: []string{"outer section", "middle section"}, Objective: "volume"},
	}
	result, err := core.Minimize(problem, core.Functions{Objective: volume, Constraints: stresses}, core.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if !result.Status.Success() {
		log.Fatal(result.Message)
	}
	fmt.Printf("volume %.3f with cross-sections %.2f\n", result.F, result.X)
}
