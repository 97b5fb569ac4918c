package core_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fdfs/core"
)

func firstOf(count, n int) []bool {
	return append(slices.Repeat([]bool{true}, count), make([]bool, n-count)...)
}

// scatteredBowls gives each value of a choice a bowl of its own, far from the others. The lowest, of depth 0, is
// seldom the best one at the bottom of another.
func scatteredBowls(random *rand.Rand, values, n int) (box blackBox, best float64) {
	depths, centres, weights := random.Perm(values), make([]vec, values), make([]vec, values)
	for v := range centres {
		for range n {
			centres[v], weights[v] = append(centres[v], 8*random.Float64()-4), append(weights[v], 0.5+2*random.Float64())
		}
	}
	return blackBox{
		x0: make(vec, n+1), lower: append(vec{0}, slices.Repeat(vec{-5}, n)...), upper: append(vec{float64(values - 1)}, slices.Repeat(vec{5}, n)...),
		f: func(x vec) float64 {
			v := int(x[0])
			sum := 0.3 * float64(depths[v])
			for i, centre := range centres[v] {
				sum += weights[v][i] * (x[i+1] - centre) * (x[i+1] - centre)
			}
			return sum
		},
	}, float64(slices.Index(depths, 0))
}

func TestAChoiceThatNeedsTheOthersMoved(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for try := range 24 {
		n := 1 + try%4
		box, _ := scatteredBowls(random, 3+try%5, n)
		options := core.Options{Categorical: firstOf(1, n+1), Seed: try, BatchSize: 1 + 3*(try%3/2), NoModelSearch: try == 5}
		box.minimize(t, options).wantStatus(core.Converged).wantF(1e-6, 0)
	}
}

func TestTheNumberingOfChoicesLeavesTheCostAlone(t *testing.T) {
	const values = 12
	cost := func(numbering []int) (total int) {
		box := blackBox{x0: vec{float64(slices.Index(numbering, 0)), 0, 0}, lower: vec{0, -9, -9}, upper: vec{values - 1, 9, 9}, f: func(x vec) float64 {
			size := float64(numbering[int(x[0])])
			return math.Pow(size-8, 2) + math.Pow(x[1]-size/4, 2) + math.Pow(x[2]+x[1], 2)
		}}
		for seed := range 6 {
			total += box.minimize(t, core.Options{Categorical: firstOf(1, 3), Seed: seed}).wantStatus(core.Converged).wantF(1e-8, 0).Evaluations
		}
		return total
	}
	ordered, shuffled := cost([]int{0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11}), cost([]int{8, 1, 11, 3, 9, 0, 6, 2, 10, 5, 7, 4})
	if ratio := float64(shuffled) / float64(ordered); ratio < 0.85 || ratio > 1.15 {
		t.Errorf("%d evaluations in order, and %d shuffled", ordered, shuffled)
	}
}

func TestANewChoiceTakesOverTheSlopes(t *testing.T) {
	const n, values = 12, 9
	offsets := vec{5, 3, 8, 1, 6, 0, 7, 2, 4}
	box := blackBox{x0: make(vec, n+1), lower: append(vec{0}, slices.Repeat(vec{-9}, n)...), upper: append(vec{values - 1}, slices.Repeat(vec{9}, n)...)}
	box.f = func(x vec) float64 { return offsets[int(x[0])] + distanceFrom(1, 2, -1, 0.5)(x[1:]) }
	r := box.minimize(t, core.Options{Categorical: firstOf(1, n+1)}).wantStatus(core.Converged).wantF(1e-8, 0)
	others := slices.DeleteFunc(slices.Clone(r.visits), func(v *visit) bool { return v.x[0] == 0 || v.x[0] == 5 })
	if len(others) > (n+1)*(values-2)/2 { // half of what their own slopes would cost
		t.Errorf("%d evaluations went to %d values that differ by a constant", len(others), values-2)
	}
	for value := range offsets {
		neighbour := append(vec{float64(value)}, r.X[1:]...)
		if r.byPoint[bitsOf(neighbour...)] == nil {
			t.Errorf("value %d was not tried at the solution", value)
		}
	}
}

