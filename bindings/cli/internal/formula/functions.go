package formula

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// function has a pointer to a Go function's type as its signature, by which calls are checked.
type function struct {
	call      func(arguments ...any) (any, error)
	signature any
}

var functions = map[string]function{
	"abs": ofOne(math.Abs), "sqrt": ofOne(math.Sqrt), "exp": ofOne(math.Exp), "log": ofOne(math.Log), "log10": ofOne(math.Log10),
	"sin": ofOne(math.Sin), "cos": ofOne(math.Cos), "tan": ofOne(math.Tan),
	"asin": ofOne(math.Asin), "acos": ofOne(math.Acos), "atan": ofOne(math.Atan),
	"floor": ofOne(math.Floor), "ceil": ofOne(math.Ceil), "round": ofOne(math.Round),
	"min": ofMany(slices.Min[[]float64]), "max": ofMany(slices.Max[[]float64]), "sum": ofMany(floats.Sum),
	"mean": ofMany(func(values []float64) float64 { return floats.Sum(values) / float64(len(values)) }),
}

func ofOne(f func(float64) float64) function {
	return function{func(arguments ...any) (any, error) { return f(arguments[0].(float64)), nil }, new(func(float64) float64)}
}

// ofMany takes numbers, and outputs with several values.
func ofMany(f func([]float64) float64) function {
	return function{func(arguments ...any) (any, error) {
		var all []float64
		for _, argument := range arguments {
			switch argument := argument.(type) {
			case float64:
				all = append(all, argument)
			case []float64:
				all = append(all, argument...)
			default:
				return nil, fmt.Errorf("%v is not a number", argument)
			}
		}
		return f(all), nil
	}, new(func(any, ...any) float64)}
}
