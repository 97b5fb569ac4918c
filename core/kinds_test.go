package core_test

import (
	"math"
	"slices"
	"testing"

	"fdfs/core"
)

func TestBadKindsAreRefused(t *testing.T) {
	first, second := []bool{true, false, false}, []bool{false, true, false}
	listed := func(values ...float64) [][]float64 { return [][]float64{nil, nil, values} }
	when := func(conditions ...core.Condition) core.Options {
		return core.Options{Categorical: []bool{true, true, false}, Conditions: conditions}
	}
	long := make([]float64, core.MaxListValues+1)
	for words, options := range map[string]core.Options{
		"categorical has 2 values": {Categorical: first[:2]},
		"log_scale has 2 values":   {LogScale: first[:2]},
		"values has 1 entries":     {Values: [][]float64{{1}}},
		"needs finite bounds":      {Categorical: []bool{true}},
		"has granularity 2":        {Categorical: first, Granularity: vec{2, 0, 0}},
		"and has log_scale":        {Categorical: second, LogScale: second},
		"and has a list":           {Categorical: first, Values: [][]float64{{0, 1}, nil, nil}},
		"has no logarithm":         {LogScale: first},
		"begins at 0":              {LogScale: []bool{false, false, true}, Values: listed(0, 1)},
		"is empty":                 {Values: [][]float64{nil, nil, {}}},
		"repeats 1":                {Values: listed(1, 2, 1)},
		"is not sorted":            {Values: listed(2, 1)},
		"holds NaN":                {Values: listed(1, math.NaN())},
		"holds +Inf":               {Values: listed(1, math.Inf(1))},
		"holds 1.5, which is no":   {Values: listed(1, 1.5), Integrality: []bool{true}},
		"none of the values":       {Values: [][]float64{{5, 6}, nil, nil}},
		"names variable 3":         when(core.Condition{Variable: 3, Values: vec{0}}),
		"names variable -1":        when(core.Condition{Choice: -1, Values: vec{0}}),
		"on itself":                when(core.Condition{Values: vec{0}}),
		"which is no choice":       when(core.Condition{Choice: 2, Values: vec{0}}),
		"under which it counts":    when(core.Condition{Variable: 2}),
		"names the value 4":        when(core.Condition{Variable: 2, Values: vec{4}}),
		"names the value 0.5":      when(core.Condition{Variable: 2, Values: vec{0.5}}),
		"lead round in a circle":   when(core.Condition{Variable: 1, Values: vec{1}}, core.Condition{Choice: 1, Values: vec{1}}),
	} {
		_, err := core.NewSolver(core.Problem{X0: vec{0, 1, 1}, Lower: vec{0, 1, math.Inf(-1)}, Upper: vec{3, 2, math.Inf(1)}}, options)
		expectError(t, err, core.ErrInvalid, words)
	}
	one := core.Problem{X0: vec{0}, Lower: vec{0}, Upper: vec{core.MaxChoiceValues}, Names: core.Names{Variables: []string{"steel"}}}
	_, err := core.NewSolver(one, core.Options{Categorical: []bool{true}})
	expectError(t, err, core.ErrTooLarge, "(steel) is a choice (categorical) of 1001 values; the limit is 1000")
	_, err = core.NewSolver(one, core.Options{Values: [][]float64{long}})
	expectError(t, err, core.ErrTooLarge, "the limit is 10000")
	one.Upper, one.Linear = vec{3}, []core.Linear{{Coefficients: vec{1}, Limits: atMost(2)}}
	_, err = core.NewSolver(one, core.Options{Categorical: []bool{true}})
	expectError(t, err, core.ErrInvalid, "linear constraint 0 holds variable 0 (steel), which is a choice")
}

func TestLogScaleCrossesDecades(t *testing.T) {
	const n = 8
	box := blackBox{x0: slices.Repeat(vec{1}, n), lower: slices.Repeat(vec{1e-6}, n), upper: slices.Repeat(vec{1e6}, n), f: func(x vec) (sum float64) {
		for i, value := range x {
			sum += math.Hypot(1, math.Log10(value)-5*math.Sin(float64(i+1))) - 1
		}
		return sum
	}}
	options := core.Options{LogScale: []bool{true}, MaxEvaluations: 300}
	r := box.minimize(t, options).wantStatus(core.Converged).wantF(1e-10, 0)
	for i, value := range r.X {
		if want := math.Pow(10, 5*math.Sin(float64(i+1))); math.Abs(value/want-1) > 1e-4 {
			t.Errorf("variable %d is %g; want %g", i, value, want)
		}
	}
}

