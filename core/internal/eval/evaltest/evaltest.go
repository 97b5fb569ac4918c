// Package evaltest lets the engine's unit tests run on plain Go functions.
package evaltest

import (
	"cmp"
	"math"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/space"
)

const (
	defaultBudget = 5000
	tolerance     = 1e-10
)

// Functions describe a problem without bounds, whose constraints are all c <= 0.
type Functions struct {
	Variables int
	F         func(x []float64) float64
	C         []func(x []float64) float64
	// Jacobian is optional.
	Jacobian func(x []float64) []float64
	Budget   int
}

// Scope is that of a whole run, which answers its own requests.
func (f Functions) Scope() *eval.Scope {
	var e *eval.Evaluator
	e = eval.New(eval.Settings{
		Problem: eval.Problem{
			Region: &space.Region{
				Lower: slices.Repeat([]float64{math.Inf(-1)}, f.Variables), Upper: slices.Repeat([]float64{math.Inf(1)}, f.Variables),
			},
			Limits:      slices.Repeat([]space.Limits{{Lower: math.Inf(-1)}}, len(f.C)),
			HasJacobian: f.Jacobian != nil, BatchSize: 1, Tolerance: tolerance,
		},
		Budget: cmp.Or(f.Budget, defaultBudget), Seconds: math.Inf(1), Target: math.Inf(-1),
		Wait: func() {
			for _, request := range slices.Clone(e.Pending()) {
				_ = e.Answer(request, request.Want, f.values(request.X)) // only a journal can fail
			}
		},
	})
	return e.Whole
}

func (f Functions) values(x []float64) eval.Values {
	values := eval.Values{F: f.F(x)}
	for _, c := range f.C {
		values.C = append(values.C, c(x))
	}
	if f.Jacobian != nil {
		values.Jacobian = f.Jacobian(x)
	}
	return values
}
