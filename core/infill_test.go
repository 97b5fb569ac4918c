package core_test

import (
	"math"
	"testing"

	"fdfs/core"
	"fdfs/core/internal/device"
)

func TestGlobalSearchSpendsItsBudgetAndCertifies(t *testing.T) {
	box := blackBox{
		x0: vec{3, -1}, lower: repeated(-5, 2), upper: repeated(5, 2), f: distanceFrom(1, 2),
		c: func(x vec) vec { return vec{coordinateSum(x)} }, limits: []core.Limits{atMost(2)},
	}
	for _, budget := range []int{30, 45, 100, 200} {
		if r := box.minimize(t, globally(budget, 0)).wantStatus(core.Converged).wantX(1e-4, 0.5, 1.5); r.Evaluations != budget {
			t.Errorf("%d of %d evaluations", r.Evaluations, budget)
		}
	}
}

func TestInfillLeavesThePoorWellOnASmallBudget(t *testing.T) {
	defer delete(device.Off, device.Infill)
	box, found := wellsInBox(), map[bool]int{}
	box.f = func(x vec) float64 {
		if x[0]-x[1] > 2 {
			return failed
		}
		return fourWells(x)
	}
	for _, off := range []bool{false, true} {
		device.Off[device.Infill] = off
		for seed := range 10 {
			if box.minimize(t, globally(45, seed)).F < 0 {
				found[off]++
			}
		}
	}
	if found[false] < found[true]+3 {
		t.Errorf("%d of 10 runs found a low well, and %d without infill", found[false], found[true])
	}
}

// BenchmarkGlobalSearch reports the solver's own time for an evaluation, which must not grow with the run.
func BenchmarkGlobalSearch(b *testing.B) {
	for name, budget := range map[string]int{"short": 150, "long": 15000} {
		b.Run(name, func(b *testing.B) {
			problem := core.Problem{X0: repeated(-3.7, 8), Lower: repeated(-6, 8), Upper: repeated(6, 8)}
			for b.Loop() {
				if _, err := core.Minimize(problem, core.Functions{Objective: eggBox}, globally(budget, 0)); err != nil {
					b.Fatal(err)
				}
			}
			b.ReportMetric(math.Round(1e6*b.Elapsed().Seconds()/float64(b.N*budget)), "µs/evaluation")
		})
	}
}