func TestChoicesAlone(t *testing.T) {
	// Two of the choices only pay together.
	wanted := vec{3, 0, 2, 4}
	box := blackBox{x0: vec{0, 1, 0, 0}, lower: make(vec, 4), upper: vec{4, 4, 4, 4}, limits: []core.Limits{atMost(0)},
		f: func(x vec) (sum float64) {
			for i := range x {
				sum += math.Mod(2*(x[i]-wanted[i]+5), 5) * float64(i+1)
			}
			return sum
		},
		c: func(x vec) vec { return vec{math.Abs(math.Min(x[0], 1) - 1 + math.Min(x[1], 1))} },
	}
	r := box.minimize(t, core.Options{Categorical: []bool{true}}).wantConvergedTo(wanted...)
	if r.Evaluations > 60 {
		t.Errorf("%d evaluations of 625", r.Evaluations)
	}
	most := blackBox{x0: vec{0}, lower: vec{0}, upper: vec{core.MaxChoiceValues - 1}, f: func(x vec) float64 { return math.Mod(x[0]*37+5, core.MaxChoiceValues) }}
	most.minimize(t, core.Options{Categorical: []bool{true}}).wantStatus(core.Converged).wantF(0, 0)
}

// vessel has all four kinds: a steel, a pipe from a list, a load over four decades, and a temper that counts for
// one steel alone. That steel is the best, but only when tempered.
func vessel() (blackBox, core.Options) {
	box := blackBox{x0: vec{0, 1, 1e3, 155, 1}, lower: vec{0, -unlimited, 1e2, 150, 0}, upper: vec{2, unlimited, 1e6, 200, 10}, limits: []core.Limits{atLeast(6)},
		f: func(x vec) float64 {
			return vec{2, 1.5, math.Pow(x[3]-185, 2) / 200}[int(x[0])] + math.Pow(x[1]-5.5, 2) + math.Pow(math.Log10(x[2])-5, 2) + x[4]
		},
		c: func(x vec) vec { return vec{x[4] * vec{2, 3, 4}[int(x[0])]} },
	}
	return box, core.Options{
		Categorical: firstOf(1, 5), LogScale: []bool{false, false, true, false, false}, Values: [][]float64{nil, {1, 2, 3, 4, 6, 8}, nil, nil, nil},
		Conditions: []core.Condition{{Variable: 3, Choice: 0, Values: vec{2}}},
	}
}

func (r *auditedRun) wantVessel(tolerance float64) *auditedRun {
	r.t.Helper()
	for _, v := range r.visits {
		if !v.known && (!slices.Contains(vec{0, 1, 2}, v.x[0]) || !slices.Contains(r.options.Values[1], v.x[1]) || v.x[0] != 2 && v.x[3] != 155) {
			r.t.Fatalf("evaluated at %v", v.x)
		}
	}
	if box, _ := vessel(); box.f(r.X) > 1.75+tolerance {
		r.t.Errorf("ended at %v as %v", r.X, r.Status)
	}
	return r
}

