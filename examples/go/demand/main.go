// Command demand finds how much to stock, when each run of the simulation draws another 200 days of
// demand. A unit left over costs 1, and a unit short 3. Demand is normal with a mean of 100 and a
// deviation of 20, so the best stock is 113.5, at an expected cost of 25.42 a day.
//
//	go run ./examples/go/demand
package main

import (
	"fmt"
	"log"
	"math/rand/v2"

	"fdfs/core"
)

const days = 200

func solve() core.Result {
	random := rand.New(rand.NewPCG(1, 2))
	cost := func(stock []float64) (mean float64) {
		for range days {
			left := stock[0] - (100 + 20*random.NormFloat64())
			mean += max(left, -3*left) / days
		}
		return mean
	}
	options := core.Options{Stochastic: true, MaxEvaluations: 300}
	result, err := core.Minimize(core.Problem{X0: []float64{70}}, core.Functions{Objective: cost}, options)
	if err != nil {
		log.Fatal(err)
	}
	if !result.Status.Success() {
		log.Fatal(result.Message)
	}
	return result
}

func main() {
	result := solve()
	fmt.Printf("a stock of %.1f costs %.2f +- %.2f\n", result.X[0], result.FEstimate, result.FStdErr)
}
