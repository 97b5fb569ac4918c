package core_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"fdfs/core"
)

// Failures, walls, noise and kinks must be handled with the default options.

var failureMarks = vec{failed, unlimited, -unlimited, 1e300, -1e300}

// failing makes f, c or both give mark wherever fails says so.
func (b blackBox) failing(parts core.Parts, mark float64, fails func(vec) bool) blackBox {
	f, c := b.f, b.c
	b.f = func(x vec) float64 {
		if parts&core.Objective != 0 && fails(x) {
			return mark
		}
		return f(x)
	}
	b.c = func(x vec) vec {
		if parts&core.Constraints != 0 && fails(x) {
			return slices.Repeat(vec{mark}, len(b.limits))
		}
		return c(x)
	}
	return b
}

func atRate(rate float64) func(vec) bool {
	return func(x vec) bool { return chanceAt(x, 0).Float64() < rate }
}

func TestFailures(t *testing.T) {
	start := vec{2, 1, 0}
	for where, fails := range map[string]func(vec) bool{
		"one point in ten":      atRate(0.1),
		"two points in five":    atRate(0.4),
		"the start":             func(x vec) bool { return slices.Equal(x, start) },
		"around the start":      func(x vec) bool { return distanceFrom(start...)(x) < 2 },
		"a ball on the way":     func(x vec) bool { return distanceFrom(0.3, 0.1, -0.2)(x) < 0.25 },
		"close by the solution": func(x vec) bool { return x[0] < -0.6 },
	} {
		for what, parts := range map[string]core.Parts{"f": core.Objective, "c": core.Constraints, "both": core.Objective | core.Constraints} {
			t.Run(what+" at "+where, func(t *testing.T) {
				inBall(start...).failing(parts, failed, fails).minimize(t, core.Options{}).wantBallSolution()
			})
		}
	}
}

func TestEveryMarkOfFailureGivesTheSameRun(t *testing.T) {
	withAndWithoutModels(t, func(t *testing.T, options core.Options) {
		for _, parts := range []core.Parts{core.Objective, core.Constraints} {
			var transcripts []string
			for _, mark := range failureMarks {
				if parts == core.Constraints && mark < 0 {
					continue // that meets the constraint
				}
				r := inBall(2, 1).failing(parts, mark, atRate(0.4)).minimize(t, options)
				if r.wantF(1e-4, -math.Sqrt2); r.Failures == 0 {
					t.Errorf("no failure was counted for %g", mark)
				}
				transcripts = append(transcripts, r.transcript())
			}
			if len(slices.Compact(transcripts)) != 1 {
				t.Errorf("the run depends on how part %d fails, so a mark was used as a number", parts)
			}
		}
	})
}

func TestHugeValuesBelowTheMarkOfFailure(t *testing.T) {
	for _, huge := range []float64{1e10, 1e30, 1e99} {
		t.Run(fmt.Sprint(huge), func(t *testing.T) {
			beyond := func(x vec) bool { return squaredRadius(x)[0] > 1.2 }
			inBall(0.5, 0.5, 0).failing(core.Objective, huge, beyond).minimize(t, core.Options{}).wantBallSolution()
		})
	}
}

func TestWalls(t *testing.T) {
	for name, x0 := range map[string]vec{
		"start inside": {0.1, 0.2}, "start on the wall": {0, 1, 0}, "start far outside": {30, 10}, "six variables": {0.1, 0.2, 0, 0, -0.3, 0.4},
	} {
		t.Run(name, func(t *testing.T) {
			outside := func(x vec) bool { return squaredRadius(x)[0] > 1 }
			inBall(x0...).failing(core.Objective, failed, outside).minimize(t, core.Options{}).wantBallSolution()
		})
	}
}

func TestCornerOfTwoWalls(t *testing.T) {
	c := func(x vec) vec { return vec{x[0]*x[0] - x[1], squaredRadius(x)[0] - 2} }
	box := under(vec{0, 1}, distanceFrom(3, 1), c).failing(core.Objective, failed, func(x vec) bool { return slices.Max(c(x)) > 0 })
	box.minimize(t, core.Options{}).wantConvergedTo(1, 1)
}

