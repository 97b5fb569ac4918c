package core_test

import (
	"fmt"
	"math"
	"strings"
	"testing"

	"fdfs/core"
)

// fitting makes the sum of squares of residuals a black box, and runs the test on that and on the residuals themselves.
func fitting(t *testing.T, box blackBox, residuals func(x vec) vec, options core.Options, check func(t *testing.T, r core.Result)) {
	t.Helper()
	box.f = func(x vec) float64 { return distanceFrom()(residuals(x)) }
	t.Run("sum", func(t *testing.T) { check(t, box.minimize(t, options).Result) })
	t.Run("residuals", func(t *testing.T) {
		problem := box.problem()
		problem.Residuals = len(residuals(box.x0))
		r, err := core.Minimize(problem, core.Functions{Residuals: func(x, r vec) { copy(r, residuals(x)) }}, options)
		journalMust(t, err)
		check(t, r)
	})
}

// misfits gives the residuals of a model against its own values at the true parameters.
func misfits(model func(p vec, at float64) float64, truth, places vec) func(vec) vec {
	return func(p vec) (r vec) {
		for _, at := range places {
			r = append(r, model(p, at)-model(truth, at))
		}
		return r
	}
}

func spaced(from, to float64, count int) (places vec) {
	for j := range count {
		places = append(places, from+(to-from)*float64(j)/float64(count-1))
	}
	return places
}

func describe(r core.Result) string {
	return fmt.Sprintf("%v after %d evaluations at %v, with f %g: %s", r.Status, r.Evaluations, r.X, r.F, r.Message)
}

func TestAMinimumDecadesFromTheStart(t *testing.T) {
	each(t, []vec{{-8, 2, 1, 1}, {-9.5, -6, 500, 500}, {2, -7, 1e-10, 1e3}, {-3, -9, 1e-9, 1e-2}}, func(t *testing.T, c vec) {
		f := func(x vec) float64 { return square(math.Log10(x[0])-c[0]) + square(math.Log10(x[1])-c[1]) }
		blackBox{x0: c[2:], lower: repeated(1e-10, 2), upper: repeated(1e3, 2), f: f}.minimize(t, core.Options{}).wantStatus(core.Converged).wantF(1e-6, 0)
	})
	each(t, vec{1e-7, 3e-10, 1e-5}, func(t *testing.T, best float64) {
		box := blackBox{x0: vec{1}, lower: vec{1e-12}, upper: vec{1e3}, f: func(x vec) float64 { return best/x[0] + x[0]/best }}
		if r := box.minimize(t, core.Options{}).wantStatus(core.Converged).wantF(1e-6, 2); strings.Contains(r.Message, "edge") {
			t.Error(r.Message)
		}
	})
}

func TestAStartInTheMiddleOfWideBounds(t *testing.T) {
	each(t, []vec{{1e9, 1}, {1e12, 1}, {1e6, 1e-12}, {1e9, 1e-20}}, func(t *testing.T, c vec) {
		width, factor := c[0], c[1]
		box := blackBox{x0: repeated(width/2, 2), lower: repeated(0, 2), upper: repeated(width, 2), f: func(x vec) float64 { return factor * distanceFrom(3, 7)(x) }}
		for _, options := range []core.Options{{}, globally(600, 0)} {
			box.minimize(t, options).wantStatus(core.Converged).wantX(2e-4, 3, 7)
		}
	})
}

func TestASmallRateFromZero(t *testing.T) {
	each(t, vec{1e-5, 3e-8, 1e-3}, func(t *testing.T, rate float64) {
		residuals := misfits(func(p vec, time float64) float64 { return 1 - math.Exp(-p[0]*time) }, vec{rate}, spaced(1/rate, 3/rate, 3))
		fitting(t, blackBox{x0: vec{0}, lower: vec{0}, upper: vec{1}}, residuals, core.Options{}, func(t *testing.T, r core.Result) {
			if !r.Status.Success() || math.Abs(r.X[0]/rate-1) > 1e-3 {
				t.Error(describe(r))
			}
		})
	})
}

