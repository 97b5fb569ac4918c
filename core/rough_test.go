package core_test

import (
	"math"
	"slices"
	"testing"

	"fdfs/core"
	"fdfs/core/internal/device"
)

// plant imitates a process simulator on [0, 100]^6. Its loss falls along a ridge to about 100, under
// teeth, pockets and printed digits. It returns a sentinel beside the ridge, and has a yes/no constraint.
func plant(start float64) blackBox {
	f := func(x vec) float64 {
		if x[0] > 25+0.8*x[1] {
			return 1e20
		}
		loss := 100 + 0.2*(100-x[0]) + 0.004*distanceFrom(30, 60, 0)(x[2:5]) + 0.05*math.Abs(x[5]-x[2])
		teeth := 0.01 * math.Mod(40*x[0]+23*x[1]+31*x[2]+17*x[3], 1)
		pockets := 0.0
		for _, phase := range (vec{0.31*x[0] + 0.23*x[3], 0.27*x[1] + 0.19*x[2], 0.37*x[4] + 0.17*x[5]}) {
			if math.Mod(phase, 1) > 0.7 {
				pockets += 3
			}
		}
		return math.Round(1e3*(loss+teeth+pockets)) / 1e3
	}
	c := func(x vec) vec { return vec{math.Max(math.Copysign(1, x[3]+x[4]-130), 0), x[1] + x[5] - 140} }
	return blackBox{
		x0: vec{start, start + 5, 70, 20, 50, 15}, lower: repeated(0, 6), upper: repeated(100, 6),
		f: f, c: c, limits: []core.Limits{atMost(0), atMost(0)}, combined: true,
	}
}

func TestARoughFunctionGetsASecondLook(t *testing.T) {
	defer delete(device.Off, device.SecondLook)
	losses := map[bool]float64{}
	const runs = 6
	for _, off := range []bool{false, true} {
		device.Off[device.SecondLook] = off
		for seed := range runs {
			losses[off] += (plant(20+3*float64(seed)).minimize(t, core.Options{MaxEvaluations: 1000, Seed: seed}).F - 100) / runs
		}
	}
	t.Logf("the mean loss is %.3g, and %.3g without the look", losses[false], losses[true])
	if losses[false] > 2 {
		t.Fail()
	}
}

func TestASmoothFunctionGetsNone(t *testing.T) {
	defer delete(device.Off, device.SecondLook)
	box := blackBox{x0: vec{-1.2, 1, -1}, f: bananaValley}
	with := box.minimize(t, core.Options{}).transcript()
	device.Off[device.SecondLook] = true
	if box.minimize(t, core.Options{}).transcript() != with {
		t.Error("the second look changed a smooth run")
	}
}

func TestTheTeethOfASawtoothAreNotPolished(t *testing.T) {
	for seed := range 4 {
		bowl := distanceFrom(1, 2, 3)
		saw := func(x vec) float64 { return bowl(x) + 1e-3*math.Mod(math.Abs(310*x[0]+170*x[1]+230*x[2]), 1) }
		r := blackBox{x0: vec{4, -1, float64(seed)}, f: saw}.minimize(t, core.Options{Seed: seed})
		if !r.Status.Success() || bowl(r.X) > 2e-3 || r.Evaluations > 400 {
			t.Errorf("seed %d: %v after %d evaluations, %g above the trend's minimum", seed, r.Status, r.Evaluations, bowl(r.X))
		}
	}
}

func TestPlainNoiseGetsNoLookAtItsFloor(t *testing.T) {
	defer delete(device.Off, device.SecondLook)
	box := blackBox{x0: vec{4, -1}, f: func(x vec) float64 { return distanceFrom(1, 2)(x) + 1e-4*chanceAt(x, 1).NormFloat64() }}
	with := box.minimize(t, core.Options{}).wantStatus(core.NoiseFloor).transcript()
	device.Off[device.SecondLook] = true
	if box.minimize(t, core.Options{}).transcript() != with {
		t.Error("the second look changed the run")
	}
}

func TestRoughnessIsFoundOnAGrid(t *testing.T) {
	defer delete(device.Off, device.Roughness)
	trend := distanceFrom(3, 5, 4.5, 6.5, 2.5)
	f := func(x vec) float64 {
		cell := slices.Clone(x)
		for i := range cell {
			cell[i] = math.Floor(10 * x[i])
		}
		return trend(x) + 3*chanceAt(cell, 1).Float64()
	}
	losses := map[bool]float64{}
	const runs = 6
	for _, off := range []bool{false, true} {
		device.Off[device.Roughness] = off
		for seed := range runs {
			box := blackBox{x0: vec{9, 1, 9, 1, 8}, lower: repeated(0, 5), upper: repeated(10, 5), f: f}
			losses[off] += box.minimize(t, core.Options{MaxEvaluations: 400, Seed: seed, Integrality: []bool{true, true, false, false, false}}).F / runs
		}
	}
	t.Logf("the mean loss is %.3g, and %.3g without the probe", losses[false], losses[true])
	if losses[false] > 0.8*losses[true] {
		t.Fail()
	}
}

// Each constraint says only yes or no, and the easy way to meet the first rules out the second.
func TestADetourFindsAFeasiblePoint(t *testing.T) {
	no := map[bool]float64{false: 1}
	box := plant(20)
	box.limits = []core.Limits{atMost(0), atMost(0)}
	box.c = func(x vec) vec { return vec{no[x[5] < 5 || x[3] > 60], no[x[5] > 30 && x[4] > 75 && x[2] < 50]} }
	for seed := range 6 {
		if r := box.minimize(t, core.Options{MaxEvaluations: 700, Seed: seed}); r.Violation > 0 {
			t.Errorf("seed %d: %v at %v", seed, r.Status, r.X)
		}
	}
	box.c = func(vec) vec { return vec{0, 1} }
	box.f = distanceFrom()
	box.minimize(t, core.Options{MaxEvaluations: 3000}).wantStatus(core.Infeasible)
}