func TestWallThatNoConstraintShows(t *testing.T) {
	box := blackBox{x0: vec{0.1, 0.2}, f: coordinateSum}
	box.failing(core.Objective, failed, func(x vec) bool { return squaredRadius(x)[0] > 1 }).minimize(t, core.Options{}).wantF(1e-3, -math.Sqrt2)
}

// noiseSources gives standard normal noise that repeats at a point, and noise that does not.
func noiseSources() map[string]func(vec) float64 {
	stream := rand.New(rand.NewPCG(1, 2))
	return map[string]func(vec) float64{
		"repeatable": func(x vec) float64 { return chanceAt(x, 1).NormFloat64() },
		"random":     func(vec) float64 { return stream.NormFloat64() },
	}
}

func TestNoiseInF(t *testing.T) {
	truth := distanceFrom(1.2, 1.6, 0) // least in the unit ball at (0.6, 0.8, 0), where it is 1
	for _, level := range []float64{1e-6, 1e-4, 1e-2} {
		for _, given := range []float64{0, level} {
			for kind, noise := range noiseSources() {
				t.Run(fmt.Sprintf("%s %g given %g", kind, level, given), func(t *testing.T) {
					box := inBall(-1, 0, 2)
					box.f = func(x vec) float64 { return truth(x) + level*noise(x) }
					r := box.minimize(t, core.Options{Noise: given}).wantStatus(core.NoiseFloor).wantMessageNaming("noise")
					if gap := truth(r.X) - 1; gap > 10*level {
						t.Errorf("the true f is %g above its least", gap)
					}
					if !(r.Noise > level/10 && r.Noise < level*10) || given > 0 && r.Noise != given {
						t.Errorf("the noise is reported as %g", r.Noise)
					}
				})
			}
		}
	}
}

func TestNoiseInC(t *testing.T) {
	for _, level := range []float64{1e-6, 1e-3} {
		for _, given := range []vec{nil, {level}} {
			for kind, noise := range noiseSources() {
				t.Run(fmt.Sprintf("%s %g given %g", kind, level, given), func(t *testing.T) {
					box := inBall(2, 1, 0)
					box.c = func(x vec) vec { return vec{squaredRadius(x)[0] + level*noise(x)} }
					box.minimize(t, core.Options{ConstraintNoise: given}).wantStatus(core.NoiseFloor).wantF(10*level, -math.Sqrt(3))
				})
			}
		}
	}
}

func TestObjectiveInSinglePrecision(t *testing.T) {
	f := func(x vec) float64 { return float64(float32(1 + bananaValley(x))) }
	blackBox{x0: vec{-1.2, 1}, f: f}.minimize(t, core.Options{}).wantStatus(core.Converged, core.NoiseFloor).wantF(1e-5, 1)
}

func TestSmoothFunctionIsNotCalledNoisy(t *testing.T) {
	r := blackBox{x0: vec{-1.2, 1, 0.5}, f: bananaValley}.minimize(t, core.Options{}).wantConvergedTo(1, 1, 1)
	if r.Noise != 0 {
		t.Errorf("noise of %g was found", r.Noise)
	}
}

func TestKinks(t *testing.T) {
	free := func(f func(vec) float64, x0 ...float64) blackBox { return blackBox{x0: x0, f: f} }
	kinkOnBall := inBall(0.5, -0.2, 0.1)
	kinkOnBall.f = func(x vec) float64 { return slices.Max(x) }
	for name, known := range map[string]struct {
		box blackBox
		f   float64
	}{
		"one variable": {free(func(x vec) float64 { return math.Abs(x[0] - math.Pi) }, 0), 0},
		"oblique absolute values": {free(func(x vec) float64 {
			return math.Abs(x[0]+2*x[1]-1) + 3*math.Abs(x[1]-x[2]) + math.Abs(x[0]+x[1]+x[2]-x[3]) + math.Abs(x[3]+x[0])
		}, 3, -1, 2, 0.5), 0},
		"larger of two bowls": {free(func(x vec) float64 { return max(distanceFrom(1, -1)(x), distanceFrom(-1, 1)(x)) }, 3, 3), 2},
		"curved ridge":        {free(func(x vec) float64 { return 10*math.Abs(x[1]-x[0]*x[0]) + math.Pow(1-x[0], 2) }, -1.2, 1), 0},
		"cone":                {free(func(x vec) float64 { return math.Sqrt(distanceFrom(1, 2, 3)(x)) }, 0, 0, 0), 0},
		"exact penalty":       {free(func(x vec) float64 { return coordinateSum(x) + 5*max(0, squaredRadius(x)[0]-1) }, 2, 1, 0, -1), -2},
		"on a constraint":     {kinkOnBall, -1 / math.Sqrt(3)},
		"constraint of absolute values": {under(vec{0.1, 0.2}, distanceFrom(2, 0.5), func(x vec) vec {
			return vec{math.Abs(x[0]) + math.Abs(x[1]) - 1}
		}), 1.25},
		"constraints merged by max": {under(vec{0, 1, 1}, distanceFrom(3, 1, 0), func(x vec) vec {
			return vec{max(x[0]*x[0]-x[1], squaredRadius(x)[0]-2)}
		}), 4},
	} {
		t.Run(name, func(t *testing.T) {
			known.box.minimize(t, core.Options{}).wantStatus(core.Converged).wantF(1e-5, known.f)
		})
	}
}