func TestAllKindsWorkWithEveryOption(t *testing.T) {
	noisy := func(b *blackBox, level float64) {
		exact := b.f
		b.f = func(x vec) float64 { return exact(x) + level*chanceAt(x, 0).NormFloat64() }
	}
	for name, vary := range map[string]func(*blackBox, *core.Options){
		"plain":        func(*blackBox, *core.Options) {},
		"batches":      func(_ *blackBox, o *core.Options) { o.BatchSize = 6 },
		"asynchronous": func(_ *blackBox, o *core.Options) { o.BatchSize, o.Asynchronous = 4, true },
		"global":       func(_ *blackBox, o *core.Options) { o.GlobalSearch, o.MaxEvaluations = true, 300 },
		"frames":       func(_ *blackBox, o *core.Options) { o.NoModelSearch, o.MaxEvaluations = true, 20000 },
		"cheap":        func(_ *blackBox, o *core.Options) { o.CheapConstraints = true },
		"scaled":       func(_ *blackBox, o *core.Options) { o.Scale = vec{1, 2, 1e4, 10, 1} },
		"kept":         func(b *blackBox, _ *core.Options) { b.x0[4], b.limits[0] = 5, kept(b.limits[0]) },
		"equality":     func(b *blackBox, _ *core.Options) { b.limits[0] = exactly(6) },
		"linear": func(b *blackBox, _ *core.Options) {
			b.linear = []core.Linear{linearRow(kept(atMost(200)), 0, 1, 0, 1, 1)}
		},
		"noise":      func(b *blackBox, _ *core.Options) { noisy(b, 1e-4) },
		"stochastic": func(b *blackBox, o *core.Options) { noisy(b, 0.02); o.Stochastic, o.MaxEvaluations = true, 400 },
		"failures": func(b *blackBox, _ *core.Options) {
			exact := b.f
			b.f = func(x vec) float64 {
				if x[0] == 0 || chanceAt(x, 1).Float64() < 0.1 {
					return failed
				}
				return exact(x)
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			box, options := vessel()
			vary(&box, &options)
			tolerance := map[string]float64{"noise": 0.01, "stochastic": 0.1}[name] + 1e-5
			r := box.minimize(t, options).wantVessel(tolerance)
			if !options.Stochastic { // averaging goes on to the budget
				r.wantStatus(core.Converged, core.NoiseFloor)
			}
			if name == "plain" && math.Abs(math.Abs(r.Multipliers[len(r.Multipliers)-1])-0.25) > 1e-4 {
				t.Errorf("the multipliers are %v", r.Multipliers)
			}
		})
	}
}

func TestResidualsWithAChoiceOfModel(t *testing.T) {
	shapes := []func(float64) float64{math.Sin, math.Tanh, math.Atan}
	problem := core.Problem{X0: vec{0, 1, 1}, Lower: vec{0, 0, 0}, Upper: vec{2, 9, 9}, Residuals: 20}
	result, err := core.Minimize(problem, core.Functions{Residuals: func(x, r vec) {
		for j := range r {
			r[j] = x[1]*shapes[int(x[0])](x[2]*float64(j)/10) - 3*math.Atan(0.2*float64(j))
		}
	}}, core.Options{Categorical: firstOf(1, 3)})
	if err != nil || result.Status != core.Converged || result.X[0] != 2 || result.F > 1e-10 {
		t.Errorf("got %v at %v as %v, %v", result.F, result.X, result.Status, err)
	}
}

func TestNestedConditions(t *testing.T) {
	// A solver, its preconditioner, and the fill of one of those.
	box := blackBox{x0: vec{0, 0, 1, 0}, lower: vec{0, 0, 0, -5}, upper: vec{1, 2, 9, 5}, f: func(x vec) float64 {
		if x[0] == 0 && x[1] != 0 || x[1] != 2 && x[2] != 1 {
			t.Fatalf("evaluated at %v", x)
		}
		return x[3]*x[3] - x[3] + []vec{{2}, {3, 4, math.Pow(x[2]-4, 2)}}[int(x[0])][int(x[1])]
	}}
	conditions := []core.Condition{{Variable: 2, Choice: 1, Values: vec{2}}, {Variable: 1, Choice: 0, Values: vec{1}}}
	box.minimize(t, core.Options{Categorical: firstOf(2, 4), Conditions: conditions}).wantConvergedTo(1, 2, 4, 0.5)
}

func TestAHeldVariableThatLeavesALinearConstraintNoRoom(t *testing.T) {
	box := blackBox{x0: vec{0, 0, 0}, lower: vec{0, 0, 0}, upper: vec{1, 9, 1}, linear: []core.Linear{linearRow(kept(atLeast(4)), 0, 1, 1)}, f: coordinateSum}
	options := core.Options{Categorical: firstOf(1, 3), Conditions: []core.Condition{{Variable: 1, Choice: 0, Values: vec{1}}}}
	box.minimize(t, options).wantStatus(core.Converged).wantF(1e-6, 5)
}

