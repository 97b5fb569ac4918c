// Package trusttest makes trust regions for the searches' unit tests.
package trusttest

import (
	"math/rand/v2"
	"slices"

	"fdfs/core/internal/eval/evaltest"
	"fdfs/core/internal/probe/noise"
	"fdfs/core/internal/search/trust"
	"fdfs/core/internal/space"
)

const initialRadius, finalRadius = 0.5, 1e-6

// Setting has units of one, the default radii and a fixed seed.
func Setting(functions evaltest.Functions, start ...float64) trust.Setting {
	functions.Variables = len(start)
	scope := functions.Scope()
	return trust.Setting{
		Scope: scope, Units: space.NewUnits(scope.Region, start, slices.Repeat([]float64{1}, len(start))),
		Noise:  noise.NewLevels(scope.Functions(), nil, initialRadius, finalRadius),
		Random: rand.New(rand.NewPCG(1, 0)), InitialRadius: initialRadius, FinalRadius: finalRadius,
	}
}

// Region is centred on the start.
func Region(functions evaltest.Functions, start ...float64) *trust.Region {
	region := trust.New(Setting(functions, start...))
	region.MoveTo(region.Scope.Evaluate(slices.Clone(start))[0])
	return region
}
