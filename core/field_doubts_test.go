package core_test

import (
	"math"
	"slices"
	"testing"

	"fdfs/core"
)

// Two inequalities leave less room than a final frame of a variable with a large offset spans.
func TestRegionThinnerThanTheFrame(t *testing.T) {
	each(t, vec{1e6, 3e7}, func(t *testing.T, offset float64) {
		f := func(x vec) float64 { return square(x[0]-offset+0.1) + square(x[1]-2) }
		band := core.Limits{Lower: offset - 0.3, Upper: offset + 0.3}
		for _, box := range []blackBox{
			{x0: vec{offset + 0.2, 1}, f: f, linear: []core.Linear{linearRow(band, 1, 0)}},
			{x0: vec{offset + 0.2, 1}, f: f, limits: []core.Limits{band}, c: func(x vec) vec { return vec{x[0]} }},
		} {
			each(t, []bool{false, true}, func(t *testing.T, framesAlone bool) {
				box.minimize(t, core.Options{NoModelSearch: framesAlone}).wantBelow(f, 1e-4)
			})
		}
	})
}

// The first step lands on a bound, and noise of which nobody knows makes the frame's point look higher.
func TestNoiseBesideABound(t *testing.T) {
	truth := func(x vec) float64 { return math.Asinh(math.Hypot(1, 3*math.Log10(x[0]/1e-9)) - 1) }
	for salt := range 40 {
		level := vec{1e-4, 1e-5}[salt%2]
		f := func(x vec) float64 { return truth(x) + level*chanceAt(x, float64(salt)).NormFloat64() }
		box := blackBox{x0: vec{1e-3}, lower: vec{2e-12}, upper: vec{2e-2}, f: f}
		if r := box.minimize(t, core.Options{LogScale: []bool{true}}); r.Status.Success() && truth(r.X) > 0.01 {
			t.Errorf("draw %d: %v after %d evaluations at %v", salt, r.Status, r.Evaluations, r.X)
		}
	}
}

// The model's values are printed, and the weights hide their digits. The fit is poor, so their rounding is noise in f.
func TestFitOfPrintedValues(t *testing.T) {
	data := vec{1.1, 2.9, 4.9, 7.1, 30, 11}
	each(t, []int{7, 10}, func(t *testing.T, digits int) {
		residuals := func(p, r vec) {
			for j, y := range data {
				r[j] = (printed(p[0]+p[1]*float64(j), digits) - y) / 0.1
			}
		}
		problem := core.Problem{X0: vec{0, 1}, Lower: vec{-unlimited, 0}, Upper: vec{unlimited, 10}, Residuals: len(data)}
		r, err := core.Minimize(problem, core.Functions{Residuals: residuals}, core.Options{})
		if err != nil || !r.Status.Success() || r.Evaluations > 80 || math.Abs(r.X[1]-3.8) > 0.01 {
			t.Errorf("%v after %d evaluations at %v, with the error %v", r.Status, r.Evaluations, r.X, err)
		}
	})
}

// Each of these generated problems holds a trap that the quick run of TestKnownMinima does not meet.
func TestRareDisguises(t *testing.T) {
	for trap, seed := range map[string]int{
		"a step off a constraint that passes over the valley": 2648,
		"the same off an inactive one":                        19359,
		"a start so distant that noise seems light":           15915,
		"a slope that a small size would hide":                7616,
		"a valley that is nearer to zero than a step":         428,
		"a frame that cannot get back onto an equality":       24322,
		"chance failures of a frame's only direction":         21546,
		"lucky noise in the last frames":                      15320,
		"a well that passes for two jumps":                    15213,
		"noise that was a variable near zero":                 19027,
		"a noisy valley along a logarithm":                    33048,
		"a constraint that is near and does not hold":         42960,
		"twins far away that are printed alike":               15719,
		"an ellipsoid that dwarfs the noise":                  38359,
	} {
		t.Run(trap, func(t *testing.T) {
			d := disguise(seed)
			d.judge(t, d.solve(t))
		})
	}
}

// The largest hexagon of diameter one, with seven digits. Two of its constraints have next to no slope but along one variable.
func TestPrintedConstraintsOfOneVariable(t *testing.T) {
	area := func(x vec) float64 {
		return -(x[0]*x[3] - x[1]*x[2] + x[2]*x[8] - x[4]*x[8] + x[4]*x[7] - x[5]*x[6]) / 2
	}
	c := func(x vec) vec {
		apart := func(a, b, c, d float64) float64 { return square(a-c) + square(b-d) - 1 }
		values := vec{
			apart(x[2], x[3], 0, 0), apart(x[4], x[5], 0, 0), apart(x[8], 0, 0, 0), apart(x[0], x[1], 0, x[8]), apart(x[0], x[1], x[4], x[5]),
			apart(x[0], x[1], x[6], x[7]), apart(x[2], x[3], x[4], x[5]), apart(x[2], x[3], x[6], x[7]), apart(x[6], x[7], 0, x[8]),
			x[1]*x[2] - x[0]*x[3], -x[2] * x[8], x[4] * x[8], x[5]*x[6] - x[4]*x[7],
		}
		for i := range values {
			values[i] = printed(values[i]+1, 7) - 1
		}
		return values
	}
	box := blackBox{
		x0: ones(9), lower: append(slices.Repeat(vec{-unlimited}, 8), 0), limits: slices.Repeat([]core.Limits{atMost(0)}, 13),
		c: c, f: func(x vec) float64 { return printed(area(x), 7) },
	}
	for _, seed := range []int{6, 8, 10, 11} {
		r := box.minimize(t, core.Options{Seed: seed})
		if gap := min(math.Abs(r.F+0.8660254), math.Abs(r.F+0.6749814)); !r.Status.Success() || gap > 1e-4 {
			t.Errorf("seed %d: %v at %g, which is neither local minimum", seed, r.Status, r.F)
		}
	}
}