// Many simulators return a large number where they fail, and stay below the 1e100 that marks a failure.
func TestLargeNumberInPlaceOfAFailure(t *testing.T) {
	for _, mark := range []float64{1e10, 1e20, 1e30} {
		for where, fails := range map[string]func(vec) bool{"scattered": atRate(0.2), "a region": func(x vec) bool { return x[0] < -0.7 }} {
			t.Run(fmt.Sprintf("%g %s", mark, where), func(t *testing.T) {
				inBall(2, 1, 0).failing(core.Objective, mark, fails).minimize(t, core.Options{MaxEvaluations: 400}).wantBallSolution()
			})
		}
	}
}

// Sums of absolute values have many kinks through the solution, and long narrow valleys between.
func TestRandomSumsOfAbsoluteValues(t *testing.T) {
	for seed := range 30 {
		random, n := rand.New(rand.NewPCG(uint64(seed), 0)), 2+seed%3
		rows := make([]vec, n)
		for i := range rows {
			for range n {
				rows[i] = append(rows[i], random.NormFloat64())
			}
		}
		f := func(x vec) (sum float64) {
			for _, row := range rows {
				sum += math.Abs(floats.Dot(row, x) - floats.Sum(row))
			}
			return sum
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			blackBox{x0: make(vec, n), f: f}.minimize(t, core.Options{}).wantStatus(core.Converged).wantF(1e-4, 0)
		})
	}
}

// steepMinimax is problem POLAK6 of Polak, Higgins and Mayne, in the given units. Its nested fourth
// powers make the constraints explode a short way from the solution, where f is -44.
func steepMinimax(units ...float64) blackBox {
	return blackBox{
		x0: make(vec, 5), limits: slices.Repeat([]core.Limits{atMost(0)}, 4),
		f: func(x vec) float64 { return x[4] * units[4] },
		c: func(x vec) vec {
			c, d, level := x[2]*units[2], x[3]*units[3], x[4]*units[4]
			a := x[0]*units[0] - math.Pow(d+1, 4)
			b := x[1]*units[1] - math.Pow(a, 4)
			base := a*a + b*b + 2*c*c + d*d - 5*a - 5*b - 21*c + 7*d - level
			return vec{
				base,
				base + 10*(a*a+b*b+c*c+d*d+a-b+c-d-8),
				base + 10*(a*a+2*b*b+c*c+2*d*d-a-d-10),
				base + 10*(a*a+b*b+c*c+2*a-b-d-5),
			}
		},
	}
}

func TestSteepConstraintsDoNotCarryTheSearchAway(t *testing.T) {
	steepMinimax(1, 1, 1, 1, 1).minimize(t, core.Options{BatchSize: 8, MaxEvaluations: 600}).wantF(1e-5, -44)
}

func TestSteepConstraintsAreNotTakenForNoise(t *testing.T) {
	for _, unit := range []float64{10, 20, 50, 100, 200} {
		if r := steepMinimax(0.02, 0.02, 0.02, unit, 0.001).minimize(t, core.Options{}); r.Status == core.NoiseFloor && r.F > -43.99 {
			t.Errorf("unit %g: the noise floor is claimed at f = %g", unit, r.F)
		}
	}
}
