package core_test

import (
	"math"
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