func TestLogScaleKeepsTheUsersUnits(t *testing.T) {
	// A plain quadratic, which the models must find, under a linear constraint whose multiplier is 2e3.
	box := blackBox{x0: vec{10, 1e3}, lower: vec{1, 1}, upper: vec{1e6, unlimited}, linear: []core.Linear{linearRow(atMost(6e3), 1, 1)}, f: distanceFrom(3e3, 5e3)}
	r := box.minimize(t, core.Options{LogScale: []bool{true}, MaxEvaluations: 50}).wantStatus(core.Converged).wantX(0.01, 2e3, 4e3)
	if math.Abs(r.Multipliers[2]-2e3) > 1 {
		t.Errorf("the multipliers are %v", r.Multipliers)
	}
}

func TestLogScaleLeavesAFailedStartByDecades(t *testing.T) {
	box := blackBox{x0: vec{1e3}, lower: vec{1e-9}, upper: vec{1e9}, f: func(x vec) float64 {
		if x[0] > 1e-2 || x[0] < 1e-8 {
			return failed
		}
		return math.Pow(math.Log10(x[0])+5, 2)
	}}
	box.minimize(t, core.Options{LogScale: []bool{true}}).wantStatus(core.Converged).wantF(1e-9, 0)
}

func TestTheModelsSeeAListsValues(t *testing.T) {
	var series vec
	for decade := 1.0; decade < 1e6; decade *= 10 {
		for _, value := range (vec{10, 12, 15, 18, 22, 27, 33, 39, 47, 56, 68, 82}) {
			series = append(series, value*decade)
		}
	}
	uneven := vec{-50, -3, -2.5, 0, 1, 1.1, 1.2, 7, 30, 31, 90}
	for name, c := range map[string]struct {
		list, want vec
		log        bool
		f          func(vec) float64
	}{
		"uneven": {uneven, vec{30, -2.5, 1.1}, false, distanceFrom(29, -2, 1.12)},
		"series": {series, vec{4.7e5, 33, 1500}, true, func(x vec) float64 {
			return distanceFrom(math.Log(4.6e5), math.Log(34), math.Log(1490))(vec{math.Log(x[0]), math.Log(x[1]), math.Log(x[2])})
		}},
	} {
		box := blackBox{x0: vec{6.5, 1e3, 1e3}, f: c.f}
		r := box.minimize(t, core.Options{Values: [][]float64{c.list, c.list, c.list}, LogScale: []bool{c.log}}).wantConvergedTo(c.want...)
		for _, v := range r.visits {
			if slices.ContainsFunc(v.x, func(value float64) bool { return !slices.Contains(c.list, value) }) {
				t.Fatalf("%s: evaluated at %v", name, v.x)
			}
		}
		if r.Evaluations > 40 {
			t.Errorf("%s took %d evaluations", name, r.Evaluations)
		}
	}
}

func TestManyIntegers(t *testing.T) {
	const n = 40
	var centre, want vec
	for i := range n {
		centre = append(centre, 7.3*math.Sin(float64(i+1)))
		want = append(want, math.Round(centre[i]))
	}
	box := blackBox{x0: make(vec, n), f: distanceFrom(centre...)}
	box.minimize(t, core.Options{Integrality: []bool{true}, MaxEvaluations: 8 * n}).wantConvergedTo(want...)
	// Under an equality no single step is admissible.
	box.linear = []core.Linear{linearRow(exactly(coordinateSum(want)), slices.Repeat(vec{1}, n)...)}
	box.minimize(t, core.Options{Integrality: []bool{true}, MaxEvaluations: 4000}).wantConvergedTo(want...)
}

func TestANeighbourThatNeedsTheOthersMoved(t *testing.T) {
	for _, c := range []struct{ k, y, sum, start, weight, room float64 }{{2, 1, 5, 8, 1, 0}, {6, 0, 7.5, 0, 1, 0}, {1, -2, 3, 9, 30, 0}, {2, 1, 5, 8, 1, 1e-4}, {5, 3, 4, 0, 0.1, 1e-4}} {
		box := blackBox{x0: vec{c.start, 0}, lower: vec{0, -unlimited}, upper: vec{9, unlimited}, f: distanceFrom(c.k, c.y), limits: []core.Limits{atMost(0)},
			c: func(x vec) vec { return vec{c.weight * (math.Abs(x[0]+x[1]-c.sum) - c.room)} }}
		k := math.Round((c.k - c.y + c.sum) / 2)
		box.minimize(t, core.Options{Integrality: []bool{true, false}}).wantStatus(core.Converged, core.Stalled).wantX(1e-6+c.room, k, c.sum-k)
	}
}