func TestANarrowPeakIsNoNoise(t *testing.T) {
	each(t, []vec{{1, 500, 0.01}, {40, 6563, 0.2}, {1, 2e4, 1e-3}, {1e-3, 50, 0.003}}, func(t *testing.T, truth vec) {
		peak := func(p vec, x float64) float64 { return p[0] * math.Exp(-square((x-p[1])/p[2])/2) }
		residuals := misfits(peak, truth, spaced(truth[1]-5*truth[2], truth[1]+5*truth[2], 21))
		box := blackBox{x0: vec{0.9 * truth[0], truth[1] + 0.3*truth[2], 1.2 * truth[2]}}
		fitting(t, box, residuals, core.Options{}, func(t *testing.T, r core.Result) {
			if !r.Status.Success() || r.F > 1e-8*square(truth[0]) {
				t.Error(describe(r))
			}
		})
	})
}

func TestAPlateauIsNoMinimum(t *testing.T) {
	each(t, []vec{{0.5, -0.1, 10, 30}, {2, -0.05, -3, 50}, {-1, -0.2, 100, 25}, {3, 0.02, 1, 40}}, func(t *testing.T, c vec) {
		residuals := misfits(func(p vec, x float64) float64 { return p[0]*math.Exp(-p[1]*x) + p[2] }, c[:3], spaced(c[3], c[3]+29, 30))
		fitting(t, blackBox{x0: vec{1, 1, 1}}, residuals, core.Options{}, func(t *testing.T, r core.Result) {
			named := r.Status == core.Stalled && strings.Contains(r.Message, "x[0] and x[1] have no effect")
			ranOff := r.Status == core.Stalled && strings.Contains(r.Message, "far beyond its start")
			if r.F > 1e-6 && !named && !ranOff && r.Status != core.OutOfEvaluations {
				t.Error(describe(r))
			}
		})
	})
}

func TestAFlatMinimumIsStillASuccess(t *testing.T) {
	for name, f := range map[string]func(vec) float64{
		"clipped": func(x vec) float64 { return 5 + max(x[0]-1, 0) + square(x[1]-2) },
		"squared": func(x vec) float64 { return square(max(x[0]-1, 0)) + square(x[1]-2) },
		"unused":  func(x vec) float64 { return 5 + square(x[1]-2) },
	} {
		t.Run(name, func(t *testing.T) {
			blackBox{x0: vec{3, 3}, f: f}.minimize(t, core.Options{}).wantStatus(core.Converged).wantF(1e-6, f(vec{0, 2}))
		})
	}
}

func TestAMinimumBesideFailures(t *testing.T) {
	each(t, []vec{{3, 0.3}, {2.5, -0.2}, {5, 1}, {4, 0}}, func(t *testing.T, start vec) {
		residuals := func(p vec) (r vec) {
			for _, x := range spaced(-2, 2, 9) {
				data := math.Sqrt(4 - x*x)
				if data == 0 {
					data = -0.1
				}
				r = append(r, math.Sqrt(square(p[0])-square(x-p[1]))-data)
			}
			return r
		}
		fitting(t, blackBox{x0: start}, residuals, core.Options{}, func(t *testing.T, r core.Result) {
			// The least f is 0.02, and it rises from there as the root of the distance: by 0.001 over a final frame.
			if r.Status.Success() && r.F > 0.022 {
				t.Error(describe(r))
			}
		})
	})
}

func TestALargeEqualityIsMetUpToRounding(t *testing.T) {
	each(t, vec{1e9, 7e10, 3e13}, func(t *testing.T, size float64) {
		box := blackBox{
			x0: repeated(size, 2), linear: []core.Linear{linearRow(exactly(0.8*size+0.1), 0.1, 0.1)},
			f: func(x vec) float64 { return square(x[0]/size-3) + square(x[1]/size-7) },
		}
		box.minimize(t, core.Options{}).wantConvergedTo(2*size, 6*size)
	})
}