func TestAValueThatAlwaysFailsIsNamedAsAnEdge(t *testing.T) {
	box := blackBox{x0: vec{1, 0}, lower: vec{0, -5}, upper: vec{2, 5}, f: func(x vec) float64 { return vec{failed, 1, 0}[int(x[0])] + math.Pow(x[1]-1, 2) }}
	if r := box.minimize(t, core.Options{Categorical: firstOf(1, 2)}).wantConvergedTo(2, 1); !strings.Contains(r.Message, "fail") {
		t.Errorf("the message is %q", r.Message)
	}
}

func TestNoFeasibleChoiceIsNoSuccess(t *testing.T) {
	box := blackBox{x0: vec{0, 0}, lower: vec{0, -5}, upper: vec{3, 5}, f: coordinateSum, limits: []core.Limits{atMost(0)},
		c: func(x vec) vec { return vec{vec{3, 2, 1, 4}[int(x[0])] + math.Pow(x[1]-x[0], 2)} }}
	box.minimize(t, core.Options{Categorical: firstOf(1, 2)}).wantStatus(core.Infeasible).wantX(1e-3, 2, 2)
}

func TestAGlobalRunTriesEveryValueEarly(t *testing.T) {
	for seed := range 3 {
		box, _ := scatteredBowls(rand.New(rand.NewPCG(uint64(seed), 0)), 8, 3)
		r := box.minimize(t, core.Options{Categorical: firstOf(1, 4), GlobalSearch: true, MaxEvaluations: 60, Seed: seed})
		tried := map[float64]bool{}
		for _, v := range r.visits[:20] {
			tried[v.x[0]] = true
		}
		if len(tried) != 8 {
			t.Errorf("the first 20 evaluations tried %v", tried)
		}
	}
}

func TestAValueAddedBetweenRunsLosesNothing(t *testing.T) {
	box, options := vessel()
	options.Journal = filepath.Join(t.TempDir(), "run.csv")
	paid := map[string]bool{}
	run := func() core.Result {
		result, err := core.Minimize(box.problem(), core.Functions{Simulation: func(x, c vec) float64 {
			key := fmt.Sprint(x[:3], x[4], x[3]*math.Floor(x[0]/2))
			if paid[key] {
				t.Errorf("paid twice for %v", x)
			}
			paid[key] = true
			copy(c, box.c(x))
			return box.f(x)
		}}, options)
		journalMust(t, err)
		return result
	}
	box.combined, box.upper[0], options.Values[1] = true, 1, vec{1, 2, 3, 4, 8}
	conditions := options.Conditions
	options.Conditions, box.lower[3], box.upper[3] = nil, 155, 155
	first := run()
	box.upper[0], box.lower[3], box.upper[3], options.Values[1], options.Conditions = 2, 150, 200, vec{1, 2, 3, 4, 6, 8}, conditions
	box.x0[3] = 160
	second := run()
	count := len(paid)
	if again := run(); len(paid) != count || again.F != second.F {
		t.Errorf("the same call paid for %d more points", len(paid)-count)
	}
	if math.Abs(first.F-5.75) > 1e-6 || math.Abs(second.F-1.75) > 1e-6 {
		t.Errorf("got %v, and then %v", first.F, second.F)
	}
}

func TestAveragingTellsCloseChoicesApart(t *testing.T) {
	// The two best values differ by one standard deviation of the noise.
	offsets, right := vec{1, 0.1, 3, 0, 2}, 0
	for seed := range 6 {
		box := blackBox{x0: vec{0, 0, 0}, lower: vec{0, -5, -5}, upper: vec{4, 5, 5}, f: func(x vec) float64 {
			return offsets[int(x[0])] + distanceFrom(1+x[0]/4, -1)(x[1:]) + 0.1*chanceAt(x, float64(seed)).NormFloat64()
		}}
		r := box.minimize(t, core.Options{Categorical: firstOf(1, 3), Stochastic: true, MaxEvaluations: 400, Seed: seed})
		if r.X[0] == 3 {
			right++
		}
	}
	if right < 5 {
		t.Errorf("%d of 6 runs found the best value", right)
	}
}
