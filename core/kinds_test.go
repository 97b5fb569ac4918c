package core_test

import (
	"math"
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