func TestABoundJustOffTheGridIsOnIt(t *testing.T) {
	three, seven := 3.0, 0.7
	for _, c := range []struct{ sign, lower, upper, want float64 }{{1, three * 0.1, 2, 0.3}, {-1, 0, seven + 0.1, 0.8}, {1, 0.3001, 2, 0.4}} {
		problem := core.Problem{X0: vec{0.5}, Lower: vec{c.lower}, Upper: vec{c.upper}}
		r, err := core.Minimize(problem, core.Functions{Objective: func(x vec) float64 { return c.sign * x[0] }}, core.Options{Granularity: vec{0.1}})
		if err != nil || r.X[0] != c.want || !r.Status.Success() || strings.Contains(r.Message, "final_radius") {
			t.Error(err, describe(r))
		}
	}
}

func TestAnInfiniteConstraintIsMetOnItsSatisfiedSide(t *testing.T) {
	for name, slack := range map[string]func(x vec) float64{
		"always":       func(vec) float64 { return unlimited },
		"at the start": func(x vec) float64 { return 1/max(x[1], 0) - 1 },
	} {
		for _, sign := range (vec{1, -1}) {
			limits := map[float64]core.Limits{1: atLeast(0), -1: atMost(0)}[sign]
			r, err := core.Minimize(core.Problem{X0: vec{0, -1}, Nonlinear: []core.Limits{limits, limits}}, core.Functions{
				Objective: distanceFrom(2, 2), Constraints: func(x, c vec) { c[0], c[1] = sign*slack(x), sign*(0.5-x[0]) },
			}, core.Options{})
			want := map[string]float64{"always": 2.25, "at the start": 3.25}[name]
			if err != nil || r.Status != core.Converged || math.Abs(r.F-want) > 1e-5 || r.Failures > 0 || r.C[0] != sign*slack(r.X) {
				t.Error(name, err, r.C, describe(r))
			}
		}
	}
}

func TestANeighbourThatFailedByChanceIsNoEvidence(t *testing.T) {
	best := vec{3, 7, 12}
	for first := 5; first < 40; first++ {
		calls := 0
		r := blackBox{x0: vec{0, 0, 0}, f: func(x vec) (sum float64) {
			calls++
			if calls >= first && calls < first+3 {
				return failed
			}
			for i := range x {
				sum += math.Hypot(1, x[i]-best[i])
			}
			return sum
		}}.minimize(t, core.Options{Integrality: []bool{true}})
		if r.F > 3 && (r.Status.Success() || !strings.Contains(r.Message, "neighbour on the grid failed")) {
			t.Errorf("with failures from call %d: %s", first, describe(r.Result))
		}
	}
}

func TestAFailingRegionOnAGridIsAnEdge(t *testing.T) {
	box := blackBox{x0: vec{0, 0}, f: distanceFrom(9, 4)}.failing(core.Objective, failed, func(x vec) bool { return x[0] > 5 })
	box.minimize(t, core.Options{Integrality: []bool{true}}).wantConvergedTo(5, 4).wantMessageNaming("edge")
}

// The constraint is far from active, and still lies within one final frame of the start.
func TestASmallRateBesideAnInactiveConstraint(t *testing.T) {
	const best = 3e-8
	f := func(x vec) float64 { return square(math.Log1p(x[0]/best) - math.Ln2) }
	box := blackBox{x0: vec{0}, lower: vec{0}, upper: vec{1}, f: f, c: func(x vec) vec { return vec{math.Log1p(x[0] / best)} }, limits: []core.Limits{atMost(2)}}
	withAndWithoutModels(t, func(t *testing.T, options core.Options) { box.minimize(t, options).wantBelow(f, 1e-6) })
}
