// Command interface uses every name that the package core gained in 1.1.0, on the problems of
// c/problems.h, and resumes the journal of format 2 that 1.1.0 wrote.
package main

import (
	"encoding/csv"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"

	"fdfs/core"
)

const (
	stored     = "stored/line.csv"
	wideBudget = 1000
)

var data = []float64{1.1, 2.9, 5.2, 6.8, 9.0}

func must[T any](value T, err error) T {
	if err != nil {
		log.Panic(err)
	}
	return value
}

func expect(holds bool, about any) {
	if !holds {
		log.Panicf("wrong: %+v", about)
	}
}

func near(got []float64, tolerance float64, want ...float64) bool {
	return slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance })
}

func misfit(x, r []float64) {
	for t, y := range data {
		r[t] = x[0] + x[1]*float64(t) - y
	}
}

func product(x, c []float64) { c[0] = x[0] * x[1] }

func simulate(x, r, c []float64) {
	misfit(x, r)
	product(x, c)
}

func line(start float64) core.Problem {
	return core.Problem{X0: []float64{start, start}, Nonlinear: []core.Limits{{Lower: math.Inf(-1), Upper: 10}}, Residuals: len(data)}
}

func checkFit(r core.Result) {
	var fit core.Fit = r.Fit
	expect(r.Status.Success() && near(r.X, 1e-3, 1.06, 1.97) && math.Abs(r.F-0.091) <= 1e-5, r)
	expect(near(r.Residuals, 1e-2, -0.04, 0.13, -0.2, 0.17, -0.06) && math.IsNaN(r.FEstimate) && math.IsNaN(r.FStdErr), r)
	expect(near(fit.Jacobian, 1e-3, 1, 0, 1, 1, 1, 2, 1, 3, 1, 4) && near(fit.StdErr, 1e-3, 0.134907, 0.055076), fit)
	expect(near(fit.Covariance, 1e-4, 0.0182, -0.006067, -0.006067, 0.003033), fit)
	expect(fit.DegreesOfFreedom == 3 && slices.Equal(fit.Undetermined, []bool{false, false}), fit)
}

// recorded reads the stored journal without the help of fdfs. Each of its lines holds f and c.
func recorded() (points []core.Known) {
	reader := csv.NewReader(strings.NewReader(string(must(os.ReadFile(stored)))))
	reader.Comment = '#'
	for _, row := range must(reader.ReadAll())[1:] {
		var v []float64
		for _, field := range row[2:11] {
			v = append(v, must(strconv.ParseFloat(field, 64)))
		}
		points = append(points, core.Known{X: v[:2], F: v[2], C: v[3:4], Residuals: v[4:]})
	}
	return points
}

func same(a, b core.Known) bool {
	// Compare takes NaN to equal NaN.
	return slices.Compare(slices.Concat(a.X, []float64{a.F}, a.C, a.Residuals), slices.Concat(b.X, []float64{b.F}, b.C, b.Residuals)) == 0
}

func resume(records []core.Known, start float64, options core.Options) core.Result {
	problem := line(start)
	problem.Combined = true
	solver := must(core.NewSolver(problem, options))
	for solver.Status() == core.Running {
		for _, request := range must(solver.Ask()) {
			expect(!slices.ContainsFunc(records, func(r core.Known) bool { return slices.Equal(r.X, request.X) }), request)
			values := core.Values{Residuals: make([]float64, len(data)), C: make([]float64, 1)}
			simulate(request.X, values.Residuals, values.C)
			must(0, solver.Tell(request.ID, values))
		}
	}
	must(0, solver.Close())
	var history []core.Known
	for i := range solver.HistoryLen() {
		point, _ := solver.Point(i)
		history = append(history, core.Known{X: point.X, F: point.F, C: point.C, Residuals: point.Residuals})
	}
	for _, record := range records {
		expect(slices.ContainsFunc(history, func(point core.Known) bool { return same(point, record) }), record)
	}
	return solver.Result()
}

func journal() {
	var header core.JournalHeader = must(core.ReadJournalHeader(stored))
	expect(header.Variables == 2 && header.Constraints == 1 && header.Residuals == len(data), header)
	expect(slices.Equal(header.Lower, []float64{math.Inf(-1)}) && slices.Equal(header.Upper, []float64{10}), header)
	records := recorded()
	expect(slices.EqualFunc(must(core.ReadJournal(stored)), records, same), "the points of the journal")
	// The second start leaves the recorded path in any release.
	for _, start := range []float64{1, -0.5} {
		must(0, os.WriteFile("run.csv", must(os.ReadFile(stored)), 0o600))
		// The file opens whole even without a budget, and again after this release has added to it.
		resume(records, start, core.Options{Journal: "run.csv", MaxEvaluations: 1})
		for range 2 {
			checkFit(resume(records, start, core.Options{Journal: "run.csv"}))
		}
	}
}

func fits() {
	checkFit(must(core.Minimize(line(1), core.Functions{Residuals: misfit, Constraints: product}, core.Options{})))
	warm := line(1)
	warm.Known = recorded()
	checkFit(must(core.Minimize(warm, core.Functions{ResidualSimulation: simulate}, core.Options{})))
}

func boxed(side float64) core.Problem {
	return core.Problem{X0: []float64{1, 1}, Lower: []float64{-side, -side}, Upper: []float64{side, side}}
}

func bowl(x []float64) float64 { return math.Pow(x[0]-2.3, 2) + math.Pow(x[1]-1.1, 2) }

func grid() {
	options := core.Options{Integrality: []bool{true, false}, Granularity: []float64{0, 0.25}}
	r := must(core.Minimize(boxed(5), core.Functions{Objective: bowl}, options))
	expect(r.Status.Success() && near(r.X, 0, 2, 1), r)
}

func globalSearch() {
	solver := must(core.NewSolver(boxed(2), core.Options{GlobalSearch: true, MaxEvaluations: wideBudget}))
	for solver.Status() == core.Running {
		for _, request := range must(solver.Ask()) {
			x := request.X
			must(0, solver.Tell(request.ID, core.Values{F: math.Pow(x[0]*x[0]-1, 2) + 0.3*x[0] + x[1]*x[1]}))
		}
	}
	r := solver.Result()
	best, _ := solver.Point(solver.Solutions()[0])
	expect(r.Status.Success() && near(best.X, 1e-2, -1.035579, 0) && slices.Equal(r.Solutions[0].X, best.X), r)
	lastDescent := 0
	for i := range r.Iterations {
		record, _ := solver.Iteration(i)
		lastDescent = max(lastDescent, record.Descent)
	}
	expect(lastDescent > 0, "the descents")
}

func stochastic() {
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(x []float64) float64 { return 3 + bowl(x) + 0.1*random.NormFloat64() }
	r := must(core.Minimize(boxed(5), core.Functions{Objective: draw}, core.Options{Stochastic: true, MaxEvaluations: wideBudget}))
	expect(near(r.X, 0.4, 2.3, 1.1) && math.Abs(r.FEstimate-3) <= 0.3 && r.FStdErr > 0 && r.FStdErr < 0.2, r)
}

func main() {
	fits()
	journal()
	grid()
	globalSearch()
	stochastic()
	expect(core.Stalled == 11 && core.Stalled.String() == "stalled" && !core.Stalled.Success(), core.Stalled)
	fmt.Println("all holds")
}
