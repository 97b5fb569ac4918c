// Command journals resumes the journals that 1.0.0 wrote for the problem of c/problem.h. A release
// may leave the recorded path, but it must hold every record and pay for none again.
package main

import (
	"encoding/csv"
	"fmt"
	"log"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"

	"fdfs/core"
)

// A record is a line of a journal, read without the help of fdfs.
type record struct {
	parts core.Parts
	x, fc []float64
}

func must[T any](value T, err error) T {
	if err != nil {
		log.Panic(err)
	}
	return value
}

func parse(text string) (records []record) {
	reader := csv.NewReader(strings.NewReader(text))
	reader.Comment = '#'
	for _, row := range must(reader.ReadAll())[1:] {
		var parts core.Parts
		for _, letter := range row[1] {
			parts |= map[rune]core.Parts{'f': core.Objective, 'c': core.Constraints, 'j': core.Jacobian}[letter]
		}
		numbers := make([]float64, 7)
		for i, field := range row[2:9] {
			if field != "" {
				numbers[i] = must(strconv.ParseFloat(field, 64))
			}
		}
		records = append(records, record{parts, numbers[:4], numbers[4:]})
	}
	return records
}

// same allows for the history's way of showing every failed value as NaN.
func same(held, recorded float64) bool {
	return held == recorded || math.IsNaN(held) && !(math.Abs(recorded) < 1e100)
}

func (r record) isIn(point core.Point) bool {
	return slices.Equal(point.X, r.x) &&
		(r.parts&core.Objective == 0 || same(point.F, r.fc[0])) &&
		(r.parts&core.Constraints == 0 || slices.EqualFunc(point.C, r.fc[1:], same))
}

// evaluate leaves out the failures that one journal records, since a passing cause may have gone.
func evaluate(x []float64) core.Values {
	return core.Values{
		F:        math.Pow(x[0]-3, 2) + math.Pow(x[1]-4, 2) + math.Pow(x[2]-2, 2) + math.Pow(x[3]-2, 2),
		C:        []float64{x[0]*x[0] + x[1]*x[1], x[0] - x[1]*x[1]},
		Jacobian: []float64{2 * x[0], 2 * x[1], 0, 0, 1, -2 * x[1], 0, 0},
	}
}

func resume(records []record, start float64, options core.Options) core.Result {
	inf := math.Inf(1)
	solver := must(core.NewSolver(core.Problem{
		X0: slices.Repeat([]float64{start}, 4), Lower: []float64{-5, -5, -5, -5}, Upper: []float64{5, 5, 1, 5},
		Linear:      []core.Linear{{Coefficients: []float64{0, 0, 0, 2}, Limits: core.Limits{Lower: -inf, Upper: 1}}},
		Nonlinear:   []core.Limits{{Lower: -inf, Upper: 1}, {Lower: -4, Upper: inf}},
		HasJacobian: slices.ContainsFunc(records, func(r record) bool { return r.parts == core.Jacobian }),
	}, options))
	for solver.Status() == core.Running {
		for _, request := range must(solver.Ask()) {
			if slices.ContainsFunc(records, func(r record) bool { return r.parts&request.Want != 0 && slices.Equal(r.x, request.X) }) {
				log.Fatalf("%+v is recorded, and was asked for again", request)
			}
			must(0, solver.Tell(request.ID, evaluate(request.X)))
		}
	}
	must(0, solver.Close())
	history := make([]core.Point, solver.HistoryLen())
	for i := range history {
		history[i], _ = solver.Point(i)
	}
	for _, r := range records {
		if !slices.ContainsFunc(history, r.isIn) {
			log.Fatalf("the history lacks %+v", r)
		}
	}
	return solver.Result()
}

func main() {
	for _, name := range []string{"finished", "interrupted", "failures_and_jacobians", "two_passes"} {
		text := must(os.ReadFile("stored/" + name + ".csv"))
		records := parse(string(text))
		// The second start leaves the recorded path in any release.
		for _, start := range []float64{0.25, -0.5} {
			log.SetPrefix(fmt.Sprintf("%s from %g: ", name, start))
			must(0, os.WriteFile("run.csv", text, 0o600))
			// The file opens whole even without a budget, and again after this release has added to it.
			resume(records, start, core.Options{Journal: "run.csv", MaxEvaluations: 1})
			for range 2 {
				r := resume(records, start, core.Options{Journal: "run.csv"})
				if !r.Status.Success() || !(math.Abs(r.F-19.25) <= 1e-3) {
					log.Fatalf("the answer is wrong: %+v", r)
				}
			}
		}
	}
	fmt.Println("all holds")
}
