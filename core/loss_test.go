package core_test

import (
	"math"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"fdfs/core"
)

// spoiltLine has the data 1 + 2 t with a scatter of 0.1, and a tenth of them far off.
func spoiltLine(seed uint64, calls *int) (core.Problem, core.Functions) {
	random, data := rand.New(rand.NewPCG(seed, 3)), make(vec, 60)
	for j := range data {
		data[j] = 1 + 2*float64(j)/60 + 0.1*random.NormFloat64()
		if random.Float64() < 0.1 {
			data[j] += 5 * random.NormFloat64()
		}
	}
	return core.Problem{X0: vec{1.2, 1.7}, Residuals: len(data)}, core.Functions{Residuals: func(x, r vec) {
		*calls++
		for j, y := range data {
			r[j] = x[0] + x[1]*float64(j)/60 - y
		}
	}}
}

func TestTheStandardErrorsOfALossMatchItsScatter(t *testing.T) {
	const fits = 60
	for _, loss := range []string{"soft_l1", "huber", "cauchy", "arctan"} {
		squares, stated, calls := 0.0, 0.0, 0
		for seed := range uint64(fits) {
			problem, functions := spoiltLine(seed, &calls)
			options := core.Options{Loss: loss, LossScale: 0.2}
			result, err := core.Minimize(problem, functions, options)
			if err != nil || !result.Status.Success() || result.F != options.SumOfLosses(result.Residuals) {
				t.Fatalf("%s, seed %d: %v with f = %g: %v", loss, seed, result.Status, result.F, err)
			}
			squares, stated = squares+math.Pow(result.X[1]-2, 2), stated+math.Pow(result.Fit.StdErr[1], 2)
		}
		// Plain squares scatter by 0.7.
		if actual, stated := math.Sqrt(squares/fits), math.Sqrt(stated/fits); !(actual < 0.08 && math.Abs(stated/actual-1) < 0.25) {
			t.Errorf("%s: the slope scatters by %.3g, and its standard error is %.3g", loss, actual, stated)
		}
		t.Logf("%s: %d evaluations a fit", loss, calls/fits)
	}
}

func TestAnotherLossKeepsTheJournal(t *testing.T) {
	calls, seen := 0, map[string]bool{}
	problem, functions := spoiltLine(0, &calls)
	residuals := functions.Residuals
	functions.Residuals = func(x, r vec) {
		seen[bitsOf(x...)] = true
		residuals(x, r)
	}
	path := filepath.Join(t.TempDir(), "journal.csv")
	for _, loss := range []string{"linear", "huber", "linear"} {
		resumed, err := core.Minimize(problem, functions, core.Options{Loss: loss, LossScale: 0.2, Journal: path})
		count := 0
		_, alone := spoiltLine(0, &count)
		fresh, _ := core.Minimize(problem, alone, core.Options{Loss: loss, LossScale: 0.2})
		if err != nil || calls != len(seen) || math.Abs(resumed.F/fresh.F-1) > 1e-8 {
			t.Errorf("%s: %d calls at %d points, and f = %g for %g: %v", loss, calls, len(seen), resumed.F, fresh.F, err)
		}
	}
}

func TestALossIsChecked(t *testing.T) {
	for words, c := range map[string]journalCase{
		`"Huber"; it must be`:  {core.Problem{X0: vec{0}, Residuals: 2}, core.Options{Loss: "Huber"}},
		"the problem has none": {core.Problem{X0: vec{0}}, core.Options{Loss: "huber"}},
		"f_scale is -1":        {core.Problem{X0: vec{0}, Residuals: 2}, core.Options{Loss: "huber", LossScale: -1}},
	} {
		if _, err := core.NewSolver(c.problem, c.options); err == nil || !strings.Contains(err.Error(), words) {
			t.Errorf("wanted %q: %v", words, err)
		}
	}
}
