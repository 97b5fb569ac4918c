// Command fit fits b1 (1 - exp(-b2 t)) to six measurements of oxygen demand: BoxBOD, from
// NIST's Statistical Reference Datasets. The certified fit has a sum of squares of 1168.009, with
// b1 = 213.81 +- 12.35 and b2 = 0.5472 +- 0.1046.
//
//	go run ./examples/go/fit
package main

import (
	"fmt"
	"log"
	"math"

	"fdfs/core"
)

var (
	days   = []float64{1, 2, 3, 5, 7, 10}
	demand = []float64{109, 149, 149, 191, 213, 224}
)

func misfit(b, r []float64) {
	for i, t := range days {
		r[i] = b[0]*(1-math.Exp(-b[1]*t)) - demand[i]
	}
}

func main() {
	problem := core.Problem{X0: []float64{100, 0.75}, Residuals: len(days)}
	result, err := core.Minimize(problem, core.Functions{Residuals: misfit}, core.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if !result.Status.Success() {
		log.Fatal(result.Message)
	}
	for i, b := range result.X {
		fmt.Printf("b%d = %.4g +- %.4g\n", i+1, b, result.Fit.StdErr[i])
	}
}
